//! `seob6`: writes SEOBNRv6EHM waveforms as text columns, and draws them.

mod destination;
mod messages;
mod options;
mod plot;
mod spectra;
mod table;

use clap::Parser;
use destination::Destination;
use messages::{Result, tell};
use options::Options;
use seobnrv6ehm::Waveform;
use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    match run(&Options::parse()) {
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

fn run(options: &Options) -> Result<()> {
    if options.momentum.is_some() && options.momentum_type.is_none() {
        tell(
            "warning: --momentum is read as the total J/M^2, but the authors' files mean p_phi = L/(mu M) by it; write \
             --angular-momentum or --p-phi",
        );
    }
    let mut waveform = Waveform::new();
    waveform.solve(&options.params()?)?;
    // Sampling nothing checks the view and the step before any output begins.
    waveform.polarizations(&options.view(), options.times(0.0, 0), &mut [], &mut [])?;
    warn(options, &waveform)?;

    let mut picture = options.plot.as_deref().map(Destination::file).transpose()?;
    if let Some(picture) = &mut picture {
        picture.write_all(plot::svg(options, &waveform)?.as_bytes())?;
    }
    if options.output.is_some() || picture.is_none() {
        let mut destination = options.output.as_deref().map_or_else(|| Ok(Destination::stdout()), Destination::file)?;
        table::write(options, &waveform, &mut destination)?;
        destination.commit()?;
    }
    picture.map_or(Ok(()), Destination::commit)
}

fn warn(options: &Options, waveform: &Waveform) -> Result<()> {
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
    if let (Err(error), false) = (waveform.check_step(1.0 / options.sample_rate, usize::MAX), options.frequency_domain)
    {
        tell(&format!("warning: the sample rate cannot resolve the ringdown or the closest approach: {error}"));
    }
    if options.verbose {
        let duration = summary.end_time - summary.start_time;
        tell(&format!("{:?} after {:.2} orbits; the signal lasts {duration:.6} s", summary.outcome, summary.orbits));
    }
    Ok(())
}
