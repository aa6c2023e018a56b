"""Handles of signals that are gone. A solve in one finds its memory ready."""

import collections
import ctypes
import weakref

from .header import c
from .library import Handle, functions

#: A handle with more memory than this is freed.
LARGEST_BYTES = 2e6
_handles: collections.deque[Handle] = collections.deque(maxlen=4)


def take() -> Handle:
    try:
        return _handles.pop()
    except IndexError:
        return Handle("waveform")


def _is_small(handle: Handle) -> bool:
    memory = ctypes.c_double()
    status = functions()["waveform_get"](handle, c.MEMORY_BYTES, ctypes.byref(memory))
    return bool(status == c.OK and memory.value <= LARGEST_BYTES)


def give_back(handle: Handle) -> None:
    if _is_small(handle):
        _handles.append(handle)


def keep_after(owner: object, solved: Handle) -> None:
    if _is_small(solved):
        weakref.finalize(owner, _handles.append, solved).atexit = False
