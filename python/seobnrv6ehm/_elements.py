"""Orbital elements, as the C library gives them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._c.header import c, names
from ._c.library import Handle, Real, call, pointer, vector
from ._errors import ArgumentError

_REASONS = names("ELEMENTS_") | {c.ELEMENTS_FOUND: ""}


class Elements(NamedTuple):
    """Orbital elements at several points. A point that has none is NaN, so that it cannot pass for a circular orbit.

    Attributes:
        t: From the peak.
        f22: The orbit-averaged frequency of the (2,2) mode.
        eccentricity, relativistic_anomaly, mean_anomaly: With ``f22``, they start the same signal from ``t`` on,
            unless the spins precess.
        phase: The orbital phase since the initial state; add it to ``phi_ref`` for that signal.
        missing: Why a point has none: "unbound", "strong_field" or "not_reached". It is empty for the others.
    """

    t: Real
    f22: Real
    eccentricity: Real
    relativistic_anomaly: Real
    mean_anomaly: Real
    phase: Real
    missing: NDArray[np.str_]


def elements_of(waveform: Handle, times: ArrayLike | None, f22: ArrayLike | None) -> Elements:
    if times is not None and f22 is None:
        function, points = "waveform_elements_at", vector("times", np.atleast_1d(times))
    elif f22 is not None and times is None:
        function, points = "waveform_elements_at_frequencies", vector("f22", np.atleast_1d(f22))
    else:
        raise ArgumentError(f"times = {times!r}, f22 = {f22!r}: give one of them")
    # The fields of seob6_elements are those of Elements, less the last.
    rows, found = np.empty((len(points), len(Elements._fields) - 1)), np.empty(len(points), np.int32)
    call(function, waveform, pointer(points), len(points), pointer(rows), pointer(found))
    rows[found != c.ELEMENTS_FOUND] = np.nan
    return Elements._make([*rows.T.copy(), np.array([_REASONS[code] for code in found.tolist()], np.str_)])
