"""The model on the runs of two catalogs, each started from its own energy and angular momentum with nothing fitted."""

import csv
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

import seobnrv6ehm as s6

#: In M: roughly the EOB separation less a simulation's coordinate separation.
COORDINATE_SHIFT = 1.0
#: A start beyond the turning point moves inward by this factor at a time, down to this share of the separation.
INWARD_STEP, DEEPEST = 0.999, 0.5
#: In M: the modes are sampled from this long before the peak to as long after it, with this step.
LATE, STEP = 500.0, 0.1
#: Its remnant is not physical.
JUNK = "RIT:eBBH:1225"


def rows(path: Path) -> dict[str, dict[str, float]]:
    with path.open() as file:
        table = {row.pop("id"): row for row in csv.DictReader(file)}
    return {name: {key: float(text or math.nan) for key, text in row.items()} for name, row in table.items()}


def solve(run: Mapping[str, float], strong_field: Literal["default", "paper"] = "default") -> s6.Signal:
    mass = run["m1"] + run["m2"]
    binary: dict[str, Any] = {"mass1": run["m1"], "mass2": run["m2"], "spin1z": run["chi1z"], "spin2z": run["chi2z"]}
    totals: dict[str, Any] = {"energy": run["E_adm"] / mass, "angular_momentum": run["J_adm"] / mass**2}
    separation = first = run["D0"] / mass + COORDINATE_SHIFT
    while True:
        try:
            return s6.solve(**binary, **totals, separation=separation, strong_field=strong_field, units="geometric")
        except s6.DomainError as error:
            if error.reason != "energy" or separation < DEEPEST * first:
                raise
        separation *= INWARD_STEP


def compare(run: Mapping[str, float], strong_field: Literal["default", "paper"]) -> dict[str, Any]:
    """The model beside one run. What a catalog lacks is NaN."""
    mass = run["m1"] + run["m2"]
    facts = {
        "q": max(run["m1"], run["m2"]) / min(run["m1"], run["m2"]),
        "e": run.get("e_ref", run.get("e_nominal")),
        "spinning": max(abs(run["chi1z"]), abs(run["chi2z"])) > 0.01,
        "orbits": run["orbits"],
        "merges": not math.isnan(run["Mf"]),
    }
    try:
        signal = solve(run, strong_field)
    except s6.DomainError as error:
        return facts | {"outcome": error.reason}
    if signal.outcome == "scattering":
        return facts | {"outcome": "scattering"}
    t, modes = signal.modes(times=np.arange(max(signal.start_time, -LATE), LATE, STEP), distance=1)
    carried = sum(np.sum(np.abs(np.diff(h)) ** 2) for h in modes.values()) / (8 * math.pi * STEP)
    return facts | {
        "outcome": "merger",
        "time": -signal.reference_time / (run.get("t_common_horizon", math.nan) / mass) - 1,
        "extra_orbits": signal.orbits - run["orbits"],
        "amplitude": np.abs(modes[2, 2]).max() / run.get("A_peak22", math.nan),
        "final_mass": signal.final_mass - run["Mf"] / mass,
        "final_spin": signal.final_spin - run["chif"],
        "radiated": (1 - signal.final_mass) / (1 - run["Mf"] / mass),
        "carried": carried / (run["E_adm"] - run["Mf"]) * mass if t[0] == signal.start_time else math.nan,
        "flagged": "direct_plunge" in signal.warnings,
    }


def compare_all(path: Path, strong_field: Literal["default", "paper"] = "default") -> Any:
    """A DataFrame with a row for each run."""
    runs = {name: compare(run, strong_field) for name, run in rows(path).items() if name != JUNK}
    return pd.DataFrame.from_dict(runs, orient="index")
