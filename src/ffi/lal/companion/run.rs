//! A run of LALInference: the orbit's variables, defaults that suit an eccentric orbit, and the injection.

use super::inference::{CommandLine, Flags, Model, State, Variables, Varies};
use super::injection::Row;
use crate::Options;
use crate::error::{Error, Result};
use crate::ffi::constants::SEOB6_LAL_APPROXIMANT;
use crate::ffi::lal::report::is_refusal;
use crate::ffi::lal::request::{VARIABLE, add_the_environment, keys_of_the_environment};
use libc::c_void;
use std::f64::consts::TAU;
use std::ffi::CStr;
use std::sync::atomic::{AtomicU64, Ordering};

/// The prior's upper end, unless --eccentricity-max gives one.
const HIGHEST_ECCENTRICITY: f64 = 0.5;
/// In seconds. Without --segment-start, LALInference's data end this long after the trigger.
const AFTER_THE_TRIGGER: f64 = 2.0;
/// The first templates are draws from the prior. If the model refuses the second number of them, the run is set up wrong.
const FIRST_TEMPLATES: (u64, u64) = (200, 180);

/// The variables that templates take as options of the same name.
const ORBIT: [&CStr; 2] = [c"eccentricity", c"meanPerAno"];
const SEGMENT: [&CStr; 2] = [c"segment_duration", c"segment_start"];
const MARGINALIZES_THE_PHASE: &CStr = c"phase_marginalization";

fn variables(model: &Model) -> Result<Variables> {
    // SAFETY: a model outlives the call that it is passed to.
    unsafe { Variables::new(model.params) }
}

pub(super) fn is_ours(model: &Model) -> Result<bool> {
    Ok(variables(model)?.approximant() == Some(SEOB6_LAL_APPROXIMANT))
}

/// Adds to a model that LALInference has just made.
pub(super) fn prepare(state: &State, model: &Model) -> Result<()> {
    if !is_ours(model)? {
        return Ok(());
    }
    let (variables, flags, keys) = (variables(model)?, state.flags()?, keys_of_the_environment()?);
    refuse_what_would_be_wrong(&flags, &keys)?;
    // The default of 100 Hz lies at or after the merger of most binaries.
    if let (false, Some(edge)) = (flags.has(c"--fref"), variables.number(c"flow")) {
        variables.fix(c"f_ref", edge);
    }
    SEGMENT.into_iter().zip(segment(&flags)?).for_each(|(name, value)| variables.fix(name, value));
    if flags.has(c"--margphi") || flags.has(c"--margtimephi") {
        variables.fix(MARGINALIZES_THE_PHASE, 1.0);
    }
    if !keys.is_generic() {
        // LALInference wants even a fixed value within the prior.
        let highest = if flags.has(c"--fix-eccentricity") { 1.0 } else { HIGHEST_ECCENTRICITY };
        variables.sample(state, ORBIT[0], highest, Varies::Linearly);
        variables.sample(state, ORBIT[1], TAU, Varies::Circularly);
    }
    Ok(())
}

fn refuse_what_would_be_wrong(flags: &Flags, keys: &Options) -> Result<()> {
    let message = if flags.has(c"--roqtime_steps") {
        "--roqtime_steps: a reduced basis of circular signals does not span eccentric ones; leave the ROQ flags out"
            .into()
    } else if flags.has(c"--vary-flow") && flags.number(c"--fref")?.is_none_or(|reference| reference == 0.0) {
        "--vary-flow: the eccentricity needs a frequency that stays; give --fref".into()
    } else if keys.or_zero("eccentricity") != 0.0 || keys.anomaly_for(keys)? != 0.0 {
        format!(
            "{VARIABLE} sets the eccentricity or the anomaly: LALInference samples them; use --fix-eccentricity and \
             --fix-meanPerAno for the templates, or --inj-eccentricity and --inj-meanPerAno for the injection"
        )
    } else {
        return Ok(());
    };
    Err(Error::Argument(message))
}

/// The data's duration, and their start as a time from the trigger. Any more of the signal would wrap around into them.
fn segment(flags: &Flags) -> Result<[f64; 2]> {
    let duration = flags.number(c"--seglen")?.ok_or_else(|| Error::Argument("--seglen is missing: give it".into()))?;
    match (flags.number(c"--segment-start")?, flags.number(c"--trigtime")?) {
        (None, _) => Ok([duration, AFTER_THE_TRIGGER - duration]),
        (Some(start), Some(trigger)) => Ok([duration, start - trigger]),
        (Some(start), None) => Err(Error::Argument(format!(
            "--segment-start {start}: the signal is cut to the data, so it needs the merger's time; give --trigtime"
        ))),
    }
}

/// Comes after the environment's keys, which may state another.
fn set_segment(options: &mut Options, segment: [Option<f64>; 2]) -> Result<()> {
    for (name, value) in SEGMENT.into_iter().zip(segment) {
        options.set_default(&name.to_string_lossy(), value.unwrap_or(0.0))?;
    }
    Ok(())
}

pub(super) fn add_template(options: &mut Options, model: &Model) -> Result<()> {
    let variables = variables(model)?;
    for name in ORBIT {
        options.add(Options::new().set_number(&name.to_string_lossy(), variables.number(name).unwrap_or(0.0))?)?;
    }
    if variables.has(MARGINALIZES_THE_PHASE) {
        options.set_text("approximations", "phase_marginalization")?;
    }
    add_the_environment(options)?;
    options.set_default("condition", 1.0)?;
    set_segment(options, SEGMENT.map(|name| variables.number(name)))
}

/// Passes a template's outcome on, unless nearly all of the prior has been refused.
pub(super) fn watch(outcome: Result<()>) -> Result<()> {
    static COUNTS: [AtomicU64; 2] = [const { AtomicU64::new(0) }; 2];
    let is_early = COUNTS[0].fetch_add(1, Ordering::Relaxed) < FIRST_TEMPLATES.0;
    match outcome {
        Err(error) if is_early && is_refusal(&error) => {
            if COUNTS[1].fetch_add(1, Ordering::Relaxed) + 1 < FIRST_TEMPLATES.1 {
                return Err(error);
            }
            Err(Error::Argument(format!(
                "the model has refused {} of at most {} templates: it must have signals for the prior; lower --fref, \
                 --eccentricity-max or the masses. The last reason: {error}",
                FIRST_TEMPLATES.1, FIRST_TEMPLATES.0
            )))
        }
        other => other,
    }
}

/// The orbit of an injection. As in LAL's other readers it is defined at the row's f_lower, and not at 100 Hz.
fn add_orbit(options: &mut Options, row: &Row, flags: Option<&Flags>) -> Result<()> {
    for (flag, key) in
        [(c"--inj-fref", "f22_ref"), (c"--inj-eccentricity", "eccentricity"), (c"--inj-meanPerAno", "meanPerAno")]
    {
        options.set_number(key, flags.map_or(Ok(None), |flags| flags.number(flag))?.unwrap_or(0.0))?;
    }
    row.add_keys(options).and_then(|()| add_the_environment(options))
}

pub(super) fn add_injection(options: &mut Options, command_line: &CommandLine) -> Result<()> {
    let flags = Flags::new(command_line)?;
    flags.with_injection(|row| add_orbit(options, row, Some(&flags)))?;
    set_segment(options, segment(&flags)?.map(Some))
}

/// Adds the orbit to the variables that LALInference has made of a row, for its record of the injection and --pinparams.
pub(super) unsafe fn describe_injection(row: &Row, state: Option<&State>, variables: *mut c_void) -> Result<()> {
    let (variables, mut orbit) = (unsafe { Variables::new(variables) }?, Options::new());
    if row.is_ours() {
        add_orbit(&mut orbit, row, state.map(State::flags).transpose()?.as_ref())?;
        let reference = orbit.or_zero("f22_ref");
        variables.fix(c"f_ref", if reference > 0.0 { reference } else { row.start_frequency() });
    } else if !variables.has(ORBIT[0]) {
        return Ok(());
    }
    variables.fix(ORBIT[0], orbit.or_zero("eccentricity"));
    variables.fix(ORBIT[1], orbit.anomaly_for(&keys_of_the_environment()?)?.rem_euclid(TAU));
    Ok(())
}
