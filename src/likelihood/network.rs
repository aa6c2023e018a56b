//! The data of some detectors, with the priors of what can be marginalised.

use super::detector::{Detector, Group, Recording};
use super::prior::{Density, Prior};
use crate::error::{Error, Number, Result, require};
use std::sync::atomic::{AtomicU64, Ordering};

/// Of a step: how far the last bins of two detectors may differ in frequency.
const ROUNDING: f64 = 1e-6;

/// The data and the noise of some detectors. Once it is filled, any number of threads may read it, each through
/// [`Overlaps`](crate::Overlaps) of its own.
#[derive(Default)]
pub struct Network {
    /// No other set of detectors in this process has it.
    pub(super) serial: u64,
    duration: f64,
    detectors: Vec<Detector>,
    pub(super) distance_prior: Option<Density>,
    pub(super) time_prior: Option<Density>,
}

impl Network {
    /// A network without detectors.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a detector, and keeps what it needs of the recording. All detectors must have one `delta_f`.
    pub fn add(&mut self, recording: &Recording) -> Result<&mut Self> {
        static SERIALS: AtomicU64 = AtomicU64::new(1);
        let detector = Detector::new(recording)?;
        if self.detectors.is_empty() {
            self.duration = recording.delta_f.recip();
        }
        let agrees = (recording.delta_f * self.duration - 1.0).abs() * detector.bins.end as f64 <= ROUNDING;
        let rule = format!("equal the first detector's {}; cut all to one duration", Number(self.duration.recip()));
        require(agrees, "delta_f", recording.delta_f, &rule)?;
        self.detectors.try_reserve(1)?;
        self.detectors.push(detector);
        self.serial = SERIALS.fetch_add(1, Ordering::Relaxed);
        Ok(self)
    }

    /// The prior of the distance, in the units of a view.
    pub fn set_distance_prior(&mut self, prior: &Prior) -> Result<&mut Self> {
        let density = Density::new(prior, "distances")?;
        require(density.origin >= 0.0, "distances[0]", prior.values[0], "not be negative")?;
        self.distance_prior = Some(density);
        Ok(self)
    }

    /// The prior of the time at which the peak passes the origin, by the detectors' clock.
    pub fn set_time_prior(&mut self, prior: &Prior) -> Result<&mut Self> {
        self.time_prior = Some(Density::new(prior, "times")?);
        Ok(self)
    }

    /// How many detectors it has.
    pub fn count(&self) -> usize {
        self.detectors.len()
    }

    /// The memory that it holds, in bytes.
    pub fn memory_bytes(&self) -> usize {
        let priors = [&self.distance_prior, &self.time_prior].into_iter().flatten().map(Density::heap_bytes);
        size_of::<Self>() + self.detectors.iter().map(Detector::heap_bytes).chain(priors).sum::<usize>()
    }

    pub(super) fn all(&self) -> Result<Group<'_>> {
        if self.detectors.is_empty() {
            return Err(Error::Argument("network has no detector: add one first".into()));
        }
        Ok(Group { first: 0, detectors: &self.detectors, duration: self.duration })
    }
}
