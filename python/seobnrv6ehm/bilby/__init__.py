"""For bilby: ``WaveformGenerator`` and ``Likelihood``. See docs/bilby.md.

The module imports bilby only when one of those is asked for.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._multiband import recommended_highest_mode

if TYPE_CHECKING:
    from ._generator import WaveformGenerator
    from ._likelihood import Likelihood

__all__ = ["Likelihood", "WaveformGenerator", "recommended_highest_mode"]
_MODULES = {"Likelihood": "._likelihood", "WaveformGenerator": "._generator"}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULES[name], __name__), name)
