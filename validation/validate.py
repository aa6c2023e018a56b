"""Prints the tables of the validation and draws its figures. Usage: validate.py DATA_FOLDER FIGURE_FOLDER"""

import sys
from pathlib import Path

import pandas as pd

import best_fit
import catalog_checks
import catalog_figures
import catalogs
import detector
import eccentricities
import encounters
import figures
import merger_checks
import mode_spectra
import outside_tools
import precessing_catalogs
import precessing_peers
import precession
import simulations
from data import NOISE, RIT_CATALOG, RIT_PRECESSING, SPECTRA, SXS_CATALOG, SXS_PRECESSING, require
from report import Report


def waveforms(folder: Path, output: Path, report: Report) -> None:
    report.begin("Waveforms")
    metric = detector.aplus(folder)
    comparisons = {case.name: simulations.compare(case, folder, metric, report) for case in simulations.CASES}
    figures.over_simulation(output, comparisons[simulations.DRAWN])
    landscape = simulations.recalibrate(comparisons[simulations.RECALIBRATED], metric, report)
    figures.angle_and_calibration(output, landscape)
    outside_tools.against_pycbc(metric, report)


def catalog_runs(folder: Path, output: Path, report: Report) -> None:
    report.begin("Catalogs")
    files = {"SXS": folder / SXS_CATALOG, "RIT": folder / RIT_CATALOG}
    found = {name: catalogs.compare_all(file) for name, file in files.items()}
    papers = {name: catalogs.compare_all(file, "paper") for name, file in files.items()}
    all_found, all_papers, spectra = pd.concat(found.values()), pd.concat(papers.values()), mode_spectra.load(folder)
    for name, runs in found.items():
        catalog_checks.count_outcomes(name, runs, report)
    catalog_checks.check_sxs(found["SXS"], report)
    catalog_checks.check_peaks(found["RIT"], papers["RIT"], report)
    catalog_checks.check_flag(all_papers, report)
    mode_spectra.check(spectra, report)
    mode_spectra.print_ratios(spectra)
    for name, runs in found.items():
        catalog_checks.print_errors(name, runs)
    catalog_figures.errors(output, found)
    catalog_figures.plunges(output, all_found, all_papers)
    catalog_figures.spectra(output, spectra)
    report.begin("The noncircular merger")
    merger_checks.check(folder, all_found, all_papers, report)
    report.begin("Precessing runs")
    precessing_catalogs.check(folder, found, report)


def without_data(output: Path, report: Report) -> None:
    """The tests run this part."""
    report.begin("Published values, and orbital elements")
    outside_tools.against_the_authors(report)
    encounters.check(report)
    tracks = [eccentricities.track(e) for e in eccentricities.ECCENTRICITIES]
    eccentricities.check(tracks, report)
    eccentricities.figure(output, tracks)
    report.begin("Precession: reference signals and angles")
    precession.check_references(report)
    precession.check_angles(report)


def main(folder: Path, output: Path) -> None:
    catalog_files = (SXS_CATALOG, RIT_CATALOG, SXS_PRECESSING, RIT_PRECESSING)
    require(folder, *(case.file for case in simulations.CASES), NOISE, *catalog_files, SPECTRA, "GW150914")
    output.mkdir(parents=True, exist_ok=True)
    report = Report()
    waveforms(folder, output, report)
    without_data(output, report)
    catalog_runs(folder, output, report)
    report.begin("Precession against other models")
    precessing_peers.check(folder, report)
    report.begin("A real event")
    best_fit.check(folder, report)
    figures.four_orbits(output)
    figures.usable_region(output)
    print(f"\nThe figures are in {output}.")
    if report.failures:
        sys.exit(f"{report.failures} results miss what is required of them.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
