import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

import seobnrv6ehm as s6
from seobnrv6ehm._c import library

ROOT = Path(__file__).parents[2]
BINARY = {"mass1": 30, "mass2": 20, "spin1z": 0.3, "spin2z": -0.1}
VIEW = {"distance": 400, "inclination": 1.0, "phi_ref": 0.3}
DT, DF, F_MAX = 1 / 2048, 0.25, 1024
# The library flags its higher modes, whose norm is 13.6 times that of (2,2).
FLAGGED = {"mass1": 80, "mass2": 11.2, "spin1z": 0.86, "spin2z": -0.88}
FLAGGED_ORBIT = {"separation": 500, "energy": 1.0141, "angular_momentum": 0.678}


def direct(**more):
    return s6.solve(**{**BINARY, "f22_start": 20, "eccentricity": 0.2, "anomaly": 1.0, **more})


def complete(**more):
    """What a spectrum or a conditioned series from 20 Hz is made of."""
    return direct(**{"minimum_frequency": 20, **more})


def generic(p_phi, energy, separation=500, **more):
    """The binary on the orbit whose initial L is p_phi, which the library itself confirms."""
    j = 0.24 * p_phi + 0.36 * 0.3 - 0.16 * 0.1
    signal = s6.solve(**BINARY, separation=separation, energy=energy, angular_momentum=j, **more)
    assert abs(signal.orbit(times=[signal.reference_time]).angular_momentum[0] - p_phi) < 1e-8
    return signal


def spectra(signal):
    return signal.fd_polarizations(DF, F_MAX, **VIEW)[1:]


def deviation(found, expected):
    found, expected = (np.array([np.asarray(h) for h in pair]) for pair in (found, expected))
    assert found.shape == expected.shape
    return np.abs(found - expected).max() / np.abs(expected).max()


def squared_error(found, expected):
    return np.sum(np.abs(np.subtract(found, expected)) ** 2) / np.sum(np.abs(expected) ** 2)


def from_lal(error):
    """bilby skips a point only for these words, and stops at any others."""
    is_skipped = error.args == ("Internal function call failed: Input domain error",)
    return (s6.DomainError if is_skipped else s6.ArgumentError)(library.last_error())


def run(*command, cwd=None, path=None, **variables):
    """Runs a program of this environment, with `path` in front of Python's, and returns all that it prints."""
    environment = os.environ | variables | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    if path:
        environment["PYTHONPATH"] = f"{path}{os.pathsep}{environment.get('PYTHONPATH', '')}"
    done = subprocess.run(
        command, cwd=cwd, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    assert done.returncode == 0, done.stdout[-4000:]
    return done.stdout


def examples_in(page):
    return "\n".join(re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL))


def example(name, folder):
    return shutil.copytree(ROOT / "python/examples" / name, folder / name)
