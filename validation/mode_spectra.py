"""The modes' amplitudes against the spectra of simulations, by their power in bands."""

import itertools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

import catalogs
import data
from report import Report

#: In M: the ramp of the simulations' spectra, and our step.
RAMP, STEP = 1000.0, 0.5
#: The transform is padded to this many samples, so that it can be interpolated.
PADDED = 1 << 20
#: M f/m. Below the first edge lie the ramp's leakage and the simulations' drift. The plunge begins near 0.02.
EDGES = (0.001, 0.0025, 0.005, 0.01, 0.02, math.inf)
BANDS = {"Whole band": (EDGES[0], math.inf), "Merger and ringdown": EDGES[-2:]}
#: A band with less of a mode's power than this holds only leakage.
LEAST_POWER = 1e-3


def with_model(name: str, spectra: Any, run: Mapping[str, float]) -> Any:
    """Adds the model's amplitudes to one run's, found in the same way and at the same frequencies."""
    signal = catalogs.solve(run)
    t = np.arange(signal.reference_time + run["t_ref"], signal.end_time, STEP)
    x = np.clip((t - t[0]) / RAMP, 1e-9, 1 - 1e-9)
    window, modes = expit(1 / (1 - x) - 1 / x), signal.modes(times=t, distance=1)[1]
    model = pd.Series(math.nan, spectra.index)
    for mode, rows in spectra.groupby(["l", "m"]):
        amplitudes = STEP * np.abs(np.fft.rfft(window * modes[mode].real, PADDED))
        model[rows.index] = np.interp(rows.Mf, np.fft.rfftfreq(PADDED, STEP), amplitudes)
    return spectra.assign(model=model, label=f"{name}, q = {run['m1'] / run['m2']:.0f}, e = {run['e_ref']:.2f}")


def load(folder: Path) -> Any:
    runs, spectra = catalogs.rows(folder / data.SXS_CATALOG), pd.read_csv(folder / data.SPECTRA)
    return pd.concat(with_model(name, rows, runs[name]) for name, rows in spectra.groupby("id", sort=False))


def amplitude_ratio(mode: Any, low: float, high: float) -> float:
    """The root of the model's power over the simulation's; NaN for a band without power."""

    def power(rows: Any, column: str) -> float:
        # The frequencies have logarithmic steps.
        return float((rows[column] ** 2 * rows.Mf).sum())

    band = mode[(mode.Mf / mode.m).between(low, high, inclusive="left")]
    if power(band, "amplitude") < LEAST_POWER * power(mode, "amplitude"):
        return math.nan
    return math.sqrt(power(band, "model") / power(band, "amplitude"))


def ratios(spectra: Any, bands: list[tuple[float, float]]) -> list[float]:
    found = (amplitude_ratio(mode, *band) for _, mode in spectra.groupby(["id", "l", "m"]) for band in bands)
    return [ratio for ratio in found if not math.isnan(ratio)]


def check(spectra: Any, report: Report) -> None:
    errors = np.abs(np.subtract(ratios(spectra, [BANDS["Whole band"]]), 1))
    label = f"{len(errors)} spectra of modes: largest error of the amplitude in the whole band, percent"
    # That leaves 1% of a mode's power, the usual limit for a faithful model.
    report.at_most(label, 100 * errors.max(), 10, ".1f")


def print_ratios(spectra: Any) -> None:
    columns = {label: [band] for label, band in BANDS.items()}
    columns["Four bands of the inspiral"] = list(itertools.pairwise(EDGES[:-1]))
    print(f"\n| Amplitude over the simulation's | {' | '.join(columns)} |\n{'|---' * (len(columns) + 1)}|")
    by_mode = [(f"({degree},{order}), all runs", rows) for (degree, order), rows in spectra.groupby(["l", "m"])]
    for label, rows in [*spectra.groupby("label", sort=False), *by_mode]:
        found = (ratios(rows, bands) for bands in columns.values())
        print(f"| {label} | {' | '.join(f'{min(values):.2f} to {max(values):.2f}' for values in found)} |")
