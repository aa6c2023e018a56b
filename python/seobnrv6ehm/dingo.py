"""dingo's waveform generator, with the orbit among its parameters. See docs/frameworks.md."""

from typing import Any

from dingo.gw.waveform_generator import NewInterfaceWaveformGenerator

from ._errors import ArgumentError
from ._frameworks.registration import register_with_gwsignal
from ._keys.options import APPROXIMANT, read
from .bilby._parameters import options_of_point

#: dingo takes these into the source frame itself, at a phase of its own choice.
_CONVERTED = ("theta_jn", "phi_jl", "phi_12")


class WaveformGenerator(NewInterfaceWaveformGenerator):
    """dingo's generator for this model. It uses or refuses every parameter.

    Keywords that are not dingo's are options of the model, as in docs/keys.md.
    """

    def __init__(
        self,
        *,
        domain: Any,
        f_ref: float,
        approximant: str = APPROXIMANT,
        f_start: float | None = None,
        mode_list: list[tuple[int, int]] | None = None,
        transform: Any = None,
        spin_conversion_phase: float | None = None,
        **options: Any,
    ) -> None:
        if approximant != APPROXIMANT:
            raise ArgumentError(f"approximant = {approximant!r}: this class gives {APPROXIMANT}; use dingo's own")
        register_with_gwsignal()
        super().__init__(
            approximant=approximant,
            domain=domain,
            f_ref=f_ref,
            f_start=f_start,
            mode_list=mode_list,
            transform=transform,
            spin_conversion_phase=spin_conversion_phase,
        )
        self.extra_wf_kwargs |= read(
            options, own=("new_interface", "use_dft_phase_decomposition"), strict=True
        ).values()

    def _convert_parameters(self, parameter_dict: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        """Adds to dingo's dictionary for gwsignal what it left out."""
        point = options_of_point(parameter_dict, self.extra_wf_kwargs)
        converted = super()._convert_parameters(parameter_dict, *args, **kwargs)
        dictionary = converted[0] if isinstance(converted, tuple) else converted
        values = {
            name: value for name, value in point.values().items() if name not in _CONVERTED and "mass" not in name
        }
        dictionary |= {name: value for name, value in values.items() if dictionary.get(name) is None}
        return converted
