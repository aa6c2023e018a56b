"""The gwsignal generator; it needs lalsuite and gwpy.

``meanPerAno`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``.
"""

from typing import Any

from astropy import units
from gwpy.frequencyseries import FrequencySeries
from gwpy.timeseries import TimeSeries
from lalsimulation.gwsignal.core.waveform import CompactBinaryCoalescenceGenerator

from ._errors import ArgumentError
from ._options import signal_for
from ._parameters import MODES
from ._signal import Signal
from ._units import MPC_SI, MSUN_SI

_SI_UNITS = {
    **dict.fromkeys(("mass1", "mass2"), units.kg),
    **dict.fromkeys(("f22_start", "f22_ref", "deltaF", "f_max"), units.Hz),
    **dict.fromkeys(("inclination", "phi_ref", "longAscNodes", "meanPerAno"), units.rad),
    "distance": units.m,
    "deltaT": units.s,
}


def _plain(parameters: dict[str, Any]) -> dict[str, Any]:
    """The parameters as numbers in SI units."""

    def number(key: str, value: Any) -> Any:
        if key in _SI_UNITS:
            angles = units.dimensionless_angles()
            return units.Quantity(value).to_value(_SI_UNITS[key], equivalencies=angles)
        return value.si.value if isinstance(value, units.Quantity) else value

    return {key: number(key, value) for key, value in parameters.items() if value is not None}


def _selected_modes(p: dict[str, Any]) -> list[tuple[int, int]]:
    modes = p.get("ModeArray", MODES)
    if isinstance(modes, str):
        raise ArgumentError(f"ModeArray = {modes!r}: it must be a list of pairs (l, m)")
    return [(degree, abs(order)) for degree, order in modes if degree <= (p.get("lmax") or degree)]


def _signal(p: dict[str, Any], step: float) -> Signal:
    return signal_for(
        p,
        step,
        mass1=p["mass1"] / MSUN_SI,
        mass2=p["mass2"] / MSUN_SI,
        spin1z=p.get("spin1z", 0),
        spin2z=p.get("spin2z", 0),
        f22_start=p.get("f22_start"),
        f22_ref=p.get("f22_ref", 0),
        eccentricity=p.get("eccentricity", 0),
        anomaly=p.get("meanPerAno", 0),
        modes=_selected_modes(p),
    )


def _view(p: dict[str, Any]) -> dict[str, Any]:
    angles = {"inclination": "inclination", "phi_ref": "phi_ref", "long_asc_nodes": "longAscNodes"}
    return {"distance": p["distance"] / MPC_SI, **{name: p.get(key, 0) for name, key in angles.items()}}


class SEOBNRv6EHM(CompactBinaryCoalescenceGenerator):
    """Pass an instance to gwsignal's ``GenerateTDWaveform``, ``GenerateFDWaveform`` or ``GenerateTDModes``."""

    def __init__(self, **_: object) -> None:
        super().__init__()
        self._update_domains()

    @property
    def metadata(self) -> dict[str, Any]:
        return {
            "type": "aligned_spin",
            "approximant": "SEOBNRv6EHM",
            "implementation": "seobnrv6ehm",
            "implemented_domain": "time",
            "modes": True,
            "polarizations": True,
            "f_ref_spin": False,
            "f_ref_ecc": True,
            # gwsignal's conditioning would lower the start, and so move the point where e is defined.
            "conditioning_routines": "",
        }

    def generate_td_waveform(self, **parameters: Any) -> tuple[Any, Any]:
        p = _plain(parameters)
        t, hplus, hcross = _signal(p, p["deltaT"]).polarizations(
            p["deltaT"], taper=bool(p.get("condition")), **_view(p)
        )
        return TimeSeries(hplus, t0=t[0], dt=p["deltaT"], name="hplus"), TimeSeries(
            hcross, t0=t[0], dt=p["deltaT"], name="hcross"
        )

    def generate_fd_waveform(self, **parameters: Any) -> tuple[Any, Any]:
        p = _plain(parameters)
        f_max = p.get("f_max", 0)
        f, hplus, hcross = _signal(p, f_max and 0.5 / f_max).fd_polarizations(p.get("deltaF", 0), f_max, **_view(p))
        axis = {"df": f[1], "f0": 0, "epoch": -1 / f[1], "unit": units.s}
        return FrequencySeries(hplus, name="hplus", **axis), FrequencySeries(hcross, name="hcross", **axis)

    def generate_td_modes(self, **parameters: Any) -> dict[tuple[int, int], Any]:
        p = _plain(parameters)
        names = [(degree, sign * order) for degree, order in _selected_modes(p) for sign in (1, -1)]
        t, modes = _signal(p, p["deltaT"]).modes(p["deltaT"], distance=p["distance"] / MPC_SI, modes=names)
        return {
            name: TimeSeries(h, t0=t[0], dt=p["deltaT"], name=f"h_{name[0]}_{name[1]}") for name, h in modes.items()
        }
