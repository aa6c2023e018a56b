//! The engine, through the crate's public interface. One program compiles sooner than many, and keeps all cores busy.

#[path = "../common/mod.rs"]
mod common;

mod accuracy;
mod analysis;
mod bands;
mod continuity;
mod conventions;
mod direct_plunges;
mod elements;
mod harmonics;
mod laws;
mod likelihood_accuracy;
mod long_observations;
mod marginals;
mod moving_detectors;
mod networks;
mod precession;
mod properties;
mod reference_waveforms;
mod sampling;
mod skipped_passages;
mod spectra;
mod spectrum_accuracy;
mod strong_fields;
mod sweep;
mod tapers;
mod time_before_peak;
