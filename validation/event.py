"""Analyses a real event with this model and with IMRPhenomXHM, in the same set-up."""

import argparse
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import data
import event_figures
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


def table_of(result: posterior.Posterior) -> Any:
    table = pd.DataFrame(result.samples).assign(reference_frequency=events.F_LOW)
    return table.assign(chi_eff=(table.chi_1 + table.mass_ratio * table.chi_2) / (1 + table.mass_ratio))


def at_common_frequency(table: Any) -> Any:
    """Samples repeat, so each is converted once."""
    distinct = table.drop_duplicates()
    converted = s6.convert_samples(distinct, COMMON_FREQUENCY, progress=True)
    return converted.loc[table.merge(distinct.reset_index(), how="left")["index"]]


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
    row("Highest network SNR", [f"{np.sqrt(2 * result.best['log_likelihood']):.1f}" for result in results.values()])
    row("ln Bayes factor against noise", [f"{result.log_bayes_factor:.1f}" for result in results.values()])
    row("Effective samples", [f"{result.effective_samples:.0f}" for result in results.values()])
    row("Likelihood calls", [f"{result.calls:,}" for result in results.values()])
    row("Minutes", [f"{result.seconds / 60:.1f}" for result in results.values()])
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
    parser.add_argument("--samples", type=int, default=3000, help="the sampler's effective sample size")
    parser.add_argument("--processes", type=int, default=2)
    options = parser.parse_args()
    data.require(options.data, options.event)
    event, start = events.EVENTS[options.event], time.perf_counter()
    effort = posterior.Effort(options.live_points, options.samples, options.processes)
    options.output.mkdir(parents=True, exist_ok=True)

    results, tables = {}, {}
    for model in (events.OURS, events.PEER):
        results[model] = posterior.sample(event, model, options.data, options.output, effort)
        tables[model] = table_of(results[model])
        tables[model].to_csv(options.output / f"{event.name}-{model}.csv", index=False)
    converted = at_common_frequency(tables[events.OURS])

    event_figures.posteriors(options.output / f"{event.name}-posteriors.png", tables, converted)
    best = {model: result.best for model, result in results.items()}
    event_figures.best_fits(options.output / f"{event.name}-fit.png", event, options.data, best)
    summarise(event.name, results, tables, converted)
    print(f"\nThat took {(time.perf_counter() - start) / 60:.1f} minutes. Samples and figures are in {options.output}.")


if __name__ == "__main__":
    main()
