//! 3PN maps from orbit-averaged frequency, eccentricity and relativistic anomaly to the EOB state.
//!
//! The series are from Gamboa, Khalil and Buonanno 2024 (arXiv:2412.12831), Sec. II and Appendix B. They
//! use
//!
//! ```text
//! c = cos(zeta)      s = sin(zeta)      j = sqrt(1 - e^2)      b = 1 + e c      w = <Omega>^(1/3)/j
//! ```

use crate::model::binary::Binary;
use std::f64::consts::PI;

/// The Keplerian elements of a bound orbit and the combinations that the series use.
pub(crate) struct Elements {
    nu: f64,
    delta: f64,
    chi_s: f64,
    chi_a: f64,
    e: f64,
    c: f64,
    s: f64,
    j: f64,
    w: f64,
    b: f64,
}

impl Elements {
    pub fn new(&Binary { nu, delta, chi_s, chi_a, .. }: &Binary, omega_avg: f64, e: f64, zeta: f64) -> Self {
        let (s, c) = zeta.sin_cos();
        let j = (1.0 - e * e).sqrt();
        Self { nu, delta, chi_s, chi_a, e, c, s, j, w: omega_avg.cbrt() / j, b: 1.0 + e * c }
    }

    /// Gamboa, Khalil and Buonanno 2024, Eq. (34c): r = sum_k r_k w^k / (w^2 b).
    #[rustfmt::skip]
    pub fn separation(&self) -> f64 {
        let &Self { nu, delta, chi_s, chi_a, e, j, w, b, .. } = self;
        let r_0 = 1.0;
        let r_2 =
              nu/3.0
            - (nu - 6.0)/3.0*e.powi(2);
        let r_3 =
              (
                - 2.0*delta/3.0
                - 2.0*delta*e.powi(2)
            )*chi_a
            + (
                  (nu - 2.0)/3.0
                + (nu - 2.0)*e.powi(2)
            )*chi_s;
        let r_4 =
              (4.0*nu.powi(2) - 117.0*nu + 180.0)/36.0
            + (2.0*nu - 5.0)*j
            - (nu + 9.0)*(4.0*nu + 3.0)/18.0*e.powi(2)
            + (5.0 - 2.0*nu)*e.powi(2)*j
            + (4.0*nu.powi(2) + 15.0*nu + 36.0)/36.0*e.powi(4)
            + (1.0 - 4.0*nu)*e.powi(2)*chi_a.powi(2)
            + 2.0*delta*e.powi(2)*chi_a*chi_s
            + e.powi(2)*chi_s.powi(2);
        let r_5 =
              (
                  delta*(115.0*nu - 384.0)/48.0
                - 8.0*delta*(nu - 3.0)/3.0*j
                + delta*(13.0*nu - 8.0)/4.0*e.powi(2)
                + 8.0*delta*(nu - 3.0)/3.0*e.powi(2)*j
                + delta*(65.0*nu + 96.0)/48.0*e.powi(4)
            )*chi_a
            + (
                - (26.0*nu.powi(2) - 481.0*nu + 384.0)/48.0
                + 4.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*j
                - (2.0*nu.powi(2) - 51.0*nu + 8.0)/4.0*e.powi(2)
                - 4.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*e.powi(2)*j
                - (46.0*nu.powi(2) - 107.0*nu - 96.0)/48.0*e.powi(4)
            )*chi_s;
        let r_6 =
              (64.0*nu.powi(3) + 11016.0*nu.powi(2) - 154980.0*nu + 3321.0*PI*PI*nu + 25920.0)/2592.0
            - (960.0*nu.powi(2) - 10880.0*nu + 123.0*PI*PI*nu + 2880.0)/288.0*j
            - (128.0*nu.powi(3) - 8112.0*nu.powi(2) - 3321.0*PI*PI*nu + 116856.0*nu - 6912.0)/1728.0*e.powi(2)
            + (480.0*nu.powi(2) - 11264.0*nu + 123.0*PI*PI*nu + 4320.0)/288.0*e.powi(2)*j
            + (16.0*nu.powi(3) - 12.0*nu.powi(2) + 423.0*nu - 864.0)/216.0*e.powi(4)
            + (5.0*nu.powi(2) + 4.0*nu - 15.0)/3.0*e.powi(4)*j
            - (16.0*nu.powi(3) + 90.0*nu.powi(2) - 81.0*nu + 432.0)/648.0*e.powi(6)
            + (
                  (48.0*nu.powi(2) - 281.0*nu + 65.0)/9.0
                - 2.0*(6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*j
                + (18.0*nu.powi(2) - 13.0*nu + 1.0)/3.0*e.powi(2)
                + 2.0*(6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*e.powi(2)*j
                - (nu - 15.0)*(4.0*nu - 1.0)/3.0*e.powi(4)
            )*chi_a.powi(2)
            + (
                - 10.0*delta*(17.0*nu - 13.0)/9.0
                + 4.0*delta*(9.0*nu - 11.0)/3.0*j
                - 2.0*delta*(32.0*nu - 1.0)/3.0*e.powi(2)
                - 4.0*delta*(9.0*nu - 11.0)/3.0*e.powi(2)*j
                + 2.0*delta*(7.0*nu - 15.0)/3.0*e.powi(4)
            )*chi_a*chi_s
            + (
                  (41.0*nu.powi(2) - 149.0*nu + 65.0)/9.0
                - 2.0*(4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*j
                + (16.0*nu.powi(2) - 55.0*nu + 1.0)/3.0*e.powi(2)
                + 2.0*(4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*e.powi(2)*j
                - (3.0*nu.powi(2) - 13.0*nu + 15.0)/3.0*e.powi(4)
            )*chi_s.powi(2);
        1.0/(w.powi(2)*b)*(r_0 + r_2*w.powi(2) + r_3*w.powi(3) + r_4*w.powi(4) + r_5*w.powi(5) + r_6*w.powi(6))
    }

    /// Gamboa, Khalil and Buonanno 2024, Eq. (34b): L = sum_k pphi_k w^k / w.
    #[rustfmt::skip]
    pub fn angular_momentum(&self) -> f64 {
        let &Self { nu, delta, chi_s, chi_a, e, j, w, .. } = self;
        let pphi_0 = 1.0;
        let pphi_2 =
              (nu + 9.0)/6.0
            - (nu - 9.0)/6.0*e.powi(2);
        let pphi_3 =
              (
                - 10.0*delta/3.0
                - 2.0*delta*e.powi(2)
            )*chi_a
            + (
                  5.0*(nu - 2.0)/3.0
                + (nu - 2.0)*e.powi(2)
            )*chi_s;
        let pphi_4 =
              (nu.powi(2) - 81.0*nu + 141.0)/24.0
            + (2.0*nu - 5.0)/2.0*j
            - nu*(nu + 19.0)/12.0*e.powi(2)
            - (2.0*nu - 5.0)/2.0*e.powi(2)*j
            + (nu.powi(2) + 11.0*nu - 3.0)/24.0*e.powi(4)
            + (
                  1.0
                - 4.0*nu
                - 3.0*(4.0*nu - 1.0)/2.0*e.powi(2)
            )*chi_a.powi(2)
            + (
                  2.0*delta
                + 3.0*delta*e.powi(2)
            )*chi_a*chi_s
            + (
                  1.0
                + 3.0/2.0*e.powi(2)
            )*chi_s.powi(2);
        let pphi_5 =
              (
                  delta*(313.0*nu - 792.0)/72.0
                - 4.0*delta*(nu - 3.0)/3.0*j
                + 1063.0*delta*nu/144.0*e.powi(2)
                + 4.0*delta*(nu - 3.0)/3.0*e.powi(2)*j
                + delta*(49.0*nu + 144.0)/48.0*e.powi(4)
            )*chi_a
            + (
                - (62.0*nu.powi(2) - 1231.0*nu + 792.0)/72.0
                + 2.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*j
                - nu*(410.0*nu - 3133.0)/144.0*e.powi(2)
                - 2.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*e.powi(2)*j
                - (38.0*nu.powi(2) - 67.0*nu - 144.0)/48.0*e.powi(4)
            )*chi_s;
        let pphi_6 =
              (28.0*nu.powi(3) + 16200.0*nu.powi(2) - 340308.0*nu + 9963.0*PI*PI*nu + 50220.0)/5184.0
            - (1056.0*nu.powi(2) - 10256.0*nu + 123.0*PI*PI*nu + 720.0)/576.0*j
            - (56.0*nu.powi(3) - 6144.0*nu.powi(2) - 7749.0*PI*PI*nu + 211608.0*nu + 7992.0)/3456.0*e.powi(2)
            + (672.0*nu.powi(2) - 11744.0*nu + 123.0*PI*PI*nu + 4320.0)/576.0*e.powi(2)*j
            + (7.0*nu.powi(3) - 204.0*nu.powi(2) + 1521.0*nu - 1431.0)/432.0*e.powi(4)
            + (8.0*nu.powi(2) + 31.0*nu - 75.0)/12.0*e.powi(4)*j
            - (7.0*nu.powi(3) + 72.0*nu.powi(2) + 621.0*nu + 837.0)/1296.0*e.powi(6)
            + (
                  (42.0*nu.powi(2) - 260.0*nu + 59.0)/9.0
                - (6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*j
                + (40.0*nu.powi(2) + 237.0*nu - 67.0)/12.0*e.powi(2)
                + (6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*e.powi(2)*j
                - 3.0*(nu - 9.0)*(4.0*nu - 1.0)/4.0*e.powi(4)
            )*chi_a.powi(2)
            + (
                - 2.0*delta*(85.0*nu - 59.0)/9.0
                + 2.0*delta*(9.0*nu - 11.0)/3.0*j
                - delta*(77.0*nu + 67.0)/6.0*e.powi(2)
                - 2.0*delta*(9.0*nu - 11.0)/3.0*e.powi(2)*j
                + delta*(11.0*nu - 27.0)/2.0*e.powi(4)
            )*chi_a*chi_s
            + (
                  (44.0*nu.powi(2) - 146.0*nu + 59.0)/9.0
                - (4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*j
                + (44.0*nu.powi(2) - 123.0*nu - 67.0)/12.0*e.powi(2)
                + (4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*e.powi(2)*j
                - (4.0*nu.powi(2) - 19.0*nu + 27.0)/4.0*e.powi(4)
            )*chi_s.powi(2);
        1.0/w*(pphi_0 + pphi_2*w.powi(2) + pphi_3*w.powi(3) + pphi_4*w.powi(4) + pphi_5*w.powi(5) + pphi_6*w.powi(6))
    }

    /// Gamboa, Khalil and Buonanno 2024, Eq. (B11): prstar = w e s sum_k prstar_k w^k.
    #[rustfmt::skip]
    pub fn prstar(&self) -> f64 {
        let &Self { nu, delta, chi_s, chi_a, e, c, s, j, w, .. } = self;
        let prstar_0 = 1.0;
        let prstar_2 =
            - (nu + 9.0)/6.0
            + (nu - 3.0)/6.0*e.powi(2)
            - c*e;
        let prstar_3 =
              (
                  10.0*delta/3.0
                + 2.0*delta*c*e
            )*chi_a
            + (
                - 5.0*(nu - 2.0)/3.0
                + (2.0 - nu)*c*e
            )*chi_s;
        let prstar_4 =
            - (nu.powi(2) - 279.0*nu + 585.0)/72.0
            - (2.0*nu - 5.0)/2.0*j
            + (nu.powi(2) + 3.0*nu + 216.0)/36.0*e.powi(2)
            + 3.0*(nu - 3.0)/2.0*c*e
            + (2.0*nu - 5.0)/2.0*e.powi(2)*j
            - (nu.powi(2) + 33.0*nu + 9.0)/72.0*e.powi(4)
            - (nu - 5.0)/2.0*c*e.powi(3)
            - 1.0/2.0*c.powi(2)*e.powi(2)
            + (
                  5.0*(4.0*nu - 1.0)/2.0
                + 3.0*(4.0*nu - 1.0)*c*e
                + (4.0*nu - 1.0)*c.powi(2)*e.powi(2)
            )*chi_a.powi(2)
            + (
                - 5.0*delta
                - 6.0*delta*c*e
                - 2.0*delta*c.powi(2)*e.powi(2)
            )*chi_a*chi_s
            + (
                - 5.0/2.0
                - 3.0*c*e
                - c.powi(2)*e.powi(2)
            )*chi_s.powi(2);
        let prstar_5 =
              (
                - delta*(565.0*nu - 912.0)/48.0
                + 4.0*delta*(nu - 3.0)/3.0*j
                - 17.0*delta*(nu + 48.0)/48.0*e.powi(2)
                - delta*(335.0*nu - 312.0)/24.0*c*e
                - 4.0*delta*(nu - 3.0)/3.0*e.powi(2)*j
                - delta*(17.0*nu + 432.0)/48.0*c*e.powi(3)
                - delta*(59.0*nu - 16.0)/8.0*c.powi(2)*e.powi(2)
                - 27.0*delta*nu/16.0*c.powi(3)*e.powi(3)
            )*chi_a
            + (
                  (206.0*nu.powi(2) - 1855.0*nu + 912.0)/48.0
                - 2.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*j
                + (22.0*nu.powi(2) + 205.0*nu - 816.0)/48.0*e.powi(2)
                + (154.0*nu.powi(2) - 977.0*nu + 312.0)/24.0*c*e
                + 2.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*e.powi(2)*j
                + (22.0*nu.powi(2) + 109.0*nu - 432.0)/48.0*c*e.powi(3)
                + (34.0*nu.powi(2) - 145.0*nu + 16.0)/8.0*c.powi(2)*e.powi(2)
                + 3.0*nu*(6.0*nu - 19.0)/16.0*c.powi(3)*e.powi(3)
            )*chi_s;
        let prstar_6 =
              (20.0*nu.powi(3) - 22032.0*nu.powi(2) - 16605.0*PI*PI*nu + 546588.0*nu - 81324.0)/5184.0
            + (1248.0*nu.powi(2) - 9008.0*nu + 123.0*PI*PI*nu - 3600.0)/576.0*j
            - (40.0*nu.powi(3) - 9312.0*nu.powi(2) + 1107.0*PI*PI*nu + 44424.0*nu - 89640.0)/3456.0*e.powi(2)
            - (42.0*nu.powi(2) - 3722.0*nu + 123.0*PI*PI*nu + 666.0)/48.0*c*e
            - nu*(1056.0*nu - 10976.0 + 123.0*PI*PI)/576.0*e.powi(2)*j
            + 3.0*(2.0*nu - 5.0)/2.0*c*e*j
            + (5.0*nu.powi(3) + 102.0*nu.powi(2) + 2061.0*nu - 4401.0)/432.0*e.powi(4)
            + (83.0*nu.powi(2) - 253.0*nu + 198.0)/12.0*c*e.powi(3)
            - (576.0*nu.powi(2) - 5008.0*nu + 123.0*PI*PI*nu + 1008.0)/192.0*c.powi(2)*e.powi(2)
            - (4.0*nu.powi(2) + 41.0*nu - 75.0)/12.0*e.powi(4)*j
            - 3.0*(2.0*nu - 5.0)/2.0*c*e.powi(3)*j
            - (5.0*nu.powi(3) + 72.0*nu.powi(2) - 405.0*nu - 999.0)/1296.0*e.powi(6)
            - (nu.powi(2) - 65.0*nu + 93.0)/24.0*c*e.powi(5)
            + (36.0*nu.powi(2) - 53.0*nu + 27.0)/12.0*c.powi(2)*e.powi(4)
            - (12.0*nu.powi(2) - 18.0*nu + 1.0)/2.0*c.powi(3)*e.powi(3)
            - nu*(3.0*nu - 4.0)*c.powi(4)*e.powi(4)
            + (
                - (180.0*nu.powi(2) - 2323.0*nu + 547.0)/36.0
                + (6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*j
                + (24.0*nu.powi(2) - 425.0*nu + 105.0)/4.0*e.powi(2)
                + 4.0*(6.0*nu.powi(2) + 28.0*nu - 7.0)/3.0*c*e
                - (6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*e.powi(2)*j
                + (4.0*nu - 1.0)*(5.0*nu - 43.0)/2.0*c*e.powi(3)
                + (88.0*nu.powi(2) - 31.0*nu + 3.0)/6.0*c.powi(2)*e.powi(2)
                + (4.0*nu - 1.0)*(5.0*nu - 27.0)/6.0*c.powi(2)*e.powi(4)
                + (3.0*nu - 2.0)*(4.0*nu - 1.0)/2.0*c.powi(3)*e.powi(3)
            )*chi_a.powi(2)
            + (
                  delta*(467.0*nu - 547.0)/18.0
                - 2.0*delta*(9.0*nu - 11.0)/3.0*j
                - delta*(23.0*nu - 105.0)/2.0*e.powi(2)
                - 2.0*delta*(nu + 28.0)/3.0*c*e
                + 2.0*delta*(9.0*nu - 11.0)/3.0*e.powi(2)*j
                - delta*(13.0*nu - 43.0)*c*e.powi(3)
                - delta*(61.0*nu - 3.0)/3.0*c.powi(2)*e.powi(2)
                - delta*(5.0*nu - 27.0)/3.0*c.powi(2)*e.powi(4)
                - delta*(9.0*nu - 2.0)*c.powi(3)*e.powi(3)
            )*chi_a*chi_s
            + (
                - (256.0*nu.powi(2) - 799.0*nu + 547.0)/36.0
                + (4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*j
                + (8.0*nu.powi(2) - 41.0*nu + 105.0)/4.0*e.powi(2)
                - (11.0*nu.powi(2) + 4.0*nu + 56.0)/6.0*c*e
                - (4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*e.powi(2)*j
                + (4.0*nu.powi(2) - 21.0*nu + 43.0)/2.0*c*e.powi(3)
                + (18.0*nu.powi(2) - 103.0*nu + 3.0)/6.0*c.powi(2)*e.powi(2)
                - (5.0*nu - 27.0)/6.0*c.powi(2)*e.powi(4)
                + (3.0*nu.powi(2) - 15.0*nu + 2.0)/2.0*c.powi(3)*e.powi(3)
            )*chi_s.powi(2);
        w*e*s*(prstar_0 + prstar_2*w.powi(2) + prstar_3*w.powi(3) + prstar_4*w.powi(4) + prstar_5*w.powi(5)
            + prstar_6*w.powi(6))
    }

    /// Gamboa, Khalil and Buonanno 2024, Appendix B: Omega = w^3 b^2 sum_k omega_k w^k.
    #[rustfmt::skip]
    pub fn omega(&self) -> f64 {
        let &Self { nu, delta, chi_s, chi_a, e, c, j, w, b, .. } = self;
        let omega_0 = 1.0;
        let omega_2 =
            - 3.0*e.powi(2)
            - 2.0*c*e;
        let omega_3 =
              (
                  2.0*delta*e.powi(2)
                + 2.0*delta*c*e
            )*chi_a
            + (
                  (2.0 - nu)*e.powi(2)
                + (2.0 - nu)*c*e
            )*chi_s;
        let omega_4 =
              3.0*(2.0*nu - 5.0)/2.0
            - 3.0*(2.0*nu - 5.0)/2.0*j
            + (14.0*nu + 17.0)/4.0*e.powi(2)
            + 2.0*(nu - 6.0)/3.0*c*e
            + 3.0*(2.0*nu - 5.0)/2.0*e.powi(2)*j
            + (6.0 - nu)*e.powi(4)
            - 2.0*(nu - 15.0)/3.0*c*e.powi(3)
            + (
                  (4.0*nu - 1.0)/2.0*e.powi(2)
                + 2.0*(4.0*nu - 1.0)*c*e
                + (4.0*nu - 1.0)*c.powi(2)*e.powi(2)
            )*chi_a.powi(2)
            + (
                - delta*e.powi(2)
                - 4.0*delta*c*e
                - 2.0*delta*c.powi(2)*e.powi(2)
            )*chi_a*chi_s
            + (
                - 1.0/2.0*e.powi(2)
                - 2.0*c*e
                - c.powi(2)*e.powi(2)
            )*chi_s.powi(2);
        let omega_5 =
              (
                - 4.0*delta*(nu - 3.0)
                + 4.0*delta*(nu - 3.0)*j
                - delta*(9.0*nu + 32.0)/16.0*e.powi(2)
                - delta*(675.0*nu - 416.0)/48.0*c*e
                - 4.0*delta*(nu - 3.0)*e.powi(2)*j
                - delta*(11.0*nu + 192.0)/16.0*e.powi(4)
                + delta*(nu - 20.0)*c*e.powi(3)
                - delta*(113.0*nu - 48.0)/8.0*c.powi(2)*e.powi(2)
                - delta*(81.0*nu - 32.0)/16.0*c.powi(3)*e.powi(3)
            )*chi_a
            + (
                  2.0*(nu.powi(2) - 8.0*nu + 6.0)
                - 2.0*(nu.powi(2) - 8.0*nu + 6.0)*j
                - (18.0*nu.powi(2) + 35.0*nu + 32.0)/16.0*e.powi(2)
                + (378.0*nu.powi(2) - 1729.0*nu + 416.0)/48.0*c*e
                + 2.0*(nu.powi(2) - 8.0*nu + 6.0)*e.powi(2)*j
                + (10.0*nu.powi(2) + 55.0*nu - 192.0)/16.0*e.powi(4)
                - (nu - 20.0)*(nu - 2.0)/2.0*c*e.powi(3)
                + (70.0*nu.powi(2) - 275.0*nu + 48.0)/8.0*c.powi(2)*e.powi(2)
                + (54.0*nu.powi(2) - 187.0*nu + 32.0)/16.0*c.powi(3)*e.powi(3)
            )*chi_s;
        let omega_6 =
            - (960.0*nu.powi(2) - 10880.0*nu + 123.0*PI*PI*nu + 2880.0)/192.0
            + (960.0*nu.powi(2) - 10880.0*nu + 123.0*PI*PI*nu + 2880.0)/192.0*j
            - (3328.0*nu.powi(2) - 20960.0*nu + 615.0*PI*PI*nu - 15168.0)/384.0*e.powi(2)
            - (23.0*nu - 102.0)/6.0*c*e
            - (480.0*nu.powi(2) - 14144.0*nu + 123.0*PI*PI*nu + 11520.0)/192.0*e.powi(2)*j
            + 5.0*(2.0*nu - 5.0)*c*e*j
            + (13.0*nu.powi(2) - 496.0*nu - 462.0)/24.0*e.powi(4)
            - (112.0*nu - 99.0)/6.0*c*e.powi(3)
            + 6.0*nu*c.powi(2)*e.powi(2)
            - (5.0*nu.powi(2) + 34.0*nu - 90.0)/2.0*e.powi(4)*j
            - 5.0*(2.0*nu - 5.0)*c*e.powi(3)*j
            + 3.0*(7.0*nu - 12.0)/4.0*e.powi(6)
            + 15.0*(nu - 4.0)/2.0*c*e.powi(5)
            + 2.0*nu*c.powi(3)*e.powi(3)
            + (
                - 6.0*nu.powi(2)
                + 46.0*nu
                - 11.0
                + (6.0*nu.powi(2) - 46.0*nu + 11.0)*j
                - (62.0*nu.powi(2) - 11.0*nu - 3.0)/6.0*e.powi(2)
                - 2.0*(2.0*nu - 3.0)*(4.0*nu - 1.0)/3.0*c*e
                + (-6.0*nu.powi(2) + 46.0*nu - 11.0)*e.powi(2)*j
                + (2.0*nu - 63.0)*(4.0*nu - 1.0)/6.0*e.powi(4)
                + (4.0*nu - 87.0)*(4.0*nu - 1.0)/3.0*c*e.powi(3)
                - 2.0*(nu - 3.0)*(4.0*nu - 1.0)/3.0*c.powi(2)*e.powi(2)
                + (2.0*nu - 21.0)*(4.0*nu - 1.0)/3.0*c.powi(2)*e.powi(4)
            )*chi_a.powi(2)
            + (
                  2.0*delta*(9.0*nu - 11.0)
                - 2.0*delta*(9.0*nu - 11.0)*j
                + delta*(80.0*nu + 3.0)/3.0*e.powi(2)
                - 4.0*delta*(nu + 3.0)/3.0*c*e
                + 2.0*delta*(9.0*nu - 11.0)*e.powi(2)*j
                - delta*(26.0*nu - 63.0)/3.0*e.powi(4)
                - 2.0*delta*(22.0*nu - 87.0)/3.0*c*e.powi(3)
                + 4.0*delta*(nu - 3.0)/3.0*c.powi(2)*e.powi(2)
                - 2.0*delta*(2.0*nu - 21.0)/3.0*c.powi(2)*e.powi(4)
            )*chi_a*chi_s
            + (
                - 4.0*nu.powi(2)
                + 16.0*nu
                - 11.0
                + (4.0*nu.powi(2) - 16.0*nu + 11.0)*j
                - (36.0*nu.powi(2) - 137.0*nu - 3.0)/6.0*e.powi(2)
                + (3.0*nu.powi(2) - 8.0*nu - 6.0)/3.0*c*e
                + (-4.0*nu.powi(2) + 16.0*nu - 11.0)*e.powi(2)*j
                + (12.0*nu.powi(2) - 50.0*nu + 63.0)/6.0*e.powi(4)
                + (9.0*nu.powi(2) - 40.0*nu + 87.0)/3.0*c*e.powi(3)
                + 2.0*(nu - 3.0)/3.0*c.powi(2)*e.powi(2)
                - (2.0*nu - 21.0)/3.0*c.powi(2)*e.powi(4)
            )*chi_s.powi(2);
        w.powi(3)*b.powi(2)*(omega_0 + omega_2*w.powi(2) + omega_3*w.powi(3) + omega_4*w.powi(4) + omega_5*w.powi(5)
            + omega_6*w.powi(6))
    }

    /// Gamboa, Khalil and Buonanno 2024, Appendix B: prdot = w^4 e b^2 sum_k prdot_k w^k.
    #[rustfmt::skip]
    pub fn prdot(&self) -> f64 {
        let &Self { nu, delta, chi_s, chi_a, e, c, j, w, b, .. } = self;
        let prdot_0 = c;
        let prdot_2 =
              e
            - (nu + 27.0)/6.0*c
            + (nu - 21.0)/6.0*c*e.powi(2)
            - 5.0*c.powi(2)*e;
        let prdot_3 =
              (
                - 2.0*delta*e
                + 22.0*delta/3.0*c
                + 2.0*delta*c*e.powi(2)
                + 6.0*delta*c.powi(2)*e
            )*chi_a
            + (
                  (nu - 2.0)*e
                - 11.0*(nu - 2.0)/3.0*c
                + (2.0 - nu)*c*e.powi(2)
                - 3.0*(nu - 2.0)*c.powi(2)*e
            )*chi_s;
        let prdot_4 =
            - 3.0*(nu - 1.0)/2.0*e
            - (nu.powi(2) - 1035.0*nu + 1125.0)/72.0*c
            - 2.0*(2.0*nu - 5.0)*c*j
            + (nu - 11.0)/2.0*e.powi(3)
            + (nu.powi(2) + 93.0*nu + 1053.0)/36.0*c*e.powi(2)
            + (23.0*nu + 1.0)/2.0*c.powi(2)*e
            + 2.0*(2.0*nu - 5.0)*c*e.powi(2)*j
            - (nu.powi(2) + 141.0*nu - 531.0)/72.0*c*e.powi(4)
            - 5.0*(nu - 11.0)/2.0*c.powi(2)*e.powi(3)
            + 3.0*(nu + 2.0)*c.powi(3)*e.powi(2)
            + (
                - 3.0*(4.0*nu - 1.0)*e
                + 4.0*(4.0*nu - 1.0)*c
                + (1.0 - 4.0*nu)*c*e.powi(2)
                + 7.0*(4.0*nu - 1.0)*c.powi(2)*e
                + 3.0*(4.0*nu - 1.0)*c.powi(3)*e.powi(2)
            )*chi_a.powi(2)
            + (
                  6.0*delta*e
                - 8.0*delta*c
                + 2.0*delta*c*e.powi(2)
                - 14.0*delta*c.powi(2)*e
                - 6.0*delta*c.powi(3)*e.powi(2)
            )*chi_a*chi_s
            + (
                  3.0*e
                - 4.0*c
                + c*e.powi(2)
                - 7.0*c.powi(2)*e
                - 3.0*c.powi(3)*e.powi(2)
            )*chi_s.powi(2);
        let prdot_5 =
              (
                  delta*(335.0*nu - 72.0)/24.0*e
                - delta*(399.0*nu - 400.0)/16.0*c
                + 16.0*delta*(nu - 3.0)/3.0*c*j
                + 17.0*delta*(nu + 48.0)/48.0*e.powi(3)
                + delta*(211.0*nu - 1584.0)/24.0*c*e.powi(2)
                - delta*(335.0*nu + 8.0)/8.0*c.powi(2)*e
                - 16.0*delta*(nu - 3.0)/3.0*c*e.powi(2)*j
                - delta*(17.0*nu + 624.0)/48.0*c*e.powi(4)
                + delta*(4.0*nu - 59.0)*c.powi(2)*e.powi(3)
                - delta*(59.0*nu + 12.0)/2.0*c.powi(3)*e.powi(2)
                - delta*(135.0*nu - 32.0)/16.0*c.powi(4)*e.powi(3)
            )*chi_a
            + (
                - (154.0*nu.powi(2) - 857.0*nu + 72.0)/24.0*e
                + (138.0*nu.powi(2) - 1213.0*nu + 400.0)/16.0*c
                - 8.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*c*j
                - (nu + 16.0)*(22.0*nu - 51.0)/48.0*e.powi(3)
                - (146.0*nu.powi(2) - 1081.0*nu + 1584.0)/24.0*c*e.powi(2)
                + (154.0*nu.powi(2) - 817.0*nu - 8.0)/8.0*c.powi(2)*e
                + 8.0*(nu.powi(2) - 8.0*nu + 6.0)/3.0*c*e.powi(2)*j
                + (22.0*nu.powi(2) + 205.0*nu - 624.0)/48.0*c*e.powi(4)
                - (nu - 2.0)*(4.0*nu - 59.0)/2.0*c.powi(2)*e.powi(3)
                + (34.0*nu.powi(2) - 131.0*nu - 12.0)/2.0*c.powi(3)*e.powi(2)
                + (90.0*nu.powi(2) - 301.0*nu + 32.0)/16.0*c.powi(4)*e.powi(3)
            )*chi_s;
        let prdot_6 =
              (42.0*nu.powi(2) - 3026.0*nu + 123.0*PI*PI*nu - 558.0)/48.0*e
            + (5.0*nu.powi(3) - 23166.0*nu.powi(2) - 9963.0*PI*PI*nu + 314577.0*nu + 46251.0)/1296.0*c
            - 3.0*(2.0*nu - 5.0)*e*j
            + (1104.0*nu.powi(2) - 7352.0*nu + 123.0*PI*PI*nu - 6840.0)/144.0*c*j
            - (83.0*nu.powi(2) - 319.0*nu + 39.0)/12.0*e.powi(3)
            - (10.0*nu.powi(3) + 3252.0*nu.powi(2) + 1107.0*PI*PI*nu + 54522.0*nu - 48546.0)/864.0*c*e.powi(2)
            - (802.0*nu.powi(2) - 10138.0*nu + 369.0*PI*PI*nu - 4134.0)/48.0*c.powi(2)*e
            + 3.0*(2.0*nu - 5.0)*e.powi(3)*j
            - (768.0*nu.powi(2) - 11120.0*nu + 123.0*PI*PI*nu + 2160.0)/144.0*c*e.powi(2)*j
            + 15.0*(2.0*nu - 5.0)*c.powi(2)*e*j
            + (nu.powi(2) - 125.0*nu + 417.0)/24.0*e.powi(5)
            + (5.0*nu.powi(3) - 2022.0*nu.powi(2) + 2277.0*nu - 41337.0)/432.0*c*e.powi(4)
            + (239.0*nu.powi(2) - 1587.0*nu - 525.0)/12.0*c.powi(2)*e.powi(3)
            - (552.0*nu.powi(2) - 5384.0*nu + 123.0*PI*PI*nu - 1008.0)/48.0*c.powi(3)*e.powi(2)
            - (14.0*nu.powi(2) + 157.0*nu - 375.0)/6.0*c*e.powi(4)*j
            - 15.0*(2.0*nu - 5.0)*c.powi(2)*e.powi(3)*j
            - (5.0*nu.powi(3) + 234.0*nu.powi(2) - 10935.0*nu + 14067.0)/1296.0*c*e.powi(6)
            - 5.0*(nu.powi(2) - 125.0*nu + 417.0)/24.0*c.powi(2)*e.powi(5)
            + (29.0*nu.powi(2) - 67.0*nu - 90.0)/2.0*c.powi(3)*e.powi(4)
            - nu*(9.0*nu - 26.0)*c.powi(4)*e.powi(3)
            - 2.0*nu*(3.0*nu - 4.0)*c.powi(5)*e.powi(4)
            + (
                - (48.0*nu.powi(2) - 220.0*nu + 55.0)/6.0*e
                - (396.0*nu.powi(2) - 1043.0*nu + 209.0)/18.0*c
                + 4.0*(6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*c*j
                - (4.0*nu - 1.0)*(5.0*nu - 71.0)/2.0*e.powi(3)
                - (92.0*nu.powi(2) + 714.0*nu - 185.0)/3.0*c*e.powi(2)
                - (32.0*nu.powi(2) + 592.0*nu - 159.0)/6.0*c.powi(2)*e
                - 4.0*(6.0*nu.powi(2) - 46.0*nu + 11.0)/3.0*c*e.powi(2)*j
                - (4.0*nu - 1.0)*(5.0*nu - 3.0)/6.0*c*e.powi(4)
                + (4.0*nu - 1.0)*(8.0*nu - 519.0)/6.0*c.powi(2)*e.powi(3)
                + (52.0*nu.powi(2) - 309.0*nu + 75.0)/2.0*c.powi(3)*e.powi(2)
                + 5.0*(nu - 9.0)*(4.0*nu - 1.0)/2.0*c.powi(3)*e.powi(4)
                + (4.0*nu - 1.0)*(9.0*nu - 26.0)/2.0*c.powi(4)*e.powi(3)
            )*chi_a.powi(2)
            + (
                  delta*(26.0*nu - 55.0)/3.0*e
                + delta*(631.0*nu - 209.0)/9.0*c
                - 8.0*delta*(9.0*nu - 11.0)/3.0*c*j
                + delta*(17.0*nu - 71.0)*e.powi(3)
                + 2.0*delta*(46.0*nu + 185.0)/3.0*c*e.powi(2)
                + delta*(74.0*nu + 159.0)/3.0*c.powi(2)*e
                + 8.0*delta*(9.0*nu - 11.0)/3.0*c*e.powi(2)*j
                - delta*(19.0*nu + 3.0)/3.0*c*e.powi(4)
                - delta*(62.0*nu - 519.0)/3.0*c.powi(2)*e.powi(3)
                - delta*(37.0*nu - 75.0)*c.powi(3)*e.powi(2)
                - 5.0*delta*(nu - 9.0)*c.powi(3)*e.powi(4)
                - delta*(27.0*nu - 26.0)*c.powi(4)*e.powi(3)
            )*chi_a*chi_s
            + (
                - (nu.powi(2) - 52.0*nu + 55.0)/6.0*e
                - (320.0*nu.powi(2) - 1055.0*nu + 209.0)/18.0*c
                + 4.0*(4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*c*j
                - (6.0*nu.powi(2) - 29.0*nu + 71.0)/2.0*e.powi(3)
                - (13.0*nu.powi(2) - 66.0*nu - 185.0)/3.0*c*e.powi(2)
                - (51.0*nu.powi(2) - 104.0*nu - 159.0)/6.0*c.powi(2)*e
                - 4.0*(4.0*nu.powi(2) - 16.0*nu + 11.0)/3.0*c*e.powi(2)*j
                + (12.0*nu.powi(2) - 43.0*nu - 3.0)/6.0*c*e.powi(4)
                + (27.0*nu.powi(2) - 116.0*nu + 519.0)/6.0*c.powi(2)*e.powi(3)
                + 5.0*(nu - 5.0)*(2.0*nu - 3.0)/2.0*c.powi(3)*e.powi(2)
                - 5.0*(nu - 9.0)/2.0*c.powi(3)*e.powi(4)
                + (3.0*nu - 13.0)*(3.0*nu - 2.0)/2.0*c.powi(4)*e.powi(3)
            )*chi_s.powi(2);
        w.powi(4)*e*b.powi(2)*(prdot_0 + prdot_2*w.powi(2) + prdot_3*w.powi(3) + prdot_4*w.powi(4) + prdot_5*w.powi(5)
            + prdot_6*w.powi(6))
    }
}
