//! The spins and the co-precessing frame along an orbit, which they do not act on. docs/numerics.md explains the scheme.

mod follower;
mod piece;
mod speeds;
mod stored;

pub(crate) use stored::Frame;
