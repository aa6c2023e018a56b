//! The C ABI, the command line and the layout of the source.

#[path = "../common/mod.rs"]
mod common;

mod abi;
mod best_fit;
mod c_build;
mod c_programs;
mod command_line;
mod lal;
mod layout;
