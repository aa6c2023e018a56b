"""Analyses a real event with this model and with IMRPhenomXHM, in the same set-up."""

import argparse
import time
from pathlib import Path
from typing import Any

import bilby
import numpy as np
import pandas as pd

import data
import event_figures
import event_peer
import events
import posterior
import seobnrv6ehm as s6

#: In Hz: where catalogs of eccentric binaries often quote the eccentricity.
COMMON_FREQUENCY = 10.0
INTERVALS = {
    "chirp_mass": ("Chirp mass in the detector frame, solar masses", ".2f"),
    "mass_ratio": ("Mass ratio", ".2f"),
    "chi_eff": ("Effective spin", ".2f"),
    "luminosity_distance": ("Distance, Mpc", ".0f"),
    "theta_jn": ("Inclination, radians", ".2f"),
}


def table_of(result: posterior.Posterior, event: events.Event, model: str, folder: Path) -> Any:
    """With each sample's likelihood by bilby's plain sum."""
    plain = bilby.gw.GravitationalWaveTransient(events.detectors(event, folder), events.generator(event, model))
    table = pd.DataFrame(result.samples)
    return table.assign(
        log_likelihood=[plain.log_likelihood_ratio(point) for point in table.to_dict("records")],
        chi_eff=(table.chi_1 + table.mass_ratio * table.chi_2) / (1 + table.mass_ratio),
        reference_frequency=events.F_LOW,
    )


def summarise(name: str, results: dict[str, posterior.Posterior], tables: dict[str, Any], converted: Any) -> None:
    def row(label: str, cells: list[str]) -> None:
        print(f"| {label} | {' | '.join(cells)} |")

    print(f"\nMedians with 90% intervals:\n\n| {name} | {' | '.join(results)} |\n|---|---|---|")
    for key, (label, form) in INTERVALS.items():
        quantiles = (np.percentile(table[key], [50, 5, 95]) for table in tables.values())
        row(label, [f"{median:{form}} ({low:{form}} to {high:{form}})" for median, low, high in quantiles])
    for table in (tables[events.OURS], converted):
        limit = f"below {np.nanpercentile(table.eccentricity, 90):.3f}"
        row(f"Eccentricity at {table.reference_frequency.max():g} Hz, 90% limit", [limit, ""])
    row("Highest network SNR", [f"{np.sqrt(2 * table.log_likelihood.max()):.1f}" for table in tables.values()])
    row("ln Bayes factor against noise", [f"{result.log_bayes_factor:.1f}" for result in results.values()])
    row("Effective samples", [f"{result.effective_samples:.0f}" for result in results.values()])
    row("Likelihood calls", [f"{result.calls:,}" for result in results.values()])
    row("Core-minutes", [f"{result.seconds / 60:.1f}" for result in results.values()])
    if lost := int((converted.missing_elements != "").sum()):
        print(
            f"\n{lost} of {len(converted)} samples have no elements at {COMMON_FREQUENCY:g} Hz, and are left out there."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("event", choices=events.EVENTS)
    parser.add_argument("data", type=Path, help="the folder that holds events/")
    parser.add_argument("output", type=Path, help="the folder for samples and figures")
    parser.add_argument("--live-points", type=int, default=1000)
    parser.add_argument("--samples", type=int, default=2000, help="the sampler's effective sample size")
    parser.add_argument("--processes", type=int, default=2)
    options = parser.parse_args()
    data.require(options.data, options.event)
    event, start = events.EVENTS[options.event], time.perf_counter()
    effort = posterior.Effort(options.live_points, options.samples, processes=options.processes)
    options.output.mkdir(parents=True, exist_ok=True)

    results, tables = {}, {}
    for model in (events.OURS, events.PEER):
        print(f"\n{event.name} with {model}", flush=True)
        if model == events.OURS:
            priors = events.priors(event, model)
            results[model] = posterior.sample(events.likelihood(event, options.data, priors), priors, effort)
        else:
            results[model] = event_peer.sample(event, options.data, options.output, effort)
        tables[model] = table_of(results[model], event, model, options.data)
        tables[model].to_csv(options.output / f"{event.name}-{model}.csv", index=False)
    converted = s6.convert_samples(tables[events.OURS].drop(columns="late_anomaly"), COMMON_FREQUENCY, progress=True)

    event_figures.posteriors(options.output / f"{event.name}-posteriors.png", tables, converted)
    best = {model: table.loc[table.log_likelihood.idxmax()].to_dict() for model, table in tables.items()}
    event_figures.best_fits(options.output / f"{event.name}-fit.png", event, options.data, best)
    summarise(event.name, results, tables, converted)
    print(f"\nThat took {(time.perf_counter() - start) / 60:.1f} minutes. Samples and figures are in {options.output}.")


if __name__ == "__main__":
    main()
