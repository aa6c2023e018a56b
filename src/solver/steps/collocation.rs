//! The tuned stepper: Gauss collocation in the orbital phase, with all 16 nodes in the vector lanes at once.
//!
//! With phi as the independent variable, (u, prstar) is a harmonic oscillator in Newtonian gravity at any eccentricity.
//! Each pass evaluates the equations at the current polynomial, and removes the defect by solving that oscillator
//! exactly, by variation of constants. What is left is the post-Newtonian anharmonicity, so every pass gains a digit
//! or two even on steps of a whole orbit. The end of a step has order 32, and the polynomial is the dense output.

use crate::model::dynamics::{Point, State};
use crate::model::modes::Model;
use crate::numerics::{Cx, Grid, Lanes, Row, Series, vectorized};
use crate::solver::interpolant::Interpolant;
use crate::solver::precision::Precision;

/// A step shorter than this, in M, means that the orbit runs into a singularity of the equations.
pub(super) const SHORTEST_STEP: f64 = 1e-7;
const MAX_PASSES: usize = 16;
/// In radians of the oscillator; 16 nodes still resolve its sine.
const LONGEST_STEP: f64 = 10.0;

/// The equations near one state: u' = -alpha prstar and prstar' = beta u + gamma L, for small changes.
pub(crate) struct Oscillator {
    /// The derivatives of (u, prstar, L, t) with respect to phi.
    pub rates: [f64; 4],
    pub heff: f64,
    pub alpha: f64,
    pub beta: f64,
    pub gamma: f64,
}

impl Oscillator {
    /// Differences between lanes give the slopes.
    #[inline(never)]
    pub fn at<V: Lanes>(model: &Model, &State { u, prstar, l, .. }: &State<f64>) -> Self {
        const NUDGE: f64 = 1e-5;
        let nudged =
            |value: f64, lane: usize, step: f64| Row::from_fn(|i| if i == lane { value + step } else { value });
        let rows = [nudged(u, 1, NUDGE * u), nudged(prstar, 2, NUDGE / l), nudged(l, 3, NUDGE * l)];
        vectorized!(V, {
            let flow = model.flow(V::load(&rows[0]), V::load(&rows[1]), V::load(&rows[2]));
            let [du, dp, dl, dt] = flow.per_radian();
            let (du, dp) = (du.row(), dp.row());
            Self {
                rates: [du[0], dp[0], dl.row()[0], dt.row()[0]],
                heff: flow.motion.heff.row()[0],
                alpha: (du[0] - du[2]) * l / NUDGE,
                beta: (dp[1] - dp[0]) / (NUDGE * u),
                gamma: (dp[3] - dp[0]) / (NUDGE * l),
            }
        })
    }

    /// Radial radians per orbital radian. A plunge does not oscillate; there any slow oscillator serves.
    pub fn frequency(&self) -> f64 {
        (self.alpha * self.beta).max(0.01).sqrt()
    }

    /// Without an oscillation to guide them, the passes converge only while u changes by a modest fraction.
    fn longest_step(&self, u: f64) -> f64 {
        let plunge =
            if self.alpha * self.beta < 0.2 { (0.22 * u / self.rates[0].abs()).max(2.2) } else { f64::INFINITY };
        (LONGEST_STEP / self.frequency()).min(plunge)
    }
}

/// One step of at most `*radians`, which is signed and becomes the size to try next. `None` if the equations fail.
pub(crate) fn collocation_step<V: Lanes>(
    model: &Model,
    start: &Point,
    radians: &mut f64,
    precision: &Precision,
) -> Option<Interpolant> {
    let mut oscillator = Oscillator::at::<V>(model, &start.state);
    if !(oscillator.rates.iter().sum::<f64>().is_finite() && oscillator.rates[3] > 0.0) {
        return None;
    }
    oscillator.alpha = oscillator.alpha.max(0.01 / start.state.l);
    let end_error = precision.state_error(model.binary.nu, oscillator.heff, start.state.l, true);
    let attempt = Attempt { model, start, oscillator: &oscillator, end_error, interior_error: precision.interpolation };
    let longest = oscillator.longest_step(start.state.u);
    *radians = radians.clamp(-longest, longest);
    while (*radians * oscillator.rates[3]).abs() > SHORTEST_STEP {
        let (interpolant, error) = attempt.run::<V>(*radians);
        *radians *= (0.92 * error.powf(-1.0 / 12.0)).clamp(0.4, 1.6);
        if interpolant.is_some() {
            return interpolant;
        }
    }
    None
}

struct Attempt<'a> {
    model: &'a Model,
    start: &'a Point,
    oscillator: &'a Oscillator,
    end_error: f64,
    interior_error: f64,
}

/// The error of an attempt that did not converge; it halves the step.
const DIVERGED: f64 = 1500.0;

impl Attempt<'_> {
    /// The interpolant if it is good enough, and its error as a multiple of the allowed one.
    #[inline(never)]
    fn run<V: Lanes>(&self, radians: f64) -> (Option<Interpolant>, f64) {
        vectorized!(V, {
            let (grid, half, origin) = (Grid::gauss(), 0.5 * radians, &self.start.state);
            let &Oscillator { rates, alpha, gamma, .. } = self.oscillator;
            let frequency = self.oscillator.frequency();
            let a = alpha / frequency;
            let rotation = Cx::from_polar(V::splat(1.0), grid.between::<V>(0.0, frequency * radians));

            // The unknowns are the derivatives at the nodes. They start at zero, which makes the state constant.
            let (mut du, mut dp, mut dl) = (V::splat(0.0), V::splat(0.0), V::splat(0.0));
            let (mut u, mut p, mut l) = (V::splat(origin.u), V::splat(origin.prstar), V::splat(origin.l));
            let mut wanted = [V::splat(rates[0]), V::splat(rates[1]), V::splat(rates[2]), V::splat(rates[3])];
            let mut last_change = 0.0;
            for pass in 0..MAX_PASSES {
                // For z = du + i a dp, the correction obeys z' = i frequency z + defect.
                let l_shift = grid.integral(wanted[2] - dl) * half;
                let defect = Cx::new(wanted[0] - du, l_shift.mul_add(gamma, wanted[1] - dp) * a) * rotation.conj();
                let z = Cx::new(grid.integral(defect.re), grid.integral(defect.im)) * rotation * half;
                du = z.im.mul_add(-frequency, wanted[0]);
                dp = z.re.mul_add(frequency / a, l_shift.mul_add(gamma, wanted[1]));
                dl = wanted[2];
                let (old_u, old_p) = (u, p);
                u = grid.integral(du).mul_add(half, origin.u);
                p = grid.integral(dp).mul_add(half, origin.prstar);
                l = l + l_shift;
                if !(u.smallest() > 0.0 && l.smallest() > 0.0 && (u + p + l).all_finite()) {
                    break;
                }

                let r = u.recip();
                let p_scale = p.largest_abs() + origin.u / alpha;
                let u_change = (u - old_u) * r;
                let changes = u_change.abs().max((p - old_p).abs() * (1.0 / p_scale));
                let change = changes.max(l_shift.abs() * (2.0 / origin.l)).largest();
                if pass == 0 {
                    // dt/dphi is about r^2 / L, so a step that is too long shows before any further force is computed.
                    let error = self.error(&grid.series(r.square()), r.square().largest(), 1.0);
                    if error > 1.5 {
                        return (None, error);
                    }
                } else if change * (change / last_change).clamp(1e-3, 1.0) < self.end_error || change < 1e-13 {
                    let dt = wanted[3] * u_change.mul_add(-2.0, 1.0);
                    let scales = [u.largest(), p_scale, 0.2 * origin.l, dt.largest() * half.abs()];
                    return self.finish([du, dp, dl, dt], scales, half, pass);
                } else if pass > 2 && change > last_change {
                    break;
                }
                last_change = change;
                wanted = self.model.flow(u, p, l).per_radian();
            }
            (None, DIVERGED)
        })
    }

    /// The error of integrating a derivative of the given size, as a multiple of the allowed one.
    #[inline(always)]
    fn error(&self, derivative: &Series, size: f64, relative_size: f64) -> f64 {
        let tail = derivative.tail() / size;
        // Gauss quadrature squares the relative error at the end.
        (0.1 * tail * relative_size / self.interior_error).max(0.3 * tail * (relative_size / self.end_error).sqrt())
    }

    #[inline(always)]
    fn finish<V: Lanes>(
        &self,
        rates: [V; 4],
        scales: [f64; 4],
        half: f64,
        passes: usize,
    ) -> (Option<Interpolant>, f64) {
        let grid = Grid::gauss();
        if !(rates[3].smallest() > 0.0 && rates[3].all_finite()) {
            return (None, DIVERGED);
        }
        let mut error: f64 = 0.0;
        for (rate, scale) in rates.into_iter().zip(scales) {
            // A rate that is mere rounding noise need not be resolved.
            let size = rate.largest_abs() * half.abs() + 1e-9 * scale;
            error = error.max(self.error(&grid.series(rate * half), size, size / scale));
        }
        if error > 2.0 {
            return (None, error);
        }
        let Point { t, state: origin } = *self.start;
        let state = State {
            u: grid.integral_series(rates[0] * half).plus(origin.u),
            phi: Series::line(0.0, 2.0 * half).plus(origin.phi),
            prstar: grid.integral_series(rates[1] * half).plus(origin.prstar),
            l: grid.integral_series(rates[2] * half).plus(origin.l),
        };
        // Many passes warn that a longer step would not converge.
        let error = if passes > MAX_PASSES / 2 { error.max(0.5) } else { error };
        (Some(Interpolant { t: grid.integral_series(rates[3] * half).plus(t), state }), error)
    }
}
