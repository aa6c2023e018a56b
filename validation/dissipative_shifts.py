"""Derives the 2.5PN shifts of a bound orbit's initial state, and prints src/model/dynamics/dissipative_shifts.rs.

First-order two-timescale theory: under the leading-order force, E, L and the mean anomaly oscillate about their slow
drift, and those parts average to zero in time. Everything is a polynomial in p = e exp(i zeta) and its conjugate q,
for L = 1 and per unit of nu.
"""

from typing import Any

from sympy import QQ_I, I, Rational, binomial, ring

#: The highest power of e. Two more are carried, for a division by e^2.
ORDER = 7
RING, P, Q = ring("p, q", QQ_I)
#: e cos(zeta); e sin(zeta), which is rdot; and 1/r.
C, S = (P + Q) / 2, (P - Q) * QQ_I(0, -1) / 2
B = 1 + C


def cut(series: Any, order: int = ORDER + 2) -> Any:
    return RING({powers: value for powers, value in series.items() if sum(powers) <= order})


def power(small: Any, exponent: Any) -> Any:
    """(1 + small)^exponent."""
    return sum(cut(small**k) * QQ_I(binomial(exponent, k)) for k in range(ORDER + 3))


def j(exponent: int) -> Any:
    """A power of sqrt(1 - e^2). The mean motion is j^3, and dt/dzeta is r^2."""
    return power(-P * Q, Rational(exponent, 2))


R2 = power(C, -2)


def less_mean(series: Any) -> Any:
    steady = RING({(a, b): value for (a, b), value in cut(series * R2).items() if a == b})
    return cut(series - steady * j(3))


def oscillation(rate: Any) -> Any:
    """The integral over time of a rate, without its drift and its mean."""
    slope = cut(less_mean(rate) * R2)
    return less_mean(RING({(a, b): value / QQ_I(0, a - b) for (a, b), value in slope.items()}))


def shifts() -> list[Any]:
    """Of r, prstar and L, in units of nu times the mean motion to the powers 1, 2 and 4/3."""
    # Gamboa et al. 2026, Eq. (11), at leading order: the gauge alpha = -2, beta = -1.
    force_phi = -32 * B**3 * (B + 3 * S**2 / 4) / 5
    force_r = 32 * B**3 * S * (2 * B / 3 + S**2 / 2) / 5
    delta_l, delta_energy = oscillation(force_phi), oscillation(S * force_r + B**2 * force_phi)
    e_delta_e = cut(delta_energy - j(2) * delta_l)

    # The mean anomaly is a function of zeta and e. It feels the force on both, and the change of the mean motion.
    by_zeta, by_e = cut(j(3) * R2), cut(-j(1) * S * (1 + B) * R2)
    rate_c, rate_s = 2 * B * force_phi, S * force_phi + force_r
    rate = by_zeta * (C * rate_s - S * rate_c) + by_e * (C * rate_c + S * rate_s) - 3 * j(1) * P * Q * delta_energy
    e2_delta_zeta = cut((oscillation(cut(rate)) - by_e * e_delta_e) * B**2 * j(-3))

    delta_c, delta_s = (cut(a * e_delta_e + b * e2_delta_zeta).exquo(P * Q) for a, b in ((C, -S), (S, C)))
    delta_r, delta_prstar = 2 * delta_l * power(C, -1) - delta_c * R2, delta_s - S * delta_l
    return [cut(shift * j(-k), ORDER) for shift, k in ((delta_r, 3), (delta_prstar, 6), (delta_l, 4))]


def term(value: Any, harmonic: int) -> str:
    """The real term of which value * exp(i harmonic zeta) is a half, or all for the harmonic 0."""
    name, number = ("c", value) if value.is_real else ("s", value * I)
    number *= 2 if harmonic else 1
    wave = f"*{name}[{harmonic}]" if harmonic else ""
    return f"{'-' if number < 0 else '+'} {abs(number.p)}.0{wave}/{number.q}.0"


def rust(series: Any) -> str:
    lines = []
    for order in range(ORDER + 1):
        halves = {a - b: QQ_I.to_sympy(value) for (a, b), value in series.items() if a + b == order and a >= b}
        if terms := [term(halves[n], n) for n in sorted(halves, key=lambda n: n or ORDER + 1)]:
            lines.append(f"({' '.join(terms).removeprefix('+ ')})*e.powi({order})")
    return "\n        + ".join(lines)


if __name__ == "__main__":
    r, prstar, angular_momentum = map(rust, shifts())
    print(f"""//! Written by `make dissipative-shifts`; validation/dissipative_shifts.py has the derivation.

/// The 2.5PN shifts of (r, prstar, L) through e^{ORDER}: the counterpart of Gamboa, Khalil and Buonanno 2024
/// (arXiv:2412.12831), Eq. (40), in the gauge alpha = -2, beta = -1.
#[rustfmt::skip]
pub(super) fn dissipative_shifts(nu: f64, omega_avg: f64, e: f64, zeta: f64) -> [f64; 3] {{
    let waves: [_; {ORDER + 1}] = std::array::from_fn(|n| (n as f64*zeta).sin_cos());
    let (s, c) = (waves.map(|wave| wave.0), waves.map(|wave| wave.1));
    let r = {r};
    let prstar = {prstar};
    let l = {angular_momentum};
    [nu*omega_avg*r, nu*omega_avg.powi(2)*prstar, nu*omega_avg.powf(4.0/3.0)*l]
}}""")
