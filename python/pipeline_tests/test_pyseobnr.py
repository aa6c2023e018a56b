"""seobnrv6ehm.pyseobnr against the authors' package, with nothing optimised."""

import inspect

import numpy as np
import pytest
from pyseobnr import generate_waveform as theirs

import seobnrv6ehm as s6
from seobnrv6ehm import pyseobnr as ours
from support import BINARY, DF, DT, VIEW, complete, deviation, direct, generic, spectra, squared_error

SOURCE = {"mass1": 40.0, "mass2": 10.0, "spin1z": 0.3, "spin2z": -0.1, "eccentricity": 0.2, "rel_anomaly": 1.0}
SOURCE |= {"f22_start": 12.0, "deltaT": 1 / 4096, "inclination": 1.0, "phi_ref": 0.7}
SWAPPED = SOURCE | {"mass1": 10.0, "mass2": 40.0, "spin1z": -0.1, "spin2z": 0.3}
# Three cycles of the (2,2) mode. Over these the two models differ by a few percent; a wrong convention gives 100%.
EARLY, CLOSE = 1024, 0.06


def pair(source):
    return ours.GenerateWaveform(source), theirs.GenerateWaveform(source | {"approximant": "SEOBNRv5EHM"})


def test_the_signatures_are_pyseobnrs():
    def arguments(function):
        return [
            (name, item.default)
            for name, item in inspect.signature(function).parameters.items()
            if name != "approximant"
        ]

    assert list(inspect.signature(ours.generate_modes_opt).parameters) == list(
        inspect.signature(theirs.generate_modes_opt).parameters
    )
    assert arguments(ours.generate_modes_opt) == arguments(theirs.generate_modes_opt)
    # The one that is left out serves precessing models only.
    for name in {name for name in vars(theirs.GenerateWaveform) if name.startswith("generate_")} - {
        "generate_multi_phase_fd_polarizations"
    }:
        assert arguments(getattr(ours.GenerateWaveform, name)) == arguments(getattr(theirs.GenerateWaveform, name))


@pytest.mark.parametrize("settings", [None, {"M": 60, "dt": 1 / 4096, "return_modes": [(2, 2), (3, 3)], "EccIC": 1}])
def test_geometric_modes(settings):
    source = {
        "q": 4.0,
        "chi1": 0.3,
        "chi2": np.array([0, 0, -0.1]),
        "omega_start": 0.01,
        "eccentricity": 0.2,
        "rel_anomaly": 1.0,
    }
    t, modes, model = ours.generate_modes_opt(**source, settings=settings, debug=True)
    t5, modes5, model5 = theirs.generate_modes_opt(
        **source | {"chi2": -0.1}, settings=settings, approximant="SEOBNRv5EHM", debug=True
    )
    assert (
        list(modes) == list(modes5)
        and t[1] - t[0] == pytest.approx(t5[1] - t5[0])
        and t[0] == pytest.approx(t5[0], rel=0.01)
    )
    early = slice(int(900 / (t[1] - t[0])))
    assert all(deviation([modes[name][early]], [modes5[name][early]]) < CLOSE for name in modes)
    np.testing.assert_allclose(model.dynamics[0], model5.dynamics[0, [0, 1, 2, 3, 4, 8, 9]], rtol=0.02, atol=1e-9)
    np.testing.assert_array_equal(
        model.waveform_modes["2,2"], ours.generate_modes_opt(**source, settings=settings)[1]["2,2"]
    )


@pytest.mark.parametrize("source", [SOURCE, SWAPPED, SOURCE | {"rel_anomaly": None, "mean_anomaly": 2.0}])
def test_modes_and_polarizations_over_the_first_cycles(source):
    generator, peer = pair({key: value for key, value in source.items() if value is not None})
    (t, modes), (t5, modes5) = generator.generate_td_modes(), peer.generate_td_modes()
    assert list(modes) == list(modes5) and t[0] == pytest.approx(t5[0], rel=0.01)
    assert all(deviation([modes[name][:EARLY]], [modes5[name][:EARLY]]) < CLOSE for name in modes)
    found, expected = generator.generate_td_polarizations(), peer.generate_td_polarizations()
    assert [(type(h), h.name, h.deltaT, h.sampleUnits) for h in found] == [
        (type(h), h.name, h.deltaT, h.sampleUnits) for h in expected
    ]
    assert deviation([h.data.data[:EARLY] for h in found], [h.data.data[:EARLY] for h in expected]) < CLOSE
    assert float(found[0].epoch) == pytest.approx(t[0], abs=1e-8)


@pytest.mark.parametrize("grid", [{}, {"f_max": 1500.0}, {"deltaF": 0.07}, {"deltaF": 0.125, "f_max": 2048.0}])
def test_spectra_have_pyseobnrs_grid_and_epoch(grid):
    generator, peer = pair(SOURCE | {"f22_start": 15.0} | grid)
    # The whole band would take a finer step.
    generator.parameters["time_before_peak"] = 0
    found, expected = generator.generate_fd_polarizations()[0], peer.generate_fd_polarizations()[0]
    for h in (found, expected):
        assert (type(h), h.name, h.deltaF, h.data.length, h.sampleUnits) == (
            type(found),
            found.name,
            found.deltaF,
            found.data.length,
            found.sampleUnits,
        )
        # The segment begins at the epoch, and holds the peak at t = 0.
        samples = np.fft.irfft(h.data.data)
        step = 1 / (h.deltaF * len(samples))
        assert abs(float(h.epoch) + step * np.argmax(np.abs(samples))) < 0.005
    generator.parameters["deltaT"] = step
    tapered = generator.generate_td_polarizations_conditioned_1()[0]
    t = float(found.epoch) + step * np.arange(len(samples))
    between = np.interp(t, float(tapered.epoch) + step * np.arange(tapered.data.length), tapered.data.data, left=0)
    assert squared_error(np.fft.irfft(found.data.data) / step, between) < 1e-3


def test_spectra_and_conditioned_series_hold_the_band():
    generator = ours.GenerateWaveform(BINARY | VIEW | {"eccentricity": 0.2, "rel_anomaly": 1, "deltaF": DF})
    found = [h.data.data for h in generator.generate_td_polarizations_conditioned_1()]
    assert deviation(found, complete().series(DT, **VIEW)[1:]) < 1e-9
    found = [np.abs(h.data.data) for h in generator.generate_fd_polarizations()]
    assert deviation(found, np.abs(spectra(complete()))) < 1e-9


def test_pyseobnrs_own_defaults_are_all_understood():
    generator, peer = pair({"mass1": 30.0, "mass2": 20.0})
    assert all(value == peer.parameters[key] for key, value in generator.parameters.items() if key != "approximant")
    with pytest.warns(s6.InputWarning, match="SEOBNRv5EHM") as caught:
        again = ours.GenerateWaveform(peer.parameters).generate_td_modes()[1][2, 2]
    assert len(caught) == 1 and deviation([again], [generator.generate_td_modes()[1][2, 2]]) == 0


def test_momentum_is_p_phi():
    generator = ours.GenerateWaveform(BINARY | VIEW | {"separation": 300, "energy": 1.005, "momentum": 4.2})
    found = [h.data.data for h in generator.generate_td_polarizations()]
    assert deviation(found, generic(4.2, 1.005, 300).polarizations(DT, **VIEW)[1:]) < 1e-7
    assert generator.model.dynamics[0, 4] == pytest.approx(4.2)
    settings = {"separation": 300, "energy": 1.005, "momentum": 4.2}
    assert ours.generate_modes_opt(1.5, 0.3, -0.1, 0.01, settings=settings, debug=True)[2].dynamics[
        0, 4
    ] == pytest.approx(4.2)


def test_the_reference_frequency_may_differ_from_the_start():
    generator = ours.GenerateWaveform(
        BINARY | VIEW | {"eccentricity": 0.2, "rel_anomaly": 1, "f22_start": 15, "f_ref": 20}
    )
    found = [h.data.data for h in generator.generate_td_polarizations()]
    assert deviation(found, direct(f22_start=15, f22_ref=20).polarizations(DT, **VIEW)[1:]) < 1e-9


def test_parameters_may_be_none_or_be_changed_later():
    generator = ours.GenerateWaveform(SOURCE | {"deltaF": None, "f_max": None, "f_ref": None, "mode_array": [(2, 2)]})
    assert generator.generate_fd_polarizations()[0].deltaF > 0
    generator.parameters["mode_array"] = [(3, 3)]
    assert list(generator.generate_td_modes()[1]) == [(3, 3), (3, -3)]


def test_refusals():
    for bad in (
        {"EccIC": 0},
        {"domega_dict": {"2,2": 0.1}},
        {"da6": 1},
        {"approximant": "SEOBNRv5THM"},
    ):
        with pytest.raises(ValueError, match=next(iter(bad))):
            ours.GenerateWaveform(SOURCE | bad)
    with pytest.raises(ValueError, match="mass1"):
        ours.GenerateWaveform({})
    with pytest.raises(ValueError, match="conditioned_1"):
        ours.GenerateWaveform(SOURCE).generate_td_polarizations_conditioned_2()
    with pytest.raises(NotImplementedError):
        ours.generate_modes_opt(2, 0, 0, 0.01, approximant="SEOBNRv5THM")
    for bad, words in (((0.5, 0, 0), "q = 0.5"), ((2, [0.8, 0.8, 0], 0), "chi1"), ((2, [0, 0], 0), "chi1")):
        with pytest.raises(ValueError, match=words):
            ours.generate_modes_opt(*bad, 0.01)
