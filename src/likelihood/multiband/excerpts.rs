//! The spectra of an octave's data and weights over only the time that a signal's octave needs.
//!
//! A signal that lasts T meets only that much of the data, and only the lags up to T of the weights. Cut to those and
//! made periodic, both give the sums over all bins from a far coarser grid, whatever lines the noise has.

use crate::error::Result;
use crate::likelihood::detector::{COARSEST_SAMPLES, Detector, Weighted, common, octave};
use crate::likelihood::plans::Plans;
use crate::numerics::{TryGrow, fft_size, fill_with_kaiser_ramp, try_filled};
use crate::spectrum::MOST_LEVELS;
use num_complex::Complex32;
use std::f64::consts::PI;
use std::ops::Range;

/// The ramp that joins an excerpt's ends leaks under 1e-6 beyond `BETA`/pi cycles in its own length.
const BETA: f64 = 12.0;
/// A shorter one would leak to the Nyquist frequency.
const SHORTEST_RAMP: usize = 48;
/// The ramp takes one of this many parts, and so does the step between excerpts, by which nearby times share one.
const PARTS: usize = 8;
/// For each detector and level.
const MOST_KEPT: usize = 48;

/// How a level's signal is transformed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Period {
    pub level: usize,
    /// In samples of the level.
    pub size: usize,
    /// Whether it serves all lower frequencies too.
    pub is_lowest: bool,
}

impl Period {
    /// For a signal of this `length` that may shift by `play` either way, in samples.
    pub fn new(level: usize, length: f64, play: f64, is_lowest: bool) -> Result<Self> {
        let (whole, ramp, part) = (COARSEST_SAMPLES << level, SHORTEST_RAMP as f64, 1.0 / PARTS as f64);
        let (lags, times) = (2.0 * length + 2.0, length + 2.0 * play + 4.0);
        let least = (lags + ramp).max(lags / (1.0 - part)).max((times + ramp) / (1.0 - part));
        let least = least.max(times / (1.0 - 2.0 * part));
        let size = if is_lowest || least >= whole as f64 { whole } else { fft_size(least)? };
        Ok(Self { level, size, is_lowest })
    }

    pub fn is_whole(&self) -> bool {
        self.size == COARSEST_SAMPLES << self.level
    }

    fn ramp(&self) -> usize {
        (self.size / PARTS).max(SHORTEST_RAMP)
    }

    /// Those of its bins in which a detector has anything.
    pub fn bins(&self, detector: &Detector) -> Range<usize> {
        let own = octave(self.level);
        let bins = common(&(if self.is_lowest { 0 } else { own.start }..own.end), &detector.bins);
        if self.is_whole() || bins.is_empty() {
            return bins;
        }
        let scale = self.size as f64 / (COARSEST_SAMPLES << self.level) as f64;
        let leak = BETA / PI * self.size as f64 / self.ramp() as f64;
        (bins.start as f64 * scale - leak).ceil() as usize..(bins.end as f64 * scale + leak) as usize + 1
    }
}

#[derive(Clone)]
struct Excerpt {
    size: usize,
    /// Its first sample, in steps between excerpts.
    place: i64,
    spectra: Weighted<Complex32>,
}

/// A detector's spectra in some bins of a period.
#[derive(Clone)]
pub(super) struct Spectra<'a> {
    pub bins: Range<usize>,
    pub strain: &'a [Complex32],
    pub weights: &'a [f32],
}

/// Those that have been made, for each detector and level. The last of each list is the present one.
#[derive(Default)]
pub(super) struct Excerpts(Vec<Vec<Excerpt>>);

impl Excerpts {
    /// Makes the present one that which holds the samples from `first` on, by the data's clock.
    pub fn choose(
        &mut self,
        plans: &mut Plans,
        (index, detector): (usize, &Detector),
        period: Period,
        first: f64,
    ) -> Result<()> {
        if period.is_whole() || period.bins(detector).is_empty() {
            return Ok(());
        }
        self.0.try_lengthen((index + 1) * MOST_LEVELS, Vec::new())?;
        let (kept, size) = (&mut self.0[index * MOST_LEVELS + period.level], period.size);
        let place = ((first - 1.0 - period.ramp() as f64) / (size / PARTS) as f64).floor() as i64;
        if let Some(found) = kept.iter().rposition(|excerpt| (excerpt.size, excerpt.place) == (size, place)) {
            kept[found..].rotate_left(1);
            return Ok(());
        }
        if kept.len() == MOST_KEPT {
            kept.remove(0);
        }
        Ok(kept.try_push(Excerpt { size, place, spectra: excerpt(plans, detector, period, place)? })?)
    }

    pub fn present<'a>(&'a self, (index, detector): (usize, &'a Detector), period: Period) -> Spectra<'a> {
        let bins = period.bins(detector);
        match self.0.get(index * MOST_LEVELS + period.level).and_then(|kept| kept.last()) {
            _ if bins.is_empty() => Spectra { bins, strain: &[], weights: &[] },
            Some(Excerpt { spectra, .. }) if !period.is_whole() => {
                Spectra { bins, strain: &spectra.strain, weights: &spectra.weights }
            }
            _ => {
                let Weighted { strain, weights } = &detector.spectra;
                Spectra { strain: &strain[bins.clone()], weights: &weights[bins.clone()], bins }
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let of_one = |excerpt: &Excerpt| size_of::<Excerpt>() + 3 * size_of::<f32>() * excerpt.spectra.weights.len();
        self.0.capacity() * size_of::<Vec<Excerpt>>() + self.0.iter().flatten().map(of_one).sum::<usize>()
    }
}

fn excerpt(plans: &mut Plans, detector: &Detector, period: Period, place: i64) -> Result<Weighted<Complex32>> {
    let (Weighted { strain, weights }, size, bins) =
        (&detector.octaves[period.level], period.size, period.bins(detector));
    let (mut ramp, mut series) = (try_filled(period.ramp() + 1, 0.0)?, try_filled(2 * size, Complex32::ZERO)?);
    fill_with_kaiser_ramp(BETA, &mut ramp);
    let cut = |series: &mut [Complex32], first: i64, value: &dyn Fn(usize) -> f32| {
        for (offset, n) in (0..size + period.ramp()).zip(first..) {
            let window = ramp[offset.min(period.ramp())] - ramp[offset.saturating_sub(size)];
            series[n.rem_euclid(size as i64) as usize].re +=
                window as f32 * value(n.rem_euclid(strain.len() as i64) as usize);
        }
    };
    cut(&mut series[..size], place * (size / PARTS) as i64, &|n| strain[n]);
    cut(&mut series[size..], -((size + period.ramp()) as i64) / 2, &|n| weights[n.min(strain.len() - n)]);
    plans.transform(size, &mut series)?;
    let mut spectra =
        Weighted { strain: try_filled(bins.len(), Complex32::ZERO)?, weights: try_filled(bins.len(), 0.0)? };
    for (index, bin) in bins.enumerate() {
        (spectra.strain[index], spectra.weights[index]) = (series[bin].conj(), series[size + bin].re);
    }
    Ok(spectra)
}
