"""Stops a likelihood whose approximation the signal breaks.

bilby's multiband likelihood keeps, at each frequency, only the time since the harmonic ``highest_mode`` of a circular
orbit passed it. An eccentric orbit radiates at higher harmonics, in a burst at each periastron. These estimates are
Newtonian, as bilby's. Relative binning takes the ratio of two signals for smooth, but those harmonics beat.
"""

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import ArgumentError
from ._library import Real
from ._options import Options
from ._parameters import MODES
from ._units import MTSUN_SI

#: A burst reaches this many harmonics of the periastron's angular frequency; benches/likelihoods.py measures the error.
_BURST_HARMONICS = 5.0
#: Bands that hold this share of the recommended harmonics still give the likelihood to about 0.1 at an SNR of 20.
_TOLERATED = 0.8
#: A prior's chirp masses are tried at this many points.
_CHIRP_MASSES = 8
_REMEMBERED_SOURCES = 4096
#: At the band's edge. Above it, relative binning can be off by over 1 at an SNR of 20; see docs/bilby.md.
_MOST_BINNED_ECCENTRICITY = 0.05

#: The lowest frequencies and the durations of some bands.
Bands = tuple[tuple[float, ...], tuple[float, ...]]


@functools.cache
def _decay() -> tuple[Real, Real, Real]:
    """e, with the logarithms of the semi-major axis and of the time left, up to factors that stay constant in a decay.

    Peters 1964, Eqs. (5.11) and (5.14), with the fit of Mandel 2021 (arXiv:2110.09254) to the latter.
    """
    e = 1 / (1 + np.geomspace(1e4, 1e-4, 400))
    axis = e ** (12 / 19) / (1 - e**2) * (1 + 121 / 304 * e**2) ** (870 / 2299)
    shortening = (1 - e**2) ** 3.5 * (1 + 0.27 * e**10 + 0.33 * e**20 + 0.2 * e**1000)
    return e, np.log(axis), np.log(axis**4 * shortening)


def _circular_f22(chirp_mass: float, time_left: Real) -> Real:
    """The leading-order chirp (Peters 1964, Eq. (5.10))."""
    return (5 / 256 / time_left) ** (3 / 8) * (chirp_mass * MTSUN_SI) ** (-5 / 8) / np.pi  # type: ignore[no-any-return]


def _top_frequency(chirp_mass: float, e: float, f22: float, top_order: int, time_left: Real) -> Real:
    """The highest frequency that matters, some time before the merger of an orbit that has ``e`` at ``f22``."""
    grid, log_axis, log_time = _decay()
    reference_axis, circular = np.interp(e, grid, log_axis), _circular_f22(chirp_mass, time_left)
    # The time left, in units of that of a circular orbit at f22.
    log_left = 8 / 3 * np.log(f22 / circular) + 4 * reference_axis
    e_then = np.interp(log_left, log_time, grid)
    log_shortening = np.interp(e_then, grid, log_time - 4 * log_axis)
    f_orbit = circular / 2 * np.exp(3 / 8 * log_shortening)
    periastron = np.sqrt(1 + e_then) / (1 - e_then) ** 1.5
    return f_orbit * (top_order + _BURST_HARMONICS * (periastron - 1))  # type: ignore[no-any-return]


def _highest_mode(top_frequency: Real, chirp_mass: float, time_left: Real) -> int:
    """bilby's name for the harmonic of a circular orbit that has these frequencies at these times."""
    return math.ceil(round(np.max(2 * top_frequency / _circular_f22(chirp_mass, time_left)), 2))


def _range(priors: Mapping[str, Any], name: str) -> tuple[float, float]:
    if name == "chirp_mass" and getattr(priors, "minimum_chirp_mass", None):
        return priors.minimum_chirp_mass, priors.maximum_chirp_mass  # type: ignore[attr-defined]
    if name not in priors:
        raise ArgumentError(f"the priors have no {name}: give its prior, or a number")
    low, high = (float(getattr(priors[name], end, priors[name])) for end in ("minimum", "maximum"))
    if not 0 <= low <= high < (1 if name == "eccentricity" else math.inf):
        raise ArgumentError(f"the prior of {name} runs from {low} to {high}: bound it within the physical range")
    return low, high


def recommended_highest_mode(priors: Mapping[str, Any], duration: float, reference_frequency: float) -> int:
    """The ``highest_mode`` for ``MBGravitationalWaveTransient`` that serves every bound orbit in the priors.

    It reads the ranges of ``chirp_mass`` and ``eccentricity``, which may be numbers. The likelihood's
    ``reference_chirp_mass`` must be the lowest of the prior, as it is by default.
    """
    (lightest, heaviest), (_, e) = _range(priors, "chirp_mass"), _range(priors, "eccentricity")
    if not (duration > 0 and reference_frequency > 0 and lightest > 0):
        given = f"duration = {duration}, reference_frequency = {reference_frequency}, chirp_mass = {lightest}"
        raise ArgumentError(f"{given}: all must be positive")
    # The first band has the whole segment, and each further one half of the one before.
    times, top_order = duration / 2.0 ** np.arange(1, 9), max(order for _, order in MODES)
    chirp_masses = np.geomspace(lightest, heaviest, _CHIRP_MASSES)
    tops = np.array([_top_frequency(mass, e, reference_frequency, top_order, times) for mass in chirp_masses])
    return _highest_mode(tops, lightest, times)


def bands_of(nodes: Real, duration: float) -> Bands:
    """The lowest frequency and the duration of each band after the first; none unless these are multiband nodes."""
    steps = np.rint(np.diff(nodes) * duration)
    firsts = np.flatnonzero(np.diff(steps)) + 1
    doubles = np.array_equal(steps[firsts], 2.0 ** np.arange(1, len(firsts) + 1))
    firsts = firsts if doubles and len(steps) > 0 and steps[0] == 1 else firsts[:0]
    return tuple(nodes[firsts].tolist()), tuple((duration / steps[firsts]).tolist())


@functools.lru_cache(maxsize=_REMEMBERED_SOURCES)
def _are_too_narrow(bands: Bands, chirp_mass: float, e: float, f22: float, top_order: int) -> bool:
    edges, times = map(np.array, bands)
    return bool(np.any(edges < _TOLERATED * _top_frequency(chirp_mass, e, f22, top_order, times)))


def _defined_at(options: Options) -> float:
    return options.get("f22_ref") or options.get("f22_start") or options.get("minimum_frequency")


def check_multiband(options: Options, bands: Bands) -> None:
    if not bands[0]:
        return
    if options.is_generic():
        raise ArgumentError("the multiband likelihood would lose the early bursts of a generic orbit; use the full one")
    mass1, mass2 = options["mass1"], options["mass2"]
    chirp_mass, e = (mass1 * mass2) ** 0.6 / (mass1 + mass2) ** 0.2, options.get("eccentricity")
    # Rounded, so that a sampler's points mostly have a remembered answer.
    orbit = float(f"{chirp_mass:.3g}"), round(e, 2), _defined_at(options)
    if _are_too_narrow(bands, *orbit, max(order for _, order in options.modes())):
        raise ArgumentError(
            f"chirp_mass = {chirp_mass:.4g}, eccentricity = {e:.4g}: the multiband likelihood's bands are too narrow "
            "for this signal's harmonics, so it would be wrong; raise highest_mode to "
            "seobnrv6ehm.bilby.recommended_highest_mode(priors, duration, reference_frequency)"
        )


def check_relative_binning(options: Options) -> None:
    remedy = "use the full likelihood (gaussian_noise in PyCBC), or bilby's multiband one"
    if options.is_generic():
        raise ArgumentError(f"relative binning would be wrong for a generic orbit; {remedy}")
    e, defined_at = options.get("eccentricity"), _defined_at(options)
    edge = options.get("minimum_frequency") or options.get("f22_start") or defined_at
    # Peters 1964: a small eccentricity falls as the frequency to the power 19/18.
    if e * (defined_at / edge) ** (19 / 18) > _MOST_BINNED_ECCENTRICITY:
        raise ArgumentError(
            f"eccentricity = {e:.4g}: relative binning would be wrong, since it needs at most "
            f"{_MOST_BINNED_ECCENTRICITY} at the band's lower edge; {remedy}"
        )


def check_phase_marginalization(options: Options) -> None:
    """The analytic integral turns the whole signal by twice the phase."""
    if others := [mode for mode in options.modes() if mode[1] != 2]:
        raise ArgumentError(
            f"the modes {others} have m other than 2, so the analytic marginalization over the phase would be wrong; "
            "turn it off (phase_marginalization in bilby, marginalize_phase in PyCBC), or set mode_array=[(2, 2)]"
        )
