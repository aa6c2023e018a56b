//! The overlaps of a long signal's modes with some detectors, strip by strip.

use super::components::{Components, Sources};
use super::cutter::Cutter;
use super::ends::End;
use super::route::Route;
use super::sums::Sums;
use crate::error::Result;
use crate::harmonics::{SlowSpectrum, Track};
use crate::likelihood::cascade::Cascade;
use crate::likelihood::cells::Cells;
use crate::likelihood::detector::Group;
use crate::likelihood::plans::Plans;
use crate::likelihood::products::Products;
use crate::numerics::{Grid, LANES, Lanes, vectorized};
use crate::waveform::{Side, Tapered};
use std::f64::consts::TAU;

/// Of the harmonics' power. The noise favours the high ones, which are left out first.
const THRESHOLD: f64 = 4e-9;
/// The highest frequencies of each end are left out, up to this share of the weighted power.
const FAINT: f64 = 1e-9;

/// The memory of the method.
#[derive(Default)]
pub(crate) struct Strips {
    slow: SlowSpectrum,
    ends: [End; 2],
    components: Components,
    sums: Sums,
}

impl Strips {
    /// Forgets what belongs to a network.
    pub fn forget(&mut self) {
        self.sums.moments = Default::default();
    }

    /// As [`Multiband::find`](crate::likelihood::multiband::Multiband::find), but only if that would cost more. Returns
    /// whether it has.
    #[inline(never)]
    pub fn find<V: Lanes>(
        &mut self,
        (cascade, plans): (&mut Cascade, &mut Plans),
        (group, source): (&Group, &Tapered),
        play: f64,
        cells: &mut [Cells],
        products: &mut [Products],
    ) -> Result<bool> {
        let Self { slow, ends, components, sums } = self;
        let (bins, scale) = (group.hull(|detector| detector.bins.clone()), source.time_unit() / group.duration);
        let centre = |index: usize| cells[index].centre + group.detectors[index].start_time;
        let spread = (0..cells.len()).map(|index| (centre(index) - centre(0)).abs()).fold(0.0, f64::max);
        let mut cutter = Cutter::new(bins, (play + spread) / group.duration);
        let Some(route) = Route::of(source).filter(|route| route.pays(cutter.count(0.0))) else { return Ok(false) };
        let Some([opening, closing]) = slow.prepare(source, route.runs.clone(), THRESHOLD)? else { return Ok(false) };
        let ((all, edges), mut tracks) = (slow.parts(), Vec::new());
        tracks.try_reserve_exact(all.len())?;
        tracks.extend(all);
        tracks.sort_unstable_by_key(|track| (track.mode, track.n, track.band.start.to_bits()));
        let omega = TAU * source.time_unit() / group.duration;
        let power = vectorized!(
            V,
            all.iter().filter(|track| track.n == 0).map(|track| weighted_power::<V>(track, group, omega)).sum::<f64>()
        );
        if power <= 0.0 {
            return Ok(false);
        }
        // No weight is above 1.
        let faint = FAINT * power / cells.len() as f64;
        for (end, side) in ends.iter_mut().zip([Side::Before(opening), Side::After(closing)]) {
            if !end.transform::<V>(cascade, plans, group, &source.on(side), faint)? {
                return Ok(false);
            }
        }
        if !route.pays(cutter.count(ends[1].reach)) {
            return Ok(false);
        }

        let sources = &Sources { tracks: &tracks, edges, ends, omega };
        cells.iter_mut().try_for_each(|cells| cells.reset(cells.centre, play, cutter.top() / group.duration))?;
        sums.reset(cells.len())?;
        while !cutter.is_done() {
            let Some(strip) = cutter.propose(sources) else { return Ok(false) };
            sums.moments.limit_memory();
            let weight = sums.moments.weight(group, strip)?;
            let error = components.find::<V>(sources, strip, f64::from(weight.total) / power)?;
            if cutter.accepts(strip, error) && !components.all.is_empty() {
                sums.add_products::<V>(group, strip, weight.roughness, components)?;
                sums.add_data::<V>(group, strip, components, 2.0 * scale, cells)?;
            }
        }
        for (index, products) in products.iter_mut().enumerate() {
            *products = sums.products::<V>((index, cells.len()), scale * source.time_unit());
        }
        Ok(true)
    }

    pub fn heap_bytes(&self) -> usize {
        let ends = self.ends.iter().map(End::heap_bytes).sum::<usize>();
        self.slow.heap_bytes() + ends + self.components.heap_bytes() + self.sums.heap_bytes()
    }
}

/// About the sum over all bins and detectors of a track's power times the weights.
#[inline(always)]
fn weighted_power<V: Lanes>(track: &Track, group: &Group, omega_of_bin: f64) -> f64 {
    let (low, high) = (track.band.start.ln(), track.band.end.ln());
    let logarithms = Grid::gauss().between::<V>(low, high);
    let (omega, weights) = (logarithms.exp(), V::load(&Grid::gauss().weights) * (0.5 * (high - low) / omega_of_bin));
    let (terms, omega) = ((track.at(omega, logarithms).factor.norm_sqr() * omega * weights).row(), omega.row());
    let weight = |lane: usize| {
        let weights =
            group.detectors.iter().filter_map(|it| it.spectra.weights.get((omega[lane] / omega_of_bin) as usize));
        f64::from(weights.sum::<f32>())
    };
    (0..LANES).map(|lane| terms[lane] * weight(lane)).sum()
}
