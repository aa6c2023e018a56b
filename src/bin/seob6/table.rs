//! The text columns, written a block at a time.

use crate::messages::Result;
use crate::options::{Content, Options};
use crate::spectra::Spectra;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use seobnrv6ehm::{Complex64, OrbitVariable, Waveform};
use std::f64::consts::TAU;
use std::io::Write;
use std::ops::Range;

const BLOCK: usize = 4096;
const ORBIT: [(&str, OrbitVariable); 6] = [
    ("r/M", OrbitVariable::Separation),
    ("phi/rad", OrbitVariable::Phase),
    ("prstar/mu", OrbitVariable::RadialMomentum),
    ("L/(mu*M)", OrbitVariable::AngularMomentum),
    ("M*Omega", OrbitVariable::Frequency),
    ("E/M", OrbitVariable::Energy),
];

type Columns = Vec<Vec<f64>>;

/// Writes complex columns as real and imaginary parts, or as amplitude and phase that is unwrapped across blocks.
struct Splitter<'a> {
    options: &'a Options,
    phases: Vec<f64>,
}

impl Splitter<'_> {
    fn names(&self, name: &str) -> String {
        if self.options.amp_phase { format!("amp_{name} phase_{name}") } else { format!("re_{name} im_{name}") }
    }

    fn split(&mut self, columns: &[&[Complex64]]) -> Columns {
        self.phases.resize(columns.len(), 0.0);
        let mut parts = Columns::new();
        for (column, phase) in columns.iter().zip(&mut self.phases) {
            let part = |h: &Complex64| {
                if !self.options.amp_phase {
                    return (h.re, h.im);
                }
                *phase = h.arg() + TAU * ((*phase - h.arg()) / TAU).round();
                (h.norm(), *phase / self.options.angle_unit())
            };
            parts.extend(<[Vec<f64>; 2]>::from(column.iter().map(part).unzip::<_, _, Vec<_>, Vec<_>>()));
        }
        parts
    }
}

pub fn write(options: &Options, waveform: &Waveform, output: &mut impl Write) -> Result<()> {
    let mut splitter = Splitter { options, phases: Vec::new() };
    if options.frequency_domain {
        return spectra(options, waveform, splitter, output);
    }
    let (summary, view, dt) = (waveform.summary()?, options.view(), 1.0 / options.sample_rate);
    let axis = |row: usize| summary.start_time + row as f64 * dt;
    let times = |rows: &Range<usize>| options.times(summary.start_time, rows.start);
    let length = waveform.length(dt)?;
    match options.write {
        Content::Polarizations => {
            let names = if options.amp_phase { splitter.names("h") } else { "hplus hcross".into() };
            let sample =
                if options.condition_waveform { Waveform::tapered_polarizations } else { Waveform::polarizations };
            stream(options, output, &format!("time/s {names}"), axis, length, |rows| {
                let (mut plus, mut cross) = (vec![0.0; rows.len()], vec![0.0; rows.len()]);
                sample(waveform, &view, times(&rows), &mut plus, &mut cross)?;
                let strain: Vec<_> =
                    plus.iter().zip(&cross).map(|(&plus, &cross)| Complex64::new(plus, -cross)).collect();
                Ok(if options.amp_phase { splitter.split(&[&strain]) } else { vec![plus, cross] })
            })
        }
        Content::Modes => {
            let modes = options.selected_modes()?;
            let names: Vec<_> = modes.iter().map(|(l, m)| splitter.names(&format!("{l}{m}"))).collect();
            stream(options, output, &format!("time/s {}", names.join(" ")), axis, length, |rows| {
                let mut values = vec![Complex64::ZERO; modes.len() * rows.len()];
                for (&(l, m), mode) in modes.iter().zip(values.chunks_mut(rows.len())) {
                    waveform.mode(l, m, view.distance, times(&rows), mode)?;
                }
                Ok(splitter.split(&values.chunks(rows.len()).collect::<Vec<_>>()))
            })
        }
        Content::Orbit => {
            let length = ((summary.orbit_end_time - summary.start_time) / dt) as usize + 1;
            stream(
                options,
                output,
                &format!("time/s {}", ORBIT.map(|column| column.0).join(" ")),
                axis,
                length,
                |rows| {
                    let mut columns = vec![vec![0.0; rows.len()]; ORBIT.len()];
                    for ((_, variable), values) in ORBIT.into_iter().zip(&mut columns) {
                        waveform.orbit(variable, times(&rows), values)?;
                    }
                    Ok(columns)
                },
            )
        }
    }
}

fn spectra(options: &Options, waveform: &Waveform, mut splitter: Splitter, output: &mut impl Write) -> Result<()> {
    let Spectra { frequencies, names, columns } = Spectra::new(options, waveform)?;
    let names: Vec<_> = names.iter().map(|name| splitter.names(name)).collect();
    stream(
        options,
        output,
        &format!("frequency/Hz {}", names.join(" ")),
        |row| frequencies[row],
        frequencies.len(),
        |rows| Ok(splitter.split(&columns.iter().map(|column| &column[rows.clone()]).collect::<Vec<_>>())),
    )
}

/// Writes the header, then `length` rows whose first column is `axis`.
fn stream(
    options: &Options,
    output: &mut impl Write,
    names: &str,
    axis: impl Fn(usize) -> f64,
    length: usize,
    mut block: impl FnMut(Range<usize>) -> Result<Columns>,
) -> Result<()> {
    writeln!(output, "# SEOBNRv6EHM, by seob6 {}", env!("CARGO_PKG_VERSION"))?;
    for line in options.inputs() {
        writeln!(output, "# {line}")?;
    }
    if options.amp_phase && options.write != Content::Orbit {
        let unit = if options.radians { "radians" } else { "degrees; --radians gives those of lalsim-inspiral" };
        writeln!(output, "# Phases are in {unit}")?;
    }
    writeln!(output, "# {names}")?;
    // The bar draws only on a terminal.
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} rows, {eta} left")?;
    let bar = if length > 50 * BLOCK { ProgressBar::new(length as u64) } else { ProgressBar::hidden() };
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    for first in (0..length).step_by(BLOCK) {
        let rows = first..length.min(first + BLOCK);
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
