//! All modes, each octave from the times that reach it and at the rate that it needs, as for a spectrum.

use crate::error::Result;
use crate::model::modes::{MODES, PerMode};
use crate::model::precession::WignerRow;
use crate::numerics::{
    LANES, Lanes, PACKED, Pack, Row, SPREAD, Singles, TryGrow, add_decimated_packs, kaiser_ramp, vectorized,
};
use crate::signal::{FrameReader, RowReader};
use crate::spectrum::{Block, Cutting, Levels, Window};
use crate::waveform::{Response, Tapered};
use num_complex::{Complex32, Complex64};
use once_cell::race::OnceBox;
use std::ops::Range;

/// The length of a window's ramps, in samples of its level. The finer levels spread less far.
const RAMP: i64 = 48;
const RAMP_BETA: f64 = 10.0;
/// A block's samples stay in the cache.
const BLOCK: usize = 512;
/// On each side of them: room for what the finer levels spread, for its own spread, and for the filter's reach from there.
const PADDING: usize = 3 * SPREAD + 8;

/// A level that has bins, with its place in the series.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub level: usize,
    /// Each mode in turn has one period.
    pub series: Range<usize>,
}

/// The memory of the method.
#[derive(Default)]
pub(super) struct Cascade {
    pub levels: Levels,
    /// From the lowest level up.
    pub stages: Vec<Stage>,
    pub series: Vec<Complex32>,
    /// For each level in use, its present block.
    blocks: Vec<Vec<Pack>>,
    reader: RowReader,
}

/// The first and the last sample at which a level may have anything.
pub(super) fn extent(levels: &Levels, level: usize) -> Window {
    let windows = levels.windows(level);
    windows[0].start - RAMP..windows[windows.len() - 1].end + RAMP
}

impl Cascade {
    /// Fills the stages' series. With a response, each mode is what that detector records of it.
    pub fn sample<V: Lanes>(&mut self, source: &Tapered) -> Result<()> {
        let Self { levels, stages, series, blocks, reader } = self;
        series.try_refill(stages.last().map_or(0, |stage| stage.series.end), Complex32::ZERO)?;
        blocks.try_lengthen(levels.used.len(), Vec::new())?;
        blocks.iter_mut().try_for_each(|block| block.try_lengthen(BLOCK + 2 * PADDING, Pack::default()))?;
        reader.forget();
        let (cutting, lowest) = (&cutting(), levels.used.start);
        let mut pass =
            Pass { cutting, levels, stages, series, reader, source, times: [0.0; _], factors: [[0.0; 2]; _] };
        cutting
            .blocks(levels, lowest, levels.whole(lowest))
            .try_for_each(|block| pass.run::<V>(&block, blocks).map(drop))
    }

    pub fn heap_bytes(&self) -> usize {
        self.levels.heap_bytes()
            + self.reader.heap_bytes()
            + self.series.capacity() * size_of::<Complex32>()
            + self.blocks.iter().map(Vec::capacity).sum::<usize>() * size_of::<Pack>()
    }
}

fn cutting() -> Cutting {
    static VALUES: OnceBox<[f64; RAMP as usize + 1]> = OnceBox::new();
    Cutting { ramp: VALUES.get_or_init(|| Box::new(kaiser_ramp(RAMP_BETA))), longest: BLOCK as i64 }
}

struct Pass<'a> {
    cutting: &'a Cutting,
    levels: &'a Levels,
    stages: &'a [Stage],
    series: &'a mut [Complex32],
    reader: &'a mut RowReader,
    source: &'a Tapered<'a>,
    /// Of the present samples: their times at the origin, and both antenna factors.
    times: [f64; BLOCK + 2 * LANES],
    factors: [[f32; 2]; BLOCK],
}

impl Pass<'_> {
    /// Leaves the windowed signal in the first of the buffers, and adds it and the finer levels to their series.
    /// Returns the samples at which it has anything; both ends are even.
    #[inline(never)]
    fn run<V: Lanes>(&mut self, block: &Block, buffers: &mut [Vec<Pack>]) -> Result<Range<i64>> {
        let ((own, others), Range { start, end }) = (buffers.split_at_mut(1), block.samples.clone());
        let (own, mut reached) = (&mut own[0][..(end - start) as usize + 2 * PADDING], start..end);
        let place = |block: &Block, sample: i64| (sample - block.samples.start + PADDING as i64) as usize;
        let mut filled = 0;
        for gap in self.cutting.gaps(self.levels, block) {
            let places = place(block, gap.samples.start)..place(block, gap.samples.end);
            own[filled..places.start].fill(Pack::default());
            filled = places.end;
            self.read::<V>((gap.samples.start, self.levels.step(block.level)), &mut own[places])?;
            vectorized!(V, {
                for (n, weight) in gap.weights() {
                    own[place(block, n)] =
                        (V::Singles::load(&own[place(block, n)]) * V::Singles::splat(weight as f32)).pack();
                }
            });
        }
        own[filled..].fill(Pack::default());
        for finer in self.cutting.blocks(self.levels, block.level + 1, 2 * start..2 * end) {
            let fine = self.run::<V>(&finer, others)?;
            let (first, last) = ((fine.start - SPREAD as i64) / 2, (fine.end + SPREAD as i64) / 2);
            let from = place(&finer, 2 * first) - SPREAD;
            add_decimated_packs::<V>(&others[0][from..], &mut own[place(block, first)..place(block, last)]);
            reached = reached.start.min(first & !1)..reached.end.max((last + 1) & !1);
        }
        if let Some(stage) = self.stages.iter().find(|stage| stage.level == block.level) {
            let rows = &own[place(block, reached.start)..place(block, reached.end)];
            deposit::<V>(rows, reached.start, &mut self.series[stage.series.clone()]);
        }
        Ok(reached)
    }

    /// The tapered modes from a first sample on.
    #[inline(never)]
    fn read<V: Lanes>(&mut self, (first, dt): (i64, f64), rows: &mut [Pack]) -> Result<()> {
        vectorized!(V, {
            let (source, count, times) = (self.source, rows.len(), &mut self.times);
            for offset in (0..count + LANES).step_by(LANES) {
                ((V::load(&Row::INDICES) + (first as f64 + offset as f64)) * dt).store_to(&mut times[offset..]);
            }
            if let Some(mut response) = source.response.as_ref().map(Response::reader) {
                for (time, factors) in times.iter_mut().zip(&mut self.factors[..count]) {
                    let [plus, cross, delay] = response.at(*time);
                    let window = source.side.at(*time);
                    (*time, *factors) = (*time - delay, [(plus * window) as f32, (cross * window) as f32]);
                }
                let last = times[count - 1];
                times[count..][..LANES].fill(last);
            }
            let (start, end) = source.at_origin().span();
            let [from, to] = [start, end].map(|limit| times[..count].partition_point(|&time| time < limit));
            rows[..from].fill(Pack::default());
            rows[to..].fill(Pack::default());
            source.read_rows::<V>(self.reader, &mut times[from..], &mut rows[from..to])?;
            if let Some((row, frames)) = source.projection.turning.as_ref().zip(FrameReader::new(source.signal())) {
                weigh_turning::<V>((row, frames), &times[from..], &self.factors[from..to], &mut rows[from..to]);
            } else if source.response.is_some() {
                let twice = |weights: &PerMode<Complex64>, part: fn(Complex32) -> f32| {
                    Pack(Pack::of(weights).map(|weight| Complex32::new(part(weight), part(weight))))
                };
                let [plus, cross] =
                    source.projection.weights.map(|weights| [twice(&weights, |z| z.re), twice(&weights, |z| z.im)]);
                for (row, factors) in rows.iter_mut().zip(&self.factors).take(to).skip(from) {
                    let part = |i: usize| {
                        let of_cross = V::Singles::load(&cross[i]) * V::Singles::splat(factors[1]);
                        V::Singles::load(&plus[i]).scaled_plus(factors[0], of_cross)
                    };
                    *row = V::Singles::load(row).turned(part(0), part(1)).pack();
                }
            }
            Ok(())
        })
    }
}

/// Multiplies precessing modes, at `times` of the stored signal, by their weights in what a detector records.
#[inline(never)]
fn weigh_turning<V: Lanes>(
    (row, mut frames): (&WignerRow, FrameReader),
    times: &[f64],
    factors: &[[f32; 2]],
    rows: &mut [Pack],
) {
    vectorized!(V, {
        for ((rows, factors), first) in rows.chunks_mut(LANES).zip(factors.chunks(LANES)).zip((0..).step_by(LANES)) {
            let [of_plus, of_cross] = row.weights(&frames.frames(V::load_from(&times[first..])));
            let factor = |i: usize| Row::from_fn(|lane| factors.get(lane).map_or(0.0, |both| both[i].into()));
            let (plus, cross) = (V::load(&factor(0)), V::load(&factor(1)));
            for (mode, (of_plus, of_cross)) in of_plus.iter().zip(&of_cross).enumerate() {
                let weight = of_plus.scaled(plus) + of_cross.scaled(cross);
                for ((row, re), im) in rows.iter_mut().zip(weight.re.singles().reals()).zip(weight.im.singles().reals())
                {
                    row[mode] *= Complex32::new(re, im);
                }
            }
        }
    })
}

/// Adds rows from a first sample on to the modes' periodic series.
#[inline(never)]
fn deposit<V: Lanes>(mut rows: &[Pack], first: i64, series: &mut [Complex32]) {
    vectorized!(V, {
        let size = series.len() / MODES.len();
        let mut start = first.rem_euclid(size as i64) as usize;
        while !rows.is_empty() {
            // A part stays in the fastest cache while each mode is taken from it.
            let part;
            (part, rows) = rows.split_at(rows.len().min(size - start).min(128));
            for (mode, series) in series.chunks_exact_mut(size).enumerate().take(PACKED) {
                let ((sums, last_sums), (rows, last_rows)) =
                    (series[start..][..part.len()].as_chunks_mut(), part.as_chunks::<PACKED>());
                for (sums, rows) in sums.iter_mut().zip(rows) {
                    let column = Pack(std::array::from_fn(|index| rows[index][mode]));
                    *sums = (V::Singles::load(sums) + V::Singles::load(&column)).pack().0;
                }
                last_sums.iter_mut().zip(last_rows).for_each(|(sum, row)| *sum += row[mode]);
            }
            start = (start + part.len()) % size;
        }
    })
}
