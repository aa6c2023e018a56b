import pickle

import numpy as np
import pytest

import seobnrv6ehm as s6

SOURCE = {"mass1": 3, "mass2": 2, "spin1z": 0.3, "f22_start": 20, "eccentricity": 0.3}


def test_in_time_they_sum_to_the_modes():
    signal = s6.solve(**SOURCE)
    times = np.linspace(signal.start_time, signal.harmonics_end_time, 500)
    harmonics = signal.harmonics(times=times, distance=100)
    for mode, expected in signal.modes(times=times, distance=100)[1].items():
        error = sum(h.strain for index, h in harmonics.items() if index[:2] == mode) - expected
        assert np.linalg.norm(error) ** 2 < 1e-6 * np.linalg.norm(expected) ** 2
    main = pickle.loads(pickle.dumps(harmonics[2, 2, 0]))
    np.testing.assert_allclose(main.strain, main.amplitude * np.exp(-1j * main.phase), rtol=1e-9)
    assert main.frequency[0] == pytest.approx(20, rel=0.01)
    np.testing.assert_array_equal(main.time, times)
    fewer = signal.harmonics(0.1, distance=100, modes=[(3, 3)], threshold=1e-2)
    assert {index[:2] for index in fewer} == {(3, 3)} and {*fewer} < {*harmonics}


def test_in_frequency_they_sum_to_the_modes_with_the_remainder():
    signal, f = s6.solve(**SOURCE), np.geomspace(10, 4000, 300)
    harmonics = signal.fd_harmonics(frequencies=f, distance=100)
    remainder = signal.fd_remainder(frequencies=f, distance=100)
    for mode, whole in signal.fd_modes(frequencies=-f, distance=100)[1].items():
        total = remainder[mode] + sum(h.strain for index, h in harmonics.items() if index[:2] == mode)
        assert np.abs(total - whole.conj()).max() < 1e-12 * np.abs(whole).max()
    main = harmonics[2, 2, 0]
    inside = main.amplitude > 0
    frequencies = signal.harmonics(times=main.time[inside], distance=100)[2, 2, 0].frequency
    np.testing.assert_allclose(frequencies, f[inside], rtol=1e-6)
    assert inside.sum() > 100


def test_a_short_signal_has_none():
    signal = s6.solve(mass1=60, mass2=50, f22_start=20)
    assert signal.harmonics(times=[-0.1], distance=100) == {} and signal.harmonics_end_time == signal.start_time


def test_a_detector_at_rest_weighs_the_polarizations():
    signal, f = s6.solve(**SOURCE), np.geomspace(20, 1000, 300)
    view = {"frequencies": f, "distance": 100, "inclination": 1, "phi_ref": 0.3, "long_asc_nodes": 0.2}
    _, hplus, hcross = signal.fd_polarizations(**view)
    expected = (0.3 * hplus - 0.7 * hcross) * np.exp(-2j * np.pi * f * 0.01)
    found = signal.fd_detector(**view, times=[0], plus=[0.3], cross=[-0.7], delay=[0.01])
    assert np.linalg.norm(found - expected) < 3e-4 * np.linalg.norm(expected)
    with pytest.raises(s6.ArgumentError, match="cross has 2 values"):
        signal.fd_detector(**view, times=[0], plus=[0.3], cross=[0, 1], delay=[0])


def test_years_are_observed_and_centuries_are_not_sampled():
    source = {"mass1": 36, "mass2": 29, "f22_start": 0.005, "eccentricity": 0.01}
    with pytest.raises(s6.DomainError, match="observation_time"):
        s6.solve(**source).polarizations(1 / 4096, distance=100)
    times = s6.solve(**source, observation_time=1e6).polarizations(8, distance=100)[0]
    assert len(times) == 125_001


@pytest.mark.parametrize(
    ("bad", "words"), [({"threshold": 2}, "threshold"), ({"modes": [(2, -2)]}, "modes"), ({"distance": 0}, "distance")]
)
def test_bad_arguments_are_refused_at_once(bad, words):
    with pytest.raises(s6.ArgumentError, match=words):
        s6.solve(**SOURCE).fd_harmonics(**{"frequencies": [30], "distance": 100} | bad)
