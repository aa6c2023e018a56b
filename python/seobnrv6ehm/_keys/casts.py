"""From what frameworks pass to the numbers and the text that the library reads."""

import functools
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._c.header import MPC_SI, MSUN_SI
from .._errors import ArgumentError

_IN_SI = {"solMass": ("kg", MSUN_SI), "Mpc": ("m", MPC_SI)}


def plain(value: Any) -> float | str:
    """A nested list keeps its brackets."""
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, np.ndarray) and value.size == 1:
        return plain(value.item())
    # A list comes back from bilby's result files as a mapping from its indices.
    if isinstance(value, Mapping) and all(str(key).isdigit() for key in value):
        value = [value[key] for key in sorted(value, key=int)]
    if isinstance(value, Iterable):
        return f"[{', '.join(str(plain(item)) for item in value)}]"
    try:
        return float(value)
    except (TypeError, ValueError):
        return str(value)


@functools.cache
def _astropy_unit(name: str) -> tuple[Any, Any]:
    from astropy import units

    return units.Unit(name), units.dimensionless_angles()


def in_unit(key: str, quantity: Any, unit: str) -> Any:
    """An astropy quantity as a number."""
    # astropy's solar mass and parsec differ from LAL's in the last digit.
    si, size = _IN_SI[unit] if unit in _IN_SI and quantity.unit != _astropy_unit(unit)[0] else (unit, 1.0)
    try:
        return quantity.to_value(*_astropy_unit(si)) / size
    except (TypeError, ValueError):
        rule = f"be in {unit} or a unit that converts to it" if unit else "have no unit"
        raise ArgumentError(f"{key} = {quantity!r}: it must {rule}") from None
