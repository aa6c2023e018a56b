"""Registration with lalsimulation and gwsignal, which have no entry point for an outside model."""

import ctypes
import functools
import importlib
import os
from typing import Any

from .._c.library import call, read
from .._keys.options import APPROXIMANT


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


@functools.cache
def register_with_gwsignal() -> None:
    """Makes ``gwsignal_get_waveform_generator("SEOBNRv6EHM")`` work; call it at the top of your script.

    It wraps that function under its two public names, so a copy that was imported before knows only gwsignal's models.
    """
    modules = [importlib.import_module(f"lalsimulation.{name}") for name in ("gwsignal.models", "gwsignal")]
    theirs = modules[0].gwsignal_get_waveform_generator

    @functools.wraps(theirs)
    def lookup(waveform_approximant: Any, *args: Any, **kwargs: Any) -> Any:
        if waveform_approximant == APPROXIMANT:
            return importlib.import_module("seobnrv6ehm.gwsignal").SEOBNRv6EHM()
        return theirs(waveform_approximant, *args, **kwargs)

    for module in modules:
        module.gwsignal_get_waveform_generator = lookup  # type: ignore[attr-defined]
