//! Stretches of the slow part, over which everything is a series in one variable x:
//!
//! ```text
//! h_lm(t) = sum_n A_lmn(t) exp(-i (m lambda(t) + n ell(t)))
//! ```
//!
//! with the mean longitude lambda and the mean anomaly ell (Arun et al. 2009, arXiv:0908.3854). Times are in M, by the
//! orbit's clock.

use crate::model::modes::MODES;
use crate::numerics::{Basis, Grid, Lanes, Row, Series, places_of, vectorized};
use std::ops::Range;

/// The transforms need this many derivatives of the phase.
pub(super) const DERIVATIVES: usize = 5;
/// A chirp's own derivatives have no more terms than this that matter.
const SMOOTH_TERMS: usize = 7;

/// One harmonic over one stretch.
#[derive(Clone, Debug, Default)]
pub(super) struct Term {
    pub mode: usize,
    pub n: i32,
    /// The real and the imaginary part of A_lmn.
    pub amplitude: [Series; 2],
    /// At the Lobatto nodes, its power over that which errors are measured against.
    pub share: Row,
}

impl Term {
    /// Its phase, or a derivative of that, from those of lambda and ell.
    #[inline(always)]
    pub fn combined<V: Lanes>(&self, [longitude, anomaly]: [&Row; 2]) -> V {
        V::load(longitude).mul_add(MODES[self.mode].1 as f64, V::load(anomaly) * f64::from(self.n))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Stretch {
    pub span: (f64, f64),
    pub time: Series,
    /// lambda and ell.
    pub angles: [Series; 2],
    /// The rates of lambda, ell and x, and their time derivatives. That of order k is divided by (dx/dt)^k, or it would
    /// grow so steeply that its series had no digits left at the start.
    pub rates: [[Series; 3]; DERIVATIVES],
    /// Those of the angles at the Lobatto nodes, undivided.
    pub node_rates: [[Row; 2]; DERIVATIVES],
    /// There too: the part of lambda's fourth derivative that is a ripple of the series, over its first derivative.
    pub ripple: Row,
    /// And the inverse of the time in which a detector's response changes.
    pub haste: Row,
    /// Its place among the terms of all stretches; they are in the order of mode and n.
    pub terms: Range<usize>,
}

impl Stretch {
    #[inline(never)]
    pub fn new<V: Lanes>(span: (f64, f64), time: Series, angles: [Series; 2]) -> Self {
        vectorized!(V, {
            let (grid, mut stretch) = (Grid::lobatto(), Self { span, time, angles, ..Self::default() });
            let basis = Basis::new(V::load(&grid.nodes));
            let speed = basis.sum(&time.derivative()).recip();
            let slowing = basis.sum(&time.derivative().derivative()) * speed;
            for (field, series) in [angles[0], angles[1], Series::line(-1.0, 1.0)].iter().enumerate() {
                let (mut values, mut scale) = (basis.sum(&series.derivative()) * speed, V::splat(1.0));
                for (order, (rates, node_rates)) in stretch.rates.iter_mut().zip(&mut stretch.node_rates).enumerate() {
                    rates[field] = grid.series(values);
                    if let Some(row) = node_rates.get_mut(field) {
                        *row = (values * scale).row();
                    }
                    (values, scale) =
                        (basis.sum(&rates[field].derivative()) - slowing * values * order as f64, scale * speed);
                }
            }
            let high = Series(Row::from_fn(|n| if n < SMOOTH_TERMS { 0.0 } else { stretch.rates[3][0].0[n] }));
            stretch.ripple = (basis.sum(&high) * speed.powi(3) / V::load(&stretch.node_rates[0][0])).row();
            stretch
        })
    }

    /// The x of times in the span.
    #[inline(never)]
    pub fn places<V: Lanes>(&self, times: V) -> V {
        vectorized!(V, {
            // A phase of many turns needs every digit of x.
            let rough = places_of(&self.time, times);
            let basis = Basis::new(rough);
            (times - basis.sum(&self.time)).mul_add(basis.sum(&self.rates[0][2]), rough)
        })
    }

    pub fn place<V: Lanes>(&self, time: f64) -> f64 {
        vectorized!(V, self.places(V::splat(time)).row()[0])
    }

    /// A term's phase as a series.
    #[inline(always)]
    pub fn phase<V: Lanes>(&self, term: &Term) -> Series {
        Series(term.combined::<V>([&self.angles[0].0, &self.angles[1].0]).row())
    }

    /// Its angular frequency for `order` 0, and that frequency's time derivatives for higher ones, as in `rates`.
    #[inline(always)]
    pub fn rate<V: Lanes>(&self, term: &Term, order: usize) -> Series {
        Series(term.combined::<V>([&self.rates[order][0].0, &self.rates[order][1].0]).row())
    }

    /// The same at the nodes, undivided.
    #[inline(always)]
    pub fn node_rate<V: Lanes>(&self, term: &Term, order: usize) -> V {
        term.combined([&self.node_rates[order][0], &self.node_rates[order][1]])
    }
}

/// Stretches that follow one another, with their terms.
#[derive(Clone, Debug, Default)]
pub(super) struct Stretches {
    pub stretches: Vec<Stretch>,
    pub terms: Vec<Term>,
}

impl Stretches {
    pub fn clear(&mut self) {
        self.stretches.clear();
        self.terms.clear();
    }

    pub fn terms_of(&self, stretch: &Stretch) -> &[Term] {
        &self.terms[stretch.terms.clone()]
    }

    pub fn term(&self, stretch: &Stretch, mode: usize, n: i32) -> Option<&Term> {
        let terms = self.terms_of(stretch);
        terms.binary_search_by_key(&(mode, n), |term| (term.mode, term.n)).ok().map(|index| &terms[index])
    }

    /// The index of the stretch that holds a time, or of the nearest one.
    pub fn holding(&self, time: f64) -> usize {
        self.stretches[..self.stretches.len() - 1].partition_point(|stretch| stretch.span.1 < time)
    }

    pub fn heap_bytes(&self) -> usize {
        self.stretches.capacity() * size_of::<Stretch>() + self.terms.capacity() * size_of::<Term>()
    }
}
