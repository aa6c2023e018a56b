"""Reads a framework's keys by the table keys.txt: one that changes the physics is used, or refused by name."""

import difflib
import fnmatch
import functools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ._casts import CASTS, is_unset, number, word
from ._errors import ArgumentError, KeywordError, warn_once
from ._units import MPC_SI, MSUN_SI

#: Options under their first names in the table, as plain values in its units.
Options = dict[str, Any]

#: Numbers this close are one number, of which one may have been stored in single precision.
_SINGLE_PRECISION = 2.0**-22
#: What a conversion from angles leaves of a zero.
_ROUNDING = 1e-10
#: By difflib's ratio, a key this like an option's name is taken for a misspelling: one edit in seven letters.
_MISSPELT = 0.85
_IN_SI = {"solMass": ("kg", MSUN_SI), "Mpc": ("m", MPC_SI)}
_DERIVED_SPINS = {
    "chi_eff",
    "chi_p",
    "chi_1_in_plane",
    "chi_2_in_plane",
    *(f"spin_{i}{x}" for i in "12" for x in "xyz"),
}


class _Row(NamedTuple):
    kind: str
    #: An option's unit, or an effect's neutral values.
    detail: str
    names: tuple[str, ...]
    remark: str


@functools.cache
def _rows() -> list[_Row]:
    lines = (line for line in Path(__file__).with_name("keys.txt").read_text().splitlines() if line[:1].islower())
    columns = ([column.strip() for column in f"{line}|".split("|")] for line in lines)
    return [_Row(kind, detail, tuple(names.split()), remark) for kind, detail, names, remark, *_ in columns]


def _simplified(key: str) -> str:
    return key.replace("_", "").lower()


@functools.cache
def _fits(key: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatch.fnmatchcase(key, pattern) for pattern in patterns)


@functools.cache
def _row_of(key: str) -> _Row | None:
    for row in _rows():
        if row.kind != "lal" and _fits(_simplified(key) if row.kind in ("lacks", "warns") else key, row.names):
            return row
    return None


@functools.cache
def _nearest(key: str) -> tuple[str, str] | None:
    """The alias that a key seems to be a misspelling of, and its option."""
    # Such as log10_eccentricity, for which a circular orbit would be silently wrong.
    if "eccentricity" in key.lower():
        return "eccentricity", "eccentricity"
    known = {_simplified(name): (name, row.names[0]) for row in _rows() if row.kind in CASTS for name in row.names}
    return next((known[name] for name in difflib.get_close_matches(_simplified(key), known, 1, _MISSPELT)), None)


def option_of(key: str) -> str | None:
    """The first name of the option that a key sets."""
    row = _row_of(key)
    return row.names[0] if row and row.kind in CASTS else None


def concerns_the_model(key: str) -> bool:
    """Whether the table lists a key, or one very like it."""
    return bool(_row_of(key) or _nearest(key))


def _is_neutral(value: Any, neutral: str) -> bool:
    if isinstance(value, Mapping):
        return all(_is_neutral(item, neutral) for item in value.values())
    try:
        plain = number(getattr(value, "value", value))
    except (TypeError, ValueError):
        return is_unset(word(value)) or word(value).replace("False", "0") in neutral.split()
    return any(abs(plain - float(text)) <= _ROUNDING for text in neutral.split() if not text.isalpha())


@functools.cache
def _astropy_unit(name: str) -> tuple[Any, Any]:
    from astropy import units

    return units.Unit(name), units.dimensionless_angles()


def _in_unit(quantity: Any, unit: str) -> Any:
    # astropy's solar mass and parsec differ from LAL's in the last digit.
    if unit in _IN_SI and quantity.unit != _astropy_unit(unit)[0]:
        si, size = _IN_SI[unit]
        return _in_unit(quantity, si) / size
    return quantity.to_value(*_astropy_unit(unit))


def _cast(key: str, value: Any, row: _Row) -> Any:
    cast, rule = CASTS[row.kind]
    try:
        return cast(_in_unit(value, row.detail) if hasattr(value, "unit") else value)
    except (TypeError, ValueError, KeyError):
        unit = f" in {row.detail} or a unit that converts to it" if row.detail else ""
        raise ArgumentError(f"{key} = {value!r}: it must be {rule}{unit}") from None


def agree(first: Any, second: Any) -> bool:
    both_numbers = isinstance(first, float) and isinstance(second, float)
    return math.isclose(first, second, rel_tol=_SINGLE_PRECISION) if both_numbers else bool(first == second)


def _merged(name: str, keys: tuple[str, str], first: Any, second: Any) -> Any:
    """An option that came under two names. A zero yields, since frameworks fill those in."""
    if first == 0 or second == 0 or agree(first, second):
        return second if first == 0 else first
    if name == "f_max":
        return min(first, second)
    raise ArgumentError(f"{keys[0]} = {first!r} and {keys[1]} = {second!r}: they are one option, so give one of them")


def _report_unknown(unknown: Mapping[str, Any], options: Options, strict: bool) -> None:
    for key, value in unknown.items():
        nearest = _nearest(key)
        if nearest and (strict or not (options.get(nearest[1]) or _is_neutral(value, "0"))):
            raise KeywordError(f"{key} = {value!r}: there is no such key; did you mean {nearest[0]}?")
        if strict:
            raise KeywordError(f"{key} = {value!r}: there is no such key; leave it out, or see docs/keys.md")
    hints = (f"{key} (did you mean {near[0]}?)" if (near := _nearest(key)) else key for key in sorted(unknown))
    warn_once(f"the model does not read these keys: {', '.join(hints)}")


def without_undefined_spins(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """bilby divides zero by zero for the tilt of a vanishing spin, and derives further NaNs from that in a result."""
    kept = {key: value for key, value in parameters.items() if not (key.endswith("_in_plane") and value == 0)}
    if 0 in (parameters.get("chi_1"), parameters.get("chi_2")):
        return {key: value for key, value in kept.items() if not (key in _DERIVED_SPINS and math.isnan(value))}
    return kept


def read(*sources: Mapping[str, Any], own: tuple[str, ...] = (), strict: bool = False) -> Options:
    """The options in some mappings. Refuses effects that the model lacks, conflicts and misspellings.

    ``own`` has patterns for the keys that the framework deals with itself. Any other key gives a warning, or with
    ``strict`` an error.
    """
    options: Options = {}
    spelling: dict[str, str] = {}
    unknown: dict[str, Any] = {}
    for key, value in (item for source in sources for item in source.items()):
        row = _row_of(key)
        if is_unset(value) and (value is None or row is None or row.kind != "words"):
            continue
        if row is None:
            if not _fits(key, own):
                unknown[key] = value
        elif row.kind in CASTS:
            name, plain = row.names[0], _cast(key, value, row)
            options[name] = _merged(name, (spelling[name], key), options[name], plain) if name in options else plain
            spelling[name] = key
        elif row.kind == "lacks" and not _is_neutral(value, row.detail):
            raise ArgumentError(f"{key} = {value}: it must be left out, since the model has no {row.remark}")
        elif row.kind == "warns" and not _is_neutral(value, row.detail):
            warn_once(f"{key} is not used, since the model has no {row.remark}")
    if unknown:
        _report_unknown(unknown, options, strict)
    return options
