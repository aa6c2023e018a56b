"""The figure of docs/numerics.md. Usage: schemes.py INTERVALS_FILE FIGURE_FILE; a unit test writes the intervals."""

import json
import sys
from pathlib import Path

import numpy as np

import seobnrv6ehm as s6
from plotting import BLUE, new

#: Each kind of interval, with its label and two shades that tell neighbours apart.
KINDS = {
    "panel": ("panels", BLUE, "#4a7fbf"),
    "run": ("runs", BLUE, "#4a7fbf"),
    "post-adiabatic": ("post-adiabatic intervals", "#2e7d4f", "#55a073"),
    "step": ("steps", "#c96a00", "#f0a040"),
    "arc": ("arcs", "#c96a00", "#f0a040"),
    "ringdown": ("ringdown", "#6a6a6a", "#6a6a6a"),
}
#: In M: the axis is linear within this time of the peak, and ends this long after it.
LINEAR = 100


def main(intervals: Path, output: Path) -> None:
    solved = json.loads(intervals.read_text())
    signal = s6.solve(**solved["parameters"], units="geometric")
    start = signal.reference_time
    rows = {name: solved[name] for name in ("Orbit", "Background", "Modes")}
    rows["Modes"].append(("ringdown", (signal.matching_time - start, LINEAR - start)))

    figure, (top, bottom) = new(2, 1, (11, 4.6), sharex=True)
    times = np.concatenate([-np.geomspace(-start, LINEAR, 100_000), np.linspace(-LINEAR, LINEAR, 1000)])
    top.plot(times, signal.polarizations(times=times, distance=1)[1], color="k", lw=0.4)
    top.set(ylabel=r"$h_+$ distance / M")
    bottom.set_xscale("symlog", linthresh=LINEAR, linscale=0.6)
    bottom.set(xlim=(start, LINEAR), ylim=(2.5, -0.8), xlabel="t / M", yticks=range(len(rows)), yticklabels=[*rows])
    for row, found in enumerate(rows.values()):
        for kind, (label, *shades) in KINDS.items():
            spans = [(max(a, 0) + start, b + start) for name, (a, b) in found if name == kind and b > 0]
            bottom.broken_barh([(a, b - a) for a, b in spans], (row - 0.25, 0.5), facecolors=shades)
            if spans:
                text = f"{len(spans)} {label}" if len(spans) > 1 else label
                bottom.annotate(text, (spans[0][0], row - 0.25), (3, 3), textcoords="offset points")
    figure.savefig(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
