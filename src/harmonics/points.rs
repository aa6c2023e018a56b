//! One harmonic at any times or frequencies.

use super::phase::Branches;
use super::stretch::{Stretch, Stretches, Term};
use super::track::Track;
use crate::numerics::{Basis, Kernel, LANES, Lanes, Row, vectorized};
use crate::waveform::{Taper, Times};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// A harmonic at one time, or its spectrum at one frequency. Where it has nothing, all but what was given is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct HarmonicPoint {
    /// `amplitude` times exp(-i `phase`).
    pub strain: Complex64,
    /// Not negative.
    pub amplitude: f64,
    /// In radians, without jumps of 2 pi. Its slope is 2 pi times the frequency in time, and the time in a spectrum.
    pub phase: f64,
    /// That of m lambda + n ell, in cycles. It is negative for the few harmonics that turn backward.
    pub frequency: f64,
    /// From the peak.
    pub time: f64,
}

/// How the stretches' times become the caller's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    pub unit: f64,
    pub t_peak: f64,
    /// The first and the last time that has harmonics.
    pub span: (f64, f64),
    pub taper: Taper,
}

pub(super) enum Axis<'a> {
    Times(Times<'a>),
    Frequencies(&'a [f64]),
}

pub(super) struct Points<'a> {
    pub all: &'a Stretches,
    pub clock: &'a Clock,
    /// The mode's place, and n.
    pub harmonic: (usize, i32),
    /// From the stored mode to the caller's.
    pub scale: f64,
    pub axis: Axis<'a>,
    pub points: &'a mut [HarmonicPoint],
}

impl Kernel for Points<'_> {
    type Output = ();

    fn run<V: Lanes>(mut self) {
        for (index, point) in self.points.iter_mut().enumerate() {
            *point = match self.axis {
                Axis::Times(times) => HarmonicPoint { time: times.at(index), ..Default::default() },
                Axis::Frequencies(frequencies) => HarmonicPoint { frequency: frequencies[index], ..Default::default() },
            };
        }
        let (all, (mode, n), mut branches) = (self.all, self.harmonic, Branches::FIRST);
        for (index, stretch) in all.stretches.iter().enumerate() {
            let (absent, next) = (Term { mode, n, ..Term::default() }, all.stretches.get(index + 1));
            let term = all.term(stretch, mode, n);
            branches = term.map_or(Branches::FIRST, |term| branches.continued(term, self.scale));
            match (&self.axis, term) {
                (Axis::Times(_), _) => self.in_time::<V>(stretch, term.unwrap_or(&absent), &branches, (index, next)),
                (Axis::Frequencies(_), Some(term)) => self.in_frequency::<V>(stretch, term, &branches, next),
                (Axis::Frequencies(_), None) => {}
            }
        }
    }
}

impl Points<'_> {
    /// The next points from `first` on whose coordinate is in a range: how many, their places, and the coordinates.
    fn batch(
        &self,
        first: &mut usize,
        range: &Range<f64>,
        of: impl Fn(&HarmonicPoint) -> f64,
    ) -> (usize, [usize; LANES], Row) {
        let (mut count, mut places, mut values) = (0, [0; LANES], Row([range.start; LANES]));
        while count < LANES && *first < self.points.len() {
            let value = of(&self.points[*first]);
            if range.contains(&value) {
                (places[count], values[count], count) = (*first, value, count + 1);
            }
            *first += 1;
        }
        (count, places, values)
    }

    #[inline(never)]
    fn in_time<V: Lanes>(
        &mut self,
        stretch: &Stretch,
        term: &Term,
        branches: &Branches,
        (index, next): (usize, Option<&Stretch>),
    ) {
        let Clock { unit, t_peak, span, .. } = *self.clock;
        let start = if index == 0 { span.0 } else { span.0.max((stretch.span.0 - t_peak) * unit) };
        let range = start..next.map_or(f64::INFINITY, |next| (next.span.0 - t_peak) * unit).min(span.1.next_up());
        vectorized!(V, {
            let (carrier, frequency, mut first) = (stretch.phase::<V>(term), stretch.rate::<V>(term, 0), 0);
            while let (count @ 1.., places, times) = self.batch(&mut first, &range, |point| point.time) {
                let x = stretch.places(V::load(&times).mul_add(1.0 / unit, t_peak));
                let basis = Basis::new(x);
                let [re, im, angle, omega] = [&term.amplitude[0], &term.amplitude[1], &carrier, &frequency].map(
                    #[inline(always)]
                    |series| basis.sum(series).row(),
                );
                let (sin, cos) = V::load(&angle).sin_cos();
                let (x, sin, cos) = (x.row(), sin.row(), cos.row());
                for (lane, &place) in places[..count].iter().enumerate() {
                    let slow = Complex64::new(re[lane], im[lane]) * self.scale;
                    self.points[place] = HarmonicPoint {
                        strain: slow * Complex64::new(cos[lane], -sin[lane]),
                        amplitude: slow.norm(),
                        phase: angle[lane] - branches.phase(slow, x[lane]),
                        frequency: omega[lane] / (TAU * unit),
                        time: times[lane],
                    };
                }
            }
        })
    }

    #[inline(never)]
    fn in_frequency<V: Lanes>(&mut self, stretch: &Stretch, term: &Term, branches: &Branches, next: Option<&Stretch>) {
        let Clock { unit, t_peak, span, taper } = *self.clock;
        let Some(track) = Track::new::<V>(stretch, term, t_peak, next) else { return };
        // The stationary point turns the amplitude by an eighth.
        let (eighth, to_omega) = (0.25 * PI * track.sign, TAU * unit * track.sign);
        vectorized!(V, {
            let mut first = 0;
            while let (count @ 1.., places, omega) =
                self.batch(&mut first, &track.band, |point| point.frequency * to_omega)
            {
                let found = track.at(V::load(&omega), V::load(&omega).ln());
                let (sin, cos) = found.phase.sin_cos();
                let [x, time, re, im, angle, sin, cos] =
                    [found.place, found.time * unit, found.factor.re, found.factor.im, found.phase, sin, cos]
                        .map(V::row);
                for (lane, &place) in
                    places[..count].iter().enumerate().filter(|(lane, _)| (span.0..=span.1).contains(&time[*lane]))
                {
                    let (slow, window) =
                        (Complex64::new(re[lane], im[lane]) * (self.scale * unit), taper.at(time[lane]));
                    self.points[place] = HarmonicPoint {
                        strain: (slow * Complex64::new(cos[lane], sin[lane])).conj() * window,
                        amplitude: slow.norm() * window,
                        phase: angle[lane] + branches.phase(slow * Complex64::cis(eighth), x[lane]) - eighth,
                        time: time[lane],
                        ..self.points[place]
                    };
                }
            }
        })
    }
}
