//! Named options to parameters and a view: every alias, default, conflict and refusal, once. See docs/keys.md.

mod binary;
mod keys;
mod modes;
mod orbit;
mod request;
mod store;
mod value;

pub(crate) use keys::describe;
pub use request::Domain;
pub use store::Options;
