"""Options by their keys. The library holds every alias, default, conflict and refusal; this module hands them over."""

import ctypes
import fnmatch
import functools
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from .._c.header import MPC_SI, c
from .._c.library import Handle, call, functions, last_error
from .._c.library import read as read_value
from .._errors import ArgumentError, KeywordError, error_for, warn_once
from .casts import in_unit, plain

APPROXIMANT = "SEOBNRv6EHM"
#: What bilby and bilby_pipe write if no model is named.
BILBYS_DEFAULT_APPROXIMANT = "IMRPhenomPv2"
ANOMALIES = ("meanPerAno", "rel_anomaly", "mean_anomaly")
GENERIC = ("separation", "energy", "delta_energy", "angular_momentum", "p_phi", "momentum")
_VIEW = frozenset(("distance", "inclination", "theta_jn", "phi_ref", "longAscNodes"))

Domain = Literal["time", "frequency"]
_DOMAINS = {"time": c.TIME_DOMAIN, "frequency": c.FREQUENCY_DOMAIN}
#: A key in a list such as ``numrel_data``, with or without LAL's type.
_LISTED_KEY = re.compile(r"\b(\w+)(?::\w+)?\s*=")


# The search for a table's header asks about its cells too, so the cache is bounded.
@functools.lru_cache(maxsize=4096)
def _described(key: str) -> tuple[str | None, str]:
    name, unit = (functions()[f"option_{part}"](key.encode()) for part in ("name", "unit"))
    return name if name is None else name.decode(), (unit or b"").decode()


def option_of(key: str) -> str | None:
    """The first name of the option that a key sets: empty for any other key that the library knows, or else None."""
    return _described(key)[0]


@functools.cache
def _fits(key: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatch.fnmatchcase(key, pattern) for pattern in patterns)


class Options:
    """A ``seob6_options`` for a signal in one domain. It pickles as its values."""

    def __init__(self, domain: Domain = "time", units: str = "physical") -> None:
        self.domain, self.units, self._handle = domain, units, Handle("options")
        #: The first names of the options that have been given.
        self.names: set[str] = set()
        #: Each key and value in turn that may bear on the solve. Where those are equal, so is an aligned signal.
        self.given: list[tuple[str, float | str]] = []
        #: The library's words on each key that it does not read.
        self.unread: list[str] = []
        self.set("units", units)

    def __reduce__(self) -> tuple[Any, ...]:
        return read, (self.values(),), {"domain": self.domain}

    def set(self, key: str, value: Any) -> None:
        """Raises ``KeywordError`` for a key that is not read."""
        name, unit = _described(key)
        if name == "" and isinstance(value, Mapping):
            for item in value.values():
                self.set(key, item)
            return
        if hasattr(value, "unit"):
            value = in_unit(key, value, unit) if name else value.value
        value = value if type(value) is float else plain(value)
        if isinstance(value, str):
            status = functions()["options_set_text"](self._handle, key.encode(), value.replace("\0", " ").encode())
        else:
            status = functions()["options_set_number"](self._handle, key.encode(), value)
        if status != c.OK:
            raise error_for(status, last_error())
        if name not in _VIEW and (name or isinstance(value, str)):
            self.given.append((key, value))
        if name:
            self.names.add(name)
        elif isinstance(value, str):
            self.names.update(filter(None, map(option_of, _LISTED_KEY.findall(value))))

    def setdefault(self, key: str, value: Any) -> None:
        if key not in self:
            self.set(key, value)

    def add(self, other: "Options") -> None:
        call("options_add", self._handle, other._handle)
        self.names |= other.names
        self.given += other.given
        self.unread += other.unread

    def __contains__(self, name: str) -> bool:
        return name in self.names and self.text(name) != ""

    def get(self, name: str, default: float = 0.0) -> float:
        value = ctypes.c_double(default)
        call("options_get_number", self._handle, name.encode(), ctypes.byref(value))
        return value.value

    def __getitem__(self, name: str) -> float:
        if math.isnan(value := self.get(name, math.nan)):
            raise KeywordError(f"{name} is missing: give it, under any of its names")
        return value

    def text(self, name: str) -> str:
        value = ctypes.create_string_buffer(1024)
        call("options_get_text", self._handle, name.encode(), len(value), value)
        return value.value.decode()

    def values(self) -> dict[str, str]:
        return {name: text for name in self.names if (text := self.text(name))}

    def is_generic(self) -> bool:
        return any(name in self for name in GENERIC)

    def modes(self) -> list[tuple[int, int]]:
        """Those that are selected, with m > 0."""
        return [(int(mode[0]), int(mode[1])) for mode in self.text("ModeArray").split(",") if mode]

    def view(self) -> dict[str, Any]:
        """The keywords of a signal's sampling methods."""
        distance, *angles = read_value(ctypes.c_double * 4, "options_view", self._handle)
        return {
            "distance": distance / MPC_SI,
            **dict(zip(("inclination", "phi_ref", "long_asc_nodes"), angles, strict=True)),
        }

    def top_frequencies(self, times_left: Iterable[float]) -> list[float]:
        """The highest that matters at each time before the merger, or for 0 in the whole signal."""
        params = self.params()
        return [read_value(ctypes.c_double, "params_top_frequency", params, time) for time in times_left]

    def params(self) -> Handle:
        """Checks the options as a whole, and then warns of the keys that are not read."""
        params = Handle("params")
        call("options_apply", self._handle, _DOMAINS[self.domain], params)
        for message in self.unread:
            warn_once(message)
        return params


@functools.cache
def all_modes() -> tuple[tuple[int, int], ...]:
    """The model's (l, m), with m > 0."""
    return tuple(Options().modes())


def with_mirror_images(modes: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    return [(degree, sign * order) for degree, order in modes for sign in (1, -1)]


def read(
    keys: Mapping[str, Any],
    *more: Mapping[str, Any],
    domain: Domain = "time",
    own: tuple[str, ...] = (),
    strict: bool = False,
    units: str = "physical",
) -> Options:
    """The options in some mappings, which must agree.

    ``own`` has patterns for the keys that the framework deals with itself. Any other key that is not read gives a
    warning, and with ``strict`` an unknown one is an error.
    """
    options = Options(domain, units)
    for key, value in keys.items():
        if value is None or (option_of(key) is None and _fits(key, own)):
            continue
        try:
            options.set(key, value)
        except KeywordError as error:
            if strict and option_of(key) is None:
                raise
            options.unread.append(str(error))
    if "units" in keys and options.text("units") != options.units:
        raise ArgumentError(f"units = {keys['units']}: the units here are {units}; leave it out")
    for other in more:
        options.add(read(other, own=own, strict=strict))
    return options
