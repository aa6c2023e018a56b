"""Registration with lalsimulation and gwsignal, which have no entry point for an outside model."""

import ctypes
import functools
import importlib
import os
import sys
from typing import Any

from .._c.library import companion_path, read
from .._keys.options import APPROXIMANT

_EXTENSION = "lalsimulation._lalsimulation"


def register_with_lal() -> int:
    """Makes LAL know the model by name, and returns its number; call it before anything imports ``lalsimulation``.

    In LAL ``meanPerAno`` is the *relativistic* anomaly; see docs/lal.md.
    """
    if _EXTENSION not in sys.modules:
        # What is loaded later finds these functions before LAL's own.
        ctypes.CDLL(companion_path(), ctypes.RTLD_GLOBAL)
    extension = importlib.import_module(_EXTENSION)
    return int(read(ctypes.c_int32, "lal_register", os.fsencode(str(extension.__file__))))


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
