"""The paper's tools for judging a waveform."""

import ctypes
import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._c.library import Handle, Progress, call, integers, pointer, read, reporting, vector
from ._errors import ArgumentError
from ._parameters import Parameters


class Match(NamedTuple):
    """Only ``mismatch`` is optimised over time and phase; a(t) ~ b(t - time_shift) exp(i phase_shift)."""

    mismatch: float
    overlap: float
    time_shift: float
    phase_shift: float


class EccentricFit(NamedTuple):
    eccentricity: float
    f22_start: float
    mismatch: float


class Likelihood(NamedTuple):
    """The calibration likelihood, the largest mismatch over the masses, and the model's lateness in M."""

    log_likelihood: float
    mismatch: float
    merger_time_error: float


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Metric:
    """How signals are compared.

    Attributes:
        frequencies, psd: The noise curve, interpolated linearly; none means flat. A zero or an infinity has no weight.
        f_min, f_max: The band.
        rise, fall: The durations of Planck ramps at the start and the end of each signal.
        length: Pad to this many samples; 0 pads enough that no time shift wraps around.
    """

    frequencies: ArrayLike = ()
    psd: ArrayLike = ()
    f_min: float = 0.0
    f_max: float = math.inf
    rise: float = 0.0
    fall: float = 0.0
    length: int = 0

    def _handle(self) -> Handle:
        given = np.asarray(self.psd)
        if given.dtype.kind == "f" and given.dtype.itemsize < 8 and given.size:
            # A curve that underflows passes through the subnormal numbers, or is zero throughout.
            finite = given[np.isfinite(given)]
            if not finite.any() or finite[finite != 0].min() < np.finfo(given.dtype).tiny:
                raise ArgumentError(
                    f"psd has the type {given.dtype}, in which a detector's noise underflows: compute it in double "
                    "precision, or scale it up before it is rounded"
                )
        handle, frequencies, psd = Handle("metric"), vector("frequencies", self.frequencies), vector("psd", self.psd)
        if len(psd) != len(frequencies):
            raise ArgumentError(
                f"psd has {len(psd)} values: it must have one for each of the {len(frequencies)} frequencies"
            )
        call("metric_set_noise", handle, len(psd), pointer(frequencies), pointer(psd))
        call("metric_set_band", handle, self.f_min, self.f_max)
        call("metric_set_taper", handle, self.rise, self.fall)
        call("metric_set_length", handle, self.length)
        return handle

    def match(self, a: ArrayLike, b: ArrayLike, delta_t: float) -> Match:
        """Compares two real strains, or two complex modes."""
        modes = np.iscomplexobj(a) or np.iscomplexobj(b)
        name, dtype = ("match_modes", np.complex128) if modes else ("match_strains", np.float64)
        a, b = vector("a", a, dtype), vector("b", b, dtype)
        return Match(*read(ctypes.c_double * 4, name, self._handle(), delta_t, len(a), pointer(a), len(b), pointer(b)))

    def sky_averaged_mismatch(
        self,
        signal: Mapping[tuple[int, int], ArrayLike],
        template: Mapping[tuple[int, int], ArrayLike],
        delta_t: float,
        inclination: float,
    ) -> float:
        """The SNR-weighted mismatch of two sets of modes with m > 0. A mode that one of them lacks counts as zero."""
        names = sorted({*signal, *template})
        arguments: list[object] = [len(names), pointer(integers("modes", names))]
        for modes in (signal, template):
            given = {name: vector(f"mode {name}", h, np.complex128) for name, h in modes.items()}
            zero = np.zeros_like(next(iter(given.values()), ()))
            stacked = np.stack([given.get(name, zero) for name in names])
            arguments += [stacked.shape[1], pointer(stacked)]
        return float(read(ctypes.c_double, "sky_averaged_mismatch", self._handle(), delta_t, inclination, *arguments))

    def fit_eccentric(
        self,
        parameters: Parameters,
        target: ArrayLike,
        delta_t: float,
        *,
        eccentricity: tuple[float, float],
        f22_start: tuple[float, float],
        progress: Progress | None = None,
    ) -> EccentricFit:
        """The values within two ranges that best reproduce the (2,2) mode ``target``; the anomaly is kept."""
        mode = vector("target", target, np.complex128)
        with reporting(progress or (lambda _: None)) as callback:
            inputs = (parameters.params(), self._handle(), delta_t, len(mode), pointer(mode))
            return EccentricFit(
                *read(ctypes.c_double * 3, "fit_eccentric", *inputs, *eccentricity, *f22_start, callback, None)
            )

    def calibration_likelihood(
        self,
        parameters: Parameters,
        target: ArrayLike,
        delta_t: float,
        *,
        masses: Sequence[float],
        f_floor: float = 0.0,
    ) -> Likelihood:
        """The paper's likelihood of ``parameters``, in geometric units, given a quasi-circular (2,2) mode.

        The noise curve and the band are in Hz; the step and the ramps in M; ``f_floor`` bounds the band below, in 1/M.
        """
        mode, totals = vector("target", target, np.complex128), vector("masses", masses)
        inputs = (parameters.params(), self._handle(), delta_t, len(mode), pointer(mode))
        return Likelihood(
            *read(ctypes.c_double * 3, "calibration_likelihood", *inputs, f_floor, len(totals), pointer(totals))
        )
