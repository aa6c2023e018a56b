//! A signal against the data of a network of detectors. docs/numerics.md explains the method.

mod cascade;
mod cells;
mod detector;
mod distances;
mod found;
mod marginal;
mod multiband;
mod network;
mod overlaps;
mod placement;
mod plans;
mod prior;
mod products;
mod series;
mod strips;

pub use detector::Recording;
pub use marginal::{Draw, Marginals};
pub use network::Network;
pub use overlaps::{Evaluation, Overlaps};
pub use placement::Placement;
pub use prior::Prior;
pub use series::Split;
