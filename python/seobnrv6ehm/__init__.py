"""SEOBNRv6EHM: gravitational waves from black-hole binaries on circular, eccentric, capture and scattering orbits.

Units are solar masses, Mpc, Hz, seconds and radians. Solve once, then sample as often as you like::

    signal = seobnrv6ehm.solve(mass1=30, mass2=20, f22_start=15, eccentricity=0.3)
    t, hp, hc = signal.polarizations(delta_t=1 / 4096, distance=100)

The modules ``pycbc``, ``bilby`` and ``gwsignal`` connect to those frameworks.
"""

from ._errors import ArgumentError, CancelledError, DomainError
from ._lal import register_with_lal, unregister_from_lal
from ._library import version as _version
from ._metric import EccentricFit, Likelihood, Match, Metric
from ._parameters import MODES, Parameters
from ._signal import Orbit, Signal, solve, solve_batch
from ._units import MPC_SI, MRSUN_SI, MSUN_SI, MTSUN_SI

__version__ = _version()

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
    "Likelihood",
    "Match",
    "Metric",
    "Orbit",
    "Parameters",
    "Signal",
    "register_with_lal",
    "solve",
    "solve_batch",
    "unregister_from_lal",
]
