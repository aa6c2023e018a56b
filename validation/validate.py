"""Prints the tables of the validation and draws its figures. Usage: validate.py DATA_FOLDER FIGURE_FOLDER"""

import sys
from pathlib import Path
from typing import Any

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
import simulations
from data import NOISE, RIT_CATALOG, SPECTRA, SXS_CATALOG, Data, event_files
from report import Report


def waveforms(data: Data, output: Path) -> int:
    """Each part prints a table, and returns the number of its failures."""
    report, landscape = Report("Waveforms and encounters"), None
    for case in simulations.CASES:
        if data.has(f"the waveform of {case.name}", case.file, NOISE):
            metric = detector.aplus(data.folder)
            comparison = simulations.compare(case, data.folder, metric, report)
            if case.name == simulations.RECALIBRATED:
                landscape = simulations.recalibrate(comparison, metric, report)
            if case.name == simulations.DRAWN:
                figures.over_simulation(output, comparison)
    if data.has("the comparison with PyCBC's match", NOISE):
        outside_tools.against_pycbc(detector.aplus(data.folder), report)
    outside_tools.against_the_authors(report)
    encounters.check(report)
    figures.four_orbits(output)
    figures.angle_and_calibration(output, landscape)
    figures.usable_region(output)
    return report.failures


def catalog_runs(data: Data, output: Path) -> int:
    report = Report("Catalogs")
    found: dict[str, Any] = {}
    papers: dict[str, Any] = {}
    for name, file in (("SXS", SXS_CATALOG), ("RIT", RIT_CATALOG)):
        if data.has(f"the {name} catalog", file):
            found[name], papers[name] = (
                catalogs.compare_all(data.folder / file),
                catalogs.compare_all(data.folder / file, "paper"),
            )
            catalog_checks.count_outcomes(name, found[name], report)
    if "SXS" in found:
        catalog_checks.check_sxs(found["SXS"], report)
    if "RIT" in found:
        catalog_checks.check_peaks(found["RIT"], papers["RIT"], report)
    if found:
        catalog_checks.check_flag(pd.concat(papers.values()), report)
        catalog_figures.errors(output, found)
        catalog_figures.plunges(output, pd.concat(found.values()), pd.concat(papers.values()))
    if data.has("the spectra of the modes", SPECTRA, SXS_CATALOG):
        spectra = mode_spectra.load(data.folder)
        mode_spectra.check(spectra, report)
        mode_spectra.print_ratios(spectra)
        catalog_figures.spectra(output, spectra)
    for name, runs in found.items():
        catalog_checks.print_errors(name, runs)
    if data.has("the noncircular merger", SXS_CATALOG, RIT_CATALOG):
        merger_report = Report("The noncircular merger")
        merger_checks.check(data.folder, pd.concat(found.values()), pd.concat(papers.values()), merger_report)
        return report.failures + merger_report.failures
    return report.failures


def real_event(data: Data, _: Path) -> int:
    report = Report("A real event")
    if data.has("the best fit to GW150914", *event_files("GW150914")):
        best_fit.check(data.folder, report)
    return report.failures


def orbital_elements(_: Data, output: Path) -> int:
    report, tracks = Report("Orbital elements"), [eccentricities.track(e) for e in eccentricities.ECCENTRICITIES]
    eccentricities.check(tracks, report)
    eccentricities.figure(output, tracks)
    return report.failures


def main(folder: Path, output: Path) -> None:
    data = Data(folder)
    output.mkdir(parents=True, exist_ok=True)
    failures = sum(part(data, output) for part in (waveforms, catalog_runs, real_event, orbital_elements))
    print(f"\nThe figures are in {output}.\n{data.what_was_skipped()}")
    if failures:
        sys.exit(f"{failures} results miss what is required of them.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
