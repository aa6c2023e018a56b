"""The bands of bilby's multiband likelihood, beside those that an eccentric signal needs.

At each frequency it keeps only the time since the harmonic ``highest_mode`` of a circular orbit passed there. An
eccentric orbit radiates at higher harmonics, in a burst at each periastron.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._c.library import Real
from .._errors import ArgumentError
from .._keys.options import Options, read

#: Bands that hold this share of the recommended harmonics still give the likelihood to about 0.1 at an SNR of 20.
_TOLERATED = 0.8
#: A prior's chirp masses are tried at this many points.
_CHIRP_MASSES = 8

#: The lowest frequencies and the durations of some bands.
Bands = tuple[tuple[float, ...], tuple[float, ...]]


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
    times = (duration / 2.0 ** np.arange(1, 9)).tolist()

    def tops(chirp_mass: float, **more: Any) -> list[float]:
        options = read({"chirp_mass": chirp_mass, "mass_ratio": 1, "f22_start": reference_frequency, **more})
        return options.top_frequencies(times)

    needed = np.array([tops(mass, eccentricity=e) for mass in np.geomspace(lightest, heaviest, _CHIRP_MASSES)])
    return math.ceil(round(float(np.max(2 * needed / tops(lightest, ModeArray="22"))), 2))


def bands_of(nodes: Real, duration: float) -> Bands:
    """The lowest frequency and the duration of each band after the first; none unless these are multiband nodes."""
    steps = np.rint(np.diff(nodes) * duration)
    firsts = np.flatnonzero(np.diff(steps)) + 1
    doubles = np.array_equal(steps[firsts], 2.0 ** np.arange(1, len(firsts) + 1))
    firsts = firsts if doubles and len(steps) > 0 and steps[0] == 1 else firsts[:0]
    return tuple(nodes[firsts].tolist()), tuple((duration / steps[firsts]).tolist())


def check_multiband(options: Options, bands: Bands) -> None:
    if not bands[0]:
        return
    if options.is_generic():
        raise ArgumentError("the multiband likelihood would lose the early bursts of a generic orbit; use the full one")
    if any(edge < _TOLERATED * top for edge, top in zip(bands[0], options.top_frequencies(bands[1]), strict=True)):
        mass1, mass2, e = options["mass1"], options["mass2"], options.get("eccentricity")
        raise ArgumentError(
            f"masses = {mass1:.4g} and {mass2:.4g}, eccentricity = {e:.4g}: the multiband likelihood's bands are too "
            "narrow for this signal's harmonics, so it would be wrong; raise highest_mode to "
            "seobnrv6ehm.bilby.recommended_highest_mode(priors, duration, reference_frequency)"
        )
