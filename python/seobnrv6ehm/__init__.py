"""SEOBNRv6EHM: gravitational waves from black-hole binaries on circular, eccentric, capture and scattering orbits.

Units are solar masses, Mpc, Hz, seconds and radians. Solve once, then sample as often as you like::

    signal = seobnrv6ehm.solve(mass1=30, mass2=20, f22_start=15, eccentricity=0.3)
    t, hp, hc = signal.polarizations(delta_t=1 / 4096, distance=100)

The modules ``bilby``, ``pycbc``, ``gwsignal`` and ``dingo`` connect to those frameworks, and ``pyseobnr`` has the calls
of the authors' package.
"""

import importlib
from typing import Any

from ._c.header import MPC_SI, MRSUN_SI, MSUN_SI, MTSUN_SI
from ._c.library import version as _version
from ._elements import Elements
from ._errors import ArgumentError, CancelledError, DomainError, InputWarning
from ._frameworks.registration import register_with_gwsignal, register_with_lal
from ._harmonics import Harmonic
from ._keys.options import all_modes as _all_modes
from ._metric import EccentricFit, Likelihood, Match, Metric
from ._network import Evaluation, Network, Placement, Response
from ._parameters import Parameters
from ._posteriors.samples import convert_samples
from ._signal import Orbit, Signal, Spins, solve, solve_batch

MODES: tuple[tuple[int, int], ...]

__all__ = [
    "MODES",
    "MPC_SI",
    "MRSUN_SI",
    "MSUN_SI",
    "MTSUN_SI",
    "ArgumentError",
    "CancelledError",
    "DomainError",
    "EccentricFit",
    "Elements",
    "Evaluation",
    "Harmonic",
    "InputWarning",
    "Likelihood",
    "Match",
    "Metric",
    "Network",
    "Orbit",
    "Parameters",
    "Placement",
    "Response",
    "Signal",
    "Spins",
    "convert_samples",
    "register_with_gwsignal",
    "register_with_lal",
    "solve",
    "solve_batch",
]


def __getattr__(name: str) -> Any:
    """What would load the C library or a framework waits until it is asked for."""
    if name == "__version__":
        return _version()
    if name == "MODES":
        return _all_modes()
    if name in ("bilby", "dingo", "gwsignal", "pycbc", "pyseobnr"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
