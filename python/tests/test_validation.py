"""The validation and the analysis of an event, without their data."""

import subprocess
import sys
from pathlib import Path

import numpy as np

VALIDATION = Path(__file__).parents[2] / "validation"


def run(script, *arguments):
    return subprocess.run([sys.executable, "-B", VALIDATION / script, *arguments], capture_output=True, text=True)


def test_the_validation_uses_what_there_is_and_names_the_rest(tmp_path):
    np.savetxt(tmp_path / "aplus-asd.txt", np.c_[np.geomspace(5, 4096, 50), np.full(50, 1e-23)])
    done = run("validate.py", tmp_path, tmp_path / "figures")
    assert done.returncode == 0, done.stdout + done.stderr
    results, _, skipped = done.stdout.partition("Skipped")
    assert all(words in results for words in ("optimized_match", "Scattering angle", "gw_eccentricity"))
    for words in ("SXS:BBH:2305", "NRSur7dq2", "rit-eccentric.csv", "sxs-spectra.csv", "GW150914_L1_ASD.txt"):
        assert words in skipped and words not in results
    assert "aplus" not in skipped and (tmp_path / "figures/eccentricities.png").exists()


def test_an_event_names_the_files_that_it_lacks(tmp_path):
    for event, words in (("GW151226", "H-H1_LOSC_4_V2-1135136334-32.hdf5"), ("GW170817", "GW150914, GW151226")):
        done = run("data.py", tmp_path, event)
        assert done.returncode == 1 and words in done.stderr
