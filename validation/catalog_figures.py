"""The figures of docs/validation.md and docs/strong-fields.md."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm

from catalog_checks import RIGHT_WITHIN, TOO_MUCH, inspirals
from plotting import BLUE, GREY, ORANGE, new

ERRORS = {
    "time": ("time to merger / %", 100, 0),
    "extra_orbits": ("orbits", 1, 0),
    "amplitude": ("peak amplitude / %", 100, 1),
    "final_mass": ("final mass / % of M", 100, 0),
    "final_spin": ("final spin", 1, 0),
}
MARKERS = {"SXS": "o", "RIT": "^"}


def errors(folder: Path, catalogs: dict[str, Any]) -> None:
    figure, axes = new(2, len(ERRORS), (14, 5.6), sharey="col")
    for name, runs in catalogs.items():
        runs = inspirals(runs)
        style = {"marker": MARKERS[name], "s": 14, "lw": 0, "alpha": 0.8, "label": name}
        for (column, (label, scale, exact)), top, bottom in zip(ERRORS.items(), *axes, strict=True):
            error = scale * (runs[column] - exact)
            by_q = top.scatter(runs.e, error, c=runs.q, norm=LogNorm(1, 32), cmap="viridis", **style)
            by_e = bottom.scatter(runs.q, error, c=runs.e, vmin=0, vmax=0.8, cmap="plasma", **style)
            top.set(title=label, xlabel="the catalog's eccentricity")
            bottom.set(xscale="log", xlabel="mass ratio")
            bottom.set_xticks([1, 2, 4, 8, 16, 32], ["1", "2", "4", "8", "16", "32"])
    for axis in axes.flat:
        axis.axhline(0, color=GREY, lw=0.6, zorder=0)
    # A few runs lie far out.
    for axis, linear, ticks in ((axes[0, 1], 1, (-3, -1, 0, 1, 10, 60)), (axes[0, 2], 10, (-10, -5, 0, 5, 10, 70))):
        axis.set_yscale("symlog", linthresh=linear, linscale=2)
        axis.set_yticks(ticks, map(str, ticks))
    figure.supylabel("model minus simulation")
    figure.colorbar(by_q, ax=axes[0], label="mass ratio", pad=0.01, format="%g")
    figure.colorbar(by_e, ax=axes[1], label="eccentricity", pad=0.01)
    axes[0, 3].legend(loc="upper right")
    figure.savefig(folder / "catalogs.png")


def plunges(folder: Path, found: Any, papers: Any) -> None:
    figure, axes = new(1, 2, (11, 3.8), sharex=True)
    for runs, colour, label in ((papers, ORANGE, "the paper's formulas"), (found, BLUE, "by default")):
        mergers, style = runs.query("outcome == 'merger'"), {"color": colour, "s": 10, "lw": 0, "label": label}
        # The head-on run makes no orbit, and is drawn at the edge.
        orbits = np.maximum(mergers.orbits, 0.1)
        axes[0].scatter(orbits, mergers.radiated, **style)
        axes[1].scatter(orbits, mergers.final_spin, **style)
    axes[0].axhspan(1 - RIGHT_WITHIN, 1 + RIGHT_WITHIN, color=GREY, alpha=0.25, lw=0, zorder=0)
    axes[0].axhline(TOO_MUCH, color=GREY, lw=0.6)
    axes[0].set(xscale="log", yscale="log", ylabel="radiated energy, model / simulation")
    axes[1].set_yscale("symlog", linthresh=0.1, linscale=2)
    axes[1].set_yticks([-0.05, 0, 0.05, 0.1, 0.7], ["-0.05", "0", "0.05", "0.1", "0.7"])
    axes[1].set_ylabel("final spin, model minus simulation")
    axes[0].legend(frameon=False)
    figure.supxlabel("orbits of the simulation", fontsize="medium")
    figure.savefig(folder / "direct-plunges.png")


def spectra(folder: Path, table: Any) -> None:
    figure, axes = new(3, 3, (13, 8.5), sharex=True, sharey=True)
    colours = {mode: f"C{i}" for i, mode in enumerate(sorted({*zip(table.l, table.m, strict=True)}))}
    for (label, run), axis in zip(table.groupby("label", sort=False), axes.flat, strict=False):
        for mode, rows in run.groupby(["l", "m"]):
            # The power is averaged over a third of an octave or so.
            smooth = np.sqrt((rows[["amplitude", "model"]] ** 2).rolling(15, center=True, min_periods=1).mean())
            axis.loglog(rows.Mf, smooth.amplitude, color=colours[mode], lw=3, alpha=0.35)
            axis.loglog(rows.Mf, smooth.model, color=colours[mode], lw=0.9, label=f"({mode[0]},{mode[1]})")
        axis.set(title=label, xlim=(1e-3, 0.25), ylim=(3e-3, 150))
    figure.supxlabel("M f")
    figure.supylabel("amplitude / M: simulations wide, the model thin")
    figure.legend(*axes.flat[-1].get_legend_handles_labels(), loc="outside upper center", ncols=6, frameon=False)
    figure.savefig(folder / "mode-spectra.png")
