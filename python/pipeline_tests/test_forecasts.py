"""The examples of Fisher matrices."""

import importlib

import numpy as np
import pytest

import seobnrv6ehm as s6
from support import ROOT


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "python/examples/forecasts")
    return importlib.import_module


@pytest.mark.parametrize("name", ["einstein_telescope", "lisa"])
def test_the_diagonals_agree_over_three_decades_of_the_step(load, capsys, name):
    example = load(name)
    load("fisher").report(example.model, example.POINT, example.STEPS)
    errors, spreads = np.loadtxt(capsys.readouterr().out.splitlines()[2:], usecols=(2, 3), unpack=True)
    assert len(spreads) == len(example.STEPS) and np.all(errors > 0) and np.all(spreads < 1e-3), spreads


def test_the_telescopes_harmonics_add_up_to_its_spectrum(load):
    example = load("einstein_telescope")
    point, detector, f = example.POINT, example.DETECTORS[1], example.FREQUENCIES
    amplitudes, phases = example.recorded(example.arriving(point), point, detector)
    times = np.linspace(-8000, 0, 30)
    response = dict(zip(("plus", "cross", "delay"), example.response(detector, point, times), strict=True))
    view = {"distance": point["distance"], "inclination": point["inclination"], "phi_ref": point["phase"]}
    expected = example.solve(point).fd_detector(frequencies=f, times=times, **response, **view)
    band = (f > 22) & (f < 60)
    error = (amplitudes * np.exp(-1j * phases)).sum(0) - expected
    assert np.linalg.norm(error[band]) < 0.01 * np.linalg.norm(expected[band])


def test_lisas_snr_is_the_mean_of_the_spectras(load):
    example = load("lisa")
    point, f = example.POINT, np.geomspace(0.005, 0.2, 4000)
    signal = s6.solve(**load("fisher").keywords(point, "f22_start", "eccentricity"), observation_time=example.MISSION)
    squared = 0
    for cosine, weight in zip(*np.polynomial.legendre.leggauss(5), strict=True):
        spectra = signal.fd_polarizations(frequencies=f, distance=point["distance"], inclination=np.arccos(cosine))[1:]
        squared += 2 * weight * np.sum(np.abs(spectra) ** 2 * np.gradient(f) / example.noise_at(f))
    assert np.linalg.norm(example.model(point)[0]) == pytest.approx(np.sqrt(squared), rel=0.01)
