"""For bilby: ``WaveformGenerator``, which is the recommended way in, and two source models. See docs/bilby.md.

The module imports bilby only when ``WaveformGenerator`` is asked for.
"""

from typing import TYPE_CHECKING, Any

from ._bilby_strain import DEFAULT_SEPARATION, LIKELIHOOD_KEYS, strain_for
from ._errors import warn_once
from ._keys import read
from ._library import Real
from ._multiband import recommended_highest_mode
from ._options import APPROXIMANT

if TYPE_CHECKING:
    from ._bilby_generator import WaveformGenerator

__all__ = ["WaveformGenerator", "eccentric_binary_black_hole", "generic_binary_black_hole", "recommended_highest_mode"]


def __getattr__(name: str) -> Any:
    if name != "WaveformGenerator":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ._bilby_generator import WaveformGenerator

    return WaveformGenerator


def eccentric_binary_black_hole(
    frequency_array: Real,
    mass_1: float,
    mass_2: float,
    chi_1: float,
    chi_2: float,
    luminosity_distance: float,
    theta_jn: float,
    phase: float,
    eccentricity: float,
    mean_per_ano: float,
    **kwargs: Any,
) -> dict[str, Any] | None:
    """A bound orbit. ``mean_per_ano`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``."""
    source = (mass_1, mass_2, chi_1, chi_2, luminosity_distance, theta_jn, phase)
    return _strain(frequency_array, source, kwargs, eccentricity=eccentricity, mean_per_ano=mean_per_ano)


def generic_binary_black_hole(
    frequency_array: Real,
    mass_1: float,
    mass_2: float,
    chi_1: float,
    chi_2: float,
    luminosity_distance: float,
    theta_jn: float,
    phase: float,
    energy: float,
    momentum: float,
    **kwargs: Any,
) -> dict[str, Any] | None:
    """A capture or scattering with E/M, from the waveform argument ``separation`` (500 M).

    ``momentum`` is the total J/M^2, or L/(mu M) with ``momentum_type="p_phi"``.
    """
    source = (mass_1, mass_2, chi_1, chi_2, luminosity_distance, theta_jn, phase)
    return _strain(frequency_array, source, kwargs, energy=energy, momentum=momentum)


def _strain(
    frequency_array: Real, source: tuple[float, ...], arguments: dict[str, Any], **orbit: float
) -> dict[str, Any] | None:
    names = ("mass_1", "mass_2", "chi_1", "chi_2", "luminosity_distance", "theta_jn", "phase")
    options = read(dict(zip(names, source, strict=True)), orbit, arguments, own=LIKELIHOOD_KEYS)
    if "energy" in orbit:
        options.setdefault("separation", DEFAULT_SEPARATION)
    if (label := arguments.get("waveform_approximant") or APPROXIMANT) != APPROXIMANT:
        warn_once(f"waveform_approximant = {label!r} will label the result, but the signal is this model's")
    return strain_for(frequency_array, options, arguments)
