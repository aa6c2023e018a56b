//! Named options to parameters and a view: every alias, default, conflict and refusal, once. See docs/keys.md.

mod approximations;
mod keys;
mod list;
mod masses;
mod modes;
mod orbit;
mod request;
mod row;
mod spins;
mod store;
mod table;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use keys::describe;
pub use request::Domain;
pub use store::Options;
