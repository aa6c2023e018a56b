"""The figures of docs/validation.md."""

from pathlib import Path
from typing import Any

import corner
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import events
from plotting import BLUE, GREY, ORANGE, new

COLOURS = {events.OURS: BLUE, events.PEER: ORANGE}
LABELS = {
    "chirp_mass": r"chirp mass / $M_\odot$",
    "mass_ratio": "mass ratio",
    "chi_eff": r"$\chi_\mathrm{eff}$",
    "luminosity_distance": "distance / Mpc",
    "theta_jn": "inclination",
}
#: In Hz; above it the whitened data is nearly all noise.
SHOWN_UP_TO = 400.0


def posteriors(path: Path, tables: dict[str, Any], converted: Any) -> None:
    """The 50% and 90% regions of both models, and this one's eccentricity."""
    figure = Figure(figsize=(9, 9), dpi=90)
    both = np.concatenate([table[list(LABELS)] for table in tables.values()])
    for model, table in tables.items():
        corner.corner(
            table[list(LABELS)].to_numpy(),
            fig=figure,
            range=np.percentile(both, [0.1, 99.9], axis=0).T,
            labels=list(LABELS.values()),
            color=COLOURS[model],
            levels=(0.5, 0.9),
            smooth=1,
            plot_datapoints=False,
            plot_density=False,
            quiet=True,
        )
    inset = figure.add_axes((0.66, 0.68, 0.3, 0.28))
    for table, style in ((tables[events.OURS], "-"), (converted, "--")):
        label = f"at {table.reference_frequency.max():g} Hz"
        inset.hist(table.eccentricity.dropna(), 25, density=True, histtype="step", color=BLUE, ls=style, label=label)
    inset.set(xlabel="eccentricity", yticks=[], xlim=(0, None))
    inset.legend(frameon=False)
    lines = [Line2D([], [], color=colour, label=model) for model, colour in COLOURS.items()]
    figure.legend(handles=lines, loc=(0.33, 0.9), frameon=False)
    figure.savefig(path, bbox_inches="tight")


def best_fits(path: Path, event: events.Event, folder: Path, best: dict[str, dict[str, float]]) -> None:
    network = events.detectors(event, folder)
    figure, axes = new(len(network), 1, (11, 4.5), sharex=True, sharey=True)
    samples = round(4096 * event.duration)
    for detector, axis in zip(network, axes, strict=True):
        in_band = detector.frequency_mask & (detector.frequency_array < SHOWN_UP_TO)
        whitening = in_band / detector.amplitude_spectral_density_array
        t = detector.strain_data.start_time - event.time + np.arange(samples) * event.duration / samples
        strain = np.fft.irfft(detector.frequency_domain_strain * whitening, samples)
        noise = strain[(t > t[0] + events.ROLL_OFF) & (t < -0.5)].std()
        axis.plot(t, strain / noise, color=GREY, lw=0.8, label="data")
        for (model, point), style in zip(best.items(), ("-", "--"), strict=True):
            response = detector.get_detector_response(
                events.generator(event, model).frequency_domain_strain(point), point
            )
            fit = np.fft.irfft(response * whitening, samples)
            axis.plot(t, fit / noise, style, color=COLOURS[model], lw=1.3, label=model)
        axis.set(ylabel=f"{detector.name}, whitened / noise", xlim=(-0.25, 0.06))
    axes[0].legend(loc="upper left", ncols=3, frameon=False)
    axes[-1].set_xlabel(f"seconds from GPS {event.time}")
    figure.savefig(path)
