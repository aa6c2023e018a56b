"""The model's eccentricity beside the one that gw_eccentricity measures from its (2,2) mode."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from gw_eccentricity import measure_eccentricity
from numpy.typing import NDArray

import seobnrv6ehm as s6
from plotting import BLUE, GREY, ORANGE, new
from report import Report

Real = NDArray[np.float64]
#: In Hz: where the orbits are defined, and up to where the wobble is negligible.
F_START, F_SMOOTH = 5.0, 12.0
ECCENTRICITIES = (0.1, 0.3, 0.5, 0.7)


class Track(NamedTuple):
    elements: s6.Elements
    measured: Real


def solve(eccentricity: float) -> s6.Signal:
    return s6.solve(mass1=30, mass2=20, f22_start=F_START, eccentricity=eccentricity)


def track(eccentricity: float) -> Track:
    signal = solve(eccentricity)
    t, modes = signal.modes(1 / 4096, distance=1, modes=[(2, 2)])
    times = signal.start_time * np.geomspace(1, 2e-3, 1500)
    found = measure_eccentricity(tref_in=times, method="AmplitudeFits", dataDict={"t": t, "hlm": modes})
    return Track(signal.elements(times=found["tref_out"]), found["eccentricity"])


def residual(f22: Real) -> Real:
    """The eccentricity that the elements give a circular inspiral."""
    return solve(0).elements(f22=f22).eccentricity


def check(tracks: list[Track], report: Report) -> None:
    early = [np.median((measured / orbit.eccentricity)[orbit.f22 < F_SMOOTH]) for orbit, measured in tracks]
    label = f"gw_eccentricity's e over the orbit's below {F_SMOOTH:g} Hz, medians for e = 0.1 to 0.7"
    report.check(label, f"{min(early):.3f} to {max(early):.3f}", "1 ± 0.01", max(abs(np.subtract(early, 1))) < 0.01)
    orbit, measured = tracks[0]
    late, smooth = orbit.f22 > 2 * F_SMOOTH, measured / early[0]
    wobble = (np.abs(orbit.eccentricity - smooth)[late] / residual(orbit.f22[late])).max()
    report.near("The late wobble about it for e = 0.1, over the e of a circular inspiral", wobble, 1, 0.2, ".2f")


def figure(folder: Path, tracks: list[Track]) -> None:
    picture, (left, right) = new(1, 2, (11, 4))
    for (orbit, measured), eccentricity in zip(tracks, ECCENTRICITIES, strict=True):
        left.loglog(orbit.f22, orbit.eccentricity, color=BLUE, lw=1.2)
        left.loglog(orbit.f22, measured, "--", color=ORANGE, lw=1.2)
        right.plot(orbit.f22, orbit.eccentricity - measured, lw=0.8, label=f"e = {eccentricity} at {F_START:g} Hz")
    f22 = np.geomspace(F_START, 52, 60)
    circular = residual(f22)
    right.fill_between(f22, -circular, circular, color=GREY, alpha=0.3, lw=0, label="± the e of a circular inspiral")
    left.legend(["the orbit's elements", "gw_eccentricity"], frameon=False)
    right.legend(frameon=False, ncols=2, loc="lower left")
    left.set(ylabel="eccentricity")
    right.set(ylabel="the orbit's e minus gw_eccentricity's", xscale="log", ylim=(-0.022, None))
    for axis in (left, right):
        axis.set_xlabel("orbit-averaged (2,2) frequency / Hz")
        axis.set_xticks([5, 10, 20, 40], ["5", "10", "20", "40"])
        axis.set_xticks([], minor=True)
    picture.savefig(folder / "eccentricities.png")
