"""How well four years of LISA measure an eccentric pair of stellar black holes, averaged over the sky and the view.

The mission ends before the merger, so the harmonics are taken in time, where the signal's ends do not move.
"""

import functools

import numpy as np
from fisher import Harmonics, Point, keywords, report
from numpy.typing import NDArray

import seobnrv6ehm

#: Each parameter's value at the mission's start, and its largest step.
PARAMETERS = {
    "chirp_mass": (28.0, 1e-3),
    "mass_ratio": (0.5, 2e-2),
    "f22_start": (0.016, 1e-6),
    "eccentricity": (0.1, 1e-4),
    "anomaly": (0.0, 1e-2),
    "phase": (0.0, 1e-2),
    "distance": (100.0, 0.5),
}
POINT = {name: value for name, (value, _) in PARAMETERS.items()}
STEPS = {name: step for name, (_, step) in PARAMETERS.items()}

MISSION = 4 * 365.25 * 86400
INTERVALS = 1000
TIMES = (np.arange(INTERVALS) + 0.5) * MISSION / INTERVALS
INDICES = [(2, 2, n) for n in range(-1, 5)] + [(3, 3, 0), (2, 1, 0)]


def noise_at(f: NDArray[np.float64]) -> NDArray[np.float64]:
    """The sky-averaged sensitivity of Robson, Cornish and Liu 2019 (arXiv:1803.01944), without the Galaxy's noise."""
    arm, transfer_frequency = 2.5e9, 0.01909
    metrology = 1.5e-11**2 * (1 + (2e-3 / f) ** 4)
    acceleration = 3e-15**2 * (1 + (4e-4 / f) ** 2) * (1 + (f / 8e-3) ** 4)
    displacement = metrology + 2 * (1 + np.cos(f / transfer_frequency) ** 2) * acceleration / (2 * np.pi * f) ** 4
    return np.asarray(10 / (3 * arm**2) * displacement * (1 + 0.6 * (f / transfer_frequency) ** 2))


def observed(point: Point) -> list[seobnrv6ehm.Harmonic]:
    signal = seobnrv6ehm.solve(**keywords(point, "f22_start", "eccentricity"), observation_time=MISSION)
    harmonics = signal.harmonics(times=signal.start_time + TIMES, distance=point["distance"])
    return [harmonics[index] for index in INDICES]


@functools.cache
def weights() -> NDArray[np.float64]:
    """Averaged over the view, a harmonic adds amplitude^2 dt / (pi noise) to the squared SNR."""
    frequencies = np.array([harmonic.frequency for harmonic in observed(POINT)])
    return np.sqrt(MISSION / INTERVALS / (np.pi * noise_at(np.abs(frequencies))))


def model(point: Point) -> Harmonics:
    harmonics = observed(point)
    # Another solve would bury a small change of the anomaly in the rounding of ten million radians.
    turns = np.array([[m * point["phase"] + n * point["anomaly"]] for _, m, n in INDICES])
    amplitudes = np.array([harmonic.amplitude for harmonic in harmonics]) * np.exp(-1j * turns)
    return amplitudes * weights(), np.array([harmonic.phase for harmonic in harmonics])


if __name__ == "__main__":
    report(model, POINT, STEPS)
