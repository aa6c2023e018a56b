//! Post-Newtonian series of the quasi-circular factorized modes.

use crate::model::binary::{Binary, Calibration};
use std::f64::consts::PI;

/// One mode's coefficients, indexed by the power of v = Omega^(1/3) unless noted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ModeSeries {
    /// rho_lm - 1.
    pub rho: [f64; 11],
    /// The part of rho_lm that multiplies euler_gamma + log(2 m v).
    pub rho_log: [f64; 11],
    /// delta times the spin part of an odd-m amplitude.
    pub spin: [f64; 8],
    /// Its imaginary part, which multiplies (E Omega)^2.
    pub spin_imaginary: f64,
    /// The phase delta_lm, in the first three powers of E Omega.
    pub phase: [f64; 3],
    /// The phase's term in v^5.
    pub phase_v5: f64,
    /// What the radiation reaction adds to `rho`.
    pub flux_rho: [f64; 11],
    /// What the radiation reaction adds to `spin`.
    pub flux_spin: [f64; 8],
}

/// Pompili et al. 2023 (arXiv:2303.18039), Sec. III for (2,2) and Appendix B for the rest, with v = Omega^(1/3):
///
/// ```text
/// rho_lm       = 1 + sum_k (rho_k + rho_log_k (euler_gamma + log(2 m v))) v^k
/// delta f_lm^S = sum_k spin_k v^k + i spin_imaginary (E Omega)^2
/// delta_lm     = phase_0 E Omega + phase_1 (E Omega)^2 + phase_2 (E Omega)^3 + phase_v5 v^5
/// ```
///
/// `flux_rho` is nu times Gamboa et al. 2026, Eq. (89), and `flux_spin` is delta times their Eq. (44).
#[rustfmt::skip]
pub(crate) fn mode_series(binary: &Binary, calibration: &Calibration, l: usize, m: usize) -> ModeSeries {
    let &Binary { nu, delta, chi_s, chi_a, .. } = binary;
    let a_test = (1.0 - 2.0*nu)*chi_s + delta*chi_a;
    let mut s = ModeSeries::default();
    match (l, m) {
        (2, 2) => {
            s.rho[2] = (55.0*nu - 86.0)/84.0;
            s.rho[3] =
                - 2.0*delta/3.0*chi_a
                + 2.0*(nu - 1.0)/3.0*chi_s;
            s.rho[4] =
                  (19583.0*nu.powi(2) - 66050.0*nu - 82220.0)/42336.0
                + delta.powi(2)/2.0*chi_a.powi(2)
                + delta*chi_a*chi_s
                + 1.0/2.0*chi_s.powi(2);
            s.rho[5] =
                - delta*(19.0*nu + 68.0)/42.0*chi_a
                + (209.0*nu.powi(2) + 343.0*nu - 204.0)/126.0*chi_s;
            s.rho[6] =
                  (
                      265518625.0*nu.powi(3)
                    - 1887618300.0*nu.powi(2)
                    - 4899392500.0*nu
                    + 208835550.0*PI*PI*nu
                    + 12455352904.0
                )/977961600.0
                - (972.0*nu.powi(2) + 457.0*nu - 178.0)/504.0*chi_a.powi(2)
                - delta*(781.0*nu - 178.0)/252.0*chi_a*chi_s
                + (560.0*nu.powi(2) - 1817.0*nu + 178.0)/504.0*chi_s.powi(2);
            s.rho[7] =
                  delta*(97865.0*nu.powi(2) + 802240.0*nu + 74932.0)/63504.0*chi_a
                + (50803.0*nu.powi(3) - 245717.0*nu.powi(2) + 896988.0*nu + 74932.0)/63504.0*chi_s
                - delta*(4.0*nu - 1.0)/3.0*chi_a.powi(3)
                - (nu + 1.0)*(4.0*nu - 1.0)*chi_a.powi(2)*chi_s
                + delta*(2.0*nu + 1.0)*chi_a*chi_s.powi(2)
                + (3.0*nu + 1.0)/3.0*chi_s.powi(3);
            s.rho[8] =
                - 387216563023.0/160190110080.0
                + 18353.0/21168.0*a_test.powi(2)
                - 1.0/8.0*a_test.powi(4);
            s.rho[10] = -16094530514677.0/533967033600.0;
            s.rho_log[6] = -428.0/105.0;
            s.rho_log[8] = 9202.0/2205.0;
            s.rho_log[10] = 439877.0/55566.0;
            s.phase[0] = 7.0/3.0;
            s.phase[1] =
                  428.0*PI/105.0
                - 4.0*delta/3.0*chi_a
                + 4.0*(2.0*nu - 1.0)/3.0*chi_s;
            s.phase[2] = (-77105.0 + 15408.0*PI*PI)/2835.0;
            s.phase_v5 = -24.0*nu;
            s.flux_rho[8] = calibration.flux_22_v8*nu;
            s.flux_rho[10] = calibration.flux_22_v10*nu;
        }
        (2, 1) => {
            s.rho[2] = (46.0*nu - 177.0)/168.0;
            s.rho[4] = (7404.0*nu.powi(2) - 43972.0*nu - 47009.0)/56448.0;
            s.rho[6] = 7613184941.0/2607897600.0;
            s.rho[8] = -1168617463883.0/911303737344.0;
            s.rho[10] = -63735873771463.0/16569158860800.0;
            s.rho_log[6] = -107.0/105.0;
            s.rho_log[8] = 6313.0/5880.0;
            s.rho_log[10] = 5029963.0/5927040.0;
            s.spin[1] =
                - 3.0/2.0*chi_a
                - 3.0*delta/2.0*chi_s;
            s.spin[3] =
                  (131.0*nu + 427.0)/84.0*chi_a
                + delta*(79.0*nu + 427.0)/84.0*chi_s;
            s.spin[4] =
                - delta*(2.0*nu + 3.0)*chi_a.powi(2)
                + 3.0*(7.0*nu - 4.0)/2.0*chi_a*chi_s
                + delta*(nu - 6.0)/2.0*chi_s.powi(2);
            s.spin[5] =
                - (6327.0*nu.powi(2) - 8797.0*nu + 5103.0)/1008.0*chi_a
                + delta*(613.0*nu.powi(2) + 1709.0*nu - 5103.0)/1008.0*chi_s
                - 3.0*(4.0*nu - 1.0)/4.0*chi_a.powi(3)
                - 3.0*delta*(4.0*nu - 3.0)/4.0*chi_a.powi(2)*chi_s
                - 3.0*(8.0*nu - 3.0)/4.0*chi_a*chi_s.powi(2)
                + 3.0*delta/4.0*chi_s.powi(3);
            s.spin[6] =
                  delta*(720.0*nu.powi(2) - 9287.0*nu + 16652.0)/1008.0*chi_a.powi(2)
                + (9487.0*nu.powi(2) - 39264.0*nu + 16652.0)/504.0*chi_a*chi_s
                + delta*(1946.0*nu.powi(2) - 2633.0*nu + 16652.0)/1008.0*chi_s.powi(2);
            s.phase[0] = 2.0/3.0;
            s.phase[1] = 107.0*PI/105.0;
            s.phase[2] = 2.0*(-4760.0 + 963.0*PI*PI)/2835.0;
            s.phase_v5 = -25.0*nu/2.0;
            s.flux_rho[6] = 1.65*nu;
            s.flux_rho[8] = 24.3*nu;
            s.flux_rho[10] = 80.0*nu;
        }
        (3, 3) => {
            s.rho[2] = (4.0*nu - 7.0)/6.0;
            s.rho[4] = (1788.0*nu.powi(2) - 7444.0*nu - 6719.0)/3960.0;
            s.rho[6] = (
                  235415600.0*nu.powi(3)
                - 1614771480.0*nu.powi(2)
                - 4569077520.0*nu
                + 193918725.0*PI*PI*nu
                + 12812406268.0
            )/908107200.0;
            s.rho[8] = -57566572157.0/8562153600.0;
            s.rho[10] = -903823148417327.0/30566888352000.0;
            s.rho_log[6] = -26.0/7.0;
            s.rho_log[8] = 13.0/3.0;
            s.rho_log[10] = 87347.0/13860.0;
            s.spin[3] =
                  (19.0*nu - 4.0)/2.0*chi_a
                + delta*(5.0*nu - 4.0)/2.0*chi_s;
            s.spin[4] =
                - 3.0*delta*(4.0*nu - 1.0)/2.0*chi_a.powi(2)
                - 3.0*(4.0*nu - 1.0)*chi_a*chi_s
                + 3.0*delta/2.0*chi_s.powi(2);
            s.spin[5] =
                  (814.0*nu.powi(2) - 593.0*nu + 40.0)/60.0*chi_a
                + delta*(482.0*nu.powi(2) + 33.0*nu + 40.0)/60.0*chi_s;
            s.spin[6] =
                - delta*(48.0*nu.powi(2) - 22.0*nu + 7.0)/4.0*chi_a.powi(2)
                + (88.0*nu.powi(2) - 2.0*nu - 7.0)/2.0*chi_a*chi_s
                + delta*(24.0*nu.powi(2) - 54.0*nu - 7.0)/4.0*chi_s.powi(2);
            s.spin_imaginary =
                  (7339.0*nu - 2187.0)/540.0*chi_a
                + delta*(2965.0*nu - 2187.0)/540.0*chi_s;
            s.phase[0] = 13.0/10.0;
            s.phase[1] = 39.0*PI/7.0;
            s.phase[2] = (-1594789.0 + 234000.0*PI*PI)/21000.0;
            s.phase_v5 = -80897.0*nu/2430.0;
            s.flux_rho[8] = 12.0*nu;
            s.flux_rho[10] = -222.0*nu;
        }
        (3, 2) => {
            s.rho[1] = -4.0*nu/(3.0*(3.0*nu - 1.0))*chi_s;
            s.rho[2] =
                  (320.0*nu.powi(2) - 1115.0*nu + 328.0)/(270.0*(3.0*nu - 1.0))
                - 16.0*nu.powi(2)/(9.0*(3.0*nu - 1.0).powi(2))*chi_s.powi(2);
            s.rho[3] =
                - delta*(13.0*nu + 2.0)/(9.0*(3.0*nu - 1.0))*chi_a
                + (3035.0*nu.powi(3) + 2515.0*nu.powi(2) - 1478.0*nu + 90.0)/(405.0*(3.0*nu - 1.0).powi(2))*chi_s
                - 320.0*nu.powi(3)/(81.0*(3.0*nu - 1.0).powi(3))*chi_s.powi(3);
            s.rho[4] =
                  (
                      3085640.0*nu.powi(4)
                    - 20338960.0*nu.powi(3)
                    - 4725605.0*nu.powi(2)
                    + 8050045.0*nu
                    - 1444528.0
                )/(1603800.0*(3.0*nu - 1.0).powi(2))
                - (12.0*nu.powi(2) - 9.0*nu + 1.0)/(3.0*(3.0*nu - 1.0))*chi_a.powi(2)
                - 2.0*delta*(25.0*nu.powi(2) + 44.0*nu - 9.0)/(27.0*(3.0*nu - 1.0).powi(2))*chi_a*chi_s
                + (
                      2452.0*nu.powi(4)
                    + 1997.0*nu.powi(3)
                    - 1435.0*nu.powi(2)
                    + 387.0*nu
                    - 81.0
                )/(243.0*(3.0*nu - 1.0).powi(3))*chi_s.powi(2);
            s.rho[5] =
                  delta*(
                      889673.0*nu.powi(3)
                    - 1514740.0*nu.powi(2)
                    + 1128531.0*nu
                    - 245344.0
                )/(106920.0*(3.0*nu - 1.0).powi(2))*chi_a
                + (
                      11842250.0*nu.powi(5)
                    + 40204523.0*nu.powi(4)
                    - 101706029.0*nu.powi(3)
                    + 70519165.0*nu.powi(2)
                    - 20471053.0*nu
                    + 2208096.0
                )/(962280.0*(3.0*nu - 1.0).powi(3))*chi_s
                - 8.0*nu*(12.0*nu.powi(2) - 9.0*nu + 1.0)/(9.0*(3.0*nu - 1.0).powi(2))*chi_a.powi(2)*chi_s
                - 16.0*delta*nu*(38.0*nu.powi(2) + 46.0*nu - 9.0)/(81.0*(3.0*nu - 1.0).powi(3))*chi_a*chi_s.powi(2)
                + 8.0*nu*(
                      12022.0*nu.powi(4)
                    + 5441.0*nu.powi(3)
                    - 5029.0*nu.powi(2)
                    + 1269.0*nu
                    - 243.0
                )/(2187.0*(3.0*nu - 1.0).powi(4))*chi_s.powi(3);
            s.rho[6] = 5849948554.0/940355325.0;
            s.rho[8] = -10607269449358.0/3072140846775.0;
            s.rho[10] = -1.312549797426453e+18/1.7626408108371562e+17;
            s.rho_log[6] = -104.0/63.0;
            s.rho_log[8] = 17056.0/8505.0;
            s.rho_log[10] = 18778864.0/12629925.0;
            s.phase[0] = -(33.0*nu + 10.0)/(15.0*(3.0*nu - 1.0));
            s.phase[1] = 52.0*PI/21.0;
            s.phase[2] = 8.0*(-7973.0 + 1170.0*PI*PI)/2835.0;
            s.flux_rho[6] = -0.25*nu;
            s.flux_rho[8] = -6.5*nu;
            s.flux_rho[10] = 98.0*nu;
        }
        (3, 1) => {
            s.rho[2] = -(4.0*nu + 13.0)/18.0;
            s.rho[4] = -(3316.0*nu.powi(2) + 6740.0*nu - 101.0)/7128.0;
            s.rho[6] = 11706720301.0/6129723600.0;
            s.rho[8] = 2606097992581.0/4854741091200.0;
            s.rho_log[6] = -26.0/63.0;
            s.rho_log[8] = 169.0/567.0;
            s.spin[3] =
                  (11.0*nu - 4.0)/2.0*chi_a
                + delta*(13.0*nu - 4.0)/2.0*chi_s;
            s.flux_spin[4] =
                  delta*(-12.0*nu - 5.0)/2.0*chi_a.powi(2)
                + (4.0*nu - 5.0)*chi_a*chi_s
                - delta*5.0/2.0*chi_s.powi(2);
        }
        (4, 4) => {
            s.rho[2] = (2625.0*nu.powi(2) - 5870.0*nu + 1614.0)/(1320.0*(3.0*nu - 1.0));
            s.rho[3] =
                - delta*(39.0*nu - 10.0)/(15.0*(3.0*nu - 1.0))*chi_a
                + (2.0*nu - 1.0)*(21.0*nu - 10.0)/(15.0*(3.0*nu - 1.0))*chi_s;
            s.rho[4] =
                  (
                      1252563795.0*nu.powi(4)
                    - 6733146000.0*nu.powi(3)
                    - 313857376.0*nu.powi(2)
                    + 2338945704.0*nu
                    - 511573572.0
                )/(317116800.0*(3.0*nu - 1.0).powi(2))
                - (4.0*nu - 1.0)/2.0*chi_a.powi(2)
                + delta*chi_a*chi_s
                + 1.0/2.0*chi_s.powi(2);
            s.rho[5] =
                  delta*(
                      8955.0*nu.powi(3)
                    - 57990.0*nu.powi(2)
                    + 42716.0*nu
                    - 8280.0
                )/(6600.0*(3.0*nu - 1.0).powi(2))*chi_a
                + (
                      88650.0*nu.powi(4)
                    + 128085.0*nu.powi(3)
                    - 176418.0*nu.powi(2)
                    + 66284.0*nu
                    - 8280.0
                )/(6600.0*(3.0*nu - 1.0).powi(2))*chi_s;
            s.rho[6] = 16600939332793.0/1098809712000.0;
            s.rho[8] = -2458098716231461.0/277527938688000.0;
            s.rho[10] = -3298939548694945.0/109313985388608.0;
            s.rho_log[6] = -12568.0/3465.0;
            s.rho_log[8] = 845198.0/190575.0;
            s.rho_log[10] = 22324502267.0/3815311500.0;
            s.phase[0] = -(219.0*nu + 112.0)/(120.0*(3.0*nu - 1.0));
            s.phase[1] = 25136.0*PI/3465.0;
            s.phase[2] = 8.0*(-4776849.0 + 628400.0*PI*PI)/259875.0;
            s.flux_rho[6] = -3.56*nu;
            s.flux_rho[8] = 15.3*nu;
            s.flux_rho[10] = -216.0*nu;
        }
        (4, 3) => {
            s.rho[2] = (160.0*nu.powi(2) - 547.0*nu + 222.0)/(176.0*(2.0*nu - 1.0));
            s.rho[4] = -6894273.0/7047040.0;
            s.rho[6] = 1664224207351.0/195343948800.0;
            s.rho[8] = -2465107182496333.0/460490801971200.0;
            s.rho_log[6] = -1571.0/770.0;
            s.rho_log[8] = 174381.0/67760.0;
            s.spin[1] =
                  5.0*nu/(2.0*(2.0*nu - 1.0))*chi_a
                - 5.0*delta*nu/(2.0*(2.0*nu - 1.0))*chi_s;
            s.spin[3] =
                  nu*(3143.0*nu - 2661.0)/(132.0*(2.0*nu - 1.0))*chi_a
                + 23.0*delta*nu*(23.0*nu + 87.0)/(132.0*(2.0*nu - 1.0))*chi_s;
            s.spin[4] =
                - delta*(72.0*nu.powi(2) - 74.0*nu + 9.0)/(6.0*(2.0*nu - 1.0))*chi_a.powi(2)
                - (137.0*nu.powi(2) - 108.0*nu + 18.0)/(6.0*(2.0*nu - 1.0))*chi_a*chi_s
                - delta*(35.0*nu.powi(2) + 2.0*nu + 9.0)/(6.0*(2.0*nu - 1.0))*chi_s.powi(2);
            s.phase[0] = -(4961.0*nu + 486.0)/(810.0*(2.0*nu - 1.0));
            s.phase[1] = 1571.0*PI/385.0;
            s.flux_rho[4] = -0.654*nu;
            s.flux_rho[6] = -3.73*nu;
            s.flux_rho[8] = 18.0*nu;
        }
        (4, 2) => {
            s.rho[2] = (285.0*nu.powi(2) - 3530.0*nu + 1146.0)/(1320.0*(3.0*nu - 1.0));
            s.rho[3] =
                - delta*(21.0*nu - 10.0)/(15.0*(3.0*nu - 1.0))*chi_a
                + (2.0*nu - 1.0)*(39.0*nu - 10.0)/(15.0*(3.0*nu - 1.0))*chi_s;
            s.rho[4] = -(
                  379526805.0*nu.powi(4)
                + 3047981160.0*nu.powi(3)
                - 1204388696.0*nu.powi(2)
                - 295834536.0*nu
                + 114859044.0
            )/(317116800.0*(3.0*nu - 1.0).powi(2));
            s.rho[6] = 848238724511.0/219761942400.0;
            s.rho_log[6] = -3142.0/3465.0;
        }
        (4, 1) => {
            s.rho[2] = (288.0*nu.powi(2) - 1385.0*nu + 602.0)/(528.0*(2.0*nu - 1.0));
            s.rho[4] = -7775491.0/21141120.0;
            s.rho[6] = 1227423222031.0/1758095539200.0;
            s.rho_log[6] = -1571.0/6930.0;
            s.spin[1] =
                  5.0*nu/(2.0*(2.0*nu - 1.0))*chi_a
                - 5.0*delta*nu/(2.0*(2.0*nu - 1.0))*chi_s;
        }
        (5, 5) => {
            s.rho[2] = (512.0*nu.powi(2) - 1298.0*nu + 487.0)/(390.0*(2.0*nu - 1.0));
            s.rho[4] = -3353747.0/2129400.0;
            s.rho[6] = 190606537999247.0/11957879934000.0;
            s.rho[8] = -2427283919898583.0/236287707495840.0;
            s.rho[10] = -3.752065411243151e+16/1209497702744331.0;
            s.rho_log[6] = -1546.0/429.0;
            s.rho_log[8] = 376451.0/83655.0;
            s.rho_log[10] = 2592446431.0/456756300.0;
            s.spin[3] =
                  10.0*(11.0*nu.powi(2) - 7.0*nu + 1.0)/(3.0*(2.0*nu - 1.0))*chi_a
                + 10.0*delta*(3.0*nu.powi(2) - 3.0*nu + 1.0)/(3.0*(2.0*nu - 1.0))*chi_s;
            s.spin[4] =
                - 5.0*delta*(4.0*nu - 1.0)/2.0*chi_a.powi(2)
                - 5.0*(4.0*nu - 1.0)*chi_a*chi_s
                + 5.0*delta/2.0*chi_s.powi(2);
            s.flux_rho[4] = -2.608*nu;
            s.flux_rho[6] = 1.13*nu;
            s.flux_rho[8] = -35.1*nu;
        }
        (5, 4) => {
            s.rho[2] = (
                  33320.0*nu.powi(3)
                - 127610.0*nu.powi(2)
                + 96019.0*nu
                - 17448.0
            )/(13650.0*(5.0*nu.powi(2) - 5.0*nu + 1.0));
            s.rho[4] = -16213384.0/15526875.0;
        }
        (5, 3) => {
            s.rho[2] = (176.0*nu.powi(2) - 850.0*nu + 375.0)/(390.0*(2.0*nu - 1.0));
            s.rho[4] = -410833.0/709800.0;
        }
        (5, 2) => {
            s.rho[2] = (
                  21980.0*nu.powi(3)
                - 104930.0*nu.powi(2)
                + 84679.0*nu
                - 15828.0
            )/(13650.0*(5.0*nu.powi(2) - 5.0*nu + 1.0));
            s.rho[4] = -7187914.0/15526875.0;
        }
        (5, 1) => {
            s.rho[2] = (8.0*nu.powi(2) - 626.0*nu + 319.0)/(390.0*(2.0*nu - 1.0));
            s.rho[4] = -31877.0/304200.0;
        }
        (6, 6) => {
            s.rho[2] = (273.0*nu.powi(3) - 861.0*nu.powi(2) + 602.0*nu - 106.0)/(84.0*(5.0*nu.powi(2) - 5.0*nu + 1.0));
            s.rho[4] = -1025435.0/659736.0;
        }
        (6, 5) => {
            s.rho[2] = (220.0*nu.powi(3) - 910.0*nu.powi(2) + 838.0*nu - 185.0)/(144.0*(nu - 1.0)*(3.0*nu - 1.0));
        }
        (6, 4) => {
            s.rho[2] = (133.0*nu.powi(3) - 581.0*nu.powi(2) + 462.0*nu - 86.0)/(84.0*(5.0*nu.powi(2) - 5.0*nu + 1.0));
            s.rho[4] = -476887.0/659736.0;
        }
        (6, 3) => {
            s.rho[2] = (156.0*nu.powi(3) - 750.0*nu.powi(2) + 742.0*nu - 169.0)/(144.0*(nu - 1.0)*(3.0*nu - 1.0));
        }
        (6, 2) => {
            s.rho[2] = (49.0*nu.powi(3) - 413.0*nu.powi(2) + 378.0*nu - 74.0)/(84.0*(5.0*nu.powi(2) - 5.0*nu + 1.0));
            s.rho[4] = -817991.0/3298680.0;
        }
        (6, 1) => {
            s.rho[2] = (124.0*nu.powi(3) - 670.0*nu.powi(2) + 694.0*nu - 161.0)/(144.0*(nu - 1.0)*(3.0*nu - 1.0));
        }
        (7, 7) => {
            s.rho[2] = (1380.0*nu.powi(3) - 4963.0*nu.powi(2) + 4246.0*nu - 906.0)/(714.0*(nu - 1.0)*(3.0*nu - 1.0));
        }
        (7, 6) => {
            s.rho[2] = (
                  6104.0*nu.powi(4)
                - 29351.0*nu.powi(3)
                + 37828.0*nu.powi(2)
                - 16185.0*nu
                + 2144.0
            )/(1666.0*(7.0*nu.powi(3) - 14.0*nu.powi(2) + 7.0*nu - 1.0));
        }
        (7, 5) => {
            s.rho[2] = (804.0*nu.powi(3) - 3523.0*nu.powi(2) + 3382.0*nu - 762.0)/(714.0*(nu - 1.0)*(3.0*nu - 1.0));
        }
        (7, 4) => {
            s.rho[2] = (
                  41076.0*nu.powi(4)
                - 217959.0*nu.powi(3)
                + 298872.0*nu.powi(2)
                - 131805.0*nu
                + 17756.0
            )/(14994.0*(7.0*nu.powi(3) - 14.0*nu.powi(2) + 7.0*nu - 1.0));
        }
        (7, 3) => {
            s.rho[2] = (420.0*nu.powi(3) - 2563.0*nu.powi(2) + 2806.0*nu - 666.0)/(714.0*(nu - 1.0)*(3.0*nu - 1.0));
        }
        (7, 2) => {
            s.rho[2] = (
                  32760.0*nu.powi(4)
                - 190239.0*nu.powi(3)
                + 273924.0*nu.powi(2)
                - 123489.0*nu
                + 16832.0
            )/(14994.0*(7.0*nu.powi(3) - 14.0*nu.powi(2) + 7.0*nu - 1.0));
        }
        (7, 1) => {
            s.rho[2] = (228.0*nu.powi(3) - 2083.0*nu.powi(2) + 2518.0*nu - 618.0)/(714.0*(nu - 1.0)*(3.0*nu - 1.0));
        }
        (8, 8) => {
            s.rho[2] = (
                  12243.0*nu.powi(4)
                - 53445.0*nu.powi(3)
                + 64659.0*nu.powi(2)
                - 26778.0*nu
                + 3482.0
            )/(2736.0*(7.0*nu.powi(3) - 14.0*nu.powi(2) + 7.0*nu - 1.0));
        }
        (8, 7) => {
            s.rho[2] = (
                  38920.0*nu.powi(4)
                - 207550.0*nu.powi(3)
                + 309498.0*nu.powi(2)
                - 154099.0*nu
                + 23478.0
            )/(18240.0*(2.0*nu - 1.0)*(2.0*nu.powi(2) - 4.0*nu + 1.0));
        }
        (8, 6) => {
            s.rho[2] = (
                  2653.0*nu.powi(4)
                - 13055.0*nu.powi(3)
                + 17269.0*nu.powi(2)
                - 7498.0*nu
                + 1002.0
            )/(912.0*(7.0*nu.powi(3) - 14.0*nu.powi(2) + 7.0*nu - 1.0));
        }
        (8, 5) => {
            s.rho[2] = (
                  6056.0*nu.powi(4)
                - 34598.0*nu.powi(3)
                + 54642.0*nu.powi(2)
                - 28055.0*nu
                + 4350.0
            )/(3648.0*(2.0*nu - 1.0)*(2.0*nu.powi(2) - 4.0*nu + 1.0));
        }
        (8, 4) => {
            s.rho[2] = (
                  4899.0*nu.powi(4)
                - 28965.0*nu.powi(3)
                + 42627.0*nu.powi(2)
                - 19434.0*nu
                + 2666.0
            )/(2736.0*(7.0*nu.powi(3) - 14.0*nu.powi(2) + 7.0*nu - 1.0));
        }
        (8, 3) => {
            s.rho[2] = (
                  24520.0*nu.powi(4)
                - 149950.0*nu.powi(3)
                + 249018.0*nu.powi(2)
                - 131059.0*nu
                + 20598.0
            )/(18240.0*(2.0*nu - 1.0)*(2.0*nu.powi(2) - 4.0*nu + 1.0));
        }
        (8, 2) => {
            s.rho[2] = (
                  3063.0*nu.powi(4)
                - 22845.0*nu.powi(3)
                + 37119.0*nu.powi(2)
                - 17598.0*nu
                + 2462.0
            )/(2736.0*(7.0*nu.powi(3) - 14.0*nu.powi(2) + 7.0*nu - 1.0));
        }
        (8, 1) => {
            s.rho[2] = (
                  21640.0*nu.powi(4)
                - 138430.0*nu.powi(3)
                + 236922.0*nu.powi(2)
                - 126451.0*nu
                + 20022.0
            )/(18240.0*(2.0*nu - 1.0)*(2.0*nu.powi(2) - 4.0*nu + 1.0));
        }
        _ => unreachable!("the model has modes with 2 <= l <= 8 and 1 <= m <= l"),
    }
    s
}
