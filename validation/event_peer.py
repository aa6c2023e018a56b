"""The peer's posterior of a real event.

bilby can marginalise its phase only for the (2,2) mode alone. So that is sampled, and the samples are weighted to the
likelihood of all modes (Payne, Talbot and Thrane 2019, arXiv:1905.05477).
"""

import time
from pathlib import Path

import bilby
import numpy as np
import pandas as pd

import events
import posterior


def sample(event: events.Event, folder: Path, output: Path, effort: posterior.Effort) -> posterior.Posterior:
    detectors, priors = events.detectors(event, folder), events.priors(event, events.PEER)
    generators = [events.generator(event, events.PEER, only_22) for only_22 in (True, False)]
    if not (table := output / "distance-table.npz").exists():
        print("Building bilby's table for the distance, which later runs reuse.", flush=True)
    marginalised = bilby.gw.GravitationalWaveTransient(
        detectors,
        generators[0],
        priors=priors,
        distance_marginalization=True,
        phase_marginalization=True,
        distance_marginalization_lookup_table=str(table),
        **events.FRAME,
    )
    result, start = posterior.sample(marginalised, priors, effort), time.process_time()

    points, random = pd.DataFrame(result.samples), np.random.default_rng(effort.seed)
    # A quarter turn of the polarization and of the phase leave the (2,2) mode alone, so psi was sampled up to pi/2.
    turns = random.integers(2, size=len(points)) * np.pi / 2
    points = points.assign(psi=points.psi + turns, phase=(points.phase + turns) % (2 * np.pi))
    dominant, full = (bilby.gw.GravitationalWaveTransient(detectors, generator) for generator in generators)
    weights = np.exp(
        [full.log_likelihood_ratio(it) - dominant.log_likelihood_ratio(it) for it in points.to_dict("records")]
    )
    kept = points.sample(len(points), replace=True, weights=weights, random_state=random)
    return posterior.Posterior(
        samples={key: kept[key].to_numpy() for key in kept},
        effective_samples=result.effective_samples * weights.mean() ** 2 / np.mean(weights**2),
        log_bayes_factor=result.log_bayes_factor + np.log(weights.mean()),
        calls=result.calls + 2 * len(points),
        seconds=result.seconds + time.process_time() - start,
    )
