//! Stretches as a moving detector sees them: later by its delay, and with its antenna factors in the amplitudes.

use super::stretch::{Stretch, Stretches, Term};
use crate::error::Result;
use crate::model::modes::{MODES, PerMode};
use crate::numerics::{Basis, Cx, Grid, LANES, Lanes, Row, Series, TryGrow, vectorized};
use crate::waveform::{Response, Tapered};

/// Of the antenna factors' size, and in radians of the highest harmonic that matters.
const TOLERANCE: f64 = 1e-4;
/// A harmonic matters for that from this share of the power on.
const STRONG: f64 = 1e-2;
/// A stretch is halved for its response until it has about this many radians. Then the FFT takes over.
const FEWEST_RADIANS: f64 = 2000.0;
/// Or until there are this many parts, which a smooth response never needs.
const MOST_STRETCHES: usize = 1024;

/// The detector's signal is the real part of the sum of all terms.
pub(super) fn as_detected<V: Lanes>(own: &Stretches, source: &Tapered, detected: &mut Stretches) -> Result<()> {
    detected.clear();
    let Some(response) = &source.response else { return Ok(()) };
    let (start, end) = source.in_orbits_time((source.solution.taper.start, source.solution.taper.end));
    for stretch in own.stretches.iter().filter(|stretch| stretch.span.1 > start && stretch.span.0 < end) {
        let places = [start.max(stretch.span.0), end.min(stretch.span.1)].map(|time| stretch.place::<V>(time));
        Division { source, response, stretch, terms: own.terms_of(stretch), detected }.add::<V>(places.into())?;
    }
    Ok(())
}

struct Division<'a> {
    source: &'a Tapered<'a>,
    response: &'a Response<'a>,
    stretch: &'a Stretch,
    terms: &'a [Term],
    detected: &'a mut Stretches,
}

impl Division<'_> {
    /// Adds the part between two places, in as many pieces as the response needs.
    #[inline(never)]
    fn add<V: Lanes>(&mut self, (from, to): (f64, f64)) -> Result<()> {
        vectorized!(V, {
            let (grid, unit, t_peak) = (Grid::lobatto(), self.source.time_unit(), self.source.solution.t_peak);
            let basis = Basis::new(grid.between::<V>(from, to));
            let part = |series: &Series| vectorized!(V, grid.series_from_first(basis.sum(series)));
            let (time, angles) =
                (part(&self.stretch.time), [part(&self.stretch.angles[0]), part(&self.stretch.angles[1])]);
            let (times, mut rows) = (basis.sum(&self.stretch.time).row(), [Row::default(); 3]);
            for lane in 0..LANES {
                let values = self.response.reader().at(self.response.arrival((times[lane] - t_peak) * unit));
                rows.iter_mut().zip(values).for_each(|(row, value)| row[lane] = value);
            }
            let [plus, cross, delay] = rows.map(|row| grid.series_of_row(&row));
            let time = Series(V::load(&delay.0).mul_add(1.0 / unit, V::load(&time.0)).row());
            let mut stretch = Stretch::new::<V>((time.first(), time.last()), time, angles);

            let is_resolved = self.is_resolved::<V>(&stretch, [&plus, &cross, &delay]);
            let radians = angles[0].last() - angles[0].first();
            if !is_resolved && radians > FEWEST_RADIANS && self.detected.stretches.len() < MOST_STRETCHES {
                let middle = 0.5 * (from + to);
                return self.add::<V>((from, middle)).and_then(|()| self.add::<V>((middle, to)));
            }
            stretch.haste =
                if is_resolved { haste::<V>(&stretch, [&plus, &cross]) } else { Row([f64::INFINITY; LANES]) };
            stretch.terms = self.detected.terms.len()..self.detected.terms.len() + self.terms.len();
            self.add_terms(&basis, [V::load(&rows[0]), V::load(&rows[1])])?;
            Ok(self.detected.stretches.try_push(stretch)?)
        })
    }

    /// Whether the series of the antenna factors and the delay have converged, and pass through what the caller gave.
    #[inline(never)]
    fn is_resolved<V: Lanes>(&self, stretch: &Stretch, series: [&Series; 3]) -> bool {
        vectorized!(V, {
            let (unit, t_peak) = (self.source.time_unit(), self.source.solution.t_peak);
            let mut top = 0.0f64;
            for term in self.terms {
                let omega = stretch.node_rate::<V>(term, 0).largest_abs();
                top = top.max(omega * (V::load(&term.share).largest() / STRONG).min(1.0).sqrt());
            }
            let size = V::load(&series[0].0).largest_abs().max(V::load(&series[1].0).largest_abs());
            let allowed = [TOLERANCE * size, TOLERANCE * size, TOLERANCE * unit / top];
            let Response { times, plus, cross, delay } = *self.response;
            let within =
                self.response.within([stretch.span.0, stretch.span.1].map(|time| (time - t_peak) * unit).into());
            let mut is_resolved = series.iter().zip(allowed).all(|(series, allowed)| series.tail() <= allowed);
            for first in within.clone().step_by(LANES) {
                if !is_resolved {
                    break;
                }
                let given = |values: &[f64]| Row::from_fn(|lane| values[(first + lane).min(within.end - 1)]);
                let basis = Basis::new(stretch.places(V::load(&given(times)).mul_add(1.0 / unit, t_peak)));
                for ((series, values), allowed) in series.iter().zip([plus, cross, delay]).zip(allowed) {
                    is_resolved &= (basis.sum(series) - V::load(&given(values))).largest_abs() <= allowed;
                }
            }
            is_resolved
        })
    }

    #[inline(never)]
    fn add_terms<V: Lanes>(&mut self, basis: &Basis<V>, [plus, cross]: [V; 2]) -> Result<()> {
        vectorized!(V, {
            let (grid, [of_plus, of_cross]) = (Grid::lobatto(), &self.source.projection.weights);
            let mut gains: PerMode<Cx<V>> = [Cx::zero(); MODES.len()];
            for (mode, gain) in gains.iter_mut().enumerate() {
                *gain = Cx::splat(of_plus[mode]).scaled(plus) + Cx::splat(of_cross[mode]).scaled(cross);
            }
            for term in self.terms {
                let amplitude =
                    Cx::new(basis.sum(&term.amplitude[0]), basis.sum(&term.amplitude[1])) * gains[term.mode];
                let share = basis.sum(&grid.series(V::load(&term.share).sqrt())).square().row();
                let amplitude = [grid.series(amplitude.re), grid.series(amplitude.im)];
                self.detected.terms.try_push(Term { amplitude, share, ..*term })?;
            }
            Ok(())
        })
    }
}

/// The inverse of the time in which the antenna factors change, from their first two derivatives.
#[inline(always)]
fn haste<V: Lanes>(stretch: &Stretch, factors: [&Series; 2]) -> Row {
    let (basis, mut squares) = (Basis::new(V::load(&Grid::lobatto().nodes)), [V::splat(f64::MIN_POSITIVE); 3]);
    for factor in factors {
        let mut series = *factor;
        for square in &mut squares {
            (*square, series) = (*square + basis.sum(&series).square(), series.derivative());
        }
    }
    let size = 1.0 / squares[0].largest();
    ((squares[1] * size).max((squares[2] * size).sqrt()).sqrt() * basis.sum(&stretch.rates[0][2])).row()
}
