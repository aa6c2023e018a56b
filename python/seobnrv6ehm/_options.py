"""From the options that the frameworks pass to a signal."""

import math
from typing import Any

from ._errors import ArgumentError, DomainError, KeywordError, warn_once
from ._keys import Options, agree
from ._library import choose
from ._parameters import MODES, Parameters
from ._signal import WARNING_NAMES, Signal
from ._units import MTSUN_SI

APPROXIMANT = "SEOBNRv6EHM"
#: What bilby and bilby_pipe write if no model is named.
BILBYS_DEFAULT_APPROXIMANT = "IMRPhenomPv2"

_ANOMALY_TYPES = {
    **dict.fromkeys(("relativistic_anomaly", "rel_anomaly", "relativistic"), "relativistic"),
    **dict.fromkeys(("mean_anomaly", "mean"), "mean"),
}
_MOMENTUM_TYPES = {"total": "angular_momentum", "p_phi": "p_phi"}
GENERIC = ("separation", "energy", "delta_energy", "angular_momentum", "p_phi", "momentum")
#: Keywords of Parameters with the same names here.
_AS_THEY_ARE = (
    "accuracy",
    "time_before_peak",
    "taper_duration",
    "taper_placement",
    "scattering_end",
    "direction",
    "max_orbits",
    "max_duration",
)
#: The in-plane spin that a tilt may leave: that of pi, typed to six digits.
_ALIGNED = 1e-5


def required(options: Options, name: str) -> Any:
    if name not in options:
        raise KeywordError(f"{name} is missing: give it, under this name or the framework's")
    return options[name]


def _one_of(options: Options, *names: str) -> tuple[str, float] | None:
    """The one that is set among options for the same quantity. A zero yields, since frameworks fill those in."""
    given = sorted(((name, options[name]) for name in names if name in options), key=lambda item: item[1] == 0)
    if len(given) > 1 and given[1][1] != 0:
        both = " and ".join(f"{name} = {value}" for name, value in given[:2])
        raise ArgumentError(f"{both}: they set the same thing, so give one of them")
    return given[0] if given else None


def _spin(options: Options, body: int) -> float:
    """The aligned spin, from its component or from its magnitude and tilt."""
    z, norm, tilt = (options.get(f"spin{body}{part}") for part in ("z", "_norm", "_tilt"))
    if not norm:
        return float(z or 0)
    along = math.copysign(norm, (z or norm) if tilt is None else norm * math.cos(tilt))
    if not (abs(norm * math.sin(tilt or 0)) <= _ALIGNED and (not z or abs(z - along) <= _ALIGNED)):
        given = f"spin{body}_norm (a_{body}) = {norm}, spin{body}_tilt (tilt_{body}) = {tilt}, spin{body}z = {z}"
        raise ArgumentError(f"{given}: these must agree on a tilt of 0 or pi, since the model has no precession")
    return float(z or along)


def _binary(options: Options) -> dict[str, float]:
    spins = {f"spin{body}z": _spin(options, body) for body in (1, 2)}
    if abs(options.get("chi_eff", 0)) > _ALIGNED and not any(spins.values()):
        raise ArgumentError(f"chi_eff = {options['chi_eff']}: the model needs the two spins; convert it to them")
    return {"mass1": required(options, "mass1"), "mass2": required(options, "mass2"), **spins}


def anomaly_type(options: Options) -> str | None:
    named = options.get("radial_anomaly_type")
    return None if named is None else choose("radial_anomaly_type", named, _ANOMALY_TYPES)


def _anomaly(options: Options) -> tuple[float, str]:
    named, kind = options.get("radial_anomaly_type"), anomaly_type(options)
    if agree(options.get("meanPerAno"), options.get("rel_anomaly")) and kind != "mean":
        options = {**options, "meanPerAno": 0.0}
    name, angle = _one_of(options, "meanPerAno", "rel_anomaly", "mean_anomaly") or ("meanPerAno", 0.0)
    implied = _ANOMALY_TYPES.get(name)
    if angle != 0 and kind and implied and kind != implied:
        raise ArgumentError(f"{name} = {angle} conflicts with radial_anomaly_type = {named!r}: drop the type")
    return angle, implied or kind or "relativistic"


def _bound_orbit(options: Options) -> dict[str, Any]:
    start, reference = required(options, "f22_start"), options.get("f22_ref", 0.0)
    if 0 < reference < start or agree(reference, start):
        start = reference
    anomaly, kind = _anomaly(options)
    return {"f22_start": start, "f22_ref": reference, "anomaly": anomaly, "anomaly_type": kind}


def _total_angular_momentum(options: Options, mass1: float, mass2: float, spin1z: float, spin2z: float) -> float | None:
    named = choose("momentum_type", options.get("momentum_type", "total"), _MOMENTUM_TYPES)
    if not (given := _one_of(options, "angular_momentum", "p_phi", "momentum")):
        return None
    name, value = given
    if name == "momentum" and "momentum_type" not in options:
        warn_once(
            "momentum is read as the total J/M^2, but the authors' files mean p_phi = L/(mu M) by it; set "
            'momentum_type to "total" or "p_phi"'
        )
    if (named if name == "momentum" else name) != "p_phi" or not mass1 + mass2 > 0:
        return value
    # Gamboa et al. 2026, Eq. (55): J is the orbital angular momentum and the two spins.
    return (mass1 * mass2 * value + mass1**2 * spin1z + mass2**2 * spin2z) / (mass1 + mass2) ** 2


def _generic_orbit(options: Options, binary: dict[str, float]) -> dict[str, Any]:
    if options.get("eccentricity"):
        raise ArgumentError(f"eccentricity = {options['eccentricity']}: it must be zero when the energy sets the orbit")
    if _anomaly(options)[0] != 0:
        warn_once("the anomaly is not used, since separation, energy and momentum set the orbit")
    energy = options.get("energy")
    if "delta_energy" in options:
        # A user's conversion function may have added the energy already.
        if energy is not None and not abs(energy - 1 - options["delta_energy"]) <= 4 * math.ulp(energy):
            raise ArgumentError(f"energy = {energy} and delta_energy = {options['delta_energy']}: give one of them")
        energy = 1 + options["delta_energy"]
    orbit = {
        "separation": options.get("separation"),
        "energy": energy,
        "angular_momentum": _total_angular_momentum(options, **binary),
    }
    if None in orbit.values():
        raise ArgumentError(f"{orbit}: a generic orbit needs separation, energy and momentum; give all three or none")
    return orbit


def is_generic(options: Options) -> bool:
    return any(name in options for name in GENERIC)


def selected_modes(options: Options) -> list[tuple[int, int]]:
    """With m > 0."""
    return [mode for mode in options.get("ModeArray", MODES) if mode[0] <= (options.get("lmax") or mode[0])]


def with_mirror_images(modes: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return [(degree, sign * order) for degree, order in modes for sign in (1, -1)]


def view(options: Options) -> dict[str, Any]:
    angles = {"inclination": "inclination", "phi_ref": "phi_ref", "long_asc_nodes": "longAscNodes"}
    return {"distance": required(options, "distance"), **{name: options.get(key, 0) for name, key in angles.items()}}


def parameters_for(options: Options, segment_duration: float = 0.0) -> Parameters:
    binary = _binary(options)
    name, backward_time = _one_of(options, "backward_time", "t_backwards") or ("", 0.0)
    if name == "t_backwards":
        # It is in M, and of either sign, as in the authors' code.
        backward_time = abs(backward_time) * (binary["mass1"] + binary["mass2"]) * MTSUN_SI
    keywords: dict[str, Any] = {
        **binary,
        **(_generic_orbit(options, binary) if is_generic(options) else _bound_orbit(options)),
        **{key: options[key] for key in _AS_THEY_ARE if key in options},
    }
    return Parameters(
        **keywords,
        eccentricity=options.get("eccentricity", 0.0),
        modes=selected_modes(options) if options.keys() & {"ModeArray", "lmax"} else None,
        backward_time=backward_time,
        segment_duration=segment_duration,
    )


def _skipped_warnings(options: Options) -> set[str]:
    if "skip_warnings" not in options:
        # The (2,2) mode alone is sound whatever the others do.
        return set() if selected_modes(options) == [(2, 2)] else {"higher_modes"}
    known = {name: name for name in ("none", *WARNING_NAMES)}
    return {choose("an entry of skip_warnings", name.lower(), known) for name in options["skip_warnings"]}


def check_signal(signal: Signal, options: Options, step: float) -> None:
    """Refuses a signal that is flagged as unsound or that the step cannot resolve.

    ``step`` is the time step, or half the period of the top frequency, for ``lmax_nyquist``; 0 if it is automatic.
    """
    if flagged := sorted(_skipped_warnings(options) & signal.warnings):
        remedy = 'set skip_warnings to "none" to keep such signals'
        raise DomainError(f"the signal has the warning {flagged[0]}, and may be far off; {remedy}", flagged[0])
    if step > 0 and "lmax_nyquist" in options:
        try:
            signal.check_step(step, options["lmax_nyquist"])
        except ArgumentError as error:
            # Whether the step is fine enough depends on the binary, so a sampler should skip the point.
            raise DomainError(str(error), "nyquist") from None


def signal_for(options: Options, step: float = 0.0, segment_duration: float = 0.0) -> Signal:
    signal = Signal(parameters_for(options, segment_duration))
    check_signal(signal, options, step)
    return signal
