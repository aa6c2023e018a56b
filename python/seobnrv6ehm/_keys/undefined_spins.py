"""bilby divides zero by zero for the tilt of a vanishing spin, and derives further NaNs from that in a result."""

import math
from collections.abc import Mapping
from typing import Any

_DERIVED = {
    *("chi_eff", "chi_p"),
    *(name.format(body) for body in "12" for name in ("chi_{}_in_plane", "tilt_{}", "cos_tilt_{}")),
    *(f"spin_{body}{axis}" for body in "12" for axis in "xyz"),
}


def without_undefined_spins(parameters: Mapping[str, Any]) -> dict[str, Any]:
    kept = {key: value for key, value in parameters.items() if not (key.endswith("_in_plane") and value == 0)}
    if 0 in (parameters.get("chi_1"), parameters.get("chi_2")):
        return {key: value for key, value in kept.items() if not (key in _DERIVED and math.isnan(value))}
    return kept
