"""The C library, through ctypes, which releases the GIL during every call."""

import contextlib
import ctypes
import functools
import importlib.util
import os
import weakref
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._errors import ArgumentError, error_for
from .header import c, signatures

Real = NDArray[np.float64]
Complex = NDArray[np.complex128]
#: Gets the fraction that is done, and cancels by returning True or by raising.
Progress = Callable[[float], bool | None]

_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_double, ctypes.c_void_p)


def library_path() -> str:
    spec = importlib.util.find_spec("seobnrv6ehm._native")
    path = os.environ.get("SEOB6_LIBRARY") or (spec and spec.origin)
    if not path:
        raise ImportError(
            "the C library is not bundled here: pip install the package, or set SEOB6_LIBRARY to its path"
        )
    return path


def companion_path() -> str:
    path = os.path.join(os.path.dirname(os.path.realpath(library_path())), "libseobnrv6ehm_lal.so")
    if not os.path.exists(path):
        raise ImportError(f"{path} is missing: LAL needs it to know the model; install the package anew, on Linux")
    return path


@functools.cache
def functions() -> dict[str, Any]:
    """Loads the library on first use: PyCBC imports this package whether or not anyone asks for the model."""
    library, loaded = ctypes.CDLL(library_path()), {}
    for name, signature in signatures().items():
        function = loaded[name] = library[f"seob6_{name}"]
        function.restype, function.argtypes = signature
    return loaded


def version() -> str:
    number = functions()["version"]()
    return f"{number // 10000}.{number // 100 % 100}.{number % 100}"


def last_error() -> str:
    return str(functions()["last_error"]().decode(errors="replace"))


def call(name: str, *arguments: object) -> None:
    """Calls ``seob6_<name>``, and raises unless it succeeds."""
    try:
        status = functions()[name](*arguments)
    except ctypes.ArgumentError as error:
        raise TypeError(f"seob6_{name} needs a plain number for {error}") from None
    if status != c.OK:
        raise error_for(status, last_error())


def read(kind: type[Any], name: str, *arguments: object) -> Any:
    """Calls a function whose last argument receives one value of the ctypes type ``kind``."""
    result = kind()
    call(name, *arguments, ctypes.byref(result))
    return result[:] if isinstance(result, ctypes.Array) else result.value


def pointer(array: NDArray[Any]) -> Any:
    """The address of a contiguous array; it keeps the array alive."""
    if array.flags.writeable and array.size:
        # Several times quicker than NumPy's way.
        return ctypes.byref(ctypes.c_char.from_buffer(array.data))
    return array.ctypes.data_as(ctypes.c_void_p)


def vector(name: str, values: ArrayLike, dtype: type[np.generic] = np.float64) -> NDArray[Any]:
    array = np.asarray(values)
    if array.ndim != 1:
        raise ArgumentError(f"{name} has shape {array.shape}: it must be one-dimensional")
    return np.ascontiguousarray(array.astype(dtype, casting="same_kind", copy=False))


def integers(name: str, values: ArrayLike) -> NDArray[np.int32]:
    """ctypes and NumPy would wrap or round a bad integer silently."""
    array = np.asarray(values)
    if not np.array_equal(array, converted := np.ascontiguousarray(array, dtype=np.int32)):
        raise ArgumentError(f"{name} = {values!r}: it must hold small integers")
    return converted


def pairs(modes: ArrayLike) -> list[tuple[int, int]]:
    if np.size(modes) and np.shape(modes)[-1:] != (2,):
        raise ArgumentError(f"modes = {modes!r}: it must be a list of pairs (l, m)")
    return [(degree, order) for degree, order in integers("modes", modes).reshape(-1, 2).tolist()]


def choose(name: str, value: str, constants: dict[int, str]) -> int:
    options = {word: number for number, word in constants.items()}
    if value not in options:
        raise ArgumentError(f"{name} = {value!r}: it must be one of {', '.join(map(repr, options))}")
    return options[value]


class Handle:
    """Owns a ``seob6_<kind>``."""

    def __init__(self, kind: str) -> None:
        self._as_parameter_ = ctypes.c_void_p(functions()[f"{kind}_new"]())
        if not self._as_parameter_:
            raise MemoryError(last_error())
        # At exit another thread may still be using the handle.
        weakref.finalize(self, functions()[f"{kind}_free"], self._as_parameter_).atexit = False


@contextlib.contextmanager
def reporting(progress: Progress | None) -> Iterator[Any]:
    """A C callback for ``progress``. What that raises cancels the call, and is raised again afterwards."""
    raised: list[BaseException] = []

    def report(fraction: float, _: object) -> bool:
        try:
            return bool(progress and progress(fraction))
        except BaseException as error:
            raised.append(error)
            return True

    try:
        yield _CALLBACK(report) if progress else None
    finally:
        if raised:
            raise raised[0] from None
