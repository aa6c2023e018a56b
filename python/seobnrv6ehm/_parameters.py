"""What to solve."""

import ctypes
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Literal

from . import _constants as c
from ._errors import ArgumentError
from ._library import Handle, call, choose, integers, pointer, read
from ._units import MSUN_SI

MODES = ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3))
_UNITS = {"physical": (c.UNITS_SI, MSUN_SI), "geometric": (c.UNITS_GEOMETRIC, 1.0)}
_ANOMALIES = {"relativistic": c.ANOMALY_RELATIVISTIC, "mean": c.ANOMALY_MEAN}
_DIRECTIONS = {"inward": c.INWARD, "outward": c.OUTWARD}
_PLACEMENTS = {"inside": c.TAPER_INSIDE, "before": c.TAPER_BEFORE}
_ACCURACIES = {"default": c.ACCURACY_DEFAULT, "high": c.ACCURACY_HIGH, "reference": c.ACCURACY_REFERENCE}
_INSTRUCTIONS = {
    "best": c.INSTRUCTIONS_BEST,
    "portable": c.INSTRUCTIONS_PORTABLE,
    "avx2": c.INSTRUCTIONS_AVX2,
    "avx512": c.INSTRUCTIONS_AVX512,
}
_CALIBRATION = {
    "a6": c.CALIBRATION_A6,
    "dSO": c.CALIBRATION_DSO,
    "dt_isco": c.CALIBRATION_DT_ISCO,
    "flux_22_v8": c.CALIBRATION_FLUX_22_V8,
    "flux_22_v10": c.CALIBRATION_FLUX_22_V10,
}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Parameters:
    """A binary, its orbit, and options. Give ``f22_start`` for a bound orbit, or the three numbers of a generic one.

    Attributes:
        mass1, mass2: In solar masses, in the detector frame, in either order.
        spin1z, spin2z: Dimensionless spins along the orbital angular momentum.
        f22_start: The orbit-averaged frequency of the (2,2) mode at the start, in Hz.
        eccentricity, anomaly: At ``f22_ref``; an anomaly of 0 is periastron.
        anomaly_type: Which anomaly that is.
        f22_ref: 0 means ``f22_start``; from a higher one the orbit is integrated backward.
        separation, energy, angular_momentum: r/M, E/M and the total J/M^2 of a generic orbit.
        direction: Its initial radial direction.
        modes: The (l, m) that enter the polarizations, each for both signs of m; None means all.
        backward_time: Also integrate backward from the initial state for this long.
        time_before_peak: Begin this long before the peak, whatever ``f22_start`` and ``backward_time`` say; the orbit
            stays defined where it is. 0 leaves the start alone.
        scattering_end: Follow a scattering until at least this long after the initial state.
        taper_duration, taper_placement: The start taper; a duration of 0 chooses one to suit the orbit.
        segment_duration: Cut tapered output and spectra to a segment this long, as its grid does; 0 cuts nothing.
        accuracy: See docs/c-interface.md.
        max_orbits, max_duration: Longer signals are refused; the duration is in M.
        calibration: Overrides for "a6", "dSO", "dt_isco", "flux_22_v8" and "flux_22_v10".
        instructions: The vector instructions to use.
        units: With "geometric", the masses fix only their ratio, and times, distances and 1/frequency are in M.
    """

    mass1: float
    mass2: float
    spin1z: float = 0.0
    spin2z: float = 0.0
    f22_start: float | None = None
    eccentricity: float = 0.0
    anomaly: float = 0.0
    anomaly_type: Literal["relativistic", "mean"] = "relativistic"
    f22_ref: float = 0.0
    separation: float | None = None
    energy: float | None = None
    angular_momentum: float | None = None
    direction: Literal["inward", "outward"] = "inward"
    modes: Sequence[tuple[int, int]] | None = None
    backward_time: float = 0.0
    time_before_peak: float = 0.0
    scattering_end: float = 0.0
    taper_duration: float = 0.0
    taper_placement: Literal["inside", "before"] = "inside"
    segment_duration: float = 0.0
    accuracy: Literal["default", "high", "reference"] = "default"
    max_orbits: float = 2e6
    max_duration: float = 1e11
    calibration: Mapping[str, float] | None = None
    instructions: Literal["best", "portable", "avx2", "avx512"] = "best"
    units: Literal["physical", "geometric"] = "physical"

    def calibration_in_use(self) -> dict[str, float]:
        """The published fits for this binary, with any overrides."""
        handle = handle_for(self)
        return {name: read(ctypes.c_double, "params_get_calibration", handle, i) for name, i in _CALIBRATION.items()}


_DEFAULTS = {field.name: field.default for field in dataclasses.fields(Parameters)}
#: The fields that a setter takes as they are.
_SETTERS = {
    "f22_ref": "params_set_reference_frequency",
    "backward_time": "params_set_backward_time",
    "time_before_peak": "params_set_time_before_peak",
    "scattering_end": "params_set_scattering_end",
    "segment_duration": "params_set_segment_duration",
}


def handle_for(p: Parameters) -> Handle:
    # A new handle has the defaults, and setting them again would cost a twentieth of a waveform.
    handle, given = Handle("params"), {name for name, default in _DEFAULTS.items() if getattr(p, name) is not default}
    units, mass = choose("units", p.units, _UNITS)
    if "units" in given:
        call("params_set_units", handle, units)
    call("params_set_binary", handle, float(p.mass1) * mass, float(p.mass2) * mass, p.spin1z, p.spin2z)
    _set_orbit(handle, p)
    if p.modes is not None:
        modes = integers("modes", p.modes).reshape(-1, 2)
        call("params_set_modes", handle, len(modes), pointer(modes))
    for name, setter in _SETTERS.items():
        if name in given:
            call(setter, handle, getattr(p, name))
    if given & {"taper_duration", "taper_placement"}:
        call("params_set_taper", handle, p.taper_duration, choose("taper_placement", p.taper_placement, _PLACEMENTS))
    if "accuracy" in given:
        call("params_set_accuracy", handle, choose("accuracy", p.accuracy, _ACCURACIES))
    if given & {"max_orbits", "max_duration"}:
        call("params_set_limits", handle, p.max_orbits, p.max_duration)
    if "instructions" in given:
        call("params_set_instructions", handle, choose("instructions", p.instructions, _INSTRUCTIONS))
    for name, value in (p.calibration or {}).items():
        call("params_set_calibration", handle, choose("a key of calibration", name, _CALIBRATION), value)
    return handle


def _set_orbit(handle: Handle, p: Parameters) -> None:
    generic = (p.separation, p.energy, p.angular_momentum)
    if p.f22_start is not None and generic == (None, None, None):
        kind = choose("anomaly_type", p.anomaly_type, _ANOMALIES)
        call("params_set_bound_orbit", handle, p.f22_start, p.eccentricity, p.anomaly, kind)
    elif p.f22_start is None and None not in generic and p.eccentricity == 0:
        call("params_set_generic_orbit", handle, *generic, choose("direction", p.direction, _DIRECTIONS))
    else:
        raise ArgumentError(
            f"f22_start = {p.f22_start}, (separation, energy, angular_momentum) = {generic}: give either f22_start, "
            "with any eccentricity, or all three of the others"
        )
