//! The quasi-circular inspiral far from the plunge, without integrating a single orbit.
//!
//! On such an inspiral prstar and L are smooth functions of r, fixed by dL/dr rdot = F_phi and dprstar/dr rdot =
//! dprstar/dt (Nagar and Rettegno 2019, arXiv:1805.03891). Starting from circular orbits, solving the first for prstar
//! and the second for L in turn gains two orders of the adiabatic parameter a round. The lanes hold 16 radii, and the
//! derivatives are those of the polynomial through them.

use crate::model::dynamics::State;
use crate::model::modes::Model;
use crate::numerics::{Grid, Lanes, Series, first_root, vectorized};
use crate::solver::endings::STRONG_FIELD_RADIUS;
use crate::solver::interpolant::Interpolant;

/// The handover is sought between these radii. Every binary is adiabatic at the first, and the second is just outside
/// the strong field, where the background's end conditions apply.
const HANDOVER_RADII: (f64, f64) = (40.0, STRONG_FIELD_RADIUS + 0.2);
/// The secant method reaches the rounding within this many steps, of which the first is this fraction of L^2.
const SECANT_STEPS: usize = 5;
const FIRST_SECANT: f64 = 0.01;
/// A secant shorter than this fraction of L^2 would give a slope that is mostly rounding.
const SHORTEST_SECANT: f64 = 1e-9;
/// The share of the rounds' error that the force may have; each round differentiates it, which magnifies it.
const FORCE_SHARE: f64 = 0.01;
/// The rounds stop improving well before this.
const MAX_ROUNDS: usize = 12;
/// L and prstar answer each other with a delay, so the change may grow during this many rounds.
const SETTLING_ROUNDS: usize = 2;

/// Circular orbits on the Gauss nodes in log(r), from `outer` to `inner`.
struct CircularOrbits<V> {
    u: V,
    l: V,
    /// d(prdot)/dL.
    stiffness: V,
    /// d(log r)/dx.
    half_width: f64,
}

impl<V: Lanes> CircularOrbits<V> {
    #[inline(never)]
    fn new(model: &Model, outer: f64, inner: f64) -> Self {
        vectorized!(V, {
            let u = (-Grid::gauss().between::<V>(outer.ln(), inner.ln())).exp();
            let zero = V::splat(0.0);
            // The secant method in L^2, in which prdot is nearly linear, from the Schwarzschild value.
            let mut l2 = (u * u.mul_add(-3.0, 1.0)).recip();
            let mut prdot = model.motion(u, zero, l2.sqrt()).prdot;
            let (mut slope, mut step) = (zero, l2 * FIRST_SECANT);
            for _ in 0..SECANT_STEPS {
                l2 = l2 + step;
                let next = model.motion(u, zero, l2.sqrt()).prdot;
                slope = step.abs().if_below(l2 * SHORTEST_SECANT, slope, (next - prdot) / step);
                (prdot, step) = (next, -next / slope);
                if (step / l2).largest_abs() < SHORTEST_SECANT {
                    break;
                }
            }
            let l = (l2 + step).sqrt();
            Self { u, l, stiffness: slope * l * 2.0, half_width: 0.5 * (inner / outer).ln() }
        })
    }

    #[inline(always)]
    fn by_radius(&self, values: V) -> V {
        Grid::gauss().derivatives([values])[0] * self.u * (1.0 / self.half_width)
    }
}

/// The radius at which the adiabatic parameter has grown to `adiabaticity`, and the stability of circular orbits there.
///
/// The stability 2 dlog(L)/dlog(r) falls from 1 far out to 0 at the last stable orbit. The adiabatic parameter is its
/// relative change in one radian of radial oscillation: |dlog(r)/dphi|/stability^(5/2).
#[inline(never)]
pub(super) fn handover<V: Lanes>(model: &Model, adiabaticity: f64) -> (f64, f64) {
    let (outer, inner) = HANDOVER_RADII;
    vectorized!(V, {
        let (grid, circles) = (Grid::gauss(), CircularOrbits::<V>::new(model, outer, inner));
        let flow = model.flow(circles.u, V::splat(0.0), circles.l);
        let stability = circles.by_radius(circles.l) / (circles.l * circles.u) * 2.0;
        let shrinking = flow.l_dot / (circles.l * flow.motion.omega) * (-2.0 / adiabaticity);
        let margin = grid.series(stability - (shrinking.ln() * (2.0 / 5.0)).exp());
        let x = first_root::<V>(&margin, 1.0).unwrap_or(1.0);
        (outer * (circles.half_width * (x + 1.0)).exp(), grid.series(stability).at(x))
    })
}

/// The inspiral from `outer` to `inner`, arriving at `end_time`; its phase is left at zero. `None` if it is not finite.
#[inline(never)]
pub(super) fn inspiral<V: Lanes>(
    model: &Model,
    outer: f64,
    inner: f64,
    end_time: f64,
    error: f64,
) -> Option<Interpolant> {
    vectorized!(V, {
        let (grid, circles) = (Grid::gauss(), CircularOrbits::<V>::new(model, outer, inner));
        let (u, mut l) = (circles.u, circles.l);
        // The quadrupole formula: rdot = -64/5 nu u^3.
        let mut prstar = u.square() * u * (-64.0 / 5.0 * model.binary.nu);
        let (mut rdot, mut last_change) = (prstar, f64::INFINITY);
        for round in 0..MAX_ROUNDS {
            let flow = model.flow_within(FORCE_SHARE * error, u, prstar, l);
            let torque = flow.l_dot;
            if round > 0 {
                l = l + (circles.by_radius(prstar) * flow.motion.rdot - flow.prstar_dot) / circles.stiffness;
            }
            rdot = torque / circles.by_radius(l);
            let ratio = rdot / flow.motion.rdot;
            prstar = prstar * ratio;
            let change = (ratio - 1.0).largest_abs();
            // The series is asymptotic, and each derivative amplifies rounding: stop once it no longer improves.
            if round > 0 && (change < error || round > SETTLING_ROUNDS && change > last_change) {
                break;
            }
            last_change = change;
        }
        let t = grid.integral_series((rdot * u).recip() * circles.half_width);
        let state = State { u: grid.series(u), phi: Series::default(), prstar: grid.series(prstar), l: grid.series(l) };
        ((prstar + l).all_finite() && rdot.largest() < 0.0)
            .then_some(Interpolant { t: t.plus(end_time - t.last()), state })
    })
}
