"""Registration with gwsignal, whose lookup by name has no place for an outside model."""

import importlib
import types
from typing import Any

from ._options import APPROXIMANT


class _Registration:
    """Registers in the process that unpickles it."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _registered, ()


def _registered() -> _Registration:
    register_with_gwsignal()
    return _Registration()


def _generator() -> Any:
    return importlib.import_module(f"{__package__}.gwsignal").SEOBNRv6EHM()


def _lookup(waveform_approximant: Any, *args: Any, _ours: dict[str, Any], _theirs: Any, **kwargs: Any) -> Any:
    """It runs in gwsignal's module, and so can use no name of this one."""
    if waveform_approximant in _ours:
        return _ours[waveform_approximant]()
    return _theirs(waveform_approximant, *args, **kwargs)


def register_with_gwsignal() -> None:
    """Makes ``gwsignal_get_waveform_generator("SEOBNRv6EHM")`` work, here and in workers of ``multiprocessing``."""
    # Importing the package need not pay for it.
    import multiprocessing

    lookup = importlib.import_module("lalsimulation.gwsignal.models").gwsignal_get_waveform_generator
    if lookup.__code__ is _lookup.__code__:
        return
    theirs = types.FunctionType(lookup.__code__, lookup.__globals__, argdefs=lookup.__defaults__)
    theirs.__kwdefaults__ = lookup.__kwdefaults__
    # The function is changed in place, since pipelines may hold it under names of their own already.
    lookup.__code__, lookup.__defaults__ = _lookup.__code__, None
    lookup.__kwdefaults__ = {"_ours": {APPROXIMANT: _generator}, "_theirs": theirs}
    # A forked worker inherits that. A spawned one unpickles this configuration before its task.
    vars(multiprocessing.current_process())["_config"][APPROXIMANT] = _Registration()
