"""A point in bilby's parameters, which dingo shares."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from bilby.gw.conversion import convert_to_lal_binary_black_hole_parameters
from bilby.gw.source import PARAMETER_SETS

from ._keys import Options, read

#: What bilby converts, applies to the detectors, or adds to a result.
_OWN = (
    *sorted(set().union(*PARAMETER_SETS.values())),
    *("*_source", "*_time", "*_snr", "*log_likelihood*", "log_prior", "recalib_*", "cos_*", "iota"),
    *("comoving_distance", "fiducial"),
)
_DERIVED_SPINS = {
    "chi_eff",
    "chi_p",
    "chi_1_in_plane",
    "chi_2_in_plane",
    *(f"spin_{i}{x}" for i in "12" for x in "xyz"),
}
Conversion = Callable[[dict[str, Any]], tuple[dict[str, Any], list[str]]]


def _without_undefined_spins(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """bilby divides zero by zero for the tilt of a vanishing spin, and derives further NaNs from that in a result."""
    kept = {key: value for key, value in parameters.items() if not (key.endswith("_in_plane") and value == 0)}
    if 0 in (parameters.get("chi_1"), parameters.get("chi_2")):
        return {key: value for key, value in kept.items() if not (key in _DERIVED_SPINS and math.isnan(value))}
    return kept


def options_of_point(
    parameters: Mapping[str, Any],
    *more: Mapping[str, Any],
    conversion: Conversion | None = None,
    own: tuple[str, ...] = (),
) -> Options:
    """Reads the parameters as they were sampled and as they are converted, since a conversion may drop some."""
    sampled = _without_undefined_spins(parameters)
    converted, _ = (conversion or convert_to_lal_binary_black_hole_parameters)(dict(sampled))
    point = sampled | converted
    if "theta_jn" not in point and "iota" in point:
        point["theta_jn"] = point["iota"]
    return read(point, *more, own=(*_OWN, *own, *sorted(sampled.keys() - converted.keys())))
