//! The command line. Flags that `lalsim-inspiral` has keep its names, units and defaults.

use clap::{Arg, Parser, ValueEnum};
use std::any::TypeId;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Content {
    Polarizations,
    Modes,
    Orbit,
}

/// Writes an SEOBNRv6EHM waveform as text columns. Time is zero at the peak.
#[derive(Debug, Parser)]
#[command(name = "seob6", version, mut_args = allow_any_number)]
pub struct Flags {
    /// Mass of the primary, in solar masses [default: 1.4]
    #[arg(short = 'M', long, help_heading = "Binary")]
    pub m1: Option<f64>,
    /// Mass of the secondary, in solar masses [default: 1.4]
    #[arg(short = 'm', long, help_heading = "Binary")]
    pub m2: Option<f64>,
    /// Dimensionless spin of the primary along the orbital angular momentum
    #[arg(short = 'Z', long, help_heading = "Binary")]
    pub spin1z: Option<f64>,
    /// The same for the secondary
    #[arg(short = 'z', long, help_heading = "Binary")]
    pub spin2z: Option<f64>,

    /// Orbit-averaged (2,2) frequency at the start, in Hz [default: 40]
    #[arg(short = 'f', long, help_heading = "Bound orbit")]
    pub f_min: Option<f64>,
    /// Frequency at which the orbit is defined, in Hz; 0 means the start
    #[arg(short = 'r', long = "fRef", help_heading = "Bound orbit")]
    pub f_ref: Option<f64>,
    /// Eccentricity
    #[arg(short = 'e', long, help_heading = "Bound orbit")]
    pub eccentricity: Option<f64>,
    /// Radial phase in degrees, 0 at periastron; the RELATIVISTIC anomaly unless --anomaly-type says otherwise
    #[arg(short = 'U', long, help_heading = "Bound orbit")]
    pub periastron_anomaly: Option<f64>,
    /// The meaning of --periastron-anomaly: relativistic or mean
    #[arg(long, help_heading = "Bound orbit")]
    pub anomaly_type: Option<String>,

    /// Initial separation r/M
    #[arg(long, help_heading = "Generic orbit")]
    pub separation: Option<f64>,
    /// Total energy E/M
    #[arg(long, help_heading = "Generic orbit")]
    pub energy: Option<f64>,
    /// Total angular momentum J/M^2
    #[arg(long, help_heading = "Generic orbit")]
    pub angular_momentum: Option<f64>,
    /// Or the orbital angular momentum L/(mu M)
    #[arg(long, help_heading = "Generic orbit")]
    pub p_phi: Option<f64>,
    /// Start receding instead of approaching
    #[arg(long, help_heading = "Generic orbit")]
    pub outward: bool,
    /// Follow a scattering until this many seconds after the initial state
    #[arg(long, help_heading = "Generic orbit")]
    pub scattering_end: Option<f64>,

    /// Distance, in Mpc [default: 1]
    #[arg(short = 'd', long, help_heading = "View")]
    pub distance: Option<f64>,
    /// Inclination, in degrees
    #[arg(short = 'i', long, help_heading = "View")]
    pub inclination: Option<f64>,
    /// Reference phase, in degrees
    #[arg(short = 'u', long = "phiRef", help_heading = "View")]
    pub phi_ref: Option<f64>,
    /// Longitude of the ascending node, in degrees
    #[arg(short = 'W', long, help_heading = "View")]
    pub longitude_ascending_node: Option<f64>,

    /// Sample rate, in Hz [default: 16384]
    #[arg(short = 'R', long, value_parser = positive)]
    pub sample_rate: Option<f64>,
    /// What to write
    #[arg(long, value_enum, default_value_t = Content::Polarizations)]
    pub write: Content,
    /// ALL; degrees, as in L2 or L23; or a list, as in 22,33
    #[arg(short = 'n', long)]
    pub modes: Option<String>,
    /// Hold the whole band above --f-min, under a taper and without aliasing
    #[arg(short = 'c', long)]
    pub condition_waveform: bool,
    /// Write the polarizations or the modes in the frequency domain, up to half the sample rate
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
    /// Also integrate backward from the initial state for this many seconds
    #[arg(long)]
    pub backward_time: Option<f64>,
    /// Begin this many seconds before the peak, wherever the orbit is defined; 0 begins at --f-min, even with -c or -F
    #[arg(long)]
    pub time_before_peak: Option<f64>,
    /// Accuracy of the solution: default, high or reference
    #[arg(long)]
    pub accuracy: Option<String>,
    /// The model in strong fields: default, or paper for the paper's formulas everywhere, with warnings
    #[arg(long)]
    pub strong_field: Option<String>,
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

    #[command(flatten)]
    pub fixed: Fixed,
}

/// Flags of `lalsim-inspiral` that this model accepts with one value only.
#[derive(Debug, clap::Args)]
pub struct Fixed {
    #[arg(short = 'a', long, hide = true, value_parser = ["SEOBNRv6EHM"])]
    approximant: Option<String>,
    #[arg(short = 'X', long, hide = true)]
    pub spin1x: Option<f64>,
    #[arg(short = 'Y', long, hide = true)]
    pub spin1y: Option<f64>,
    #[arg(short = 'x', long, hide = true)]
    pub spin2x: Option<f64>,
    #[arg(short = 'y', long, hide = true)]
    pub spin2y: Option<f64>,
    #[arg(short = 'L', long, hide = true)]
    pub tidal_lambda1: Option<f64>,
    #[arg(short = 'l', long, hide = true)]
    pub tidal_lambda2: Option<f64>,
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
    /// One unit of angle on the command line, in radians.
    pub fn angle_unit(&self) -> f64 {
        if self.radians { 1.0 } else { 1.0f64.to_radians() }
    }
}
