"""The benchmark of docs/performance.md: this library beside pyseobnr and LAL, draw by draw in one run."""

import ctypes
import time
from collections.abc import Callable

import lalsimulation
import numpy as np
from pyseobnr.generate_waveform import GenerateWaveform

import seobnrv6ehm as s6
from seobnrv6ehm import _constants as c
from seobnrv6ehm._library import Handle, Real, call, pointer, read

DRAWS, F22_START, DT = 100, 10.0, 1 / 2048
Draw = tuple[float, float, float, float, float, float]


def make_draws() -> list[Draw]:
    rows = np.random.default_rng(2026).uniform(
        [1, 5, -0.9, -0.9, 0, 0], [10, 100, 0.9, 0.9, 0.5, 2 * np.pi], (DRAWS, 6)
    )
    return [
        (mass * q / (1 + q), mass / (1 + q), chi1, chi2, e, anomaly)
        for q, mass, chi1, chi2, e, anomaly in rows.tolist()
    ]


def ours(instructions: int) -> Callable[[Draw], object]:
    """The C interface as a sampler uses it, with one handle and one pair of buffers."""
    params, waveform = Handle("params"), Handle("waveform")
    call("params_set_instructions", params, instructions)
    buffers = [pointer(np.ones(1 << 22)) for _ in range(2)]

    def generate(draw: Draw) -> None:
        m1, m2, chi1, chi2, e, anomaly = draw
        call("params_set_binary", params, m1 * s6.MSUN_SI, m2 * s6.MSUN_SI, chi1, chi2)
        call("params_set_bound_orbit", params, F22_START, e, anomaly, c.ANOMALY_RELATIVISTIC)
        call("waveform_solve", waveform, params)
        start, n = (
            read(ctypes.c_double, "waveform_get", waveform, c.START_TIME),
            read(ctypes.c_size_t, "waveform_length", waveform, DT),
        )
        assert n <= 1 << 22
        call("waveform_polarizations", waveform, 100 * s6.MPC_SI, 1, 0, 0, start, DT, n, *buffers)

    return generate


def ours_from_python(draw: Draw) -> object:
    m1, m2, chi1, chi2, e, anomaly = draw
    signal = s6.solve(
        mass1=m1, mass2=m2, spin1z=chi1, spin2z=chi2, f22_start=F22_START, eccentricity=e, anomaly=anomaly
    )
    return signal.polarizations(DT, distance=100, inclination=1)


def pyseobnr(approximant: str) -> Callable[[Draw], object]:
    def generate(draw: Draw) -> object:
        source = dict(zip(("mass1", "mass2", "spin1z", "spin2z", "eccentricity", "rel_anomaly"), draw, strict=True))
        grid = {"f22_start": F22_START, "f_ref": F22_START, "deltaT": DT, "lmax_nyquist": 1, "inclination": 1.0}
        return GenerateWaveform({**source, **grid, "approximant": approximant}).generate_td_polarizations()

    return generate


def phenom(draw: Draw) -> object:
    binary = (draw[0] * s6.MSUN_SI, draw[1] * s6.MSUN_SI, 0, 0, draw[2], 0, 0, draw[3])
    rest = (100 * s6.MPC_SI, 1, 0, 0, 0, 0, DT, F22_START, F22_START, None, lalsimulation.IMRPhenomTHM)
    return lalsimulation.SimInspiralChooseTDWaveform(*binary, *rest)


def milliseconds(generate: Callable[[Draw], object], draws: list[Draw], passes: int = 1) -> Real:
    """The time of each draw, after one warm-up call; the median of several passes over all of them."""
    generate(draws[0])
    times = np.empty((passes, len(draws)))
    for index in np.ndindex(times.shape):
        start = time.perf_counter()
        generate(draws[index[1]])
        times[index] = 1e3 * (time.perf_counter() - start)
    return np.asarray(np.median(times, axis=0))


def row(name: str, own: Real, peer_name: str, peer: Real) -> None:
    ratios = peer / own
    times = f"{name:22}{np.median(own):9.2f}   {peer_name:24}{np.median(peer):9.1f}"
    print(f"{times}{np.median(ratios):9.0f}{ratios.min():9.0f}")


def main() -> None:
    eccentric = make_draws()
    circular: list[Draw] = [(*draw[:4], 0.0, 0.0) for draw in eccentric]
    peer = milliseconds(pyseobnr("SEOBNRv5EHM"), eccentric)
    best = milliseconds(ours(c.INSTRUCTIONS_BEST), eccentric, 9)
    print(f"{DRAWS} draws; median times in ms; median and lowest ratio of a draw\n")
    print(f"{'SEOBNRv6EHM':22}{'ms':>9}   {'peer':24}{'ms':>9}{'ratio':>9}{'lowest':>9}")
    row("as shipped", best, "SEOBNRv5EHM", peer)
    sets = {"AVX-512": c.INSTRUCTIONS_AVX512, "AVX2": c.INSTRUCTIONS_AVX2, "portable": c.INSTRUCTIONS_PORTABLE}
    for name, instructions in sets.items():
        try:
            row(name, milliseconds(ours(instructions), eccentric, 9), "SEOBNRv5EHM", peer)
        except s6.ArgumentError:
            print(f"{name:22}not on this processor")
    row("Python package", milliseconds(ours_from_python, eccentric, 9), "SEOBNRv5EHM", peer)
    row("as shipped", best, "IMRPhenomTHM (e = 0)", milliseconds(phenom, circular))
    row(
        "e = 0",
        milliseconds(ours(c.INSTRUCTIONS_BEST), circular, 9),
        "SEOBNRv5HM",
        milliseconds(pyseobnr("SEOBNRv5HM"), circular),
    )


if __name__ == "__main__":
    main()
