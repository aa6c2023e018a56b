"""Precession against the reference signals and pyEFPE's angles, which tests/data holds."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy.spatial.transform import Rotation

import seobnrv6ehm as s6
from report import Report

REFERENCES = Path(__file__).parents[1] / "tests" / "data"
ACCURACIES: tuple[Literal["high", "default"], ...] = ("high", "default")
#: pyEFPE has the torques' leading order only. The next is some 2 v^2 of that, for v from 0.14 to 0.2.
HIGHER_ORDERS, CHANGE_WITH_E = 0.05, 0.02


def spin_keys(chi1: Any, chi2: Any) -> dict[str, Any]:
    return {f"spin{i}{axis}": x for i, chi in ((1, chi1), (2, chi2)) for axis, x in zip("xyz", chi, strict=True)}


def check_references(report: Report) -> None:
    """The reference implementation has SEOBNRv5PHM's choices for a negative final spin, as the paper's formulas do."""
    for name in ("circular", "eccentric", "retrograde"):
        path = REFERENCES / "waveforms" / f"precession-{name}.csv"
        inputs = re.findall(r"(?<![a-z])-?\d+\.?\d*", path.read_text().splitlines()[0])
        q, *chi, omega, e, zeta, past = map(float, inputs)
        table = pd.read_csv(path, comment="#")
        source: dict[str, Any] = spin_keys(chi[:3], chi[3:]) | {
            "mass1": q,
            "mass2": 1,
            "eccentricity": e,
            "anomaly": zeta,
        }
        source |= {"f22_start": omega / np.pi, "backward_time": past, "units": "geometric", "strong_field": "paper"}
        signals = {accuracy: s6.solve(**source, accuracy=accuracy) for accuracy in ACCURACIES}
        times = table.t + signals["high"].reference_time
        _, modes = signals["high"].modes(times=times, distance=1)
        _, hplus, hcross = signals["high"].polarizations(times=times, distance=1, inclination=1, phi_ref=0.4)
        names = {"22": (2, 2), "20": (2, 0), "3m1": (3, -1)}
        pairs: list[Any] = [(modes[mode], table[f"re_{key}"] + 1j * table[f"im_{key}"]) for key, mode in names.items()]
        pairs += [(hplus, table.hplus), (hcross, table.hcross)]
        error = max(np.abs(ours - theirs).max() / np.abs(theirs).max() for ours, theirs in pairs)
        report.at_most(f"Reference signal, {name}: error at the high accuracy, of the peak", error, 1e-4, ".1e")
        times = table.t + signals["default"].reference_time
        _, hplus, _ = signals["default"].polarizations(times=times, distance=1, inclination=1, phi_ref=0.4)
        mismatch = 1 - hplus @ table.hplus / (np.linalg.norm(hplus) * np.linalg.norm(table.hplus))
        report.at_most(f"Reference signal, {name}: mismatch at the default accuracy", mismatch, 1e-6, ".1e")


def swept_angle(case: Mapping[str, Any]) -> float:
    """The angle that the orbit's normal sweeps about the initial J, in the case's number of orbits."""
    q, source = case["q"], spin_keys(case["chi1"], case["chi2"])
    # pyEFPE has the time eccentricity, which differs from this model's at first post-Newtonian order.
    e = case["e_t"] * (1 + (3 - q / (1 + q) ** 2) * case["omega_avg"] ** (2 / 3))
    signal = s6.solve(
        mass1=q, mass2=1, **source, f22_start=case["omega_avg"] / np.pi, eccentricity=e, units="geometric"
    )
    t = np.linspace(signal.start_time, signal.matching_time, 100_000)
    orbit, normal = signal.orbit(times=t), Rotation.from_quat(signal.spins(times=t).frame).apply([0, 0, 1])
    total = q * q * np.array(case["chi1"]) + case["chi2"] + q * orbit.angular_momentum[0] * normal[0]
    x, y, _ = Rotation.align_vectors([0, 0, 1], total)[0].apply(normal).T
    azimuth = np.unwrap(np.arctan2(y, x))
    return float(np.interp(2 * np.pi * case["orbits"], orbit.phi, azimuth - azimuth[0]))


def check_angles(report: Report) -> None:
    cases = pd.read_json(REFERENCES / "pyefpe.json", precise_float=True)
    cases["excess"] = [swept_angle(case) / case["swept"] - 1 for case in cases.to_dict("records")]
    for q, group in cases.groupby("q"):
        label = f"q = {q:g}: precession angle over pyEFPE's, at e = {', '.join(f'{e:g}' for e in group.e_t)}"
        holds = group.excess.abs().max() <= HIGHER_ORDERS and np.ptp(group.excess) <= CHANGE_WITH_E
        required = f"within {HIGHER_ORDERS:.0%}, and within {CHANGE_WITH_E:.0%} of each other"
        report.check(label, ", ".join(f"{excess:+.1%}" for excess in group.excess), required, bool(holds))
