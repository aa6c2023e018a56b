"""What precession costs, for docs/performance.md: beside aligned spins, SEOBNRv5PHM and IMRPhenomXPHM."""

import ctypes
import logging

import bilby
import lalsimulation
import numpy as np
from peers import DT, F22_START, Draw, Generate, make_draws, milliseconds, ours
from pyseobnr.generate_waveform import GenerateWaveform
from spectra import CASES, F_MAX, VIEW, Generator, draws_near, in_turn
from spectra import F22_START as F_MIN

import seobnrv6ehm as s6
from seobnrv6ehm._c.header import c
from seobnrv6ehm._c.library import call, read
from seobnrv6ehm.bilby import Likelihood, WaveformGenerator

InPlane = tuple[float, float, float, float]
LARGEST_SPIN = 0.9


def in_plane(draw: Draw) -> InPlane:
    """Each uniform in the disk that its z component leaves. The draw's anomaly is the seed."""
    shares, angles = np.random.default_rng(int(1e9 * draw[5])).uniform(size=(2, 2))
    first, second = np.sqrt(shares * (LARGEST_SPIN**2 - np.square(draw[2:4]))) * np.exp(2j * np.pi * angles)
    return first.real, first.imag, second.real, second.imag


class Spins(dict[float, InPlane]):
    """By a draw's anomaly, so that they are not drawn while the clock runs."""

    def __init__(self, draws: list[Draw]) -> None:
        super().__init__({draw[5]: in_plane(draw) for draw in draws})

    def of(self, draw: Draw) -> InPlane:
        """A warm-up has small ones."""
        return self.get(draw[5], (0.1, 0.2, 0.3, 0.1))


def seobnrv5phm(spins: Spins) -> Generate:
    def generate(draw: Draw) -> object:
        source = dict(zip(("mass1", "mass2", "spin1z", "spin2z"), draw[:4], strict=True))
        source |= zip(("spin1x", "spin1y", "spin2x", "spin2y"), spins.of(draw), strict=True)
        grid = {"f22_start": F22_START, "f_ref": F22_START, "deltaT": DT, "lmax_nyquist": 1, "inclination": 1.0}
        model = {"approximant": "SEOBNRv5PHM", "enable_antisymmetric_modes": False}
        return GenerateWaveform({**source, **grid, **model}).generate_td_polarizations()

    return generate


def waveforms() -> None:
    draws = make_draws()
    spins, best = Spins(draws), c.INSTRUCTIONS_BEST
    generators = {
        "precessing": ours(best, lambda params, draw: call("params_set_in_plane_spins", params, *spins.of(draw))),
        "aligned": ours(best),
        "SEOBNRv5PHM": seobnrv5phm(spins),
    }
    own, aligned, peer = milliseconds(generators, draws).values()
    print(f"\nThe benchmark with spins in any direction: {np.median(own):.2f} ms in the median")
    print(f"  {np.median(own / aligned):.2f} times the aligned {np.median(aligned):.2f} ms")
    print(f"  SEOBNRv5PHM (e = 0): {np.median(peer):.0f} ms, {np.median(peer / own):.0f} times", end="")
    print(f" in the median and {np.min(peer / own):.0f} at least")


def spectrum(duration: int) -> None:
    generator, draws = Generator(), draws_near(*CASES[duration])
    spins = [in_plane(draw) for draw in draws]
    generator.hold_band(duration)

    def own(i: int) -> None:
        call("params_set_in_plane_spins", generator.params, *spins[i])
        generator.solve(draws[i])
        generator.on_grid(duration)

    def phenom(i: int) -> object:
        (m1, m2, z1, z2, *_), (x1, y1, x2, y2) = draws[i], spins[i]
        binary = (m1 * s6.MSUN_SI, m2 * s6.MSUN_SI, x1, y1, z1, x2, y2, z2)
        grid = (1 / duration, F_MIN, F_MAX, F_MIN, None, lalsimulation.IMRPhenomXPHM)
        return lalsimulation.SimInspiralChooseFDWaveform(*binary, *VIEW, 0, 0, *grid)

    here, peer = in_turn(own, phenom)
    ratios = peer / here
    print(f"{duration:5} s{np.median(here):12.2f}{np.median(peer):12.2f}{np.median(ratios):9.1f}{ratios.min():9.1f}")


def likelihood(duration: int) -> None:
    """A new point in two detectors, with and without its in-plane spins."""
    draws, generator = draws_near(*CASES[duration]), WaveformGenerator(duration, 2 * F_MAX, 0)
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_power_spectral_densities(2 * F_MAX, duration)
    model = Likelihood(detectors, generator)
    view = {
        "luminosity_distance": 100,
        "iota": 1,
        "phase": 0,
        "ra": 1,
        "dec": 1,
        "psi": 1,
        "geocent_time": duration - 2,
    }
    names = ("mass_1", "mass_2", "spin_1z", "spin_2z", "eccentricity", "mean_per_ano")
    aligned = [view | dict(zip(names, draw, strict=True)) for draw in draws]
    tilts = (zip(("spin_1x", "spin_1y", "spin_2x", "spin_2y"), in_plane(draw), strict=True) for draw in draws)
    tilted = [point | dict(tilt) for point, tilt in zip(aligned, tilts, strict=True)]
    here, other = in_turn(
        lambda i: model.log_likelihood_ratio(tilted[i]), lambda i: model.log_likelihood_ratio(aligned[i])
    )
    print(f"{duration:5} s{np.median(here):12.2f}{np.median(other):12.2f}{np.median(here / other):9.1f}")


def growth() -> None:
    generator, draw = Generator(), (36.0, 29.0, 0.2, -0.1, 0.01, 1.0)
    call("params_set_in_plane_spins", generator.params, 0.5, 0.4, -0.3, 0.5)
    print(f"\n36 + 29 solar masses\n{'from':>9}{'orbits':>12}{'solve, ms':>12}{'bytes':>12}")
    for f22_start in (1.0, 0.1, 0.01, 0.001):
        (times,) = in_turn(lambda _, f=f22_start: generator.solve(draw, f))  # type: ignore[misc]
        orbits = read(ctypes.c_double, "waveform_get", generator.waveform, c.ORBITS)
        size = read(ctypes.c_double, "waveform_get", generator.waveform, c.MEMORY_BYTES)
        print(f"{f22_start:6g} Hz{orbits:12.2g}{np.median(times):12.2f}{size:12.2g}")


def main() -> None:
    logging.getLogger("bilby").setLevel(logging.ERROR)
    waveforms()
    print(f"\nSolve and spectrum, in ms\n{'segment':>7}{'ours':>12}{'PhenomXPHM':>12}{'ratio':>9}{'lowest':>9}")
    for duration in CASES:
        spectrum(duration)
    print(f"\nThe likelihood through bilby, in ms\n{'segment':>7}{'precessing':>12}{'aligned':>12}{'ratio':>9}")
    for duration in CASES:
        likelihood(duration)
    growth()


if __name__ == "__main__":
    main()
