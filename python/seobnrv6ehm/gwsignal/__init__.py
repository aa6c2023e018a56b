"""The gwsignal generator; it needs lalsuite and gwpy. See docs/frameworks.md.

``meanPerAno`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``.
"""

import contextlib
from collections.abc import Iterator
from typing import Any

from astropy import units
from gwpy.frequencyseries import FrequencySeries
from gwpy.timeseries import TimeSeries
from lalsimulation.gwsignal.core import parameter_conventions
from lalsimulation.gwsignal.core.waveform import CompactBinaryCoalescenceGenerator

from .._errors import LAL_TEXT, DomainError, KeywordError
from .._keys.options import APPROXIMANT, Domain, Options, all_modes, with_mirror_images
from .._signal import Signal
from ..pyseobnr import GenerateWaveform
from ._callers import options_for_the_caller

#: gwsignal's own, but for f22_ref: its 20 Hz would move the point where e is defined away from the start.
_DEFAULTS = {key: parameter_conventions.default_dict[key] for key in ("distance", "f22_start")}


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


def _options(parameters: dict[str, Any], domain: Domain = "time") -> Options:
    # A plain mass could be in kg or in solar masses, and a plain distance in m, pc or Mpc.
    for key in (*parameter_conventions.mass_params_, "distance"):
        if parameters.get(key) is not None and not isinstance(parameters[key], units.Quantity):
            raise KeywordError(f"{key} = {parameters[key]!r}: it must have an astropy unit")
    options = options_for_the_caller(parameters, domain)
    for key, value in _DEFAULTS.items():
        options.setdefault(key, value)
    return options


class SEOBNRv6EHM(CompactBinaryCoalescenceGenerator):
    """For gwsignal's ``GenerateTDWaveform``, ``GenerateFDWaveform`` and ``GenerateTDModes``."""

    available_modes = tuple(with_mirror_images(all_modes()))

    def __init__(self, **_: object) -> None:
        super().__init__()
        self._generation_domain = None
        self._update_domains()

    @property
    def metadata(self) -> dict[str, Any]:
        return {
            "type": "precessing",
            "approximant": APPROXIMANT,
            "implementation": "seobnrv6ehm",
            "implemented_domain": "time",
            "generation_domain": self._generation_domain,
            "modes": True,
            "available_modes": list(self.available_modes),
            "polarizations": True,
            "f_ref_spin": True,
            "f_ref_ecc": True,
            # gwsignal's conditioning would lower the start, and so move the point where e is defined.
            "conditioning_routines": "",
        }

    @_in_lals_words()
    def generate_td_waveform(self, **parameters: Any) -> tuple[Any, Any]:
        options = _options(parameters)
        signal, step = Signal(options), options["deltaT"]
        t, hplus, hcross = (signal.series if options.get("condition") else signal.polarizations)(step, **options.view())
        axis = {"t0": t[0], "dt": step, "copy": False}
        return TimeSeries(hplus, name="hplus", **axis), TimeSeries(hcross, name="hcross", **axis)

    @_in_lals_words()
    def generate_fd_waveform(self, **parameters: Any) -> tuple[Any, Any]:
        options = _options(parameters, "frequency")
        delta_f = options.get("deltaF")
        f, hplus, hcross = Signal(options).fd_polarizations(delta_f, options.get("f_max"), **options.view())
        delta_f = delta_f or f[1]
        axis = {"df": delta_f, "f0": 0, "epoch": -1 / delta_f, "unit": units.s, "copy": False}
        return FrequencySeries(hplus, name="hplus", **axis), FrequencySeries(hcross, name="hcross", **axis)

    @_in_lals_words()
    def generate_td_modes(self, **parameters: Any) -> dict[Any, Any]:
        """By (l, m), after their times under the key ``time_array``, as from LAL's generator."""
        options = _options(parameters)
        signal, step = Signal(options), options["deltaT"]
        sample = signal.mode_series if options.get("condition") else signal.modes
        t, modes = sample(step, distance=options.view()["distance"], modes=signal.source_modes)
        axis = {"t0": t[0], "dt": step, "copy": False}
        return {
            "time_array": t,
            **{name: TimeSeries(h, name=f"h_{name[0]}_{name[1]}", **axis) for name, h in modes.items()},
        }

    def _generate_waveform_class(self, **parameters: Any) -> GenerateWaveform:
        """pesummary calls this, which the generators of pyseobnr's models have."""
        return GenerateWaveform(_options(parameters).values())
