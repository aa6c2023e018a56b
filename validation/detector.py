"""The paper's mismatch: A+ noise from 10 to 2048 Hz, for signals in geometric units with a step of 1 M."""

import dataclasses
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import seobnrv6ehm as s6
from data import NOISE

Mode = NDArray[np.complex128]
CIRCULAR_MASSES = (10.0, 20.0, 40.0, 60.0, 100.0, 150.0, 200.0, 250.0, 300.0)
ECCENTRIC_MASSES = CIRCULAR_MASSES[1:7]
#: The band starts this much above the signal, clear of the taper.
MARGIN = 1.35
#: The durations of the Planck ramps, in M.
RISE, FALL = 1000.0, 20.0


def aplus(folder: Path) -> s6.Metric:
    """In Hz, with its ramps in M."""
    frequencies, asd = np.loadtxt(folder / NOISE, unpack=True)
    return s6.Metric(frequencies=frequencies, psd=asd**2, f_min=10, f_max=2048, rise=RISE, fall=FALL)


def for_mass(metric: s6.Metric, mass: float, f_start: float) -> s6.Metric:
    """The metric in geometric units, for a signal that starts at ``f_start`` in 1/M."""
    unit = mass * s6.MTSUN_SI
    band = max(metric.f_min * unit, MARGIN * f_start), metric.f_max * unit
    return dataclasses.replace(metric, frequencies=np.asarray(metric.frequencies) * unit, f_min=band[0], f_max=band[1])


def spectral_peak(h22: Mode) -> float:
    """The paper's start frequency of a quasi-circular signal."""
    size = 8 * len(h22)
    return float(abs(np.fft.fftfreq(size)[np.abs(np.fft.fft(h22, size)).argmax()]))


def largest_mismatch(metric: s6.Metric, a: Mode, b: Mode, f_start: float, masses: tuple[float, ...]) -> float:
    return max(for_mass(metric, mass, f_start).match(a, b, 1.0).mismatch for mass in masses)
