"""The multiband, relative-binning and ROQ likelihoods equal the full one, and bilby_pipe runs."""

import bilby
import numpy as np
import pytest
from bilby.gw import likelihood as likelihoods

import seobnrv6ehm as s6
from seobnrv6ehm.bilby import WaveformGenerator, recommended_highest_mode
from support import deviation, example, run

MERGER, SNR = 1126259642.0, 20
VIEW = {"theta_jn": 1.0, "phase": 0.3, "ra": 1.375, "dec": -1.21, "psi": 2.66, "geocent_time": MERGER}


class Injection:
    def __init__(self, mass_1, mass_2, e, duration, rate=2048, **arguments):
        self.generator = lambda **more: WaveformGenerator(
            duration, rate, MERGER + 2 - duration, waveform_arguments=arguments | more
        )
        self.chirp_mass = bilby.gw.conversion.component_masses_to_chirp_mass(mass_1, mass_2)
        binary = {"chirp_mass": self.chirp_mass, "mass_ratio": mass_2 / mass_1, "chi_1": 0.05, "chi_2": 0.0}
        self.point = {**binary, **VIEW, "eccentricity": e, "mean_per_ano": 1.0, "luminosity_distance": 100.0}
        self.detectors = bilby.gw.detector.InterferometerList(["H1"])
        for _ in range(2):
            self.detectors.set_strain_data_from_zero_noise(rate, duration, MERGER + 2 - duration)
            self.detectors.inject_signal(self.point, waveform_generator=self.generator(), raise_error=False)
            self.point["luminosity_distance"] *= self.detectors[0].meta_data["optimal_SNR"] / SNR
        self.full = bilby.gw.GravitationalWaveTransient(self.detectors, self.generator())
        assert self.full.log_likelihood_ratio(self.point) == pytest.approx(SNR**2 / 2)

    def multiband(self, highest_mode, generator=None):
        generator = generator or self.generator()
        return likelihoods.MBGravitationalWaveTransient(self.detectors, generator, self.chirp_mass, highest_mode)

    def error(self, likelihood, **changes):
        point = self.point | changes
        return abs(likelihood.log_likelihood_ratio(point) - self.full.log_likelihood_ratio(point))


def test_multiband_for_neutron_star_masses():
    injection = Injection(1.5, 1.3, 0.1, 256, minimum_frequency=20, maximum_frequency=1024)
    for highest_mode in (4, recommended_highest_mode(injection.point, 256, 20)):
        multiband = injection.multiband(highest_mode)
        assert injection.error(multiband) < 0.1 and injection.error(multiband, eccentricity=0.1001) < 0.1


def test_multiband_cuts_a_long_signal_and_the_band_as_the_grid_does():
    injection = Injection(8, 2, 0.2, 16, f22_start=12, minimum_frequency=25, maximum_frequency=400)
    assert injection.error(injection.multiband(8)) < 0.05


def test_one_generator_serves_the_injection_and_then_the_bands():
    injection = Injection(8, 2, 0.1, 32)
    generator = injection.generator()
    generator.frequency_domain_strain(injection.point)
    assert injection.error(injection.multiband(6, generator)) < 0.01
    with pytest.raises(s6.ArgumentError, match="frequencies"):
        generator.time_domain_strain(injection.point)


@pytest.mark.parametrize("case", [(1.5, 1.3, 0.3, 128), (8, 2, 0.4, 32), (5, 5, 0.6, 32)])
def test_the_recommended_bands_suffice_and_narrow_ones_stop_the_run(case):
    injection = Injection(*case)
    assert injection.error(injection.multiband(recommended_highest_mode(injection.point, case[3], 20))) < 0.01
    for highest_mode in (2, 4):
        with pytest.raises(s6.ArgumentError, match="recommended_highest_mode"):
            injection.error(injection.multiband(highest_mode))


def test_the_quadrupole_of_a_circular_orbit_needs_no_more_than_bilbys_default():
    injection = Injection(8, 2, 0.0, 32, mode_array=[(2, 2)])
    multiband = injection.multiband(2)
    assert injection.error(multiband) < 0.05
    with pytest.raises(s6.ArgumentError, match="generic orbit"):
        multiband.log_likelihood_ratio(injection.point | {"mean_per_ano": 0, "energy": 1.01, "p_phi": 4})


def test_the_recommendation_reads_priors():
    uniform = bilby.core.prior.Uniform
    priors = bilby.gw.prior.BBHPriorDict(
        {"mass_1": uniform(8, 9), "mass_2": uniform(2, 3), "eccentricity": uniform(0, 0.4)}
    )
    corner = {"chirp_mass": priors.minimum_chirp_mass, "eccentricity": 0.4}
    assert recommended_highest_mode(priors, 32, 20) >= recommended_highest_mode(corner, 32, 20) > 6
    assert recommended_highest_mode(corner, 32, 10) < recommended_highest_mode(corner, 32, 20)
    assert recommended_highest_mode(corner | {"eccentricity": 0}, 32, 20) == 4
    for bad in ({"chirp_mass": 3}, corner | {"eccentricity": uniform(0, 1)}):
        with pytest.raises(s6.ArgumentError, match="eccentricity"):
            recommended_highest_mode(bad, 32, 20)


def test_relative_binning():
    injection = Injection(30, 20, 0.02, 4, f22_start=15)
    binned = likelihoods.RelativeBinningGravitationalWaveTransient(
        injection.detectors, injection.generator(), injection.point, epsilon=0.05
    )
    assert injection.error(binned) < 1e-3 and injection.error(binned, luminosity_distance=1000) < 1e-3
    # Away from the fiducial point the method has its own error, but the nodes are still the grid's values.
    point = injection.point | {"eccentricity": 0.03}
    at_edges, on_grid = (model.waveform_generator.frequency_domain_strain(point) for model in (binned, injection.full))
    assert deviation(at_edges.values(), [h[binned.bin_inds] for h in on_grid.values()]) < 1e-8
    for orbit in ({"eccentricity": 0.3}, {"eccentricity": 0, "energy": 1.01, "p_phi": 3}):
        with pytest.raises(s6.ArgumentError, match=r"relative binning would be wrong.*use the full likelihood"):
            binned.log_likelihood_ratio(injection.point | orbit)


def test_relative_binning_stops_at_an_eccentric_fiducial_point():
    injection = Injection(30, 20, 0.3, 4)
    with pytest.raises(s6.ArgumentError, match="relative binning would be wrong"):
        likelihoods.RelativeBinningGravitationalWaveTransient(
            injection.detectors, injection.generator(), injection.point
        )


def test_the_phase_is_marginalized_for_the_quadrupole_alone():
    injection = Injection(30, 10, 0.4, 4, mode_array=[(2, 2)])

    def marginal(**more):
        priors = {"phase": bilby.core.prior.Uniform(0, 2 * np.pi)}
        likelihood = bilby.gw.GravitationalWaveTransient(
            injection.detectors, injection.generator(**more), priors=priors, phase_marginalization=True
        )
        return likelihood.log_likelihood_ratio(injection.point | {"phase": 0})

    phases = np.linspace(0, np.pi, 200, endpoint=False)
    summed = [injection.full.log_likelihood_ratio(injection.point | {"phase": phase}) for phase in phases]
    assert marginal() == pytest.approx(np.logaddexp.reduce(summed) - np.log(len(phases)), abs=0.01)
    with pytest.raises(s6.ArgumentError, match=r"\(3, 3\).*turn it off"):
        marginal(mode_array=None)


@pytest.mark.parametrize("given", [False, True])
def test_roq(given):
    """Any orthonormal basis of the band is exact. This one has its nodes in two different orders."""
    injection = Injection(30, 20, 0.2, 4, rate=512, f22_start=10)
    band = injection.detectors[0].frequency_array[injection.detectors[0].frequency_mask]
    orders = {"linear": np.arange(len(band)), "quadratic": np.arange(len(band))[::-1]}
    nodes = {f"frequency_nodes_{name}": band[order] for name, order in orders.items()}
    if given:
        strain = injection.generator(**nodes).frequency_domain_strain(injection.point)
        full = injection.generator().frequency_domain_strain(injection.point)["cross"][80:]
        for name, order in orders.items():
            np.testing.assert_allclose(strain[name]["cross"], full[order], rtol=1e-6)
        return
    matrices = {f"{name}_matrix": np.eye(len(band), dtype=complex)[:, order] for name, order in orders.items()}
    priors = bilby.gw.prior.BBHPriorDict()
    priors["geocent_time"] = bilby.core.prior.Uniform(MERGER - 0.01, MERGER + 0.01)
    roq = likelihoods.ROQGravitationalWaveTransient(
        injection.detectors, injection.generator(**nodes), priors, **matrices
    )
    assert injection.error(roq) < 0.05 and injection.error(roq, eccentricity=0.22) < 0.05


def test_bilby_pipe_recovers_its_injection(tmp_path):
    folder = example("bilby_pipe", tmp_path)
    log = run("bilby_pipe", "injection.ini", "--local", cwd=folder)
    assert "pool with 2 processes" in log and "InputWarning" not in log
    result = bilby.read_in_result(next(folder.glob("out/result/*_result.hdf5")))
    posterior = result.posterior
    assert {*posterior["waveform_approximant"]} == {result.waveform_approximant} == {"SEOBNRv6EHM"}
    assert {*posterior["reference_frequency"]} == {result.reference_frequency} == {20}
    # The stored arguments rebuild the generator, as for bilby's plots.
    assert result.waveform_generator_class is WaveformGenerator
    generator = WaveformGenerator(4, 1024, waveform_arguments=result.waveform_arguments)
    assert np.abs(generator.frequency_domain_strain(dict(posterior.iloc[-1]))["plus"]).max() > 0
    assert posterior["eccentricity"].median() == pytest.approx(0.2, abs=0.01)
    assert posterior["chirp_mass"].median() == pytest.approx(25, abs=0.2)
    assert posterior["eccentricity"].std() < 0.03 and posterior["phase"].std() > 0
    matched = posterior["H1_matched_filter_snr"].abs().median()
    sampled = {"eccentricity": 0.2, "chirp_mass": 25}
    derived = {"mean_per_ano": 2, "phase": 1.3, "luminosity_distance": 1200, "geocent_time": MERGER}
    for key, value in (sampled | derived | {"H1_optimal_snr": matched}).items():
        low, high = posterior[key].quantile([0.05, 0.95])
        assert low < value < high, key
    assert posterior["H1_optimal_snr"].median() == pytest.approx(matched, rel=0.05)
