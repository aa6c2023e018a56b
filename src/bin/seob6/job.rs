//! From the flags to the library's options, and what those ask for.

use crate::flags::{Content, Flags};
use crate::keyed;
use crate::messages::Result;
use clap::{ArgMatches, ValueEnum};
use seobnrv6ehm::{Domain, Error, Options, Params, View, Waveform};

pub struct Job {
    pub flags: Flags,
    options: Options,
    pub params: Params,
    pub view: View,
    pub modes: Vec<(i32, i32)>,
    pub is_conditioned: bool,
    pub step: f64,
    pub delta_f: Option<f64>,
    pub f_max: f64,
}

impl Job {
    pub fn new((flags, matches): (Flags, ArgMatches)) -> Result<Self> {
        let mut options = options_of(&flags, &matches)?;
        set_defaults(&mut options)?;
        let (is_conditioned, step) = (options.is_conditioned()?, options.number("deltaT")?.unwrap_or_default());
        check_content(&flags, is_conditioned)?;
        if flags.frequency_domain {
            options.set_default("f_max", 0.5 / step)?;
        }
        let stated = |key| Ok::<_, Error>(options.number(key)?.filter(|&value| value != 0.0));
        Ok(Self {
            params: options.params(if flags.frequency_domain { Domain::Frequency } else { Domain::Time })?,
            view: options.view()?,
            modes: options.modes(),
            is_conditioned,
            step,
            delta_f: stated("deltaF")?,
            f_max: stated("f_max")?.unwrap_or(0.5 / step),
            flags,
            options,
        })
    }

    /// Those that are written. Aligned modes with m < 0 would repeat the others.
    pub fn written_modes(&self, waveform: &Waveform) -> Result<Vec<(i32, i32)>> {
        Ok(if waveform.summary()?.is_precessing { waveform.source_modes()? } else { self.modes.clone() })
    }

    /// Every input that shapes the columns, as lines of flags that reproduce them.
    pub fn inputs(&self) -> Vec<String> {
        let (flags, flag) = (&self.flags, |on: bool, name: &str| if on { format!(" --{name}") } else { String::new() });
        let frequencies: Vec<String> = flags.frequencies.iter().map(f64::to_string).collect();
        let switches = [
            format!("--write {}", flags.write.to_possible_value().unwrap_or_default().get_name()),
            flag(flags.frequency_domain, "frequency-domain"),
            flag(!frequencies.is_empty(), &format!("frequencies {}", frequencies.join(","))),
            flags.threshold.map(|threshold| format!(" --threshold {threshold:e}")).unwrap_or_default(),
            flag(flags.amp_phase, "amp-phase"),
            flag(flags.radians, "radians"),
        ];
        let mut keys: Vec<_> = self.options.entries().map(|(key, value)| format!("--set {key}={value}")).collect();
        keys.sort();
        keys.chunks(4).map(|line| line.join(" ")).chain([switches.concat()]).collect()
    }
}

/// Refuses the flags that do not apply to what is written.
fn check_content(flags: &Flags, is_conditioned: bool) -> Result<()> {
    let rule = match flags.write {
        Content::Orbit | Content::Spins if flags.frequency_domain || is_conditioned => {
            "--frequency-domain and --condition-waveform apply to the polarizations and the modes; drop them, or --write"
        }
        Content::Harmonics if is_conditioned && !flags.frequency_domain => {
            "--condition-waveform: harmonics in time have no taper and no filter; drop it, or add --frequency-domain"
        }
        Content::Remainder if !flags.frequency_domain => "--write remainder: it is a spectrum; add --frequency-domain",
        Content::Polarizations | Content::Modes | Content::Orbit | Content::Spins if flags.threshold.is_some() => {
            "--threshold applies to the harmonics and their remainder; drop it, or change --write"
        }
        _ => return Ok(()),
    };
    Err(rule.into())
}

fn options_of(flags: &Flags, matches: &ArgMatches) -> Result<Options> {
    let mut options = Options::new();
    options.set_text("units", "physical")?.set_text("direction", if flags.outward { "outward" } else { "" })?;
    keyed::set(&mut options, matches, flags.angle_unit())?;
    let (step, condition) = (flags.sample_rate.map(f64::recip), flags.condition_waveform.then_some(1.0));
    for (key, number) in [("deltaT", step), ("deltaF", flags.delta_f), ("condition", condition)] {
        number.map(|number| options.set_number(key, number)).transpose()?;
    }
    for (key, value) in &flags.set {
        options.set_text(key, value)?;
    }
    if options.text("units")? != "physical" {
        return Err("--set units: the columns and the other flags have physical units; leave it out".into());
    }
    Ok(options)
}

/// Those of `lalsim-inspiral`.
fn set_defaults(options: &mut Options) -> Result<()> {
    if matches!(options.number("mass1"), Err(Error::Key(_))) {
        options.set_default("mass1", 1.4)?.set_default("mass2", 1.4)?;
    }
    if options.number("minimum_frequency")?.is_none() {
        options.set_default("f22_start", 40.0)?;
    }
    options.set_default("distance", 1.0)?.set_default("deltaT", 1.0 / 16384.0)?;
    Ok(())
}
