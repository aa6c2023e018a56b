"""The harmonics of a signal, as the C library gives them."""

import ctypes
import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._c.library import Complex, Handle, Real, call, pointer, read
from ._errors import ArgumentError
from ._keys.options import all_modes

Index = tuple[int, int, int]
_Columns = dict[str, NDArray[Any]]

#: seob6_harmonic_point.
_POINT = np.dtype([("strain", complex), ("amplitude", float), ("phase", float), ("frequency", float), ("time", float)])
#: A very eccentric orbit has thousands of harmonics. One call keeps this much of them, and computes the rest again.
_KEPT_BYTES = 1 << 28


class Harmonic:
    """One harmonic at some times, or its spectrum at some frequencies. Where it has nothing, it is zero."""

    def __init__(self, columns: Callable[[], _Columns]) -> None:
        self._columns = columns

    def __reduce__(self) -> tuple[Any, ...]:
        return Harmonic, (functools.partial(dict, self._columns()),)

    @property
    def strain(self) -> Complex:
        """``amplitude * exp(-1j * phase)``."""
        return self._columns()["strain"]

    @property
    def amplitude(self) -> Real:
        return self._columns()["amplitude"]

    @property
    def phase(self) -> Real:
        """Without jumps of 2 pi, however far apart the points are."""
        return self._columns()["phase"]

    @property
    def frequency(self) -> Real:
        """It is negative for the few harmonics that turn backward."""
        return self._columns()["frequency"]

    @property
    def time(self) -> Real:
        """From the peak."""
        return self._columns()["time"]


def find(waveform: Handle, threshold: float) -> Handle:
    handle = Handle("harmonics")
    call("harmonics_find", handle, waveform, threshold)
    return handle


def harmonics_at(
    handle: Handle, domain: str, axis: Real, metres: float, modes: Sequence[tuple[int, int]]
) -> dict[Index, Harmonic]:
    """``domain`` is "time" or "frequency"."""
    if unknown := [mode for mode in modes if mode not in all_modes()]:
        raise ArgumentError(f"modes has {unknown[0]}: harmonics belong to {', '.join(map(str, all_modes()))}")
    indices = np.empty((read(ctypes.c_size_t, "harmonics_count", handle), 3), np.int32)
    call("harmonics_indices", handle, len(indices), pointer(indices))
    axis = axis.copy()

    @functools.lru_cache(maxsize=1 + _KEPT_BYTES // (_POINT.itemsize * (len(axis) + 1)))
    def columns(index: Index) -> _Columns:
        points = np.empty(len(axis), _POINT)
        call(f"harmonics_in_{domain}", handle, *index, metres, pointer(axis), len(axis), pointer(points))
        return {name: points[name].copy() for name in _POINT.names or ()}

    chosen = [(degree, order, n) for degree, order, n in indices.tolist() if (degree, order) in modes]
    if chosen:
        # Bad arguments are refused now, and not when a harmonic is first read.
        columns(chosen[0])
    return {index: Harmonic(functools.partial(columns, index)) for index in chosen}
