//! Spins in any direction: their equations, the ringdown, and the turn into the source frame. All of it goes beyond the
//! paper; docs/precession.md describes it. What they add to the planar orbit is in `dynamics::in_plane`.

mod angles;
mod ringdown;
mod spins;
#[cfg(test)]
mod tests;
mod wigner;

pub(crate) use angles::AnglesAboutJ;
pub(crate) use ringdown::{TiltedRingdown, highest_ringing};
pub(crate) use spins::{Attitude, SpinEquations};
pub(crate) use wigner::WignerRow;

/// The factor by which precession raises the top of a band, at the angular frequency `top` in 1/M.
///
/// A mode's sidebands reach l + m times the frame's rate about J, which is under 1.5 v^2 of the orbit's frequency.
pub(crate) fn widening(top: f64) -> f64 {
    1.0 + 3.0 * (0.25 * top).min(0.125).powf(2.0 / 3.0)
}
