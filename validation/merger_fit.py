"""Fits the noncircular merger of docs/strong-fields.md to the catalogs. Usage: merger_fit.py DATA_FOLDER TABLE.rs"""

import functools
import math
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq, least_squares

import catalogs
import seobnrv6ehm as s6
from data import RIT_CATALOG, SXS_CATALOG, require

#: The powers of x - 1, epsilon, 1 - 4 nu and the total spin in each term. Every term vanishes for a circular orbit.
TERMS = (
    *((power, 0, 0, 0) for power in (1, 2, 3, 4)),
    *((0, 1, 0, 0), (1, 1, 0, 0)),
    *((1, 0, 1, 0), (2, 0, 1, 0), (0, 1, 1, 0)),
    *((1, 0, 0, 1), (2, 0, 0, 1), (0, 1, 0, 1), (1, 1, 0, 1)),
)
VARIABLES = ("impact", "epsilon", "asymmetry", "total_spin")
#: The fitted quantities, with the residual from which a run counts as an outlier: about twice the median.
SCATTER = {"amplitude": 0.03, "frequency": 0.05, "energy": 0.06, "angular_momentum": 0.06}
#: M Omega; from there the circular orbit has lost what eccentricity its start gave it.
CIRCULAR_START = 0.012
#: In M: the step of the search for the matching radius, how far back it looks, and that of the frequency's difference.
SEARCH_STEP, SEARCH_TIME, PHASE_STEP = 0.5, 300.0, 0.01
#: A passage above this share of the background's Omega can be louder than the merger, and so be the catalog's peak.
LOUD_PASSAGE = 0.75


@functools.cache
def background(mass1: float, mass2: float, spin1z: float, spin2z: float) -> dict[str, float]:
    """The circular inspiral of a binary at its matching time."""
    signal = s6.solve(
        mass1=mass1,
        mass2=mass2,
        spin1z=spin1z,
        spin2z=spin2z,
        f22_start=CIRCULAR_START / math.pi,
        accuracy="high",
        units="geometric",
    )
    times = signal.matching_time - np.array([0, PHASE_STEP])
    orbit, (h, earlier) = signal.orbit(times=times), signal.modes(times=times, distance=1, modes=[(2, 2)])[1][2, 2]
    state = {name: float(getattr(orbit, name)[0]) for name in ("r", "energy", "angular_momentum", "omega")}
    peak = {"amplitude": abs(h), "frequency": np.angle(earlier / h) / PHASE_STEP}
    return state | peak | {"final_mass": signal.final_mass, "final_spin": signal.final_spin}


def describe(run: Mapping[str, float]) -> dict[str, Any]:
    """A run's variables, and what the fit should give for it."""
    signal, mass = catalogs.solve(run), run["m1"] + run["m2"]
    circular = background(run["m1"], run["m2"], run["chi1z"], run["chi2z"])
    nu = run["m1"] * run["m2"] / mass**2
    spin = (run["m1"] ** 2 * run["chi1z"] + run["m2"] ** 2 * run["chi2z"]) / mass**2

    late = signal.orbit(times=np.arange(max(signal.start_time, -SEARCH_TIME), SEARCH_TIME, SEARCH_STEP))
    # Past its end the orbit's samples are zero, which is inside any radius.
    outside = late.t[late.r > circular["r"]][-1]
    crossing = brentq(lambda t: signal.orbit(times=[t]).r[0] - circular["r"], outside, outside + SEARCH_STEP)
    state = signal.orbit(times=[crossing - 1e-9])
    energy, momentum = state.energy[0], state.angular_momentum[0]
    passages = late.omega[1:][(late.prstar[:-1] < 0) & (late.prstar[1:] > 0)]
    has_peak = passages.max(initial=0) < LOUD_PASSAGE * circular["omega"]

    def impact_parameter(energy: float, momentum: float) -> float:
        return momentum / (1 + (energy**2 - 1) / (2 * nu))

    heavier, lighter = sorted([(run["m1"], run["chi1z"]), (run["m2"], run["chi2z"])], reverse=True)
    q = heavier[0] / lighter[0]
    spins = [round(heavier[1], 1) + 0.0, round(lighter[1], 1) + 0.0]
    return {
        "binary": (round(q, 1), *(sorted(spins) if q < 1.05 else spins)),
        "orbits": run["orbits"],
        "impact": impact_parameter(energy, momentum)
        / impact_parameter(circular["energy"], circular["angular_momentum"])
        - 1,
        "epsilon": (energy - circular["energy"]) / nu,
        "asymmetry": 1 - 4 * nu,
        "total_spin": spin,
        "initial_energy": run["E_adm"] / mass,
        "last_energy": min(energy, late.energy[late.t < crossing].min()),
        "last_momentum": nu * momentum + spin,
        "energy_loss": circular["energy"] - circular["final_mass"],
        "momentum_loss": nu * circular["angular_momentum"]
        + spin
        - circular["final_spin"] * circular["final_mass"] ** 2,
        "peak_amplitude": run.get("A_peak22", math.nan) / circular["amplitude"] if has_peak else math.nan,
        "peak_frequency": run.get("omega_peak22", math.nan) / circular["frequency"] if has_peak else math.nan,
        "final_mass": run["Mf"] / mass,
        "final_spin": run["chif"],
        "is_corrected": signal.final_spin != circular["final_spin"],
    }


def load(folder: Path) -> Any:
    """A DataFrame of the mergers that the model accepts and corrects."""
    found = {}
    for name, run in (catalogs.rows(folder / RIT_CATALOG) | catalogs.rows(folder / SXS_CATALOG)).items():
        if name != catalogs.JUNK and not math.isnan(run["Mf"]):
            try:
                found[name] = describe(run)
            except s6.DomainError:
                continue
    return pd.DataFrame.from_dict(found, orient="index").query("is_corrected")


def terms_of(runs: Any) -> Any:
    return np.prod(runs[list(VARIABLES)].to_numpy()[:, None, :] ** np.array(TERMS), axis=2)


def fit(runs: Any) -> Any:
    """The coefficients, with a row for each term and a column for each quantity."""
    lost_momentum = runs.last_momentum - runs.final_spin * runs.final_mass**2
    ratios = (runs.peak_amplitude, runs.peak_frequency, (runs.last_energy - runs.final_mass) / runs.energy_loss)
    wanted = [*(np.log(ratio.where(ratio > 0)) for ratio in ratios), lost_momentum / runs.momentum_loss - 1]
    columns = []
    for values, scatter in zip(wanted, SCATTER.values(), strict=True):
        terms, known = terms_of(runs[values.notna()]), values.dropna().to_numpy()
        start = np.linalg.lstsq(terms, known)[0]
        tight = {"ftol": 1e-14, "xtol": 1e-14, "gtol": 1e-14, "x_scale": "jac"}
        robust = {"loss": "soft_l1", "f_scale": scatter, "args": (terms, known)}
        columns.append(least_squares(lambda c, a, b: a @ c - b, start, lambda _, a, __: a, **robust, **tight).x)
    return np.transpose(columns)


def errors(runs: Any, coefficients: Any) -> Any:
    """Of the whole correction, beside the simulations."""
    amplitude, frequency, energy, momentum = (terms_of(runs) @ coefficients).T
    mass = runs.last_energy - np.exp(energy) * runs.energy_loss
    found = {
        "peak amplitude": np.exp(amplitude) / runs.peak_amplitude - 1,
        "peak frequency": np.exp(frequency) / runs.peak_frequency - 1,
        "final mass": mass - runs.final_mass,
        "final spin": (runs.last_momentum - (1 + momentum) * runs.momentum_loss) / mass**2 - runs.final_spin,
        "radiated energy": (runs.initial_energy - mass) / (runs.initial_energy - runs.final_mass) - 1,
    }
    return pd.DataFrame(found)


def blind_errors(runs: Any) -> Any:
    """Each binary's, from a fit to all the others."""
    parts = [errors(group, fit(runs.drop(group.index))) for _, group in runs.groupby("binary")]
    return pd.concat(parts).loc[runs.index]


def table_source(coefficients: Any) -> str:
    rows = "".join(
        f"    ({list(powers)}, [{', '.join(f'{c:9.4f}' for c in row)}]),\n"
        for powers, row in zip(TERMS, coefficients, strict=True)
    )
    return f"""//! Written by `make merger-fit`, from the catalogs of the SXS Collaboration and of RIT.

/// The powers of x - 1, epsilon, 1 - 4 nu and the total spin in each term, and its coefficients in the sums for the
/// peak amplitude, the peak frequency, the loss of energy and that of angular momentum.
#[rustfmt::skip]
pub(super) const TERMS: [([i32; 4], [f64; 4]); {len(TERMS)}] = [
{rows}];
"""


if __name__ == "__main__":
    require(Path(sys.argv[1]), RIT_CATALOG, SXS_CATALOG)
    Path(sys.argv[2]).write_text(table_source(fit(load(Path(sys.argv[1])))))
