"""The calls of the authors' package pyseobnr, so that a script for it runs with one import changed.

Written from that package's documentation and behaviour; see docs/pyseobnr.md. ``momentum`` is p_phi = L/(mu M) here,
as in the authors' files.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._casts import number
from ._errors import ArgumentError, warn_once
from ._keys import Options, read
from ._library import Complex, Real
from ._options import APPROXIMANT, parameters_for, selected_modes, signal_for, view
from ._signal import Signal
from ._units import MPC_SI, MRSUN_SI, MTSUN_SI

__all__ = ["GenerateWaveform", "Model", "generate_modes_opt"]

#: Earlier models of the same binaries, whose names an unchanged script may still pass.
_PREDECESSORS = ("SEOBNRv5EHM", "SEOBNRv5HM")
#: pyseobnr's documented defaults.
_DEFAULTS = {
    **dict.fromkeys(("spin1x", "spin1y", "spin1z", "spin2x", "spin2y", "spin2z", "eccentricity"), 0.0),
    **{"distance": 100.0, "inclination": 0.0, "phi_ref": 0.0, "f22_start": 20.0, "deltaT": 1 / 2048, "deltaF": 0.0},
    **{"ModeArray": None, "mode_array": None, "approximant": APPROXIMANT},
}
_DEFAULT_OPTIONS = {"momentum_type": "p_phi", **read(_DEFAULTS)}
#: The total mass in solar masses, and the step in M, that ``generate_modes_opt`` has by default.
_MASS, _STEP = 50.0, 0.1
#: ``Model.dynamics`` has a row at every this many M.
_DYNAMICS_STEP = 1.0


class Model(NamedTuple):
    """What ``debug=True`` adds, in geometric units."""

    t: Real
    waveform_modes: dict[str, Complex]
    #: The columns are t from the start, r, phi, prstar, p_phi, H/mu and Omega.
    dynamics: Real
    signal: Signal


def _is_served(approximant: str) -> bool:
    if approximant in _PREDECESSORS:
        warn_once(f"approximant = {approximant!r}, but the signal is this model's")
    return approximant in (APPROXIMANT, *_PREDECESSORS)


def _not_served(approximant: str) -> str:
    return f"approximant = {approximant!r}: this package has {APPROXIMANT} alone; use pyseobnr for others"


def _geometric_modes(signal: Signal, options: Options) -> tuple[Real, dict[str, Complex]]:
    mass = options["mass1"] + options["mass2"]
    # At a distance of M the modes are the geometric ones, but with LAL's sign.
    t, modes = signal.modes(options["deltaT"], distance=mass * MRSUN_SI / MPC_SI, modes=selected_modes(options))
    return t / (mass * MTSUN_SI), {f"{degree},{order}": -h for (degree, order), h in modes.items()}


def _model(signal: Signal, options: Options) -> Model:
    masses = options["mass1"], options["mass2"]
    unit, nu = sum(masses) * MTSUN_SI, math.prod(masses) / sum(masses) ** 2
    orbit = signal.orbit(_DYNAMICS_STEP * unit)
    columns = ((orbit.t - orbit.t[0]) / unit, *orbit[1:5], orbit.energy / nu, orbit.omega)
    return Model(*_geometric_modes(signal, options), np.column_stack(columns), signal)


def _components(body: int, chi: float | Real) -> dict[str, Any]:
    if np.shape(chi) not in ((), (3,)):
        raise ArgumentError(f"chi{body} = {chi!r}: it must be a number, or three components")
    return {f"spin{body}{axis}": value for axis, value in zip("zyx", np.atleast_1d(chi)[::-1], strict=False)}


def generate_modes_opt(
    q: float,
    chi1: float | Real,
    chi2: float | Real,
    omega_start: float,
    omega_ref: float | None = None,
    eccentricity: float | None = None,
    rel_anomaly: float | None = None,
    approximant: str = APPROXIMANT,
    settings: Mapping[Any, Any] | None = None,
    debug: bool = False,
) -> tuple[Real, dict[str, Complex]] | tuple[Real, dict[str, Complex], Model]:
    """The times, and the modes with m > 0 under keys such as "2,2", in geometric units and with the paper's sign.

    ``q`` is at least 1, and the frequencies are the orbit-averaged M Omega. ``settings`` takes the keys of
    docs/keys.md, and the step ``dt`` in seconds for a total mass of ``M`` solar masses. ``debug`` adds a ``Model``.
    """
    if not _is_served(approximant):
        raise NotImplementedError(_not_served(approximant))
    settings = dict(settings or {})
    mass = number(settings.pop("M", _MASS))
    if not (q >= 1 and mass > 0):
        raise ArgumentError(f"q = {q}, M = {mass}: the mass ratio must be at least 1, and the mass positive")
    unit = mass * MTSUN_SI
    source = {
        **{"mass1": mass * q / (1 + q), "mass2": mass / (1 + q), **_components(1, chi1), **_components(2, chi2)},
        **{"f22_start": omega_start and omega_start / (np.pi * unit), "f22_ref": (omega_ref or 0) / (np.pi * unit)},
        **{"eccentricity": eccentricity, "rel_anomaly": rel_anomaly, "deltaT": settings.pop("dt", None)},
    }
    options = {"momentum_type": "p_phi", "deltaT": _STEP * unit, **read(source, settings)}
    signal = signal_for(options, options["deltaT"])
    if not debug:
        return _geometric_modes(signal, options)
    model = _model(signal, options)
    return model.t, model.waveform_modes, model


class GenerateWaveform:
    """Modes and polarizations in LAL's conventions, from a dictionary in solar masses, Mpc, Hz and seconds.

    The polarizations come as LAL's series, and so need lalsuite.
    """

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        if not _is_served(approximant := parameters.get("approximant", APPROXIMANT)):
            raise ArgumentError(_not_served(approximant))
        given = read(parameters)
        self.parameters = {key: value for key, value in _DEFAULTS.items() if key not in given} | dict(parameters)
        options = self._options()
        self.parameters.setdefault("f_ref", options.get("f22_ref", options["f22_start"]))
        if not options["deltaT"] > 0:
            raise ArgumentError(f"deltaT = {options['deltaT']}: it must be positive")
        self.parameters["f_max"] = options.get("f_max") or 0.5 / options["deltaT"]
        parameters_for(options)

    def _options(self) -> Options:
        """Scripts change ``parameters`` between calls."""
        return _DEFAULT_OPTIONS | read(self.parameters)

    @property
    def model(self) -> Model:
        options = self._options()
        return _model(signal_for(options), options)

    def generate_td_modes(self) -> tuple[Real, dict[tuple[int, int], Complex]]:
        """The times, and the modes by (l, m) for both signs of m."""
        options = self._options()
        step, modes = options["deltaT"], selected_modes(options)
        names = modes + [(degree, -order) for degree, order in modes]
        return signal_for(options, step).modes(step, distance=options["distance"], modes=names)

    def _time_series(self, taper: bool) -> tuple[Any, Any]:
        import lal

        options = self._options()
        step = options["deltaT"]
        t, *samples = signal_for(options, step).polarizations(step, taper=taper, **view(options))
        series = [
            lal.CreateREAL8TimeSeries(name, t[0], 0, step, lal.DimensionlessUnit, len(t))
            for name in ("hplus", "hcross")
        ]
        series[0].data.data, series[1].data.data = samples
        return series[0], series[1]

    def generate_td_polarizations(self) -> tuple[Any, Any]:
        """h+ and hx as ``REAL8TimeSeries``."""
        return self._time_series(taper=False)

    def generate_td_polarizations_conditioned_1(self) -> tuple[Any, Any]:
        """The same under this library's taper."""
        return self._time_series(taper=True)

    def generate_td_polarizations_conditioned_2(self) -> tuple[Any, Any]:
        """Refused, as for SEOBNRv5EHM."""
        raise ArgumentError(
            "conditioning 2 lowers the start, which would move the point where e is defined: use "
            "generate_td_polarizations_conditioned_1"
        )

    def generate_fd_polarizations(self) -> tuple[Any, Any]:
        """The tapered h+ and hx as ``COMPLEX16FrequencySeries``, for a segment that ends with the signal.

        The number of bins is a power of two, plus one. The phase refers to ``epoch``, the segment's start.
        """
        import lal

        options = self._options()
        delta_f, f_max = options["deltaF"], options.get("f_max", 0.0)
        if not (0 <= delta_f < f_max < math.inf):
            raise ArgumentError(f"deltaF = {delta_f}, f_max = {f_max}: they must be finite, with 0 <= deltaF < f_max")
        signal = signal_for(options, 0.5 / f_max)
        bins = 2 ** math.ceil(math.log2(f_max / delta_f if delta_f else f_max * (signal.end_time - signal.start_time)))
        delta_f = delta_f or f_max / bins
        f, *spectra = signal.fd_polarizations(delta_f, bins * delta_f, **view(options))
        epoch = lal.LIGOTimeGPS(signal.end_time - 1 / delta_f)
        series = [
            lal.CreateCOMPLEX16FrequencySeries(name, epoch, 0, delta_f, lal.SecondUnit, len(f))
            for name in ("FD H_PLUS", "FD H_CROSS")
        ]
        shift = np.exp(2j * np.pi * f * float(epoch))
        series[0].data.data, series[1].data.data = (h * shift for h in spectra)
        return series[0], series[1]
