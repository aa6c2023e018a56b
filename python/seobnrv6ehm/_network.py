"""The data of some detectors, and a signal's likelihood in them."""

import ctypes
import functools
import threading
from collections.abc import Collection, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._c.header import MPC_SI, names
from ._c.library import Complex, Handle, call, choose, pointer, read, vector
from ._errors import ArgumentError
from ._signal import Signal

Marginal = Literal["distance", "time", "phase", "orbital_phase"]
_Three = ctypes.c_double * 3
_MARGINALS, _SPLITS = names("OVER_"), names("SPLIT_")


class Response(NamedTuple):
    """A detector's antenna factors and delay: numbers, or their values at ``times`` from the peak if it moves."""

    plus: ArrayLike
    cross: ArrayLike
    delay: ArrayLike = 0.0
    times: ArrayLike | None = None


class Placement(NamedTuple):
    """Where and when a signal is seen. The ``time`` is the peak's at the origin, by the detectors' clock."""

    responses: Sequence[Response]
    time: float
    distance: float
    inclination: float = 0.0
    phi_ref: float = 0.0
    long_asc_nodes: float = 0.0


class Evaluation(NamedTuple):
    """The log likelihood ratio, (d|h) and (h|h), summed over the detectors."""

    log_likelihood_ratio: float
    data_with_signal: float
    signal_with_signal: float


class _Response(ctypes.Structure):
    _fields_ = (("count", ctypes.c_size_t), *((name, ctypes.c_void_p) for name in ("times", "plus", "cross", "delay")))


class _Placement(ctypes.Structure):
    _fields_ = (("numbers", ctypes.c_double * 5), ("responses", ctypes.c_void_p), ("count", ctypes.c_size_t))


class _Workspace(threading.local):
    """Each thread has overlaps of its own, and room for the responses of detectors at rest."""

    def __init__(self) -> None:
        self.overlaps, self.rooms = Handle("overlaps"), functools.cache(_room)


def _room(count: int) -> tuple[Any, Any]:
    numbers = (ctypes.c_double * (3 * count))()
    places = (ctypes.addressof(numbers) + 24 * index for index in range(count))
    return numbers, (_Response * count)(*(_Response(1, None, at, at + 8, at + 16) for at in places))


def _tables(responses: Sequence[Response]) -> tuple[Any, Any]:
    tables = []
    for plus, cross, delay, times in responses:
        first = vector("times", [0.0] if times is None else times)
        if any(np.shape(column) not in ((), first.shape) for column in (plus, cross, delay)):
            raise ArgumentError(f"a response has {len(first)} times: plus, cross and delay must be as long, or numbers")
        tables.append(np.array(np.broadcast_arrays(first, plus, cross, delay), float))
    structures = (_Response(table.shape[1], *(row.ctypes.data for row in table)) for table in tables)
    return tables, (_Response * len(tables))(*structures)


class Network:
    """The data and the noise of some detectors, in Hz and seconds. Threads can share it.

    A signal's overlaps with the data are found once, so another placement of the same signal costs almost nothing;
    if its spins precess, only another distance or time does.
    It pickles as the arrays that it was given, and so keeps those.
    """

    def __init__(self) -> None:
        self._handle, self._workspace = Handle("network"), _Workspace()
        self._steps: list[tuple[str, dict[str, Any]]] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Network, (), self._steps

    def __setstate__(self, steps: list[tuple[str, dict[str, Any]]]) -> None:
        for name, arguments in steps:
            getattr(self, name)(**arguments)

    def add(
        self,
        strain: ArrayLike,
        psd: ArrayLike,
        *,
        delta_f: float,
        start_time: float,
        f_min: float,
        f_max: float = np.inf,
    ) -> None:
        """Adds a detector's spectrum and noise at f = k ``delta_f`` from k = 0. An infinite noise means no weight."""
        strain, psd = vector("strain", strain, np.complex128).copy(), vector("psd", psd).copy()
        arrays = pointer(strain), len(strain), pointer(psd), len(psd)
        call("network_add", self._handle, start_time, delta_f, *arrays, f_min, f_max)
        band = {"delta_f": delta_f, "start_time": start_time, "f_min": f_min, "f_max": f_max}
        self._steps.append(("add", {"strain": strain, "psd": psd, **band}))

    def set_prior(self, name: Literal["distance", "time"], values: ArrayLike, densities: ArrayLike) -> None:
        """As straight lines between the densities at rising values; distances are in Mpc."""
        values, densities = vector("values", values).copy(), vector("densities", densities).copy()
        if len(values) != len(densities):
            raise ArgumentError(f"densities has {len(densities)} values: it must have one for each of {len(values)}")
        scaled = values * (MPC_SI if name == "distance" else 1)
        which = choose("name", name, _MARGINALS)
        call("network_set_prior", self._handle, which, pointer(scaled), pointer(densities), len(values))
        self._steps.append(("set_prior", {"name": name, "values": values, "densities": densities}))

    def _arguments(self, signal: Signal, placement: Placement) -> tuple[Any, ...]:
        if signal.parameters.units != "physical":
            raise ArgumentError(f"the signal has {signal.parameters.units} units: a network's are physical")
        responses, time, distance, *angles = placement
        if all(response.times is None and isinstance(response.plus, float) for response in responses):
            kept, structures = self._workspace.rooms(len(responses))
            kept[:] = [number for response in responses for number in response[:3]]
        else:
            kept, structures = _tables(responses)
        placed = _Placement((signal._metres(distance), *angles, time), ctypes.addressof(structures), len(structures))
        placed.kept = kept, structures
        return self._workspace.overlaps, self._handle, signal._handle, ctypes.byref(placed)

    def evaluate(self, signal: Signal, placement: Placement) -> Evaluation:
        """The Gaussian likelihood of the tapered signal, over all of the data's frequencies."""
        return Evaluation(*read(_Three, "overlaps_evaluate", *self._arguments(signal, placement)))

    def marginalize(self, signal: Signal, placement: Placement, over: Collection[Marginal]) -> float:
        """The logarithm of the likelihood ratio's mean over some priors; that of the phase is uniform.

        Precessing spins need "orbital_phase" for it, by which the in-plane spins turn back as ``phi_ref`` rises.
        """
        return float(read(ctypes.c_double, "overlaps_marginalize", *self._arguments(signal, placement), _flags(over)))

    def draw(
        self, signal: Signal, placement: Placement, over: Collection[Marginal], random: np.random.Generator
    ) -> Placement:
        """The placement with those parameters drawn from their posterior."""
        arguments = *self._arguments(signal, placement), _flags(over), pointer(random.random(3))
        metres, time, phi_ref = read(_Three, "overlaps_draw", *arguments)
        distance = metres / MPC_SI if "distance" in over else placement.distance
        return placement._replace(distance=distance, time=time, phi_ref=phi_ref)

    def series(
        self,
        signal: Signal,
        placement: Placement,
        *,
        delta_t: float,
        count: int,
        split: Literal["orders", "modes", "polarizations"] = "orders",
    ) -> tuple[Complex, Complex, Complex]:
        """The overlaps z, U and V of the signal's parts with the data and with each other; see docs/likelihood.md.

        Their axes are the detector, the part, and the time from the placement's on or the other part.
        """
        parts, detectors = choose("split", split, _SPLITS), len(placement.responses)
        z, both = np.empty((detectors, parts, count), complex), np.empty((detectors, 2, parts, parts), complex)
        outputs = pointer(z), z.size, pointer(both), both.size
        call("overlaps_series", *self._arguments(signal, placement), parts, delta_t, *outputs)
        return z, both[:, 0], both[:, 1]


def _flags(over: Collection[Marginal]) -> int:
    return sum(choose("a name in over", name, _MARGINALS) for name in ({over} if isinstance(over, str) else set(over)))
