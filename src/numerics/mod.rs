//! Physics-free tools: number types, vector lanes, Chebyshev series and roots.

mod chebyshev;
mod complex;
mod crossing;
mod dispatch;
mod dual;
mod factorials;
mod fft;
mod gridding;
mod halfband;
mod horner;
mod inversion;
mod kaiser;
mod lanes;
mod memory;
mod minimum;
mod moments;
mod onset;
mod piecewise;
mod quaternion;
mod real;
mod roots;
mod singles;
mod stencil;
mod step_control;
#[cfg(test)]
mod tests;
mod turns;
mod wide;

pub(crate) use chebyshev::{Basis, Grid, Series};
pub(crate) use complex::Cx;
pub(crate) use crossing::first_failure;
pub use dispatch::InstructionSet;
pub(crate) use dispatch::Kernel;
pub(crate) use dual::{Dual, Fixed};
pub(crate) use factorials::factorials;
pub(crate) use fft::{fft_size, reserve_for_plan};
pub(crate) use gridding::{Gridding, KERNEL_BINS, KERNEL_TERMS, Kernels, OVERSAMPLING};
pub(crate) use halfband::{Halfband, PASSBAND, SPREAD, add_decimated_packs};
pub(crate) use horner::Powers;
pub(crate) use inversion::places_of;
pub(crate) use kaiser::{fill_with_kaiser_ramp, kaiser_ramp};
pub(crate) use lanes::{LANES, Lanes, Row, hidden, vectorized};
pub(crate) use memory::{TryGrow, try_filled};
pub(crate) use minimum::local_minimum;
pub(crate) use moments::{MOST_POWER, gaussian_moments, normal_distribution};
pub(crate) use onset::{early_step, smooth_step};
pub(crate) use piecewise::Piecewise;
pub(crate) use quaternion::{Quaternion, Y_AXIS, Z_AXIS};
pub(crate) use real::{Elementary, MulAdd, Real, polynomial, powers, unrolled};
pub(crate) use roots::{bracketed_root, damped_newton, first_root, newton_from_one};
pub(crate) use singles::{PACKED, Pack, Reals, Singles, chebyshev_singles, narrowed};
pub(crate) use stencil::{CENTRE, Stencil};
pub(crate) use step_control::StepControl;
pub(crate) use turns::Turns;

/// The Euler-Mascheroni constant.
pub(crate) const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
