"""The constants and the signatures in the header, without their prefixes SEOB6_ and seob6_."""

import ast
import ctypes
import re
import types
from pathlib import Path
from typing import Any

_TEXT = re.sub(r"//.*", "", Path(__file__).with_name("seobnrv6ehm.h").read_text())
_DEFINES = re.findall(r"^#define SEOB6_(\w+) (\S+)", _TEXT, re.MULTILINE)
_TYPES: dict[str, Any] = {
    "void": None,
    "double": ctypes.c_double,
    "int32_t": ctypes.c_int32,
    "uint32_t": ctypes.c_uint32,
    "size_t": ctypes.c_size_t,
    "seob6_status": ctypes.c_int32,
    "seob6_progress": ctypes.c_void_p,
}

c = types.SimpleNamespace(**{name: ast.literal_eval(text) for name, text in _DEFINES})
MSUN_SI: float = c.MSUN_SI
MTSUN_SI: float = c.MTSUN_SI
MRSUN_SI: float = c.MRSUN_SI
MPC_SI: float = 1e6 * c.PC_SI


def names(prefix: str) -> dict[int, Any]:
    """The constants that begin so, with the rest of their names in lower case."""
    return {value: name.removeprefix(prefix).lower() for name, value in vars(c).items() if name.startswith(prefix)}


def _type(declaration: str) -> Any:
    if "*" in declaration:
        return ctypes.c_char_p if "const char *" in declaration else ctypes.c_void_p
    return _TYPES[declaration.split()[0]]


def signatures() -> dict[str, tuple[Any, list[Any]]]:
    """Each function's result and arguments."""
    found = re.findall(r"^(\w[\w ]*[ *])seob6_(\w+)\(([^)]*)\);", _TEXT, re.MULTILINE)
    return {name: (_type(result), [*filter(None, map(_type, rest.split(",")))]) for result, name, rest in found}
