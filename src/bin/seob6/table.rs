//! The text columns, written a block at a time.

use crate::flags::Content;
use crate::harmonics::HarmonicColumns;
use crate::job::Job;
use crate::messages::Result;
use crate::spectra::{Spectra, filled, frequencies};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use seobnrv6ehm::{Complex64, Fourier, OrbitVariable, Spins, Times, Waveform};
use std::f64::consts::TAU;
use std::io::Write;
use std::ops::Range;

const BLOCK: usize = 4096;
/// A block has fewer rows if there are thousands of harmonics.
const MOST_VALUES: usize = 1 << 21;
const ORBIT: [(&str, OrbitVariable); 6] = [
    ("r/M", OrbitVariable::Separation),
    ("phi/rad", OrbitVariable::Phase),
    ("prstar/mu", OrbitVariable::RadialMomentum),
    ("L/(mu*M)", OrbitVariable::AngularMomentum),
    ("M*Omega", OrbitVariable::Frequency),
    ("E/M", OrbitVariable::Energy),
];
const SPINS: &str = "chi1x chi1y chi1z chi2x chi2y chi2z qx qy qz qw";

type Columns = Vec<Vec<f64>>;

/// Writes complex columns as real and imaginary parts, or as amplitude and phase that is unwrapped across blocks.
struct Splitter<'a> {
    job: &'a Job,
    phases: Vec<f64>,
}

impl Splitter<'_> {
    fn names(&self, name: &str) -> String {
        if self.job.flags.amp_phase { format!("amp_{name} phase_{name}") } else { format!("re_{name} im_{name}") }
    }

    fn split(&mut self, columns: &[&[Complex64]]) -> Columns {
        self.phases.resize(columns.len(), 0.0);
        let mut parts = Columns::new();
        for (column, phase) in columns.iter().zip(&mut self.phases) {
            let part = |h: &Complex64| {
                if !self.job.flags.amp_phase {
                    return (h.re, h.im);
                }
                *phase = h.arg() + TAU * ((*phase - h.arg()) / TAU).round();
                (h.norm(), *phase / self.job.flags.angle_unit())
            };
            parts.extend(<[Vec<f64>; 2]>::from(column.iter().map(part).unzip::<_, _, Vec<_>, Vec<_>>()));
        }
        parts
    }
}

pub fn write(job: &Job, waveform: &Waveform, output: &mut impl Write) -> Result<()> {
    let splitter = Splitter { job, phases: Vec::new() };
    match job.flags.write {
        Content::Harmonics => harmonics(job, waveform, output),
        _ if job.flags.frequency_domain => spectra(job, waveform, splitter, output),
        _ => series(job, waveform, splitter, output),
    }
}

fn series(job: &Job, waveform: &Waveform, mut splitter: Splitter, output: &mut impl Write) -> Result<()> {
    let (summary, view, dt) = (waveform.summary()?, job.view, job.step);
    let start = if job.is_conditioned { summary.taper_start_time } else { summary.start_time };
    let axis = |row: usize| start + row as f64 * dt;
    let times = |rows: &Range<usize>| Times::Uniform { t0: axis(rows.start), dt };
    let length = if job.is_conditioned { Fourier::series_length(waveform, dt)? } else { waveform.length(dt)? };
    // A conditioned series is filtered as a whole.
    let (mut fourier, whole) = (Fourier::new(), if job.is_conditioned { length } else { 0 });
    match job.flags.write {
        Content::Polarizations => {
            let names = if job.flags.amp_phase { splitter.names("h") } else { "hplus hcross".into() };
            let mut series = (filled(whole, |_| 0.0)?, filled(whole, |_| 0.0)?);
            fourier.series(waveform, &view, dt, &mut series.0, &mut series.1)?;
            stream(job, output, &format!("time/s {names}"), axis, length, |rows| {
                let (mut plus, mut cross) = (vec![0.0; rows.len()], vec![0.0; rows.len()]);
                if job.is_conditioned {
                    (plus, cross) = (series.0[rows.clone()].into(), series.1[rows].into());
                } else {
                    waveform.polarizations(&view, times(&rows), &mut plus, &mut cross)?;
                }
                let strain: Vec<_> =
                    plus.iter().zip(&cross).map(|(&plus, &cross)| Complex64::new(plus, -cross)).collect();
                Ok(if job.flags.amp_phase { splitter.split(&[&strain]) } else { vec![plus, cross] })
            })
        }
        Content::Modes => {
            let modes = job.written_modes(waveform)?;
            let names: Vec<_> = modes.iter().map(|(l, m)| splitter.names(&format!("{l}{m}"))).collect();
            let mut series = Vec::new();
            for &(l, m) in &modes {
                let mut mode = filled(whole, |_| Complex64::ZERO)?;
                fourier.mode_series(waveform, l, m, view.distance, dt, &mut mode)?;
                series.push(mode);
            }
            stream(job, output, &format!("time/s {}", names.join(" ")), axis, length, |rows| {
                if job.is_conditioned {
                    return Ok(splitter.split(&series.iter().map(|mode| &mode[rows.clone()]).collect::<Vec<_>>()));
                }
                let mut values = vec![Complex64::ZERO; modes.len() * rows.len()];
                for (&(l, m), mode) in modes.iter().zip(values.chunks_mut(rows.len())) {
                    waveform.mode(l, m, view.distance, times(&rows), mode)?;
                }
                Ok(splitter.split(&values.chunks(rows.len()).collect::<Vec<_>>()))
            })
        }
        Content::Spins => stream(job, output, &format!("time/s {SPINS}"), axis, length, |rows| {
            let mut spins = vec![Spins::default(); rows.len()];
            waveform.spins(times(&rows), &mut spins)?;
            let rows = Vec::from_iter(spins.iter().map(|it| [&it.chi1[..], &it.chi2, &it.frame].concat()));
            Ok((0..SPINS.split(' ').count()).map(|column| rows.iter().map(|row| row[column]).collect()).collect())
        }),
        // The harmonics and their remainder do not come here.
        _ => {
            let length = length.min(((summary.orbit_end_time - start) / dt) as usize + 1);
            stream(job, output, &format!("time/s {}", ORBIT.map(|column| column.0).join(" ")), axis, length, |rows| {
                let mut columns = vec![vec![0.0; rows.len()]; ORBIT.len()];
                for ((_, variable), values) in ORBIT.into_iter().zip(&mut columns) {
                    waveform.orbit(variable, times(&rows), values)?;
                }
                Ok(columns)
            })
        }
    }
}

fn spectra(job: &Job, waveform: &Waveform, mut splitter: Splitter, output: &mut impl Write) -> Result<()> {
    let Spectra { frequencies, names, columns } = Spectra::new(job, waveform)?;
    let names: Vec<_> = names.iter().map(|name| splitter.names(name)).collect();
    stream(
        job,
        output,
        &format!("frequency/Hz {}", names.join(" ")),
        |row| frequencies[row],
        frequencies.len(),
        |rows| Ok(splitter.split(&columns.iter().map(|column| &column[rows.clone()]).collect::<Vec<_>>())),
    )
}

fn harmonics(job: &Job, waveform: &Waveform, output: &mut impl Write) -> Result<()> {
    let (columns, summary) = (HarmonicColumns::new(job, waveform)?, waveform.summary()?);
    if columns.is_empty() {
        return Err(
            "--write harmonics: these modes have none, since they vanish or the signal does not begin slowly; \
                    lower --f-min, or write the modes"
                .into(),
        );
    }
    if job.flags.frequency_domain {
        let (frequencies, names) = (frequencies(job, waveform)?.0, format!("frequency/Hz {}", columns.names()));
        return stream(
            job,
            output,
            &names,
            |row| frequencies[row],
            frequencies.len(),
            |rows| columns.at(&frequencies[rows]),
        );
    }
    let axis = |row: usize| summary.start_time + row as f64 * job.step;
    let length =
        waveform.length(job.step)?.min(((summary.harmonics_end_time - summary.start_time) / job.step) as usize + 1);
    let names = format!("time/s {}", columns.names());
    stream(job, output, &names, axis, length, |rows| columns.at(&rows.map(axis).collect::<Vec<_>>()))
}

/// Writes the header, then `length` rows whose first column is `axis`.
fn stream(
    job: &Job,
    output: &mut impl Write,
    names: &str,
    axis: impl Fn(usize) -> f64,
    length: usize,
    mut block: impl FnMut(Range<usize>) -> Result<Columns>,
) -> Result<()> {
    writeln!(output, "# SEOBNRv6EHM, by seob6 {}", env!("CARGO_PKG_VERSION"))?;
    for line in job.inputs() {
        writeln!(output, "# {line}")?;
    }
    if job.flags.amp_phase && !matches!(job.flags.write, Content::Orbit | Content::Spins) {
        let unit = if job.flags.radians { "radians" } else { "degrees; --radians gives those of lalsim-inspiral" };
        writeln!(output, "# Phases are in {unit}")?;
        if job.flags.write == Content::Harmonics {
            writeln!(output, "# A harmonic is amp exp(-i phase)")?;
        }
    }
    writeln!(output, "# {names}")?;
    // The bar draws only on a terminal.
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} rows, {eta} left")?;
    let bar = if length > 50 * BLOCK { ProgressBar::new(length as u64) } else { ProgressBar::hidden() };
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    let most_rows = (MOST_VALUES / names.split(' ').count()).clamp(1, BLOCK);
    for first in (0..length).step_by(most_rows) {
        let rows = first..length.min(first + most_rows);
        let columns = block(rows.clone())?;
        for row in rows.clone() {
            write!(output, "{:.15e}", axis(row))?;
            columns.iter().try_for_each(|column| write!(output, " {:e}", column[row - first]))?;
            writeln!(output)?;
        }
        bar.inc(rows.len() as u64);
    }
    Ok(())
}
