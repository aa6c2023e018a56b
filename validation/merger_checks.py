"""The noncircular merger beside the catalogs, as the tables of docs/strong-fields.md."""

import re
from pathlib import Path
from typing import Any

import numpy as np

import merger_fit
from report import Report

TABLE = Path(__file__).parents[1] / "src/model/merger/noncircular_table.rs"
#: The table has four decimals.
ROUNDING = 2e-4
#: By the simulation's orbits.
GROUPS = {"plunges": (-np.inf, 1), "whirls": (1, 3), "inspirals": (3, np.inf)}
#: The median and the 95% error that the plunges may have: the goals that were set before the fit.
REQUIRED = {"peak amplitude": (0.025, 0.08), "final mass": (0.001, 0.007), "final spin": (0.005, 0.02)}
#: The columns of `catalogs.compare` that hold those errors, with their exact values.
COLUMNS = {"peak amplitude": ("amplitude", 1), "final mass": ("final_mass", 0), "final spin": ("final_spin", 0)}
#: The paper's formulas make these runs of high spin and eccentricity 9% to 55% too loud.
LOUD_RUNS = [f"RIT:eBBH:{number}" for number in (1716, 1790, 1810, 1811, 1812, 1813)]
LOUDEST = 0.1


def _spread(errors: Any) -> Any:
    return errors.abs().quantile([0.5, 0.95]).to_numpy()


def _within(runs: Any, group: str) -> Any:
    return runs.orbits.between(*GROUPS[group], inclusive="left")


def check(folder: Path, found: Any, papers: Any, report: Report) -> None:
    """`found` and `papers` are the library's results on both catalogs, by default and by the paper's formulas."""
    runs = merger_fit.load(folder)
    shipped = np.array(re.findall(r"-?\d+\.\d+", TABLE.read_text()), float)
    difference = np.abs(merger_fit.fit(runs).ravel() - shipped).max()
    label = f"The fit to {len(runs)} runs of {runs.binary.nunique()} binaries, beside the shipped coefficients"
    report.at_most(label, difference, ROUNDING, ".0e")

    blind, plunges = merger_fit.blind_errors(runs), runs.index[_within(runs, "plunges")]
    for name, required in REQUIRED.items():
        column, exact = COLUMNS[name]
        for how, errors in (("left out of the fit", blind[name]), ("by the library", found[column] - exact)):
            spread = _spread(errors[plunges])
            result, bound = (f"{median:.2g}, {most:.2g}" for median, most in (spread, required))
            report.check(f"{len(plunges)} plunges, {how}: {name}", result, bound, all(spread <= required))

    loud = found.amplitude[LOUD_RUNS].dropna() - 1
    result = f"{len(LOUD_RUNS) - len(loud)} refused, and the rest within {loud.abs().max():.1%}"
    report.check("The runs that the paper makes too loud", result, f"within {LOUDEST:.0%}", all(loud.abs() < LOUDEST))
    low, median, high = found.carried[plunges].quantile([0.05, 0.5, 0.95])
    report.note(
        "Plunges: the modes' energy over the simulation's, 5%, 50% and 95%", f"{low:.2f}, {median:.2f}, {high:.2f}"
    )
    _print_errors(runs, blind, papers)


def _print_errors(runs: Any, blind: Any, papers: Any) -> None:
    """The paper's are for the runs that it accepts."""
    by_paper = {name: papers[column] - exact for name, (column, exact) in COLUMNS.items()}
    by_paper["radiated energy"] = papers.radiated - 1
    print(f"\n| Median and 95% error | Runs | {' | '.join(blind)} |\n{'|---' * (blind.shape[1] + 2)}|")
    for group in GROUPS:
        index = runs.index[_within(runs, group)]
        accepted = index[papers.outcome[index] == "merger"]
        for model, errors, rows in (("the fit", blind, index), ("the paper", by_paper, accepted)):
            cells = ("{:.2g}, {:.2g}".format(*_spread(errors[name][rows])) if name in errors else "" for name in blind)
            print(f"| {group}, {model} | {len(rows)} | {' | '.join(cells)} |")
