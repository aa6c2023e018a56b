//! The matching time, and the corrections that give the modes the values of numerical relativity there.

use super::fits::{MergerFit, merger_fits};
use super::remnant::Remnant;
use super::ringdown::{MatchingValues, Ringdown};
use crate::error::{Error, Refusal, Result};
use crate::model::binary::{Binary, MODES};
use crate::model::dynamics::{Model, State};
use crate::model::modes::{Factorized, Factors, VelocityPowers};
use crate::numerics::{Elementary, Lanes, Real};
use crate::solver::{Background, Orbit, OrbitProblem};
use nalgebra::{Matrix2, Matrix3, Vector2, Vector3};
use num_complex::Complex64;

/// The non-quasicircular corrections N_lm: `[a1, a2, a3, b1, b2]` for each mode.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nqc(pub [[f64; 5]; 6]);

/// Gamboa et al. 2026: the functions of the background orbit that a1, a2, a3, b1 and b2 multiply.
#[inline(always)]
fn correction_basis<R: Real>(model: &Model, background: &State<R>) -> [R; 5] {
    let motion = model.hamiltonian.motion(background.u, background.prstar, background.l);
    let ratio = motion.prstar * motion.u / motion.omega;
    let square = ratio.square();
    [square, square * motion.u, square * motion.u * motion.sqrt_u, ratio, ratio * motion.prstar.square()]
}

impl Nqc {
    #[inline(always)]
    pub fn at<R: Elementary>(&self, model: &Model, background: &State<R>) -> Factors<R> {
        let q = correction_basis(model, background);
        let mut factors = Factors::one();
        for (i, &[a1, a2, a3, b1, b2]) in self.0.iter().enumerate() {
            factors.modulus[i] = q[2].mul_add(a3, q[1].mul_add(a2, q[0].mul_add(a1, 1.0)));
            factors.phase[i] = q[4].mul_add(b2, q[3] * b1);
        }
        factors
    }
}

/// How an orbit's signal turns into a ringdown.
pub(crate) struct Merger {
    pub t_match: f64,
    /// The background's time minus the orbit's.
    pub background_lead: f64,
    pub nqc: Nqc,
    pub ringdown: Ringdown,
    pub remnant: Remnant,
    /// |h_22| at the matching time.
    pub amplitude_22: f64,
}

impl Merger {
    /// Also adds the v^7 terms to `modes`.
    pub fn new<V: Lanes>(
        problem: &OrbitProblem,
        orbit: &Orbit,
        background: &mut Background,
        modes: &mut Factorized,
    ) -> Result<Self> {
        let (model, precision) = (problem.model, problem.precision);
        let (remnant, fits) = (Remnant::of(&model.binary), merger_fits(&model.binary));

        // The two orbits pass the orbit's last radius together.
        let background_lead = background.time_when::<V>(model, precision, |s| s.u, orbit.end.state.u)? - orbit.end.t;
        let t_isco = background.time_when::<V>(model, precision, |s| s.u, 1.0 / remnant.isco_radius())?;
        // Gamboa et al. 2026 print a plus here, but their fit needs the minus; see docs/model.md.
        let t_match = (t_isco - background_lead - model.calibration.dt_isco).min(orbit.end.t);
        if t_match < 2.0 {
            return Err(Refusal::TooShort.because(format!(
                "the ringdown would begin {t_match:.1} M after the start: it must be at least 2 M; lower the start \
                 frequency, or start farther out"
            )));
        }
        background.cover::<V>(model, precision, t_match + background_lead)?;
        let state = orbit.trajectory.cursor().state::<V>(t_match);
        let circular_state = background.trajectory.cursor().state::<V>(t_match + background_lead);

        keep_from_zero(model, &fits, &state, modes);
        // The phase is left out of the stencil, where its rounding would swamp the second derivative.
        let values = stencil(model, &State { phi: 0.0, ..state }).map(|s| modes.at_point(model, &s, &Factors::one()));
        let basis = stencil(model, &circular_state).map(|s| correction_basis(model, &s));
        let mut nqc = Nqc([[0.0; 5]; 6]);
        let mut onsets = [None; 6];
        for (i, (_, m)) in MODES.into_iter().enumerate().filter(|(_, mode)| !model.binary.cancels_order(mode.1)) {
            let mut onset = target(model.binary.nu, &fits[i]);
            let h = values.map(|at_time| at_time[i]);
            let coefficients = fit_corrections(&h, &basis, &onset, model.binary.nu, &fits[i]).ok_or_else(singular)?;
            let [.., b1, b2] = coefficients;
            onset.phase = h[CENTRE].arg() - m as f64 * state.phi + b1 * basis[CENTRE][3] + b2 * basis[CENTRE][4];
            (nqc.0[i], onsets[i]) = (coefficients, Some(onset));
        }
        let ringdown = Ringdown::new(&remnant, &fits, &onsets).ok_or_else(singular)?;
        Ok(Self { t_match, background_lead, nqc, ringdown, remnant, amplitude_22: model.binary.nu * fits[0].amp })
    }
}

fn singular() -> Error {
    let message = "the equations fail at the matching time, where the merger corrections must be finite; change the \
                   start frequency or the angular momentum";
    Refusal::EquationsFail.because(message.into())
}

fn target(nu: f64, fit: &MergerFit) -> MatchingValues {
    MatchingValues {
        amplitude: nu * fit.amp.abs(),
        amplitude_rate: nu * fit.ampdot,
        phase: 0.0,
        frequency: -fit.omega.abs(),
    }
}

/// As in Pompili et al. 2023 (arXiv:2303.18039), a term c v^7 keeps (2,1) and (4,3) from crossing zero before the
/// merger. The two ramps make the odd modes pass continuously through equal masses.
fn keep_from_zero(model: &Model, fits: &[MergerFit; 6], state: &State<f64>, modes: &mut Factorized) {
    let Binary { nu, delta, chi_a, .. } = model.binary;
    if model.binary.cancels_order(1) {
        return;
    }
    let motion = model.motion_at(state);
    let v = VelocityPowers::new(motion.omega, motion.energy);
    let h = modes.at_point(model, state, &Factors::one());
    let (mass_ramp, asymmetry_ramp) = ((delta / 0.01).min(1.0), ((delta + chi_a.abs()) / 0.01).min(1.0));
    for (i, divisor) in [(1, 300.0), (5, 200.0 * nu * (1.0 - 0.8 * mass_ramp * chi_a))] {
        let size = fits[i].amp.abs().max(fits[0].amp / divisor * asymmetry_ramp);
        let wanted = if fits[i].amp <= -1e-4 * mass_ramp { -size } else { size };
        let f = Complex64::from(modes.amplitudes[i].at(&v));
        modes.amplitudes[i].add_v7((nu * wanted * f.norm() / h[i].norm() - f.re) / v.terms[7]);
    }
}

const STENCIL_STEP: f64 = 0.01;
const CENTRE: usize = 2;

/// Five states on the parabola that osculates the orbit. They give exact first and second time derivatives without
/// leaving the state at hand, so the orbit may end there.
fn stencil(model: &Model, state: &State<f64>) -> [State<f64>; 5] {
    const MOMENT: f64 = 1e-4;
    let velocity = model.flow_at(state).velocity();
    let [earlier, later] = [-MOMENT, MOMENT].map(|t| model.flow_at(&state.moved(&velocity, t)).velocity());
    let change = later.moved(&earlier, -1.0);
    [-2.0, -1.0, 0.0, 1.0, 2.0].map(|steps| {
        let t = steps * STENCIL_STEP;
        state.moved(&velocity, t).moved(&change, t * t / (4.0 * MOMENT))
    })
}

/// The value and the first two derivatives at the centre of the stencil.
fn derivatives(f: impl Fn(usize) -> f64) -> Vector3<f64> {
    let [a, b, c, d, e] = std::array::from_fn(f);
    let first = (8.0 * (d - b) - (e - a)) / (12.0 * STENCIL_STEP);
    Vector3::new(c, first, (16.0 * (b + d - 2.0 * c) - (a + e - 2.0 * c)) / (12.0 * STENCIL_STEP * STENCIL_STEP))
}

/// Solves the two linear systems: three conditions on the amplitude, two on the phase.
fn fit_corrections(
    h: &[Complex64; 5],
    basis: &[[f64; 5]; 5],
    onset: &MatchingValues,
    nu: f64,
    fit: &MergerFit,
) -> Option<[f64; 5]> {
    let modulus = h.map(|h| h.norm_sqr().sqrt());
    let columns = [0, 1, 2].map(|q| derivatives(|j| modulus[j] * basis[j][q]));
    let wanted = Vector3::new(onset.amplitude, onset.amplitude_rate, nu * fit.ampddot);
    let a = Matrix3::from_columns(&columns).lu().solve(&(wanted - derivatives(|j| modulus[j])))?;

    let columns = [3, 4].map(|q| derivatives(|j| basis[j][q]).yz());
    let wanted = Vector2::new(onset.frequency, -fit.omegadot.abs());
    let b = Matrix2::from_columns(&columns)
        .lu()
        .solve(&(wanted - derivatives(|j| (h[j] * h[CENTRE].conj()).arg()).yz()))?;
    (a.sum() + b.sum()).is_finite().then_some([a.x, a.y, a.z, b.x, b.y])
}
