"""Circular precessing binaries against other models, by the mismatch of docs/precession.md.

Usage: precessing_peers.py DATA_FOLDER. As a script it compares the choices for a negative final spin, which is slow.
"""

import functools
import multiprocessing
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft, optimize, special

import seobnrv6ehm as s6
from data import NOISE
from detector import MARGIN, RISE
from precession import spin_keys
from report import Report

Real = NDArray[np.float64]
StrongField = Literal["default", "paper"]
INCLINATION, MASSES = np.pi / 3, (30.0, 100.0)
#: In M: the step, which resolves the (4,4) ringdown, and the time that is kept after the peak.
STEP, AFTER = 2.0, 200.0
#: The M Omega at which the signals begin and the spins are defined, which leaves 17 to 43 orbits.
OMEGA = 0.015
#: In M. Against the surrogate they begin this long before the peak instead, a little after its own start.
SURROGATE_LENGTH = 4200.0
#: Any total mass serves the peers that want one.
_MASS = 50.0
_SECOND = _MASS * s6.MTSUN_SI


class Binary(NamedTuple):
    q: float
    chi1: Real
    chi2: Real
    phi_ref: float
    omega: float = OMEGA

    def solve(self, turn: float = 0.0, **more: Any) -> s6.Signal:
        """With both in-plane spins turned about the orbit's normal."""
        first, second = (complex(x, y) * np.exp(1j * turn) for x, y, _ in (self.chi1, self.chi2))
        spins = spin_keys((first.real, first.imag, self.chi1[2]), (second.real, second.imag, self.chi2[2]))
        return s6.solve(mass1=self.q, mass2=1, **spins, f22_start=self.omega / np.pi, units="geometric", **more)

    def lasting(self, duration: float) -> "Binary":
        """The time to the merger falls about as the frequency to the power 8/3."""
        binary = self
        for _ in range(3):
            binary = binary._replace(omega=binary.omega * (-binary.solve().start_time / duration) ** (3 / 8))
        return binary

    def for_lal(self) -> dict[str, float]:
        return {
            "mass1": _MASS * self.q / (1 + self.q),
            "mass2": _MASS / (1 + self.q),
            **spin_keys(self.chi1, self.chi2),
        }


#: Gives h+ at the inclination, at steps from its first time, which counts from near the peak.
Peer = Callable[[Binary], tuple[float, Real]]


def draws(seed: int, count: int, q: tuple[float, float], spin: tuple[float, float]) -> list[Binary]:
    """Uniform in the mass ratio, in the spins' sizes and in the observer's azimuth, with isotropic spins."""
    random = np.random.default_rng(seed)

    def vector() -> Real:
        direction = random.normal(size=3)
        return np.asarray(random.uniform(*spin) * direction / np.linalg.norm(direction))

    return [Binary(random.uniform(*q), vector(), vector(), random.uniform(0, 2 * np.pi)) for _ in range(count)]


def seobnrv5phm(binary: Binary) -> tuple[float, Real]:
    from pyseobnr.generate_waveform import GenerateWaveform

    start = binary.omega / (np.pi * _SECOND)
    grid = {"f22_start": start, "f_ref": start, "deltaT": STEP * _SECOND, "lmax_nyquist": 1}
    view = {"inclination": INCLINATION, "phi_ref": binary.phi_ref}
    model = {"approximant": "SEOBNRv5PHM", "enable_antisymmetric_modes": False}
    hplus, _ = GenerateWaveform(binary.for_lal() | grid | view | model).generate_td_polarizations()
    return float(hplus.epoch) / _SECOND, hplus.data.data


def seobnrv4phm(binary: Binary) -> tuple[float, Real]:
    import lalsimulation

    m1, m2, *spins = binary.for_lal().values()
    start, view = binary.omega / (np.pi * _SECOND), (s6.MPC_SI, INCLINATION, binary.phi_ref, 0, 0, 0)
    # It wants a step that resolves its (5,5) ringdown.
    grid = (STEP * _SECOND / 2, start, start, None, lalsimulation.SEOBNRv4PHM)
    hplus, _ = lalsimulation.SimInspiralChooseTDWaveform(m1 * s6.MSUN_SI, m2 * s6.MSUN_SI, *spins, *view, *grid)
    return float(hplus.epoch) / _SECOND, hplus.data.data[::2]


@functools.cache
def _surrogate() -> Any:
    import NRSur7dq2

    return NRSur7dq2.NRSurrogate7dq2()


def nrsur7dq2(binary: Binary) -> tuple[float, Real]:
    t, view = np.arange(-SURROGATE_LENGTH, 98, STEP), {"theta": INCLINATION, "phi": np.pi / 2 - binary.phi_ref}
    return t[0], _surrogate()(binary.q, binary.chi1, binary.chi2, f_ref=binary.omega / np.pi, t=t, **view).real


class Target:
    """A peer's h+, against which ours is optimised over the time, the phase, the polarization and the spins' turn."""

    def __init__(self, binary: Binary, peer: Peer, strong_field: StrongField) -> None:
        self.binary, (start, hplus) = binary, peer(binary)
        self.times = np.arange(start, AFTER, STEP)
        rise = np.clip((self.times - start) / RISE, 1e-9, 1 - 1e-9)
        self.window, self.size = special.expit(1 / (1 - rise) - 1 / rise), fft.next_fast_len(len(rise) + 500, real=True)
        self.frequencies = fft.rfftfreq(self.size, STEP)
        self.spectrum = fft.rfft(hplus[: len(rise)] * self.window[: len(hplus)], self.size)
        self.settings = {"time_before_peak": -start, "strong_field": strong_field}
        self.template = functools.cache(self._template)

    def _template(self, phase: float, turn: float) -> NDArray[np.complex128]:
        """The phase turns the orbit alone, and the turn the observer alone, against the spins."""
        signal, azimuth = self.binary.solve(-phase, **self.settings), self.binary.phi_ref + phase + turn
        _, *both = signal.polarizations(times=self.times, distance=1, inclination=INCLINATION, phi_ref=azimuth)
        return np.asarray(fft.rfft(np.array(both) * self.window, self.size))

    def _mismatch_at(self, angles: Sequence[float], weights: Real) -> float:
        target, (plus, cross) = self.spectrum * weights, self.template(*angles) * weights
        plus = plus / np.linalg.norm(plus)
        cross = cross - np.vdot(plus, cross).real * plus
        products = np.array([plus, cross / np.linalg.norm(cross)]).conj() * target / np.linalg.norm(target)
        power = np.sum(fft.irfft(products, 2 * self.size) ** 2, axis=0)
        before, top, after = power.take(power.argmax() + np.arange(-1, 2), mode="wrap")
        shift = (power.argmax() + 0.5 * (before - after) / (before - 2 * top + after)) * STEP / 2
        return 1 - float(np.linalg.norm((products @ np.exp(2j * np.pi * self.frequencies * shift)).real))

    def mismatch(self, noise: Real, mass: float) -> float:
        hertz = self.frequencies / (mass * s6.MTSUN_SI)
        band = (hertz >= 10) & (hertz <= 2048) & (self.frequencies >= MARGIN * self.binary.omega / np.pi)
        function = functools.partial(self._mismatch_at, weights=band / np.interp(hertz, *noise))
        grid = [(phase, turn) for phase in np.arange(8) * np.pi / 4 for turn in np.arange(6) * np.pi / 3]
        starts = (np.add(start, 0.3 * np.eye(3, 2)) for start in sorted(grid, key=function)[:3])
        searches = ({"initial_simplex": simplex, "xatol": 0.03, "fatol": 2e-5} for simplex in starts)
        return float(min(optimize.minimize(function, [0, 0], method="Nelder-Mead", options=it).fun for it in searches))


def _worst(binary: Binary, peer: Peer, noise: Real, strong_field: StrongField) -> float:
    target = Target(binary, peer, strong_field)
    return max(target.mismatch(noise, mass) for mass in MASSES)


def mismatches(folder: Path, binaries: list[Binary], peer: Peer, strong_field: StrongField = "default") -> Real:
    """For each binary, the worse of the masses."""
    noise = np.loadtxt(folder / NOISE, unpack=True)
    with multiprocessing.Pool() as pool:
        found = pool.map(functools.partial(_worst, peer=peer, noise=noise, strong_field=strong_field), binaries, 1)
    return np.array(found)


def _spread(values: Real) -> str:
    return " / ".join(f"{value:.1e}" for value in np.percentile(values, [50, 90, 100]))


def check(folder: Path, report: Report) -> None:
    # Both bounds lie within the scatter of small samples: in a hundred, chance moves the share below 1e-2 by 2%.
    found = mismatches(folder, draws(2027, 1000, (1, 6), (0.1, 0.9)), seobnrv5phm)
    report.at_most("1000 binaries against SEOBNRv5PHM: median mismatch", float(np.median(found)), 1.2e-3, ".1e")
    below = found < 1e-2
    report.check("Of those, below 1e-2", f"{below.mean():.1%}", "95% or more", bool(below.mean() >= 0.95))
    report.note("In each hundred", ", ".join(map(str, below.reshape(-1, 100).sum(axis=1))))
    report.note("Their median / 90th percentile / worst", _spread(found))
    binaries = [binary.lasting(SURROGATE_LENGTH) for binary in draws(2028, 200, (1.3, 2), (0.5, 0.8))]
    found = mismatches(folder, binaries, nrsur7dq2)
    report.at_most("200 binaries against NRSur7dq2: median mismatch", float(np.median(found)), 3e-3, ".1e")
    report.note("Their median / 90th percentile / worst", _spread(found))


def negative_final_spins(folder: Path, report: Report) -> None:
    """The default's choices against SEOBNRv5PHM's, by a third model, on binaries by which they were not chosen."""
    binaries = [binary._replace(omega=0.018) for binary in draws(2029, 1000, (4, 10), (0.3, 0.95))]
    binaries = [binary for binary in binaries if binary.solve().final_spin < 0]
    ours, theirs = (mismatches(folder, binaries, seobnrv4phm, choice) for choice in ("default", "paper"))
    report.note("Against SEOBNRv4PHM, with the default's choices: median / 90th percentile / worst", _spread(ours))
    report.note("With SEOBNRv5PHM's choices", _spread(theirs))
    report.note("The default is the closer in", f"{np.sum(ours < theirs)} of {len(binaries)}")
    gain = np.log(ours / theirs)
    error = gain.std() / np.sqrt(len(gain))
    report.check("Mean logarithm of their ratio", f"{gain.mean():+.2f} +- {error:.2f}", "below 0", gain.mean() < 0)


if __name__ == "__main__":
    _report = Report()
    _report.begin("A negative final spin")
    negative_final_spins(Path(sys.argv[1]), _report)
    sys.exit(_report.failures)
