//! The parameters that were calibrated to numerical relativity.

use super::masses_and_spins::Binary;

/// The model's calibration parameters for one binary.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Calibration {
    /// The 5PN coefficient of the non-spinning potential A.
    pub a6: f64,
    /// The 4.5PN spin-orbit coefficient of the Hamiltonian.
    pub d_so: f64,
    /// In M; a quasi-circular (2,2) mode peaks at the time of the ISCO minus this.
    pub dt_isco: f64,
    /// The coefficient of nu v^8 that the flux adds to rho_22.
    pub flux_22_v8: f64,
    /// The coefficient of nu v^10 that the flux adds to rho_22.
    pub flux_22_v10: f64,
}

impl Calibration {
    /// The published fits (Gamboa et al. 2026, Appendix B, and Eq. (88) for the flux).
    pub fn published(binary: &Binary) -> Self {
        Self { a6: a6(binary.nu), d_so: d_so(binary), dt_isco: dt_isco(binary), flux_22_v8: 40.3, flux_22_v10: -473.0 }
    }
}

/// Gamboa et al. 2026, Eq. (B1).
#[rustfmt::skip]
fn a6(nu: f64) -> f64 {
      41.618273
    - 2651.44213*nu
    + 36594.739*nu.powi(2)
    - 213765.281*nu.powi(3)
    + 466493.941*nu.powi(4)
}

/// Gamboa et al. 2026, Eq. (B2): d_SO = d_SO(q = 1) + sqrt(1 - 4 nu) d_SO(q != 1).
#[rustfmt::skip]
fn d_so(&Binary { nu, delta, ap, am, .. }: &Binary) -> f64 {
    let equal = 4.0*nu*(
        - 34.2344583*ap
        + 17.6449319*ap.powi(2)
        + 2.89013625*ap.powi(3)
        - 7.38751602*ap.powi(4)
        + 148.342235*ap.powi(2)*f64::exp(-30.6665632*(ap - 0.070349849).powi(2))
        + 6.44220076*am.powi(2)
        - 6.90516533*am.powi(4)
        + 3.16175018*am.powi(2)*ap
        - 31.4547453*am.powi(2)*ap.powi(2)
    );
    let unequal =
          32.8293601*am.powi(4)
        - 189.507823*am.powi(3)*ap
        + 353.17162*am.powi(3)*nu
        - 78.1113444*am.powi(3)
        + 295.713452*am.powi(2)*ap.powi(2)
        - 33.8165178*am.powi(2)*ap*nu
        + 6.7643204*am.powi(2)*ap
        - 704.757568*am.powi(2)*nu.powi(2)
        - 797.4611*am.powi(2)*nu
        + 220.520869*am.powi(2)
        - 183.251252*am*ap.powi(3)
        - 315.081442*am*ap.powi(2)*nu
        + 145.700522*am*ap.powi(2)
        + 148.246293*am*ap*nu.powi(2)
        + 1929.01011*am*ap*nu
        - 444.742645*am*ap
        + 87.4640195*am*nu.powi(3)
        - 17.1272746*am*nu.powi(2)
        - 236.178099*am*nu
        + 37.606465*am
        + 30.8600291*ap.powi(4)
        + 423.190055*ap.powi(3)*nu
        - 117.259103*ap.powi(3)
        - 132.828461*ap.powi(2)*nu.powi(2)
        - 1058.5379*ap.powi(2)*nu
        + 257.598409*ap.powi(2)
        + 524.463266*ap*nu.powi(3)
        + 984.738126*ap*nu.powi(2)
        + 70.8014313*ap*nu
        - 89.7683214*ap;
    equal + delta*unequal
}

/// Gamboa et al. 2026, Eq. (B3): dt_ISCO = dt_noS + dt_S(q = 1) + sqrt(1 - 4 nu) dt_S(q != 1).
#[rustfmt::skip]
fn dt_isco(&Binary { nu, delta, ap, am, .. }: &Binary) -> f64 {
    let no_spin = nu.powf(12.2560628*nu - 0.2)*(
        - 60.106301
        - 1491.53128*nu
        - 22623.9596*nu.powi(2)
        + 97254.969*nu.powi(3)
    );
    let equal = 4.0*nu.powf(0.8)*(
          6.76727194*ap
        + 23.5274911*ap.powi(2)
        + 5.80829523*ap.powi(3)
        - 10.8600381*ap.powi(4)
        + 250.474064*ap.powi(2)*f64::exp(-30.680603*(ap - 0.05778969).powi(2))
        + 9.22003581*am.powi(2)
        - 7.64273673*am.powi(4)
        - 0.960589896*am.powi(2)*ap
        - 50.0695267*am.powi(2)*ap.powi(2)
    );
    let unequal = (
          9.60527471*am.powi(4)
        + 64.8349363*am.powi(3)*ap
        - 172.824977*am.powi(3)*nu
        + 23.7096189*am.powi(3)
        - 102.206641*am.powi(2)*ap.powi(2)
        + 453.708285*am.powi(2)*ap*nu
        - 34.0991808*am.powi(2)*ap
        - 710.833783*am.powi(2)*nu.powi(2)
        + 311.250601*am.powi(2)*nu
        - 29.8797295*am.powi(2)
        + 89.4999966*am*ap.powi(3)
        + 459.145193*am*ap.powi(2)*nu
        - 68.1529604*am*ap.powi(2)
        - 696.807052*am*ap*nu.powi(2)
        + 47.3287461*am*ap*nu
        + 8.31004725*am*ap
        - 24.6145296*am*nu.powi(3)
        + 883.819784*am*nu.powi(2)
        - 458.548126*am*nu
        + 56.7387561*am
        + 1.65844573*ap.powi(4)
        - 327.09304*ap.powi(3)*nu
        + 62.0376531*ap.powi(3)
        - 654.429154*ap.powi(2)*nu.powi(2)
        + 335.530606*ap.powi(2)*nu
        - 32.4621685*ap.powi(2)
        + 59.1310283*ap*nu.powi(3)
        + 952.142993*ap*nu.powi(2)
        - 212.059066*ap*nu
        + 2.65377616*ap
    )/nu.powf(0.2);
    no_spin + equal + delta*unequal
}
