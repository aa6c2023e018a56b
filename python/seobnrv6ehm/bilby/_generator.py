"""The waveform generator for bilby."""

import math
from collections.abc import Mapping
from typing import Any

import bilby

from .._errors import ArgumentError, warn_once
from .._frameworks.callers import callers
from .._frameworks.segments import set_bilbys_segment
from .._keys.options import APPROXIMANT, BILBYS_DEFAULT_APPROXIMANT, Options, read
from ._parameters import Conversion, options_of_point
from ._strain import DEFAULT_MINIMUM_FREQUENCY, LIKELIHOOD_KEYS, strain_for
from ._unwinding import LATE_ANGLES, LATE_TIME, rewind

#: In M.
_DEFAULT_SEPARATION = 500.0
#: Waveform arguments that bilby copies into samples and injections, where they are mere labels.
_LABELS = ("waveform_approximant", "reference_frequency", "minimum_frequency")
_OWN = (*LIKELIHOOD_KEYS, *LATE_ANGLES, LATE_TIME)


class WaveformGenerator(bilby.gw.WaveformGenerator):
    """SEOBNRv6EHM on a bound or a generic orbit, for all of bilby's likelihoods. It needs no source model.

    It sees every sampled parameter, and uses it or refuses it. The signal fills the segment, whatever the frequency at
    which the orbit is defined: ``reference_frequency``, or else ``f22_start``, or else ``minimum_frequency``.
    """

    # Results and pickles store this path.
    __module__ = "seobnrv6ehm.bilby"

    def __init__(
        self,
        duration: float | None = None,
        sampling_frequency: float | None = None,
        start_time: float = 0,
        frequency_domain_source_model: Any = None,
        time_domain_source_model: Any = None,
        parameters: dict[str, Any] | None = None,
        parameter_conversion: Conversion | None = None,
        waveform_arguments: dict[str, Any] | None = None,
        use_cache: bool = True,
        **more: Any,
    ) -> None:
        _check_source_models(frequency_domain_source_model, time_domain_source_model)
        super().__init__(
            duration=duration,
            sampling_frequency=sampling_frequency,
            start_time=start_time,
            parameters=parameters,
            parameter_conversion=parameter_conversion,
            waveform_arguments=_labelled(waveform_arguments or {}),
            **more,
        )
        # Only newer releases of bilby take it, and nothing is cached here either way.
        self.use_cache = use_cache

    def _parameters_from_source_model(self) -> set[str]:
        return set()

    def _format_parameters(self, parameters: dict[str, Any]) -> dict[str, Any]:
        return dict(parameters)

    def _arguments(self) -> dict[str, Any]:
        return {key: value for key, value in self.waveform_arguments.items() if value is not None}

    def options_at(self, parameters: Mapping[str, Any]) -> Options:
        """Those of the signal that fills the segment."""
        arguments = self._arguments()
        options = options_of_point(
            {key: value for key, value in parameters.items() if key not in _LABELS},
            arguments,
            conversion=self.parameter_conversion,
            own=_OWN,
        )
        if options.is_generic():
            options.setdefault("separation", _DEFAULT_SEPARATION)
        elif (label := parameters.get("reference_frequency")) and not math.isclose(
            float(label), options.get("f22_ref"), rel_tol=1e-6
        ):
            warn_once("a point's reference_frequency is not used: the waveform argument says where e is defined")
        set_bilbys_segment(options, self, parameters)
        rewind(options, parameters, arguments)
        return options

    def rewound(self, parameters: Mapping[str, Any]) -> dict[str, Any]:
        """The point with ``mean_per_ano`` and ``phase`` in place of ``late_anomaly`` and ``late_phase``."""
        options = self.options_at(parameters)
        angles = {name: options[name] for late, name in LATE_ANGLES.items() if late in parameters}
        return {key: value for key, value in parameters.items() if key not in LATE_ANGLES} | angles

    def frequency_domain_strain(
        self, parameters: dict[str, Any] | None = None, *, xp: Any = None
    ) -> dict[str, Any] | None:
        """Nothing is cached: bilby's cache outlives an error, and a change of the likelihood's frequencies."""
        parameters = self.parameters if parameters is None else parameters
        if parameters is None:
            raise ArgumentError("parameters = None: pass the point at which the strain is wanted")
        options, arguments = self.options_at(parameters), self._arguments()
        likelihoods = (frame.f_locals.get("self") for _, frame in callers("bilby.gw.likelihood"))
        if any(getattr(likelihood, "phase_marginalization", False) for likelihood in likelihoods):
            options.set("approximations", "phase_marginalization")
        return _as_arrays(strain_for(self.frequency_array, options, arguments), xp)

    def time_domain_strain(self, parameters: dict[str, Any] | None = None, *, xp: Any = None) -> dict[str, Any] | None:
        """As for bilby's frequency-domain models: the band's part of the signal, with the peak at the first sample."""
        if asked := [key for key in self.waveform_arguments if key.startswith("frequenc")]:
            raise ArgumentError(f"this generator serves a likelihood's {asked[0]}: make another for the time domain")
        strain = self.frequency_domain_strain(parameters)
        return _as_arrays(
            strain and {name: bilby.core.utils.infft(h, self.sampling_frequency) for name, h in strain.items()}, xp
        )


def _as_arrays(strain: dict[str, Any] | None, xp: Any) -> dict[str, Any] | None:
    """In the arrays of the module ``xp``, if one is given."""
    if strain is None or xp is None:
        return strain
    return {name: _as_arrays(h, xp) if isinstance(h, dict) else xp.asarray(h) for name, h in strain.items()}


def _check_source_models(frequency_domain: Any, time_domain: Any) -> None:
    """bilby_pipe always passes one of bilby's, which then stands for nothing."""
    for model in (frequency_domain, time_domain):
        module, name = getattr(model, "__module__", None), getattr(model, "__name__", "")
        is_placeholder = module == "bilby.gw.source" and "binary_black_hole" in name
        if model is not None and not is_placeholder:
            raise ArgumentError(f"the source model {name or model} would not be used: leave it out")


def _labelled(arguments: dict[str, Any]) -> dict[str, Any]:
    """A checked copy, with the two entries from which bilby labels a result."""
    options = read(arguments, own=_OWN, strict=True)
    label = arguments.get("waveform_approximant") or APPROXIMANT
    if label == BILBYS_DEFAULT_APPROXIMANT:
        warn_once(f"waveform_approximant = {label!r} is taken for bilby_pipe's default, and replaced")
    elif label != APPROXIMANT:
        raise ArgumentError(f"waveform_approximant = {label!r}: this generator gives {APPROXIMANT}; use another")
    start = options.get("f22_start", options.get("minimum_frequency", DEFAULT_MINIMUM_FREQUENCY))
    return arguments | {"waveform_approximant": APPROXIMANT, "reference_frequency": options.get("f22_ref") or start}
