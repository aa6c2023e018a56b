//! The background orbit: the quasi-circular inspiral of the same binary, which times and shapes the merger.

mod orbit;
mod post_adiabatic;
#[cfg(test)]
mod tests;

pub(crate) use orbit::Background;
