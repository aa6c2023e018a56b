"""Exceptions, from the library's status codes."""

from typing import Any

# bilby skips a point whose error starts with LAL's words for a domain error.
_LAL_TEXT = "Internal function call failed: Input domain error"


class ArgumentError(ValueError):
    """The call makes no sense. Samplers do not skip it."""


class CancelledError(Exception):
    """The progress callback asked to stop."""


class DomainError(ValueError, RuntimeError):
    """The model has no signal for these parameters, or only one beyond the limits. bilby and PyCBC skip it."""

    def __init__(self, message: str, reason: str | None = None) -> None:
        super().__init__(f"{_LAL_TEXT}: {message}")
        self.message = message
        self.reason = reason

    def __reduce__(self) -> tuple[Any, ...]:
        return DomainError, (self.message, self.reason)


def error_for(status: int, message: str, reason: str | None = None) -> Exception:
    if status in (2, 3):
        return DomainError(message, "limit" if status == 3 else reason)
    kinds: dict[int, type[Exception]] = {1: ArgumentError, 4: CancelledError, 5: MemoryError}
    return kinds.get(status, SystemError)(message)
