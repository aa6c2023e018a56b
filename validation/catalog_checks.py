"""What the catalogs show, as the tables of docs/catalogs.md."""

import itertools
from typing import Any

import numpy as np

from report import Report

#: Runs with more orbits than this are inspirals, for which the simulation's coordinates matter little.
INSPIRAL_ORBITS = 3
#: By the model's radiated energy over the simulation's.
TOO_MUCH, RIGHT_WITHIN = 1.5, 0.15
#: The required errors are those of an earlier comparison times this, since the choice of start moves them by as much.
ALLOWANCE = 1.1
ECCENTRICITY_BINS = (0, 0.1, 0.3, 0.5, 1)
#: Just above the round values, which the simulations miss by a little.
MASS_RATIO_BINS = (0.9, 1.05, 3.05, 6.05, 40)


def inspirals(runs: Any) -> Any:
    return runs[(runs.outcome == "merger") & (runs.orbits > INSPIRAL_ORBITS)]


def count_outcomes(name: str, runs: Any, report: Report) -> None:
    for outcome, group in runs.groupby("outcome"):
        orbits = f", of up to {group.orbits.max():.1f} orbits" if group.merges.all() else ""
        report.note(f"{name}: runs that end in `{outcome}`", f"{len(group)} of {len(runs)}{orbits}")
    accepted = runs[runs.outcome.isin(["merger", "scattering"])]
    wrong = int(((accepted.outcome == "merger") != accepted.merges).sum())
    report.check(f"{name}: mergers taken for scatterings, or the reverse", str(wrong), "0", wrong == 0)


def check_sxs(runs: Any, report: Report) -> None:
    runs = inspirals(runs)
    name = f"SXS, {len(runs)} inspirals"
    for label, errors, median, largest in (
        ("time to merger, percent", 100 * runs.time.abs(), 0.5, 4.2),
        ("orbits", runs.extra_orbits.abs(), 0.15, 0.6),
    ):
        report.at_most(f"{name}: median error of the {label}", errors.median(), ALLOWANCE * median, ".2f")
        report.at_most(f"{name}: largest error of the {label}", errors.max(), ALLOWANCE * largest, ".2f")
    report.at_most(f"{name}: largest error of the final spin", runs.final_spin.abs().max(), ALLOWANCE * 0.02, ".3f")


def check_peaks(runs: Any, papers: Any, report: Report) -> None:
    """Only RIT has the peaks. The required range is an earlier comparison's, of the paper's formulas."""
    ours, (low, high) = (inspirals(group).amplitude.quantile([0.05, 0.95]).to_numpy() for group in (runs, papers))
    label = "RIT's inspirals: peak amplitude over the simulation's, 5% to 95%"
    holds = round(low, 2) >= 0.95 and round(high, 2) <= 1.02
    report.check(f"{label}, by the paper", f"{low:.3f} to {high:.3f}", "0.95 to 1.02, rounded", holds)
    holds = np.abs(ours - 1).max() <= max(1 - low, high - 1)
    report.check("The same by default", "{:.3f} to {:.3f}".format(*ours), "no further from 1", holds)


def check_flag(runs: Any, report: Report) -> None:
    """For the paper's formulas."""
    runs = runs[runs.outcome == "merger"]
    wrong, right = runs[runs.radiated > TOO_MUCH], runs[(runs.radiated - 1).abs() < RIGHT_WITHIN]
    for label, group, required, holds in (
        (f"radiate over {TOO_MUCH} times too much", wrong, "95% or more", wrong.flagged.mean() >= 0.95),
        (f"radiate the right amount within {RIGHT_WITHIN:.0%}", right, "3% or fewer", right.flagged.mean() <= 0.03),
    ):
        report.check(f"Flagged among the runs that {label}", f"{group.flagged.sum()} of {len(group)}", required, holds)
    rest = runs[~runs.flagged.astype(bool)].radiated
    report.note(f"Radiated energy over the simulation's, {len(rest)} runs without the flag", _span(rest, ".2f"))
    report.note(f"The same, {len(runs) - len(rest)} runs with it", _span(runs.radiated.drop(rest.index), ".2f"))


def _span(values: Any, form: str) -> str:
    return " to ".join(dict.fromkeys(f"{value:{form}}" for value in (values.min(), values.max())))


def print_errors(name: str, runs: Any) -> None:
    """The median and the largest error of the inspirals, in bins."""
    runs = inspirals(runs)
    errors = {
        "Time to merger, %": (100 * runs.time, ".1f"),
        "Orbits": (runs.extra_orbits, ".2f"),
        "Peak amplitude, %": (100 * (runs.amplitude - 1), ".1f"),
        "Final mass, % of M": (100 * runs.final_mass, ".2f"),
        "Final spin": (runs.final_spin, ".3f"),
    }
    errors = {label: (values.abs(), form) for label, (values, form) in errors.items() if values.notna().any()}
    groups = {"All": runs.index}
    for label, column, edges in (("e", runs.e, ECCENTRICITY_BINS), ("q", runs.q, MASS_RATIO_BINS)):
        for low, high in itertools.pairwise(edges):
            if len(inside := column[(column >= low) & (column < high)]):
                groups[f"{label} = {_span(inside, '.2f' if label == 'e' else '.2g')}"] = inside.index
    groups["With spin, and e above 0.1"] = runs.index[runs.spinning & (runs.e > 0.1)]
    print(f"\n| {name}: median, largest | Runs | {' | '.join(errors)} |\n{'|---' * (len(errors) + 2)}|")
    for label, index in groups.items():
        cells = (f"{values[index].median():{form}}, {values[index].max():{form}}" for values, form in errors.values())
        print(f"| {label} | {len(index)} | {' | '.join(cells)} |")
