"""The posterior of a real event for one model.

The sampler sees the (2,2) mode alone, for which bilby marginalises the phase. Its samples are then weighted to the
likelihood of all modes (Payne, Talbot and Thrane 2019, arXiv:1905.05477).
"""

import multiprocessing
import time
from pathlib import Path
from typing import Any, NamedTuple

import bilby
import nautilus
import numpy as np
from bilby.core.prior import PowerLaw, Sine, Uniform
from bilby.gw.prior import AlignedSpin, UniformInComponentsChirpMass, UniformInComponentsMassRatio
from numpy.typing import NDArray
from tqdm import tqdm

import events

Real = NDArray[np.float64]
Point = dict[str, float]
#: The top of the prior, at events.F_LOW.
MAX_ECCENTRICITY = 0.3
#: In seconds, to either side of the event's time.
TIME_RANGE = 0.02
#: The sky is sampled about the line between the detectors, and the time at Hanford.
FRAME = {"reference_frame": "H1L1", "time_reference": "H1"}
#: The weights hang on the phase, so each sample is completed several times.
DRAWS_PER_SAMPLE = 4
SEED = 1


class Effort(NamedTuple):
    live_points: int
    #: The sampler runs until it has this many independent samples.
    samples: int
    processes: int


class Posterior(NamedTuple):
    #: Of equal weight, by name; some repeat.
    samples: dict[str, Real]
    effective_samples: float
    #: Against noise, in natural logarithms.
    log_bayes_factor: float
    #: The sample of the highest likelihood.
    best: Point
    calls: int
    #: Without the table for the distance.
    seconds: float


def priors(event: events.Event, model: str) -> Any:
    chosen = {
        "chirp_mass": UniformInComponentsChirpMass(*event.chirp_mass),
        "mass_ratio": UniformInComponentsMassRatio(1 / 8, 1),
        "chi_1": AlignedSpin(a_prior=Uniform(0, 0.99)),
        "chi_2": AlignedSpin(a_prior=Uniform(0, 0.99)),
        "luminosity_distance": PowerLaw(2, *event.distance),
        "theta_jn": Sine(),
        "psi": Uniform(0, np.pi / 2, boundary="periodic"),
        "phase": Uniform(0, 2 * np.pi, boundary="periodic"),
        "zenith": Sine(),
        "azimuth": Uniform(0, 2 * np.pi, boundary="periodic"),
        "H1_time": Uniform(event.time - TIME_RANGE, event.time + TIME_RANGE),
    }
    if model == events.OURS:
        chosen["eccentricity"] = Uniform(0, MAX_ECCENTRICITY)
        chosen["mean_per_ano"] = Uniform(0, 2 * np.pi, boundary="periodic")
    return bilby.core.prior.PriorDict(chosen)


class Analysis:
    """One model's likelihoods and priors."""

    def __init__(self, event: events.Event, model: str, folder: Path, output: Path) -> None:
        detectors, self.priors = events.detectors(event, folder), priors(event, model)
        dominant = events.generator(event, model, only_22=True)
        if not (table := output / "distance-table.npz").exists():
            print("Building bilby's table for the distance, which later runs reuse.", flush=True)
        # This fixes the distance and the phase in the priors.
        self.marginalised = bilby.gw.GravitationalWaveTransient(
            detectors,
            dominant,
            priors=self.priors,
            distance_marginalization=True,
            phase_marginalization=True,
            distance_marginalization_lookup_table=str(table),
            **FRAME,
        )
        self.dominant = bilby.gw.GravitationalWaveTransient(detectors, dominant, **FRAME)
        self.full = bilby.gw.GravitationalWaveTransient(detectors, events.generator(event, model), **FRAME)
        self.priors.convert_floats_to_delta_functions()
        self.sampled: list[str] = self.priors.non_fixed_keys
        self.fixed: Point = {key: self.priors[key].peak for key in self.priors.fixed_keys}

    def point(self, cube: Real) -> Point:
        """From the unit cube, in which the priors are uniform."""
        return self.fixed | {key: float(self.priors[key].rescale(x)) for key, x in zip(self.sampled, cube, strict=True)}


#: Worker processes inherit it, since its tables are too large to send with each task.
_analysis: Analysis


def _log_likelihood(cube: Real) -> float:
    return float(_analysis.marginalised.log_likelihood_ratio(_analysis.point(cube)))


def _completed(task: tuple[int, Real]) -> Point:
    """Draws the marginalised parameters of a sample, and finds its likelihood and its weight with all modes."""
    bilby.core.utils.random.seed([SEED, task[0]])
    point: Point = _analysis.marginalised.generate_posterior_sample_from_marginalized_likelihood(
        _analysis.point(task[1])
    )
    # A quarter turn of the polarization and of the phase leave the (2,2) mode alone, so psi was sampled up to pi/2.
    turn = bilby.core.utils.random.rng.integers(2) * np.pi / 2
    point["psi"], point["phase"] = point["psi"] + turn, (point["phase"] + turn) % (2 * np.pi)
    full = _analysis.full.log_likelihood_ratio(dict(point))
    return point | {"log_likelihood": full, "log_weight": full - _analysis.dominant.log_likelihood_ratio(dict(point))}


def sample(event: events.Event, model: str, folder: Path, output: Path, effort: Effort) -> Posterior:
    global _analysis
    print(f"\n{event.name} with {model}", flush=True)
    _analysis = Analysis(event, model, folder, output)
    start, rng = time.perf_counter(), np.random.default_rng(SEED)
    periodic = [i for i, key in enumerate(_analysis.sampled) if _analysis.priors[key].boundary == "periodic"]
    with multiprocessing.get_context("fork").Pool(effort.processes) as pool:
        sampler = nautilus.Sampler(
            np.asarray,
            _log_likelihood,
            n_dim=len(_analysis.sampled),
            n_live=effort.live_points,
            n_networks=2,
            periodic=np.array(periodic),
            pool=pool,
            seed=SEED,
        )
        sampler.run(n_eff=effort.samples, discard_exploration=True, verbose=True)
        cubes, log_weights, _ = sampler.posterior()
        chosen = rng.choice(len(cubes), DRAWS_PER_SAMPLE * effort.samples, p=np.exp(log_weights))
        completing = pool.imap(_completed, enumerate(cubes[chosen]), chunksize=50)
        points = list(tqdm(completing, "Weighting to all modes", len(chosen)))

    columns = {key: np.array([point[key] for point in points]) for key in points[0]}
    weights = np.exp(columns.pop("log_weight"))
    # Draws of one point of the sampler are not independent, so their weights count as one.
    pooled = np.bincount(chosen, weights)
    kept = rng.choice(len(points), len(points), p=weights / weights.sum())
    return Posterior(
        samples={key: column[kept] for key, column in columns.items()},
        effective_samples=float(pooled.sum() ** 2 / (pooled**2).sum()),
        log_bayes_factor=float(sampler.log_z + np.log(weights.mean())),
        best={key: float(column[columns["log_likelihood"].argmax()]) for key, column in columns.items()},
        calls=sampler.n_like + 2 * len(points),
        seconds=time.perf_counter() - start,
    )
