"""Posteriors of injections in Gaussian noise: one of neutron stars, or a probability-probability test of many."""

import argparse
import json
import logging
import multiprocessing
from pathlib import Path
from typing import Any, NamedTuple

import bilby
import numpy as np
from bilby.core.prior import Cosine, PowerLaw, PriorDict, Sine, Uniform
from scipy import stats

import posterior
from plotting import GREY, new
from seobnrv6ehm.bilby import Likelihood, WaveformGenerator

TRIGGER, AFTER_TRIGGER = 1126259642.0, 2.0
#: The combined p-value of the test must be above this.
SIGNIFICANCE = 0.01
STARS = {"chirp_mass": 1.2, "mass_ratio": 0.9, "chi_1": 0.02, "chi_2": 0.0, "eccentricity": 0.1, "late_anomaly": 1.0}
STARS |= {"theta_jn": 0.6, "phase": 0.3, "ra": 1.375, "dec": -1.21, "psi": 2.66, "geocent_time": TRIGGER}
SNR_OF_STARS = 25.0

bilby.core.utils.logger.setLevel(logging.ERROR)


class Population(NamedTuple):
    duration: float
    rate: float
    chirp_mass: tuple[float, float]
    least_mass_ratio: float
    spin: float
    eccentricity: float
    distance: tuple[float, float]

    def priors(self) -> Any:
        turn = {key: Uniform(0, 2 * np.pi, boundary="periodic") for key in ("late_anomaly", "phase", "ra")}
        return PriorDict(
            {
                "chirp_mass": Uniform(*self.chirp_mass),
                "mass_ratio": Uniform(self.least_mass_ratio, 1),
                "chi_1": Uniform(-self.spin, self.spin),
                "chi_2": Uniform(-self.spin, self.spin),
                "eccentricity": Uniform(0, self.eccentricity),
                "luminosity_distance": PowerLaw(2, *self.distance),
                "theta_jn": Sine(),
                "psi": Uniform(0, np.pi, boundary="periodic"),
                "dec": Cosine(),
                "geocent_time": Uniform(TRIGGER - 0.05, TRIGGER + 0.05),
                **turn,
            }
        )

    def generator(self) -> WaveformGenerator:
        return WaveformGenerator(self.duration, self.rate, TRIGGER + AFTER_TRIGGER - self.duration)

    def observed(self, point: posterior.Point) -> Any:
        """By both LIGO detectors and Virgo, at bilby's default sensitivities."""
        detectors = bilby.gw.detector.InterferometerList(["H1", "L1", "V1"])
        detectors.set_strain_data_from_power_spectral_densities(self.rate, self.duration, self.generator().start_time)
        detectors.inject_signal(point, waveform_generator=self.generator(), raise_error=False)
        return detectors

    def analyse(self, point: posterior.Point, effort: posterior.Effort) -> posterior.Posterior:
        bilby.core.utils.random.seed(effort.seed)
        marginals: dict[str, Any] = {f"{name}_marginalization": True for name in ("distance", "time", "phase")}
        priors = self.priors()
        return posterior.sample(
            Likelihood(self.observed(point), self.generator(), priors=priors, **marginals), priors, effort
        )


BLACK_HOLES = Population(4, 1024, (20, 30), 0.25, 0.5, 0.3, (300, 2000))
NEUTRON_STARS = Population(256, 2048, (1.19, 1.21), 0.5, 0.05, 0.2, (10, 400))


def snr_of(population: Population, point: posterior.Point) -> float:
    return float(np.linalg.norm([detector.meta_data["optimal_SNR"] for detector in population.observed(point)]))


def neutron_stars() -> None:
    point = STARS | {"luminosity_distance": snr_of(NEUTRON_STARS, STARS | {"luminosity_distance": 1.0}) / SNR_OF_STARS}
    result = NEUTRON_STARS.analyse(point, posterior.Effort())
    print("\n| | Injected | Median | 90% interval |\n|---|---|---|---|")
    for key in ("chirp_mass", "mass_ratio", "eccentricity", "late_anomaly", "luminosity_distance", "theta_jn"):
        median, low, high = np.percentile(result.samples[key], [50, 5, 95])
        print(f"| {key} | {point[key]:.6g} | {median:.6g} | {low:.6g} to {high:.6g} |")
    cost = f"{result.calls:,} calls in {result.seconds / 60:.1f} core-minutes"
    print(f"\n{result.effective_samples:.0f} effective samples from {cost}")


def ranks(task: tuple[int, Path]) -> dict[str, float]:
    """For each parameter of one injection from the prior, the posterior's share below it. A finished one is kept."""
    seed, path = task
    if not path.exists():
        bilby.core.utils.random.seed([0, seed])
        point = {key: float(value) for key, value in BLACK_HOLES.priors().sample().items()}
        result = BLACK_HOLES.analyse(point, posterior.Effort(live_points=500, networks=1, seed=seed, verbose=False))
        found = {key: float(np.mean(result.samples[key] < value)) for key, value in point.items()}
        print(
            f"Injection {seed}: SNR {snr_of(BLACK_HOLES, point):.1f}, {result.seconds / 60:.1f} core-minutes",
            flush=True,
        )
        path.with_suffix(".part").write_text(json.dumps(found))
        path.with_suffix(".part").replace(path)
    return dict(json.loads(path.read_text()))


def probability_test(count: int, output: Path, processes: int) -> None:
    output.mkdir(parents=True, exist_ok=True)
    with multiprocessing.get_context("fork").Pool(processes) as pool:
        rows = pool.map(ranks, [(seed, output / f"{seed}.json") for seed in range(1, count + 1)], chunksize=1)
    figure, axis = new(1, 1, (7, 5))
    shares, values = np.linspace(0, 1, 201), []
    for level in (0.68, 0.95, 0.997):
        axis.fill_between(
            shares, *np.divide(stats.binom.interval(level, count, shares), count), color=GREY, alpha=0.2, lw=0
        )
    for index, key in enumerate(rows[0]):
        column = np.sort([row[key] for row in rows])
        values.append(stats.kstest(column, "uniform").pvalue)
        style = {"ls": "--" if index >= 10 else "-", "lw": 1, "label": f"{key} ({values[-1]:.2f})"}
        axis.plot(shares, np.searchsorted(column, shares) / count, **style)
    axis.set(
        xlabel="share of the posterior below the injection", ylabel="share of the injections", xlim=(0, 1), ylim=(0, 1)
    )
    axis.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    figure.savefig(output / "probabilities.png")
    combined = stats.combine_pvalues(values).pvalue
    print(f"p-values of {count} injections: from {min(values):.3f} to {max(values):.3f}, and {combined:.3f} combined")
    if not combined > SIGNIFICANCE:
        raise SystemExit(f"The test fails: the combined p-value must be above {SIGNIFICANCE}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("test", choices=("neutron-stars", "probabilities"))
    parser.add_argument(
        "--output", type=Path, default=Path("build/injections"), help="the folder for ranks and the figure"
    )
    parser.add_argument("--injections", type=int, default=50)
    parser.add_argument("--processes", type=int, default=2)
    options = parser.parse_args()
    if options.test == "neutron-stars":
        neutron_stars()
    else:
        probability_test(options.injections, options.output, options.processes)


if __name__ == "__main__":
    main()
