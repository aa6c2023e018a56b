"""Injects an eccentric signal into two LIGO detectors without noise, and recovers it with bilby on two cores.

Usage: recover_injection.py OUTPUT_FOLDER. If pyseobnr is installed, it also times a likelihood with SEOBNRv5EHM.
"""

import importlib.util
import sys
import time
from typing import Any

import bilby
import numpy as np

from seobnrv6ehm.bilby import Likelihood, WaveformGenerator

DURATION, RATE, F22_START = 4, 1024, 15.0
FIXED = {"mass_ratio": 0.8, "chi_1": 0.2, "chi_2": 0.0, "luminosity_distance": 1500.0, "theta_jn": 0.6}
SKY = {"ra": 1.375, "dec": -1.21, "psi": 2.66, "geocent_time": 1126259642.4}
INJECTION = {**FIXED, **SKY, "chirp_mass": 25.0, "eccentricity": 0.2, "late_anomaly": 2.0, "phase": 1.3}


def seobnrv5ehm(
    frequency_array: Any, mass_1: float, mass_2: float, eccentricity: float, mean_per_ano: float, **_: Any
) -> Any:
    """The peer, for its cost only."""
    from pyseobnr.generate_waveform import GenerateWaveform

    source = {
        "mass1": mass_1,
        "mass2": mass_2,
        "spin1z": FIXED["chi_1"],
        "eccentricity": eccentricity,
        "rel_anomaly": mean_per_ano,
    }
    grid = {"f22_start": F22_START, "f_ref": F22_START, "deltaF": 1 / DURATION, "deltaT": 1 / RATE, "f_max": RATE / 2}
    plus, cross = GenerateWaveform(
        {**source, **grid, "approximant": "SEOBNRv5EHM", "lmax_nyquist": 1}
    ).generate_fd_polarizations()
    return {"plus": plus.data.data[: len(frequency_array)], "cross": cross.data.data[: len(frequency_array)]}


def milliseconds_per_call(likelihood: Any, points: list[dict[str, float]]) -> float:
    def cost(point: dict[str, float]) -> float:
        start = time.perf_counter()
        likelihood.log_likelihood_ratio(point)
        return time.perf_counter() - start

    return 1e3 * float(np.median([cost(point) for point in points]))


def main(folder: str) -> None:
    bilby.core.utils.random.seed(1)
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_zero_noise(RATE, DURATION, start_time=SKY["geocent_time"] + 1 - DURATION)
    arguments = {"reference_frequency": F22_START}
    generator = WaveformGenerator(DURATION, RATE, waveform_arguments=arguments)
    detectors.inject_signal(parameters=INJECTION, waveform_generator=generator)

    priors = bilby.core.prior.PriorDict({**FIXED, **SKY})
    priors["chirp_mass"] = bilby.core.prior.Uniform(23, 27, "chirp_mass")
    priors["eccentricity"] = bilby.core.prior.Uniform(0, 0.4, "eccentricity")
    for angle in ("late_anomaly", "phase"):
        priors[angle] = bilby.core.prior.Uniform(0, 2 * np.pi, angle, boundary="periodic")
    likelihood = Likelihood(detectors, generator, priors=priors, phase_marginalization=True)

    start = time.perf_counter()
    settings = {"sampler": "dynesty", "nlive": 300, "sample": "rslice", "bound": "multi", "slices": 4, "npool": 2}
    result = bilby.run_sampler(likelihood, priors, outdir=folder, clean=True, check_point_plot=False, **settings)
    print(f"\nSampling took {time.perf_counter() - start:.0f} s. Medians and 90% intervals:")
    for name in ("chirp_mass", "eccentricity"):
        low, median, high = np.percentile(result.posterior[name], [5, 50, 95])
        print(f"  {name}: {median:.3f} ({low:.3f} to {high:.3f}); injected {INJECTION[name]}")

    print(f"Network SNR: {np.linalg.norm([detector.meta_data['optimal_SNR'] for detector in detectors]):.1f}")
    points = [priors.sample() for _ in range(40)]
    print(f"One likelihood: {milliseconds_per_call(likelihood, points):.2f} ms")
    if importlib.util.find_spec("pyseobnr"):
        theirs = bilby.gw.WaveformGenerator(DURATION, RATE, frequency_domain_source_model=seobnrv5ehm)
        peer = bilby.gw.GravitationalWaveTransient(detectors, theirs)
        print(
            f"  with SEOBNRv5EHM: {milliseconds_per_call(peer, [generator.rewound(point) for point in points]):.0f} ms"
        )


if __name__ == "__main__":
    main(sys.argv[1])
