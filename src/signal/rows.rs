//! Reading all modes at once, in single precision, with a [`Pack`] for each time.
//!
//! At a rate that just resolves them an arc has only a few samples, which would leave most lanes idle.

use super::arc::Arc;
use super::run::{Cycle, Run, middle_phase};
use super::stored::{Signal, SignalInterval};
use crate::error::Result;
use crate::model::modes::MODES;
use crate::numerics::{
    LANES, Lanes, PACKED, Pack, Reals, Row, Singles, TryGrow, chebyshev_singles, unrolled, vectorized,
};
use num_complex::Complex32;

/// An arc, with a pack for each Chebyshev polynomial.
type Columns = [Pack; LANES];

/// -m, twice for each mode.
const ORDERS: Row = {
    let (mut row, mut mode) = ([0.0; LANES], 0);
    while mode < MODES.len() {
        (row[2 * mode], row[2 * mode + 1]) = (-(MODES[mode].1 as f64), -(MODES[mode].1 as f64));
        mode += 1;
    }
    Row(row)
};

#[derive(Default)]
pub(crate) struct RowReader {
    /// The interval of the run that was read last, and its arcs.
    known: Option<usize>,
    terms: Vec<Columns>,
}

impl RowReader {
    /// Before it reads another signal.
    pub fn forget(&mut self) {
        self.known = None;
    }

    /// The `times` rise, lie within the signal, and are followed by `LANES` further finite numbers.
    #[inline(never)]
    pub fn read<V: Lanes>(&mut self, signal: &Signal, times: &[f64], rows: &mut [Pack]) -> Result<()> {
        vectorized!(V, {
            let (mut index, mut columns) = (0, Columns::default());
            let mut interval = signal.ends.partition_point(|&end| end < times[0]);
            while index < rows.len() && interval < signal.ends.len() {
                let (span, is_last) = (signal.span_of(interval), interval + 1 == signal.ends.len());
                let until = if is_last && signal.ringdown.is_none() { f64::INFINITY } else { span.1 };
                let end = index + times[index..rows.len()].iter().take_while(|&&time| time <= until).count();
                match &signal.intervals[interval] {
                    _ if end == index => {}
                    SignalInterval::Arc(arc) => {
                        transpose::<V>(&signal.arcs[*arc], &mut columns);
                        read_arc::<V>((&columns, span, None), &times[index..], &mut rows[index..end]);
                    }
                    SignalInterval::Run(run) => {
                        self.learn::<V>(signal, interval, run)?;
                        self.read_run::<V>(signal, run, &times[index..], &mut rows[index..end]);
                    }
                }
                (index, interval) = (end, interval + 1);
            }
            let (Some(ringdown), t_match) = (&signal.ringdown, signal.inspiral_end()) else { return Ok(()) };
            for (rows, first) in rows[index..].chunks_mut(LANES).zip((index..).step_by(LANES)) {
                let since = (V::load_from(&times[first..]) - t_match).clamped(0.0, signal.end - t_match);
                rows.fill(Pack::default());
                for (mode, values) in ringdown.at(since).iter().enumerate() {
                    for ((row, re), im) in
                        rows.iter_mut().zip(values.re.singles().reals()).zip(values.im.singles().reals())
                    {
                        row[mode] = Complex32::new(re, im);
                    }
                }
            }
            Ok(())
        })
    }

    fn learn<V: Lanes>(&mut self, signal: &Signal, interval: usize, run: &Run) -> Result<()> {
        if self.known != Some(interval) {
            let arcs = &signal.arcs[run.first_arc..][..(run.cuts.len() - 1) * run.terms];
            self.terms.try_lengthen(arcs.len(), Columns::default())?;
            arcs.iter().zip(&mut self.terms).for_each(|(arc, columns)| transpose::<V>(arc, columns));
            self.known = Some(interval);
        }
        Ok(())
    }

    #[inline(never)]
    fn read_run<V: Lanes>(&self, signal: &Signal, run: &Run, times: &[f64], rows: &mut [Pack]) {
        vectorized!(V, {
            let (cuts, mut index, mut before) = (&signal.cuts[run.cuts.clone()], 0, None::<Cycle>);
            let mut columns = Columns::default();
            while index < rows.len() {
                let cycle = *before.insert(run.cycle_at::<V>(cuts, times[index], before));
                let (basis, mut start, first) = (V::load(&cycle.basis), cycle.start, index);
                let factors = basis.singles().reals();
                for (slot, (pair, terms)) in cuts.windows(2).zip(self.terms.chunks(run.terms)).enumerate() {
                    let end = basis.dot(&pair[1].time.0);
                    let mut count = times[index..rows.len()].iter().take_while(|&&time| time <= end).count();
                    // Two cycles may leave a rounding between them.
                    if slot + 2 == cuts.len() && index == first {
                        count = count.max(1);
                    }
                    if count > 0 {
                        sum_terms::<V>(terms, &factors, &mut columns);
                        let arc = (&columns, (start, end), Some(middle_phase(basis, &pair[0], &pair[1])));
                        read_arc::<V>(arc, &times[index..], &mut rows[index..index + count]);
                    }
                    (index, start) = (index + count, end);
                }
            }
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.terms.capacity() * size_of::<Columns>()
    }
}

/// The places without a mode must be zero already.
#[inline(never)]
fn transpose<V: Lanes>(arc: &Arc, columns: &mut Columns) {
    const { assert!(MODES.len() <= PACKED) };
    vectorized!(V, {
        for (mode, [re, im]) in arc.iter().enumerate() {
            let (re, im) = (V::load(&re.0).singles().reals(), V::load(&im.0).singles().reals());
            for n in 0..LANES {
                columns[n][mode] = Complex32::new(re[n], im[n]);
            }
        }
    })
}

#[inline(always)]
fn sum_terms<V: Lanes>(terms: &[Columns], factors: &Reals, columns: &mut Columns) {
    for (part, columns) in columns.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let mut sums = [V::Singles::zero(); 4];
        for (term, &factor) in terms.iter().zip(factors) {
            unrolled!(N in [0 1 2 3] {
                sums[N] = V::Singles::load(&term[4 * part + N]).scaled_plus(factor, sums[N]);
            });
        }
        unrolled!(N in [0 1 2 3] { columns[N] = sums[N].pack(); });
    }
}

/// The arc comes with its span, and with the orbital phase that was taken out of it.
#[inline(never)]
fn read_arc<V: Lanes>((columns, span, phase): (&Columns, (f64, f64), Option<f64>), times: &[f64], rows: &mut [Pack]) {
    vectorized!(V, {
        let (sin, cos) = match phase {
            Some(phase) => (V::load(&ORDERS) * phase).sin_cos(),
            None => (V::splat(0.0), V::splat(1.0)),
        };
        let (sin, cos, slope) = (sin.singles(), cos.singles(), 2.0 / (span.1 - span.0));
        for (rows, first) in rows.chunks_mut(LANES).zip((0..).step_by(LANES)) {
            // The lanes past the arc would overflow.
            let x = (V::load_from(&times[first..]) - span.0).mul_add(slope, -1.0).min(V::splat(2.0)).singles();
            let mut polynomials = [Reals::default(); LANES];
            for (reals, values) in polynomials.iter_mut().zip(chebyshev_singles(x)) {
                *reals = values.reals();
            }
            // Four samples share the loads.
            for (rows, lane) in rows.chunks_mut(4).zip((0..LANES - 3).step_by(4)) {
                let mut sums = [V::Singles::load(&columns[0]); 4];
                for (column, polynomials) in columns.iter().zip(std::hint::black_box(&polynomials)).skip(1) {
                    unrolled!(N in [0 1 2 3] {
                        sums[N] = V::Singles::load(column).scaled_plus(polynomials[lane + N], sums[N]);
                    });
                }
                unrolled!(N in [0 1 2 3] {
                    if let Some(row) = rows.get_mut(N) {
                        *row = sums[N].turned(cos, sin).pack();
                    }
                });
            }
        }
    })
}
