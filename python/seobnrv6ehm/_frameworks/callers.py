"""Which of a framework's functions is calling.

Some know what the signal depends on, but pass a changed value or none, and offer no hook. Their frames are only read.
"""

import sys
from collections.abc import Iterator
from types import FrameType

#: The frameworks' longest chain has about ten frames, those of this package included.
_DEPTH = 14


def callers(*modules: str) -> Iterator[tuple[str, FrameType]]:
    """The frames of the modules whose names begin so, each with its module's name, from the innermost on."""
    frame: FrameType | None = sys._getframe(1)
    for _ in range(_DEPTH):
        if frame is None:
            return
        if (module := str(frame.f_globals.get("__name__"))).startswith(modules):
            yield module, frame
        frame = frame.f_back
