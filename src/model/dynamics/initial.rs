//! Initial states of bound and of generic orbits.

use super::dissipative_shifts::dissipative_shifts;
use super::equations::Dynamics;
use super::flux::FluxModes;
use super::initial_series::Elements;
use super::state::State;
use crate::error::{Number, Refusal, Result};
use crate::numerics::{bracketed_root, newton_from_one};
use nalgebra::Vector2;
use std::f64::consts::{PI, TAU};

// The three conditions on a bound orbit's start, in Gamboa et al. 2026, Sec. IV A.
const MAX_L_DEVIATION: f64 = 0.015;
const MAX_R_DEVIATION: f64 = 0.01;
const MIN_BOUND_SEPARATION: f64 = 4.0;

/// How an orbit starts, in geometric units.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Start {
    Bound { omega_avg: f64, e: f64, zeta: f64 },
    Generic { separation: f64, energy: f64, angular_momentum: f64, outward: bool },
}

impl Start {
    pub fn state(&self, model: &Dynamics<impl FluxModes>) -> Result<State<f64>> {
        match *self {
            Self::Bound { omega_avg, e, zeta } => bound_state(model, omega_avg, e, zeta),
            Self::Generic { separation, energy, angular_momentum, outward } => {
                generic_state(model, separation, energy, angular_momentum, outward)
            }
        }
    }
}

/// From the mean anomaly l through the eccentric one u (Gamboa et al. 2026, Eqs. (51) to (53)):
///
/// ```text
/// l = u - e sin u      zeta = u + 2 arctan(beta sin u / (1 - beta cos u))      beta = e/(1 + sqrt(1 - e^2))
/// ```
pub(crate) fn relativistic_anomaly(mean_anomaly: f64, e: f64) -> f64 {
    let (sin, cos) = mean_anomaly.sin_cos();
    let mean = sin.atan2(cos);
    let u = bracketed_root(|u| u - e * u.sin() - mean, -PI, PI, 1e-16);
    true_from_eccentric(u, e).rem_euclid(TAU)
}

/// The inverse of [`relativistic_anomaly`]. Reversing the sign of e reverses the map between u and zeta.
pub(crate) fn mean_anomaly(zeta: f64, e: f64) -> f64 {
    let u = true_from_eccentric(zeta, -e);
    u - e * u.sin()
}

fn true_from_eccentric(u: f64, e: f64) -> f64 {
    let beta = e / (1.0 + (1.0 - e * e).sqrt());
    u + 2.0 * (beta * u.sin() / (1.0 - beta * u.cos())).atan()
}

/// Gamboa et al. 2026, Eqs. (48) to (50). With the post-Newtonian prstar_cons, r_cons and L_cons solve
///
/// ```text
/// dH/dL = Omega(<Omega>, e, zeta)      -xi dH/dr = prdot(<Omega>, e, zeta)
/// ```
///
/// and then phi = 0, r = r_cons + r_diss, L = L_cons + L_diss and prstar = prstar_cons + prstar_diss.
///
/// Also returns r_cons and L_cons as multiples of their post-Newtonian values.
pub(super) fn bound_map(
    model: &Dynamics<impl FluxModes>,
    omega_avg: f64,
    e: f64,
    zeta: f64,
) -> Option<(State<f64>, Vector2<f64>)> {
    let elements = Elements::new(&model.binary, omega_avg, e, zeta);
    let (r_pn, l_pn, prstar) = (elements.separation(), elements.angular_momentum(), elements.prstar());
    let (omega, prdot) = (elements.omega(), elements.prdot());
    let state = |ratios: Vector2<f64>| State { u: 1.0 / (r_pn * ratios.x), phi: 0.0, prstar, l: l_pn * ratios.y };
    let root = newton_from_one(|ratios| {
        let motion = model.motion_at(&state(ratios));
        Vector2::new(motion.omega / omega - 1.0, (motion.prdot - prdot) * r_pn * r_pn)
    });
    let ratios = root.filter(|_| l_pn > 0.0)?;
    let [r_shift, prstar_shift, l_shift] = dissipative_shifts(model.binary.nu, omega_avg, e, zeta);
    let (r, l) = (r_pn * ratios.x + r_shift, l_pn * ratios.y + l_shift);
    Some((State { u: 1.0 / r, phi: 0.0, prstar: prstar + prstar_shift, l }, ratios))
}

fn bound_state(model: &Dynamics<impl FluxModes>, omega_avg: f64, e: f64, zeta: f64) -> Result<State<f64>> {
    let input = || format!("M Omega = {omega_avg:.4e}, eccentricity = {}, anomaly = {zeta:.4}", Number(e));
    let remedy = "lower the start frequency or the eccentricity, or start nearer apastron";
    let near = |x: &Vector2<f64>| (x.x - 1.0).abs() <= MAX_R_DEVIATION && (x.y - 1.0).abs() <= MAX_L_DEVIATION;
    let Some((state, _)) = bound_map(model, omega_avg, e, zeta).filter(|(_, ratios)| near(ratios)) else {
        return Err(Refusal::NoInitialState.because(format!(
            "no initial state for {}: r and L must lie within 1% and 1.5% of their post-Newtonian values; {remedy}",
            input()
        )));
    };
    let r = 1.0 / state.u;
    if r < MIN_BOUND_SEPARATION {
        let message = format!("{} starts at r = {r:.3} M: it must be at least 4 M; {remedy}", input());
        return Err(Refusal::StartTooClose.because(message));
    }
    Ok(state)
}

/// Gamboa et al. 2026, Eqs. (55) and (56), with phi = 0 and the direction's sign for prstar:
///
/// ```text
/// L = (J - chi_1 X_1^2 - chi_2 X_2^2)/nu      H_EOB(r, prstar, L) = E
/// ```
fn generic_state(
    model: &Dynamics<impl FluxModes>,
    separation: f64,
    energy: f64,
    j: f64,
    outward: bool,
) -> Result<State<f64>> {
    let l = (j - model.binary.total_spin()) / model.binary.nu;
    if l <= 0.0 {
        return Err(Refusal::AngularMomentum.because(format!(
            "angular_momentum = {}: it must exceed the sum of the spins, {:.6} M^2; raise it",
            Number(j),
            model.binary.total_spin()
        )));
    }
    let state = |prstar: f64| State { u: 1.0 / separation, phi: 0.0, prstar, l };
    let excess = |p2: f64| model.motion_at(&state(p2.sqrt())).energy - energy;
    // An energy that was read off a turning point may be low by a rounding.
    if excess(0.0) > 4.0 * f64::EPSILON {
        return Err(Refusal::EnergyTooLow.because(format!(
            "energy = {}: at this separation and angular momentum it must be at least {}; raise it, or lower the \
             angular momentum",
            Number(energy),
            Number(energy + excess(0.0))
        )));
    }
    let Some(above) = (-8..16).map(|n| 4.0f64.powi(n)).find(|&p2| excess(p2) >= 0.0) else {
        return Err(Refusal::EquationsFail.because(format!(
            "the equations fail at separation = {} and energy = {}: no radial momentum gives that energy; start \
             farther out, or lower the energy",
            Number(separation),
            Number(energy)
        )));
    };
    let prstar = bracketed_root(excess, 0.0, above, 0.0).sqrt();
    Ok(state(if outward { prstar } else { -prstar }))
}
