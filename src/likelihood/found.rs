//! The overlaps of one signal's modes with a network, kept for further views, sky positions and times.

use super::cascade::Cascade;
use super::cells::Cells;
use super::detector::Group;
use super::multiband::Multiband;
use super::network::Network;
use super::plans::Plans;
use super::products::Products;
use super::strips::Strips;
use crate::error::{Error, Number, Result};
use crate::numerics::{Kernel, Lanes, TryGrow};
use crate::waveform::{Response, Tapered, View, Waveform};

/// The times that are kept reach further than those that were asked for: by this many periods of the lowest frequency,
/// which on the Earth holds every sky position, but by a number of the highest one's periods within these limits.
const MARGIN: f64 = 1.0;
const MARGIN_IN_SHORTEST_PERIODS: (f64, f64) = (8.0, 100.0);
/// A time outside widens them, unless they would then be this many times as wide as a new range.
const MOST_WIDENING: f64 = 8.0;

/// What is wanted of a signal.
pub(super) struct Wanted<'a> {
    pub network: &'a Network,
    pub waveform: &'a Waveform,
    /// If any detector moves, or the spins precess. The view's distance does not count.
    pub moving: Option<(&'a View, &'a [Response<'a>])>,
    /// For each detector, the first and the last time of the peak, from the start of its data.
    pub times: &'a dyn Fn(usize) -> (f64, f64),
}

#[derive(Default)]
pub(super) struct Found {
    pub plans: Plans,
    cascade: Cascade,
    strips: Strips,
    multiband: Multiband,
    /// The network of which the two methods have their tables, and the solve that the overlaps belong to.
    network: u64,
    solve: Option<u64>,
    /// The numbers that describe the moving detectors.
    motion: Vec<f64>,
    /// For each detector. The modes are the stored ones, or those that it records in units of M/distance if any moves.
    pub cells: Vec<Cells>,
    pub products: Vec<Products>,
}

impl Wanted<'_> {
    fn motion(&self) -> impl Iterator<Item = f64> {
        self.moving.into_iter().flat_map(|(view, responses)| {
            let columns = responses.iter().flat_map(|it| [it.times, it.plus, it.cross, it.delay]);
            let columns = columns.flat_map(|column| column.iter().copied().chain([f64::MAX]));
            [view.inclination, self.azimuth(view), view.long_asc_nodes].into_iter().chain(columns)
        })
    }

    /// For aligned spins, `phi_ref` is a constant weight.
    fn azimuth(&self, view: &View) -> f64 {
        if self.waveform.summary().is_ok_and(|summary| summary.is_precessing) { view.phi_ref } else { 0.0 }
    }

    /// What a detector records, or for those at rest the signal at the origin.
    fn source(&self, detector: usize) -> Result<Tapered<'_>> {
        let distance = self.waveform.solution()?.request.scale.length;
        match self.moving {
            Some((view, responses)) => {
                let view = &View { distance, phi_ref: self.azimuth(view), ..*view };
                Tapered::detected(self.waveform, view, &responses[detector])
            }
            None => Tapered::polarizations(self.waveform, &View::new(distance, 0.0)),
        }
    }
}

impl Found {
    /// Does nothing if it has all that is wanted.
    pub fn update(&mut self, wanted: &Wanted) -> Result<()> {
        let (all, solve) = (wanted.network.all()?, Some(wanted.waveform.solution()?.serial));
        if self.network != wanted.network.serial {
            (self.network, self.solve) = (wanted.network.serial, None);
            self.strips.forget();
            self.multiband.forget();
        }
        let is_known = self.solve == solve && wanted.motion().eq(self.motion.iter().copied());
        if is_known && self.cells.iter().enumerate().all(|(index, cells)| cells.holds((wanted.times)(index))) {
            return Ok(());
        }
        self.solve = None;
        self.cells.try_resize(all.detectors.len(), Cells::default())?;
        self.products.try_resize(all.detectors.len(), Products::default())?;
        let play = self.choose_times(&all, wanted, is_known);
        let size = if wanted.moving.is_some() { 1 } else { all.detectors.len() };
        for (first, detectors) in (0..).step_by(size).zip(all.detectors.chunks(size)) {
            let (group, source) = (&Group { first, detectors, ..all }, &wanted.source(first)?);
            group.each().try_for_each(|(index, _)| check_times(index, (wanted.times)(index), source, all.duration))?;
            source.signal().check_bursts(source.in_orbits_time(source.span()))?;
            source.instruction_set().run(Search { found: self, group, source, play })?;
        }
        self.motion.clear();
        wanted.motion().try_for_each(|number| self.motion.try_push(number))?;
        self.solve = solve;
        Ok(())
    }

    /// Sets the centre of each detector's times, and returns how far all of them reach.
    fn choose_times(&mut self, all: &Group, wanted: &Wanted, is_known: bool) -> f64 {
        let bins = all.hull(|detector| detector.bins.clone());
        let [longest, shortest] = [bins.start, bins.end].map(|bin| all.duration / bin as f64);
        let (fewest, most) = MARGIN_IN_SHORTEST_PERIODS;
        let (margin, mut play) = ((MARGIN * longest).clamp(fewest * shortest, most * shortest), 0.0f64);
        for (index, cells) in self.cells.iter_mut().enumerate() {
            let (mut first, mut last) = (wanted.times)(index);
            (first, last) = (first - margin, last + margin);
            let both = (first.min(cells.centre - cells.play), last.max(cells.centre + cells.play));
            if is_known && both.1 - both.0 < MOST_WIDENING * (last - first) {
                (first, last) = both;
            }
            (cells.centre, play) = (first.midpoint(last), play.max(0.5 * (last - first)));
        }
        play
    }

    pub fn heap_bytes(&self) -> usize {
        self.plans.heap_bytes()
            + self.cascade.heap_bytes()
            + self.strips.heap_bytes()
            + self.multiband.heap_bytes()
            + self.motion.capacity() * size_of::<f64>()
            + self.cells.iter().map(|cells| size_of::<Products>() + cells.heap_bytes()).sum::<usize>()
    }
}

/// The data are periodic, so a signal outside them would wrap around into them.
fn check_times(detector: usize, (first, last): (f64, f64), source: &Tapered, duration: f64) -> Result<()> {
    let (start, end) = source.span();
    if first + end >= 0.0 && last + start <= duration && last - first <= duration {
        return Ok(());
    }
    let [first, last, duration] = [first, last, duration].map(Number);
    Err(Error::Argument(format!(
        "the peak's time is from {first} to {last} after the start of detector {detector}, whose data last {duration}: \
         the signal must reach into them, and the range be no longer; give all times by the clock of start_time"
    )))
}

struct Search<'a> {
    found: &'a mut Found,
    group: &'a Group<'a>,
    source: &'a Tapered<'a>,
    play: f64,
}

impl Kernel for Search<'_> {
    type Output = Result<()>;

    fn run<V: Lanes>(self) -> Result<()> {
        let Self { found: Found { plans, cascade, strips, multiband, cells, products, .. }, group, source, play } =
            self;
        let places = group.first..group.first + group.detectors.len();
        let (cells, products) = (&mut cells[places.clone()], &mut products[places]);
        if !strips.find::<V>((cascade, plans), (group, source), play, cells, products)? {
            multiband.find::<V>((cascade, plans), (group, source), play, cells, products)?;
        }
        Ok(())
    }
}
