//! The merger and ringdown after the matching time (Gamboa et al. 2026, Sec. V D).

use super::remnant::{Mixing, Remnant};
use crate::model::modes::{MODES, MergerFit, PerMode, place_of};
use crate::numerics::{Cx, Elementary, Grid, Lanes, vectorized};
use num_complex::Complex64;
use std::f64::consts::PI;

/// In damping times of the (2,2) mode, which has then fallen to 1e-13.
const LENGTH: f64 = 30.0;
/// This many hold its energy.
const LOUD_LENGTH: f64 = 8.0;
/// A fitted rate can be negative; its exponent gets this large only when the mode has long died away.
const LARGEST_EXPONENT: f64 = 600.0;
/// Indices of (m,m) and of the (m+1,m) that mixes with it, for m = 2 and 3.
const MIXED: [(usize, usize); 2] = [(place_of(2, 2), place_of(3, 2)), (place_of(3, 3), place_of(4, 3))];

/// A mode at the matching time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatchingValues {
    pub amplitude: f64,
    pub amplitude_rate: f64,
    pub phase: f64,
    /// The derivative of the phase.
    pub frequency: f64,
}

impl MatchingValues {
    pub(super) fn scaled(self, factor: f64) -> Self {
        Self { amplitude: factor * self.amplitude, amplitude_rate: factor * self.amplitude_rate, ..self }
    }

    fn value_and_rate(&self) -> (Complex64, Complex64) {
        let turn = Complex64::cis(self.phase);
        (turn * self.amplitude, turn * Complex64::new(self.amplitude_rate, self.amplitude * self.frequency))
    }

    /// The spheroidal part of this mode (Pompili et al. 2023, arXiv:2303.18039, Sec. III), with M the conjugate of mu:
    ///
    /// ```text
    /// s_lm = (h_lm - h_mm M_mlm/M_mmm)/M_mll
    /// ```
    fn spheroidal(&self, dominant: &Self, mixing: &Mixing) -> Self {
        let ((h, h_rate), (d, d_rate)) = (self.value_and_rate(), dominant.value_and_rate());
        let unmix = |h: Complex64, d: Complex64| (h - d * (mixing.mlm / mixing.mmm).conj()) / mixing.mll.conj();
        let (amplitude, phase) = unmix(h, d).to_polar();
        let rate = unmix(h_rate, d_rate) * Complex64::cis(-phase);
        Self { amplitude, amplitude_rate: rate.re, phase, frequency: rate.im / amplitude }
    }
}

/// Gamboa et al. 2026, Eqs. (78) and (79), for tau = t - t_match and the quasinormal frequency w:
///
/// ```text
/// h_lm      = nu A~(tau) exp(i phi~(tau)) exp(-i w tau)
/// A~(tau)   = c_1c tanh(c_1f tau + c_2f) + c_2c
/// phi~(tau) = phi_match - d_1c log((1 + d_2f exp(-d_1f tau))/(1 + d_2f))
/// ```
///
/// The mode's amplitude A, its rate and its frequency omega are continuous at tau = 0, which fixes
///
/// ```text
/// nu c_1c = g cosh(c_2f)^2      nu c_2c = A - nu c_1c tanh(c_2f)      g = (dA/dt - A Im w)/c_1f
/// d_1c    = (omega + Re w)(1 + d_2f)/(d_1f d_2f)
/// ```
#[derive(Clone, Copy, Debug)]
struct Ansatz {
    start: MatchingValues,
    w: Complex64,
    g: f64,
    c1f: f64,
    tanh_c2f: f64,
    d1c: f64,
    d1f: f64,
    d2f: f64,
}

impl Ansatz {
    fn new(start: MatchingValues, w: Complex64, fit: &MergerFit, is_22: bool) -> Self {
        let (tanh_c2f, d1f, d2f) = (fit.c2f.tanh(), fit.d1f, fit.d2f);
        // Keeps the (2,2) amplitude from rising again after its peak.
        let c1f = if is_22 && w.im > 2.0 * fit.c1f * tanh_c2f { w.im / (2.0 * tanh_c2f) } else { fit.c1f };
        let g = (start.amplitude_rate - start.amplitude * w.im) / c1f;
        Self { start, w, g, c1f, tanh_c2f, d1c: (start.frequency + w.re) * (1.0 + d2f) / (d1f * d2f), d1f, d2f }
    }

    #[inline(always)]
    fn amplitude<R: Elementary>(&self, tau: R) -> R {
        // The addition theorem turns the difference of tanh into this ratio, which cancels nothing.
        let m = (tau * (-2.0 * self.c1f)).min(R::splat(LARGEST_EXPONENT)).exp_m1();
        (m / m.mul_add(1.0 - self.tanh_c2f, 2.0)).mul_add(-self.g, self.start.amplitude) * (tau * self.w.im).exp()
    }

    /// The derivative of the phase.
    #[inline(always)]
    fn frequency<R: Elementary>(&self, tau: R) -> R {
        let decay = (tau * -self.d1f).min(R::splat(LARGEST_EXPONENT)).exp() * self.d2f;
        (decay / (decay + 1.0)).mul_add(self.d1c * self.d1f, -self.w.re)
    }

    #[inline(always)]
    fn phase<R: Elementary>(&self, tau: R) -> R {
        let decay = (tau * -self.d1f).min(R::splat(LARGEST_EXPONENT)).exp();
        let approach = decay.mul_add(self.d2f / (1.0 + self.d2f), 1.0 / (1.0 + self.d2f));
        approach.ln().mul_add(-self.d1c, tau.mul_add(-self.w.re, self.start.phase))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Ringdown {
    /// In 1/M, for h ~ exp(-i w tau).
    pub frequencies: PerMode<Complex64>,
    /// The spheroidal modes; `None` for one that vanishes.
    modes: PerMode<Option<Ansatz>>,
    /// M_mlm/M_mmm and M_mll.
    mixing: [(Complex64, Complex64); 2],
}

impl Ringdown {
    /// `None` if a coefficient is not finite.
    pub fn new(
        (remnant, frequencies): (&Remnant, PerMode<Complex64>),
        fits: &PerMode<MergerFit>,
        values: &PerMode<Option<MatchingValues>>,
    ) -> Option<Self> {
        let (mixing, mut values) = (remnant.mixing(), *values);
        for ((dominant, mixed), mixing) in MIXED.into_iter().zip(&mixing) {
            values[mixed] = values[mixed].zip(values[dominant]).map(|(h, dominant)| h.spheroidal(&dominant, mixing));
        }
        let modes: PerMode<_> =
            std::array::from_fn(|i| values[i].map(|h| Ansatz::new(h, frequencies[i], &fits[i], i == 0)));
        let mixing = mixing.map(|mu| ((mu.mlm / mu.mmm).conj(), mu.mll.conj()));
        modes.iter().flatten().all(|mode| (mode.g + mode.d1c).is_finite()).then_some(Self {
            frequencies,
            modes,
            mixing,
        })
    }

    /// What the spheroidal modes carry away, in M and to some 5%: the sum of A^2 omega^2/(8 pi) over the time.
    #[inline(never)]
    pub fn rough_energy<V: Lanes>(&self) -> f64 {
        vectorized!(V, {
            // The nodes crowd where the amplitude turns into its decay.
            let root: V = Grid::gauss().between(0.0, 1.0);
            let (length, mut squares) = (LOUD_LENGTH / -self.frequencies[0].im, V::splat(0.0));
            let tau = root.square() * length;
            for mode in self.modes.iter().flatten() {
                squares = squares + (mode.amplitude(tau) * mode.frequency(tau)).square();
            }
            (squares * root).dot(&Grid::gauss().weights) * length / (8.0 * PI)
        })
    }

    pub fn duration(&self) -> f64 {
        LENGTH / -self.frequencies[0].im
    }

    /// The spherical modes at `tau` after the matching time; the mixed ones are h_lm = h_mm M_mlm/M_mmm + M_mll s_lm.
    #[inline(never)]
    pub fn at<V: Lanes>(&self, tau: V) -> PerMode<Cx<V>> {
        vectorized!(V, {
            // Each phase is one long chain of operations; in a loop of their own, they overlap.
            let (mut phases, mut h) = ([V::splat(0.0); MODES.len()], [Cx::zero(); MODES.len()]);
            for (phase, mode) in phases.iter_mut().zip(&self.modes) {
                if let Some(mode) = mode {
                    *phase = mode.phase(tau);
                }
            }
            for ((h, phase), mode) in h.iter_mut().zip(phases).zip(&self.modes) {
                if let Some(mode) = mode {
                    *h = Cx::from_polar(mode.amplitude(tau), phase);
                }
            }
            for ((dominant, mixed), (leak, own)) in MIXED.into_iter().zip(self.mixing) {
                h[mixed] = h[dominant] * Cx::splat(leak) + h[mixed] * Cx::splat(own);
            }
            h
        })
    }
}
