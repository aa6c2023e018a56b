"""The anomaly and the phase at a late time, in which a posterior is no helix."""

import ctypes
import math
from collections.abc import Mapping
from typing import Any

from .._c import spares
from .._c.library import read
from .._errors import ArgumentError
from .._keys.options import ANOMALIES, Options

#: With the parameters that they stand for.
LATE_ANGLES = {"late_anomaly": "mean_per_ano", "late_phase": "phase"}
#: The waveform argument that says how long before the peak they hold.
LATE_TIME = "late_time"
#: Of the segment. A signal that just fills it is then near three times its lowest frequency, where detectors are best.
_DEFAULT_SHARE = 1 / 20
#: In radians. A result has both kinds of angle, and may have been rounded.
_AGREEMENT = 1e-3


def rewind(options: Options, point: Mapping[str, Any], arguments: Mapping[str, Any]) -> None:
    """Sets the anomaly and the phase from those of the late angles that the point has."""
    if point.keys().isdisjoint(LATE_ANGLES):
        return
    lead = float(arguments.get(LATE_TIME) or _DEFAULT_SHARE * options["segment_duration"])
    workspace, anomaly = spares.take(), ctypes.c_double()
    phase = read(ctypes.c_double, "waveform_advances", workspace, options.params(), lead, ctypes.byref(anomaly))
    spares.give_back(workspace)
    for (late, name), advance, known in zip(
        LATE_ANGLES.items(), (anomaly.value, phase), (ANOMALIES, ("phi_ref",)), strict=True
    ):
        if late not in point:
            continue
        angle = (float(point[late]) - advance) % math.tau
        given = next((options[key] for key in known if key in options), None)
        if given is None:
            options.set(name, angle)
        elif not abs(math.remainder(given - angle, math.tau)) < _AGREEMENT:
            raise ArgumentError(f"{late} = {point[late]} means {name} = {angle}, not {given}: give only one of them")
