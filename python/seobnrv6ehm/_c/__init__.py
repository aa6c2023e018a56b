"""The C library, as its header declares it."""
