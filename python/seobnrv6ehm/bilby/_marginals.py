"""From bilby's priors to those that the library marginalises over."""

import math
from typing import Any

import bilby
import numpy as np

from .._errors import ArgumentError
from .._network import Marginal, Network

#: A prior is tabulated at this many evenly spaced values, and at as many of its quantiles.
_ROWS = 2000
#: The share of a prior without bounds that is left out at each end.
_TAIL = 1e-12
#: In seconds. The detectors are taken to be at rest, and over this time they turn by 3e-4 radians.
_LONGEST_TIME_RANGE = 4.0


def _prior(priors: Any, key: str) -> Any:
    if priors is None or not isinstance(priors.get(key), bilby.core.prior.Prior) or priors[key].is_fixed:
        raise ArgumentError(f"the priors have no range of {key}: give one, or turn its marginalization off")
    if conditions := getattr(priors[key], "required_variables", None):
        raise ArgumentError(f"the prior of {key} depends on {conditions[0]}: turn its marginalization off")
    if users := [name for name, prior in priors.items() if key in getattr(prior, "required_variables", ())]:
        raise ArgumentError(f"the prior of {users[0]} depends on {key}: turn that marginalization off")
    return priors[key]


def _table(prior: Any) -> tuple[Any, Any]:
    quantiles = prior.rescale(np.linspace(_TAIL, 1 - _TAIL, _ROWS))
    ends = zip((prior.minimum, prior.maximum), quantiles[[0, -1]], strict=True)
    low, high = (bound if math.isfinite(bound) else quantile for bound, quantile in ends)
    # Rows that nearly coincide would do so in other units.
    shares = np.concatenate([np.linspace(0, 1, _ROWS), np.clip((quantiles - low) / (high - low), 0, 1)])
    values = np.unique(np.minimum(low + (high - low) * shares.round(9), high))
    return values, prior.prob(values)


def marginalise(network: Network, name: Marginal, key: str, priors: Any) -> float:
    """Gives the network the prior of one parameter, and returns the value that stands in for it."""
    if name == "phase" or name == "orbital_phase":
        if priors is not None and (others := sorted(priors.keys() & {"late_phase", "delta_phase"})):
            raise ArgumentError(f"the priors have {others[0]}: leave it out, or turn phase_marginalization off")
        if priors is not None and key in priors:
            prior = _prior(priors, key)
            if not (isinstance(prior, bilby.core.prior.Uniform) and math.isclose(prior.width, math.tau, rel_tol=1e-3)):
                raise ArgumentError(f"phase = {prior}: it must be uniform over 2 pi; or turn its marginalization off")
        return 0.0
    prior = _prior(priors, key)
    values, densities = _table(prior)
    if name == "distance" and (masses := [other for other in priors if other.endswith("_source")]):
        raise ArgumentError(f"{masses[0]} makes the masses depend on the distance: turn distance_marginalization off")
    if name == "time" and values[-1] - values[0] > _LONGEST_TIME_RANGE:
        raise ArgumentError(
            f"the prior of {key} spans {values[-1] - values[0]:.3g} s: the Earth turns in that time, so narrow it to "
            f"{_LONGEST_TIME_RANGE:g} s, or turn time_marginalization off"
        )
    network.set_prior(name, values, densities)
    return float(prior.rescale(0.5))
