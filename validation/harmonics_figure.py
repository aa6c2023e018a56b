"""The figure of docs/harmonics.md. Usage: harmonics_figure.py FIGURE_FILE"""

import sys

import numpy as np

import seobnrv6ehm as s6
from plotting import BLUE, GREY, ORANGE, new

COLOURS = {-1: "#2e7d4f", 0: BLUE, 1: ORANGE, 2: "#8b3a9e", 3: "#b3261e"}


def main(output: str) -> None:
    signal = s6.solve(mass1=10, mass2=5, f22_start=10, eccentricity=0.3)
    frequencies = np.geomspace(6, 2000, 20_000)
    whole = signal.fd_modes(frequencies=-frequencies, distance=100, modes=[(2, 2)])[1][2, 2]
    harmonics = signal.fd_harmonics(frequencies=frequencies, distance=100, modes=[(2, 2)])
    remainder = signal.fd_remainder(frequencies=frequencies, distance=100, modes=[(2, 2)])[2, 2]

    figure, axes = new(1, 1, (8, 4.2))
    axes.loglog(frequencies, np.abs(whole), color="#d0d0d0", linewidth=1.5, label="the whole mode")
    axes.loglog(frequencies, np.abs(remainder), color=GREY, linewidth=0.5, label="remainder")
    for n, colour in COLOURS.items():
        amplitude = harmonics[2, 2, n].amplitude
        axes.loglog(frequencies, np.where(amplitude > 0, amplitude, np.nan), color=colour, label=f"n = {n}")
    axes.set(xlabel="frequency (Hz)", ylabel="(2,2) mode at 100 Mpc (s)", xlim=(6, 2000), ylim=(3e-26, 2e-20))
    axes.legend(ncols=2, frameon=False)
    figure.savefig(output)


if __name__ == "__main__":
    main(sys.argv[1])
