"""From what configuration files and frameworks pass to plain values."""

import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ._parameters import MODES

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
#: The highest degree of LAL's ModeArray.
_TOP_DEGREE = 8


def is_unset(value: Any) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in ("", "none"))


def number(value: Any) -> float:
    return float(value.item() if isinstance(value, np.ndarray) else value)


def count(value: Any) -> int:
    if not number(value).is_integer():
        raise ValueError
    return int(number(value))


def word(value: Any) -> str:
    return (value.decode() if isinstance(value, bytes) else str(value)).strip(" '\"")


def flag(value: Any) -> bool:
    return _FLAGS[word(value).lower()] if isinstance(value, str | bytes) else bool(value)


def words(value: Any) -> list[str]:
    if isinstance(value, str | bytes):
        return re.findall(r"\w+", word(value))
    return [word(item) for item in value]


def _digits(value: Any) -> list[int]:
    """The signed digits in any nesting of numbers and text: (3, -3), "3-3" and ["3", "-3"] are the same."""
    # A list comes back from bilby's result files as a mapping from its indices.
    if isinstance(value, Mapping):
        value = [value[key] for key in sorted(value, key=int)]
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [digit for item in value for digit in _digits(item)]
    text = str(count(value)) if isinstance(value, numbers.Number) else word(value)
    if re.search(r"[^\d\s,+\-()\[\]'\"]", text):
        raise ValueError
    return [int(digit) for digit in re.findall(r"[+-]?\d", text)]


def modes(value: Any) -> list[tuple[int, int]]:
    """Pairs with m > 0. As in a LAL dictionary, a whole degree stands for the model's modes of that degree."""
    digits = _digits(value)
    listed = list(zip(digits[::2], digits[1::2], strict=True))
    whole = {degree for degree, _ in listed if all((degree, m) in listed for m in range(-degree, degree + 1))}
    if not whole >= set(range(2, _TOP_DEGREE + 1)):
        whole &= {degree for degree, _ in MODES}
    kept = (mode for mode in listed if mode in MODES or mode[0] not in whole)
    return list(dict.fromkeys((degree, abs(order)) for degree, order in kept))


#: By the kinds of keys.txt, each with the rule that an error states.
CASTS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "number": (number, "a number"),
    "count": (count, "a whole number"),
    "word": (word, "a word"),
    "words": (words, "a list of words"),
    "flag": (flag, "True or False"),
    "modes": (modes, "a list of pairs (l, m)"),
}
