"""The waveform generator for bilby."""

from typing import Any

import bilby

from ._bilby_parameters import Conversion, options_of_point
from ._bilby_strain import DEFAULT_MINIMUM_FREQUENCY, DEFAULT_SEPARATION, LIKELIHOOD_KEYS, strain_for
from ._errors import ArgumentError, warn_once
from ._keys import agree, read
from ._options import APPROXIMANT, BILBYS_DEFAULT_APPROXIMANT, is_generic

#: Waveform arguments that bilby copies into samples and injections, where they are mere labels.
_LABELS = ("waveform_approximant", "reference_frequency", "minimum_frequency")


class WaveformGenerator(bilby.gw.WaveformGenerator):
    """SEOBNRv6EHM on a bound or a generic orbit, for all of bilby's likelihoods. It needs no source model.

    It sees every sampled parameter, and uses it or refuses it. The signal fills the segment, whatever the frequency at
    which the orbit is defined: ``reference_frequency``, or else ``f22_start``, or else ``minimum_frequency``.
    """

    # Results and pickles store this path.
    __module__ = f"{__package__}.bilby"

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
    ) -> None:
        _check_source_models(frequency_domain_source_model, time_domain_source_model)
        super().__init__(
            duration=duration,
            sampling_frequency=sampling_frequency,
            start_time=start_time,
            parameters=parameters,
            parameter_conversion=parameter_conversion,
            waveform_arguments=_labelled(waveform_arguments or {}),
        )

    def _parameters_from_source_model(self) -> set[str]:
        return set()

    def _format_parameters(self, parameters: dict[str, Any]) -> dict[str, Any]:
        return dict(parameters)

    def frequency_domain_strain(self, parameters: dict[str, Any] | None = None) -> dict[str, Any] | None:
        """Nothing is cached: bilby's cache outlives an error, and a change of the likelihood's frequencies."""
        parameters = self.parameters if parameters is None else parameters
        if parameters is None:
            raise ArgumentError("parameters = None: pass the point at which the strain is wanted")
        arguments = {key: value for key, value in self.waveform_arguments.items() if value is not None}
        options = options_of_point(
            {key: value for key, value in parameters.items() if key not in _LABELS},
            arguments,
            conversion=self.parameter_conversion,
            own=LIKELIHOOD_KEYS,
        )
        if is_generic(options):
            options.setdefault("separation", DEFAULT_SEPARATION)
        elif (label := parameters.get("reference_frequency")) and not agree(float(label), options.get("f22_ref")):
            warn_once("a point's reference_frequency is not used: the waveform argument says where e is defined")
        return strain_for(self.frequency_array, options, arguments, fill=True)

    def time_domain_strain(self, parameters: dict[str, Any] | None = None) -> dict[str, Any] | None:
        """As for bilby's frequency-domain models: the band's part of the signal, with the peak at the first sample."""
        if asked := [key for key in self.waveform_arguments if key.startswith("frequenc")]:
            raise ArgumentError(f"this generator serves a likelihood's {asked[0]}: make another for the time domain")
        strain = self.frequency_domain_strain(parameters)
        return strain and {name: bilby.core.utils.infft(h, self.sampling_frequency) for name, h in strain.items()}


def _check_source_models(frequency_domain: Any, time_domain: Any) -> None:
    """bilby_pipe always passes one of bilby's, which then stands for nothing."""
    for model in (frequency_domain, time_domain):
        module, name = getattr(model, "__module__", None), getattr(model, "__name__", "")
        is_placeholder = module in ("bilby.gw.source", WaveformGenerator.__module__) and "binary_black_hole" in name
        if model is not None and not is_placeholder:
            raise ArgumentError(f"the source model {name or model} would not be used: leave it out")


def _labelled(arguments: dict[str, Any]) -> dict[str, Any]:
    """A checked copy, with the two entries from which bilby labels a result."""
    options = read(arguments, own=LIKELIHOOD_KEYS, strict=True)
    label = arguments.get("waveform_approximant") or APPROXIMANT
    if label == BILBYS_DEFAULT_APPROXIMANT:
        warn_once(f"waveform_approximant = {label!r} is taken for bilby_pipe's default, and replaced")
    elif label != APPROXIMANT:
        raise ArgumentError(f"waveform_approximant = {label!r}: this generator gives {APPROXIMANT}; use another")
    start = options.get("f22_start", options.get("minimum_frequency", DEFAULT_MINIMUM_FREQUENCY))
    return arguments | {"waveform_approximant": APPROXIMANT, "reference_frequency": options.get("f22_ref") or start}
