"""For bilby: ``WaveformGenerator``. See docs/bilby.md.

The module imports bilby only when that is asked for.
"""

from typing import TYPE_CHECKING, Any

from ._multiband import recommended_highest_mode

if TYPE_CHECKING:
    from ._generator import WaveformGenerator

__all__ = ["WaveformGenerator", "recommended_highest_mode"]


def __getattr__(name: str) -> Any:
    if name != "WaveformGenerator":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ._generator import WaveformGenerator

    return WaveformGenerator
