"""What PyCBC's functions know of a signal but do not pass on."""

import weakref
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._errors import ArgumentError
from .._frameworks.callers import callers
from .._frameworks.segments import set_segment
from .._keys.options import Options

#: The values of f_lower in each bank's file. A search overwrites that column with its cutoff.
_stored: weakref.WeakKeyDictionary[Any, list[float]] = weakref.WeakKeyDictionary()


def add_what_the_caller_knows(options: Options, p: Mapping[str, Any]) -> None:
    approximations = set()
    for module, frame in callers("pycbc.waveform", "pycbc.inject", "pycbc.inference.models"):
        function = frame.f_code.co_name
        if function == "get_fd_waveform_sequence":
            # It overwrites f_lower.
            given = frame.f_globals["props"](frame.f_locals["template"], **frame.f_locals["kwds"])
            options.set("f_lower", given["f_lower"] or 0)
        elif function == "_base_get_td_waveform_from_fd" and not options.get("f22_ref"):
            # It lowers f_lower.
            options.set("f_ref", frame.f_locals["kwds"]["f_lower"])
        elif function == "make_strain_from_inj_object" and options.get("eccentricity") and not options.get("f22_ref"):
            # A program may replace the row's f_lower by its own.
            options.set("f_ref", getattr(frame.f_locals["inj"], "f_lower", None) or 0)
        elif (
            module == "pycbc.waveform.bank"
            and function == "__getitem__"
            and hasattr(bank := frame.f_locals["self"], "delta_f")
        ):
            # The search filters segments of this length.
            options.setdefault("segment_duration", 1 / bank.delta_f)
            _define_as_in_the_bank(options, bank, frame.f_locals["index"])
        elif module == "pycbc.waveform.generator" and hasattr(generator := frame.f_locals.get("self"), "epoch"):
            point = generator.current_params  # type: ignore[union-attr]
            set_segment(options, generator.epoch, 1 / point["delta_f"], point.get("tc"))  # type: ignore[union-attr]
        elif module.startswith("pycbc.inference") and getattr(model := frame.f_locals.get("self"), "data", None):
            series = next(iter(model.data.values()))  # type: ignore[union-attr]
            set_segment(options, float(series.start_time), 1 / series.delta_f, p.get("tc"))
            if module.endswith("relbin"):
                approximations.add("relative_binning")
            if _marginalizes_the_phase(model):
                approximations.add("phase_marginalization")
    if approximations:
        options.set("approximations", sorted(approximations))


def _marginalizes_the_phase(model: Any) -> bool:
    return bool(getattr(model, "marginalize_phase", False)) or model.name == "marginalized_phase"


def _define_as_in_the_bank(options: Options, bank: Any, index: Any) -> None:
    """A search raises f_lower to shorten a template, or replaces it by its cutoff."""
    if not options.get("eccentricity") or options.get("f22_ref"):
        return
    if bank not in _stored:
        column = (bank.filehandler or {}).get("f_lower", []) if bank.f_lower is not None else []
        _stored[bank] = [value for value in np.unique(column).tolist() if value > 0]
    if len(stored := _stored[bank] or [bank.table[index].f_lower]) > 1:
        raise ArgumentError(
            f"the bank's f_lower runs from {stored[0]} to {stored[-1]}, and the search replaces it by its cutoff, "
            "which would move the point where e is defined; give the bank a column f_ref, or keep its start frequencies"
        )
    options.set("f_ref", stored[0])
