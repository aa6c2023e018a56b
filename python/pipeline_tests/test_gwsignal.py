"""gwsignal, and the pipelines that come in through it: bilby's generator, RIFT and dingo."""

import multiprocessing
import pickle
import sys

import bilby
import lal
import lalsimulation
import numpy as np
import pytest
from astropy import units as u
from dingo.gw.domains import UniformFrequencyDomain
from dingo.gw.waveform_generator import NewInterfaceWaveformGenerator, sum_contributions_m
from lalsimulation import gwsignal
from pesummary.gw import waveform as pesummary_waveform
from RIFT import lalsimutils
from RIFT.physics import GWSignal

import seobnrv6ehm as s6
import seobnrv6ehm.dingo
from support import DF, DT, F_MAX, VIEW, complete, deviation, direct, generic, run, spectra, squared_error

s6.register_with_gwsignal()
gwsignal_get_waveform_generator = gwsignal.models.gwsignal_get_waveform_generator

MASSES = {"mass1": 30 * u.solMass, "mass2": 20 * u.solMass}
SPINS = {"spin1z": 0.3 * u.one, "spin2z": -0.1 * u.one}
ORBIT = {"eccentricity": 0.2 * u.one, "meanPerAno": 1 * u.rad, "f22_start": 20 * u.Hz}
REST = {"distance": 400 * u.Mpc, "inclination": 1 * u.rad, "phi_ref": 0.3 * u.rad, "deltaT": DT * u.s, "condition": 0}
POINT = MASSES | SPINS | ORBIT | REST


def td(point, name="SEOBNRv6EHM"):
    return gwsignal.GenerateTDWaveform(point, gwsignal_get_waveform_generator(name))


def plain(signal, **view):
    return signal.polarizations(DT, **VIEW | view)[1:]


def without(point, *keys):
    return {key: value for key, value in point.items() if key not in keys}


def test_the_class_is_like_lalsuites():
    s6.register_with_gwsignal()
    ours, theirs = (gwsignal.gwsignal_get_waveform_generator(name) for name in ("SEOBNRv6EHM", "SEOBNRv5EHM"))
    assert ours.domain == theirs.domain == (None, "time")
    assert ours.metadata.keys() >= theirs.metadata.keys() and ours.metadata["approximant"] == "SEOBNRv6EHM"
    with pytest.raises(ValueError, match="not implemented"):
        gwsignal_get_waveform_generator("SEOBNRv7")
    point = without(POINT, "distance", "f22_start") | {"deltaT": DT / 2 * u.s}
    (hplus, _), (peer, _) = td(point), td(point, "SEOBNRv5EHM")
    assert (type(hplus), hplus.unit, hplus.dt) == (type(peer), peer.unit, peer.dt)
    assert hplus.t0.value == pytest.approx(peer.t0.value, rel=0.02) and deviation([hplus[:200]], [peer[:200]]) < 0.05


WORKERS = """
import multiprocessing, sys
import seobnrv6ehm
if "register" in sys.argv:
    seobnrv6ehm.register_with_gwsignal()
from lalsimulation.gwsignal import gwsignal_get_waveform_generator as lookup

def name():
    return lookup("SEOBNRv6EHM").metadata["approximant"]

if __name__ == "__main__":
    for method in multiprocessing.get_all_start_methods():
        with multiprocessing.get_context(method).Pool(1) as pool:
            print("found", pool.apply(name))
"""


def test_the_name_is_found_in_workers_and_in_other_programs(tmp_path):
    (tmp_path / "workers.py").write_text(WORKERS)
    found = run(sys.executable, tmp_path / "workers.py", "register").count("found SEOBNRv6EHM")
    assert found == len(multiprocessing.get_all_start_methods())
    (tmp_path / "sitecustomize.py").write_text("import seobnrv6ehm; seobnrv6ehm.register_with_gwsignal()")
    assert "SEOBNRv6EHM" in run(sys.executable, "-c", "import workers; print(workers.name())", path=tmp_path)


@pytest.mark.parametrize(
    "masses",
    [
        {"total_mass": 50 * u.solMass, "mass_ratio": 2 / 3 * u.one},
        {"chirp_mass": 50 * 0.24**0.6 * u.solMass, "mass_ratio": 2 / 3},
        {"mass2": 20 * u.solMass, "mass_difference": 10 * u.solMass},
        MASSES | {"total_mass": 50 * u.solMass},
        {"mass1": 30 * s6.MSUN_SI * u.kg, "mass2": 20e3 * s6.MSUN_SI * u.g, "phi_ref": np.degrees(0.3) * u.deg},
    ],
)
def test_any_two_masses(masses):
    assert deviation(td(without(POINT, *MASSES) | masses), plain(direct())) < 1e-7


def test_defaults_plain_numbers_and_spherical_spins():
    assert deviation(td(without(POINT, "distance")), plain(direct(), distance=1)) < 1e-9
    assert deviation(td(POINT | {"f22_start": 15}), plain(direct(f22_start=15))) < 1e-9
    assert deviation(td(POINT | {"f22_ref": 0.015 * u.kHz}), plain(direct(f22_start=15))) < 1e-9
    spin = {"spin1_norm": 0.7 * u.one, "spin1_tilt": 0 * u.rad, "spin1_phi": 1 * u.rad}
    assert deviation(td(without(POINT, "spin1z") | spin), plain(direct(spin1z=0.7))) < 1e-9
    assert deviation(td(POINT | {"ModeArray": "[(2,+2),(3,-3)]"}), plain(direct(modes=[(2, 2), (3, 3)]))) < 1e-9
    orbit = {"separation": 300 * u.one, "energy": 1.005, "p_phi": 4.2}
    assert deviation(td(without(POINT, *ORBIT) | orbit), plain(generic(4.2, 1.005, 300))) < 1e-7
    with pytest.warns(s6.InputWarning, match="colour"):
        assert deviation(td(POINT | {"colour": "red", "postadiabatic": False}), plain(direct())) < 1e-9


@pytest.mark.parametrize(
    ("point", "words", "kind"),
    [
        (without(POINT, "eccentricity") | {"eccentricty": 0.2 * u.one}, "eccentricty.*eccentricity", TypeError),
        (without(POINT, "mass2"), "underspecified", TypeError),
        (without(POINT, "deltaT"), "deltaT", TypeError),
        (POINT | {"total_mass": 60 * u.solMass}, "total_mass", TypeError),
        (POINT | {"distance": 400}, "distance.*unit", TypeError),
        (POINT | {"f22_start": 20 * u.s}, "f22_start.*Hz", ValueError),
        (without(POINT, "spin1z") | {"spin1_norm": 0.7 * u.one, "spin1_tilt": 1 * u.rad}, "spin1_tilt", ValueError),
        (POINT | {"modes": 1}, "modes", ValueError),
    ],
)
def test_refusals(point, words, kind):
    with pytest.raises(s6.ArgumentError, match=words) as caught:
        td(point)
    assert isinstance(caught.value, kind)


def test_twelve_modes_sum_to_the_polarizations():
    generator = pickle.loads(pickle.dumps(gwsignal_get_waveform_generator("SEOBNRv6EHM")))
    for condition in (0, 1):
        point = POINT | {"condition": condition}
        modes, expected = gwsignal.GenerateTDModes(point, generator), td(point)
        assert deviation(modes(1 * u.rad, (np.pi / 2 - 0.3) * u.rad), expected) < 1e-9
        assert list(modes) == ["time_array", *generator.metadata["available_modes"]] and len(modes) == 13
        np.testing.assert_allclose(modes.pop("time_array"), expected.hp.times.value, rtol=0, atol=1e-9)
        assert {(len(h), h.t0) for h in modes.values()} == {(len(expected.hp), expected.hp.t0)}
    t, *series = complete().series(DT, **VIEW)
    assert deviation(expected, series) < 1e-9 and expected.hp.t0.value == pytest.approx(t[0])


BILBY = {
    "mass_1": 30.0,
    "mass_2": 20.0,
    "chi_1": 0.3,
    "chi_2": -0.1,
    "luminosity_distance": 400.0,
    "theta_jn": 1.0,
    "phase": 0.3,
}


def test_bilbys_gwsignal_generator():
    arguments = {"waveform_approximant": "SEOBNRv6EHM", "reference_frequency": 20, "f22_start": 15}
    arguments["catch_waveform_errors"] = True
    generator = bilby.gw.waveform_generator.GWSignalWaveformGenerator(
        duration=4, sampling_frequency=2048, eccentric=True, waveform_arguments=arguments
    )
    strain = generator.frequency_domain_strain(BILBY | {"eccentricity": 0.2, "mean_per_ano": 1.0})
    expected = spectra(direct(minimum_frequency=15, segment_duration=4, segment_start=-2))
    assert deviation([h[80:] for h in strain.values()], [h[80:] for h in expected]) < 1e-8
    assert generator.frequency_domain_strain(BILBY | {"eccentricity": 0.95, "mean_per_ano": 0}) is None


def test_rifts_modes_give_our_polarizations():
    masses = {"m1": 30 * lal.MSUN_SI, "m2": 20 * lal.MSUN_SI, "s1z": 0.3, "s2z": -0.1, "dist": 400 * s6.MPC_SI}
    source = lalsimutils.ChooseWaveformParams(**masses, fmin=20.0, deltaT=DT, eccentricity=0.2, meanPerAno=1.0)
    modes = GWSignal.hlmoft(source, 4, approx_string="SEOBNRv6EHM")
    strain = sum(lal.SpinWeightedSphericalHarmonic(1.0, -0.3, -2, *name) * h.data.data for name, h in modes.items())
    assert len(modes) == 12 and deviation([strain.real, -strain.imag], plain(direct())) < 1e-9
    assert float(modes[4, -3].epoch) == pytest.approx(direct().start_time, abs=1e-8)

    source.lambda2 = 300.0
    with pytest.raises(s6.ArgumentError, match="lambda2 = 300"):
        GWSignal.hlmoft(source, 4, approx_string="SEOBNRv6EHM")
    source.lambda2 = 0.0

    # Through LAL, it asks for the modes of a model that it does not list by the polarizations.
    source.approx, source.deltaF = s6.register_with_lal(), DF
    assert set(lalsimutils.hlmoft(source, 4)) == set(modes)


@pytest.mark.parametrize("taper", [lalsimulation.SIM_INSPIRAL_TAPER_NONE, lalsimulation.SIM_INSPIRAL_TAPER_START])
@pytest.mark.parametrize("name", ["SEOBNRv6EHM", "SEOBNRv5EHM"])
def test_rift_turns_the_polarizations_by_psi_once(name, taper):
    def strain(psi):
        masses = {"m1": 60 * lal.MSUN_SI, "m2": 30 * lal.MSUN_SI, "incl": 1.0, "eccentricity": 0.2, "psi": psi}
        source = lalsimutils.ChooseWaveformParams(**masses, fmin=12.0, fref=12.0, deltaT=DT, deltaF=1 / 8, taper=taper)
        source.theta, source.phi, source.radec = 0.0, 0.0, False
        return GWSignal.hoft(source, approx_string=name).data.data

    # Overhead, the response to psi = 0 is h+, and that to pi/4 is hx up to its sign.
    plus, cross, turned = strain(0), strain(np.pi / 4), strain(0.4)
    weights = np.linalg.lstsq(np.stack([plus, cross], 1), turned, rcond=None)[0]
    assert 0.5 * np.arctan2(weights[1], weights[0]) == pytest.approx(0.4, abs=1e-3)


@pytest.mark.parametrize("orbit", [{}, {"eccentricity": 0.2, "mean_per_ano": 1.0}])
def test_pesummary_gets_the_waveform_by_name(orbit):
    point = {"mass_1": 30, "mass_2": 20, "spin_1z": 0.3, "spin_2z": -0.1, "luminosity_distance": 400, "iota": 1.0}
    samples = {key: np.array([value]) for key, value in (point | {"phase": 0.3} | orbit).items()}
    keywords = {"eccentricity": orbit.get("eccentricity", 0), "anomaly": orbit.get("mean_per_ano", 0)}
    found = pesummary_waveform.td_waveform(samples, "SEOBNRv6EHM", DT, 20)
    assert deviation(found.values(), plain(direct(**keywords))) < 1e-7
    assert float(found["h_plus"].t0.value) == pytest.approx(direct(**keywords).start_time, abs=1e-7)
    found = pesummary_waveform.fd_waveform(samples, "SEOBNRv6EHM", DF, 20, F_MAX)
    assert deviation([np.abs(h.value) for h in found.values()], np.abs(spectra(complete(**keywords)))) < 1e-7


def dingo_generator(kind, **more):
    domain = UniformFrequencyDomain(f_min=20.0, f_max=F_MAX, delta_f=DF)
    return kind(approximant="SEOBNRv6EHM", domain=domain, f_ref=20.0, spin_conversion_phase=0.0, **more)


@pytest.mark.parametrize("f_start", [20.0, 15.0, 10.0])
@pytest.mark.parametrize(
    ("kind", "orbit"),
    [
        (NewInterfaceWaveformGenerator, {}),
        (NewInterfaceWaveformGenerator, {"eccentricity": 0.2, "mean_per_ano": 1.0}),
        (seobnrv6ehm.dingo.WaveformGenerator, {"eccentricity": 0.2, "mean_per_ano": 1.0}),
    ],
)
def test_dingos_polarizations_and_its_sum_over_m(kind, orbit, f_start):
    generator = dingo_generator(kind, f_start=f_start)
    signal = direct(
        eccentricity=orbit.get("eccentricity", 0),
        anomaly=orbit.get("mean_per_ano", 0),
        minimum_frequency=f_start,
        segment_duration=4,
    )
    found = generator.generate_hplus_hcross(BILBY | orbit)
    assert deviation(found.values(), spectra(signal)) < 1e-6
    summed = sum_contributions_m(generator.generate_hplus_hcross_m(BILBY | orbit))
    assert squared_error([summed[name][80:] for name in found], [h[80:] for h in found.values()]) < 1e-6


def test_dingo_skips_a_refusal_and_uses_or_refuses_every_key():
    generator = dingo_generator(
        seobnrv6ehm.dingo.WaveformGenerator, radial_anomaly_type="mean_anomaly", time_before_peak=3
    )
    found = generator.generate_hplus_hcross(BILBY | {"eccentricity": 0.2, "mean_per_ano": 1.0})
    assert deviation(found.values(), spectra(direct(anomaly_type="mean", time_before_peak=3))) < 1e-6
    with pytest.warns(UserWarning, match="Input domain error: no initial state"):
        assert np.isnan(generator.generate_hplus_hcross(BILBY | {"eccentricity": 0.95})["h_plus"]).all()
    with pytest.raises(s6.ArgumentError, match="lambda_2"):
        generator.generate_hplus_hcross(BILBY | {"lambda_2": 800.0})
    with pytest.raises(s6.ArgumentError, match="time_before_peak"):
        dingo_generator(seobnrv6ehm.dingo.WaveformGenerator, time_befor_peak=3)
