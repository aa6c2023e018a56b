//! The model's equations, and nothing about how they are solved.
//!
//! Units are G = c = M = 1, with momenta per reduced mass.

pub(crate) mod binary;
pub(crate) mod dynamics;
pub(crate) mod merger;
pub(crate) mod modes;
pub(crate) mod precession;
