"""PyCBC imports this module for the package's one entry point, after it has loaded the generators of other packages.

An entry point under the model's own name would make ``import pycbc.waveform`` fail if another package had one too.
"""

from .._errors import warn_once
from .._keys.options import APPROXIMANT
from . import length, register

__all__ = ["length"]

#: The model is served under this name if its own is taken.
_SPARE_NAME = "SEOBNRv6EHM_seob6"


def _is_taken() -> bool:
    from pycbc.waveform import waveform

    tables = (waveform.cpu_td, waveform.cpu_fd, waveform.fd_sequence, waveform.fd_det, waveform.fd_det_sequence)
    return any(APPROXIMANT in table for table in tables)


if _is_taken():
    register(_SPARE_NAME)
    warn_once(f"another package has this name in PyCBC; the package seobnrv6ehm is the approximant {_SPARE_NAME!r}")
else:
    register()
