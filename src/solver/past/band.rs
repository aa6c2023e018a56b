//! How far back a signal must go to hold a band. This goes beyond the paper; see docs/numerics.md.
//!
//! An orbit radiates above a frequency long before its (2,2) mode gets there: in its higher modes, and in a burst at
//! each periastron. The estimate is Newtonian, and follows Peters' decay.

use crate::model::binary::Binary;
use crate::numerics::{Lanes, Row, vectorized};
use crate::solver::peters::{E_POWER_OF_L, circularization_factor, flux_factor, time_left, torque_factor};
use std::f64::consts::{PI, TAU};

/// The share of the weighted power that the estimate may leave out. Its own error takes up the rest of 0.1%.
const LEFT_OUT: f64 = 5e-4;
/// In Hz. The noise is 1 + (WALL/f)^4 + (f/SHOT_NOISE)^2, which is close to Advanced LIGO's design.
const WALL: f64 = 40.0;
const SHOT_NOISE: f64 = 600.0;
/// A band that begins lower belongs to a detector whose wall is lower in proportion.
const USUAL_EDGE: f64 = 20.0;
/// The weights are constant between these multiples of the band's edge, and zero above them.
const BINS: [f64; 10] = [1.0, 1.15, 1.35, 1.6, 2.0, 2.6, 3.5, 5.0, 9.0, 25.0];
/// The semimajor axis at which Kepler's frequency is that of the merger, in M.
const MERGER_AXIS: f64 = 3.0;
/// The spectrum of a circular orbit is a line. It is given this width, which leaves room for the chirp's own.
const SHARPEST_DECAY: f64 = 30.0;
/// In the logarithm of the semimajor axis: steps that start this short and grow, out to 3,000 times the edge's.
const FIRST_STEP: f64 = 0.03;
const STEP_GROWTH: f64 = 1.11;
const STEPS_BACK: usize = 33;
const STEPS_TO_MERGER: usize = 12;

/// The frequencies above an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Band {
    /// In cycles per M.
    pub edge: f64,
    /// The same in Hz; zero in geometric units.
    pub hertz: f64,
}

/// Where the band's signal begins, on an orbit that decays smoothly.
#[derive(Clone, Copy, Debug)]
pub(super) struct Onset {
    pub semimajor_axis: f64,
    pub e2: f64,
    /// The binding energy per reduced mass that one orbit adds there.
    pub loss_per_orbit: f64,
}

/// A stage of the decay.
#[derive(Clone, Copy)]
struct Stage {
    ln_a: f64,
    /// ln(e^2/(1 - e^2)), which is nearly linear in ln(a).
    logit: f64,
}

impl Stage {
    fn one_minus_e2(&self) -> f64 {
        1.0 / (1.0 + self.logit.exp())
    }

    /// Peters 1964, Eq. (5.8), by the midpoint rule.
    fn after(&self, step: f64) -> Self {
        let slope = |stage: Self| {
            let e2 = 1.0 - stage.one_minus_e2();
            E_POWER_OF_L * circularization_factor(e2) / flux_factor(e2)
        };
        let moved = |step: f64, slope: f64| Self { ln_a: self.ln_a + step, logit: self.logit + step * slope };
        moved(step, slope(moved(0.5 * step, slope(*self))))
    }

    fn at(&self, ln_a: f64) -> Self {
        const STEPS: usize = 6;
        (0..STEPS).fold(*self, |stage, _| stage.after((ln_a - self.ln_a) / STEPS as f64))
    }

    fn binding(&self) -> f64 {
        0.5 * (-self.ln_a).exp()
    }
}

/// The noise-weighted power that a unit of radiated energy puts into the band, on average over all directions.
struct Weighting {
    /// Angular frequencies, in 1/M.
    edges: Row,
    /// What the weight gains at each edge.
    rises: Row,
    /// For the orders 2, 3 and 4.
    strengths: [f64; 3],
}

impl Weighting {
    fn new(band: &Band, edge: f64, binary: &Binary) -> Self {
        let weight = |bin: usize| {
            if bin >= BINS.len() - 1 {
                return 0.0;
            }
            let f = band.hertz.max(USUAL_EDGE) * (BINS[bin] * BINS[bin + 1]).sqrt();
            1.0 / (f * f * (1.0 + (WALL / f).powi(4) + (f / SHOT_NOISE).powi(2)))
        };
        // Blanchet 2014 (arXiv:1310.1528): the leading fluxes of (3,3) and (4,4) over that of (2,2), less v^2 and v^4.
        // Each is doubled, as for a binary that is seen edge-on, and the spins can add to the first.
        let asymmetry = binary.delta + 0.1 * binary.chi_a.abs();
        let strengths =
            [1.0, 2.0 * 1215.0 / 896.0 * asymmetry.powi(2), 2.0 * 1280.0 / 567.0 * (1.0 - 3.0 * binary.nu).powi(2)];
        let edges = Row::from_fn(|bin| TAU * edge * BINS[bin.min(BINS.len() - 1)]);
        Self { edges, rises: Row::from_fn(|bin| weight(bin) - bin.checked_sub(1).map_or(0.0, weight)), strengths }
    }

    /// In y = omega/Omega_periastron, each order's energy has the density (y - shift)^3 exp(-decay y).
    ///
    /// The decay is that of the Bessel functions J_n(n e) in Peters and Mathews 1963. The shift gives the density the
    /// right ratio of energy to angular momentum. It is a line for a circle, and y^3 exp(-8 y/3) for a parabola.
    #[inline(never)]
    fn at<V: Lanes>(&self, stage: &Stage) -> f64 {
        let one_minus_e2 = stage.one_minus_e2();
        let e2 = 1.0 - one_minus_e2;
        let (e, root) = (e2.sqrt(), one_minus_e2.sqrt());
        let inverse_axis = 2.0 * stage.binding();
        let speed_up = (1.0 + e).powi(2) / (root * one_minus_e2);
        let exponent = if root < 0.01 { root * one_minus_e2 / 3.0 } else { root.atanh() - root };
        let decay = (2.0 * exponent * speed_up).min(SHARPEST_DECAY);
        let mean = flux_factor(e2) / (torque_factor(e2) * (1.0 + e).powi(2));
        let rate = decay / (speed_up * inverse_axis * inverse_axis.sqrt());
        let v2 = (inverse_axis * (1.0 + e).powi(2) / one_minus_e2).min(1.0 / MERGER_AXIS);
        vectorized!(V, {
            let mut above = V::splat(0.0);
            for (strength, order) in self.strengths.into_iter().zip(2..) {
                let z = V::load(&self.edges).mul_add(rate, 3.0 - decay * mean * f64::from(order)).clamped(0.0, 200.0);
                let share = z.mul_add(1.0 / 6.0, 0.5).mul_add(z, 1.0).mul_add(z, 1.0) * (-z).exp();
                above = share.mul_add(strength * v2.powi(order - 2), above);
            }
            above.dot(&self.rises)
        })
    }

    /// The power of the decay over `step`, and the stage that this leads to.
    fn over<V: Lanes>(&self, stage: &Stage, step: f64) -> (f64, Stage) {
        let next = stage.after(step);
        let middle = Stage { ln_a: 0.5 * (stage.ln_a + next.ln_a), logit: 0.5 * (stage.logit + next.logit) };
        (self.at::<V>(&middle) * (stage.binding() - next.binding()).abs(), next)
    }
}

impl Band {
    /// The time that a circular orbit spends above the edge.
    pub fn chirp_time(&self, nu: f64) -> f64 {
        time_left(nu, (PI * self.edge).powf(-2.0 / 3.0), 0.0)
    }

    /// For the orbit that once has this semimajor axis and e^2.
    pub(super) fn onset<V: Lanes>(&self, binary: &Binary, semimajor_axis: f64, e2: f64) -> Onset {
        // A band above the merger gets the merger.
        let edge = self.edge.min((1.5 * MERGER_AXIS).powf(-1.5) / PI);
        let weighting = Weighting::new(self, edge, binary);
        let given = Stage { ln_a: semimajor_axis.ln(), logit: (e2 / (1.0 - e2)).ln().clamp(-200.0, 60.0) };
        let at_edge = given.at(-2.0 / 3.0 * (PI * edge).ln());

        let (mut total, mut stage) = (0.0, at_edge);
        for number in 0..STEPS_TO_MERGER {
            // The steps are shortest at the edge, where the weights change most.
            let share = (2 * number + 1) as f64 / (STEPS_TO_MERGER * STEPS_TO_MERGER) as f64;
            let (power, next) = weighting.over::<V>(&stage, share * (MERGER_AXIS.ln() - at_edge.ln_a));
            (total, stage) = (total + power, next);
        }
        let (mut stages, mut earlier) = ([at_edge; STEPS_BACK + 1], [0.0; STEPS_BACK + 1]);
        for i in 0..STEPS_BACK {
            (earlier[i], stages[i + 1]) = weighting.over::<V>(&stages[i], FIRST_STEP * STEP_GROWTH.powi(i as i32));
        }
        earlier[STEPS_BACK] = weighting.at::<V>(&stages[STEPS_BACK]) * stages[STEPS_BACK].binding();
        (0..STEPS_BACK).rev().for_each(|i| earlier[i] += earlier[i + 1]);

        let allowed = LEFT_OUT * (total + earlier[0]);
        let stage = match earlier.iter().position(|&power| power <= allowed) {
            Some(0) => at_edge,
            Some(i) => {
                let floored = earlier[i].max(0.05 * earlier[i - 1].min(allowed));
                let share = (earlier[i - 1] / allowed).ln() / (earlier[i - 1] / floored).ln();
                stages[i - 1].after(share * (stages[i].ln_a - stages[i - 1].ln_a))
            }
            // Every passage of a parabola is the same.
            None => stages[STEPS_BACK].after((earlier[STEPS_BACK] / allowed).ln()),
        };
        let (a, e2) = (stage.ln_a.exp(), 1.0 - stage.one_minus_e2());
        let semilatus_rectum = a * stage.one_minus_e2();
        // Peters 1964, Eq. (5.4), times the period.
        let loss_per_orbit = 64.0 * PI / 5.0 * binary.nu * flux_factor(e2) * semilatus_rectum.powf(-3.5);
        Onset { semimajor_axis: a, e2, loss_per_orbit }
    }
}
