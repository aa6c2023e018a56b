"""The outside data, which is not part of the project. As a script, it says what is missing."""

import sys
from pathlib import Path

_SXS = "SXS Collaboration"
SOURCES = {
    "sxs-bbh-2325.csv": f"SXS:BBH:2325 ({_SXS}; Lev3, N2, less 900 M), in GitHub AnujKankani/BackwardsOneBody",
    "sxs-bbh-1355.csv": f"SXS:BBH:1355 ({_SXS}), in GitHub tousifislam/gwModels",
    "sxs-bbh-2305.csv": f"SXS:BBH:2305 ({_SXS}), in GitHub vijayvarma392/gw_eccentricity",
    "nrsur7dq2-q2.csv": "the surrogate NRSur7dq2 at q = 2, spins 0.7 and 0.4, from the PyPI package NRSur7dq2 1.0.6",
    "aplus-asd.txt": "the A+ noise curve LIGO-T1800042-v5, in the PyPI package lalsuite",
}


def require(folder: Path) -> None:
    missing = [f"  {name}: {source}" for name, source in SOURCES.items() if not (folder / name).is_file()]
    if missing:
        remedy = "Put them in a folder, in the format of docs/validation.md, and name it: make validate DATA=folder"
        sys.exit("\n".join([f"The validation needs these files, which are not in {folder}:", *missing, remedy]))


if __name__ == "__main__":
    require(Path(sys.argv[1]))
