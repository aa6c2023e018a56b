//! The columns of the harmonics.

use crate::job::Job;
use crate::messages::Result;
use seobnrv6ehm::{HarmonicPoint, Harmonics, Times, Waveform};

pub struct HarmonicColumns<'a> {
    job: &'a Job,
    pub harmonics: Harmonics,
    indices: Vec<(i32, i32, i32)>,
}

impl<'a> HarmonicColumns<'a> {
    /// Those of the selected modes.
    pub fn new(job: &'a Job, waveform: &Waveform) -> Result<Self> {
        let mut harmonics = Harmonics::new();
        harmonics.find(waveform, job.flags.threshold.unwrap_or(Harmonics::THRESHOLD))?;
        let indices = harmonics.indices().iter().copied().filter(|&(l, m, _)| job.modes.contains(&(l, m))).collect();
        Ok(Self { job, harmonics, indices })
    }

    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    pub fn names(&self) -> String {
        let flags = &self.job.flags;
        let (first, second) = if flags.amp_phase { ("amp", "phase") } else { ("re", "im") };
        let third = if flags.frequency_domain { "time" } else { "frequency" };
        let names = |(l, m, n): &(i32, i32, i32)| [first, second, third].map(|name| format!("{name}_{l}{m}{n:+}"));
        self.indices.iter().flat_map(names).collect::<Vec<_>>().join(" ")
    }

    /// At times, or in the frequency domain at frequencies.
    pub fn at(&self, axis: &[f64]) -> Result<Vec<Vec<f64>>> {
        let (flags, distance) = (&self.job.flags, self.job.view.distance);
        let (mut points, mut columns) = (vec![HarmonicPoint::default(); axis.len()], Vec::new());
        let values = |point: &HarmonicPoint| {
            let polar = (point.amplitude, point.phase / flags.angle_unit());
            let (first, second) = if flags.amp_phase { polar } else { (point.strain.re, point.strain.im) };
            [first, second, if flags.frequency_domain { point.time } else { point.frequency }]
        };
        for &index in &self.indices {
            if flags.frequency_domain {
                self.harmonics.in_frequency(index, distance, axis, &mut points)?;
            } else {
                self.harmonics.in_time(index, distance, Times::List(axis), &mut points)?;
            }
            columns.extend((0..3).map(|column| points.iter().map(|point| values(point)[column]).collect()));
        }
        Ok(columns)
    }
}
