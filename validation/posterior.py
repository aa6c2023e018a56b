"""A posterior from nautilus (Lange 2023, arXiv:2306.16923), with all parameters and all modes.

Each sample gets a draw of whatever the likelihood marginalises.
"""

import contextlib
import multiprocessing
import os
from typing import Any, NamedTuple

import bilby
import nautilus
import numpy as np
from numpy.typing import NDArray

Real = NDArray[np.float64]
Point = dict[str, float]


class Effort(NamedTuple):
    live_points: int = 1000
    #: The sampler runs until it has this many independent samples.
    samples: int = 2000
    #: That many learn the likelihood within each bound.
    networks: int = 2
    processes: int = 1
    seed: int = 1
    verbose: bool = True


class Posterior(NamedTuple):
    #: Of equal weight, by name; some repeat, with other draws of what is marginalised.
    samples: dict[str, Real]
    effective_samples: float
    #: Against noise, in natural logarithms.
    log_bayes_factor: float
    calls: int
    #: Of processor time, in all processes.
    seconds: float


class Analysis:
    """A likelihood over the unit cube, in which its priors are uniform."""

    def __init__(self, likelihood: Any, priors: Any) -> None:
        priors.convert_floats_to_delta_functions()
        self.likelihood = likelihood
        self.sampled = {key: priors[key] for key in priors.non_fixed_keys}
        self.fixed: Point = {key: priors[key].peak for key in priors.fixed_keys}

    def points(self, cubes: Real) -> list[Point]:
        columns = [prior.rescale(column).tolist() for prior, column in zip(self.sampled.values(), cubes.T, strict=True)]
        return [self.fixed | dict(zip(self.sampled, row, strict=True)) for row in zip(*columns, strict=True)]


#: Worker processes inherit it, since it is too large to send with each task.
_analysis: Analysis


def _log_likelihood(point: Point) -> float:
    # bilby's value for a point without a signal would overflow in the sampler.
    return max(float(_analysis.likelihood.log_likelihood_ratio(point)), -1e100)


def _completed(task: tuple[list[int], Point]) -> Point:
    bilby.core.utils.random.seed(task[0])
    point: Point = _analysis.likelihood.generate_posterior_sample_from_marginalized_likelihood(task[1])
    return point | dict(_analysis.likelihood.get_sky_frame_parameters(point))


def _processor_seconds() -> float:
    return sum(os.times()[:4])


def sample(likelihood: Any, priors: Any, effort: Effort) -> Posterior:
    global _analysis
    _analysis, start = Analysis(likelihood, priors), _processor_seconds()
    periodic = [index for index, prior in enumerate(_analysis.sampled.values()) if prior.boundary == "periodic"]
    with contextlib.ExitStack() as stack:
        pool = (
            stack.enter_context(multiprocessing.get_context("fork").Pool(effort.processes))
            if effort.processes > 1
            else None
        )
        each = pool.map if pool else lambda function, tasks: list(map(function, tasks))
        sampler = nautilus.Sampler(
            np.asarray,
            lambda cubes: np.array(each(_log_likelihood, _analysis.points(cubes))),
            n_dim=len(_analysis.sampled),
            n_live=effort.live_points,
            n_networks=effort.networks,
            periodic=np.array(periodic),
            vectorized=True,
            pool=(None, pool),
            seed=effort.seed,
        )
        sampler.run(n_eff=effort.samples, discard_exploration=True, verbose=effort.verbose)
        cubes, log_weights, _ = sampler.posterior()
        # Systematic resampling of twice the effective number adds little to the scatter.
        count, random = 2 * effort.samples, np.random.default_rng(effort.seed)
        chosen = np.searchsorted(np.cumsum(np.exp(log_weights))[:-1], (np.arange(count) + random.random()) / count)
        tasks = [
            ([effort.seed, index], point)
            for index, point in enumerate(_analysis.points(cubes[random.permutation(chosen)]))
        ]
        points = each(_completed, tasks)
    return Posterior(
        samples={key: np.array([point[key] for point in points]) for key in points[0]},
        effective_samples=float(sampler.n_eff),
        log_bayes_factor=float(sampler.log_z),
        calls=sampler.n_like + count,
        seconds=_processor_seconds() - start,
    )
