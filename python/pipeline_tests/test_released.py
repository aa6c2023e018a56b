"""The promise to users: what the last release documented and stored still works. It needs a clone with that commit."""

import pickle
import re
import sys
from pathlib import Path

import lal
import numpy as np
import pytest

import seobnrv6ehm as s6
from seobnrv6ehm._c.library import companion_path, library_path
from support import ROOT, examples_in, run

RELEASE = "6e4760b7de6b2dbe4a60b34650becaa5f1b0c20e"
#: For each break in an example: its words in CHANGELOG.md, and the upgrade step.
UPGRADES = [
    ("have the key `time_array` first", "list(modes) == generator", "list(modes)[1:] == generator"),
    ("`convert_samples` without both spins", "posterior.assign(", "posterior.assign(chi_2=0, "),
]
#: Each program, with a phrase that it must print.
PROGRAMS = {
    "readme.c": "h+ at the peak",
    "eccentric_merger.c": "remnant",
    "capture.c": "periastron",
    "scattering_angle.c": "J = 1.6 M^2: 89.0 degrees",
    "streaming.c": "orbits",
    "sparse_spectrum.c": "begins at -254.0 s",
    "plugin_host.c": "at the peak",
    "spectrum.cpp": "|h+(256 Hz)|",
    "lal_approximant.c": "samples",
    "mpi_template_bank.c": "m1 = 30.0, e = 0.20",
}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    run("git", "archive", RELEASE, "-o", folder / "release.tar", cwd=ROOT)
    run("tar", "-xf", "release.tar", cwd=folder)
    (folder / "libseobnrv6ehm.so.1").symlink_to(library_path())
    (folder / "examples_c/readme.c").write_text(
        re.search(r"```c\n(.*?)```", (folder / "README.md").read_text(), re.S)[1]
    )
    return folder


def test_its_python_examples_run(release):
    pages = list(filter(None, map(examples_in, (release / "docs").glob("*.md"))))
    assert len(pages) == 8
    for words, old, new in UPGRADES:
        assert words in (ROOT / "CHANGELOG.md").read_text() and old in "".join(pages)
        pages = [page.replace(old, new) for page in pages]
    for page in pages:
        exec(page, {})


def test_its_c_examples_run_with_its_header(release):
    assert {source.name for source in (release / "examples_c").glob("*.c*")} == set(PROGRAMS)
    library, wheel = release / "libseobnrv6ehm.so.1", Path(lal.__file__).parents[1] / "lalsuite.libs"
    lals = [*wheel.glob("liblalsimulation-*"), *wheel.glob("liblal-*")]
    for name, phrase in PROGRAMS.items():
        compiler = "mpicc" if "mpi" in name else "c++" if name.endswith("pp") else "cc"
        flags = ["-Wall", "-Wextra", "-Werror", "-Iinclude", f"-Wl,--disable-new-dtags,-rpath,{release}:{wheel}"]
        run(compiler, *flags, f"examples_c/{name}", library, *(lals if "lal" in name else []), "-lm", cwd=release)
        # The upgrade step for seob6_lal_register.
        preload = {"LD_PRELOAD": companion_path()} if "lal" in name else {}
        assert phrase in run("./a.out", *(["SEOBNRv6EHM", library] if "plugin" in name else []), cwd=release, **preload)
    assert "`seob6_lal_register` without the companion" in (ROOT / "CHANGELOG.md").read_text()


def test_its_abi_only_grows(release):
    old, new = ({*(tree / "tests/abi.txt").read_text().splitlines()} for tree in (release, ROOT))
    assert old <= new


def test_its_pickles_open(release):
    source = {"mass1": 30, "mass2": 20, "f22_start": 15, "eccentricity": 0.3}
    script = f"""import pickle, seobnrv6ehm as s6
signal = s6.solve(**{source})
kept = signal, signal.orbit(0.1), signal.elements(f22=20), s6.Metric(f_min=20), s6.DomainError("no", "limit")
pickle.dump(kept, open("kept", "wb"))"""
    run(sys.executable, "-c", script, cwd=release, path=release / "python", SEOB6_LIBRARY=library_path())
    signal, orbit, elements, metric, error = pickle.loads((release / "kept").read_bytes())
    # It keeps the limits that it was stored with.
    stored = s6.Parameters(**source, max_orbits=2e6, max_duration=1e11)
    assert (signal.parameters, metric.f_min, error.reason) == (stored, 20, "limit")
    np.testing.assert_equal((orbit, elements), (signal.orbit(0.1), signal.elements(f22=20)))
