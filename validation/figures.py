"""The figures of docs/validation.md and docs/robustness.md."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

import encounters
import seobnrv6ehm as s6
from plotting import BLUE, GREY, ORANGE, new
from simulations import Comparison, Landscape


def four_orbits(folder: Path) -> None:
    def bound(e: float, omega: float) -> s6.Signal:
        return s6.solve(mass1=1, mass2=1, f22_start=omega / np.pi, eccentricity=e, anomaly=np.pi, units="geometric")

    signals = {
        "Circular": bound(0, 0.02),
        "Eccentric, e = 0.6": bound(0.6, 0.009),
        "Capture": encounters.encounter(100, 1.0002, 1.02),
        "Scattering": encounters.encounter(100, encounters.ENERGY, 1.2),
    }
    figure, axes = new(2, 4, (12, 5), height_ratios=(3, 2), sharey=False)
    for (name, signal), top, bottom in zip(signals.items(), *axes, strict=True):
        orbit = signal.orbit(0.5)
        top.plot(orbit.r * np.cos(orbit.phi), orbit.r * np.sin(orbit.phi), color=BLUE, lw=0.9)
        top.plot(0, 0, "k+")
        top.set(title=name, xlabel="x / M", aspect="equal", adjustable="datalim")
        t, hplus, _ = signal.polarizations(0.5, distance=1)
        bottom.plot(t, hplus, color=BLUE, lw=0.7)
        bottom.set(
            xlabel="t / M",
            ylim=(-0.42, 0.32),
            xlim=(t[0], min(t[-1], 150) if signal.outcome != "scattering" else t[-1]),
        )
        bottom.locator_params("x", nbins=4)
    axes[0, 0].set_ylabel("y / M")
    axes[1, 0].set_ylabel(r"$h_+$ distance / M")
    figure.savefig(folder / "four-orbits.png")


def over_simulation(folder: Path, comparison: Comparison) -> None:
    t, h = comparison.t, comparison.simulation[2, 2]
    best = s6.Metric(rise=500).match(h, comparison.model[2, 2], 1.0)
    model = s6.Signal(comparison.parameters).modes(times=t - best.time_shift, distance=1)[1][2, 2] * np.exp(
        1j * best.phase_shift
    )
    figure, axes = new(1, 2, (12, 3.2), width_ratios=(4, 1), sharey=True)
    for axis, limits in zip(axes, ((t[0], -200), (-200, min(t[-1], 80))), strict=True):
        axis.plot(t, h.real, color=GREY, lw=2.5, label=comparison.name)
        axis.plot(t, model.real, color=BLUE, lw=0.8, label="SEOBNRv6EHM")
        axis.set(xlim=limits, xlabel="t / M")
    axes[0].set_ylabel(r"Re $h_{22}$ distance / M")
    axes[0].legend(loc="upper left", ncols=2, frameon=False)
    figure.savefig(folder / "simulation.png")


def angle_and_calibration(folder: Path, landscape: Landscape) -> None:
    figure, (left, right) = new(1, 2, (11, 4))
    momenta = np.geomspace(4.3, 60, 300)
    left.loglog(momenta, np.degrees([encounters.angle(value) for value in momenta]), color=BLUE, label="SEOBNRv6EHM")
    for order, style in ((1, ":"), (3, "--")):
        left.loglog(
            momenta,
            np.degrees([encounters.post_minkowskian(value, order) for value in momenta]),
            style,
            color=ORANGE,
            label=f"{order}PM",
        )
    left.set(xlabel="L / (μM)", ylabel="scattering angle / degrees", title=f"Equal masses, E = {encounters.ENERGY} M")
    left.set_xticks([5, 10, 20, 50], ["5", "10", "20", "50"])
    left.set_xticks([], minor=True)
    left.legend(frameon=False)

    _calibration(right, landscape)
    figure.savefig(folder / "angle-and-calibration.png")


def _calibration(axis: Any, landscape: Landscape) -> None:
    # Drops of the log likelihood that hold 95% and 68% of a two-dimensional Gaussian.
    axis.contourf(
        landscape.a6, landscape.dt_isco, landscape.log_likelihood, [-3.0, -1.15, 1], colors=["#d5e2f3", "#8fb2dd"]
    )
    axis.plot(*landscape.published, "o", color=ORANGE, label="published fit")
    axis.plot(*landscape.best, "k+", ms=10, label="best")
    axis.set(xlabel="a6", ylabel="dt_isco / M", title="Calibration to SXS:BBH:2325, 68% and 95% regions")
    axis.legend(frameon=False)


def usable_region(folder: Path) -> None:
    eccentricities, frequencies = np.linspace(0, 0.99, 100), np.geomspace(2e-4, 0.1, 100)
    kinds = {
        None: "#8fb2dd",
        "no_initial_state": "#f2f2f2",
        "too_short": ORANGE,
        "too_long": "#7a3b8f",
        "other": "#222222",
    }
    figure, axes = new(1, 2, (11, 4.2), sharey=True)
    for axis, (name, anomaly) in zip(axes, (("periastron", 0.0), ("apastron", np.pi)), strict=True):
        batch = [
            s6.Parameters(mass1=1, mass2=1, f22_start=omega / np.pi, eccentricity=e, anomaly=anomaly, units="geometric")
            for e in eccentricities
            for omega in frequencies
        ]
        # A row at a time, so that few handles are alive at once.
        rows = (
            s6.solve_batch(batch[first : first + len(frequencies)]) for first in range(0, len(batch), len(frequencies))
        )
        reasons = [[getattr(result, "reason", None) for result in row] for row in rows]
        codes = [[list(kinds).index(reason if reason in kinds else "other") for reason in row] for row in reasons]
        axis.pcolormesh(
            frequencies, eccentricities, codes, cmap=ListedColormap(list(kinds.values())), vmin=0, vmax=len(kinds) - 1
        )
        axis.set(xscale="log", xlabel="orbit-averaged MΩ at the start", title=f"Equal masses without spin, from {name}")
    axes[0].set_ylabel("eccentricity")
    patches = [
        Patch(facecolor=colour, edgecolor=GREY, label=(kind or "a signal").replace("_", " "))
        for kind, colour in kinds.items()
    ]
    figure.legend(handles=patches, loc="outside lower center", ncols=len(kinds), frameon=False)
    figure.savefig(folder / "usable-region.png")
