"""``seob6-screen``: lists the rows of a PyCBC bank or injection file that the model refuses, and can leave them out.

One such row would end ``pycbc_inspiral`` without triggers.
"""

import argparse
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import ArgumentError, DomainError
from .._keys.options import APPROXIMANT
from . import length


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "seob6-screen",
        description=f"Lists the rows of a PyCBC bank or injection file that {APPROXIMANT} refuses. "
        "Without --output, the exit status is 1 if there are any.",
    )
    parser.add_argument("file", type=Path, help="an HDF5 bank or injection file")
    parser.add_argument("--low-frequency-cutoff", type=float, help="the search's, for a file without f_lower")
    parser.add_argument("--output", type=Path, help="write the file without those rows here")
    return parser.parse_args()


def _table(path: Path, file: Any) -> Any:
    """As PyCBC's programs read it."""
    from pycbc.inject import InjectionSet
    from pycbc.waveform.bank import TemplateBank

    return (InjectionSet if "injtype" in file.attrs or "tc" in file else TemplateBank)(str(path)).table


def _refusals(table: Any, cutoff: float | None) -> Iterator[tuple[int, str]]:
    from pycbc.waveform.waveform import props

    if cutoff is None and "f_lower" not in table.fieldnames:
        raise ArgumentError("the file has no f_lower: give the search's --low-frequency-cutoff")
    for index, row in enumerate(table):
        keys = props(row)
        name = keys["approximant"] or APPROXIMANT
        if not (name.decode() if isinstance(name, bytes) else name).startswith(APPROXIMANT):
            continue
        try:
            length(**keys | {"f_lower": keys["f_lower"] or cutoff})
        except (ArgumentError, DomainError) as error:
            yield index, getattr(error, "message", str(error))


def _write(file: Any, kept: Any, path: Path) -> None:
    import h5py

    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        with h5py.File(partial := Path(folder) / path.name, "w") as copy:
            copy.attrs.update(file.attrs)
            for name, item in file.items():
                if isinstance(item, h5py.Dataset) and item.shape[:1] == kept.shape:
                    copy.create_dataset(name, data=item[:][kept], dtype=item.dtype).attrs.update(item.attrs)
                else:
                    file.copy(item, copy, name)
        os.replace(partial, path)


def _screen(arguments: argparse.Namespace) -> int:
    import h5py

    if arguments.file.is_file() and not h5py.is_hdf5(arguments.file):
        raise ArgumentError("it must be HDF5; pycbc_coinc_bank2hdf converts an XML bank")
    with h5py.File(arguments.file) as file:
        table = _table(arguments.file, file)
        kept = np.ones(len(table), bool)
        for index, reason in _refusals(table, arguments.low_frequency_cutoff):
            kept[index] = False
            print(f"row {index}: {reason}")
        print(f"{len(kept) - kept.sum()} of {len(kept)} rows are refused")
        if arguments.output is None:
            return int(not kept.all())
        if not kept.any():
            raise ArgumentError("no row would be left, so nothing is written; mend the cause above")
        _write(file, kept, arguments.output)
    return 0


def main() -> int:
    arguments = _arguments()
    try:
        return _screen(arguments)
    except (OSError, KeyError, ValueError) as error:
        print(f"seob6-screen: {arguments.file}: {error}", file=sys.stderr)
        return 2
