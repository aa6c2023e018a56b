//! The nonquasicircular (NQC) corrections, which give the modes the values of numerical relativity at the merger.

use super::ringdown::MatchingValues;
use crate::model::dynamics::{Motion, State};
use crate::model::modes::{Factorized, Factors, MODES, MergerFit, Model, PerMode};
use crate::numerics::{CENTRE, Elementary, Real, Stencil};
use nalgebra::{Matrix2, Matrix3, Vector2, Vector3};
use num_complex::Complex64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Nqc {
    /// `[a1, a2, a3, b1, b2]` for each mode.
    coefficients: PerMode<[f64; 5]>,
    /// The c of the terms c v^7 that keep modes from zero.
    v7: PerMode<f64>,
    /// A factor of each N_lm.
    weights: PerMode<f64>,
}

/// The states at their stencils' times around the matching time. The orbit's phases count from `phi`, whose rounding
/// would swamp the second derivative.
pub(crate) struct Neighbourhood {
    pub orbit: [State<f64>; 5],
    pub phi: f64,
    pub background: [State<f64>; 5],
}

/// What the corrections read off the background orbit.
pub(crate) struct NqcVariables<R> {
    /// prstar/(r Omega).
    pub ratio: R,
    pub prstar: R,
    pub sqrt_u: R,
}

impl<R: Real> NqcVariables<R> {
    #[inline(always)]
    pub fn new(model: &Model, background: &State<R>) -> Self {
        let Motion { prstar, u, sqrt_u, omega, .. } = model.motion(background.u, background.prstar, background.l);
        Self { ratio: prstar * u / omega, prstar, sqrt_u }
    }

    /// The functions that a1, a2, a3, b1 and b2 multiply in N_lm.
    #[inline(always)]
    fn basis(&self) -> [R; 5] {
        let (square, u) = (self.ratio.square(), self.sqrt_u.square());
        [square, square * u, square * u * self.sqrt_u, self.ratio, self.ratio * self.prstar.square()]
    }
}

impl Nqc {
    /// In M. The orbit's is short, since its eccentric corrections may diverge soon after the matching time. The
    /// background's is longer: its functions change slowly, and b1 and b2 can magnify their rounding a thousandfold.
    pub const ORBIT_STENCIL: Stencil = Stencil { step: 0.01 };
    pub const BACKGROUND_STENCIL: Stencil = Stencil { step: 0.05 };

    /// Gamboa et al. 2026, Eq. (73), with r, Omega and prstar of the background orbit:
    ///
    /// ```text
    /// N_lm = [1 + prstar^2/(r Omega)^2 (a_1 + a_2/r + a_3/r^(3/2))] exp(i (b_1 prstar + b_2 prstar^3)/(r Omega))
    /// ```
    #[inline(always)]
    pub fn at<R: Elementary>(&self, variables: &NqcVariables<R>) -> Factors<R> {
        let q = variables.basis();
        let mut factors = Factors { v7: self.v7, ..Factors::one() };
        for (i, &[a1, a2, a3, b1, b2]) in self.coefficients.iter().enumerate() {
            factors.modulus[i] = q[2].mul_add(a3, q[1].mul_add(a2, q[0].mul_add(a1, 1.0))) * self.weights[i];
            factors.phase[i] = q[4].mul_add(b2, q[3] * b1);
        }
        factors
    }

    /// With this share of each coefficient, and each N_lm times its weight.
    pub(super) fn scaled(self, share: f64, weights: PerMode<f64>) -> Self {
        let coefficients = self.coefficients.map(|of_mode| of_mode.map(|c| share * c));
        Self { coefficients, v7: self.v7.map(|c| share * c), weights }
    }

    /// The corrections that meet the fits, given the terms `v7`, and the corrected modes at the matching time; `None`
    /// if they are singular.
    pub(super) fn matching(
        (model, modes): (&Model, &Factorized),
        fits: &PerMode<MergerFit>,
        v7: PerMode<f64>,
        &Neighbourhood { orbit, phi, background }: &Neighbourhood,
    ) -> Option<(Self, PerMode<Option<MatchingValues>>)> {
        let uncorrected = orbit.map(|state| modes.at_point(model, &state, &Factors { v7, ..Factors::one() }));
        let basis = background.map(|state| NqcVariables::new(model, &state).basis());
        let basis = [0, 1, 2, 3, 4].map(|q| Self::BACKGROUND_STENCIL.derivatives(|j| basis[j][q]));
        let (mut nqc, mut values) =
            (Self { coefficients: [[0.0; 5]; MODES.len()], v7, weights: [1.0; MODES.len()] }, [None; MODES.len()]);
        for (i, (_, m)) in MODES.into_iter().enumerate().filter(|(_, mode)| !model.binary.cancels_order(mode.1)) {
            let (nu, fit, h) = (model.binary.nu, &fits[i], uncorrected.map(|at_time| at_time[i]));
            let amplitude = Vector3::new(fit.amp.abs(), fit.ampdot, fit.ampddot) * nu;
            let frequency = Vector2::new(-fit.omega.abs(), -fit.omegadot.abs());
            nqc.coefficients[i] = coefficients(&h, &basis, amplitude, frequency)?;
            let [.., b1, b2] = nqc.coefficients[i];
            let phase = h[CENTRE].arg() - m as f64 * phi + b1 * basis[3].x + b2 * basis[4].x;
            values[i] = Some(MatchingValues {
                amplitude: amplitude.x,
                amplitude_rate: amplitude.y,
                phase,
                frequency: frequency.x,
            });
        }
        Some((nqc, values))
    }
}

/// The conditions at the matching time (Gamboa et al. 2026, Sec. V B), for h = N_lm h_lm^F. Both systems are linear.
///
/// ```text
/// (|h|, d|h|/dt, d^2|h|/dt^2)    = nu (|amp|, ampdot, ampddot)      fixes a_1, a_2, a_3
/// (d arg h/dt, d^2 arg h/dt^2)   = -(|omega|, |omegadot|)           fixes b_1, b_2
/// ```
fn coefficients(
    h: &[Complex64; 5],
    basis: &[Vector3<f64>; 5],
    amplitude: Vector3<f64>,
    frequency: Vector2<f64>,
) -> Option<[f64; 5]> {
    let modulus = Nqc::ORBIT_STENCIL.derivatives(|j| h[j].norm_sqr().sqrt());
    let columns = [0, 1, 2].map(|q| leibniz(modulus, basis[q]));
    let a = Matrix3::from_columns(&columns).lu().solve(&(amplitude - modulus))?;

    let columns = [3, 4].map(|q| basis[q].yz());
    let own_frequency = Nqc::ORBIT_STENCIL.derivatives(|j| (h[j] * h[CENTRE].conj()).arg()).yz();
    let b = Matrix2::from_columns(&columns).lu().solve(&(frequency - own_frequency))?;
    (a.sum() + b.sum()).is_finite().then_some([a.x, a.y, a.z, b.x, b.y])
}

/// The value and the first two derivatives of a product, from those of its factors.
fn leibniz(f: Vector3<f64>, g: Vector3<f64>) -> Vector3<f64> {
    Vector3::new(f.x * g.x, f.y * g.x + f.x * g.y, f.z * g.x + 2.0 * f.y * g.y + f.x * g.z)
}
