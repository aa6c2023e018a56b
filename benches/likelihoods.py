"""The likelihoods of docs/bilby.md: their cost beside IMRPhenomXHM, and the errors of bilby's fast ones.

The data have bilby's default sensitivities, a signal of network SNR 20, and no noise.
"""

import itertools
import logging
from collections.abc import Callable
from typing import Any
from unittest import mock

import bilby
import numpy as np
from bilby.gw.likelihood import MBGravitationalWaveTransient, RelativeBinningGravitationalWaveTransient
from spectra import DRAWS, in_turn

from seobnrv6ehm import ArgumentError
from seobnrv6ehm.bilby import Likelihood, WaveformGenerator, _strain, recommended_highest_mode

Point = dict[str, float]

RATE, SNR, MERGER = 2048, 20, 1126259642.0
ARGUMENTS = {"minimum_frequency": 20.0, "reference_frequency": 20.0}
VIEW = {"theta_jn": 1.0, "phase": 0.3, "ra": 1.375, "dec": -1.21, "psi": 2.66, "geocent_time": MERGER}


class Injection:
    def __init__(self, mass_1: float, mass_2: float, eccentricity: float, duration: int, detectors: int = 2) -> None:
        self.names = ["H1", "L1", "V1"][:detectors]
        self.name, self.duration = f"{mass_1} + {mass_2}, e = {eccentricity}, {duration} s", duration
        chirp_mass = bilby.gw.conversion.component_masses_to_chirp_mass(mass_1, mass_2)
        binary = {"chirp_mass": chirp_mass, "mass_ratio": mass_2 / mass_1, "chi_1": 0.05, "chi_2": 0.0}
        self.point = {**binary, **VIEW, "eccentricity": eccentricity, "mean_per_ano": 1.0, "luminosity_distance": 100.0}
        self.point["luminosity_distance"] *= np.sqrt(2 * self.inject().log_likelihood_ratio(self.point)) / SNR
        self.full = self.inject()

    def generator(self) -> WaveformGenerator:
        return WaveformGenerator(self.duration, RATE, MERGER + 2 - self.duration, waveform_arguments=ARGUMENTS)

    def inject(self) -> Any:
        self.detectors = bilby.gw.detector.InterferometerList(self.names)
        self.detectors.set_strain_data_from_zero_noise(RATE, self.duration, MERGER + 2 - self.duration)
        self.detectors.inject_signal(self.point, waveform_generator=self.generator(), raise_error=False)
        return bilby.gw.GravitationalWaveTransient(self.detectors, self.generator())

    def multiband(self, highest_mode: int, generator: Any = None) -> Any:
        return MBGravitationalWaveTransient(
            self.detectors, generator or self.generator(), self.point["chirp_mass"], highest_mode
        )

    def recommended(self) -> int:
        return recommended_highest_mode(self.point, self.duration, ARGUMENTS["reference_frequency"])

    def error(self, likelihood: Any, point: Point) -> float:
        with unguarded():
            return float(abs(likelihood.log_likelihood_ratio(point) - self.full.log_likelihood_ratio(point)))

    def mark(self, likelihood: Any) -> str:
        try:
            likelihood.log_likelihood_ratio(self.point)
        except ArgumentError:
            return "*"
        return " "


def unguarded() -> Any:
    """Lets a likelihood give the wrong value for which the generator would stop it."""
    return mock.patch.multiple(_strain, check_multiband=mock.DEFAULT, _is_binned=lambda _: False)


def phenom(duration: int) -> Any:
    model = bilby.gw.source.binary_black_hole_frequency_sequence
    arguments = {"waveform_approximant": "IMRPhenomXHM", "reference_frequency": ARGUMENTS["reference_frequency"]}
    return bilby.gw.WaveformGenerator(duration, RATE, frequency_domain_source_model=model, waveform_arguments=arguments)


def at_points(likelihood: Any, points: list[Point]) -> Callable[[int], object]:
    return lambda index: likelihood.log_likelihood_ratio(points[index])


def cost() -> None:
    injection, random = Injection(1.5, 1.3, 0.1, 256), np.random.default_rng(2026)
    intrinsic = {key: value for key, value in injection.point.items() if key not in VIEW}
    print(f"\nOne multiband likelihood for {injection.name}, in ms; medians over {DRAWS} new points, taken in turn\n")
    print(f"{'highest_mode':>12}{'ours':>8}{'PhenomXHM':>11}{'ratio':>8}")
    for mode in (4, injection.recommended(), 6, 8):
        pair = injection.multiband(mode), injection.multiband(mode, phenom(injection.duration))
        points = [VIEW | {key: x * random.uniform(1, 1.01) for key, x in intrinsic.items()} for _ in range(DRAWS)]
        ours, peer = in_turn(*(at_points(likelihood, points) for likelihood in pair))
        print(f"{mode:12}{np.median(ours):8.1f}{np.median(peer):11.1f}{np.median(peer / ours):8.2f}")


def own_cost() -> None:
    injection, random = Injection(1.5, 1.3, 0.1, 256, detectors=3), np.random.default_rng(2026)
    pair = Likelihood(injection.detectors, injection.generator()), injection.multiband(4, phenom(injection.duration))
    print(f"\nOur likelihood for {injection.name} and three detectors, beside the peer's multiband one, in ms\n")
    print(f"{'spread':>12}{'round':>8}{'ours':>8}{'PhenomXHM':>11}{'ratio':>8}")
    # The posterior is about as wide as the first in the chirp mass, and the tables fill as a run goes on.
    for spread, number in itertools.product((1e-4, 1e-2), range(1, 4)):
        points = [
            injection.point
            | {
                key: injection.point[key] * random.uniform(1, 1 + spread)
                for key in ("chirp_mass", "mass_ratio", "eccentricity")
            }
            for _ in range(DRAWS)
        ]
        ours, peer = in_turn(*(at_points(likelihood, points) for likelihood in pair))
        print(f"{spread:12}{number:8}{np.median(ours):8.2f}{np.median(peer):11.1f}{np.median(peer / ours):8.2f}")


def multiband_errors() -> None:
    print("\nError of the multiband log likelihood at the injection, by highest_mode; * stops a run\n")
    print(f"{'':32}{2:8} {4:8} {6:8}    recommended")
    for case in ((1.5, 1.3, 0.1, 256), (1.5, 1.3, 0.3, 256), (8, 2, 0.0, 32), (8, 2, 0.4, 32), (5, 5, 0.6, 32)):
        injection = Injection(*case)
        bands = [injection.multiband(mode) for mode in (2, 4, 6, injection.recommended())]
        *errors, best = (f"{injection.error(each, injection.point):8.3f}{injection.mark(each)}" for each in bands)
        print(f"{injection.name:32}{''.join(errors)}   {injection.recommended()}: {best}")


def nearby(injection: Injection, random: np.random.Generator) -> Point:
    """A point in a random direction of the intrinsic parameters and the phase, whose log likelihood is lower by 5."""
    widths = {"chirp_mass": 0.01 * injection.point["chirp_mass"], "mass_ratio": 0.05, "mean_per_ano": 1.0, "phase": 1.0}
    step = {
        key: width * random.normal()
        for key, width in (widths | {"eccentricity": min(0.05, injection.point["eccentricity"] / 3)}).items()
    }

    def at(share: float) -> Point:
        return injection.point | {key: injection.point[key] + share * change for key, change in step.items()}

    share = 1e-5
    while (drop := SNR**2 / 2 - injection.full.log_likelihood_ratio(at(share))) < 5:
        share *= 1.1 if drop > 1 else 2
    return at(share)


def relative_binning_errors() -> None:
    print("\nError of the relative-binning log likelihood, with the injection as the fiducial point, at 20 points")
    print("where the full one is lower by 5: median and largest, by epsilon; * stops a run\n")
    print(f"{'':32}{0.5:18}{0.05:18}")
    for (mass_1, mass_2, duration), e in itertools.product(
        ((30, 20, 4), (8, 2, 32), (2, 1.5, 128)), (0, 0.02, 0.05, 0.1, 0.3)
    ):
        injection, random = Injection(mass_1, mass_2, e, duration), np.random.default_rng(2026)
        points, columns = [nearby(injection, random) for _ in range(20)], ""
        for epsilon in (0.5, 0.05):
            with unguarded():
                binned = RelativeBinningGravitationalWaveTransient(
                    injection.detectors, injection.generator(), injection.point, epsilon=epsilon
                )
            errors = [injection.error(binned, point) for point in points]
            columns += f"{np.median(errors):9.2f}{max(errors):9.2f}"
        print(f"{injection.name:32}{columns} {injection.mark(binned)}")


def main() -> None:
    logging.getLogger("bilby").setLevel(logging.ERROR)
    own_cost()
    cost()
    multiband_errors()
    relative_binning_errors()


if __name__ == "__main__":
    main()
