"""Usage: lalinference_run.py LAL_BIN_FOLDER RUN_FOLDER FIGURES_FOLDER. Runs the analysis of docs/lalinference.md."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import corner
import h5py
import numpy as np
from matplotlib.figure import Figure

from plotting import BLUE, ORANGE
from seobnrv6ehm._c.library import companion_path

PAGE = Path(__file__).parents[1] / "docs/lalinference.md"
LABELS = {
    "mc": r"chirp mass / $M_\odot$",
    "q": "mass ratio",
    "eccentricity": "e at 20 Hz",
    "meanPerAno": "anomaly at 20 Hz",
}


def run(programs: str, folder: Path) -> None:
    commands = re.findall(r"```sh\n(.*?)```", PAGE.read_text(), re.S)[0]
    variables = {"PATH": f"{programs}:{os.environ['PATH']}", "LD_PRELOAD": companion_path(), "OMP_NUM_THREADS": "1"}
    start = time.monotonic()
    with (folder / "log").open("w") as log:
        subprocess.run(["sh", "-ec", commands], cwd=folder, env=os.environ | variables, stdout=log, check=True)
    print(f"{(time.monotonic() - start) / 60:.0f} minutes")


def report(folder: Path, picture: Path) -> None:
    with h5py.File(folder / "posterior.hdf5") as file:
        posterior = file["lalinference/lalinference_nest/posterior_samples"][:]
    record = np.genfromtxt(folder / "nest.hdf5.injection", names=True)
    truths = [float(record[name]) for name in LABELS]
    print(f"{len(posterior)} samples; the injection's SNR is {float(record['optimal_snr']):.1f}")
    for name, truth in zip(LABELS, truths, strict=True):
        low, median, high = np.percentile(posterior[name], [5, 50, 95])
        print(f"| `{name}` | {truth:.4g} | {median:.4g} | {low:.4g} to {high:.4g} |")
    figure = Figure(figsize=(7, 7), dpi=90)
    corner.corner(
        np.transpose([posterior[name] for name in LABELS]),
        fig=figure,
        labels=list(LABELS.values()),
        truths=truths,
        truth_color=ORANGE,
        color=BLUE,
        levels=(0.5, 0.9),
        smooth=1,
        max_n_ticks=3,
        plot_density=False,
    )
    figure.savefig(picture)


def main() -> None:
    folder, figures = map(Path, sys.argv[2:4])
    for path in (folder, figures):
        path.mkdir(parents=True, exist_ok=True)
    if not (folder / "posterior.hdf5").exists():
        run(sys.argv[1], folder)
    report(folder, figures / "lalinference.png")


if __name__ == "__main__":
    main()
