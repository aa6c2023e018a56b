//! The two black holes.

use crate::error::{Result, exceeds, positive, require};

const MAX_MASS_RATIO: f64 = 1000.0;

/// Two black holes with spins along the orbital angular momentum. Inside, body 1 is the heavier one.
///
/// Gamboa et al. 2026, Eqs. (1) and (6):
///
/// ```text
/// X_i = m_i/M      nu = X_1 X_2      delta = X_1 - X_2
/// chi_S, chi_A = (chi_1 +- chi_2)/2      a_+, a_- = X_1 chi_1 +- X_2 chi_2
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binary {
    pub(crate) total_mass: f64,
    /// Whether the caller's body 1 is the lighter one.
    pub(crate) swapped: bool,
    pub(crate) x1: f64,
    pub(crate) x2: f64,
    pub(crate) nu: f64,
    pub(crate) delta: f64,
    pub(crate) chi1: f64,
    pub(crate) chi2: f64,
    pub(crate) chi_s: f64,
    pub(crate) chi_a: f64,
    pub(crate) ap: f64,
    pub(crate) am: f64,
}

impl Binary {
    /// Masses in either order with a ratio up to 1000, and dimensionless spins with |chi| < 1.
    pub fn new(m1: f64, m2: f64, chi1: f64, chi2: f64) -> Result<Self> {
        positive("m1", m1)?;
        positive("m2", m2)?;
        positive("m1 + m2", m1 + m2)?;
        require(chi1.abs() < 1.0, "chi1", chi1, "lie strictly between -1 and 1")?;
        require(chi2.abs() < 1.0, "chi2", chi2, "lie strictly between -1 and 1")?;
        let swapped = m1 < m2;
        let (m1, m2, chi1, chi2) = if swapped { (m2, m1, chi2, chi1) } else { (m1, m2, chi1, chi2) };
        require(!exceeds(m1 / m2, MAX_MASS_RATIO), "the mass ratio of m1 and m2", m1 / m2, "be at most 1000")?;
        let total_mass = m1 + m2;
        let (x1, x2) = (m1 / total_mass, m2 / total_mass);
        Ok(Self {
            total_mass,
            swapped,
            x1,
            x2,
            nu: x1 * x2,
            delta: (m1 - m2) / total_mass,
            chi1,
            chi2,
            chi_s: 0.5 * (chi1 + chi2),
            chi_a: 0.5 * (chi1 - chi2),
            ap: x1 * chi1 + x2 * chi2,
            am: x1 * chi1 - x2 * chi2,
        })
    }

    /// The heavier mass over the lighter.
    pub fn mass_ratio(&self) -> f64 {
        self.x1 / self.x2
    }

    /// m1 m2 / M^2.
    pub fn symmetric_mass_ratio(&self) -> f64 {
        self.nu
    }

    /// The sum of the spin angular momenta, in M^2.
    pub fn total_spin(&self) -> f64 {
        self.x1 * self.x1 * self.chi1 + self.x2 * self.x2 * self.chi2
    }

    /// The total J/M^2 for the orbital angular momentum p_phi = L/(mu M); Gamboa et al. 2026, Eq. (55).
    pub fn total_angular_momentum(&self, p_phi: f64) -> f64 {
        self.nu * p_phi + self.total_spin()
    }

    /// Whether modes of order `m` vanish. Below this asymmetry their squares would underflow.
    pub(crate) fn cancels_order(&self, m: usize) -> bool {
        m % 2 == 1 && self.delta + self.chi_a.abs() < 1e-100
    }
}
