"""Mismatches against pyseobnr's models, mode by mode. Usage: against_pyseobnr.py DATA_FOLDER

They are different models, so this shows how far apart they are, not the error of either.
"""

import dataclasses
import multiprocessing
import sys
from pathlib import Path

import numpy as np
from pyseobnr.generate_waveform import generate_modes_opt

import detector
import seobnrv6ehm as s6
from detector import Mode

DRAWS, MAX_Q, MAX_SPIN, MAX_E = 200, 8, 0.85, 0.3
PEERS = ("SEOBNRv5HM", "SEOBNRv5EHM")
#: The orbit-averaged M Omega at the start.
OMEGA = 0.013


def peer_modes(
    q: float, chi1: float, chi2: float, e: float, omega: float
) -> tuple[np.ndarray, dict[tuple[int, int], Mode]]:
    """With a step of 1 M, and t = 0 at the (2,2) peak."""
    orbit = {"approximant": "SEOBNRv5EHM", "eccentricity": e, "rel_anomaly": np.pi} if e else {}
    t, modes = generate_modes_opt(
        q, chi1, chi2, omega, settings={"M": 50, "dt": 50 * s6.MTSUN_SI, "lmax_nyquist": 1}, **orbit
    )
    return t - t[np.abs(modes["2,2"]).argmax()], {mode: modes[f"{mode[0]},{mode[1]}"] for mode in s6.MODES}


def mismatches(metric: s6.Metric, q: float, chi1: float, chi2: float, e: float, omega: float) -> list[float]:
    t, peer = peer_modes(q, chi1, chi2, e, omega)
    parameters = s6.Parameters(
        mass1=q, mass2=1, spin1z=chi1, spin2z=chi2, f22_start=0.9 * omega / np.pi, anomaly=np.pi, units="geometric"
    )
    f_start = omega / np.pi if e else detector.spectral_peak(peer[2, 2])
    masses = detector.ECCENTRIC_MASSES if e else detector.CIRCULAR_MASSES
    if e:
        # The models define e differently, so the paper fits it.
        ranges = (max(e - 0.03, 0), e + 0.03), (0.98 * f_start, 1.02 * f_start)
        fit = detector.for_mass(metric, masses[0], f_start).fit_eccentric(
            parameters, peer[2, 2], 1.0, eccentricity=ranges[0], f22_start=ranges[1]
        )
        parameters = dataclasses.replace(
            parameters, eccentricity=fit.eccentricity, f22_start=fit.f22_start, backward_time=2000
        )
    own = s6.Signal(parameters).modes(times=t, distance=1)[1]
    return [
        detector.largest_mismatch(metric, peer[mode], own[mode], f_start * mode[1] / 2, masses) for mode in s6.MODES
    ]


def main(folder: Path) -> None:
    metric = detector.aplus(folder)
    draws = np.random.default_rng(2026).uniform(
        [1, -MAX_SPIN, -MAX_SPIN, 0], [MAX_Q, MAX_SPIN, MAX_SPIN, MAX_E], (DRAWS, 4)
    )
    print(
        "| Against | | " + " | ".join(f"({degree},{order})" for degree, order in s6.MODES) + " |\n" + "|---" * 8 + "|"
    )
    for name in PEERS:
        eccentric = name == "SEOBNRv5EHM"
        with multiprocessing.Pool() as pool:
            table = pool.starmap(
                mismatches, [(metric, q, chi1, chi2, eccentric * e, OMEGA) for q, chi1, chi2, e in draws.tolist()]
            )
        for label, percent in (("median", 50), ("90%", 90), ("largest", 100)):
            print(
                f"| {name} | {label} | " + " | ".join(f"{x:.1e}" for x in np.percentile(table, percent, axis=0)) + " |",
                flush=True,
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
