"""Posterior samples at another reference frequency."""

import math
import os
import sys
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from .._c.library import Progress
from .._errors import ArgumentError, CancelledError, DomainError, KeywordError
from .._keys.casts import plain
from .._keys.options import ANOMALIES, BILBYS_DEFAULT_APPROXIMANT, GENERIC, Options, option_of, read
from .._keys.undefined_spins import without_undefined_spins
from .._signal import Signal
from .tables import Columns, columns_of

#: The column that says why a sample has no elements.
MISSING = "missing_elements"
_CONVERTED = ("eccentricity", *ANOMALIES, "phi_ref", "f22_ref")
#: Options that leave the orbit alone, so that a gap in their columns does no harm.
_NOT_OF_THE_ORBIT = (
    *("distance", "inclination", "theta_jn", "longAscNodes", "redshift", "minimum_frequency", "f_max"),
    *("spin1_phi", "spin2_phi", "phi_jl", "phi_12"),
)
#: LALInference's own names, in lower case. Its phi1 and phi2 are the spins' azimuths, not LAL's tests of relativity.
_LALINFERENCE = {
    **{"chirpmass": "chirp_mass", "meanperano": "meanPerAno", "phi1": "phi_1", "phi2": "phi_2"},
    **{"a_spin1": "a_1", "a_spin2": "a_2", "tilt_spin1": "tilt_1", "tilt_spin2": "tilt_2"},
}
#: What tables hold in a cell that has no value.
_GAPS = ("", "nan", "none", "null", "na", "n/a", "#n/a", "<na>")


def convert_samples(
    samples: Any,
    f22: float,
    *,
    threads: int = 0,
    progress: Progress | bool = False,
    label: str | None = None,
    **keys: Any,
) -> Any:
    """A copy of a table of samples, with each orbit defined at the orbit-averaged (2,2) frequency ``f22``, in Hz.

    Precessing samples are refused. The eccentricity, the anomaly, the phase and the reference frequency change so
    that each signal stays the same. Where a sample has a gap, has no elements at ``f22``, or is refused by the model,
    they are NaN, and the new column ``missing_elements`` says why; it is empty for the others.

    Args:
        samples: A pandas DataFrame or a result of bilby, which give a DataFrame; or a mapping of columns, a structured
            array or the path of a file, which give a dict. The names are those of docs/keys.md.
        threads: 0 means all processors.
        progress: True to show it on standard error; or a callback, which gets the fraction done and can cancel.
        label: The analysis to read, if the file holds several.
        keys: What all samples share and no column holds, such as ``reference_frequency`` or ``chi_2=0``.
    """
    if not 0 < f22 < math.inf:
        raise ArgumentError(f"f22 = {f22}: it must be a positive frequency in Hz")
    if threads < 0:
        raise ArgumentError(f"threads = {threads}: it must be positive, or 0 for all processors")
    samples = getattr(samples, "posterior", samples)
    columns, shared = columns_of(samples, lambda name: option_of(_key_of(name)), label), read(keys, strict=True)
    key_of = _keys_of(columns)
    relevant = {key: columns[name].tolist() for name, key in key_of.items() if option_of(key) not in _NOT_OF_THE_ORBIT}
    # Without a likelihood, bilby labels any result with this model and 50 Hz.
    if BILBYS_DEFAULT_APPROXIMANT in map(plain, relevant.get("waveform_approximant", ())):
        relevant.pop("reference_frequency", None)
    unread = [name for name in columns if name not in key_of]
    earlier = columns[MISSING].tolist() if MISSING in columns else None

    def convert(index: int) -> dict[str, Any]:
        if earlier and isinstance(earlier[index], str) and earlier[index]:
            return {MISSING: earlier[index]}
        row = without_undefined_spins({key: _cell(column[index]) for key, column in relevant.items()})
        if gaps := [key for key, value in row.items() if value != value and option_of(key)]:
            return {MISSING: f"no_{gaps[0]}"}
        try:
            options = read({key: value for key, value in row.items() if value == value})
            options.add(shared)
            _check_that_nothing_is_missing(options, unread)
            return _converted(options, f22)
        except ArgumentError as error:
            raise type(error)(f"sample {index}: {error}") from None

    count = len(next(iter(columns.values())))
    rows = _on_threads(convert, count, threads, _show if progress is True else progress or None)
    # What a keyword gave for all samples now differs between them.
    targets = _targets(key_of | {key: key for key in keys})
    changed = {name: np.array([row.get(option, np.nan) for row in rows]) for name, option in targets.items()}
    changed[MISSING] = np.array([row.get(MISSING, "") for row in rows], np.str_)
    # A generic orbit has become a bound one.
    dropped = [name for name, key in key_of.items() if option_of(key) in GENERIC]
    if hasattr(samples, "assign"):
        return samples.drop(columns=dropped).assign(**changed)
    return {name: column.copy() for name, column in columns.items() if name not in dropped} | changed


def _key_of(name: str) -> str:
    """A column's name without what a header leaves on it, and in the library's letter case."""
    key = name.strip("# \t\ufeff'\"")
    return _LALINFERENCE.get(key.lower()) or (key if option_of(key) else key.lower())


def _keys_of(columns: Columns) -> dict[str, str]:
    """The columns that the library knows, with their keys."""
    key_of = {name: key for name in columns if option_of(key := _key_of(name)) is not None}
    for body in "12":
        # Without a tilt, this is LALInference's signed spin of an aligned analysis.
        if f"a_spin{body}" in key_of and f"tilt_spin{body}" not in key_of:
            key_of[f"a_spin{body}"] = f"s{body}z"
    if repeated := [name for name, key in key_of.items() if [*key_of.values()].count(key) > 1]:
        raise ArgumentError(f"the columns {repeated} have the same name but for its spelling: keep one")
    return key_of


def _cell(value: Any) -> float | str:
    cell = plain(value)
    return math.nan if isinstance(cell, str) and cell.strip().lower() in _GAPS else cell


def _check_that_nothing_is_missing(options: Options, unread: list[str]) -> None:
    """Frameworks leave out what is zero, but a table that lacks a parameter may have it under another name."""
    needed: dict[str, Collection[str]] = {f"chi_{body}": (f"spin{body}z", f"spin{body}_norm") for body in "12"}
    if not options.is_generic():
        needed["eccentricity"] = ["eccentricity"]
        if options.get("eccentricity"):
            needed["mean_per_ano"] = ANOMALIES
    for key, names in needed.items():
        if not options.names.intersection(names):
            others = f"; if it is among the columns that are not read, rename it: {', '.join(unread)}" if unread else ""
            raise KeywordError(f"{key} is missing: give it as a column, or as a keyword even if it is zero{others}")
    if not (options.get("f22_ref") or options.get("f22_start") or options.is_generic()):
        raise KeywordError("reference_frequency is missing, or is bilby's default label: give it as a keyword")


def _targets(key_of: Mapping[str, str]) -> dict[str, str]:
    """The columns to write, with their options: the table's own, or else bilby's."""
    targets = {name: option for name, key in key_of.items() if (option := option_of(key)) and option in _CONVERTED}
    needed = {"eccentricity": ["eccentricity"], "mean_per_ano": ANOMALIES, "reference_frequency": ["f22_ref"]}
    return targets | {name: options[0] for name, options in needed.items() if not {*options} & {*targets.values()}}


def _converted(options: Options, f22: float) -> dict[str, Any]:
    """One sample's new values, by their options."""
    if any(sizes := [options.get(f"chi_{body}_in_plane") for body in "12"]):
        raise ArgumentError(
            f"the spins have in-plane parts of {sizes[0]:.3g} and {sizes[1]:.3g}: with precession, no parameters at "
            "another frequency give exactly the same signal; read Signal.elements and Signal.spins there instead"
        )
    try:
        elements = Signal(options).elements(f22=f22)
    except DomainError as error:
        return {MISSING: error.reason}
    if elements.missing[0]:
        return {MISSING: elements.missing[0]}
    anomalies = {"relativistic": elements.relativistic_anomaly[0], "mean": elements.mean_anomaly[0]}
    return {
        "f22_ref": f22,
        "eccentricity": elements.eccentricity[0],
        "meanPerAno": anomalies[options.text("radial_anomaly_type")],
        "rel_anomaly": anomalies["relativistic"],
        "mean_anomaly": anomalies["mean"],
        "phi_ref": (options.get("phi_ref") + elements.phase[0]) % math.tau,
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
