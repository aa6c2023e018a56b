"""What the pipelines that call through gwsignal know of a signal but do not pass on."""

from collections.abc import Mapping
from typing import Any

from .._frameworks.callers import callers
from .._frameworks.segments import set_bilbys_segment
from .._keys.options import ANOMALIES, GENERIC, Domain, Options, option_of, read
from .._keys.undefined_spins import without_undefined_spins

#: The empty name stands for the effects that the model lacks.
_DROPPED = ("eccentricity", *ANOMALIES, "radial_anomaly_type", *GENERIC, "")
#: In seconds. RIFT fails unless a series fits into its segment after LAL has padded it for the detector's delay.
_RIFTS_PADDING = 0.25


def _dropped_from(point: Mapping[str, Any]) -> Options:
    return read({key: value for key, value in without_undefined_spins(point).items() if option_of(key) in _DROPPED})


def options_for_the_caller(parameters: Mapping[str, Any], domain: Domain) -> Options:
    options = read(parameters, domain=domain)
    for module, frame in callers("RIFT.physics.GWSignal", "dingo.gw", "bilby.gw.waveform_generator", "pesummary.gw"):
        function, names = frame.f_code.co_name, frame.f_locals
        if module.startswith("RIFT") and "P" in names:
            # It passes psi under this name, and then turns the polarizations by psi itself.
            options.set("longAscNodes", 0)
            # It drops these, which must be refused.
            for key in ("lambda1", "lambda2"):
                options.set(key, getattr(names["P"], key))
            if names["P"].deltaF:
                duration = 1 / names["P"].deltaF
                options.setdefault("segment_duration", max(duration - _RIFTS_PADDING, duration / 2))
        elif module.startswith("dingo") and function.startswith("generate_hplus_hcross"):
            options.add(_dropped_from(names["parameters"]))
            options.setdefault("segment_duration", 1 / options["deltaF"])
        elif module.startswith("bilby") and function == "frequency_domain_strain":
            set_bilbys_segment(options, names["self"], names["parameters"])
        elif module.startswith("pesummary") and function in ("td_waveform", "fd_waveform") and "_samples" in names:
            options.add(_dropped_from(names["_samples"]))
    return options
