//! The background orbit: the quasi-circular inspiral of the same binary, which times and shapes the merger.

mod grazes;
mod nqc_table;
mod orbit;
mod post_adiabatic;
#[cfg(test)]
mod tests;

pub(crate) use nqc_table::NqcTable;
pub(crate) use orbit::Background;
