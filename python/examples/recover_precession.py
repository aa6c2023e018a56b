"""Injects an eccentric, precessing signal into two LIGO detectors without noise, and recovers both effects with bilby.

Usage: recover_precession.py OUTPUT_FOLDER
"""

import sys
import time

import bilby
import numpy as np
from bilby.core.prior import PowerLaw, PriorDict, Sine, Uniform

from seobnrv6ehm.bilby import Likelihood, WaveformGenerator

DURATION, RATE, MERGER = 4, 1024, 1126259642.4
FIXED = {"mass_ratio": 0.3, "a_2": 0.0, "tilt_2": 0.0, "phi_12": 0.0}
FIXED |= {"theta_jn": 1.0, "ra": 1.375, "dec": -1.21, "psi": 2.66}
SAMPLED = {"chirp_mass": 22.0, "eccentricity": 0.2, "late_anomaly": 2.0, "a_1": 0.7, "tilt_1": 1.3, "phi_jl": 1.0}
MARGINALISED = {"luminosity_distance": 700.0, "geocent_time": MERGER, "phase": 1.3}


def main(folder: str) -> None:
    bilby.core.utils.random.seed(1)
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_zero_noise(RATE, DURATION, start_time=MERGER + 1 - DURATION)
    # The eccentricity and the spins' directions hold at this frequency.
    generator = WaveformGenerator(DURATION, RATE, waveform_arguments={"reference_frequency": 15.0})
    detectors.inject_signal(parameters=FIXED | SAMPLED | MARGINALISED, waveform_generator=generator)

    priors = PriorDict(dict(FIXED))
    priors["chirp_mass"] = Uniform(20, 24, "chirp_mass")
    priors["eccentricity"] = Uniform(0, 0.4, "eccentricity")
    priors["a_1"] = Uniform(0, 0.95, "a_1")
    priors["tilt_1"] = Sine(name="tilt_1")
    priors["luminosity_distance"] = PowerLaw(2, 100, 3000, "luminosity_distance")
    priors["geocent_time"] = Uniform(MERGER - 0.03, MERGER + 0.03, "geocent_time")
    for angle in ("late_anomaly", "phi_jl", "phase"):
        priors[angle] = Uniform(0, 2 * np.pi, angle, boundary="periodic")
    likelihood = Likelihood(
        detectors,
        generator,
        priors=priors,
        distance_marginalization=True,
        time_marginalization=True,
        phase_marginalization=True,
    )

    start = time.perf_counter()
    settings = {"sampler": "dynesty", "nlive": 300, "sample": "rslice", "bound": "multi", "slices": 6, "npool": 2}
    result = bilby.run_sampler(likelihood, priors, outdir=folder, clean=True, check_point_plot=False, **settings)
    print(f"\nSampling took {time.perf_counter() - start:.0f} s. Medians and 90% intervals:")
    for name, injected in SAMPLED.items():
        low, median, high = np.percentile(result.posterior[name], [5, 50, 95])
        print(f"  {name}: {median:.3f} ({low:.3f} to {high:.3f}); injected {injected}")
    print(f"Network SNR: {np.linalg.norm([detector.meta_data['optimal_SNR'] for detector in detectors]):.1f}")


if __name__ == "__main__":
    main(sys.argv[1])
