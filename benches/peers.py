"""The benchmark of docs/performance.md: this library beside pyseobnr and LAL, draw by draw in one run.

Usage: peers.py FIGURE_FILE
"""

import ctypes
import sys
import time
from collections.abc import Callable
from pathlib import Path

import lalsimulation
import numpy as np
from pyseobnr.generate_waveform import GenerateWaveform

import seobnrv6ehm as s6
from plotting import BLUE, GREY, ORANGE, new
from seobnrv6ehm._c.header import c
from seobnrv6ehm._c.library import Handle, Real, call, pointer, read

DRAWS, F22_START, DT = 100, 10.0, 1 / 2048
Draw = tuple[float, float, float, float, float, float]
Generate = Callable[[Draw], object]
#: A warm-up takes this many draws, or fewer once this time has passed; their masses keep the peers' share short.
WARM_UP_DRAWS, WARM_UP_SECONDS, HEAVY = 10, 0.01, (40.0, 15.0)
CURVES = {
    "SEOBNRv5EHM": ("SEOBNRv5EHM (pyseobnr)", ORANGE),
    "SEOBNRv5HM": ("SEOBNRv5HM at e = 0 (pyseobnr)", "#2e7d4f"),
    "IMRPhenomTHM": ("IMRPhenomTHM at e = 0 (LAL)", GREY),
    "as shipped": ("SEOBNRv6EHM (this library)", BLUE),
}


def make_draws(seed: int = 2026, count: int = DRAWS) -> list[Draw]:
    low, high = [1, 5, -0.9, -0.9, 0, 0], [10, 100, 0.9, 0.9, 0.5, 2 * np.pi]
    rows = np.random.default_rng(seed).uniform(low, high, (count, 6))
    return [
        (mass * q / (1 + q), mass / (1 + q), chi1, chi2, e, anomaly)
        for q, mass, chi1, chi2, e, anomaly in rows.tolist()
    ]


def ours(instructions: int, prepare: Callable[[Handle, Draw], object] | None = None) -> Generate:
    """The C interface as a sampler uses it, with one handle and one pair of buffers."""
    params, waveform = Handle("params"), Handle("waveform")
    call("params_set_instructions", params, instructions)
    buffers = [pointer(np.ones(1 << 22)) for _ in range(2)]

    def generate(draw: Draw) -> None:
        m1, m2, chi1, chi2, e, anomaly = draw
        call("params_set_binary", params, m1 * s6.MSUN_SI, m2 * s6.MSUN_SI, chi1, chi2)
        call("params_set_bound_orbit", params, F22_START, e, anomaly, c.ANOMALY_RELATIVISTIC)
        if prepare:
            prepare(params, draw)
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


def pyseobnr(approximant: str) -> Generate:
    def generate(draw: Draw) -> object:
        source = dict(zip(("mass1", "mass2", "spin1z", "spin2z", "eccentricity", "rel_anomaly"), draw, strict=True))
        grid = {"f22_start": F22_START, "f_ref": F22_START, "deltaT": DT, "lmax_nyquist": 1, "inclination": 1.0}
        return GenerateWaveform({**source, **grid, "approximant": approximant}).generate_td_polarizations()

    return generate


def phenom(draw: Draw) -> object:
    binary = (draw[0] * s6.MSUN_SI, draw[1] * s6.MSUN_SI, 0, 0, draw[2], 0, 0, draw[3])
    rest = (100 * s6.MPC_SI, 1, 0, 0, 0, 0, DT, F22_START, F22_START, None, lalsimulation.IMRPhenomTHM)
    return lalsimulation.SimInspiralChooseTDWaveform(*binary, *rest)


def circular(generate: Generate) -> Generate:
    return lambda draw: generate((*draw[:4], 0.0, 0.0))


def milliseconds(generators: dict[str, Generate], draws: list[Draw]) -> dict[str, Real]:
    """Each generator's time for each draw, taken once.

    They take turns, since the machine's speed drifts. Each first runs a few other draws, as it would in a sampler.
    """
    times = {name: np.empty(len(draws)) for name in generators}
    for index, draw in enumerate(draws):
        for name, generate in generators.items():
            start = time.perf_counter()
            for other in make_draws(index, WARM_UP_DRAWS):
                generate((*HEAVY, *other[2:]))
                if time.perf_counter() - start > WARM_UP_SECONDS:
                    break
            start = time.perf_counter()
            generate(draw)
            times[name][index] = 1e3 * (time.perf_counter() - start)
    return times


def row(name: str, own: Real, peer_name: str, peer: Real) -> None:
    ratios = peer / own
    times = f"{name:22}{np.median(own):9.2f}   {peer_name:24}{np.median(peer):9.1f}"
    print(f"{times}{np.median(ratios):9.0f}{ratios.min():9.0f}")


def plot(draws: list[Draw], times: dict[str, Real], path: Path) -> None:
    figure, axes = new(1, 1, (7, 4.2))
    for name, (label, colour) in CURVES.items():
        axes.loglog([draw[0] + draw[1] for draw in draws], times[name], ".", color=colour, label=label)
    axes.set(xlabel="total mass, solar masses", ylabel="time of one waveform, ms")
    axes.set_xticks([5, 10, 20, 50, 100], labels=["5", "10", "20", "50", "100"])
    axes.set_xticks([], minor=True)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path)


def main(figure: Path) -> None:
    own = {"as shipped": ours(c.INSTRUCTIONS_BEST), "Python package": ours_from_python}
    sets = {"AVX-512": c.INSTRUCTIONS_AVX512, "AVX2": c.INSTRUCTIONS_AVX2, "portable": c.INSTRUCTIONS_PORTABLE}
    for name, instructions in sets.items():
        try:
            own[name] = ours(instructions)
        except s6.ArgumentError:
            print(f"{name} is not on this processor")
    others = {
        "e = 0": circular(ours(c.INSTRUCTIONS_BEST)),
        "SEOBNRv5HM": circular(pyseobnr("SEOBNRv5HM")),
        "IMRPhenomTHM": phenom,
    }
    draws = make_draws()
    times = milliseconds({"SEOBNRv5EHM": pyseobnr("SEOBNRv5EHM"), **own, **others}, draws)

    print(f"{DRAWS} draws; median times in ms; median and lowest ratio of a draw\n")
    print(f"{'SEOBNRv6EHM':22}{'ms':>9}   {'peer':24}{'ms':>9}{'ratio':>9}{'lowest':>9}")
    for name in own:
        row(name, times[name], "SEOBNRv5EHM", times["SEOBNRv5EHM"])
    row("as shipped", times["as shipped"], "IMRPhenomTHM (e = 0)", times["IMRPhenomTHM"])
    row("e = 0", times["e = 0"], "SEOBNRv5HM", times["SEOBNRv5HM"])
    print(f"\nPython costs {np.median(times['Python package'] / times['as shipped']):.2f} times the C call")
    plot(draws, times, figure)
    print(f"Wrote {figure}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
