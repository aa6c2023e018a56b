"""Registration with Python's lalsimulation."""

import ctypes
import importlib
import os

from ._library import call, read


def register_with_lal() -> int:
    """Returns the approximant number for ``SimInspiralChooseTDWaveform`` and its kin; call it in each process.

    It borrows the slot of ``ExternalPython``. There ``meanPerAno`` is the *relativistic* anomaly; see docs/lal.md.
    """
    # The wheels' extension module has a copy of the table of its own.
    extension = importlib.import_module("lalsimulation._lalsimulation")
    return int(read(ctypes.c_int32, "lal_register", os.fsencode(str(extension.__file__))))


def unregister_from_lal() -> None:
    """Gives the slot back."""
    call("lal_unregister")
