"""What to solve."""

import ctypes
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from ._c.header import c, names
from ._c.library import Handle, call, choose, pairs, read
from ._keys.options import Options
from ._keys.options import read as read_options

_CALIBRATION = names("CALIBRATION_") | {c.CALIBRATION_DSO: "dSO"}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Parameters:
    """A binary, its orbit, and options. Give ``f22_start`` for a bound orbit, or the three numbers of a generic one.

    Attributes:
        mass1, mass2: In solar masses, in the detector frame, in either order.
        spin1z, spin2z: Dimensionless spins along the orbital angular momentum.
        spin1x, spin1y, spin2x, spin2y: Their other components at ``f22_ref``, in LAL's source frame. They make a bound
            orbit precess; see docs/precession.md.
        f22_start: The orbit-averaged frequency of the (2,2) mode at the start, in Hz.
        eccentricity, anomaly: At ``f22_ref``; an anomaly of 0 is periastron.
        anomaly_type: Which anomaly that is.
        f22_ref: 0 means ``f22_start``; the orbit is integrated back from a higher one, and starts at a lower one.
        separation, energy, angular_momentum: r/M, E/M and the total J/M^2 of a generic orbit.
        direction: Its initial radial direction.
        modes: The (l, m) that enter the polarizations, each for both signs of m; None means all. If the spins
            precess, these are modes of the co-precessing frame.
        minimum_frequency: Begin early enough to hold the signal's power above this frequency; the orbit stays defined
            where it is. 0 leaves the start alone.
        backward_time: Also integrate backward from the initial state for this long.
        time_before_peak: Begin this long before the peak, whatever the keywords above say; 0 leaves it to them. With a
            ``minimum_frequency``, the start taper lies before that.
        observation_time: End the signal this long after its start, merged or not; 0 lets it run to its end.
        scattering_end: Follow a scattering until at least this long after the initial state.
        taper_duration, taper_placement: The start taper; a duration of 0 chooses one to suit the orbit.
        segment_duration: Cut tapered output and spectra to a segment this long; 0 cuts nothing.
        segment_start: The negative time at which that segment begins; with 0 it ends with the signal.
        accuracy: See docs/c-interface.md.
        strong_field: "paper" gives the paper's formulas everywhere, with warnings; see docs/strong-fields.md.
        max_orbits, max_duration: Longer signals are refused; the duration is in M. None suits the kind of orbit.
        calibration: Overrides for "a6", "dSO", "dt_isco", "flux_22_v8" and "flux_22_v10".
        instructions: The vector instructions to use.
        units: With "geometric", the masses fix only their ratio, and times, distances and 1/frequency are in M.
        options: Any further keys of docs/keys.md, such as skip_warnings.
    """

    mass1: float
    mass2: float
    spin1z: float = 0.0
    spin2z: float = 0.0
    spin1x: float = 0.0
    spin1y: float = 0.0
    spin2x: float = 0.0
    spin2y: float = 0.0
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
    minimum_frequency: float = 0.0
    backward_time: float = 0.0
    time_before_peak: float = 0.0
    observation_time: float = 0.0
    scattering_end: float = 0.0
    taper_duration: float = 0.0
    taper_placement: Literal["inside", "before"] = "inside"
    segment_duration: float = 0.0
    segment_start: float = 0.0
    accuracy: Literal["default", "high", "reference"] = "default"
    strong_field: Literal["default", "paper"] = "default"
    max_orbits: float | None = None
    max_duration: float | None = None
    calibration: Mapping[str, float] | None = None
    instructions: Literal["best", "portable", "avx2", "avx512"] = "best"
    units: Literal["physical", "geometric"] = "physical"
    options: Mapping[str, Any] | None = None

    def calibration_in_use(self) -> dict[str, float]:
        """The published fits for this binary, with any overrides."""
        handle = self.params()
        return {name: read(ctypes.c_double, "params_get_calibration", handle, i) for i, name in _CALIBRATION.items()}

    def params(self) -> Handle:
        """A ``seob6_params`` for these keywords."""
        options = Options(units=self.units)
        for name, default in _KEYS.items():
            if (value := getattr(self, name)) != default and value is not None:
                options.set(name, value)
        if self.modes is not None:
            options.set("ModeArray", pairs(self.modes))
        if self.options:
            options.add(read_options(self.options, strict=True, units=self.units))
        params = options.params()
        if self.instructions != "best":
            call("params_set_instructions", params, choose("instructions", self.instructions, names("INSTRUCTIONS_")))
        for name, value in (self.calibration or {}).items():
            call("params_set_calibration", params, choose("a key of calibration", name, _CALIBRATION), value)
        return params


#: The fields that are options under their own names, with their defaults.
_KEYS = {
    field.name: field.default
    for field in dataclasses.fields(Parameters)
    if field.name not in ("modes", "calibration", "instructions", "units", "options")
}
