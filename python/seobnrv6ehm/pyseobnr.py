"""The calls of the authors' package pyseobnr, so that a script for it runs with one import changed.

Written from that package's documentation and behaviour; see docs/frameworks.md. ``momentum`` is p_phi = L/(mu M) here,
as in the authors' files.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._c.header import MPC_SI, MRSUN_SI, MTSUN_SI
from ._c.library import Complex, Real
from ._errors import ArgumentError, warn_once
from ._keys.options import APPROXIMANT, Domain, Options, option_of, read
from ._signal import Signal

__all__ = ["GenerateWaveform", "Model", "generate_modes_opt"]

#: Earlier models of the same binaries, whose names an unchanged script may still pass.
_PREDECESSORS = ("SEOBNRv5EHM", "SEOBNRv5HM", "SEOBNRv5PHM")
#: pyseobnr's documented defaults.
_DEFAULTS = {
    **dict.fromkeys(("spin1x", "spin1y", "spin1z", "spin2x", "spin2y", "spin2z", "eccentricity"), 0.0),
    **{"distance": 100.0, "inclination": 0.0, "phi_ref": 0.0, "f22_start": 20.0, "deltaT": 1 / 2048, "deltaF": 0.0},
    **{"ModeArray": None, "mode_array": None, "approximant": APPROXIMANT},
}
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
    names = signal.source_modes if signal.is_precessing else options.modes()
    t, modes = signal.modes(options["deltaT"], distance=mass * MRSUN_SI / MPC_SI, modes=names)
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

    Precessing spins give every m.

    ``q`` is at least 1, and the frequencies are the orbit-averaged M Omega. ``settings`` takes the keys of
    docs/keys.md, and the step ``dt`` in seconds for a total mass of ``M`` solar masses. ``debug`` adds a ``Model``.
    """
    if not _is_served(approximant):
        raise NotImplementedError(_not_served(approximant))
    settings = dict(settings or {})
    mass = float(settings.pop("M", _MASS))
    if not (q >= 1 and mass > 0):
        raise ArgumentError(f"q = {q}, M = {mass}: the mass ratio must be at least 1, and the mass positive")
    unit = mass * MTSUN_SI
    source = {
        **{"mass1": mass * q / (1 + q), "mass2": mass / (1 + q), **_components(1, chi1), **_components(2, chi2)},
        **{"f22_start": omega_start and omega_start / (np.pi * unit), "f22_ref": (omega_ref or 0) / (np.pi * unit)},
        **{"eccentricity": eccentricity, "rel_anomaly": rel_anomaly, "deltaT": settings.pop("dt", None)},
    }
    options = read(source, settings)
    options.setdefault("momentum_type", "p_phi")
    options.setdefault("deltaT", _STEP * unit)
    signal = Signal(options)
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
        defaults = {key: value for key, value in _DEFAULTS.items() if option_of(key) not in given.names}
        self.parameters = defaults | dict(parameters)
        options = self._options()
        self.parameters.setdefault("f_ref", options.get("f22_ref", options["f22_start"]))
        if not options["deltaT"] > 0:
            raise ArgumentError(f"deltaT = {options['deltaT']}: it must be positive")
        self.parameters["f_max"] = options.get("f_max") or 0.5 / options["deltaT"]
        options.params()

    def _options(self, domain: Domain = "time", condition: bool = False) -> Options:
        """Scripts change ``parameters`` between calls."""
        options = read(self.parameters, domain=domain)
        for key in ("distance", "f22_start", "deltaT"):
            options.setdefault(key, _DEFAULTS[key])
        options.setdefault("momentum_type", "p_phi")
        # Each method says by its name whether it conditions.
        options.set("condition", condition)
        return options

    @property
    def model(self) -> Model:
        options = self._options()
        return _model(Signal(options), options)

    def generate_td_modes(self) -> tuple[Real, dict[tuple[int, int], Complex]]:
        """The times, and the modes by (l, m) for both signs of m."""
        options = self._options()
        signal = Signal(options)
        names = sorted(signal.source_modes, key=lambda mode: mode[1] < 0)
        return signal.modes(options["deltaT"], distance=options["distance"], modes=names)

    def _time_series(self, condition: bool) -> tuple[Any, Any]:
        import lal

        options = self._options(condition=condition)
        signal, step = Signal(options), options["deltaT"]
        t, *samples = (signal.series if condition else signal.polarizations)(step, **options.view())
        series = [
            lal.CreateREAL8TimeSeries(name, t[0], 0, step, lal.DimensionlessUnit, len(t))
            for name in ("hplus", "hcross")
        ]
        series[0].data.data, series[1].data.data = samples
        return series[0], series[1]

    def generate_td_polarizations(self) -> tuple[Any, Any]:
        """h+ and hx as ``REAL8TimeSeries``."""
        return self._time_series(condition=False)

    def generate_td_polarizations_conditioned_1(self) -> tuple[Any, Any]:
        """The same with the whole band above ``f22_start``, under this library's taper and without aliasing."""
        return self._time_series(condition=True)

    def generate_td_polarizations_conditioned_2(self) -> tuple[Any, Any]:
        """Refused, as for SEOBNRv5EHM."""
        raise ArgumentError(
            "conditioning 2 lowers the start, which would move the point where e is defined: use "
            "generate_td_polarizations_conditioned_1"
        )

    def generate_fd_polarizations(self) -> tuple[Any, Any]:
        """h+ and hx as ``COMPLEX16FrequencySeries``, with the whole band above ``f22_start``.

        The number of bins is a power of two, plus one. The phase refers to ``epoch``, which is 1/``deltaF`` before the
        signal's end.
        """
        import lal

        options = self._options("frequency")
        delta_f, f_max = options.get("deltaF"), options.get("f_max")
        if not (0 <= delta_f < f_max < math.inf):
            raise ArgumentError(f"deltaF = {delta_f}, f_max = {f_max}: they must be finite, with 0 <= deltaF < f_max")
        signal = Signal(options)
        bins = 2 ** math.ceil(
            math.log2(f_max / delta_f if delta_f else f_max * (signal.end_time - signal.taper_start_time))
        )
        delta_f = delta_f or f_max / bins
        f, *spectra = signal.fd_polarizations(delta_f, bins * delta_f, **options.view())
        epoch = lal.LIGOTimeGPS(signal.end_time - 1 / delta_f)
        series = [
            lal.CreateCOMPLEX16FrequencySeries(name, epoch, 0, delta_f, lal.SecondUnit, len(f))
            for name in ("FD H_PLUS", "FD H_CROSS")
        ]
        shift = np.exp(2j * np.pi * f * float(epoch))
        series[0].data.data, series[1].data.data = (h * shift for h in spectra)
        return series[0], series[1]
