"""How well the Einstein Telescope measures eccentric neutron stars, while the Earth turns it for two hours."""

from typing import Any

import bilby
import lal
import numpy as np
from fisher import Harmonics, Point, keywords, report
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

import seobnrv6ehm

#: Each parameter's value and its largest step. The time is the peak's at the Earth's centre, in seconds from GPS_TIME.
PARAMETERS = {
    "chirp_mass": (1.2, 1e-5),
    "mass_ratio": (0.9, 1e-2),
    "spin1z": (0.02, 1e-2),
    "eccentricity": (0.1, 1e-4),
    "anomaly": (1.0, 2e-1),
    "distance": (200.0, 1.0),
    "inclination": (0.8, 1e-2),
    "phase": (0.5, 1e-3),
    "ra": (1.4, 1e-3),
    "dec": (-0.4, 1e-3),
    "psi": (0.7, 1e-3),
    "time": (0.0, 1e-3),
}
POINT = {name: value for name, (value, _) in PARAMETERS.items()}
STEPS = {name: step for name, (_, step) in PARAMETERS.items()}

GPS_TIME = 1.8e9
DETECTORS = bilby.gw.detector.InterferometerList(["ET"])
FREQUENCIES = np.geomspace(5.5, 250, 1000)
TIMES = np.linspace(-8000, 0, 30)
MODES = [(2, 2), (2, 1), (3, 3), (4, 4)]
ORDERS = range(-1, 4)

Spectra = dict[tuple[int, int, int], seobnrv6ehm.Harmonic]


def solve(point: Point) -> seobnrv6ehm.Signal:
    return seobnrv6ehm.solve(**keywords(point, "spin1z", "eccentricity", "anomaly"), f22_start=5)


def arriving(point: Point) -> Spectra:
    """The spectrum of each harmonic, which is the same for all detectors."""
    return solve(point).fd_harmonics(frequencies=FREQUENCIES, distance=point["distance"], modes=MODES)


def response(detector: Any, point: Point, times: NDArray[np.float64]) -> NDArray[np.float64]:
    """The two antenna factors and the delay, at times from the peak."""
    sky, gps = (point["ra"], point["dec"]), GPS_TIME + point["time"] + times
    factors = [[detector.antenna_response(*sky, t, point["psi"], kind) for t in gps] for kind in ("plus", "cross")]
    return np.array([*factors, [detector.time_delay_from_geocenter(*sky, t) for t in gps]])


def recorded(harmonics: Spectra, point: Point, detector: Any) -> Harmonics:
    """The spectrum of each harmonic in one detector, as that stands when the harmonic passes each frequency."""
    turning = CubicSpline(TIMES, response(detector, point, TIMES), axis=1)
    direction = (point["inclination"], np.pi / 2 - point["phase"])
    amplitudes, phases = [], []
    for degree, m in MODES:
        direct, mirrored = (lal.SpinWeightedSphericalHarmonic(*direction, -2, degree, order) for order in (m, -m))
        for n in ORDERS:
            harmonic = harmonics[degree, m, n]
            plus, cross, delay = turning(harmonic.time)
            # The positive frequencies of Re[(plus + i cross)(h+ - i hx)], from the modes m and -m.
            antenna = plus + 1j * cross
            projection = (np.conj(antenna * direct) + (-1) ** degree * antenna * mirrored) / 2
            amplitudes.append(harmonic.amplitude * projection)
            phases.append(harmonic.phase + 2 * np.pi * FREQUENCIES * (point["time"] + delay))
    return np.array(amplitudes), np.array(phases)


def model(point: Point) -> Harmonics:
    harmonics = arriving(point)
    amplitudes, phases = zip(*(recorded(harmonics, point, detector) for detector in DETECTORS), strict=True)
    noise = DETECTORS[0].power_spectral_density.power_spectral_density_interpolated(FREQUENCIES)
    return np.array(amplitudes) * np.sqrt(4 * np.gradient(FREQUENCIES) / noise), np.array(phases)


if __name__ == "__main__":
    report(model, POINT, STEPS)
