//! The overlaps of a signal's modes with some detectors, octave by octave.

use super::bins::{Bins, Transformed};
use super::excerpts::{Excerpts, Period};
use crate::error::Result;
use crate::likelihood::cascade::{Cascade, Stage, extent};
use crate::likelihood::cells::Cells;
use crate::likelihood::detector::{COARSEST_SAMPLES, Group, level_of};
use crate::likelihood::plans::Plans;
use crate::likelihood::products::Products;
use crate::model::modes::MODES;
use crate::numerics::{Lanes, TryGrow};
use crate::spectrum::Ladder;
use crate::waveform::Tapered;

/// A spectrum follows each mode to 1e-4 of itself, with a margin. Beside (2,2) this share of those frequencies is enough.
const REACH: f64 = 0.85;
/// A signal that has this share of the data's duration is cheapest with all its low octaves in one FFT over that.
const LONG: f64 = 0.45;

/// The memory of the method.
#[derive(Default)]
pub(crate) struct Multiband {
    excerpts: Excerpts,
    bins: Bins,
    /// One for each stage.
    periods: Vec<Period>,
}

impl Multiband {
    /// Forgets what belongs to a network.
    pub fn forget(&mut self) {
        self.excerpts = Excerpts::default();
    }

    /// Each detector's cells have the centre of the times that are wanted, and all of those reach `play` either way.
    #[inline(never)]
    pub fn find<V: Lanes>(
        &mut self,
        (cascade, plans): (&mut Cascade, &mut Plans),
        (group, source): (&Group, &Tapered),
        play: f64,
        cells: &mut [Cells],
        products: &mut [Products],
    ) -> Result<()> {
        let top = self.lay_out(cascade, group, source, play)?;
        cascade.sample::<V>(source)?;
        cells.iter_mut().try_for_each(|cells| cells.reset(cells.centre, play, top))?;
        self.bins.reset(cells.len())?;
        products.fill(Products::default());
        let (Self { excerpts, bins, periods }, Cascade { levels, stages, series, .. }) = (self, cascade);
        for (stage, period) in stages.iter().zip(&*periods) {
            let (step, modes) = (levels.step(period.level), &mut series[stage.series.clone()]);
            plans.transform(period.size, modes)?;
            for (detector, cells) in group.each().zip(&*cells) {
                let first = (cells.centre - play) / step + extent(levels, period.level).start as f64;
                excerpts.choose(plans, detector, *period, first)?;
            }
            let level =
                Transformed { modes, selected: source.modes, step, bins: group.hull(|detector| period.bins(detector)) };
            bins.add::<V>(
                &level,
                &|index| excerpts.present((group.first + index, &group.detectors[index]), *period),
                cells,
                products,
            );
        }
        Ok(())
    }

    /// Chooses the levels and their periods, and returns the highest frequency of their bins.
    fn lay_out(&mut self, cascade: &mut Cascade, group: &Group, source: &Tapered, play: f64) -> Result<f64> {
        let Cascade { levels, stages, .. } = cascade;
        let lowest = level_of(group.hull(|detector| detector.bins.clone()).start);
        let reach = if source.modes[0] { REACH } else { 1.0 };
        let coarsest_step = group.duration / COARSEST_SAMPLES as f64;
        levels.lay_out_on(source, &Ladder { coarsest_step, lowest, reach, least_span: LONG * group.duration })?;
        let (mut end, mut top) = (0, 0.0);
        stages.clear();
        self.periods.clear();
        for level in levels.used.clone() {
            let (samples, step) = (extent(levels, level), levels.step(level));
            let is_lowest = level == levels.used.start && level > lowest;
            let period = Period::new(level, (samples.end - samples.start) as f64, play / step, is_lowest)?;
            let bins = group.hull(|detector| period.bins(detector));
            if bins.is_empty() {
                continue;
            }
            self.periods.try_push(period)?;
            stages.try_push(Stage { level, series: end..end + MODES.len() * period.size })?;
            (end, top) =
                (end + MODES.len() * period.size, f64::max(top, bins.end as f64 / (period.size as f64 * step)));
        }
        Ok(top)
    }

    pub fn heap_bytes(&self) -> usize {
        self.excerpts.heap_bytes() + self.bins.heap_bytes()
    }
}
