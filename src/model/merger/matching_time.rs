//! When the ringdown is attached.

/// Gamboa et al. 2026, Eqs. (75) and (76), and never after the orbit's end:
///
/// ```text
/// t_match = t_ref,ecc + (t_ISCO - dt_ISCO) - t_ref,qc
/// ```
///
/// `t_isco` is in the background's time, and `background_lead` is t_ref,qc - t_ref,ecc. The paper prints a plus before
/// dt_ISCO, but its fit needs the minus; see docs/model.md.
pub(crate) fn matching_time(t_isco: f64, dt_isco: f64, background_lead: f64, orbit_end: f64) -> f64 {
    (t_isco - background_lead - dt_isco).min(orbit_end)
}
