//! The command line. Flags that `lalsim-inspiral` has keep its names, units and defaults.

use crate::messages::Result;
use clap::{Arg, Parser, ValueEnum};
use seobnrv6ehm::{Accuracy, Anomaly, Binary, Direction, MODES, MSUN_SI, PC_SI, Params, Times, View};
use std::any::TypeId;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Content {
    Polarizations,
    Modes,
    Orbit,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum AnomalyType {
    Relativistic,
    Mean,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum MomentumType {
    Total,
    #[value(name = "p_phi")]
    PPhi,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Level {
    Default,
    High,
    Reference,
}

/// Writes an SEOBNRv6EHM waveform as text columns. Time is zero at the peak.
#[derive(Debug, Parser)]
#[command(name = "seob6", version, mut_args = allow_any_number)]
pub struct Options {
    /// Mass of the primary, in solar masses
    #[arg(short = 'M', long, default_value_t = 1.4, help_heading = "Binary")]
    pub m1: f64,
    /// Mass of the secondary, in solar masses
    #[arg(short = 'm', long, default_value_t = 1.4, help_heading = "Binary")]
    pub m2: f64,
    /// Dimensionless spin of the primary along the orbital angular momentum
    #[arg(short = 'Z', long, default_value_t = 0.0, help_heading = "Binary")]
    pub spin1z: f64,
    /// The same for the secondary
    #[arg(short = 'z', long, default_value_t = 0.0, help_heading = "Binary")]
    pub spin2z: f64,

    /// Orbit-averaged (2,2) frequency at the start, in Hz
    #[arg(short = 'f', long, default_value_t = 40.0, help_heading = "Bound orbit")]
    pub f_min: f64,
    /// Frequency at which the orbit is defined, in Hz; 0 means the start
    #[arg(short = 'r', long = "fRef", default_value_t = 0.0, help_heading = "Bound orbit")]
    pub f_ref: f64,
    /// Eccentricity
    #[arg(short = 'e', long, default_value_t = 0.0, help_heading = "Bound orbit")]
    pub eccentricity: f64,
    /// Radial phase in degrees, 0 at periastron; the RELATIVISTIC anomaly unless --anomaly-type says otherwise
    #[arg(short = 'U', long, default_value_t = 0.0, help_heading = "Bound orbit")]
    pub periastron_anomaly: f64,
    /// The meaning of --periastron-anomaly
    #[arg(long, value_enum, default_value_t = AnomalyType::Relativistic, help_heading = "Bound orbit")]
    pub anomaly_type: AnomalyType,

    /// Initial separation r/M
    #[arg(long, requires_all = ["energy", "any_momentum"], help_heading = "Generic orbit")]
    #[arg(conflicts_with_all = ["f_ref", "eccentricity", "periastron_anomaly"])]
    pub separation: Option<f64>,
    /// Total energy E/M
    #[arg(long, requires = "separation", help_heading = "Generic orbit")]
    pub energy: Option<f64>,
    /// Total angular momentum J/M^2
    #[arg(long, group = "any_momentum", requires = "separation", help_heading = "Generic orbit")]
    pub angular_momentum: Option<f64>,
    /// Or the orbital angular momentum L/(mu M)
    #[arg(long, group = "any_momentum", requires = "separation", help_heading = "Generic orbit")]
    pub p_phi: Option<f64>,
    /// Or either, as --momentum-type says
    #[arg(long, group = "any_momentum", requires = "separation", help_heading = "Generic orbit")]
    pub momentum: Option<f64>,
    /// The meaning of --momentum [default: total]
    #[arg(long, value_enum, conflicts_with_all = ["angular_momentum", "p_phi"], help_heading = "Generic orbit")]
    pub momentum_type: Option<MomentumType>,
    /// Start receding instead of approaching
    #[arg(long, requires = "separation", help_heading = "Generic orbit")]
    pub outward: bool,
    /// Follow a scattering until this many seconds after the initial state
    #[arg(long, default_value_t = 0.0, help_heading = "Generic orbit")]
    pub scattering_end: f64,

    /// Distance, in Mpc
    #[arg(short = 'd', long, default_value_t = 1.0, help_heading = "View")]
    pub distance: f64,
    /// Inclination, in degrees
    #[arg(short = 'i', long, default_value_t = 0.0, help_heading = "View")]
    pub inclination: f64,
    /// Reference phase, in degrees
    #[arg(short = 'u', long = "phiRef", default_value_t = 0.0, help_heading = "View")]
    pub phi_ref: f64,
    /// Longitude of the ascending node, in degrees
    #[arg(short = 'W', long, default_value_t = 0.0, help_heading = "View")]
    pub longitude_ascending_node: f64,

    /// Sample rate, in Hz
    #[arg(short = 'R', long, default_value_t = 16384.0, value_parser = positive)]
    pub sample_rate: f64,
    /// What to write
    #[arg(long, value_enum, default_value_t = Content::Polarizations)]
    pub write: Content,
    /// ALL; degrees, as in L2 or L23; or a list, as in 22,33
    #[arg(short = 'n', long, default_value = "ALL")]
    pub modes: String,
    /// Taper the polarizations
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
    #[arg(value_delimiter = ',')]
    pub frequencies: Vec<f64>,
    /// Write amplitude and unwrapped phase of h+ - i hx, of each mode, or of each spectrum; the phase is in degrees
    /// unless -C is given, whereas lalsim-inspiral writes radians
    #[arg(short = 'P', long)]
    pub amp_phase: bool,
    /// Read and write angles in radians
    #[arg(short = 'C', long)]
    pub radians: bool,
    /// Also integrate backward from the initial state for this many seconds
    #[arg(long, default_value_t = 0.0)]
    pub backward_time: f64,
    /// Begin this many seconds before the peak, wherever the orbit is defined; 0 leaves the start alone
    #[arg(long, default_value_t = 0.0)]
    pub time_before_peak: f64,
    /// Accuracy of the solution
    #[arg(long, value_enum, default_value_t = Level::Default)]
    pub accuracy: Level,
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
    fixed: Fixed,
}

/// Flags of `lalsim-inspiral` that this model accepts with one value only.
#[derive(Debug, clap::Args)]
struct Fixed {
    #[arg(short = 'a', long, hide = true, value_parser = ["SEOBNRv6EHM"])]
    approximant: Option<String>,
    #[arg(short = 'X', long, hide = true, value_parser = zero)]
    spin1x: Option<f64>,
    #[arg(short = 'Y', long, hide = true, value_parser = zero)]
    spin1y: Option<f64>,
    #[arg(short = 'x', long, hide = true, value_parser = zero)]
    spin2x: Option<f64>,
    #[arg(short = 'y', long, hide = true, value_parser = zero)]
    spin2y: Option<f64>,
    #[arg(short = 'L', long, hide = true, value_parser = zero)]
    tidal_lambda1: Option<f64>,
    #[arg(short = 'l', long, hide = true, value_parser = zero)]
    tidal_lambda2: Option<f64>,
}

/// clap's own test for negative numbers takes -1e-05 and -.5 for flags.
fn allow_any_number(argument: Arg) -> Arg {
    let is_number = argument.get_value_parser().type_id() == TypeId::of::<f64>();
    argument.allow_hyphen_values(is_number)
}

fn positive(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|x: &f64| x.is_normal() && *x > 0.0).ok_or("it must be a positive number")
}

fn zero(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&x| x == 0.0)
        .ok_or("it must be 0, since the model has black holes with aligned spins only")
}

fn svg_path(text: &str) -> std::result::Result<PathBuf, &'static str> {
    if text.to_lowercase().ends_with(".svg") {
        Ok(text.into())
    } else {
        Err("plots are SVG, so the name must end in .svg")
    }
}

impl Options {
    /// One unit of angle on the command line, in radians.
    pub fn angle_unit(&self) -> f64 {
        if self.radians { 1.0 } else { 1.0f64.to_radians() }
    }

    /// J/M^2, however it was given.
    fn total_angular_momentum(&self) -> Option<f64> {
        let p_phi = self.p_phi.or(self.momentum.filter(|_| self.momentum_type == Some(MomentumType::PPhi)));
        let binary = Binary::new(self.m1, self.m2, self.spin1z, self.spin2z).ok()?;
        p_phi.map(|p_phi| binary.total_angular_momentum(p_phi)).or(self.angular_momentum).or(self.momentum)
    }

    pub fn view(&self) -> View {
        let [inclination, phi_ref, long_asc_nodes] =
            [self.inclination, self.phi_ref, self.longitude_ascending_node].map(|angle| angle * self.angle_unit());
        View { distance: self.distance * 1e6 * PC_SI, inclination, phi_ref, long_asc_nodes }
    }

    /// The grid from sample `first` on.
    pub fn times(&self, start: f64, first: usize) -> Times<'static> {
        Times::Uniform { t0: start + first as f64 / self.sample_rate, dt: 1.0 / self.sample_rate }
    }

    pub fn selected_modes(&self) -> Result<Vec<(i32, i32)>> {
        let digits = |word: &str| word.chars().map(|c| c.to_digit(10).map(|d| d as i32)).collect::<Option<Vec<_>>>();
        let all = MODES.into_iter().map(|(l, m)| (l as i32, m as i32));
        let modes = match self.modes.to_uppercase().as_str() {
            "ALL" => Some(all.collect()),
            text => match text.strip_prefix('L') {
                Some(degrees) => digits(degrees).map(|degrees| all.filter(|mode| degrees.contains(&mode.0)).collect()),
                None => {
                    text.split(',').map(|word| digits(word).filter(|d| d.len() == 2).map(|d| (d[0], d[1]))).collect()
                }
            },
        };
        Ok(modes.ok_or_else(|| {
            format!("--modes {}: it must be ALL, degrees as in L23, or a list as in 22,33", self.modes)
        })?)
    }

    pub fn params(&self) -> Result<Params> {
        if self.write != Content::Polarizations && self.condition_waveform {
            return Err("--condition-waveform applies to the polarizations; drop it, or --write".into());
        }
        if self.write == Content::Orbit && self.frequency_domain {
            return Err("--frequency-domain applies to the polarizations and the modes; drop it, or --write".into());
        }
        let mut params = Params::new();
        params.set_binary(self.m1 * MSUN_SI, self.m2 * MSUN_SI, self.spin1z, self.spin2z)?;
        if let (Some(separation), Some(energy), Some(j)) = (self.separation, self.energy, self.total_angular_momentum())
        {
            params.set_generic_orbit(
                separation,
                energy,
                j,
                if self.outward { Direction::Outward } else { Direction::Inward },
            )?;
        } else {
            let anomaly = match self.anomaly_type {
                AnomalyType::Relativistic => Anomaly::Relativistic,
                AnomalyType::Mean => Anomaly::Mean,
            };
            params.set_bound_orbit(
                self.f_min,
                self.eccentricity,
                anomaly(self.periastron_anomaly * self.angle_unit()),
            )?;
        }
        params.set_reference_frequency(self.f_ref)?.set_modes(self.selected_modes()?)?;
        params.set_backward_time(self.backward_time)?.set_scattering_end(self.scattering_end)?;
        params.set_time_before_peak(self.time_before_peak)?;
        params.set_accuracy(match self.accuracy {
            Level::Default => Accuracy::Default,
            Level::High => Accuracy::High,
            Level::Reference => Accuracy::Reference,
        });
        Ok(params)
    }

    /// Every input that shapes the columns, defaults included, as flags that reproduce them.
    pub fn inputs(&self) -> [String; 4] {
        let flag = |on: bool, name: &str| if on { format!(" --{name}") } else { String::new() };
        let word = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
        let orbit = match (self.separation, self.energy, self.total_angular_momentum()) {
            (Some(r), Some(energy), Some(j)) => format!(
                "--separation {r} --energy {energy} --angular-momentum {j} --scattering-end {}{}",
                self.scattering_end,
                flag(self.outward, "outward")
            ),
            _ => format!(
                "--f-min {} --fRef {} --eccentricity {} --periastron-anomaly {} --anomaly-type {}",
                self.f_min,
                self.f_ref,
                self.eccentricity,
                self.periastron_anomaly,
                word(&self.anomaly_type)
            ),
        };
        let frequencies: Vec<String> = self.frequencies.iter().map(f64::to_string).collect();
        let switches = [
            flag(self.condition_waveform, "condition-waveform"),
            flag(self.frequency_domain, "frequency-domain"),
            self.delta_f.map_or(String::new(), |step| format!(" --delta-f {step}")),
            flag(!frequencies.is_empty(), &format!("frequencies {}", frequencies.join(","))),
            flag(self.amp_phase, "amp-phase"),
            flag(self.radians, "radians"),
        ];
        [
            format!("--m1 {} --m2 {} --spin1z {} --spin2z {}", self.m1, self.m2, self.spin1z, self.spin2z),
            format!("{orbit} --backward-time {} --time-before-peak {}", self.backward_time, self.time_before_peak),
            format!(
                "--distance {} --inclination {} --phiRef {} --longitude-ascending-node {}",
                self.distance, self.inclination, self.phi_ref, self.longitude_ascending_node
            ),
            format!(
                "--sample-rate {} --write {} --modes {} --accuracy {}{}",
                self.sample_rate,
                word(&self.write),
                self.modes,
                word(&self.accuracy),
                switches.concat()
            ),
        ]
    }
}
