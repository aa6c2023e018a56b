"""The functions that PyCBC calls; see docs/pycbc.md. The module imports neither PyCBC nor the C library until then.

``mean_per_ano`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``.
"""

import functools
import sys
from typing import Any

import numpy as np

from ._errors import ArgumentError, warn_once
from ._keys import Options, agree, read
from ._library import Complex, vector
from ._options import APPROXIMANT, is_generic, required, selected_modes, signal_for, view, with_mirror_images
from ._signal import Signal
from ._units import MTSUN_SI

#: What PyCBC's programs pass besides the parameters in ``pycbc.waveform.parameters``.
_PASSED = (
    *("duration", "return_hc", "out", "ifos", "taper*", "template_*", "preferred_domain", "tc_ref_frame"),
    *("srcmass2", "srcmtotal", "trigger_time", "recalib_*", "calib_*"),
)
#: The end frequency in units of the highest ringdown's; under 1e-4 of the power lies beyond it.
_END_FREQUENCY = 1.5
#: M f22 of a short orbit that every binary has.
_LATE_START = 0.005
#: The orbital phase is searched at this many times.
_PHASE_SAMPLES = 4096


@functools.cache
def _conventions() -> tuple[dict[str, Any], tuple[str, ...]]:
    """PyCBC's defaults, and the keys that it deals with itself."""
    from pycbc.waveform import parameters, waveform

    listed = (str(value) for value in vars(parameters).values() if isinstance(value, parameters.Parameter))
    return waveform.default_args, (*listed, *_PASSED)


def _options(p: dict[str, Any]) -> Options:
    defaults, own = _conventions()
    # Most of what PyCBC passes is its own default, which need not be read.
    given = {key: value for key, value in p.items() if value is not defaults.get(key)}
    return {"distance": defaults["distance"], **read(given, own=own)}


def _starts_below_f_lower(options: Options) -> bool:
    start, reference = options.get("f22_start", 0.0), options.get("f22_ref", 0.0)
    return not is_generic(options) and 0 < reference < start and not agree(reference, start)


def td(**p: Any) -> tuple[Any, Any]:
    """h+ and hx as ``TimeSeries``, untapered."""
    from pycbc.types import TimeSeries

    options = _options(p)
    step = required(options, "deltaT")
    t, hplus, hcross = signal_for(options, step).polarizations(step, **view(options))
    series = functools.partial(TimeSeries, delta_t=step, epoch=t[0], copy=False)
    return series(hplus), series(hcross)


def _for_grid(options: Options) -> tuple[Signal, tuple[float, float], Any]:
    """The signal, its grid's step and end, and the constructor of a series on that grid."""
    from pycbc.types import FrequencySeries

    delta_f, f_max = required(options, "deltaF"), options.get("f_max", 0)
    if not delta_f > 0:
        raise ArgumentError(f"delta_f = {delta_f}: it must be positive")
    series = functools.partial(FrequencySeries, delta_f=delta_f, epoch=-1 / delta_f, copy=False)
    return signal_for(options, f_max and 0.5 / f_max), (delta_f, f_max), series


def fd(**p: Any) -> tuple[Any, Any]:
    """The tapered h+ and hx as ``FrequencySeries``, up to ``f_final``."""
    options = _options(p)
    # A search passes the length that it counts on, which it may have shortened by raising f_lower.
    if "return_hc" in p and p.get("duration") and _starts_below_f_lower(options):
        options["time_before_peak"] = float(p["duration"])
    signal, grid, series = _for_grid(options)
    _, hplus, hcross = signal.fd_polarizations(*grid, **view(options))
    return series(hplus), series(hcross)


def _f_lower_of_the_caller() -> Any:
    """``get_fd_waveform_sequence`` overwrites f_lower, where e is defined, so it is read from that function's frame."""
    from pycbc.waveform.waveform import get_fd_waveform_sequence, props

    frame = sys._getframe(2)
    if frame.f_code is not get_fd_waveform_sequence.__code__:
        return None
    return props(frame.f_locals.get("template"), **frame.f_locals.get("kwds", {}))["f_lower"]


def fd_sequence(**p: Any) -> tuple[Any, Any]:
    """The tapered h+ and hx as ``Array``, at ``sample_points``."""
    from pycbc.types import Array

    points = vector("sample_points", p["sample_points"])
    options = _options(p | {"f_lower": _f_lower_of_the_caller()} if p.get("f_lower") == -1 else p)
    if not options.get("f22_start", 0) > 0 and not is_generic(options):
        options["f22_start"] = float(points.min(initial=options.get("f22_ref") or np.inf, where=points > 0))
        if options.get("eccentricity") and not options.get("f22_ref"):
            warn_once("without f_lower or f_ref, the eccentricity is defined at the lowest of the sample_points")
    _, hplus, hcross = signal_for(options).fd_polarizations(frequencies=points, **view(options))
    return Array(hplus, copy=False), Array(hcross, copy=False)


def td_modes(**p: Any) -> dict[tuple[int, int], tuple[Any, Any]]:
    """The real and the imaginary part of each mode as ``TimeSeries``, untapered, for both signs of m."""
    from pycbc.types import TimeSeries

    options = _options(p)
    step, names = required(options, "deltaT"), with_mirror_images(selected_modes(options))
    t, modes = signal_for(options, step).modes(step, distance=options["distance"], modes=names)
    series = functools.partial(TimeSeries, delta_t=step, epoch=t[0])
    return {name: (series(h.real), series(h.imag)) for name, h in modes.items()}


def _spectra_of_parts(mode: Complex) -> tuple[Complex, Complex]:
    """From a mode's spectrum at both signs of f to those of its real and its imaginary part at f >= 0."""
    positive, mirrored = mode[len(mode) // 2 :], mode[len(mode) // 2 :: -1].conj()
    return 0.5 * (positive + mirrored), -0.5j * (positive - mirrored)


def fd_modes(**p: Any) -> dict[tuple[int, int], tuple[Any, Any]]:
    """The transforms of the tapered parts of ``td_modes``, as ``FrequencySeries``."""
    options = _options(p)
    signal, grid, series = _for_grid(options)
    _, modes = signal.fd_modes(*grid, distance=options["distance"], modes=selected_modes(options))
    found = {}
    for (degree, order), mode in modes.items():
        real, imaginary = _spectra_of_parts(mode)
        sign = (-1) ** degree
        found[degree, order] = series(real), series(imaginary)
        found[degree, -order] = series(sign * real), series(-sign * imaginary)
    return found


def _end_frequency(signal: Signal) -> float:
    return _END_FREQUENCY * 0.5 / signal.max_step


def length(**p: Any) -> float:
    """The time to the peak from the signal's start, or from ``f_lower`` if that is above ``f_ref``."""
    options = _options(p)
    signal = signal_for(options)
    # A search raises f_lower until a template is short enough, which would never end for a generic orbit.
    if is_generic(options) and options.get("f22_start", 0) > _end_frequency(signal):
        raise ArgumentError(f"f_lower = {options['f22_start']} is above the signal: shorten it by time_before_peak")
    if not _starts_below_f_lower(options):
        return -signal.start_time
    # The orbit's mean frequency passes f_lower / 2 where its phase lies lowest under one that runs at that frequency.
    orbit = signal.orbit(-signal.start_time / _PHASE_SAMPLES)
    lag = (orbit.phi - np.pi * options["f22_start"] * orbit.t)[orbit.t < 0]
    return -float(orbit.t[np.argmin(lag)])


def end_frequency(**p: Any) -> float:
    """A frequency above which the signal has next to no power. For a bound orbit it needs only the binary."""
    options = _options(p)
    if not is_generic(options):
        # The ringdown is the same for any orbit, and a bank may leave the start open.
        total_mass = (required(options, "mass1") + required(options, "mass2")) * MTSUN_SI
        options |= {"f22_start": _LATE_START / total_mass, "f22_ref": 0.0, "eccentricity": 0.0}
    return _end_frequency(signal_for(options))


def register(name: str = APPROXIMANT) -> None:
    """Enters these functions into PyCBC's tables under a name, in place of whatever has it.

    Importing PyCBC does this already, unless another package has taken the name. PyCBC's own way to add a length would
    replace ``td`` by a transform of ``fd`` from a lower frequency, and so move the point where e is defined.
    """
    from pycbc.waveform import waveform, waveform_modes

    waveform.cpu_td[name], waveform.cpu_fd[name], waveform.fd_sequence[name] = td, fd, fd_sequence
    waveform._filter_time_lengths[name], waveform._filter_ends[name] = length, end_frequency
    waveform_modes._mode_waveform_td[name], waveform_modes._mode_waveform_fd[name] = td_modes, fd_modes
