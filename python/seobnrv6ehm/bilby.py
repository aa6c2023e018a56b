"""Frequency-domain source models for bilby. The module does not import bilby.

Waveform arguments: ``minimum_frequency`` (20 Hz) and ``maximum_frequency`` bound the output; ``f22_start`` (the
minimum frequency) starts a bound orbit; ``reference_frequency`` (the start) is where it is defined; ``mode_array``;
``catch_waveform_errors`` (True) gives a refused point zero likelihood; and the options of docs/python.md.
"""

from typing import Any

import numpy as np

from ._errors import ArgumentError, DomainError
from ._library import Complex, Real
from ._options import signal_for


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
) -> dict[str, Complex] | None:
    """A bound orbit. ``mean_per_ano`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``."""
    orbit = {
        "f22_start": kwargs.get("f22_start", kwargs.get("minimum_frequency", 20.0)),
        "f22_ref": kwargs.get("reference_frequency", 0.0),
        "eccentricity": eccentricity,
        "anomaly": mean_per_ano,
    }
    return _strain(
        frequency_array, (mass_1, mass_2, chi_1, chi_2), (luminosity_distance, theta_jn, phase), orbit, kwargs
    )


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
) -> dict[str, Complex] | None:
    """A capture or scattering with E/M and J/M^2, from the waveform argument ``separation`` (500 M)."""
    options = {"separation": 500.0, **kwargs, "energy": energy, "momentum": momentum}
    return _strain(frequency_array, (mass_1, mass_2, chi_1, chi_2), (luminosity_distance, theta_jn, phase), {}, options)


def _strain(
    frequencies: Real,
    binary: tuple[float, ...],
    view: tuple[float, ...],
    orbit: dict[str, float],
    options: dict[str, Any],
) -> dict[str, Complex] | None:
    delta_f = frequencies[-1] / max(len(frequencies) - 1, 1)
    if not np.abs(frequencies - delta_f * np.arange(len(frequencies))).max() < 1e-6 * delta_f:
        raise ArgumentError(f"frequency_array starts with {frequencies[:3]}: it must be evenly spaced from zero")
    f_max = min(options.get("maximum_frequency", np.inf), frequencies[-1])
    source = dict(zip(("mass1", "mass2", "spin1z", "spin2z"), binary, strict=True))
    try:
        signal = signal_for(options, 0.5 / f_max, **source, **orbit, modes=options.get("mode_array"))
        f, hplus, hcross = signal.fd_polarizations(
            delta_f, f_max, distance=view[0], inclination=view[1], phi_ref=view[2]
        )
    except DomainError:
        if options.get("catch_waveform_errors", True):
            return None
        raise
    band = slice(int(np.searchsorted(frequencies, options.get("minimum_frequency", 20.0))), len(f))
    strain = {name: np.zeros(len(frequencies), np.complex128) for name in ("plus", "cross")}
    strain["plus"][band], strain["cross"][band] = hplus[band], hcross[band]
    return strain
