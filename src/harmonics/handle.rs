//! The harmonics of a signal as their user holds them.

use super::expansion::Expander;
use super::phase::anchor_anomaly;
use super::points::{Axis, Clock, HarmonicPoint, Points};
use super::selection::Selection;
use super::stretch::Stretches;
use crate::error::{Error, Result, finite_list, require, same_length};
use crate::model::dynamics::{Start, mean_anomaly};
use crate::model::modes::{MODES, mode_index};
use crate::numerics::{InstructionSet, Kernel, Lanes, TryGrow};
use crate::solver::Precision;
use crate::waveform::{Amplitudes, Times, Waveform};

/// The slow part of a signal, as harmonics (l, m, n) with m > 0 and slow amplitudes A_lmn:
///
/// ```text
/// H_lm(t) = sum_n A_lmn(t) exp(-i (m lambda(t) + n ell(t)))
/// ```
///
/// lambda is the mean longitude and ell the mean anomaly, so n = 0 is the harmonic of a circular orbit. They sum to the
/// modes from the signal's start to [`Summary::harmonics_end_time`](crate::Summary), and are zero at other times.
///
/// The handle needs the waveform no more once it is filled, and many threads can read it.
#[derive(Default)]
pub struct Harmonics {
    expander: Expander,
    all: Stretches,
    indices: Vec<(i32, i32, i32)>,
    found: Option<Found>,
}

struct Found {
    serial: u64,
    clock: Clock,
    amplitudes: Amplitudes,
    instruction_set: InstructionSet,
}

impl Harmonics {
    /// The usual share of a mode's power that is left out.
    pub const THRESHOLD: f64 = 1e-7;

    /// An empty handle.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds the harmonics of all modes, whatever modes are selected. At no time do those that are left out have
    /// `threshold` of their mode's power. A signal that does not begin slowly has none, and one that precesses is
    /// refused.
    pub fn find(&mut self, waveform: &Waveform, threshold: f64) -> Result<()> {
        let solution = waveform.solution()?;
        require(
            threshold > 0.0 && threshold < 1.0,
            "threshold",
            threshold,
            "lie between 0 and 1; the usual one is 1e-7",
        )?;
        if solution.summary.is_precessing {
            let message = "the signal has in-plane spins: harmonics are those of aligned spins, since precession splits \
                           each into sidebands; read the modes or the spectra instead";
            return Err(Error::Argument(message.into()));
        }
        let (amplitudes, instruction_set) = (Amplitudes::of(solution)?, solution.request.instruction_set);
        self.found = None;
        self.indices.clear();
        instruction_set.run(Finding { harmonics: self, waveform, threshold })?;
        let span = solution.span_until(solution.summary.harmonics_end_time);
        let clock = Clock { unit: solution.request.scale.time, t_peak: solution.t_peak, span, taper: solution.taper };
        self.found = Some(Found { serial: solution.serial, clock, amplitudes, instruction_set });
        Ok(())
    }

    /// The (l, m, n) of each, in the order of [`MODES`](crate::MODES) and then of n.
    pub fn indices(&self) -> &[(i32, i32, i32)] {
        if self.found.is_some() { &self.indices } else { &[] }
    }

    /// One harmonic of the untapered mode at any times.
    pub fn in_time(
        &self,
        index: (i32, i32, i32),
        distance: f64,
        times: Times,
        points: &mut [HarmonicPoint],
    ) -> Result<()> {
        times.check(points.len())?;
        self.evaluate(index, distance, Axis::Times(times), points)
    }

    /// One harmonic's spectrum at any frequencies f, by the method of stationary phase and under the taper.
    ///
    /// f is the harmonic's own frequency, so this is a part of the conjugate of the mode's spectrum at -f.
    /// [`Fourier::remainder_at`](crate::Fourier::remainder_at) has the rest of that.
    pub fn in_frequency(
        &self,
        index: (i32, i32, i32),
        distance: f64,
        frequencies: &[f64],
        points: &mut [HarmonicPoint],
    ) -> Result<()> {
        same_length("points", points.len(), "frequencies", frequencies.len())?;
        finite_list("frequencies", frequencies)?;
        self.evaluate(index, distance, Axis::Frequencies(frequencies), points)
    }

    /// The memory that the handle holds, in bytes.
    pub fn memory_bytes(&self) -> usize {
        let indices = self.indices.capacity() * size_of::<(i32, i32, i32)>();
        size_of::<Self>() + self.expander.heap_bytes() + self.all.heap_bytes() + indices
    }

    /// Fails unless these are the harmonics of the waveform's last solve.
    pub(crate) fn check_source(&self, waveform: &Waveform) -> Result<()> {
        if self.found()?.serial != waveform.solution()?.serial {
            return Err(Error::Argument(
                "harmonics are those of another solve: find them again for this waveform".into(),
            ));
        }
        Ok(())
    }

    fn found(&self) -> Result<&Found> {
        self.found.as_ref().ok_or_else(|| Error::Argument("harmonics is empty: find those of a waveform first".into()))
    }

    fn evaluate(
        &self,
        (l, m, n): (i32, i32, i32),
        distance: f64,
        axis: Axis,
        points: &mut [HarmonicPoint],
    ) -> Result<()> {
        let (found, mode) = (self.found()?, mode_index(l, m)?);
        let (scale, key) =
            (found.amplitudes.at(distance)?[mode], |&(l, m, n): &(i32, i32, i32)| (mode_index(l, m).ok(), n));
        if m < 0 || self.indices.binary_search_by_key(&(Some(mode), n), key).is_err() {
            return Err(Error::Argument(format!(
                "harmonic (l, m, n) = ({l},{m},{n}): it is not among the {} that were found, all with m > 0; choose one \
                 of those, or lower the threshold",
                self.indices.len()
            )));
        }
        found.instruction_set.run(Points {
            all: &self.all,
            clock: &found.clock,
            harmonic: (mode, n),
            scale,
            axis,
            points,
        });
        Ok(())
    }
}

struct Finding<'a> {
    harmonics: &'a mut Harmonics,
    waveform: &'a Waveform,
    threshold: f64,
}

impl Kernel for Finding<'_> {
    type Output = Result<()>;

    fn run<V: Lanes>(self) -> Result<()> {
        let (Harmonics { expander, all, indices, .. }, solution) = (self.harmonics, self.waveform.solution()?);
        let (request, summary) = (&solution.request, &solution.summary);
        let [start, end] =
            [summary.start_time, summary.harmonics_end_time].map(|t| t / request.scale.time + solution.t_peak);
        let runs = self.waveform.signal().opening_runs(start).take_while(|run| start < end && run.span.0 < end);
        let error = Precision::of(request.accuracy).modes.min(self.threshold.sqrt().max(FINEST));
        expander.expand::<V>(runs, (&Selection::EachMode(self.threshold), error), all)?;
        if all.stretches.is_empty() {
            return Ok(());
        }

        // Both angles count from the initial state, so that they change smoothly with the parameters.
        let (initial_time, unwound) = self.waveform.origin();
        all.stretches.iter_mut().for_each(|stretch| stretch.angles[0] = stretch.angles[0].plus(unwound));
        let index = all.holding(initial_time);
        let (stretch, wanted) = (
            &all.stretches[index],
            if let Start::Bound { e, zeta, .. } = request.start { mean_anomaly(zeta, e) } else { 0.0 },
        );
        let x = stretch.place::<V>(initial_time.clamp(stretch.span.0, stretch.span.1));
        anchor_anomaly(&mut all.stretches, (index, x), wanted);

        for (mode, (l, m)) in MODES.into_iter().enumerate() {
            let orders = all.terms.iter().filter(|term| term.mode == mode).map(|term| term.n);
            for n in orders.clone().min().into_iter().flat_map(|lowest| lowest..=orders.clone().max().unwrap_or(lowest))
            {
                indices.try_push((l as i32, m as i32, n))?;
            }
        }
        Ok(())
    }
}

/// Relative; no stored mode is better.
const FINEST: f64 = 1e-8;
