//! The solved signal as its user holds it.

use super::params::Params;
use super::solution::Solution;
use super::solve::{Memory, solve};
use super::summary::Summary;
use crate::error::{Error, Result, positive, require};
use crate::signal::Signal;

/// A compact, continuous description of one signal: solve once, then sample on any grid and from any direction.
///
/// Solving again reuses the memory. Sampling allocates nothing and takes `&self`, so many threads can share a handle.
#[derive(Debug, Default)]
pub struct Waveform {
    pub(super) memory: Memory,
    result: Option<Result<Solution>>,
}

impl Waveform {
    /// An unsolved handle.
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves for `params`. After a failure the handle is unsolved, and [`Waveform::failure`] says why.
    pub fn solve(&mut self, params: &Params) -> Result<()> {
        self.solve_with_progress(params, &mut |_| true)
    }

    /// As [`Waveform::solve`]. `progress` gets a fraction that rises from 0 to 1, and cancels by returning `false`.
    pub fn solve_with_progress(&mut self, params: &Params, progress: &mut dyn FnMut(f64) -> bool) -> Result<()> {
        self.result = None;
        match params.request().and_then(|request| solve(&request, &mut self.memory, progress)) {
            Ok(solution) => {
                self.result = Some(Ok(solution));
                Ok(())
            }
            Err(error) => Err(self.fail(error)),
        }
    }

    /// Leaves the handle unsolved for this reason.
    pub(crate) fn fail(&mut self, error: Error) -> Error {
        if error == Error::Memory {
            // What was taken is of no use now, and the host may need it.
            self.memory = Memory::default();
        }
        self.result = Some(Err(error.clone()));
        error
    }

    /// Why the last solve failed, if it did.
    pub fn failure(&self) -> Option<&Error> {
        self.result.as_ref()?.as_ref().err()
    }

    /// Why the handle has no modes: the failure of its last solve, or the refusal of a fast scattering's modes. Such a
    /// scattering still has its summary and its orbit, and the calls that need its modes fail with this error.
    pub fn missing_modes(&self) -> Option<&Error> {
        self.result.as_ref()?.as_ref().map_or_else(Some, |solution| solution.refused_modes.as_ref())
    }

    pub(crate) fn solution(&self) -> Result<&Solution> {
        match &self.result {
            Some(Ok(solution)) => Ok(solution),
            _ => Err(Error::Argument("waveform is unsolved: it needs a successful solve first".into())),
        }
    }

    pub(crate) fn signal(&self) -> &Signal {
        &self.memory.signal
    }

    /// The time of the initial state by the stored signal's clock, and what its phase is less than that since then.
    pub(crate) fn origin(&self) -> (f64, f64) {
        (self.memory.orbit.initial.t, self.memory.orbit.unwound)
    }

    /// Times, outcome, warnings and remnant.
    pub fn summary(&self) -> Result<&Summary> {
        Ok(&self.solution()?.summary)
    }

    /// The number of samples from the start with step `dt`: floor((end - start)/dt) + 1.
    pub fn length(&self, dt: f64) -> Result<usize> {
        let solution = self.solution()?;
        positive("dt", dt)?;
        let steps = ((solution.summary.end_time - solution.summary.start_time) / dt).floor();
        solution.check_samples(steps)?;
        require(steps < (isize::MAX / 16) as f64, "dt", dt, "give no more samples than memory can address; raise it")?;
        Ok(steps as usize + 1)
    }

    /// Fails unless a step of `dt` resolves every chosen mode of degree up to `max_degree`. Sampling never asks.
    pub fn check_step(&self, dt: f64, max_degree: usize) -> Result<()> {
        self.solution()?.check_step(dt, max_degree)
    }

    /// The memory that the handle holds, in bytes.
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>() + self.memory.heap_bytes()
    }
}
