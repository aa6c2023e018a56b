//! `seob6`: writes SEOBNRv6EHM waveforms as text columns, and draws them.

mod destination;
mod flags;
mod harmonics;
mod job;
mod keyed;
mod messages;
mod plot;
mod preload;
mod spectra;
mod table;

use destination::Destination;
use flags::{Action, Content, Flags};
use job::Job;
use messages::{Result, tell};
use seobnrv6ehm::{Error, Times, Waveform};
use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let (flags, matches) = Flags::read();
    let outcome = match &flags.action {
        Some(Action::Run { command }) => preload::run(&command[0], &command[1..]),
        None => Job::new((flags, matches)).and_then(|job| run(&job)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has seen enough, as with `seob6 | head`.
        Err(error) if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            tell(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn run(job: &Job) -> Result<()> {
    let (flags, mut waveform) = (&job.flags, Waveform::new());
    waveform.solve(&job.params)?;
    // Sampling nothing checks the view and the step before any output begins.
    match waveform.polarizations(&job.view, Times::Uniform { t0: 0.0, dt: job.step }, &mut [], &mut []) {
        // A fast scattering has its orbit even without its modes.
        Err(Error::Domain(..)) if flags.write == Content::Orbit && flags.plot.is_none() => {}
        checked => checked?,
    }
    warn(job, &waveform)?;

    let mut picture = flags.plot.as_deref().map(Destination::file).transpose()?;
    if let Some(picture) = &mut picture {
        picture.write_all(plot::svg(job, &waveform)?.as_bytes())?;
    }
    if flags.output.is_some() || picture.is_none() {
        let mut destination = flags.output.as_deref().map_or_else(|| Ok(Destination::stdout()), Destination::file)?;
        table::write(job, &waveform, &mut destination)?;
        destination.commit()?;
    }
    picture.map_or(Ok(()), Destination::commit)
}

fn warn(job: &Job, waveform: &Waveform) -> Result<()> {
    let summary = waveform.summary()?;
    let warnings = [
        (summary.warnings.mass_ratio, "the mass ratio is above 100, far outside the calibration"),
        (
            summary.warnings.long_period,
            "a radial period is above 1e7 M or the past is very long, so the times of the early passages are uncertain",
        ),
        (summary.warnings.final_spin, "the final spin is above 0.9995, and the ringdown uses that value"),
        (summary.warnings.merger_amplitude, "the merger is far from quasi-circular, which the model assumes"),
        (summary.warnings.higher_modes, "the higher modes outweigh (2,2), and may be far too large"),
        (
            summary.warnings.direct_plunge,
            "the orbit is a direct plunge, and the model's quasi-circular merger and remnant may be far off",
        ),
    ];
    for (_, text) in warnings.iter().filter(|warning| warning.0) {
        tell(&format!("warning: {text}"));
    }
    let needs_no_fine_step =
        job.flags.frequency_domain || matches!(job.flags.write, Content::Harmonics | Content::Spins);
    if let (Err(error), false) = (waveform.check_step(job.step, usize::MAX), needs_no_fine_step) {
        tell(&format!("warning: the sample rate cannot resolve the ringdown or the closest approach: {error}"));
    }
    if job.flags.verbose {
        let duration = summary.end_time - summary.start_time;
        tell(&format!("{:?} after {:.2} orbits; the signal lasts {duration:.6} s", summary.outcome, summary.orbits));
        if let Some(merger) = summary.merger.filter(|_| summary.is_precessing) {
            tell(&format!("The remnant's spin is {:.4?}", merger.final_spin_vector));
        }
    }
    Ok(())
}
