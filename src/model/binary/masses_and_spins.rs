//! The two black holes.

use crate::error::{Result, exceeds, positive, require};

const MAX_MASS_RATIO: f64 = 1000.0;
/// In-plane components up to this are the rounding of a pipeline's rotations, and leave the binary aligned.
const ROUNDED_ZERO: f64 = 1e-10;

/// Two black holes, with their spins along the orbital angular momentum. Inside, body 1 is the heavier one.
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
    /// The x and y components of both spins at the initial state. The fields above hold the z components.
    pub(crate) in_plane: [[f64; 2]; 2],
}

/// Whether these x and y components make a binary precess.
pub(crate) fn has_in_plane_spins(components: &[[f64; 2]; 2]) -> bool {
    !components.as_flattened().iter().all(|component| component.abs() <= ROUNDED_ZERO)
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
            in_plane: [[0.0; 2]; 2],
        })
    }

    /// Adds the x and y components of the caller's two spins, in LAL's source frame.
    pub(crate) fn with_in_plane_spins(self, mut given: [[f64; 2]; 2]) -> Result<Self> {
        if !has_in_plane_spins(&given) {
            return Ok(self);
        }
        let along = if self.swapped { [self.chi2, self.chi1] } else { [self.chi1, self.chi2] };
        for (([x, y], z), name) in given.into_iter().zip(along).zip(["|chi1|", "|chi2|"]) {
            let size = x.hypot(y).hypot(z);
            require(size < 1.0, name, size, "be below 1, with all three components; lower them")?;
        }
        // x points from body 2 to body 1, so exchanging them turns the axes by pi.
        if self.swapped {
            given = [given[1], given[0]].map(|spin| spin.map(|component| -component));
        }
        Ok(Self { in_plane: given, ..self })
    }

    pub(crate) fn is_precessing(&self) -> bool {
        self.in_plane != [[0.0; 2]; 2]
    }

    /// Both dimensionless spins at the initial state.
    pub(crate) fn spin_vectors(&self) -> [[f64; 3]; 2] {
        let [[x1, y1], [x2, y2]] = self.in_plane;
        [[x1, y1, self.chi1], [x2, y2, self.chi2]]
    }

    /// A vector in the caller's axes.
    pub(crate) fn for_caller(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        if self.swapped { [-x, -y, z] } else { [x, y, z] }
    }

    /// The size of the in-plane part of S_1 + S_2, in M^2.
    pub(crate) fn total_in_plane_spin(&self) -> f64 {
        let [x, y] = [0, 1].map(|i| self.x1 * self.x1 * self.in_plane[0][i] + self.x2 * self.x2 * self.in_plane[1][i]);
        x.hypot(y)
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
