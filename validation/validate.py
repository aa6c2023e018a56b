"""Prints the table of docs/validation.md and draws the figures. Usage: validate.py DATA_FOLDER FIGURE_FOLDER"""

import sys
from pathlib import Path

import data
import detector
import encounters
import figures
import outside_tools
import simulations
from report import Report


def main(folder: Path, output: Path) -> None:
    data.require(folder)
    metric, report = detector.aplus(folder), Report()
    comparisons = [simulations.compare(case, folder, metric, report) for case in simulations.CASES]
    outside_tools.against_pycbc(metric, report)
    outside_tools.against_the_authors(report)
    encounters.check(report)
    landscape = simulations.recalibrate(comparisons[0], metric, report)

    output.mkdir(parents=True, exist_ok=True)
    figures.four_orbits(output)
    figures.over_simulation(output, comparisons[2])
    figures.angle_and_calibration(output, landscape)
    figures.usable_region(output)
    print(f"\nThe figures are in {output}.")
    if report.failures:
        sys.exit(f"{report.failures} results miss what is required of them.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
