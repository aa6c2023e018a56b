"""The options that the frameworks pass through, under the names of LAL and of the model's authors."""

from collections.abc import Mapping
from typing import Any

from ._errors import ArgumentError, DomainError
from ._library import choose
from ._parameters import Parameters
from ._signal import Signal
from ._units import MTSUN_SI

_ANOMALIES = {"relativistic_anomaly": "relativistic", "rel_anomaly": "relativistic", "mean_anomaly": "mean"}
_MUST_BE_ZERO = (
    "spin1x",
    "spin1y",
    "spin2x",
    "spin2y",
    "lambda1",
    "lambda2",
    "lambda_1",
    "lambda_2",
    "dQuadMon1",
    "dQuadMon2",
    "dquad_mon1",
    "dquad_mon2",
)
_GENERIC = {"separation": "separation", "energy": "energy", "momentum": "angular_momentum"}
_AS_THEY_ARE = (
    "accuracy",
    "taper_duration",
    "taper_placement",
    "scattering_end",
    "direction",
    "max_orbits",
    "max_duration",
)


def signal_for(options: Mapping[str, Any], step: float, **source: Any) -> Signal:
    """Solves ``source``, which has keywords of :class:`Parameters`, with the options that are set.

    ``step`` is the time step, or half the period of the top frequency, for ``lmax_nyquist``; 0 if it is automatic.
    """
    given = {key: value for key, value in options.items() if value is not None}
    for key in _MUST_BE_ZERO:
        if not abs(given.get(key, 0)) <= 1e-10:
            raise ArgumentError(
                f"{key} = {given[key]}: it must be zero, since the model has black holes with aligned spins only"
            )
    if generic := {name: given[key] for key, name in _GENERIC.items() if key in given}:
        source |= {**generic, "f22_start": None, "f22_ref": 0.0}
    source["anomaly_type"] = choose("radial_anomaly_type", given.get("radial_anomaly_type", "rel_anomaly"), _ANOMALIES)
    source["backward_time"] = abs(given.get("t_backwards", 0)) * (source["mass1"] + source["mass2"]) * MTSUN_SI
    signal = Signal(Parameters(**source, **{key: given[key] for key in _AS_THEY_ARE if key in given}))
    if step > 0 and "lmax_nyquist" in given:
        try:
            signal.check_step(step, given["lmax_nyquist"])
        except ArgumentError as error:
            # Whether the step is fine enough depends on the binary, so a sampler should skip the point.
            raise DomainError(str(error), "nyquist") from None
    return signal
