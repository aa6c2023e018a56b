"""A point in bilby's parameters, which dingo shares."""

from collections.abc import Callable, Mapping
from typing import Any

from bilby.gw.conversion import convert_to_lal_binary_black_hole_parameters
from bilby.gw.source import PARAMETER_SETS

from .._keys.options import Options, option_of, read
from .._keys.undefined_spins import without_undefined_spins

#: What bilby converts, applies to the detectors, or adds to a result.
_OWN = (
    *sorted(set().union(*PARAMETER_SETS.values())),
    *("*_source", "*_time", "*_snr", "*log_likelihood*", "log_prior", "recalib_*", "cos_*", "iota"),
    *("comoving_distance", "fiducial"),
)
Conversion = Callable[[dict[str, Any]], tuple[dict[str, Any], list[str]]]
_IN_SOURCE_FRAME = ("spin1x", "spin1y", "spin1_phi", "spin2x", "spin2y", "spin2_phi")
_ABOUT_J = ("phi_jl", "phi_12")


def options_of_point(
    parameters: Mapping[str, Any],
    *more: Mapping[str, Any],
    conversion: Conversion | None = None,
    own: tuple[str, ...] = (),
) -> Options:
    """Reads the parameters as they were sampled and as they are converted, since a conversion may drop some."""
    sampled = without_undefined_spins(parameters)
    converted, _ = (conversion or convert_to_lal_binary_black_hole_parameters)(dict(sampled))
    point = without_undefined_spins(sampled | converted)
    if any(option_of(key) in _IN_SOURCE_FRAME for key in sampled):
        # The conversion fills these in with zeros, which would mean other spins.
        point = {key: value for key, value in point.items() if key not in _ABOUT_J or key in sampled or value}
    if "theta_jn" not in point and "iota" in point:
        point["inclination"] = point["iota"]
    return read(point, *more, domain="frequency", own=(*_OWN, *own, *sorted(sampled.keys() - converted.keys())))
