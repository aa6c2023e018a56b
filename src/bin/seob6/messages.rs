//! Failures, and messages to the user.

use std::io::{self, Write};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Unlike `eprintln!`, survives a closed stream.
pub fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "seob6: {message}");
}
