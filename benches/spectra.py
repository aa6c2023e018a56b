"""The spectra of docs/performance.md: beside LAL's IMRPhenomXHM, and at the nodes of bilby's multiband likelihood."""

import ctypes
import logging
import time
from collections.abc import Callable, Sequence

import bilby
import lalsimulation
import numpy as np
from peers import Draw, make_draws, ours

import seobnrv6ehm as s6
from seobnrv6ehm._c.header import c
from seobnrv6ehm._c.library import Handle, Real, call, pointer, read

F22_START, F_MAX, DRAWS = 20.0, 1024, 100
VIEW = (100 * s6.MPC_SI, 1.0, 0.0, 0.0)
OTHER_VIEW = (100 * s6.MPC_SI, 2.0, 1.0, 0.0)
# The segment's duration, with the masses and the eccentricity.
CASES = {4: (33, 27, 0.25), 32: (10.5, 1.7, 0.15), 64: (4.4, 3.1, 0.2), 256: (1.45, 1.32, 0.1)}


def draws_near(m1: float, m2: float, e: float) -> list[Draw]:
    rows = np.random.default_rng(2026).uniform([0.97, 0.97, -0.1, -0.1, 0], [1.03, 1.03, 0.1, 0.1, 6.28], (DRAWS, 5))
    return [(m1 * a, m2 * b, chi1, chi2, e, anomaly) for a, b, chi1, chi2, anomaly in rows.tolist()]


class Generator:
    """The C interface as a sampler uses it, with one handle, one workspace and one pair of buffers."""

    def __init__(self) -> None:
        self.params, self.waveform, self.fourier = Handle("params"), Handle("waveform"), Handle("fourier")
        self.buffers = [pointer(np.ones(1 << 20)) for _ in range(2)]

    def solve(self, draw: Draw, f22_start: float = F22_START) -> None:
        m1, m2, chi1, chi2, e, anomaly = draw
        call("params_set_binary", self.params, m1 * s6.MSUN_SI, m2 * s6.MSUN_SI, chi1, chi2)
        call("params_set_bound_orbit", self.params, f22_start, e, anomaly, c.ANOMALY_RELATIVISTIC)
        call("waveform_solve", self.waveform, self.params)

    def hold_band(self, duration: int) -> None:
        """From F22_START, in a segment of this duration, or without one."""
        call("params_set_minimum_frequency", self.params, F22_START)
        call("params_set_segment_duration", self.params, duration)

    def on_grid(self, duration: int) -> None:
        grid = (1 / duration, duration * F_MAX + 1)
        call("fourier_polarizations", self.fourier, self.waveform, *VIEW, *grid, *self.buffers, None)

    def at(self, frequencies: Real, view: Sequence[float] = VIEW) -> None:
        grid = (pointer(frequencies), len(frequencies))
        call("fourier_polarizations_at", self.fourier, self.waveform, *view, *grid, *self.buffers)


def phenom(draw: Draw, duration: int) -> object:
    binary = (draw[0] * s6.MSUN_SI, draw[1] * s6.MSUN_SI, 0, 0, draw[2], 0, 0, draw[3])
    grid = (1 / duration, F22_START, F_MAX, F22_START)
    return lalsimulation.SimInspiralChooseFDWaveform(*binary, *VIEW, 0, 0, *grid, None, lalsimulation.IMRPhenomXHM)


def in_turn(*steps: Callable[[int], object]) -> Sequence[Real]:
    """Each step's time in ms for each draw, after one warm-up. They take turns, since the machine's speed drifts."""
    times = np.empty((len(steps), DRAWS))
    for draw in [DRAWS - 1, *range(DRAWS)]:
        for index, step in enumerate(steps):
            start = time.perf_counter()
            step(draw)
            times[index, draw] = 1e3 * (time.perf_counter() - start)
    return list(times)


def uniform_grid(duration: int, segment: int) -> None:
    generator, draws = Generator(), draws_near(*CASES[duration])
    generator.hold_band(segment)
    solve, spectrum, peer = in_turn(
        lambda i: generator.solve(draws[i]), lambda _: generator.on_grid(duration), lambda i: phenom(draws[i], duration)
    )
    times = "".join(f"{np.median(column):12.2f}" for column in (solve, spectrum, peer))
    ratios = peer / (solve + spectrum)
    print(f"{duration:5} s{times}{np.median(ratios):9.1f}{ratios.min():9.1f}")


def multiband_nodes() -> Real:
    detectors = bilby.gw.detector.InterferometerList(["H1"])
    detectors[0].minimum_frequency, detectors[0].maximum_frequency = F22_START, F_MAX
    detectors.set_strain_data_from_zero_noise(2 * F_MAX, 256, -254)
    model = bilby.gw.source.binary_black_hole_frequency_sequence
    generator = bilby.gw.WaveformGenerator(256, 2 * F_MAX, frequency_domain_source_model=model, waveform_arguments={})
    bilby.gw.likelihood.MBGravitationalWaveTransient(detectors, generator, reference_chirp_mass=1.16, highest_mode=6)
    return np.ascontiguousarray(generator.waveform_arguments["frequencies"])


def multiband() -> None:
    generator, draws, nodes = Generator(), draws_near(*CASES[256]), multiband_nodes()
    waveform, benchmark = ours(c.INSTRUCTIONS_BEST), make_draws()
    unit, solve, spectrum = (
        np.median(column)
        for column in in_turn(
            lambda i: waveform(benchmark[i]), lambda i: generator.solve(draws[i]), lambda _: generator.at(nodes)
        )
    )
    print(f"\nThe benchmark's median waveform takes {unit:.2f} ms. At {len(nodes)} multiband nodes, the neutron stars'")
    print(f"spectrum takes {spectrum:.2f} ms or {spectrum / unit:.1f} of them, and their solve {solve / unit:.1f}.\n")


def lists_of_frequencies() -> None:
    generator, draws = Generator(), draws_near(*CASES[256])

    def first_view(f22_start: float, frequencies: Real) -> Real:
        return in_turn(lambda _: generator.solve(draws[0], f22_start), lambda _: generator.at(frequencies))[1]

    print(f"{'from':>8}{'orbits':>9}{'20 of them, ms':>17}{'100,000':>17}{'in any order':>17}")
    for f22_start in (40.0, 20.0, 10.0):
        few, many = (np.geomspace(f22_start, F_MAX, n) for n in (20, 100_000))
        lists = (few, many, np.random.default_rng(1).permutation(many))
        costs = "".join(f"{np.median(first_view(f22_start, frequencies)):17.2f}" for frequencies in lists)
        print(f"{f22_start:5.0f} Hz{read(ctypes.c_double, 'waveform_get', generator.waveform, c.ORBITS):9.0f}{costs}")


def long_signal(binary: tuple[float, float, float], f22_start: float, f_max: float) -> None:
    generator, draws, frequencies = Generator(), draws_near(*binary), np.geomspace(f22_start, f_max, 1000)
    waveform, benchmark = ours(c.INSTRUCTIONS_BEST), make_draws()
    unit, solve, first, second = in_turn(
        lambda i: waveform(benchmark[i]),
        lambda i: generator.solve(draws[i], f22_start),
        lambda _: generator.at(frequencies),
        lambda _: generator.at(frequencies, OTHER_VIEW),
    )
    columns = (solve, first, first / solve, (solve + first) / np.median(unit), second / first)
    print(f"{f22_start:5g} Hz" + "".join(f"{np.median(column):14.2f}" for column in columns))


def long_signals() -> None:
    print(f"\nAt 1,000 frequencies\n{'from':>8}{'solve, ms':>14}{'spectrum, ms':>14}{'in solves':>14}", end="")
    print(f"{'in waveforms':>14}{'second view':>14}")
    long_signal(CASES[256], 20.0, F_MAX)
    long_signal(CASES[256], 5.0, F_MAX)
    long_signal((36, 29, 0.01), 0.005, 1.0)


def main() -> None:
    logging.getLogger("bilby").setLevel(logging.ERROR)
    print(f"\nSpectra from {F22_START:.0f} to {F_MAX} Hz: median times in ms; median and lowest ratio of a draw\n")
    for is_stated in (True, False):
        print(
            "The whole band, as far as the segment has room" if is_stated else "The same grids with no segment stated"
        )
        print(f"{'segment':>7}{'solve':>12}{'spectrum':>12}{'PhenomXHM':>12}{'ratio':>9}{'lowest':>9}")
        for duration in CASES:
            uniform_grid(duration, duration if is_stated else 0)
    multiband()
    lists_of_frequencies()
    long_signals()


if __name__ == "__main__":
    main()
