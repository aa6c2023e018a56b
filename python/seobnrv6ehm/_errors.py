"""Exceptions, from the library's status codes, and warnings."""

import functools
import warnings
from typing import Any

from ._c.header import c

# bilby skips a point whose error starts with LAL's words for a domain error.
LAL_TEXT = "Internal function call failed: Input domain error"


class ArgumentError(ValueError):
    """The call makes no sense. Samplers do not skip it."""


class KeywordError(ArgumentError, TypeError):
    """A key that is unknown, missing or without its unit; gwsignal's own models raise a TypeError for those."""


class CancelledError(Exception):
    """The progress callback asked to stop."""


class DomainError(ValueError, RuntimeError):
    """The model has no signal for these parameters, or only one beyond the limits. bilby and PyCBC skip it."""

    def __init__(self, message: str, reason: str | None = None) -> None:
        super().__init__(f"{LAL_TEXT}: {message}")
        self.message = message
        self.reason = reason

    def __reduce__(self) -> tuple[Any, ...]:
        return DomainError, (self.message, self.reason)


class InputWarning(UserWarning):
    """An input may not do what was meant. Each text comes once in a process."""


@functools.cache
def warn_once(text: str) -> None:
    """A sampler repeats its call millions of times, and frameworks reset Python's own record of warnings."""
    warnings.warn(f"SEOBNRv6EHM: {text}", InputWarning, stacklevel=2)


def error_for(status: int, message: str, reason: str | None = None) -> Exception:
    if status in (c.ERR_DOMAIN, c.ERR_LIMIT):
        return DomainError(message, "limit" if status == c.ERR_LIMIT else reason)
    kinds: dict[int, type[Exception]] = {
        c.ERR_ARGUMENT: ArgumentError,
        c.ERR_KEY: KeywordError,
        c.ERR_CANCELLED: CancelledError,
        c.ERR_MEMORY: MemoryError,
    }
    return kinds.get(status, SystemError)(message)
