//! Answers the calls that libseobnrv6ehm_lal.so takes from LAL. companion/call.h is the other side of these types.

mod inference;
mod injection;
mod run;

use super::dictionary::Dictionary;
use super::generator::{TEMPLATE, set_condition};
use super::layout::{Dict, Generator, Sequence};
use super::request::{add_dictionary, add_the_environment, keys_of_the_environment};
use super::series::{modes, release, spectra, spectra_at, time_series};
use super::symbols::Lal;
use crate::Options;
use crate::error::{Error, Result, require};
use crate::ffi::pointers::{exclusive, input, shared, text};
use inference::{CommandLine, Model, State};
use injection::Row;
use libc::{c_char, c_int, c_void};
use std::f64::consts::FRAC_PI_2;

#[repr(C)]
#[derive(Clone, Copy)]
#[expect(dead_code, reason = "the companion makes these")]
enum Question {
    IsReady,
    Generator,
    ConditionGenerator,
    TimeSeries,
    Modes,
    FaceOnModes,
    Spectra,
    SpectraOfModes,
    IsOurModel,
    PrepareModel,
    DescribeInjection,
}

/// What the functions further out on this thread know, and do not pass on. Any of it may be null.
#[repr(C)]
struct Context {
    row: *const Row,
    /// While LALInference makes its injection.
    command_line: *const CommandLine,
    state: *const State,
    /// While it makes a template.
    model: *const Model,
}

#[repr(C)]
pub(super) struct Call {
    question: Question,
    /// The names of the function's numeric arguments, with commas between them.
    keys: *const c_char,
    values: *const f64,
    dict: Dict,
    /// The frequencies, generator, model or variables that the question is about.
    subject: *mut c_void,
    outputs: [*mut c_void; 2],
    context: Context,
}

/// The arguments for which most callers pass a literal 0, even if their dictionary has a value.
const ORBIT: [&str; 2] = ["eccentricity", "meanPerAno"];

impl Call {
    pub unsafe fn answer(&self, lal: &'static Lal) -> Result<c_int> {
        let (outputs, context) = (self.outputs, &self.context);
        unsafe {
            match self.question {
                Question::IsReady => keys_of_the_environment().map(drop),
                Question::Generator => {
                    *exclusive(outputs[0].cast(), "generator")? = (lal.create_generator)(&TEMPLATE, self.dict);
                    Ok(())
                }
                Question::ConditionGenerator => condition(exclusive(self.subject.cast(), "generator")?),
                Question::TimeSeries => {
                    self.generate(lal, |options| release(time_series(lal, options)?, outputs.map(<*mut _>::cast)))
                }
                Question::Modes => self.generate(lal, |options| modes(lal, options, 0.0)?.release(outputs[0].cast())),
                // LAL takes the strain along the axis for (2,2). These are all the modes, in the axes of that view.
                Question::FaceOnModes => self.generate(lal, |options| {
                    let azimuth = FRAC_PI_2 - options.or_zero("phi_ref") + options.or_zero("longAscNodes");
                    require(azimuth.is_finite(), "longAscNodes - phi_ref", azimuth, "be finite")?;
                    modes(lal, options, azimuth)?.release(outputs[0].cast())
                }),
                Question::Spectra => self.generate(lal, |options| self.spectra(lal, options)),
                Question::SpectraOfModes => Err(Error::Argument(
                    "XLALSimInspiralChooseFDModes is not served; call XLALSimInspiralChooseTDModes, or seob6_fourier_mode"
                        .into(),
                )),
                Question::IsOurModel => return run::is_ours(shared(self.subject.cast(), "model")?).map(c_int::from),
                Question::PrepareModel => {
                    run::prepare(shared(context.state, "state")?, shared(self.subject.cast(), "model")?)
                }
                Question::DescribeInjection => {
                    run::describe_injection(shared(context.row, "row")?, context.state.as_ref(), self.subject)
                }
            }
        }
        .map(|()| 0)
    }

    /// Runs `body` on the options of the dictionary, the arguments, the context and the environment.
    unsafe fn generate(&self, lal: &'static Lal, body: impl FnOnce(&mut Options) -> Result<()>) -> Result<()> {
        let options = &mut Options::new();
        add_dictionary(options, &unsafe { Dictionary::new(lal, self.dict) })?;
        let keys = unsafe { text(self.keys, "keys") }?;
        let values = unsafe { input(self.values, keys.split(',').count(), "values") }?;
        for (key, &value) in keys.split(',').map(str::trim).zip(values) {
            if ORBIT.contains(&key) {
                options.add(Options::new().set_number(key, value)?)?;
            } else {
                options.set_number(key, value)?;
            }
        }
        match unsafe { (self.context.model.as_ref(), self.context.command_line.as_ref(), self.context.row.as_ref()) } {
            (Some(model), ..) => run::add_template(options, model).and_then(|()| run::watch(body(options))),
            (_, Some(command_line), _) => run::add_injection(options, command_line).and_then(|()| body(options)),
            (.., row) => {
                row.map_or(Ok(()), |row| row.add_keys(options))?;
                add_the_environment(options).and_then(|()| body(options))
            }
        }
    }

    /// On a grid, unless there is a sequence of frequencies.
    unsafe fn spectra(&self, lal: &Lal, options: &mut Options) -> Result<()> {
        let outputs = self.outputs.map(<*mut _>::cast);
        let Some(sequence) = (unsafe { self.subject.cast::<Sequence<f64>>().as_ref() }) else {
            return unsafe { release(spectra(lal, options)?, outputs) };
        };
        let frequencies = unsafe { input(sequence.data, sequence.length as usize, "frequencies") }?;
        if options.or_zero("f22_start") == 0.0 {
            let is_defined = options.or_zero("eccentricity") == 0.0 || options.or_zero("f22_ref") != 0.0;
            let rule = "be positive for an eccentric orbit, which would otherwise change with the list of frequencies";
            require(is_defined, "f22_ref", 0.0, rule)?;
            let lowest = frequencies.iter().copied().filter(|&frequency| frequency > 0.0).reduce(f64::min);
            let none =
                || Error::Argument("no frequency is positive: the lowest such is the band's edge; give one".into());
            options.set_number("f22_start", lowest.ok_or_else(none)?)?;
        }
        unsafe { release(spectra_at(lal, options, frequencies)?, outputs) }
    }
}

/// The model's own conditioning takes the place of LAL's.
fn condition(generator: &mut Generator) -> Result<()> {
    if generator.name != TEMPLATE.name || generator.finalize.is_some() {
        let message = "the generator is another model's, or has LAL's conditioning; give one of SEOBNRv6EHM without it";
        return Err(Error::Argument(message.into()));
    }
    set_condition(generator, 1.0);
    Ok(())
}
