//! The command line. Flags that `lalsim-inspiral` has keep its names, units and defaults.

use crate::keyed;
use clap::{Arg, ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use std::any::TypeId;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Content {
    Polarizations,
    Modes,
    Orbit,
    /// Both spins, and the quaternion of the orbit's plane
    Spins,
    /// The harmonics (l, m, n) of the slow part, each with its frequency or its time
    Harmonics,
    /// With -F: what the harmonics leave of each mode's spectrum
    Remainder,
}

#[derive(Debug, Subcommand)]
pub enum Action {
    /// Start a program whose LAL knows SEOBNRv6EHM, as in: seob6 run -- lalsim-inspiral -a SEOBNRv6EHM
    Run {
        /// The program and its arguments
        #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
        command: Vec<OsString>,
    },
}

/// Writes an SEOBNRv6EHM waveform as text columns. Time is zero at the peak.
#[derive(Debug, Parser)]
#[command(name = "seob6", version, args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
pub struct Flags {
    #[command(subcommand)]
    pub action: Option<Action>,
    /// Start a generic orbit receding instead of approaching
    #[arg(long)]
    pub outward: bool,
    /// Sample rate, in Hz [default: 16384]
    #[arg(short = 'R', long, value_parser = positive)]
    pub sample_rate: Option<f64>,
    /// What to write
    #[arg(long, value_enum, default_value_t = Content::Polarizations)]
    pub write: Content,
    /// The share of each mode's power that its harmonics may leave out [default: 1e-7]
    #[arg(long, value_parser = positive)]
    pub threshold: Option<f64>,
    /// Hold the whole band above --f-min, under a taper and without aliasing
    #[arg(short = 'c', long)]
    pub condition_waveform: bool,
    /// Write spectra, up to half the sample rate
    #[arg(short = 'F', long)]
    pub frequency_domain: bool,
    /// Frequency step, in Hz [default: a power of two that holds the signal]
    #[arg(long, requires = "frequency_domain", value_parser = positive)]
    pub delta_f: Option<f64>,
    /// Write the spectra at these frequencies instead, in Hz, as in 20,35.5,100
    #[arg(long, requires = "frequency_domain", conflicts_with = "delta_f")]
    #[arg(value_delimiter = ',', value_parser = listed)]
    pub frequencies: Vec<f64>,
    /// Write amplitude and unwrapped phase of h+ - i hx, of each mode, or of each spectrum; the phase is in degrees
    /// unless -C is given, whereas lalsim-inspiral writes radians
    #[arg(short = 'P', long)]
    pub amp_phase: bool,
    /// Read and write angles in radians
    #[arg(short = 'C', long)]
    pub radians: bool,
    /// Any option of docs/keys.md, in solar masses, Mpc, Hz, seconds and radians
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_value)]
    pub set: Vec<(String, String)>,
    /// Write the columns to this file instead of the standard output
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw the orbit and the waveform; columns are then written only with --output
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    pub plot: Option<PathBuf>,
    /// Report the outcome on the standard error
    #[arg(short = 'v', long)]
    pub verbose: bool,
    #[arg(short = 'a', long, hide = true, value_parser = ["SEOBNRv6EHM"])]
    approximant: Option<String>,
}

/// clap's own test for negative numbers takes -1e-05 and -.5 for flags.
fn allow_any_number(argument: Arg) -> Arg {
    let is_number = argument.get_value_parser().type_id() == TypeId::of::<f64>();
    argument.allow_hyphen_values(is_number)
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|x: &f64| x.is_normal() && *x > 0.0).ok_or("it must be a positive number")
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("it must be KEY=VALUE")?;
    Ok((key.trim().into(), value.into()))
}

fn listed(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().map_err(|_| "it must be numbers between commas")
}

fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    if text.to_lowercase().ends_with(".svg") {
        Ok(text.into())
    } else {
        Err("plots are SVG, so the name must end in .svg")
    }
}

impl Flags {
    /// Also gives the matches, which hold the flags that are options of the library. It exits on a usage error.
    pub fn read() -> (Self, ArgMatches) {
        let matches = Self::command().args(keyed::arguments()).mut_args(allow_any_number).get_matches();
        (Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()), matches)
    }

    /// One unit of angle on the command line, in radians.
    pub fn angle_unit(&self) -> f64 {
        if self.radians { 1.0 } else { 1.0f64.to_radians() }
    }
}
