"""Captures and scatterings: the paper's examples, and the post-Minkowskian limit."""

import math
from typing import Literal

import seobnrv6ehm as s6
from report import Report

ENERGY = 1.02264


def encounter(
    separation: float,
    energy: float,
    j: float,
    q: float = 1,
    chi1: float = 0,
    chi2: float = 0,
    strong_field: Literal["default", "paper"] = "default",
) -> s6.Signal:
    return s6.solve(
        mass1=q,
        mass2=1,
        spin1z=chi1,
        spin2z=chi2,
        separation=separation,
        energy=energy,
        angular_momentum=j,
        strong_field=strong_field,
        units="geometric",
    )


def angle(orbital: float, separation: float = 1e6) -> float:
    """For equal masses with L/(mu M) = ``orbital``; NaN for a capture."""
    # Captures just short of the threshold lie beyond the merger's fit. The orbits are the same either way.
    signal = encounter(separation, ENERGY, orbital / 4, strong_field="paper")
    return signal.scattering_angle if signal.outcome == "scattering" else math.nan


def post_minkowskian(orbital: float, order: int) -> float:
    """The conservative angle through 3PM (Bern et al. 2019, arXiv:1901.04424; Damour 2020, arXiv:2010.01641)."""
    nu = 0.25
    gamma = 1 + (ENERGY**2 - 1) / (2 * nu)
    p = math.sqrt(gamma**2 - 1)
    c = (
        2 / 3 * gamma * (14 * gamma**2 + 25)
        + 4 * (4 * gamma**4 - 12 * gamma**2 - 3) * math.asinh(math.sqrt((gamma - 1) / 2)) / p
    )
    halves = (
        (2 * gamma**2 - 1) / p,
        3 * math.pi * (5 * gamma**2 - 1) / (8 * ENERGY),
        (64 * gamma**6 - 120 * gamma**4 + 60 * gamma**2 - 5) / (3 * p**3) - 2 * nu * p * c / ENERGY**2,
    )
    return 2 * sum(half / orbital**n for n, half in enumerate(halves[:order], 1))


def check(report: Report) -> None:
    """The peak and the two angles are those of the separate implementation, to the digits that it gave."""
    peak = -encounter(250, 1.0010023, 1.0050036).reference_time
    report.near("SXS:BBH:4000's capture: peak in M (its common horizon forms at 2562)", peak, 2581, 1, ".0f")

    def captured(energy: float) -> bool:
        try:
            return encounter(500, energy, 0.9375, 3, 0.3, -0.4).outcome == "capture"
        except s6.DomainError as error:
            # Just below the threshold the return takes longer than the limit.
            if error.reason != "limit":
                raise
            return True

    low, high = 1.00105, 1.0016
    brackets = captured(low) and not captured(high)
    while high - low > 1e-8:
        low, high = ((low + high) / 2, high) if captured((low + high) / 2) else (low, (low + high) / 2)
    report.check("Threshold of capture in E, q = 3", f"{high:.6f}", "captured at 1.00105, scatters at 1.0016", brackets)

    for orbital, expected in ((6.4, 89.0), (4.8, 188.3)):
        report.near(
            f"Scattering angle at E = {ENERGY}, L = {orbital}, degrees",
            math.degrees(angle(orbital)),
            expected,
            0.1,
            ".1f",
        )
    for orbital in (100, 300):
        # From so far out, the angle that the finite separation cuts off is 1e-4 of the whole or less.
        found = angle(orbital, 1e10)
        first, third = (abs(found / post_minkowskian(orbital, order) - 1) for order in (1, 3))
        report.check(
            f"Relative difference from the 3PM angle, L = {orbital}",
            f"{third:.0e} (1PM: {first:.0e})",
            "below 2e-4",
            third < 2e-4,
        )
