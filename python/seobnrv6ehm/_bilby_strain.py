"""The polarizations at the frequencies that each of bilby's likelihoods asks for."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from ._casts import flag
from ._errors import ArgumentError, DomainError
from ._keys import Options
from ._library import Complex, Real, vector
from ._multiband import bands_of, warn_of_narrow_bands
from ._options import check_signal, parameters_for, view
from ._signal import Signal

#: The waveform arguments by which the multiband, relative-binning and ROQ likelihoods ask for their frequencies.
LIKELIHOOD_KEYS = (
    "frequencies",
    "fiducial",
    "frequency_bin_edges",
    "frequency_nodes*",
    "linear_indices",
    "quadratic_indices",
)
#: bilby's default, in Hz.
DEFAULT_MINIMUM_FREQUENCY = 20.0
#: In M.
DEFAULT_SEPARATION = 500.0
#: The ramp at a filled segment's start lasts this many cycles of the band's lower edge, as the library's own does for a
#: signal that starts there. It keeps the power below the band out of it, and is still short.
_RAMP_CYCLES = 4
#: In M. The past of an orbit ends well inside this separation, or far outside it.
_STRONG_FIELD = 100

_T = TypeVar("_T")


def strain_for(
    frequency_array: Real, options: Options, arguments: Mapping[str, Any], fill: bool = False
) -> dict[str, Any] | None:
    """``arguments`` are the waveform arguments. With ``fill``, the signal reaches back through the whole segment."""
    duration, (nodes, subsets) = _duration(frequency_array), _nodes(arguments)
    low = options.get("minimum_frequency", DEFAULT_MINIMUM_FREQUENCY)
    f_max = min(options.get("f_max") or np.inf, frequency_array[-1])
    options = {"f22_start": _default_start(options, nodes), **options}
    try:
        signal = (fill and _filling(options, duration)) or Signal(parameters_for(options, duration))
        check_signal(signal, options, 0.5 / f_max)
        if nodes is None:
            plus, cross = _on_grid(signal, options, frequency_array, (low, f_max))
        else:
            plus, cross = _at_nodes(signal, options, nodes)
    except DomainError:
        if options.get("catch_waveform_errors", True):
            return None
        raise
    if nodes is not None and "frequencies" in arguments:
        warn_of_narrow_bands(signal.parameters, _bands(nodes, duration))
    if subsets:
        return {name: {"plus": plus[indices], "cross": cross[indices]} for name, indices in subsets.items()}
    return {"plus": plus, "cross": cross}


def _once_for_an_array(function: Callable[..., _T]) -> Callable[..., _T]:
    """A likelihood passes the same long arrays in every call, so the result for the last one is kept."""
    last: tuple[Real, tuple[float, ...], _T] | None = None

    def remembering(array: Real, *numbers: float) -> _T:
        nonlocal last
        known = last
        if known is None or known[0] is not array or known[1] != numbers:
            known = last = array, numbers, function(array, *numbers)
        return known[2]

    return remembering


_bands = _once_for_an_array(bands_of)


@_once_for_an_array
def _duration(frequencies: Real) -> float:
    delta_f = frequencies[-1] / max(len(frequencies) - 1, 1)
    if not np.abs(frequencies - delta_f * np.arange(len(frequencies))).max() < 1e-6 * delta_f:
        raise ArgumentError(f"frequency_array starts with {frequencies[:3]}: it must be evenly spaced from zero")
    return float(1 / delta_f)


def _nodes(arguments: Mapping[str, Any]) -> tuple[Real | None, dict[str, Any]]:
    """The frequencies in place of the grid, if any, with the ROQ likelihood's two subsets of them."""
    if "frequency_nodes" in arguments:
        subsets = {name: arguments[f"{name}_indices"] for name in ("linear", "quadratic")}
        return vector("frequency_nodes", arguments["frequency_nodes"]), subsets
    if "frequency_nodes_linear" in arguments:
        linear, quadratic = arguments["frequency_nodes_linear"], arguments["frequency_nodes_quadratic"]
        subsets = {"linear": slice(len(linear)), "quadratic": slice(len(linear), None)}
        return vector("frequency_nodes_linear", np.concatenate([linear, quadratic])), subsets
    for key in ("frequency_bin_edges", "frequencies"):
        if arguments.get(key) is not None and not flag(arguments.get("fiducial", False)):
            return vector(key, arguments[key]), {}
    return None, {}


def _default_start(options: Options, nodes: Real | None) -> float:
    start = float(options.get("minimum_frequency", DEFAULT_MINIMUM_FREQUENCY))
    # bilby_pipe leaves out the minimum frequency when there are nodes. A lower start must not move the orbit.
    if nodes is not None and "minimum_frequency" not in options and options.get("f22_ref"):
        return float(nodes.min(initial=start, where=nodes > 0))
    return start or float(options.get("f22_ref", 0))


def _filling(options: Options, duration: float) -> Signal | None:
    """All of the signal that the segment can hold, unless the options say how much."""
    lead, low = options.get("time_before_peak", duration), options.get("minimum_frequency") or DEFAULT_MINIMUM_FREQUENCY
    if lead == 0:
        return None
    filled = {"time_before_peak": lead, "taper_duration": _RAMP_CYCLES / low, "taper_placement": "before", **options}
    signal = Signal(parameters_for(filled, duration))
    # A bound plunge has come out of the strong field, and no real binary has that past.
    if signal.start_time > -lead and signal.orbit(times=[signal.start_time]).r[0] < _STRONG_FIELD:
        return None
    return signal


def _on_grid(signal: Signal, options: Options, frequencies: Real, band: tuple[float, float]) -> list[Complex]:
    _, *spectra = signal.fd_polarizations(1 / signal.parameters.segment_duration, band[1], **view(options))
    for h in spectra:
        h[: np.searchsorted(frequencies, band[0])] = 0
    return [h if len(h) == len(frequencies) else np.pad(h, (0, len(frequencies) - len(h))) for h in spectra]


def _at_nodes(signal: Signal, options: Options, nodes: Real) -> list[Complex]:
    _, *spectra = signal.fd_polarizations(frequencies=nodes, **view(options))
    outside = np.flatnonzero((nodes < options.get("minimum_frequency", 0)) | (nodes > (options.get("f_max") or np.inf)))
    for h in spectra:
        h[outside] = 0
    return spectra
