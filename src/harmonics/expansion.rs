//! From a run to its harmonics: at each of 16 times, a Fourier series in the mean anomaly.

use super::selection::Selection;
use super::stretch::{Stretch, Stretches, Term};
use crate::error::Result;
use crate::model::modes::{MODES, PerMode};
use crate::numerics::{Cx, Grid, LANES, Lanes, Row, TryGrow, fft_size, reserve_for_plan, vectorized};
use crate::signal::{Anomalies, SlowRun};
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// Of N samples, this share resolves the harmonics of positive frequency; those of negative frequency are fainter.
const POSITIVE_SHARE: f64 = 5.0 / 8.0;
/// A mode's harmonics reach this many e-foldings of their amplitude further than the stored modes' tolerance suggests,
/// since they first rise.
const EXTRA_FOLDINGS: f64 = 4.0;
/// The samples are doubled if a harmonic at either end has this share of the power, but at most this often.
const UNRESOLVED: f64 = 1e-9;
const MOST_DOUBLINGS: usize = 2;

/// The harmonics of Kepler's motion fall as exp(-n times this) (Kapteyn's bound on J_n(ne); Watson 1944, 8.7).
fn decay(e: f64) -> f64 {
    let root = (1.0 - e * e).sqrt();
    ((1.0 + root) / e.abs()).ln() - root
}

/// How many samples of the mean anomaly resolve the modes to a relative `error`.
pub(crate) fn samples_at(e: f64, error: f64) -> f64 {
    (4.0 + (EXTRA_FOLDINGS - error.ln()) / decay(e)) / POSITIVE_SHARE
}

/// About how many harmonics a mode has in a spectrum.
pub(crate) fn harmonics_at(e: f64) -> f64 {
    15.0 / decay(e)
}

/// FFT plans and buffers.
#[derive(Default)]
pub(super) struct Expander {
    plans: Vec<Arc<dyn Fft<f64>>>,
    /// For each mode and lane in turn, N samples or their transform.
    values: Vec<Complex64>,
    scratch: Vec<Complex64>,
    /// For each mode and harmonic, its power.
    powers: Vec<Row>,
}

impl Expander {
    /// Replaces the stretches by those of the runs, which follow one another and hold the modes to a relative `error`.
    pub fn expand<'a, V: Lanes>(
        &mut self,
        runs: impl Iterator<Item = SlowRun<'a>>,
        (selection, error): (&Selection, f64),
        all: &mut Stretches,
    ) -> Result<()> {
        all.clear();
        let mut kept = PerMode::<Range<i32>>::default();
        for run in runs {
            let mut anomalies = Anomalies::<V>::new(run, selection.shows_stored_error());
            let mut size = fft_size(samples_at(run.eccentricity(), error))?;
            for _ in 0..MOST_DOUBLINGS {
                self.transform(&mut anomalies, size)?;
                if self.is_resolved(size) {
                    break;
                }
                size *= 2;
            }
            if self.powers.len() != MODES.len() * size {
                self.transform(&mut anomalies, size)?;
            }
            let mut stretch = stretch_of(&anomalies, run.span, all.stretches.last());
            stretch.terms.start = all.terms.len();
            for (mode, kept) in kept.iter_mut().enumerate().filter(|(mode, _)| selection.includes(*mode)) {
                self.add_terms((mode, size), selection, anomalies.first_anomaly, kept, &mut all.terms)?;
            }
            stretch.terms.end = all.terms.len();
            all.stretches.try_push(stretch)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn transform<V: Lanes>(&mut self, anomalies: &mut Anomalies<V>, size: usize) -> Result<()> {
        let plan = self.plan(size)?;
        self.values.try_resize(MODES.len() * LANES * size, Complex64::ZERO)?;
        self.powers.try_resize(MODES.len() * size, Row::default())?;
        anomalies.rewind();
        vectorized!(V, {
            for sample in 0..size {
                let modes = anomalies.modes(TAU * (sample as f64 + 0.5) / size as f64);
                for (mode, values) in modes.iter().zip(self.values.chunks_mut(LANES * size)) {
                    let (re, im) = (mode.re.row(), mode.im.row());
                    for lane in 0..LANES {
                        values[lane * size + sample] = Complex64::new(re[lane], im[lane]);
                    }
                }
            }
        });
        plan.process_with_scratch(&mut self.values, &mut self.scratch);
        for (powers, values) in self.powers.chunks_mut(size).zip(self.values.chunks(LANES * size)) {
            for (lane, values) in values.chunks(size).enumerate() {
                powers.iter_mut().zip(values).for_each(|(power, value)| power[lane] = value.norm_sqr());
            }
        }
        Ok(())
    }

    fn plan(&mut self, size: usize) -> Result<Arc<dyn Fft<f64>>> {
        if let Some(plan) = self.plans.iter().find(|plan| plan.len() == size) {
            return Ok(plan.clone());
        }
        reserve_for_plan(size)?;
        let plan = FftPlanner::new().plan_fft_inverse(size);
        self.scratch.try_lengthen(plan.get_inplace_scratch_len(), Complex64::ZERO)?;
        self.plans.try_push(plan.clone())?;
        Ok(plan)
    }

    fn power(&self, (mode, size): (usize, usize), n: i32) -> &Row {
        &self.powers[mode * size + n.rem_euclid(size as i32) as usize]
    }

    /// At the most eccentric time.
    fn is_resolved(&self, size: usize) -> bool {
        let at_ends = |mode: usize| {
            let range = resolved((mode, size));
            self.power((mode, size), range.start)[0] + self.power((mode, size), range.end - 1)[0]
        };
        (0..MODES.len()).map(at_ends).sum::<f64>() <= UNRESOLVED * self.powers.iter().map(|power| power[0]).sum::<f64>()
    }

    /// `kept` has the harmonics of the stretch before, and gets this one's.
    #[inline(never)]
    fn add_terms<V: Lanes>(
        &self,
        place @ (mode, size): (usize, usize),
        selection: &Selection,
        first_anomaly: V,
        kept: &mut Range<i32>,
        terms: &mut Vec<Term>,
    ) -> Result<()> {
        vectorized!(V, {
            let (mut own, mut lowest, mut reference) = (0.0, 0.0, V::splat(f64::MIN_POSITIVE));
            for (other, powers) in
                self.powers.chunks(size).enumerate().filter(|other| selection.counts_with(mode, other.0))
            {
                lowest += [2, 3]
                    .map(|multiple| self.power((other, size), multiple - MODES[other].1 as i32)[0])
                    .iter()
                    .sum::<f64>();
                for power in powers {
                    reference = reference + V::load(power);
                    own += if other == mode { power[0] } else { 0.0 };
                }
            }
            // A symmetric binary has no modes of odd m.
            if own == 0.0 {
                return Ok(());
            }
            let (grid, inverse, lowest) = (Grid::lobatto(), reference.recip(), lowest / reference.row()[0]);
            let share = |n: i32| {
                vectorized!(V, (V::load(self.power(place, n)) * inverse * selection.weight(mode, n, lowest)).row())
            };
            *kept = selection.kept(resolved(place), kept, |n| vectorized!(V, V::load(&share(n)).largest()));
            let first = first_anomaly + 0.5 * TAU / size as f64;
            for n in kept.clone() {
                let values = &self.values[mode * LANES * size + n.rem_euclid(size as i32) as usize..];
                let [re, im] =
                    [Row::from_fn(|lane| values[lane * size].re), Row::from_fn(|lane| values[lane * size].im)];
                let turn = Cx::from_polar(V::splat(1.0 / size as f64), first * f64::from(n));
                let amplitude = Cx::new(V::load(&re), V::load(&im)) * turn;
                terms.try_push(Term {
                    mode,
                    n,
                    amplitude: [grid.series(amplitude.re), grid.series(amplitude.im)],
                    share: share(n),
                })?;
            }
            Ok(())
        })
    }

    pub fn heap_bytes(&self) -> usize {
        let complex =
            self.values.capacity() + self.scratch.capacity() + self.plans.iter().map(|plan| plan.len()).sum::<usize>();
        complex * size_of::<Complex64>() + self.powers.capacity() * size_of::<Row>()
    }
}

/// The n that this many samples of a mode tell apart.
fn resolved((mode, size): (usize, usize)) -> Range<i32> {
    let end = (POSITIVE_SHARE * size as f64) as i32 - MODES[mode].1 as i32;
    end - size as i32..end
}

/// Its mean anomaly goes on from that of the stretch `before`.
#[inline(never)]
fn stretch_of<V: Lanes>(anomalies: &Anomalies<V>, span: (f64, f64), before: Option<&Stretch>) -> Stretch {
    vectorized!(V, {
        let grid = Grid::lobatto();
        let (time, longitude) = (grid.series_from_first(anomalies.time), grid.series_from_first(anomalies.longitude));
        let anomaly = grid.series_from_first(anomalies.anomaly);
        let gap = before.map_or(0.0, |before| before.angles[1].last() - anomaly.first());
        Stretch::new::<V>(span, time, [longitude, anomaly.plus(TAU * (gap / TAU).round())])
    })
}
