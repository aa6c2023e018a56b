//! Refuses a signal for which a fast likelihood would be wrong. benches/likelihoods.py measures their errors.

use crate::error::{Error, Result};
use crate::solver::E_POWER_OF_L;
use crate::waveform::Params;

/// At the band's edge. Above it, relative binning can be off by over 1 at an SNR of 20.
const MOST_BINNED_ECCENTRICITY: f64 = 0.05;

type Check = fn(&Params) -> Result<()>;

pub(super) const APPROXIMATIONS: [(&str, Check); 3] =
    [("none", |_| Ok(())), ("relative_binning", relative_binning), ("phase_marginalization", phase_marginalization)];

/// It takes the ratio of two signals for smooth, but an eccentric orbit's harmonics beat.
fn relative_binning(params: &Params) -> Result<()> {
    let fault = match params.ellipse() {
        None => "relative binning would be wrong for a generic orbit".into(),
        Some(_) if params.is_precessing() => {
            "relative binning is not served with in-plane spins, whose sidebands beat".into()
        }
        // Peters 1964: a small eccentricity falls as the frequency to the power 19/18.
        Some((f22, e)) if e * (f22 / params.band_edge()).powf(E_POWER_OF_L / 3.0) > MOST_BINNED_ECCENTRICITY => {
            format!(
                "eccentricity = {e:.4}: relative binning would be wrong, since it needs at most \
             {MOST_BINNED_ECCENTRICITY} at the band's lower edge"
            )
        }
        Some(_) => return Ok(()),
    };
    Err(Error::Argument(format!(
        "{fault}; use the full likelihood (gaussian_noise in PyCBC), or bilby's multiband one"
    )))
}

/// The analytic integral turns the whole signal by twice the phase.
fn phase_marginalization(params: &Params) -> Result<()> {
    if params.is_precessing() {
        let message = "with in-plane spins, phi_ref turns the signal by no single angle, so the analytic marginalization \
                       over the phase would be wrong; turn it off, or use seobnrv6ehm.bilby.Likelihood";
        return Err(Error::Argument(message.into()));
    }
    match Vec::from_iter(params.modes().filter(|mode| mode.1 != 2)) {
        others if others.is_empty() => Ok(()),
        others => Err(Error::Argument(format!(
            "the modes {others:?} have m other than 2, so the analytic marginalization over the phase would be wrong; \
             turn it off (phase_marginalization in bilby, marginalize_phase in PyCBC, --margphi in LALInference), or \
             set mode_array=[(2, 2)] (--modeList 22)"
        ))),
    }
}
