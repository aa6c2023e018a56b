"""The outside data, which is not part of the project. As a script: data.py FOLDER FILE_OR_EVENT requires it."""

import sys
from pathlib import Path

_SXS = "SXS Collaboration"
_STRAIN = "open strain (LIGO, through GWOSC), in GitHub gwosc-tutorial/LOSC_Event_tutorial"
#: The GPS second at which each event's files begin.
FILE_STARTS = {"GW150914": 1126259446, "GW151226": 1135136334}
DETECTORS = ("H1", "L1")
NOISE, SXS_CATALOG, RIT_CATALOG, SPECTRA = (
    "aplus-asd.txt",
    "sxs-noncircular.csv",
    "rit-eccentric.csv",
    "sxs-spectra.csv",
)
SXS_PRECESSING, RIT_PRECESSING = "sxs-eccentric-precessing.csv", "rit-eccentric-precessing.csv"


def strain_file(event: str, detector: str) -> str:
    return f"events/{detector[0]}-{detector}_LOSC_4_V2-{FILE_STARTS[event]}-32.hdf5"


def noise_file(event: str, detector: str) -> str:
    return f"events/{event}_{detector}_ASD.txt"


def event_files(event: str) -> dict[str, str]:
    strain = {strain_file(event, detector): f"{event}'s {_STRAIN}" for detector in DETECTORS}
    noise = f"{event}'s noise curve, in GitHub matteobreschi/bajes"
    return strain | {noise_file(event, detector): noise for detector in DETECTORS}


SOURCES = {
    "sxs-bbh-2325.csv": f"SXS:BBH:2325 ({_SXS}; Lev3, N2, less 900 M), in GitHub AnujKankani/BackwardsOneBody",
    "sxs-bbh-1355.csv": f"SXS:BBH:1355 ({_SXS}), in GitHub tousifislam/gwModels",
    "sxs-bbh-2305.csv": f"SXS:BBH:2305 ({_SXS}), in GitHub vijayvarma392/gw_eccentricity",
    "nrsur7dq2-q2.csv": "the surrogate NRSur7dq2 at q = 2, spins 0.7 and 0.4, from the PyPI package NRSur7dq2 1.0.6",
    NOISE: "the A+ noise curve LIGO-T1800042-v5, in the PyPI package lalsuite",
    SXS_CATALOG: f"noncircular runs of the catalog v3.0.0 ({_SXS}), in GitHub AnujKankani/BackwardsOneBody",
    RIT_CATALOG: "eccentric runs of the RIT catalog (Healy and Lousto), in GitHub gwnrtools/nr-catalog-tools",
    SXS_PRECESSING: f"eccentric precessing runs of the same catalog ({_SXS}), in GitHub AnujKankani/BackwardsOneBody",
    RIT_PRECESSING: "eccentric precessing runs of the RIT catalog, in GitHub gwnrtools/nr-catalog-tools",
    SPECTRA: f"spectra of nine runs ({_SXS}), in GitHub sxs-collaboration/data.black-holes.org",
    **{name: source for event in FILE_STARTS for name, source in event_files(event).items()},
}
_REMEDY = "Put them in a folder, in the formats of docs/validation.md, and name it to make as DATA=folder."


def require(folder: Path, *wanted: str) -> None:
    """Stops unless the folder has these files, and those of these events."""
    if unknown := [what for what in wanted if what not in SOURCES and what not in FILE_STARTS]:
        sys.exit(f"There is no data for {unknown[0]!r}: choose one of {', '.join(FILE_STARTS)}.")
    names = [name for what in wanted for name in (event_files(what) if what in FILE_STARTS else [what])]
    if missing := [f"  {name}: {SOURCES[name]}" for name in names if not (folder / name).is_file()]:
        sys.exit("\n".join([f"These files are not in {folder}:", *missing, _REMEDY]))


if __name__ == "__main__":
    require(Path(sys.argv[1]), sys.argv[2])
