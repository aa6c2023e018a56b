"""``seobnrv6ehm.bilby.Likelihood`` against bilby's own."""

import concurrent.futures
import multiprocessing

import bilby
import numpy as np
import pytest
from bilby.core.prior import PowerLaw, PriorDict, Uniform
from scipy.special import logsumexp

import seobnrv6ehm as s6
from seobnrv6ehm.bilby import Likelihood, WaveformGenerator

MERGER = 1126259642.0
POINT = {"chirp_mass": 20.0, "mass_ratio": 0.3, "chi_1": 0.2, "chi_2": -0.1, "eccentricity": 0.3, "mean_per_ano": 1.0}
POINT |= {"theta_jn": 1.1, "phase": 0.3, "ra": 1.375, "dec": -1.21, "psi": 2.66, "geocent_time": MERGER}
POINT |= {"luminosity_distance": 700.0}
EVERYTHING = {f"{name}_marginalization": True for name in ("time", "phase", "distance")}


def generator(**arguments):
    return WaveformGenerator(4, 1024, MERGER - 2, waveform_arguments=arguments)


def network():
    bilby.core.utils.random.seed(1)
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1", "V1"])
    detectors[2].minimum_frequency = 30
    detectors[1].strain_data.notch_list = [(59, 61)]
    detectors.set_strain_data_from_power_spectral_densities(1024, 4, MERGER - 2)
    detectors.inject_signal(POINT, waveform_generator=generator(), raise_error=False)
    return detectors


@pytest.fixture(scope="module")
def detectors():
    return network()


def ranges(time="geocent_time"):
    chosen = {time: Uniform(MERGER - 0.05, MERGER + 0.05), "luminosity_distance": PowerLaw(2, 100, 3000)}
    return PriorDict(chosen | {"phase": Uniform(0, 2 * np.pi)})


@pytest.mark.parametrize("arguments", [{}, {"minimum_frequency": 25, "maximum_frequency": 200, "mode_array": [(2, 2)]}])
def test_it_equals_bilbys(detectors, arguments):
    frame = {"reference_frame": "H1L1", "time_reference": "L1"}
    others = {key: value for key, value in POINT.items() if key not in ("ra", "dec", "geocent_time")}
    for more, point in (({}, POINT), (frame, others | {"zenith": 1.0, "azimuth": 2.0, "L1_time": MERGER})):
        ours = Likelihood(detectors, generator(**arguments), **more)
        theirs = bilby.gw.GravitationalWaveTransient(detectors, generator(**arguments), **more)
        for change in ({}, {"theta_jn": 1.2}, {"geocent_time": MERGER + 0.3}, {"chirp_mass": 20.02}, {"psi": 0.0}):
            assert ours.log_likelihood(point | change) == pytest.approx(theirs.log_likelihood(point | change), abs=0.02)
        found, expected = (each.compute_per_detector_log_likelihood(dict(point)) for each in (ours, theirs))
        for key in ("H1_log_likelihood", "V1_log_likelihood"):
            assert found[key] == pytest.approx(expected[key], abs=0.02)


@pytest.mark.parametrize(
    ("name", "key", "grid"),
    [
        ("phase", "phase", np.linspace(0, 2 * np.pi, 300, endpoint=False)),
        ("distance", "luminosity_distance", np.linspace(400, 1200, 100)),
        ("time", "geocent_time", MERGER + np.linspace(-1e-3, 1e-3, 65)),
    ],
)
def test_a_marginal_is_the_sum_of_bilbys(detectors, name, key, grid):
    plain, priors = bilby.gw.GravitationalWaveTransient(detectors, generator()), ranges()
    terms = [plain.log_likelihood_ratio(POINT | {key: value}) for value in grid]
    expected = logsumexp(terms, b=priors[key].prob(grid) * np.ptp(grid) / (len(grid) - 1))
    ours = Likelihood(detectors, generator(), priors=priors, **{f"{name}_marginalization": True})
    assert isinstance(priors[key], float) and not ours.priors[key].is_fixed
    assert ours.log_likelihood_ratio(POINT | {key: priors[key]}) == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("reference", ["geocent", "H1"])
def test_the_marginalised_parameters_are_recovered(detectors, reference):
    ours = Likelihood(
        detectors, generator(), priors=ranges(f"{reference}_time"), time_reference=reference, **EVERYTHING
    )
    plain = bilby.gw.GravitationalWaveTransient(detectors, generator(), time_reference=reference)
    draws = [ours.generate_posterior_sample_from_marginalized_likelihood(dict(POINT)) for _ in range(200)]
    values = np.array([plain.log_likelihood_ratio(draw) for draw in draws])
    # Three Gaussian parameters lie 3/2 below their peak in the mean.
    assert values.max() > Likelihood(detectors, generator()).log_likelihood_ratio(POINT) - 0.3
    assert values.max() - values.mean() == pytest.approx(1.5, abs=0.35)


def test_late_angles_stand_for_bilbys(detectors):
    late = {key: value for key, value in POINT.items() if key not in ("mean_per_ano", "phase")}
    late |= {"late_anomaly": 2.0, "late_phase": 1.0}
    model, plain = generator(late_time=0.15), bilby.gw.GravitationalWaveTransient(detectors, generator())
    ours = Likelihood(detectors, model, priors=PriorDict({key: Uniform(0, 7) for key in late if "late" in key}))
    expected = plain.log_likelihood_ratio(point := model.rewound(late))
    assert ours.log_likelihood_ratio(late) == pytest.approx(expected, abs=0.02)
    completed = ours.generate_posterior_sample_from_marginalized_likelihood(late)
    assert completed == late | point and ours.marginalized_parameters == ["mean_per_ano", "phase"]
    assert ours.log_likelihood_ratio(completed) == ours.log_likelihood_ratio(late)
    with pytest.raises(s6.ArgumentError, match="only one of them"):
        ours.log_likelihood_ratio(completed | {"phase": point["phase"] + 1})


def test_it_pickles_and_serves_threads(detectors):
    ours = Likelihood(detectors, generator(), priors=ranges(), **EVERYTHING)
    points = [POINT | {"chirp_mass": mass} for mass in np.linspace(19, 21, 12)]
    expected = [ours.log_likelihood_ratio(point) for point in points]
    with concurrent.futures.ThreadPoolExecutor(3) as threads:
        assert list(threads.map(ours.log_likelihood_ratio, points)) == expected
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(ours.log_likelihood_ratio, points, chunksize=12) == expected


def test_a_refused_point_is_impossible(detectors):
    point = POINT | {"chirp_mass": 400}
    assert Likelihood(detectors, generator()).log_likelihood_ratio(point) < -1e300
    with pytest.raises(s6.DomainError):
        Likelihood(detectors, generator(catch_waveform_errors=False)).log_likelihood_ratio(point)


@pytest.mark.parametrize(
    ("changes", "more", "words"),
    [
        ({}, {"calibration_marginalization": True}, "calibration_marginalization is not served"),
        ({"recalib_H1_phase_0": Uniform(0, 1)}, {}, "recalib_H1_phase_0"),
        ({"phase": Uniform(0, 1)}, EVERYTHING, "uniform over 2 pi"),
        ({"late_phase": Uniform(0, 1)}, EVERYTHING, "late_phase"),
        ({"luminosity_distance": 100.0}, EVERYTHING, "no range of luminosity_distance"),
        ({"chirp_mass_source": Uniform(1, 2)}, EVERYTHING, "chirp_mass_source"),
        ({"geocent_time": Uniform(MERGER - 3, MERGER + 3)}, EVERYTHING, "the Earth turns"),
    ],
)
def test_what_it_cannot_serve_is_refused(detectors, changes, more, words):
    priors = PriorDict({**ranges(), **changes})
    before = dict(priors)
    with pytest.raises(s6.ArgumentError, match=words):
        Likelihood(detectors, generator(), priors=priors, **more)
    assert priors == before


def test_other_generators_and_calibration_models_are_refused():
    detectors = network()
    with pytest.raises(s6.ArgumentError, match=r"use seobnrv6ehm\.bilby\.WaveformGenerator"):
        Likelihood(detectors, bilby.gw.WaveformGenerator(4, 1024, 0, bilby.gw.source.lal_binary_black_hole))
    detectors[1].calibration_model = bilby.gw.calibration.CubicSpline("recalib_L1_", 20, 512, 5)
    with pytest.raises(s6.ArgumentError, match="CubicSpline"):
        Likelihood(detectors, generator())
