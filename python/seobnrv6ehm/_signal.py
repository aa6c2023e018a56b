"""A solved signal."""

import ctypes
import functools
import inspect
import threading
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, ParamSpec

import numpy as np
from numpy.typing import ArrayLike

from ._c import spares
from ._c.header import MPC_SI, MSUN_SI, c, names
from ._c.library import (
    Complex,
    Handle,
    Progress,
    Real,
    call,
    functions,
    integers,
    pairs,
    pointer,
    read,
    reporting,
    vector,
)
from ._elements import Elements, elements_of
from ._errors import ArgumentError, error_for
from ._harmonics import Harmonic, Index, find, harmonics_at
from ._keys.options import Options, all_modes
from ._parameters import Parameters

_P = ParamSpec("_P")
_OUTCOMES: dict[int, Literal["merger", "capture", "scattering"]] = names("OUTCOME_")
_WARNINGS = names("WARN_")


class _Workspaces(threading.local):
    """FFT plans are reused, by each thread for itself."""

    @functools.cached_property
    def fourier(self) -> Handle:
        return Handle("fourier")


_workspaces = _Workspaces()


class Orbit(NamedTuple):
    """The orbit at times ``t``; the rest is in geometric units, with momenta per reduced mass."""

    t: Real
    r: Real
    phi: Real
    prstar: Real
    angular_momentum: Real
    omega: Real
    energy: Real


class Spins(NamedTuple):
    """Both dimensionless spins in the source frame, with a row for each of the times ``t``.

    ``frame`` has the quaternions (x, y, z, w) that turn that frame's axes into the co-precessing frame's, as SciPy's
    ``Rotation.from_quat`` takes them. The turned z axis is the orbit's normal.
    """

    t: Real
    chi1: Real
    chi2: Real
    frame: Real


def _failure(handle: Handle, status: int) -> Exception:
    message = ctypes.create_string_buffer(1024)
    call("waveform_error", handle, len(message), message)
    text, refusal = message.value.decode(), read(ctypes.c_int32, "waveform_refusal", handle)
    reason = names("REFUSAL_")[refusal] if refusal else None
    if reason == "warning":
        reason = next(name for name in _WARNINGS.values() if name in text)
    return error_for(status, text, reason)


class Signal:
    """A continuous signal, with t = 0 at its peak. Threads can share it, and it pickles as its parameters.

    The sampling methods take either a step ``delta_t``, for the whole signal, or any ``times``. They return the times
    first. Distances are in Mpc. The modes are by default all with m > 0, or :attr:`source_modes` if the spins precess.
    Outside the signal the samples are zero. The methods that need the modes raise as :meth:`check_modes` does.
    """

    def __init__(self, parameters: Parameters | Options, progress: Progress | None = None) -> None:
        self.parameters, self._handle = parameters, spares.take()
        params = parameters.params()
        if progress is None:
            self._solve(params)
        else:
            with reporting(progress) as callback:
                call("params_set_progress", params, callback, None)
                self._solve(params)
        spares.keep_after(self, self._handle)

    def _solve(self, params: Handle) -> None:
        if (status := functions()["waveform_solve"](self._handle, params)) != c.OK:
            raise _failure(self._handle, status)

    def __reduce__(self) -> tuple[Any, ...]:
        return Signal, (self.parameters,)

    def _get(self, quantity: int) -> float:
        return float(read(ctypes.c_double, "waveform_get", self._handle, quantity))

    @property
    def start_time(self) -> float:
        return self._get(c.START_TIME)

    @property
    def end_time(self) -> float:
        return self._get(c.END_TIME)

    @property
    def reference_time(self) -> float:
        """The time of the initial state, where the orbit is defined."""
        return self._get(c.REFERENCE_TIME)

    @property
    def matching_time(self) -> float:
        """When the ringdown is attached."""
        return self._get(c.MATCHING_TIME)

    @property
    def taper_start_time(self) -> float:
        """Tapered output begins here: with the signal, or where a segment cuts it."""
        return self._get(c.TAPER_START_TIME)

    @property
    def taper_end_time(self) -> float:
        """From this time on the start taper is 1."""
        return self._get(c.TAPER_END_TIME)

    @property
    def harmonics_end_time(self) -> float:
        """Until here the harmonics sum to the modes. It is ``start_time`` if the signal has none."""
        return self._get(c.HARMONICS_END_TIME)

    @property
    def final_mass(self) -> float:
        return self._get(c.FINAL_MASS) / (MSUN_SI if self.parameters.units == "physical" else 1)

    @property
    def final_spin(self) -> float:
        return self._get(c.FINAL_SPIN)

    @property
    def final_spin_vector(self) -> Real:
        """In the source frame."""
        return np.array(read(ctypes.c_double * 3, "waveform_final_spin", self._handle))

    @property
    def is_precessing(self) -> bool:
        return bool(read(ctypes.c_int32, "waveform_is_precessing", self._handle))

    @property
    def source_modes(self) -> list[tuple[int, int]]:
        """The (l, m) that sum to the polarizations, with both signs of m: if the spins precess, all of each degree."""
        found = np.empty((c.MOST_MODES, 2), np.int32)
        count = read(ctypes.c_size_t, "waveform_source_modes", self._handle, len(found), pointer(found))
        return [(degree, order) for degree, order in found[:count].tolist()]

    def _chosen(self, modes: Sequence[tuple[int, int]] | None) -> Sequence[tuple[int, int]]:
        if modes is not None:
            return pairs(modes)
        return self.source_modes if self.is_precessing else all_modes()

    @property
    def scattering_angle(self) -> float:
        return self._get(c.SCATTERING_ANGLE)

    @property
    def max_step(self) -> float:
        """The largest step that resolves the selected modes."""
        return self._get(c.MAX_STEP)

    @property
    def orbits(self) -> float:
        return self._get(c.ORBITS)

    @property
    def outcome(self) -> Literal["merger", "capture", "scattering"]:
        return _OUTCOMES[int(read(ctypes.c_int32, "waveform_outcome", self._handle))]

    @property
    def warnings(self) -> set[str]:
        """Reasons to trust the signal less; see docs/c-interface.md."""
        flags = read(ctypes.c_uint32, "waveform_warnings", self._handle)
        return {name for flag, name in _WARNINGS.items() if flags & flag}

    def ringdown(self, mode: tuple[int, int] = (2, 2)) -> tuple[float, float]:
        """The frequency and the damping time of a mode's ringdown."""
        frequency = ctypes.c_double()
        time = read(
            ctypes.c_double, "waveform_ringdown", self._handle, *integers("mode", mode), ctypes.byref(frequency)
        )
        return frequency.value, time

    def check_step(self, delta_t: float, lmax: int = 4) -> None:
        """Raises unless the step resolves the selected modes up to degree ``lmax``. Sampling never checks."""
        call("waveform_check_step", self._handle, delta_t, *integers("lmax", [lmax]))

    def check_modes(self) -> None:
        """Raises :class:`DomainError` for a scattering that has only its orbit and its angle."""
        if read(ctypes.c_int32, "waveform_refusal", self._handle) != c.REFUSAL_NONE:
            raise _failure(self._handle, c.ERR_DOMAIN)

    def _metres(self, distance: float) -> float:
        """Whatever needs a distance needs the modes."""
        self.check_modes()
        return float(distance) * (MPC_SI if self.parameters.units == "physical" else 1)

    def _times(
        self, delta_t: float | None, times: ArrayLike | None, taper: bool = False
    ) -> tuple[Real, str, tuple[object, ...]]:
        """The times, with the pattern of the name and the arguments of the C function that samples them."""
        if taper and times is not None:
            raise ArgumentError("taper = True: it needs delta_t instead of times")
        if times is not None and delta_t is None:
            t = vector("times", times)
            return t, "waveform_{}_at", (pointer(t), len(t))
        if delta_t is None or times is not None:
            raise ArgumentError(f"delta_t = {delta_t}: give either delta_t or times")
        start, t = (
            self.start_time,
            np.arange(read(ctypes.c_size_t, "waveform_length", self._handle, delta_t), dtype=np.float64),
        )
        t *= delta_t
        t += start
        return t, "waveform_tapered_{}" if taper else "waveform_{}", (start, delta_t, len(t))

    def polarizations(
        self,
        delta_t: float | None = None,
        *,
        distance: float,
        inclination: float = 0.0,
        phi_ref: float = 0.0,
        long_asc_nodes: float = 0.0,
        taper: bool = False,
        times: ArrayLike | None = None,
    ) -> tuple[Real, Real, Real]:
        """t, h+ and hx, in LAL's conventions. ``taper`` needs ``delta_t``."""
        t, name, grid = self._times(delta_t, times, taper)
        hplus, hcross = np.empty_like(t), np.empty_like(t)
        call(
            name.format("polarizations"),
            self._handle,
            self._metres(distance),
            inclination,
            phi_ref,
            long_asc_nodes,
            *grid,
            pointer(hplus),
            pointer(hcross),
        )
        return t, hplus, hcross

    def modes(
        self,
        delta_t: float | None = None,
        *,
        distance: float,
        modes: Sequence[tuple[int, int]] | None = None,
        times: ArrayLike | None = None,
        taper: bool = False,
    ) -> tuple[Real, dict[tuple[int, int], Complex]]:
        """t and the modes by (l, m); m may be negative. ``taper`` needs ``delta_t``."""
        t, name, grid = self._times(delta_t, times, taper)
        found: dict[tuple[int, int], Complex] = {}
        for degree, order in self._chosen(modes):
            h = found[degree, order] = np.empty(len(t), np.complex128)
            call(name.format("mode"), self._handle, degree, order, self._metres(distance), *grid, pointer(h))
        return t, found

    def _series_times(self, delta_t: float) -> Real:
        self.check_modes()
        length: int = read(ctypes.c_size_t, "fourier_series_length", self._handle, delta_t)
        return self.taper_start_time + delta_t * np.arange(length, dtype=np.float64)

    def series(
        self,
        delta_t: float,
        *,
        distance: float,
        inclination: float = 0.0,
        phi_ref: float = 0.0,
        long_asc_nodes: float = 0.0,
    ) -> tuple[Real, Real, Real]:
        """t, and the tapered h+ and hx without what lies above the Nyquist frequency, so that nothing is aliased."""
        t, view = self._series_times(delta_t), (self._metres(distance), inclination, phi_ref, long_asc_nodes)
        hplus, hcross = np.empty_like(t), np.empty_like(t)
        call(
            "fourier_series", _workspaces.fourier, self._handle, *view, delta_t, len(t), pointer(hplus), pointer(hcross)
        )
        return t, hplus, hcross

    def mode_series(
        self, delta_t: float, *, distance: float, modes: Sequence[tuple[int, int]] | None = None
    ) -> tuple[Real, dict[tuple[int, int], Complex]]:
        """t, and the modes by (l, m) as in :meth:`series`; m may be negative."""
        t = self._series_times(delta_t)
        found = {mode: np.empty(len(t), np.complex128) for mode in self._chosen(modes)}
        for mode, h in found.items():
            source = (self._handle, *mode, self._metres(distance))
            call("fourier_mode_series", _workspaces.fourier, *source, delta_t, len(t), pointer(h))
        return t, found

    def orbit(self, delta_t: float | None = None, *, times: ArrayLike | None = None) -> Orbit:
        """The orbit; with ``delta_t``, up to its end."""
        t = self._times(delta_t, times)[0]
        t = t[t <= self._get(c.ORBIT_END_TIME)] if times is None else t
        # The header numbers the variables as Orbit orders them.
        columns = np.empty((len(Orbit._fields) - 1, len(t)))
        for variable, column in enumerate(columns):
            call("waveform_orbit_at", self._handle, variable, pointer(t), len(t), pointer(column))
        return Orbit(t, *columns)

    def spins(self, delta_t: float | None = None, *, times: ArrayLike | None = None) -> Spins:
        """The spins and the orbit's plane. From the matching time on, the spins stay as they are then."""
        t = self._times(delta_t, times)[0]
        rows = np.empty((len(t), 10))
        call("waveform_spins_at", self._handle, pointer(t), len(t), pointer(rows))
        return Spins(t, *np.hsplit(rows, [3, 6]))

    def elements(self, *, times: ArrayLike | None = None, f22: ArrayLike | None = None) -> Elements:
        """The orbital elements at any ``times``, or orbit-averaged frequencies ``f22``, also before the signal's start.

        Each call solves the orbit again, so ask for all points at once.
        """
        return elements_of(self._handle, times, f22)

    def _frequencies(
        self, delta_f: float, f_max: float, frequencies: ArrayLike | None, *, both_signs: bool
    ) -> tuple[Real, str, tuple[object, ...], tuple[None, ...]]:
        """The frequencies, with the C function's suffix and its arguments before and after the buffers."""
        if frequencies is not None:
            if delta_f or f_max:
                raise ArgumentError(f"delta_f = {delta_f}, f_max = {f_max}: give either these or frequencies")
            f = vector("frequencies", frequencies)
            return f, "_at", (pointer(f), len(f)), ()
        delta_f = delta_f or self._get(c.AUTOMATIC_DELTA_F)
        n = read(ctypes.c_size_t, "fourier_length", delta_f, f_max or self._get(c.AUTOMATIC_F_MAX))
        f = np.arange(1 - n if both_signs else 0, n, dtype=np.float64)
        f *= delta_f
        return f, "", (delta_f, len(f)), (None,)

    def fd_polarizations(
        self,
        delta_f: float = 0.0,
        f_max: float = 0.0,
        *,
        distance: float,
        inclination: float = 0.0,
        phi_ref: float = 0.0,
        long_asc_nodes: float = 0.0,
        frequencies: ArrayLike | None = None,
    ) -> tuple[Real, Complex, Complex]:
        """f from 0 to ``f_max``, and the transforms of the tapered h+ and hx, with the peak at t = 0.

        A zero chooses a power of two that holds the signal, or the ringdown. Or give any ``frequencies`` that are not
        negative, in any order.
        """
        f, suffix, grid, flags = self._frequencies(delta_f, f_max, frequencies, both_signs=False)
        hplus, hcross = np.empty(len(f), np.complex128), np.empty(len(f), np.complex128)
        view = (self._metres(distance), inclination, phi_ref, long_asc_nodes)
        buffers = (pointer(hplus), pointer(hcross))
        call(f"fourier_polarizations{suffix}", _workspaces.fourier, self._handle, *view, *grid, *buffers, *flags)
        return f, hplus, hcross

    def fd_modes(
        self,
        delta_f: float = 0.0,
        f_max: float = 0.0,
        *,
        distance: float,
        modes: Sequence[tuple[int, int]] | None = None,
        frequencies: ArrayLike | None = None,
    ) -> tuple[Real, dict[tuple[int, int], Complex]]:
        """f from ``-f_max`` to ``f_max``, and the transforms of the tapered modes by (l, m); m may be negative.

        The grid is chosen as in :meth:`fd_polarizations`; ``frequencies`` may have either sign.
        A mode with m > 0 lies mostly at negative frequencies.
        """
        f, suffix, grid, flags = self._frequencies(delta_f, f_max, frequencies, both_signs=True)
        found: dict[tuple[int, int], Complex] = {}
        for degree, order in self._chosen(modes):
            h = found[degree, order] = np.empty(len(f), np.complex128)
            source = (self._handle, degree, order, self._metres(distance))
            call(f"fourier_mode{suffix}", _workspaces.fourier, *source, *grid, pointer(h), *flags)
        return f, found

    def fd_detector(
        self,
        *,
        frequencies: ArrayLike,
        times: ArrayLike,
        plus: ArrayLike,
        cross: ArrayLike,
        delay: ArrayLike,
        distance: float,
        inclination: float = 0.0,
        phi_ref: float = 0.0,
        long_asc_nodes: float = 0.0,
    ) -> Complex:
        """The transform of ``plus(t) h+(t - delay(t)) + cross(t) hx(t - delay(t))``, which a moving detector records.

        The antenna factors and the delay are given at rising ``times`` from the peak, which must cover the signal.
        """
        f, t = vector("frequencies", frequencies), vector("times", times)
        response = {
            name: vector(name, values) for name, values in {"plus": plus, "cross": cross, "delay": delay}.items()
        }
        for name, values in response.items():
            if len(values) != len(t):
                raise ArgumentError(f"{name} has {len(values)} values: it must have one for each of the {len(t)} times")
        strain, view = np.empty(len(f), np.complex128), (self._metres(distance), inclination, phi_ref, long_asc_nodes)
        buffers = (pointer(t), *map(pointer, response.values()), len(t), pointer(f), len(f), pointer(strain))
        call("fourier_detector_at", _workspaces.fourier, self._handle, *view, *buffers)
        return strain

    def harmonics(
        self,
        delta_t: float | None = None,
        *,
        distance: float,
        modes: Sequence[tuple[int, int]] | None = None,
        times: ArrayLike | None = None,
        threshold: float = c.HARMONICS_THRESHOLD,
    ) -> dict[Index, Harmonic]:
        """The harmonics by (l, m, n), with m > 0. Those of a mode sum to it until ``harmonics_end_time``.

        Those that are left out never have ``threshold`` of their mode's power. A signal with no slow part has none,
        and one that precesses is refused.
        """
        t, metres = self._times(delta_t, times)[0], self._metres(distance)
        return harmonics_at(find(self._handle, threshold), "time", t, metres, self._chosen(modes))

    def fd_harmonics(
        self,
        *,
        frequencies: ArrayLike,
        distance: float,
        modes: Sequence[tuple[int, int]] | None = None,
        threshold: float = c.HARMONICS_THRESHOLD,
    ) -> dict[Index, Harmonic]:
        """The spectra of the tapered harmonics at their own ``frequencies`` f, which are positive for nearly all.

        Those of a mode and its :meth:`fd_remainder` sum to the conjugate of :meth:`fd_modes` at -f.
        """
        f, metres = vector("frequencies", frequencies), self._metres(distance)
        return harmonics_at(find(self._handle, threshold), "frequency", f, metres, self._chosen(modes))

    def fd_remainder(
        self,
        *,
        frequencies: ArrayLike,
        distance: float,
        modes: Sequence[tuple[int, int]] | None = None,
        threshold: float = c.HARMONICS_THRESHOLD,
    ) -> dict[tuple[int, int], Complex]:
        """By (l, m), what :meth:`fd_harmonics` leaves out: the merger, and the ripples of the start and the end."""
        f, metres = vector("frequencies", frequencies), self._metres(distance)
        handles = (_workspaces.fourier, self._handle, find(self._handle, threshold))
        found = {mode: np.empty(len(f), np.complex128) for mode in self._chosen(modes)}
        for mode, h in found.items():
            call("fourier_remainder_at", *handles, *mode, metres, pointer(f), len(f), pointer(h))
        return found

    def is_cut_by(self, delta_f: float) -> bool:
        """Whether the signal outlasts 1/``delta_f``, and so wraps around in an inverse FFT of that grid."""
        no_bins = (self._metres(1), 0, 0, 0, delta_f, 0, None, None)
        flags = read(ctypes.c_uint32, "fourier_polarizations", _workspaces.fourier, self._handle, *no_bins)
        return bool(flags & c.WARN_SIGNAL_CUT)


def _solving(make: Callable[_P, Parameters]) -> Callable[_P, Signal]:
    """Gives ``solve`` the typed keywords of ``Parameters`` without listing them twice."""

    def solve(*args: _P.args, **kwargs: _P.kwargs) -> Signal:
        """Solves for the keywords of :class:`Parameters`. Raises :class:`DomainError` if the model refuses them."""
        return Signal(make(*args, **kwargs))

    solve.__qualname__ = "solve"
    solve.__dict__["__signature__"] = inspect.signature(make).replace(return_annotation=Signal)
    return solve


solve = _solving(Parameters)


def solve_batch(
    batch: Sequence[Parameters], *, threads: int = 0, progress: Progress | None = None
) -> list[Signal | Exception]:
    """Solves many on ``threads`` threads, 0 meaning all processors. A failure takes the place of its signal."""
    results: list[Signal | Exception] = []
    jobs: list[tuple[int, Handle, Handle]] = []
    for parameters in batch:
        try:
            params, signal = parameters.params(), Signal.__new__(Signal)
        except ArgumentError as error:
            results.append(error)
            continue
        signal.parameters, signal._handle = parameters, Handle("waveform")
        jobs.append((len(results), signal._handle, params))
        results.append(signal)
    array = ctypes.c_void_p * len(jobs)
    waveforms, all_params = (
        array(*(job[1]._as_parameter_ for job in jobs)),
        array(*(job[2]._as_parameter_ for job in jobs)),
    )
    statuses = (ctypes.c_int32 * len(jobs))()
    # A callback lets Ctrl-C through even if the caller wants no reports.
    with reporting(progress or (lambda _: None)) as callback:
        call("batch_solve", len(jobs), waveforms, all_params, threads, callback, None, statuses)
    for (index, waveform, _), status in zip(jobs, statuses, strict=True):
        if status != c.OK:
            results[index] = _failure(waveform, status)
    return results
