"""Hands Python's values to the library's options."""
