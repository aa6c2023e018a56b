import importlib.util
import logging
import sys
import types
import warnings

import pytest

import seobnrv6ehm as s6
from seobnrv6ehm import _errors

# Before any test imports lalsimulation. The programs that the tests start run without the companion.
s6.register_with_lal()

# dingo imports torch everywhere, but its waveform generator only names this class. The real one takes gigabytes.
if importlib.util.find_spec("torch") is None:
    sys.modules["torch"] = types.ModuleType("torch")
    sys.modules["torch"].Tensor = type("Tensor", (), {})


@pytest.fixture(autouse=True)
def _no_warning_goes_unseen():
    """Each test starts as a new process does, and fails on a warning of ours that it does not expect."""
    logging.getLogger("bilby").setLevel(logging.ERROR)
    _errors.warn_once.cache_clear()
    with warnings.catch_warnings():
        warnings.simplefilter("error", s6.InputWarning)
        yield
