"""The polarizations at the frequencies that each of bilby's likelihoods asks for."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from .._c.library import Complex, Real, vector
from .._errors import ArgumentError, DomainError
from .._keys.options import Options
from .._signal import Signal
from ._multiband import bands_of, check_multiband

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

_T = TypeVar("_T")


def strain_for(frequency_array: Real, options: Options, arguments: Mapping[str, Any]) -> dict[str, Any] | None:
    """``arguments`` are the waveform arguments."""
    duration, (nodes, subsets) = _duration(frequency_array), _nodes(arguments)
    # A likelihood's own frequencies are bounded only by what the user has set.
    low = options.get("minimum_frequency", DEFAULT_MINIMUM_FREQUENCY if nodes is None else 0.0)
    high = options.get("f_max") or np.inf
    set_band(options, frequency_array[-1], nodes)
    if is_binned := _is_binned(arguments):
        options.set("approximations", [options.text("approximations"), "relative_binning"])
    try:
        signal = Signal(options)
        if not is_binned and nodes is not None and "frequencies" in arguments:
            check_multiband(options, _bands(nodes, duration))
        if nodes is None:
            plus, cross = _on_grid(signal, options, frequency_array, low)
        else:
            plus, cross = _at_nodes(signal, options, nodes, (low, high))
    except DomainError:
        if options.get("catch_waveform_errors", True):
            return None
        raise
    if subsets:
        return {name: {"plus": plus[indices], "cross": cross[indices]} for name, indices in subsets.items()}
    return {"plus": plus, "cross": cross}


def set_band(options: Options, nyquist: float, nodes: Real | None = None) -> None:
    if "minimum_frequency" not in options:
        options.set("minimum_frequency", _lowest(options, nodes))
    options.set("f_max", min(options.get("f_max") or np.inf, nyquist))


def _is_binned(arguments: Mapping[str, Any]) -> bool:
    return "frequency_bin_edges" in arguments or "fiducial" in arguments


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
        if arguments.get(key) is not None and not arguments.get("fiducial"):
            return vector(key, arguments[key]), {}
    return None, {}


def _lowest(options: Options, nodes: Real | None) -> float:
    # bilby_pipe leaves out the minimum frequency when there are nodes. A lower one must not move the orbit.
    if nodes is not None and options.get("f22_ref"):
        return float(nodes.min(initial=DEFAULT_MINIMUM_FREQUENCY, where=nodes > 0))
    return DEFAULT_MINIMUM_FREQUENCY


def _on_grid(signal: Signal, options: Options, frequencies: Real, low: float) -> list[Complex]:
    _, *spectra = signal.fd_polarizations(1 / _duration(frequencies), options["f_max"], **options.view())
    for h in spectra:
        h[: np.searchsorted(frequencies, low)] = 0
    return [h if len(h) == len(frequencies) else np.pad(h, (0, len(frequencies) - len(h))) for h in spectra]


def _at_nodes(signal: Signal, options: Options, nodes: Real, band: tuple[float, float]) -> list[Complex]:
    _, *spectra = signal.fd_polarizations(frequencies=nodes, **options.view())
    outside = np.flatnonzero((nodes < band[0]) | (nodes > band[1]))
    for h in spectra:
        h[outside] = 0
    return spectra
