//! The peak and the remnant of an orbit that is not circular when it merges. This goes beyond the paper.
//!
//! Carullo et al. 2024 (arXiv:2309.07228) found that they follow the impact parameter and the energy at the merger.
//! docs/strong-fields.md describes our fit, which `make merger-fit` regenerates.

use super::noncircular_table::TERMS;
use super::quasinormal::MAX_FINAL_SPIN;
use super::remnant::Remnant;
use crate::error::{Error, Refusal, Result};
use crate::model::binary::Binary;
use crate::model::dynamics::Motion;
use crate::model::modes::MergerFit;
use crate::numerics::smooth_step;

/// The half axes, in x - 1 and in epsilon, of the ellipse within which the circular merger is right to about 2%.
const CIRCULAR: (f64, f64) = (0.012, 0.008);
/// The correction is whole from this multiple of that ellipse on.
const WHOLE: f64 = 1.75;
/// The simulations reach x = 1.09, and epsilon from -0.012 to 0.12; over the rest of these ranges the amplitude's terms
/// change by about a tenth. Below x = 0.35 their peaks are junk, and the (2,0) mode, which the model lacks, matters.
const IMPACTS: (f64, f64) = (0.35, 1.15);
const ENERGIES: (f64, f64) = (-0.04, 0.2);
/// Just above the largest of the simulations.
const MASS_RATIO: f64 = 33.0;
/// Within this multiple of the ellipse the correction is about a tenth at most, and serves any mass ratio.
const MILD: f64 = 5.0;

/// Below x = 0.75 the peak is narrower than the circular one, and above x = 1 wider. The numbers are chosen so that the
/// modes carry the energy that the simulations radiate.
fn narrowing(impact: f64) -> f64 {
    (1.0 + 12.0 * (0.75 - impact).max(0.0).powi(2)) / (1.0 + 6.0 * (impact - 1.0).max(0.0))
}

/// An orbit beside the background, where both pass the radius at which the background is matched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Departure {
    /// x: the orbit's impact parameter b = L/H_eff over the background's.
    impact: f64,
    /// epsilon = (E - E_background)/nu.
    energy: f64,
}

/// A merger's peak as a multiple of the circular one, and its remnant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noncircular {
    /// [`Departure::onset`], and the share of the correction that follows from it.
    pub onset: f64,
    pub strength: f64,
    pub amplitude: f64,
    /// For odd l + m, whose source is L and not H_eff, the amplitude also has this factor.
    pub odd_parity: f64,
    pub frequency: f64,
    narrowing: f64,
    pub remnant: Remnant,
}

impl Noncircular {
    /// The ringdown's amplitude turns into its decay that many times sooner.
    pub fn narrowed(&self, fit: MergerFit) -> MergerFit {
        MergerFit { c1f: fit.c1f * self.narrowing, c2f: fit.c2f / self.narrowing, ..fit }
    }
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

    /// Refuses a merger that the simulations do not vouch for.
    fn check(&self, binary: &Binary) -> Result<()> {
        let (Self { impact, energy }, q) = (*self, binary.mass_ratio());
        if !(IMPACTS.0..=IMPACTS.1).contains(&impact) {
            let finding = format!("an impact parameter {impact:.3} times that of a circular merger");
            let remedy = if impact < 1.0 { "raise the angular momentum" } else { "lower the energy" };
            return Err(beyond_the_fit(finding, IMPACTS, remedy));
        }
        if !(ENERGIES.0..=ENERGIES.1).contains(&energy) {
            let finding = format!("an energy {energy:.3} reduced masses above that of a circular merger");
            let remedy = if energy < 0.0 { "raise the energy" } else { "lower the energy" };
            return Err(beyond_the_fit(finding, ENERGIES, remedy));
        }
        if q > MASS_RATIO && self.size() > MILD {
            let finding = format!("an orbit far from circular, and the mass ratio {q:.1}");
            return Err(beyond_the_fit(finding, (1.0, MASS_RATIO), "lower the mass ratio or the eccentricity"));
        }
        Ok(())
    }

    /// With the sums s_i of the table's terms, the background's losses dE and dJ after the matching, and the orbit's
    /// own J and its `lowest` energy E so far:
    ///
    /// ```text
    /// A/A_circular = exp(s_1)      omega/omega_circular = exp(s_2)
    /// M_f = E - exp(s_3) dE        chi_f M_f^2 = J - (1 + s_4) dJ
    /// ```
    pub fn merger(
        &self,
        binary: &Binary,
        (orbit, lowest): (&Motion<f64>, f64),
        background: &Motion<f64>,
        circular: &Remnant,
    ) -> Result<Noncircular> {
        self.check(binary)?;
        let variables = [self.impact - 1.0, self.energy, 1.0 - 4.0 * binary.nu, binary.total_spin()];
        let mut sums = [0.0; 4];
        for (exponents, coefficients) in TERMS {
            let term: f64 = variables.iter().zip(exponents).map(|(variable, power)| variable.powi(power)).product();
            sums = std::array::from_fn(|i| sums[i] + term * coefficients[i]);
        }
        let total = |motion: &Motion<f64>| binary.total_angular_momentum(motion.l);
        let mass = lowest - sums[2].exp() * (background.energy - circular.mass);
        let loss = (1.0 + sums[3]) * (total(background) - circular.spin * circular.mass.powi(2));
        let spin = (total(orbit) - loss) / mass.powi(2);

        let (onset, strength) = (self.onset(), smooth_step(self.onset()));
        let towards = |circular: f64, fitted: f64| circular + strength * (fitted - circular);
        let remnant = Remnant { mass: towards(circular.mass, mass), spin: towards(circular.spin, spin) };
        if remnant.spin.abs() > MAX_FINAL_SPIN.max(circular.spin.abs()) {
            let finding = format!("a remnant with the spin {:.4}", remnant.spin);
            return Err(beyond_the_fit(finding, (-MAX_FINAL_SPIN, MAX_FINAL_SPIN), "lower the spins"));
        }
        Ok(Noncircular {
            onset,
            strength,
            amplitude: towards(1.0, sums[0].exp()),
            odd_parity: towards(1.0, self.impact),
            frequency: towards(1.0, sums[1].exp()),
            narrowing: towards(1.0, narrowing(self.impact)),
            remnant,
        })
    }
}

fn beyond_the_fit(finding: String, (low, high): (f64, f64), remedy: &str) -> Error {
    Refusal::strong_field(
        format!("the plunge has {finding}: the fit to simulations holds from {low} to {high}"),
        remedy,
    )
}
