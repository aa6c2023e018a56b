"""Tables of samples as named columns, from memory or from the files of bilby, pesummary, RIFT and LALInference."""

import csv
import json
import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import ArgumentError

Columns = dict[str, NDArray[Any]]

_HDF5_SIGNATURE = b"\x89HDF"
_TABLE_NAMES = ("posterior", "posterior_samples")
#: None stands for any white space.
_SEPARATORS = (",", ";", "\t", "|", None)
#: The header is looked for among this many lines.
_FIRST_LINES = 100
#: Such as #N/A and #DIV/0!, which are gaps and not comments.
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")


def columns_of(samples: Any, is_known: Callable[[str], object], label: str | None = None) -> Columns:
    """``is_known`` tells the names of a header, and ``label`` chooses among the tables of a file."""
    if isinstance(samples, str | os.PathLike):
        try:
            samples = _read(Path(samples), is_known, label)
        except (UnicodeDecodeError, json.JSONDecodeError, csv.Error) as error:
            raise ArgumentError(f"{samples}: it must be HDF5, JSON, or a table as UTF-8 text; {error}") from None
    elif label is not None:
        raise ArgumentError(f"label = {label!r}: it chooses among the tables of a file; leave it out")
    names = getattr(getattr(samples, "dtype", None), "names", None) or list(getattr(samples, "keys", list)())
    columns = {name: np.asarray(samples[name]) for name in names if isinstance(name, str)}
    if len(shapes := {column.shape[:1] for column in columns.values()}) != 1 or () in shapes:
        given = {name: column.shape for name, column in columns.items()}
        raise ArgumentError(f"samples has the columns {given}: it needs named columns of one length")
    return columns


def _read(path: Path, is_known: Callable[[str], object], label: str | None) -> Any:
    with path.open("rb") as file:
        is_hdf5 = file.read(len(_HDF5_SIGNATURE)) == _HDF5_SIGNATURE
    if is_hdf5:
        import h5py

        with h5py.File(path) as file:
            table = _chosen(path, _tables_in(file), label)
            return {name: _decoded(table[name][()]) for name in getattr(getattr(table, "dtype", None), "names", table)}
    text = path.read_text(encoding="utf-8-sig")
    if not text.lstrip().startswith("{"):
        return _chosen(path, {"": _from_text(path, text.splitlines(), is_known)}, label)
    table = _chosen(path, _tables_in(json.loads(text)), label)
    if "parameter_names" in table:
        return {name: [row[index] for row in table["samples"]] for index, name in enumerate(table["parameter_names"])}
    return table.get("content", table)


def _decoded(column: NDArray[Any]) -> NDArray[Any]:
    return column.astype(np.str_) if column.dtype.kind in "SO" else column


def _tables_in(group: Mapping[str, Any], place: str = "") -> dict[str, Any]:
    """By the names of the groups that hold them."""
    tables = {}
    for name, item in group.items():
        if name in _TABLE_NAMES:
            tables[place] = item
        elif isinstance(item, Mapping):
            tables |= _tables_in(item, name)
    return tables


def _chosen(path: Path, tables: Mapping[str, Any], label: str | None) -> Any:
    if not tables:
        raise ArgumentError(f"{path}: it must hold a table named posterior or posterior_samples")
    if label not in tables and (label is not None or len(tables) > 1):
        raise ArgumentError(f"label = {label!r}: {path} holds the analyses {list(tables)}; name one of them")
    return next(iter(tables.values())) if label is None else tables[label]


def _cells(line: str, separator: str | None) -> list[str]:
    cells = (
        line.split() if separator is None else next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    )
    return [cell.strip().strip('"') for cell in cells]


def _from_text(path: Path, lines: list[str], is_known: Callable[[str], object]) -> Columns:
    """The header is the line, commented or not, that has the most names that the model knows."""

    def header(number: int, separator: str | None) -> list[str]:
        return _cells(lines[number].lstrip("# "), separator)

    def known(choice: tuple[int, str | None]) -> int:
        return sum(bool(is_known(name)) for name in header(*choice))

    choices = [(number, separator) for number in range(min(len(lines), _FIRST_LINES)) for separator in _SEPARATORS]
    if not choices or known(best := max(choices, key=known)) < 2:
        raise ArgumentError(f"{path}: it needs a header line that names the masses and the other parameters")
    names, separator = header(*best), best[1]
    if repeated := sorted({name for name in names if name and names.count(name) > 1}):
        raise ArgumentError(f"{path} has several columns named {repeated[0]}: keep one")
    rows = []
    for number, line in enumerate(lines[best[0] + 1 :], best[0] + 2):
        cells = ["" if _SPREADSHEET_ERROR.fullmatch(cell) else cell for cell in _cells(line, separator)]
        if not any(cells) or cells[0].startswith("#") or cells == names:
            continue
        if any(cells[len(names) :]) or any(names[len(cells) :]):
            raise ArgumentError(f"{path}, line {number}: it has {len(cells)} values for {len(names)} names; mend it")
        # Spreadsheets write semicolons where the comma is the decimal mark.
        rows.append([cell.replace(",", ".") for cell in cells] if separator == ";" else cells)
    return {name: _parsed([row[index] for row in rows]) for index, name in enumerate(names) if name}


def _parsed(cells: list[str]) -> NDArray[Any]:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells, np.str_)
