"""Posterior samples at another reference frequency."""

import math
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError, CancelledError, DomainError, KeywordError
from ._keys import Options, concerns_the_model, option_of, read, without_undefined_spins
from ._library import Progress
from ._options import BILBYS_DEFAULT_APPROXIMANT, GENERIC, anomaly_type, is_generic, parameters_for
from ._signal import Signal

Columns = dict[str, NDArray[Any]]
#: The column that says why a sample has no elements.
MISSING = "missing_elements"
_ANOMALIES = ("meanPerAno", "rel_anomaly", "mean_anomaly")
_CONVERTED = ("eccentricity", *_ANOMALIES, "phi_ref", "f22_ref")


def convert_samples(
    samples: Any, f22: float, *, threads: int = 0, progress: Progress | bool = False, **keys: Any
) -> Any:
    """A copy of a table of samples, with each orbit defined at the orbit-averaged (2,2) frequency ``f22``, in Hz.

    The eccentricity, the anomaly, the phase and the reference frequency change so that each signal stays the same.
    Where a sample has no elements at ``f22``, or the model refuses it, they are NaN, and the new column
    ``missing_elements`` says why; it is empty for the others.

    Args:
        samples: A pandas DataFrame, which gives a DataFrame; or a mapping of columns or a structured array, which give
            a dict. The names are those of docs/keys.md.
        threads: 0 means all processors.
        progress: True to show it on standard error; or a callback, which gets the fraction done and can cancel.
        keys: What all samples share and no column holds, such as ``reference_frequency``.
    """
    if not 0 < f22 < math.inf:
        raise ArgumentError(f"f22 = {f22}: it must be a positive frequency in Hz")
    if threads < 0:
        raise ArgumentError(f"threads = {threads}: it must be positive, or 0 for all processors")
    columns, shared = _columns(samples), read(keys, strict=True)
    relevant = {name: column.tolist() for name, column in columns.items() if concerns_the_model(name)}
    # Without a likelihood, bilby labels any result with this model and 50 Hz.
    if BILBYS_DEFAULT_APPROXIMANT in relevant.get("waveform_approximant", ()):
        relevant.pop("reference_frequency", None)
    earlier = columns[MISSING].tolist() if MISSING in columns else None

    def convert(index: int) -> dict[str, Any]:
        if earlier and isinstance(earlier[index], str) and earlier[index]:
            return {MISSING: earlier[index]}
        try:
            row = without_undefined_spins({name: column[index] for name, column in relevant.items()})
            return _converted(read(row, shared), f22)
        except ArgumentError as error:
            raise type(error)(f"sample {index}: {error}") from None

    count = len(next(iter(columns.values())))
    rows = _on_threads(convert, count, threads, _show if progress is True else progress or None)
    # What a keyword gave for all samples now differs between them.
    targets = _targets([*columns, *keys])
    changed = {name: np.array([row.get(option, np.nan) for row in rows]) for name, option in targets.items()}
    changed[MISSING] = np.array([row.get(MISSING, "") for row in rows], np.str_)
    # A generic orbit has become a bound one.
    dropped = [name for name in columns if option_of(name) in GENERIC]
    if hasattr(samples, "assign"):
        return samples.drop(columns=dropped).assign(**changed)
    return {name: column.copy() for name, column in columns.items() if name not in dropped} | changed


def _columns(samples: Any) -> Columns:
    names = getattr(getattr(samples, "dtype", None), "names", None) or getattr(samples, "keys", list)()
    columns = {name: np.asarray(samples[name]) for name in names if isinstance(name, str)}
    if len(shapes := {column.shape[:1] for column in columns.values()}) != 1 or () in shapes:
        given = {name: column.shape for name, column in columns.items()}
        raise ArgumentError(f"samples has the columns {given}: it needs named columns of one length")
    return columns


def _targets(names: Iterable[str]) -> dict[str, str]:
    """The columns to write, with their options: the table's own, or else bilby's."""
    targets = {name: option for name in names if (option := option_of(name)) and option in _CONVERTED}
    needed = {"eccentricity": ["eccentricity"], "mean_per_ano": _ANOMALIES, "reference_frequency": ["f22_ref"]}
    return targets | {name: options[0] for name, options in needed.items() if not {*options} & {*targets.values()}}


def _with_masses(options: Options) -> Mapping[str, Any]:
    """bilby samples the chirp mass and m2/m1."""
    if "mass1" in options or not options.keys() >= {"chirp_mass", "mass_ratio"} or not options["mass_ratio"] > 0:
        return options
    ratio = options["mass_ratio"]
    mass1 = options["chirp_mass"] * (1 + ratio) ** 0.2 / ratio**0.6
    return {"mass1": mass1, "mass2": ratio * mass1, **options}


def _converted(options: Options, f22: float) -> dict[str, Any]:
    """One sample's new values, by their options."""
    defined_at = options.get("f22_ref") or options.get("f22_start")
    if not defined_at and not is_generic(options):
        raise KeywordError("reference_frequency is missing, or is bilby's default label: give it as a keyword")
    try:
        elements = Signal(parameters_for({**_with_masses(options), "f22_start": defined_at})).elements(f22=f22)
    except DomainError as error:
        return {MISSING: error.reason}
    if elements.missing[0]:
        return {MISSING: elements.missing[0]}
    anomalies = {"relativistic": elements.relativistic_anomaly[0], "mean": elements.mean_anomaly[0]}
    return {
        "f22_ref": f22,
        "eccentricity": elements.eccentricity[0],
        "meanPerAno": anomalies[anomaly_type(options) or "relativistic"],
        "rel_anomaly": anomalies["relativistic"],
        "mean_anomaly": anomalies["mean"],
        "phi_ref": (options.get("phi_ref", 0) + elements.phase[0]) % math.tau,
    }


def _on_threads(
    convert: Callable[[int], dict[str, Any]], count: int, threads: int, progress: Progress | None
) -> list[dict[str, Any]]:
    processors = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool, rows = ThreadPoolExecutor(threads or processors), []
    try:
        for row in pool.map(convert, range(count)):
            rows.append(row)
            is_new_percent = 100 * len(rows) // count > 100 * (len(rows) - 1) // count
            if progress and is_new_percent and progress(len(rows) / count):
                raise CancelledError("the progress callback cancelled the call; let it continue to get a result")
    finally:
        pool.shutdown(cancel_futures=True)
    return rows


def _show(fraction: float) -> None:
    print(f"\rConverting samples: {fraction:.0%}", end="\n" if fraction == 1 else "", file=sys.stderr, flush=True)
