"""The model on the eccentric precessing runs of two catalogs, from their own energy and angular momentum.

Precession needs a bound orbit's elements, so those are solved for that give the run's initial data. Nothing is fitted
to what the run then does.
"""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import seobnrv6ehm as s6
from catalog_checks import INSPIRAL_ORBITS, LARGEST_DELAY, inspirals
from catalogs import COORDINATE_SHIFT
from data import RIT_PRECESSING, SXS_PRECESSING
from precession import spin_keys
from report import Report

#: The separation yields to the energy and the angular momentum, where it lies beyond a turning point.
SEPARATION_WEIGHT = 1e-3
#: Of the binding energy and of L. A run whose initial data no bound state of the model comes this near is left out.
LARGEST_MISS = 1e-4


class Run(NamedTuple):
    """In units of the total mass, with the spins in the frame of the orbit's normal."""

    q: float
    chi: Any
    energy: float
    total: float
    separation: float
    orbits: float
    time: float
    final_mass: float
    final_spin: float

    def orbital_momentum(self) -> float:
        """L/(mu M), from the size of J. L leans against the in-plane spins (Khalil et al. 2023, arXiv:2303.18143)."""
        x = np.array([self.q, 1]) / (1 + self.q)
        spins, lean = x[:, None] ** 2 * self.chi, (3 * x[::-1] + x.prod()) / (4 * self.separation)
        across = np.linalg.norm((1 - lean) @ spins[:, :2])
        return float((math.sqrt(self.total**2 - across**2) - spins[:, 2].sum()) / x.prod())


def _vector(row: Mapping[str, float], pattern: str) -> Any:
    return np.array([row[pattern.format(axis)] for axis in "xyz"])


def sxs(row: Mapping[str, float]) -> Run:
    """The catalog has the spins only at its reference time."""
    mass, normal = row["reference_mass1"] + row["reference_mass2"], _vector(row, "reference_orbital_frequency_{}")
    z = normal / np.linalg.norm(normal)
    y = np.cross(z, _vector(row, "reference_position1_{}") - _vector(row, "reference_position2_{}"))
    axes = np.array([np.cross(y, z) / np.linalg.norm(y), y / np.linalg.norm(y), z])
    return Run(
        row["reference_mass1"] / row["reference_mass2"],
        np.array([axes @ _vector(row, f"reference_dimensionless_spin{body}_{{}}") for body in "12"]),
        row["initial_ADM_energy"] / mass,
        float(np.linalg.norm(_vector(row, "initial_ADM_angular_momentum_{}"))) / mass**2,
        row["initial_separation"] / mass + COORDINATE_SHIFT,
        row["number_of_orbits"],
        row["common_horizon_time"] / mass,
        row["remnant_mass"] / mass,
        float(np.linalg.norm(_vector(row, "remnant_dimensionless_spin_{}"))),
    )


def rit(row: Mapping[str, float]) -> Run:
    """Its masses sum to 1, and it has no times."""
    chi, total = np.array([_vector(row, "chi1{}"), _vector(row, "chi2{}")]), float(np.linalg.norm(_vector(row, "J{}")))
    separation = row["D0"] + COORDINATE_SHIFT
    return Run(
        row["m1"] / row["m2"], chi, row["E_adm"], total, separation, row["orbits"], math.nan, row["Mf"], row["chif"]
    )


def solve(run: Run, chi: Any) -> s6.Signal | None:
    """With these spins, on the way in, if the model has that state."""
    nu, momentum = run.q / (1 + run.q) ** 2, run.orbital_momentum()

    def signal(elements: Any) -> s6.Signal:
        omega, e, zeta = elements
        orbit = {"f22_start": omega / np.pi, "eccentricity": e, "anomaly": zeta}
        return s6.solve(mass1=run.q, mass2=1, **spin_keys(*chi), **orbit, units="geometric")

    def misses(elements: Any) -> list[float]:
        try:
            solved = signal(elements)
        except s6.DomainError:
            return [1.0, 1.0, 1.0]
        start = solved.orbit(times=[solved.reference_time])
        energy, radius = (start.energy[0] - 1) / (run.energy - 1), start.r[0] / run.separation
        return [energy - 1, start.angular_momentum[0] / momentum - 1, SEPARATION_WEIGHT * (radius - 1)]

    # Kepler's orbit of that energy, near its apastron.
    axis = nu / (2 * (1 - run.energy))
    guesses = ([axis**-1.5, e, 3.5] for e in (0.05, 0.3, 0.5))
    bounds = [0, 0, np.pi], [1, 0.9, 2 * np.pi]
    searches = (
        least_squares(misses, guess, bounds=bounds, x_scale=[axis**-1.5, 1, 10], gtol=1e-14) for guess in guesses
    )
    best = min(searches, key=lambda search: search.cost)
    return signal(best.x) if np.abs(best.fun[:2]).max() < LARGEST_MISS else None


def compare(run: Run, chi: Any) -> dict[str, Any]:
    if (signal := solve(run, chi)) is None:
        return {"outcome": "no_initial_state", "orbits": run.orbits}
    return {
        "outcome": "merger",
        "orbits": run.orbits,
        "time": -signal.reference_time / run.time - 1,
        "extra_orbits": signal.orbits - run.orbits,
        "final_mass": signal.final_mass - run.final_mass,
        "final_spin": abs(signal.final_spin) - run.final_spin,
    }


def check(folder: Path, aligned: Mapping[str, Any], report: Report) -> None:
    """``aligned`` has each catalog's table of catalogs.py."""
    groups = []
    for name, file, read in (("SXS", SXS_PRECESSING, sxs), ("RIT", RIT_PRECESSING, rit)):
        runs = [
            run for row in pd.read_csv(folder / file).to_dict("records") if (run := read(row)).orbits > INSPIRAL_ORBITS
        ]
        found = inspirals(pd.DataFrame([compare(run, run.chi) for run in runs]))
        without = inspirals(pd.DataFrame([compare(run, run.chi * [0, 0, 1]) for run in runs]))
        label, skipped = f"{name}, {len(runs)} precessing inspirals", len(runs) - len(found)
        report.at_most(f"{label}: those whose initial data the model lacks", skipped, len(runs) // 10, "d")
        ours, theirs = (table.final_spin.abs().median() for table in (found, without))
        required = f"below {theirs:.3f}, that without the in-plane spins"
        report.check(f"{label}: median error of the final spin", f"{ours:.3f}", required, ours < theirs)
        if name == "SXS":
            delay = 100 * found.time.abs().median()
            report.at_most(f"{label}: median error of the time to merger, percent", delay, 100 * LARGEST_DELAY, ".2f")
        groups += [(f"{name}, aligned", inspirals(aligned[name])), (f"{name}, precessing", found)]
        groups.append(("The same runs, with the in-plane spins left out of the model", without))
    columns = {"time": (100, ".1f"), "extra_orbits": (1, ".2f"), "final_mass": (100, ".2f"), "final_spin": (1, ".3f")}
    print(
        "\n| Median, largest | Runs | Time to merger, % | Orbits | Final mass, % of M | Final spin |\n"
        + "|---" * 6
        + "|"
    )
    for label, table in groups:
        errors = ((scale * table[column].abs(), form) for column, (scale, form) in columns.items())
        cells = (
            f"{error.median():{form}}, {error.max():{form}}" if error.notna().any() else "" for error, form in errors
        )
        print(f"| {label} | {len(table)} | {' | '.join(cells)} |")
