//! The C ABI: pointers, panics and status codes. The doc comments here become those of the header.
//!
//! Every function trusts that a non-null pointer is a live handle, or a buffer of the stated length. The header says
//! so once, rather than on each function.
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc, clippy::too_many_arguments)]

// In the order of the header; the blank lines keep rustfmt from sorting them.
mod status;

mod constants;

mod params;

mod options;

mod waveform;

mod precession;
mod sampling;

mod elements;

mod harmonics;

mod fourier;

mod likelihood;

mod batch;

mod analysis;

mod positional;

mod lal;

mod plugin;

/// cbindgen:ignore
mod floating_point;
mod pointers;

#[cfg(test)]
mod tests;
