"""The model against numerical relativity, and its recalibration to one simulation."""

import dataclasses
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

import seobnrv6ehm as s6
from detector import CIRCULAR_MASSES, ECCENTRIC_MASSES, MARGIN, Mode, for_mass, largest_mismatch, spectral_peak
from report import Report

Real = NDArray[np.float64]


class Case(NamedTuple):
    name: str
    file: str
    binary: tuple[float, float, float]
    #: The (2,2) mismatch of the separate implementation behind tests/data.
    expected: float
    #: For an eccentric simulation: rough ranges of e and of the orbit-averaged M Omega at its start.
    guess: tuple[tuple[float, float], tuple[float, float]] | None = None


CASES = (
    Case("SXS:BBH:2325", "sxs-bbh-2325.csv", (1, 0, 0), 2.0e-5),
    Case("SXS:BBH:1355", "sxs-bbh-1355.csv", (1, 0, 0), 2.2e-5, ((0.02, 0.2), (0.016, 0.019))),
    Case("SXS:BBH:2305", "sxs-bbh-2305.csv", (1, 0, 0), 3.7e-5, ((0.2, 0.4), (0.010, 0.012))),
    Case("NRSur7dq2", "nrsur7dq2-q2.csv", (2, 0.7, 0.4), 4.7e-4),
)
RECALIBRATED, DRAWN = "SXS:BBH:2325", "SXS:BBH:2305"


class Comparison(NamedTuple):
    name: str
    t: Real
    simulation: dict[tuple[int, int], Mode]
    model: dict[tuple[int, int], Mode]
    parameters: s6.Parameters
    f_start: float


def load(path: Path) -> tuple[Real, dict[tuple[int, int], Mode]]:
    names = path.read_text().splitlines()[1].split(",")[1::2]
    t, *parts = np.loadtxt(path, delimiter=",", skiprows=2, unpack=True)
    return t, {(int(name[3]), int(name[4])): parts[2 * i] + 1j * parts[2 * i + 1] for i, name in enumerate(names)}


def mean_start_frequency(h22: Mode) -> float:
    """The (2,2) frequency, averaged between its first two maxima."""
    phase = -np.unwrap(np.angle(h22))
    omega = np.convolve(np.diff(phase), np.hanning(101), "same")
    tops = 101 + np.flatnonzero((omega[101:-1] > omega[100:-2]) & (omega[101:-1] >= omega[102:]))
    return float((phase[tops[1]] - phase[tops[0]]) / (tops[1] - tops[0]) / (2 * np.pi))


def compare(case: Case, folder: Path, metric: s6.Metric, report: Report) -> Comparison:
    t, simulation = load(folder / case.file)
    h22, (q, chi1, chi2) = simulation[2, 2], case.binary
    f_start = mean_start_frequency(h22) if case.guess else spectral_peak(h22)
    masses = ECCENTRIC_MASSES if case.guess else CIRCULAR_MASSES
    parameters = s6.Parameters(
        mass1=q, mass2=1, spin1z=chi1, spin2z=chi2, f22_start=0.8 * f_start, anomaly=np.pi, units="geometric"
    )
    if case.guess:
        e_range, (low, high) = case.guess
        lightest = for_mass(metric, masses[0], f_start)
        fit = lightest.fit_eccentric(parameters, h22, 1.0, eccentricity=e_range, f22_start=(low / np.pi, high / np.pi))
        parameters = dataclasses.replace(
            parameters, eccentricity=fit.eccentricity, f22_start=fit.f22_start, backward_time=-t[0]
        )
        report.note(
            f"{case.name}: fitted e and M Omega at apastron", f"{fit.eccentricity:.5f}, {np.pi * fit.f22_start:.7f}"
        )
    model = s6.Signal(parameters).modes(times=t, distance=1, modes=list(simulation))[1]

    report.within_factor(
        f"{case.name}: (2,2)", largest_mismatch(metric, h22, model[2, 2], f_start, masses), case.expected
    )
    for (degree, order), h in list(simulation.items())[1:]:
        mismatch = largest_mismatch(metric, h, model[degree, order], f_start * order / 2, masses)
        report.note(f"{case.name}: ({degree},{order})", f"{mismatch:.1e}")
    if len(simulation) > 1:
        weighted = max(
            for_mass(metric, mass, f_start).sky_averaged_mismatch(simulation, model, 1.0, np.pi / 3) for mass in masses
        )
        report.check(f"{case.name}: SNR-weighted, inclination pi/3", f"{weighted:.1e}", "below 1e-2", weighted < 1e-2)
    return Comparison(case.name, t, simulation, model, parameters, f_start)


class Landscape(NamedTuple):
    a6: Real
    dt_isco: Real
    log_likelihood: Real
    best: tuple[float, float]
    published: tuple[float, float]


def recalibrate(circular: Comparison, metric: s6.Metric, report: Report) -> Landscape:
    """The calibration likelihood over a6 and dt_isco, by SciPy's differential evolution, and on a grid."""

    def likelihood(a6: float, dt_isco: float) -> s6.Likelihood:
        parameters = dataclasses.replace(circular.parameters, calibration={"a6": a6, "dt_isco": dt_isco})
        floor = MARGIN * circular.f_start
        return metric.calibration_likelihood(
            parameters, circular.simulation[2, 2], 1.0, masses=CIRCULAR_MASSES[::2], f_floor=floor
        )

    fits = circular.parameters.calibration_in_use()
    published, bounds = (fits["a6"], fits["dt_isco"]), [(0.0, 300.0), (-14.0, 2.0)]
    found = differential_evolution(
        lambda x: -likelihood(*x).log_likelihood, bounds, rng=1, popsize=10, atol=1e-3, polish=False
    )
    best = (float(found.x[0]), float(found.x[1]))
    for name, point in (("best", best), ("published", published)):
        value = likelihood(*point)
        details = (
            f"log L {value.log_likelihood:.3f}, mismatch {value.mismatch:.1e}, merger {value.merger_time_error:+.1f} M"
        )
        report.note(f"{circular.name}: {name} a6 and dt_isco", f"{point[0]:.1f}, {point[1]:.2f}: {details}")
    deficit = -float(found.fun) - likelihood(*published).log_likelihood
    report.check(
        "The published fit's log L below the best", f"{deficit:.2f}", "inside the 68% region, 1.15", deficit < 1.15
    )
    a6, dt_isco = (np.linspace(*bound, 25) for bound in bounds)
    grid = np.array([[likelihood(a, dt).log_likelihood for a in a6] for dt in dt_isco])
    return Landscape(a6, dt_isco, grid + found.fun, best, published)
