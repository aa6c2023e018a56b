"""The gwsignal generator; it needs lalsuite and gwpy. See docs/gwsignal.md.

``meanPerAno`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``.
"""

import contextlib
import math
from collections.abc import Iterator
from typing import Any

import lal
import lalsimulation
from astropy import units
from gwpy.frequencyseries import FrequencySeries
from gwpy.timeseries import TimeSeries
from lalsimulation.gwsignal.core import parameter_conventions, utils
from lalsimulation.gwsignal.core.waveform import CompactBinaryCoalescenceGenerator

from ._errors import LAL_TEXT, ArgumentError, DomainError, KeywordError
from ._keys import Options, read
from ._options import APPROXIMANT, required, selected_modes, signal_for, view, with_mirror_images
from ._parameters import MODES
from ._units import MSUN_SI

#: gwsignal's own, but for f22_ref: its 20 Hz would move the point where e is defined away from the start.
_DEFAULTS = read({key: parameter_conventions.default_dict[key] for key in ("distance", "f22_start")})
#: A mass that is given besides mass1 and mass2 may have been rounded this much.
_SAME_MASS = 1e-4


class _BareDomainError(DomainError):
    """dingo skips a point only if the first argument is LAL's text and no more."""

    def __init__(self, message: str, reason: str | None = None) -> None:
        super().__init__(message, reason)
        self.args = (LAL_TEXT, message)

    def __str__(self) -> str:
        return ": ".join(self.args)


@contextlib.contextmanager
def _in_lals_words() -> Iterator[None]:
    try:
        yield
    except DomainError as error:
        raise _BareDomainError(error.message, error.reason) from None


def _component_masses(options: Options) -> Options:
    """mass1 and mass2 from any two of gwsignal's masses, by LAL's own conversions."""
    given = {key: options[key] for key in parameter_conventions.mass_params if key in options}
    components = {key: given[key] for key in ("mass1", "mass2") if key in given}
    if len(components) == 2:
        _check_other_masses(given, **components)
        return components
    try:
        utils.CheckDeterminationOfMasses(given)
    except TypeError as error:
        raise KeywordError(f"the masses are {given}: {error}") from None
    dictionary = lal.CreateDict()
    for key, value in given.items():
        lal.DictInsertREAL8Value(dictionary, key, value if key.endswith("ratio") else value * MSUN_SI)
    try:
        return {
            f"mass{body}": getattr(lalsimulation, f"SimInspiralWaveformParamsLookupMass{body}")(dictionary) / MSUN_SI
            for body in (1, 2)
        }
    except RuntimeError:
        raise ArgumentError(f"the masses are {given}: no binary has them; check their ranges") from None


def _check_other_masses(given: Options, mass1: float, mass2: float) -> None:
    if len(given) == 2 or not (mass1 > 0 and mass2 > 0):
        return
    total, nu = mass1 + mass2, mass1 * mass2 / (mass1 + mass2) ** 2
    implied = {
        "total_mass": [total],
        "chirp_mass": [total * nu**0.6],
        "reduced_mass": [total * nu],
        "mass_difference": [mass1 - mass2],
        "mass_ratio": [mass2 / mass1, mass1 / mass2],
        "sym_mass_ratio": [nu],
    }
    for key in given.keys() & implied.keys():
        if not any(math.isclose(given[key], value, rel_tol=_SAME_MASS) for value in implied[key]):
            raise KeywordError(f"{key} = {given[key]}, but mass1 and mass2 give {implied[key][0]}: give two masses")


def _options(parameters: dict[str, Any]) -> Options:
    # A plain mass could be in kg or in solar masses, and a plain distance in m, pc or Mpc.
    for key in (*parameter_conventions.mass_params_, "distance"):
        if parameters.get(key) is not None and not isinstance(parameters[key], units.Quantity):
            raise KeywordError(f"{key} = {parameters[key]!r}: it must have an astropy unit")
    options = read(parameters)
    return _DEFAULTS | options | _component_masses(options)


class SEOBNRv6EHM(CompactBinaryCoalescenceGenerator):
    """For gwsignal's ``GenerateTDWaveform``, ``GenerateFDWaveform`` and ``GenerateTDModes``."""

    available_modes = tuple(with_mirror_images(list(MODES)))

    def __init__(self, **_: object) -> None:
        super().__init__()
        self._generation_domain = None
        self._update_domains()

    @property
    def metadata(self) -> dict[str, Any]:
        return {
            "type": "aligned_spin",
            "approximant": APPROXIMANT,
            "implementation": "seobnrv6ehm",
            "implemented_domain": "time",
            "generation_domain": self._generation_domain,
            "modes": True,
            "available_modes": list(self.available_modes),
            "polarizations": True,
            "f_ref_spin": False,
            "f_ref_ecc": True,
            # gwsignal's conditioning would lower the start, and so move the point where e is defined.
            "conditioning_routines": "",
        }

    @_in_lals_words()
    def generate_td_waveform(self, **parameters: Any) -> tuple[Any, Any]:
        options = _options(parameters)
        step, taper = required(options, "deltaT"), bool(options.get("condition"))
        t, hplus, hcross = signal_for(options, step).polarizations(step, taper=taper, **view(options))
        axis = {"t0": t[0], "dt": step, "copy": False}
        return TimeSeries(hplus, name="hplus", **axis), TimeSeries(hcross, name="hcross", **axis)

    @_in_lals_words()
    def generate_fd_waveform(self, **parameters: Any) -> tuple[Any, Any]:
        options = _options(parameters)
        delta_f, f_max = options.get("deltaF", 0), options.get("f_max", 0)
        f, hplus, hcross = signal_for(options, f_max and 0.5 / f_max).fd_polarizations(delta_f, f_max, **view(options))
        delta_f = delta_f or f[1]
        axis = {"df": delta_f, "f0": 0, "epoch": -1 / delta_f, "unit": units.s, "copy": False}
        return FrequencySeries(hplus, name="hplus", **axis), FrequencySeries(hcross, name="hcross", **axis)

    @_in_lals_words()
    def generate_td_modes(self, **parameters: Any) -> dict[tuple[int, int], Any]:
        """With ``condition``, they are tapered and cut to 1/``deltaF`` as the spectra are, and so sum to those."""
        options = _options(parameters)
        step, taper, delta_f = required(options, "deltaT"), bool(options.get("condition")), options.get("deltaF", 0)
        signal = signal_for(options, step, segment_duration=delta_f and 1 / delta_f)
        names = with_mirror_images(selected_modes(options))
        t, modes = signal.modes(step, distance=options["distance"], modes=names, taper=taper)
        axis = {"t0": t[0], "dt": step, "copy": False}
        return {name: TimeSeries(h, name=f"h_{name[0]}_{name[1]}", **axis) for name, h in modes.items()}
