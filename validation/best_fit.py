"""The cheap part of a real event's analysis: the SNR of the best fit."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize

import events
from report import Report

#: In Hz: the matched filter's times are this fine.
FILTER_RATE = 16384
#: Where the search starts, its first step, and its range.
FREE = {
    "chirp_mass": (28, 2, (24, 38)),
    "mass_ratio": (0.7, 0.15, (1 / 8, 1)),
    "chi_1": (0, 0.2, (-0.99, 0.99)),
    "chi_2": (0, 0.2, (-0.99, 0.99)),
}
#: Face-off, as the posterior prefers; there the phase and the polarization only turn the strain's phase.
VIEW = {"theta_jn": math.pi, "phase": 0.0, "luminosity_distance": 400.0}
#: The network SNR with which the event was announced.
PUBLISHED_SNR = 24


def network_snr(strain: Any, detectors: Any) -> float:
    """Each detector's matched filter is maximised over time and phase."""
    total = 0.0
    for detector in detectors:
        weights = 4 / detector.duration * detector.frequency_mask / detector.power_spectral_density_array
        filtered = detector.frequency_domain_strain * strain.conj() * weights
        series = np.fft.ifft(filtered, round(FILTER_RATE * detector.duration), norm="forward")
        total += np.abs(series).max() ** 2 / np.sum(np.abs(strain) ** 2 * weights)
    return math.sqrt(total)


def best_snr(event: events.Event, model: str, folder: Path) -> float:
    """Of a circular orbit, so that both models have the same freedom."""
    detectors, generator = events.detectors(event, folder), events.generator(event, model)

    def loss(values: Any) -> float:
        strain = generator.frequency_domain_strain(dict(zip(FREE, values, strict=True)) | VIEW)
        return -network_snr(strain["plus"], detectors)

    start, steps, bounds = zip(*FREE.values(), strict=True)
    simplex = {"initial_simplex": np.vstack([start, start + np.diag(steps)]), "xatol": 0.01, "fatol": 1e-3}
    return -float(minimize(loss, start, method="Nelder-Mead", bounds=bounds, options=simplex).fun)


def check(folder: Path, report: Report) -> None:
    snr = {model: best_snr(events.EVENTS["GW150914"], model, folder) for model in (events.OURS, events.PEER)}
    for model, found in snr.items():
        label = f"GW150914: network SNR of the best fit, {model}"
        report.check(label, f"{found:.2f}", f"{PUBLISHED_SNR} or more", found >= PUBLISHED_SNR)
    # That is 2.4 in the log likelihood, which the data could just tell.
    report.near("Their difference", snr[events.OURS] - snr[events.PEER], 0, 0.1, ".2f")
