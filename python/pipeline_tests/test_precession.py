"""Spins in any direction through each framework. cases.txt has the keys of the source frame."""

import bilby
import lal
import numpy as np
import pycbc.waveform
import pytest
from astropy import units as u
from bilby.core.prior import PriorDict, Uniform
from dingo.gw.domains import UniformFrequencyDomain
from dingo.gw.waveform_generator import NewInterfaceWaveformGenerator, sum_contributions_m
from pesummary.gw import waveform as pesummary_waveform
from pyseobnr import generate_waveform as theirs
from RIFT import lalsimutils
from RIFT.physics import GWSignal
from scipy.special import logsumexp

import seobnrv6ehm as s6
import seobnrv6ehm.dingo
from seobnrv6ehm import pyseobnr as ours
from seobnrv6ehm.bilby import Likelihood, WaveformGenerator, recommended_highest_mode
from seobnrv6ehm.gwsignal import SEOBNRv6EHM
from support import BINARY, DF, DT, F_MAX, VIEW, complete, deviation, direct, squared_error

IN_PLANE = {"spin1x": 0.4, "spin1y": -0.2, "spin2x": 0.1, "spin2y": 0.5}
MERGER = 1126259642.0
ANGLES = {"a_1": 0.7, "a_2": 0.4, "tilt_1": 1.2, "tilt_2": 2.0, "phi_12": 1.7, "phi_jl": 0.3, "theta_jn": 1.1}
POINT = {"mass_1": 36.0, "mass_2": 12.0, **ANGLES, "eccentricity": 0.2, "mean_per_ano": 1.0, "phase": 0.9}
POINT |= {"luminosity_distance": 700.0}
SKY = {"ra": 1.375, "dec": -1.21, "psi": 2.66, "geocent_time": MERGER}


def by_lals_conversion(point, f_ref, phase, **more):
    """The direct call, with the source frame that LAL finds for bilby's angles."""
    names = ("theta_jn", "phi_jl", "tilt_1", "tilt_2", "phi_12", "a_1", "a_2")
    masses = [point["mass_1"], point["mass_2"]]
    iota, *spins = bilby.gw.conversion.bilby_to_lalsimulation_spins(
        *(point[name] for name in names), *(mass * lal.MSUN_SI for mass in masses), f_ref, phase
    )
    source = dict(zip(("mass1", "mass2", *(f"spin{i}{x}" for i in "12" for x in "xyz")), masses + spins, strict=True))
    orbit = {"f22_start": f_ref, "eccentricity": point["eccentricity"], "anomaly": point["mean_per_ano"]}
    signal = s6.solve(**source, **orbit, minimum_frequency=20, segment_duration=4, **more)
    view = {"distance": point["luminosity_distance"], "inclination": iota, "phi_ref": point["phase"]}
    return [h[80:] for h in signal.fd_polarizations(DF, F_MAX, **view)[1:]]


def as_in_a_result(point):
    completed = bilby.gw.conversion.generate_mass_parameters(point | {"reference_frequency": 20.0})
    return bilby.gw.conversion.generate_spin_parameters(completed)


def generator(duration=4, **arguments):
    return WaveformGenerator(duration, 2 * F_MAX, MERGER + 2 - duration, waveform_arguments=arguments)


def network(point, duration=4):
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_zero_noise(2 * F_MAX, duration, MERGER + 2 - duration)
    detectors.inject_signal(point, waveform_generator=generator(duration), raise_error=False)
    return detectors


@pytest.mark.parametrize("seed", range(12))
def test_bilbys_angles_mean_what_they_do_in_lal(seed):
    random = np.random.default_rng(seed)
    point = POINT | {name: random.uniform(0, np.pi) for name in ("tilt_1", "tilt_2", "theta_jn")}
    point |= {name: random.uniform(0, 2 * np.pi) for name in ("phi_12", "phi_jl", "phase")}
    point |= [{}, {"mass_1": 12.0, "mass_2": 36.0}, {"a_1": 0.0}, {"tilt_2": 0.0}][seed % 4]
    f_ref = [20.0, 15.0, 26.0][seed % 3]
    found = generator(reference_frequency=f_ref).frequency_domain_strain(point | SKY)
    expected = by_lals_conversion(point, f_ref, point["phase"], segment_start=-2)
    assert deviation([h[80:] for h in found.values()], expected) < 1e-6


def test_bilbys_aligned_and_in_plane_parts():
    others = {key: value for key, value in POINT.items() if key not in ("a_1", "tilt_1")}
    point = others | {"chi_1": 0.7 * np.cos(1.2), "chi_1_in_plane": 0.7 * np.sin(1.2)}
    found = generator().frequency_domain_strain(point | SKY)
    assert deviation([h[80:] for h in found.values()], by_lals_conversion(POINT, 20.0, 0.9, segment_start=-2)) < 1e-6


def test_bilby_takes_the_source_frame_too():
    completed = as_in_a_result(POINT | SKY)
    kept = [key for key in POINT | SKY if key not in ANGLES] + [f"spin_{i}{x}" for i in "12" for x in "xyz"]
    point = {key: completed[key] for key in kept}
    found = generator().frequency_domain_strain(point | {"iota": completed["iota"]})
    assert deviation(found.values(), generator().frequency_domain_strain(POINT | SKY).values()) < 1e-6
    with pytest.raises(s6.ArgumentError, match="go together"):
        generator().frequency_domain_strain(point | {"theta_jn": 1.1})


def test_a_results_samples_give_the_same_signal():
    model, point = generator(reference_frequency=20.0), POINT | SKY
    completed = as_in_a_result(point)
    assert "spin_1x" in completed and "iota" in completed
    expected = list(model.frequency_domain_strain(point).values())
    assert deviation(model.frequency_domain_strain(completed).values(), expected) < 1e-6
    with pytest.raises(s6.ArgumentError, match="disagree"):
        model.frequency_domain_strain(completed | {"phase": 2.0})


def test_the_likelihood_equals_bilbys_with_and_without_the_phase():
    detectors = network(point := POINT | SKY)
    own, plain = Likelihood(detectors, generator()), bilby.gw.GravitationalWaveTransient(detectors, generator())
    for change in (
        {},
        {"theta_jn": 1.2},
        {"phase": 1.0},
        {"phi_jl": 0.5},
        {"psi": 2.0},
        {"tilt_1": 1.21},
        {"ra": 1.38},
    ):
        expected = plain.log_likelihood_ratio(point | change)
        assert own.log_likelihood_ratio(point | change) == pytest.approx(expected, abs=0.02)

    phases = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    expected = logsumexp([plain.log_likelihood_ratio(point | {"phase": phase}) for phase in phases], b=1 / len(phases))
    own = Likelihood(
        detectors, generator(), priors=PriorDict({"phase": Uniform(0, 2 * np.pi)}), phase_marginalization=True
    )
    assert own.log_likelihood_ratio(point) == pytest.approx(expected, abs=0.02)
    drawn = own.generate_posterior_sample_from_marginalized_likelihood(dict(point))
    assert plain.log_likelihood_ratio(drawn) > plain.log_likelihood_ratio(point) - 10
    completed = as_in_a_result(drawn)
    assert own.log_likelihood_ratio(completed) == pytest.approx(expected, abs=0.02)


def test_late_angles_serve_precessing_spins():
    detectors, model = network(POINT | SKY), generator(late_time=0.15)
    late = {key: value for key, value in (POINT | SKY).items() if key not in ("mean_per_ano", "phase")}
    late |= {"late_anomaly": 2.0, "late_phase": 1.0}
    expected = bilby.gw.GravitationalWaveTransient(detectors, generator()).log_likelihood_ratio(model.rewound(late))
    assert Likelihood(detectors, model).log_likelihood_ratio(late) == pytest.approx(expected, abs=0.02)


def test_multiband_serves_and_relative_binning_is_refused():
    point = POINT | SKY | {"mass_1": 8.0, "mass_2": 2.0, "luminosity_distance": 170.0}
    detectors, chirp_mass = network(point, 32), bilby.gw.conversion.component_masses_to_chirp_mass(8, 2)
    highest_mode = recommended_highest_mode(point | {"chirp_mass": chirp_mass}, 32, 20)
    banded = bilby.gw.likelihood.MBGravitationalWaveTransient(detectors, generator(32), chirp_mass, highest_mode)
    expected = bilby.gw.GravitationalWaveTransient(detectors, generator(32)).log_likelihood_ratio(point)
    assert expected > 100 and banded.log_likelihood_ratio(point) == pytest.approx(expected, abs=0.02)
    with pytest.raises(s6.ArgumentError, match="relative binning"):
        bilby.gw.likelihood.RelativeBinningGravitationalWaveTransient(
            detectors, generator(32), point | {"eccentricity": 0}
        )


@pytest.mark.parametrize("kind", [NewInterfaceWaveformGenerator, seobnrv6ehm.dingo.WaveformGenerator])
@pytest.mark.parametrize("phase", [0.0, None])
def test_dingo(kind, phase):
    s6.register_with_gwsignal()
    domain = UniformFrequencyDomain(f_min=20.0, f_max=F_MAX, delta_f=DF)
    model = kind(approximant="SEOBNRv6EHM", domain=domain, f_ref=20.0, f_start=20.0, spin_conversion_phase=phase)
    found = [h[80:] for h in model.generate_hplus_hcross(POINT).values()]
    assert deviation(found, by_lals_conversion(POINT, 20.0, POINT["phase"] if phase is None else phase)) < 1e-6
    if phase is not None:
        summed = sum_contributions_m(model.generate_hplus_hcross_m(POINT))
        assert squared_error([h[80:] for h in summed.values()], found) < 1e-6


def test_rift_pesummary_and_bilbys_gwsignal_generator():
    s6.register_with_gwsignal()
    expected = direct(**IN_PLANE).polarizations(DT, **VIEW)[1:]
    spins = {key.replace("pin", ""): value for key, value in (BINARY | IN_PLANE).items() if "spin" in key}
    masses = {"m1": 30 * lal.MSUN_SI, "m2": 20 * lal.MSUN_SI, "dist": 400 * s6.MPC_SI}
    source = lalsimutils.ChooseWaveformParams(**masses, **spins, fmin=20.0, deltaT=DT, eccentricity=0.2, meanPerAno=1.0)
    modes = GWSignal.hlmoft(source, 4, approx_string="SEOBNRv6EHM")
    strain = sum(lal.SpinWeightedSphericalHarmonic(1.0, -0.3, -2, *name) * h.data.data for name, h in modes.items())
    assert len(modes) == 21 and deviation([strain.real, -strain.imag], expected) < 1e-9

    point = {key.replace("spin", "spin_").replace("mass", "mass_"): value for key, value in (BINARY | IN_PLANE).items()}
    point |= {"luminosity_distance": 400, "iota": 1.0, "phase": 0.3, "eccentricity": 0.2, "mean_per_ano": 1.0}
    found = pesummary_waveform.td_waveform({key: np.array([x]) for key, x in point.items()}, "SEOBNRv6EHM", DT, 20)
    assert deviation(found.values(), expected) < 1e-7

    arguments = {"waveform_approximant": "SEOBNRv6EHM", "reference_frequency": 20, "f22_start": 20}
    model = bilby.gw.waveform_generator.GWSignalWaveformGenerator(
        duration=4, sampling_frequency=2 * F_MAX, eccentric=True, waveform_arguments=arguments
    )
    found = [h[80:] for h in model.frequency_domain_strain(POINT).values()]
    assert deviation(found, by_lals_conversion(POINT, 20.0, POINT["phase"], segment_start=-2)) < 1e-6


def test_pycbc_and_gwsignal_have_all_21_modes():
    source = {**BINARY, **IN_PLANE, "eccentricity": 0.2, "anomaly": 1.0, "distance": 400}
    _, expected = direct(**IN_PLANE).modes(DT, distance=400)
    keys = source | {"approximant": "SEOBNRv6EHM", "f_lower": 20}
    found = pycbc.waveform.get_td_waveform_modes(**keys, delta_t=DT, condition=0)
    assert len(expected) == 21 and found.keys() == expected.keys()
    assert (
        deviation([found[name][0].numpy() + 1j * found[name][1].numpy() for name in expected], expected.values()) < 1e-9
    )

    found = pycbc.waveform.get_fd_waveform_modes(**keys, delta_f=DF, f_final=F_MAX)
    _, spectra = complete(**IN_PLANE).fd_modes(frequencies=np.arange(4097) * DF, distance=400)
    assert (
        deviation([found[name][0].numpy() + 1j * found[name][1].numpy() for name in spectra], spectra.values()) < 1e-5
    )

    units = {"mass1": u.solMass, "mass2": u.solMass, "distance": u.Mpc}
    keys = {key: value * units.get(key, 1) for key, value in source.items()}
    found = SEOBNRv6EHM().generate_td_modes(**keys, f22_start=20, deltaT=DT, condition=0)
    assert deviation([found[name].value for name in expected], expected.values()) < 1e-9


def test_pycbcs_spherical_spins():
    keys = {
        "approximant": "SEOBNRv6EHM",
        "mass1": 30,
        "mass2": 20,
        "f_lower": 20,
        "delta_f": DF,
        "f_final": F_MAX,
        "distance": 400,
    }
    found = pycbc.waveform.get_fd_waveform(**keys, spin1_a=0.5, spin1_polar=np.arccos(0.6), spin1_azimuthal=np.pi / 2)
    assert deviation(found, pycbc.waveform.get_fd_waveform(**keys, spin1y=0.4, spin1z=0.3)) < 1e-6


@pytest.mark.parametrize("masses", [(40.0, 10.0), (10.0, 40.0)])
def test_the_first_cycles_are_seobnrv5phms(masses):
    """With nothing optimised. Negated in-plane spins are shown to fail."""
    source = BINARY | IN_PLANE | VIEW | dict(zip(("mass1", "mass2"), masses, strict=True))
    source |= {"f22_start": 12.0, "f_ref": 12.0, "deltaT": 1 / 4096}

    def early(package, keys):
        return [h.data.data[:1024] for h in package.GenerateWaveform(keys).generate_td_polarizations()]

    expected = early(theirs, source | {"approximant": "SEOBNRv5PHM"})
    negated = {key: -value for key, value in IN_PLANE.items()}
    assert deviation(early(ours, source), expected) < 0.03 < 0.1 < deviation(early(ours, source | negated), expected)


def test_the_geometric_modes_are_seobnrv5phms():
    arguments = (3.0, [0.4, -0.2, 0.3], [0.1, 0.5, -0.1], 0.012)
    found = ours.generate_modes_opt(*arguments, settings={"M": 50, "dt": 1 / 4096})[1]
    expected = theirs.generate_modes_opt(*arguments, approximant="SEOBNRv5PHM", settings={"M": 50, "dt": 1 / 4096})[1]
    assert len(found) == 21
    assert deviation([h[:1024] for h in found.values()], [expected[name][:1024] for name in found]) < 0.03
