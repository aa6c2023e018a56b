"""PyCBC's entry points. PyCBC loads this module while it is itself being imported, so it is imported late here.

``mean_per_ano`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``.
"""

import functools
from typing import Any

from ._options import signal_for
from ._signal import Signal


def _signal(p: dict[str, Any], step: float) -> Signal:
    return signal_for(
        p,
        step,
        mass1=p["mass1"],
        mass2=p["mass2"],
        spin1z=p.get("spin1z", 0),
        spin2z=p.get("spin2z", 0),
        f22_start=p["f_lower"],
        f22_ref=p.get("f_ref") or 0,
        eccentricity=p.get("eccentricity", 0),
        anomaly=p.get("rel_anomaly", p.get("mean_per_ano", 0)),
        modes=p.get("mode_array"),
    )


def _view(p: dict[str, Any]) -> dict[str, Any]:
    angles = {"inclination": "inclination", "phi_ref": "coa_phase", "long_asc_nodes": "long_asc_nodes"}
    return {"distance": p.get("distance", 1), **{name: p.get(key, 0) for name, key in angles.items()}}


def td(**p: Any) -> tuple[Any, Any]:
    """h+ and hx as ``TimeSeries``, untapered."""
    from pycbc.types import TimeSeries

    t, hplus, hcross = _signal(p, p["delta_t"]).polarizations(p["delta_t"], **_view(p))
    series = functools.partial(TimeSeries, delta_t=p["delta_t"], epoch=t[0], copy=False)
    return series(hplus), series(hcross)


def fd(**p: Any) -> tuple[Any, Any]:
    """The tapered h+ and hx as ``FrequencySeries``, up to ``f_final``."""
    from pycbc.types import FrequencySeries

    f_final = p.get("f_final") or 0
    _, hplus, hcross = _signal(p, f_final and 0.5 / f_final).fd_polarizations(p["delta_f"], f_final, **_view(p))
    series = functools.partial(FrequencySeries, delta_f=p["delta_f"], epoch=-1 / p["delta_f"], copy=False)
    return series(hplus), series(hcross)
