"""What bilby's WaveformGenerator makes of their inputs."""

import multiprocessing
import pickle

import bilby
import numpy as np
import pytest

import seobnrv6ehm as s6
from seobnrv6ehm.bilby import WaveformGenerator
from support import BINARY, DF, F_MAX, VIEW, deviation, direct, generic, spectra, squared_error

MASSES = {"mass_1": 30.0, "mass_2": 20.0, "luminosity_distance": 400.0, "theta_jn": 1.0, "phase": 0.3}
CIRCULAR = {**MASSES, "chi_1": 0.3, "chi_2": -0.1}
POINT = {**CIRCULAR, "eccentricity": 0.2, "mean_per_ano": 1.0}
SKY = {"ra": 0.0, "dec": 0.0, "psi": 0.0, "geocent_time": 2.0}
FREQUENCIES = np.arange(4097) * DF
# bilby's data end 2 s after the trigger.
FILLED = {"time_before_peak": 2, "taper_duration": 0.2}


def ours(point=POINT, **arguments):
    strain = WaveformGenerator(4, 2048, waveform_arguments=arguments).frequency_domain_strain(point)
    return strain and (strain["plus"], strain["cross"])


def in_band(signal, low=20):
    return [h * (low <= FREQUENCIES) for h in spectra(signal)]


@pytest.mark.parametrize("e", [0, 0.2, 0.4])
@pytest.mark.parametrize(
    ("times", "lead"), [({}, 2), ({"geocent_time": 103.5}, 3.5), ({"H1_time": 101}, 1), ({"geocent_time": 100}, 2)]
)
def test_the_segment_holds_what_a_far_earlier_start_puts_there_and_nothing_wraps(e, times, lead):
    point = POINT | {"mass_1": 36, "mass_2": 29, "eccentricity": e} | times
    early = direct(mass1=36, mass2=29, eccentricity=e, backward_time=60)
    generator = WaveformGenerator(4, 8192, 100, waveform_arguments={"minimum_frequency": 0, "reference_frequency": 20})
    strain = generator.time_domain_strain(point)["plus"]
    # Without the library's taper or transform: all but the first 0.2 s of the data is the plain signal.
    t = np.arange(round((0.2 - lead) * 8192), (4 - lead) * 8192) / 8192
    assert squared_error(strain[np.rint(t * 8192).astype(int)], early.polarizations(times=t, **VIEW)[1]) < 1e-6
    assert abs(strain[round(-lead * 8192)]) < 1e-6 * np.abs(strain).max()


def detector_with(point, signal, start):
    """Data that are not periodic: a stretch of a long signal, under bilby's own window."""
    detector = bilby.gw.detector.get_empty_interferometer("H1")
    sky = [point[key] for key in ("ra", "dec", "geocent_time")]
    t = start + np.arange(4 * 2048) / 2048
    times = t - point["geocent_time"] - detector.time_delay_from_geocenter(*sky)
    plus, cross = signal.polarizations(times=times, **VIEW | {"distance": point["luminosity_distance"]})[1:]
    factors = [detector.antenna_response(*sky, point["psi"], name) for name in ("plus", "cross")]
    detector.strain_data.set_from_time_domain_strain(factors[0] * plus + factors[1] * cross, 2048, 4, start)
    return detector


@pytest.mark.parametrize("e", [0.3, 0.6])
@pytest.mark.parametrize("anomaly", [1, 3])
def test_the_true_point_keeps_its_likelihood_in_data_that_are_not_periodic(e, anomaly):
    point = (
        POINT | SKY | {"mass_1": 36, "mass_2": 29, "chi_1": 0, "chi_2": 0, "eccentricity": e, "mean_per_ano": anomaly}
    )
    signal = s6.solve(mass1=36, mass2=29, f22_start=20, eccentricity=e, anomaly=anomaly, time_before_peak=10)
    for _ in range(2):
        model = bilby.gw.GravitationalWaveTransient([detector_with(point, signal, 0)], WaveformGenerator(4, 2048))
        snr = np.sqrt(-2 * model.noise_log_likelihood())
        point["luminosity_distance"] *= snr / 20
    assert snr == pytest.approx(20) and model.log_likelihood_ratio(point) > 200 - 0.5


@pytest.mark.parametrize("lead", [1.5, 2, 3])
def test_an_injection_fills_the_data_before_its_generator_knows_their_start(lead):
    point, generator = POINT | SKY | {"eccentricity": 0.4, "geocent_time": 1126259642.0}, WaveformGenerator(4, 2048)
    detectors = bilby.gw.detector.InterferometerList(["H1"])
    detectors.set_strain_data_from_zero_noise(2048, 4, point["geocent_time"] - lead)
    detectors.inject_signal(point, waveform_generator=generator, raise_error=False)
    assert bilby.gw.GravitationalWaveTransient(detectors, generator).log_likelihood(point) == pytest.approx(0, abs=1e-6)


def test_the_time_before_the_peak_can_be_chosen_or_left_to_the_start_frequency():
    chosen = direct(time_before_peak=1.5, taper_duration=0.2, taper_placement="before")
    assert deviation(ours(POINT | {"geocent_time": 3}, time_before_peak=1.5), in_band(chosen)) < 1e-9
    assert deviation(ours(time_before_peak=1.5), in_band(chosen)) < 1e-9
    assert deviation(ours(time_before_peak=0, f22_start=18), in_band(direct(f22_start=18))) < 1e-9
    # Neither reaches before the data.
    cut = direct(f22_start=10, segment_duration=4, segment_start=-2)
    assert deviation(ours(time_before_peak=0, f22_start=10), in_band(cut)) < 1e-9
    assert deviation(ours(POINT | {"geocent_time": 2}, time_before_peak=3), ours()) < 1e-3


def test_a_bound_plunge_starts_at_its_initial_state():
    orbit = {"separation": 40, "energy": 0.995, "angular_momentum": 0.8}
    assert s6.solve(**BINARY, **orbit, time_before_peak=4).start_time > -0.3
    assert deviation(ours(CIRCULAR | orbit), in_band(s6.solve(**BINARY, **orbit))) < 1e-9


@pytest.mark.parametrize(
    ("arguments", "low", "reference"),
    [
        ({}, 20, 20),
        ({"minimum_frequency": 25}, 25, 25),
        ({"f22_start": 15}, 20, 15),
        ({"reference_frequency": 10}, 20, 10),
        ({"reference_frequency": 20, "minimum_frequency": 25}, 25, 20),
    ],
)
def test_where_the_orbit_is_defined(arguments, low, reference):
    filled = direct(f22_start=reference, **FILLED | {"taper_duration": 4 / low})
    assert deviation(ours(**arguments), in_band(filled, low)) < 1e-9


@pytest.mark.parametrize(
    "spins",
    [
        {"a_1": 0.3, "tilt_1": 0.0, "a_2": 0.1, "tilt_2": np.pi, "phi_12": 1.0, "phi_jl": 2.0},
        {"a_1": 0.3, "cos_tilt_1": 1.0, "a_2": 0.1, "cos_tilt_2": -1.0},
        {"a_1": 0.3, "tilt_1": 0.0, "a_2": 0.1, "tilt_2": 3.14159},
        {"chi_1": 0.3, "chi_2": -0.1, "chi_1_in_plane": 0.0, "chi_2_in_plane": 0.0, "lambda_1": 0.0},
        {"spin_1z": 0.3, "spin_2z": -0.1, "spin_1x": 0.0},
    ],
)
def test_aligned_spins_in_any_form(spins):
    assert deviation(ours({**MASSES, **spins, "eccentricity": 0.2, "mean_per_ano": 1.0}), ours()) < 1e-9


def test_bilbys_conversions_and_the_users_own_apply():
    point = {key: value for key, value in POINT.items() if key not in ("mass_1", "mass_2", "theta_jn", "eccentricity")}
    point |= {"total_mass": 50, "mass_ratio": 2 / 3, "cos_theta_jn": np.cos(1), "log10_eccentricity": np.log10(0.2)}

    def conversion(parameters):
        parameters["eccentricity"] = 10 ** parameters.pop("log10_eccentricity")
        parameters.pop("lambda_2", None)
        return bilby.gw.conversion.convert_to_lal_binary_black_hole_parameters(parameters)

    generator = WaveformGenerator(4, 2048, parameter_conversion=conversion)
    assert deviation(generator.frequency_domain_strain(point).values(), ours()) < 1e-5
    with pytest.raises(s6.ArgumentError, match="lambda_2"):
        generator.frequency_domain_strain(point | {"lambda_2": 800})
    with pytest.raises(s6.ArgumentError, match="log10_eccentricity"):
        ours(point)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"lambda_2": 800}, "lambda_2 = 800.*tides"),
        ({"lambda_tilde": 300}, "lambda_tilde"),
        ({"chi_1_in_plane": 0.99}, "chi1.*all three components"),
        ({"dchi_2": 0.1}, "dchi_2"),
        ({"mean_per_ano": 0, "mean_per_anom": 1}, "mean_per_anom.*mean_per_ano"),
        ({"rel_anomaly": 2}, "rel_anomaly"),
        ({"energy": 1.01, "p_phi": 4}, "eccentricity = 0.2"),
    ],
)
def test_a_sampled_parameter_is_refused_by_name_every_time(more, words):
    generator = WaveformGenerator(4, 2048)
    generator.frequency_domain_strain(POINT)
    for _ in range(2):
        with pytest.raises(s6.ArgumentError, match=words):
            generator.frequency_domain_strain(POINT | more)


def test_spins_that_cannot_be_used_are_refused():
    for spins in ({"a_1": 0.5}, {"chi_eff": 0.3}):
        with pytest.raises(s6.ArgumentError, match=next(iter(spins))):
            ours(MASSES | spins)


def test_a_waveform_argument_is_used_or_refused():
    with pytest.raises(s6.ArgumentError, match=r"f22start.*did you mean f22_start"):
        ours(f22start=15)
    for key in ("TidalLambda1", "dQuadMon1", "NonGRDChi2", "pn_phase_order", "numerical_relativity_file"):
        with pytest.raises(s6.ArgumentError, match=key):
            ours(**{key: 2})
    with pytest.raises(s6.ArgumentError, match="accuracy"):
        ours(accuracy="best")
    assert deviation(ours(PhenomXPrecVersion=102, pn_spin_order=-1, pn_amplitude_order=0, mode_array=None), ours()) == 0


def test_a_harmless_key_gives_one_warning():
    with pytest.warns(s6.InputWarning, match="colour") as caught:
        assert deviation(ours(POINT | {"colour": 1.0}), ours(POINT | {"colour": 2.0})) == 0
    assert len(caught) == 1
    with pytest.warns(s6.InputWarning, match="pn_amplitude_order"):
        assert deviation(ours(pn_amplitude_order=1), ours()) == 0
    with pytest.raises(s6.ArgumentError, match="colour"):
        ours(colour="red")


def test_sampled_generic_orbits():
    for separation in (300, 500):
        expected = in_band(generic(4.2, 1.005, separation, **FILLED))
        assert (
            deviation(ours(CIRCULAR | {"separation": separation, "delta_energy": 0.005, "p_phi": 4.2}), expected) < 1e-7
        )
    assert deviation(ours(CIRCULAR | {"energy": 1.005, "momentum": 4.2}, momentum_type="p_phi"), expected) < 1e-7
    with pytest.raises(s6.ArgumentError, match="separation = 300 and separation = 400"):
        ours(CIRCULAR | {"separation": 300, "energy": 1.005, "p_phi": 4.2}, separation=400)
    with pytest.raises(s6.ArgumentError, match="delta_energy"):
        ours(CIRCULAR | {"energy": 1.005, "delta_energy": 0.1, "p_phi": 4.2})


def test_a_faulty_signal_is_skipped_unless_it_is_asked_for():
    point = MASSES | {"mass_1": 80, "mass_2": 11.2, "chi_1": 0.86, "chi_2": -0.88, "energy": 1.0141, "momentum": 0.678}
    assert ours(point, momentum_type="total") is None
    assert ours(point, momentum_type="total", strong_field="paper") is not None
    with pytest.raises(s6.DomainError, match="strong_field") as caught:
        ours(point, momentum_type="total", catch_waveform_errors="False")
    assert caught.value.reason == "strong_field"
    assert ours(POINT | {"mass_1": 60, "mass_2": 0.5}, skip_warnings="mass_ratio, higher_modes") is None


def test_the_strings_of_a_configuration_are_cast():
    typed = {"mode_array": [(2, 2), (3, 3)], "minimum_frequency": 22, "f22_start": 15, "lmax_nyquist": 2}
    strings = {key: str(value) for key, value in typed.items()} | {
        "catch_waveform_errors": "True",
        "t_backwards": "None",
    }
    assert deviation(ours(**strings), ours(**typed)) == 0
    assert deviation(ours(mode_array=[["2", "2"], ["2", "-2"]]), ours(mode_array=[(2, 2)])) == 0
    assert deviation(ours(mode_array=[(2, 2)]), ours()) > 0.01
    for bad in ({"f22_start": "low"}, {"mode_array": "[[2, 2], [3]]"}, {"catch_waveform_errors": "perhaps"}):
        with pytest.raises(s6.ArgumentError, match=next(iter(bad))):
            ours(**bad)


def test_it_takes_the_keywords_of_bilbys_main_branch():
    generator = WaveformGenerator(4, 2048, use_cache=False)
    for strain in (generator.frequency_domain_strain, generator.time_domain_strain):
        assert deviation(strain(POINT, xp=np).values(), strain(POINT).values()) == 0
        assert isinstance(strain(POINT, xp=np.ma)["plus"], np.ma.MaskedArray)
    assert generator.use_cache is False


def test_another_model_is_not_silently_replaced():
    with pytest.raises(s6.ArgumentError, match="IMRPhenomXPHM"):
        ours(waveform_approximant="IMRPhenomXPHM")
    with pytest.raises(s6.ArgumentError, match="lal_binary_neutron_star"):
        WaveformGenerator(4, 2048, frequency_domain_source_model=bilby.gw.source.lal_binary_neutron_star)
    with pytest.warns(s6.InputWarning, match="bilby_pipe's default"):
        generator = WaveformGenerator(4, 2048, waveform_arguments={"waveform_approximant": "IMRPhenomPv2"})
    assert generator.waveform_arguments["waveform_approximant"] == "SEOBNRv6EHM"
    with pytest.warns(s6.InputWarning, match="reference_frequency"):
        ours(POINT | {"reference_frequency": 50.0})


def likelihood(**arguments):
    detectors = bilby.gw.detector.InterferometerList(["H1"])
    detectors.set_strain_data_from_zero_noise(2 * F_MAX, 4)
    return bilby.gw.GravitationalWaveTransient(detectors, WaveformGenerator(4, 2048, waveform_arguments=arguments))


@pytest.mark.parametrize("arguments", [{"reference_frequency": 12}, {"f22_start": 12}, {"minimum_frequency": 12}])
def test_a_result_is_labelled_and_can_be_evaluated_again(arguments):
    model = likelihood(**arguments)
    sample = bilby.gw.conversion.generate_all_bbh_parameters(POINT | SKY, model)
    assert (sample["waveform_approximant"], sample["reference_frequency"]) == ("SEOBNRv6EHM", 12)
    assert model.log_likelihood_ratio(sample) == pytest.approx(model.log_likelihood_ratio(POINT | SKY))


@pytest.mark.filterwarnings("ignore:invalid value")
def test_the_nans_that_bilby_derives_for_a_vanishing_spin_do_no_harm():
    sample = {key: np.float64(value) for key, value in (POINT | {"chi_2": 0}).items()}
    for _ in range(2):
        sample = bilby.gw.conversion.generate_all_bbh_parameters(sample)
    assert np.isnan(sample["spin_2z"])
    plain = {key: sample[key] for key in POINT}
    assert deviation(ours(sample | {"reference_frequency": 20}), ours(plain)) == 0


def test_it_works_in_spawned_workers():
    model, points = likelihood(), [POINT | SKY, POINT | SKY | {"eccentricity": 0.95}]
    assert b"seobnrv6ehm.bilby" in pickle.dumps(model)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        fine, refused = pool.map(model.log_likelihood_ratio, points)
    assert refused < -1e300 < fine == model.log_likelihood_ratio(points[0])
