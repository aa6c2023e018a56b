"""Handles of signals that are gone. A solve in one finds its memory ready."""

import collections
import ctypes
import weakref

from .header import c
from .library import Handle, read

#: A handle with more memory than this is freed.
LARGEST_BYTES = 2e6
_handles: collections.deque[Handle] = collections.deque(maxlen=4)


def take() -> Handle:
    try:
        return _handles.pop()
    except IndexError:
        return Handle("waveform")


def keep_after(owner: object, solved: Handle) -> None:
    if read(ctypes.c_double, "waveform_get", solved, c.MEMORY_BYTES) <= LARGEST_BYTES:
        weakref.finalize(owner, _handles.append, solved).atexit = False
