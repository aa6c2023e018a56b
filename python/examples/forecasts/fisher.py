"""Fisher matrices from differences of the harmonics' amplitudes and phases.

Harmonics with different (m, n) beat against each other, so their information adds up.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Point = dict[str, float]
#: Amplitudes and phases, of a signal that is amplitudes * exp(-i phases).
Harmonics = tuple[NDArray[Any], NDArray[np.float64]]
#: Its amplitudes are in units of the noise, so that their norm is the SNR.
Model = Callable[[Point], Harmonics]


def keywords(point: Point, *names: str) -> dict[str, Any]:
    """Those of seobnrv6ehm.solve for the point's masses, and for the parameters that are named."""
    ratio = point["mass_ratio"]
    mass1 = point["chirp_mass"] * (1 + ratio) ** 0.2 / ratio**0.6
    return {"mass1": mass1, "mass2": ratio * mass1, "accuracy": "high"} | {name: point[name] for name in names}


def slope(samples: NDArray[Any], step: float) -> NDArray[Any]:
    """The derivative from samples at -2, -1, 1 and 2 steps: of fourth order, so that a step can clear the rounding."""
    return np.asarray((8 * (samples[2] - samples[1]) - (samples[3] - samples[0])) / (12 * step))


def matrix(model: Model, point: Point, steps: Point) -> NDArray[np.float64]:
    """The overlaps of the signal's derivatives (Cutler and Flanagan 1994, Phys. Rev. D 49, 2658)."""
    central = model(point)[0]
    derivatives = []
    for name, step in steps.items():
        neighbours = [model(point | {name: point[name] + k * step}) for k in (-2, -1, 1, 2)]
        amplitudes, phases = (np.array(each) for each in zip(*neighbours, strict=True))
        # A harmonic that fades is dropped, at a place that moves with the parameters.
        present = np.all(amplitudes != 0, axis=0)
        derivatives.append((present * (slope(amplitudes, step) - 1j * central * slope(phases, step))).ravel())
    rows = np.array(derivatives)
    return np.asarray((rows.conj() @ rows.T).real, dtype=float)


def report(model: Model, point: Point, steps: Point) -> None:
    """Prints each parameter's error, and how far its diagonal element moves as the steps shrink by three decades."""
    matrices = [matrix(model, point, {name: step / 10**k for name, step in steps.items()}) for k in range(4)]
    diagonals = np.array([np.diag(each) for each in matrices])
    spreads = np.ptp(diagonals, axis=0) / diagonals[0]
    # The diagonal spans many decades, so it is divided out before the inversion.
    scales = np.sqrt(diagonals[0])
    errors = np.sqrt(np.diag(np.linalg.inv(matrices[0] / np.outer(scales, scales)))) / scales

    print(f"SNR {np.linalg.norm(model(point)[0]):.1f}")
    print(f"{'parameter':14}{'value':>10}{'error':>10}{'spread':>10}")
    for name, error, spread in zip(steps, errors, spreads, strict=True):
        print(f"{name:14}{point[name]:10.4g}{error:10.1e}{spread:10.1e}")
