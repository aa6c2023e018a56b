//! The spectra that the options ask for.

use crate::flags::Content;
use crate::harmonics::HarmonicColumns;
use crate::job::Job;
use crate::messages::Result;
use seobnrv6ehm::{Complex64, Error, Fourier, FrequencyGrid, Waveform, frequency_bins};

pub struct Spectra {
    pub frequencies: Vec<f64>,
    pub names: Vec<String>,
    pub columns: Vec<Vec<Complex64>>,
}

impl Spectra {
    pub fn new(job: &Job, waveform: &Waveform) -> Result<Self> {
        let ((frequencies, delta_f), listed) = (frequencies(job, waveform)?, !job.flags.frequencies.is_empty());
        let slow = (job.flags.write == Content::Remainder).then(|| HarmonicColumns::new(job, waveform)).transpose()?;
        let zeros = || filled(frequencies.len(), |_| Complex64::ZERO);
        let (mut fourier, view) = (Fourier::new(), job.view);
        let (mut names, mut columns) = (Vec::new(), Vec::new());
        if job.flags.write != Content::Polarizations {
            for (l, m) in job.written_modes(waveform)? {
                let mut mode = zeros()?;
                if let Some(slow) = &slow {
                    fourier.remainder_at(waveform, &slow.harmonics, (l, m), view.distance, &frequencies, &mut mode)?;
                } else if listed {
                    fourier.mode_at(waveform, l, m, view.distance, &frequencies, &mut mode)?;
                } else {
                    fourier.mode(waveform, l, m, view.distance, delta_f, &mut mode)?;
                }
                names.push(format!("{l}{m}"));
                columns.push(mode);
            }
        } else {
            let (mut plus, mut cross) = (zeros()?, zeros()?);
            if listed {
                fourier.polarizations_at(waveform, &view, &frequencies, &mut plus, &mut cross)?;
            } else {
                fourier.polarizations(waveform, &view, delta_f, &mut plus, &mut cross)?;
            }
            (names, columns) = (vec!["hplus".into(), "hcross".into()], vec![plus, cross]);
        }
        Ok(Self { frequencies, names, columns })
    }
}

/// With their step, or zero if they are listed.
pub fn frequencies(job: &Job, waveform: &Waveform) -> Result<(Vec<f64>, f64)> {
    if !job.flags.frequencies.is_empty() {
        return Ok((job.flags.frequencies.clone(), 0.0));
    }
    let delta_f = FrequencyGrid::completed(waveform, job.delta_f.unwrap_or(0.0), job.f_max)?.delta_f;
    let bins = frequency_bins(delta_f, job.f_max)?;
    let negative = if job.flags.write == Content::Modes { bins - 1 } else { 0 };
    Ok((filled(negative + bins, |row| (row as f64 - negative as f64) * delta_f)?, delta_f))
}

/// A grid that is too fine for the memory is an error, not an abort.
pub fn filled<T>(length: usize, element: impl FnMut(usize) -> T) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(length).map_err(Error::from)?;
    values.extend((0..length).map(element));
    Ok(values)
}
