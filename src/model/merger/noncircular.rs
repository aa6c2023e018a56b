//! The peak and the remnant of an orbit that is not circular when it merges. This goes beyond the paper.
//!
//! Carullo et al. 2024 (arXiv:2309.07228) found that they follow the impact parameter and the energy at the merger.
//! docs/strong-fields.md describes our fit, which `make merger-fit` regenerates.

use super::noncircular_table::TERMS;
use super::remnant::Remnant;
use crate::error::{Refusal, Result};
use crate::model::binary::Binary;
use crate::model::dynamics::Motion;
use crate::numerics::smooth_step;

/// The half axes, in x - 1 and in epsilon, of the ellipse within which the circular merger is right to about 2%.
const CIRCULAR: (f64, f64) = (0.012, 0.008);
/// The correction is whole from this multiple of that ellipse on.
const WHOLE: f64 = 1.75;
/// The simulations cover x up to 1.09 and epsilon from -0.012 to 0.12; these ranges allow a little more. Below the first
/// their peaks are junk, and the (2,0) mode, which the model lacks, matters.
const IMPACTS: (f64, f64) = (0.35, 1.15);
const ENERGIES: (f64, f64) = (-0.04, 0.16);
/// Just above the largest of the simulations.
const MASS_RATIO: f64 = 33.0;
/// Within this multiple of the ellipse the correction is about a tenth at most, and serves any mass ratio.
const MILD: f64 = 5.0;

/// An orbit beside the background, where both pass the radius at which the background is matched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Departure {
    /// x: the orbit's impact parameter b = L/H_eff over the background's.
    pub impact: f64,
    /// epsilon = (E - E_background)/nu.
    energy: f64,
}

/// A merger's peak as a multiple of the circular one, and its remnant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noncircular {
    pub amplitude: f64,
    /// For odd l + m, whose source is L and not H_eff, the amplitude also has this factor.
    pub odd_parity: f64,
    pub frequency: f64,
    pub remnant: Remnant,
}

impl Departure {
    pub fn new(binary: &Binary, orbit: &Motion<f64>, background: &Motion<f64>) -> Self {
        Self {
            impact: (orbit.l / orbit.heff) / (background.l / background.heff),
            energy: (orbit.energy - background.energy) / binary.nu,
        }
    }

    /// In multiples of the ellipse.
    fn size(&self) -> f64 {
        ((self.impact - 1.0) / CIRCULAR.0).hypot(self.energy / CIRCULAR.1)
    }

    /// Rises in a straight line from 0, where the paper's merger stands, to 1, where the correction is whole.
    pub fn onset(&self) -> f64 {
        ((self.size() - 1.0) / (WHOLE - 1.0)).clamp(0.0, 1.0)
    }

    /// The share of the correction that applies.
    pub fn strength(&self) -> f64 {
        smooth_step(self.onset())
    }

    /// Refuses a merger that the simulations do not vouch for.
    pub fn check(&self, binary: &Binary) -> Result<()> {
        let (Self { impact, energy }, q) = (*self, binary.mass_ratio());
        let (finding, range, remedy) = if impact < IMPACTS.0 {
            (
                format!("is nearly head-on, with {impact:.3} times the impact parameter"),
                IMPACTS,
                "raise the angular momentum",
            )
        } else if impact > IMPACTS.1 {
            (format!("has {impact:.3} times the impact parameter"), IMPACTS, "lower the energy or the eccentricity")
        } else if !(ENERGIES.0..=ENERGIES.1).contains(&energy) {
            (
                format!("has an energy that is {energy:.3} reduced masses above that"),
                ENERGIES,
                "bring the energy nearer 1",
            )
        } else if q > MASS_RATIO && self.size() > MILD {
            (
                format!("has the mass ratio {q:.1}, and an orbit far from that"),
                (1.0, MASS_RATIO),
                "lower the mass ratio or the eccentricity",
            )
        } else {
            return Ok(());
        };
        Err(Refusal::StrongField.because(format!(
            "the plunge {finding} of a circular merger: simulations vouch for {} to {}; {remedy}, or set strong_field \
             to \"paper\" for the uncorrected formulas",
            range.0, range.1
        )))
    }

    /// With the sums s_i of the table's terms, the background's losses dE and dJ after the matching, and the orbit's
    /// own E and J:
    ///
    /// ```text
    /// A/A_circular = exp(s_1)      omega/omega_circular = exp(s_2)
    /// M_f = E - exp(s_3) dE        chi_f M_f^2 = J - (1 + s_4) dJ
    /// ```
    pub fn merger(
        &self,
        binary: &Binary,
        (orbit, background): (&Motion<f64>, &Motion<f64>),
        circular: &Remnant,
    ) -> Noncircular {
        let variables = [self.impact - 1.0, self.energy, 1.0 - 4.0 * binary.nu, binary.total_spin()];
        let mut sums = [0.0; 4];
        for (exponents, coefficients) in TERMS {
            let term: f64 = variables.iter().zip(exponents).map(|(variable, power)| variable.powi(power)).product();
            sums = std::array::from_fn(|i| sums[i] + term * coefficients[i]);
        }
        let total = |motion: &Motion<f64>| binary.total_angular_momentum(motion.l);
        let mass = orbit.energy - sums[2].exp() * (background.energy - circular.mass);
        let loss = (1.0 + sums[3]) * (total(background) - circular.spin * circular.mass.powi(2));
        let spin = (total(orbit) - loss) / mass.powi(2);

        let strength = self.strength();
        let towards = |circular: f64, fitted: f64| circular + strength * (fitted - circular);
        Noncircular {
            amplitude: towards(1.0, sums[0].exp()),
            odd_parity: towards(1.0, self.impact),
            frequency: towards(1.0, sums[1].exp()),
            remnant: Remnant { mass: towards(circular.mass, mass), spin: towards(circular.spin, spin) },
        }
    }
}
