"""What the scripts of the validation can show without their data."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def run(*arguments):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT / "validation", capture_output=True, text=True)


def test_the_published_values_are_met(tmp_path, monkeypatch, capsys):
    monkeypatch.syspath_prepend(ROOT / "validation")
    import validate

    validate.without_data(tmp_path, report := validate.Report())
    table = capsys.readouterr().out
    assert report.failures == 0 and "Scattering angle" in table and "gw_eccentricity" in table, table

    (tmp_path / "aplus-asd.txt").touch()
    with pytest.raises(SystemExit, match=r"(?s)sxs-bbh-2305.*rit-eccentric.*GW150914_L1_ASD") as stop:
        validate.main(tmp_path, tmp_path / "figures")
    assert "aplus" not in str(stop.value)


def test_an_event_names_the_files_that_it_lacks(tmp_path):
    for event, words in (("GW151226", "H-H1_LOSC_4_V2-1135136334-32.hdf5"), ("GW170817", "GW150914, GW151226")):
        done = run("data.py", tmp_path, event)
        assert done.returncode == 1 and words in done.stderr


def test_the_dissipative_shifts_are_those_of_their_derivation():
    assert run("dissipative_shifts.py").stdout == (ROOT / "src/model/dynamics/dissipative_shifts.rs").read_text()
