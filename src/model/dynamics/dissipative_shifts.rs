//! Written by `make dissipative-shifts`; validation/dissipative_shifts.py has the derivation.

/// The 2.5PN shifts of (r, prstar, L) through e^7: the counterpart of Gamboa, Khalil and Buonanno 2024
/// (arXiv:2412.12831), Eq. (40), in the gauge alpha = -2, beta = -1.
#[rustfmt::skip]
pub(super) fn dissipative_shifts(nu: f64, omega_avg: f64, e: f64, zeta: f64) -> [f64; 3] {
    let waves: [_; 8] = std::array::from_fn(|n| (n as f64*zeta).sin_cos());
    let (s, c) = (waves.map(|wave| wave.0), waves.map(|wave| wave.1));
    let r = (- 1208.0*s[1]/15.0)*e.powi(1)
        + (284.0*s[2]/45.0)*e.powi(2)
        + (- 7222.0*s[1]/15.0 - 703.0*s[3]/180.0)*e.powi(3)
        + (1003.0*s[2]/45.0 + 23.0*s[4]/10.0)*e.powi(4)
        + (- 534313.0*s[1]/360.0 - 4619.0*s[3]/288.0 - 9517.0*s[5]/7200.0)*e.powi(5)
        + (93.0*s[2]/2.0 + 11962.0*s[4]/1125.0 + 1681.0*s[6]/2250.0)*e.powi(6)
        + (- 606197.0*s[1]/180.0 - 532033.0*s[3]/14400.0 - 96821.0*s[5]/14400.0 - 42031.0*s[7]/100800.0)*e.powi(7);
    let prstar = (- 64.0/5.0)*e.powi(0)
        + (- 712.0*c[1]/15.0)*e.powi(1)
        + (- 3344.0*c[2]/45.0 - 2368.0/15.0)*e.powi(2)
        + (- 4597.0*c[1]/9.0 - 577.0*c[3]/36.0)*e.powi(3)
        + (- 21097.0*c[2]/36.0 - 173.0*c[4]/180.0 - 35894.0/45.0)*e.powi(4)
        + (- 580853.0*c[1]/240.0 - 36769.0*c[3]/288.0 + 133.0*c[5]/288.0)*e.powi(5)
        + (- 3349589.0*c[2]/1440.0 - 121607.0*c[4]/18000.0 - 8149.0*c[6]/36000.0 - 108717.0/40.0)*e.powi(6)
        + (- 8834609.0*c[1]/1152.0 - 25105457.0*c[3]/48000.0 + 487973.0*c[5]/144000.0 + 16069.0*c[7]/144000.0)*e.powi(7);
    let l = (- 128.0*s[1]/5.0)*e.powi(1)
        + (22.0*s[2]/5.0)*e.powi(2)
        + (- 318.0*s[1]/5.0 - 26.0*s[3]/15.0)*e.powi(3)
        + (69.0*s[2]/5.0 + 1.0*s[4]/1.0)*e.powi(4)
        + (- 508.0*s[1]/5.0 - 92.0*s[3]/15.0 - 12.0*s[5]/25.0)*e.powi(5)
        + (121.0*s[2]/5.0 + 139.0*s[4]/40.0 + 7.0*s[6]/30.0)*e.powi(6)
        + (- 698.0*s[1]/5.0 - 349.0*s[3]/30.0 - 89.0*s[5]/50.0 - 4.0*s[7]/35.0)*e.powi(7);
    [nu*omega_avg*r, nu*omega_avg.powi(2)*prstar, nu*omega_avg.powf(4.0/3.0)*l]
}
