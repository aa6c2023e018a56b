"""What the catalogs show, as the tables of docs/validation.md."""

import itertools
from typing import Any

import numpy as np

from report import Report

#: Runs with more orbits than this are inspirals, for which the simulation's coordinates matter little.
INSPIRAL_ORBITS = 3
#: By the model's radiated energy over the simulation's.
TOO_MUCH, RIGHT_WITHIN = 1.5, 0.15
#: In orbits. A quarter puts (2,2) out of phase, and a whole one gains or loses a passage.
TYPICAL_SLIP, LARGEST_SLIP = 0.25, 1
#: The paper itself calls an orbit wrong that lasts this much too long (Gamboa et al. 2026, Sec. V B).
LARGEST_DELAY = 0.05
#: It moves the ringdown's frequency by under 1%.
SPIN_ERROR = 0.01
#: Its remnant differs by 1% of M from that of the catalog's other runs of the same binary.
ODD_REMNANT = "SXS:BBH:1180"
#: About the uncertainty of a detector's calibration.
PEAK_ERROR = 0.05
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
        (
            "time to merger, percent",
            100 * runs.time.abs(),
            100 * TYPICAL_SLIP / runs.orbits.median(),
            100 * LARGEST_DELAY,
        ),
        ("orbits", runs.extra_orbits.abs(), TYPICAL_SLIP, LARGEST_SLIP),
    ):
        report.at_most(f"{name}: median error of the {label}", errors.median(), median, ".2f")
        report.at_most(f"{name}: largest error of the {label}", errors.max(), largest, ".2f")
    spin = runs.final_spin.drop(ODD_REMNANT).abs().max()
    report.at_most(f"{name}: largest error of the final spin, but for {ODD_REMNANT}", spin, SPIN_ERROR, ".3f")


def check_peaks(runs: Any, papers: Any, report: Report) -> None:
    """Only RIT has the peaks. The correction must not make them worse."""
    ours, theirs = (inspirals(group).amplitude.quantile([0.05, 0.95]).to_numpy() for group in (runs, papers))
    label = "RIT's inspirals: peak amplitude over the simulation's, 5% to 95%"
    for model, span, bound in (("the paper", theirs, PEAK_ERROR), ("default", ours, np.abs(theirs - 1).max())):
        holds = np.abs(span - 1).max() <= bound
        report.check(f"{label}, by {model}", "{:.3f} to {:.3f}".format(*span), f"1 ± {bound:.3f}", holds)


def check_flag(runs: Any, report: Report) -> None:
    """For the paper's formulas. A flag is of use if it misses at most one in twenty, and seldom cries wolf."""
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
