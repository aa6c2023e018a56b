"""Against the real PyCBC, bilby and lalsuite: each interface equals the direct call, for several orbits."""

import multiprocessing
import pickle

import bilby
import lal
import lalsimulation
import numpy as np
import pycbc.inference.models
import pycbc.psd
import pycbc.waveform
import pytest
from astropy import units
from lalsimulation.gwsignal.core import waveform as gwsignal

import seobnrv6ehm as s6
from seobnrv6ehm.bilby import WaveformGenerator
from seobnrv6ehm.gwsignal import SEOBNRv6EHM

BINARY = {"mass1": 30, "mass2": 20, "spin1z": 0.3, "spin2z": -0.1}
VIEW = {"distance": 400, "inclination": 1.0, "phi_ref": 0.3}
DT, DF, F_MAX = 1 / 2048, 0.25, 1024
ORBITS = [(0.3, 1.0), (0.1, 1.0), (0.3, 2.5)]
orbits = pytest.mark.parametrize(("e", "anomaly"), ORBITS)


def direct(e, anomaly, **more):
    return s6.solve(**BINARY, f22_start=15, eccentricity=e, anomaly=anomaly, **more)


def assert_same(found, expected):
    found, expected = np.array([np.asarray(h) for h in found]), np.array(expected)
    assert np.abs(found - expected).max() < 1e-9 * np.abs(expected).max()


def test_the_orbits_of_these_tests_differ():
    first, *others = (direct(*orbit).fd_polarizations(DF, F_MAX, **VIEW)[1] for orbit in ORBITS)
    assert all(np.abs(other - first).max() > 0.1 * np.abs(first).max() for other in others)


def pycbc_arguments(e, anomaly):
    return {
        **BINARY,
        "approximant": "SEOBNRv6EHM",
        "f_lower": 15,
        "eccentricity": e,
        "mean_per_ano": anomaly,
        "distance": 400,
        "inclination": 1.0,
        "coa_phase": 0.3,
    }


@orbits
def test_pycbc(e, anomaly):
    t, *expected = direct(e, anomaly, minimum_frequency=15).series(DT, **VIEW)
    found = pycbc.waveform.get_td_waveform(**pycbc_arguments(e, anomaly), delta_t=DT)
    assert_same(found, expected)
    assert float(found[0].start_time) == pytest.approx(t[0], abs=1e-8)
    options = {"radial_anomaly_type": "mean_anomaly", "mode_array": [(2, 2), (3, 3)], "f_ref": 17}
    found = pycbc.waveform.get_fd_waveform(**pycbc_arguments(e, anomaly), delta_f=DF, f_final=F_MAX, **options)
    signal = direct(e, anomaly, anomaly_type="mean", modes=[(2, 2), (3, 3)], f22_ref=17, minimum_frequency=15)
    assert_same(found, signal.fd_polarizations(DF, F_MAX, **VIEW)[1:])


def test_pycbc_inference_skips_a_refusal():
    data = pycbc.waveform.get_fd_waveform(**pycbc_arguments(0.1, 0), delta_f=DF, f_final=F_MAX)[0]
    static = {**pycbc_arguments(0, 0), "ra": 0, "dec": 0, "polarization": 0, "tc": 0}
    del static["eccentricity"]
    psd = pycbc.psd.aLIGOZeroDetHighPower(len(data), DF, 10)
    model = pycbc.inference.models.GaussianNoise(
        ["eccentricity"], {"H1": data}, {"H1": 20}, psds={"H1": psd}, static_params=static, ignore_failed_waveforms=True
    )
    model.update(eccentricity=0.1)
    assert np.isfinite(model.loglr)
    model.update(eccentricity=0.95)
    assert model.loglr == -np.inf


@orbits
def test_gwsignal(e, anomaly):
    generator = pickle.loads(pickle.dumps(SEOBNRv6EHM()))
    p = {
        "mass1": 30 * s6.MSUN_SI * units.kg,
        "mass2": 20e3 * s6.MSUN_SI * units.g,
        "spin1z": 0.3 * units.one,
        "spin2z": -0.1 * units.one,
        "distance": 400 * units.Mpc,
        "inclination": 1.0 * units.rad,
        "phi_ref": np.degrees(0.3) * units.deg,
        "eccentricity": e * units.one,
        "meanPerAno": anomaly * units.rad,
        "f22_start": 15 * units.Hz,
        "deltaT": DT * units.s,
        "deltaF": DF * units.Hz,
        "f_max": F_MAX * units.Hz,
    }
    signal, complete = direct(e, anomaly), direct(e, anomaly, minimum_frequency=15)
    for condition, sample in enumerate((signal.polarizations, complete.series)):
        found, (t, *expected) = (
            gwsignal.GenerateTDWaveform({**p, "condition": condition}, generator),
            sample(DT, **VIEW),
        )
        assert_same(found, expected)
        assert found[0].t0.value == pytest.approx(t[0])
    assert_same(
        gwsignal.GenerateFDWaveform({**p, "condition": 1}, generator), complete.fd_polarizations(DF, F_MAX, **VIEW)[1:]
    )
    modes = gwsignal.GenerateTDModes({**p, "condition": 0}, generator)
    assert_same([modes[3, -3]], [signal.modes(DT, distance=400, modes=[(3, -3)])[1][3, -3]])


@pytest.fixture
def approximant():
    yield s6.register_with_lal()
    s6.unregister_from_lal()


def lal_arguments(e, anomaly):
    return (30 * lal.MSUN_SI, 20 * lal.MSUN_SI, 0, 0, 0.3, 0, 0, -0.1, 400e6 * lal.PC_SI, 1.0, 0.3, 0, e, anomaly)


@orbits
def test_lalsimulation(approximant, e, anomaly):
    found = lalsimulation.SimInspiralChooseTDWaveform(*lal_arguments(e, anomaly), DT, 15, 0, None, approximant)
    assert_same([h.data.data for h in found], direct(e, anomaly).polarizations(DT, **VIEW)[1:])


def test_lalsimulation_refuses_in_the_words_that_bilby_skips(approximant):
    with pytest.raises(RuntimeError, match=r"^Internal function call failed: Input domain error$"):
        lalsimulation.SimInspiralChooseFDWaveform(*lal_arguments(0.95, 0), DF, 15, F_MAX, 0, None, approximant)


BILBY = {
    "mass_1": 30,
    "mass_2": 20,
    "chi_1": 0.3,
    "chi_2": -0.1,
    "luminosity_distance": 400,
    "theta_jn": 1.0,
    "phase": 0.3,
}


FILLED = {"minimum_frequency": 20, "segment_duration": 4, "segment_start": -2}


def bilby_generator(**arguments):
    arguments = {"minimum_frequency": 20, "maximum_frequency": 900, **arguments}
    return WaveformGenerator(duration=4, sampling_frequency=2048, waveform_arguments=arguments)


def assert_bilby_equals(strain, signal):
    f, *expected = signal.fd_polarizations(DF, 900, **VIEW)
    assert_same([strain["plus"], strain["cross"]], [np.pad(h * (f >= 20), (0, 4097 - len(f))) for h in expected])


@orbits
def test_bilby_bound(e, anomaly):
    generator = bilby_generator(f22_start=15)
    assert_bilby_equals(
        generator.frequency_domain_strain({**BILBY, "eccentricity": e, "mean_per_ano": anomaly}),
        direct(e, anomaly, **FILLED),
    )


@pytest.mark.parametrize("momentum", [0.8, 1.4])
def test_bilby_generic(momentum):
    strain = bilby_generator().frequency_domain_strain({**BILBY, "energy": 1.01, "angular_momentum": momentum})
    assert_bilby_equals(strain, s6.solve(**BINARY, separation=500, energy=1.01, angular_momentum=momentum, **FILLED))


def test_bilby_skips_a_refusal_in_worker_processes():
    point = {**BILBY, "eccentricity": 0.1, "mean_per_ano": 0, "ra": 0, "dec": 0, "psi": 0, "geocent_time": 2}
    detectors = bilby.gw.detector.InterferometerList(["H1"])
    detectors.set_strain_data_from_zero_noise(sampling_frequency=2048, duration=4)
    likelihood = bilby.gw.GravitationalWaveTransient(detectors, bilby_generator())
    with multiprocessing.get_context("fork").Pool(2) as pool:
        fine, refused = pool.map(likelihood.log_likelihood_ratio, [point, {**point, "eccentricity": 0.95}])
    assert refused < -1e300 < fine == likelihood.log_likelihood_ratio(point) < 0


def test_bilbys_gwsignal_generator_skips_the_exception():
    class Generator(bilby.gw.waveform_generator.GWSignalWaveformGenerator):
        def _create_generator(self, waveform_approximant=None):
            return SEOBNRv6EHM()

    arguments = {
        "waveform_approximant": "SEOBNRv6EHM",
        "catch_waveform_errors": True,
        "reference_frequency": 20,
        "minimum_frequency": 20,
    }
    generator = Generator(duration=4, sampling_frequency=2048, eccentric=True, waveform_arguments=arguments)
    assert (
        np.abs(generator.frequency_domain_strain({**BILBY, "eccentricity": 0.1, "mean_per_ano": 0})["plus"]).max() > 0
    )
    assert generator.frequency_domain_strain({**BILBY, "eccentricity": 0.95, "mean_per_ano": 0}) is None
