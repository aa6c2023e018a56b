"""Runs conda-forge's programs of LALSuite."""

import os
import subprocess
from pathlib import Path

import lalmetaio

import seobnrv6ehm as s6
from seobnrv6ehm._c.library import companion_path

PREFIX = Path(os.environ["SEOB6_LAL_PREFIX"])
NEWEST_WHEEL = Path(os.environ["SEOB6_LAL_WHEELS"]) / "8.0.2"
TRIGGER = 1000000000
#: Both spin vectors, in numbers that single precision holds.
TILTED = "0.5,-0.25,0.25,0.125,0.375,0.125"
INSPINJ = f"""lalapps_inspinj --output table.xml --waveform SEOBNRv6EHM --f-lower 20 --seed 1 --l-distr random
    --i-distr uniform --m-distr fixMasses --fixed-mass1 36 --fixed-mass2 24 --gps-start-time {TRIGGER} --time-step 64"""


def shell(line, cwd=None, **variables):
    """Runs a line with the companion preloaded; it need not succeed."""
    environment = os.environ | {"PATH": f"{PREFIX}/bin:{os.environ['PATH']}", "LD_PRELOAD": companion_path()}
    command = ["bash", "-o", "pipefail", "-c", " ".join(line.split())]
    return subprocess.run(command, cwd=cwd, env=environment | variables, capture_output=True, text=True, timeout=300)


def output_of(line, cwd=None, **variables):
    done = shell(line, cwd, **variables)
    assert done.returncode == 0, done.stderr[-4000:]
    return done.stdout


def rows_in(file):
    rows = [lalmetaio.SimInspiralTableFromLIGOLw(str(file))]
    while rows[-1].next:
        rows.append(rows[-1].next)
    return rows


def write_table(folder, *keys, waveform="SEOBNRv6EHM", spins="0,0,0.25,0,0,0.125"):
    """table.xml, with a row for each list of keys."""
    distances = "--d-distr uniform --min-distance 900000 --max-distance 1000000"
    line = f"{INSPINJ} --gps-end-time {TRIGGER + 64 * len(keys) - 1} --disable-spin {distances}"
    output_of(line.replace("SEOBNRv6EHM", waveform), folder)
    # LALInference's record of an injection drops the sign of an aligned spin, for every model.
    text = (folder / "table.xml").read_text().replace("0,0,0,0,0,0,0,0,20,", f"{spins},0,0,20,")
    for row in keys:
        text = text.replace('"",-1,"TAPER_NONE"', f'"{row}", -1,"TAPER_NONE"', 1)
    (folder / "table.xml").write_text(text)
    rows = rows_in(folder / "table.xml")
    assert [(row.numrel_data, row.spin1z) for row in rows] == [(text, 0.25) for text in keys]
    return rows


def signal_of(row, **keys):
    binary = {name: getattr(row, name) for name in ("mass1", "mass2", *(f"spin{i}{x}" for i in "12" for x in "xyz"))}
    return s6.solve(**binary, **({} if "energy" in keys else {"f22_start": row.f_lower}), **keys)


def view_of(row):
    return {"distance": row.distance, "inclination": row.inclination, "phi_ref": row.coa_phase}
