//! The frequencies that are asked for, and the buffers that get the spectra.

use crate::error::{Result, require};
use crate::numerics::Row;
use num_complex::Complex64;
use std::ops::Range;

/// The transforms of real series are computed at |f|.
#[derive(Clone, Copy)]
pub(super) enum Frequencies<'a> {
    /// k `step` for k below `count`.
    Uniform {
        step: f64,
        count: usize,
    },
    List(&'a [f64]),
}

impl Frequencies<'_> {
    pub fn len(&self) -> usize {
        match *self {
            Self::Uniform { count, .. } => count,
            Self::List(list) => list.len(),
        }
    }

    pub fn magnitudes(self) -> impl Iterator<Item = f64> {
        (0..self.len()).map(move |index| self.magnitude(index))
    }

    #[inline(always)]
    pub fn magnitude(&self, index: usize) -> f64 {
        match *self {
            Self::Uniform { step, .. } => index as f64 * step,
            Self::List(list) => list[index].abs(),
        }
    }
}

/// Fails at the first frequency that is not finite, or that is negative.
pub(super) fn check_not_negative(frequencies: &[f64]) -> Result<()> {
    let rule = "be finite and not negative; the spectrum at -f is the conjugate of that at f";
    match frequencies.iter().position(|f| !(0.0..=f64::MAX).contains(f)) {
        Some(index) => require(false, &format!("frequencies[{index}]"), frequencies[index], rule),
        None => Ok(()),
    }
}

/// What becomes of the transforms a and b of two real series.
pub(super) enum Output<'a> {
    Polarizations([&'a mut [Complex64]; 2]),
    /// The transform of a + ib at these frequencies.
    ModeAt(&'a [f64], &'a mut [Complex64]),
    /// The same on a grid that has zero in its middle.
    Mode(&'a mut [Complex64]),
}

impl Output<'_> {
    pub fn clear(&mut self) {
        match self {
            Self::Polarizations(both) => both.iter_mut().for_each(|values| values.fill(Complex64::ZERO)),
            Self::ModeAt(_, values) | Self::Mode(values) => values.fill(Complex64::ZERO),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, [a, b]: [Complex64; 2]) {
        // A real series has the conjugate transform at -f.
        let (above, below) = (Complex64::new(a.re - b.im, a.im + b.re), Complex64::new(a.re + b.im, b.re - a.im));
        match self {
            Self::Polarizations([plus, cross]) => {
                plus[index] += a;
                cross[index] += b;
            }
            Self::ModeAt(frequencies, values) => values[index] += if frequencies[index] < 0.0 { below } else { above },
            Self::Mode(values) => {
                let middle = values.len() / 2;
                values[middle + index] += above;
                if index > 0 {
                    values[middle - index] += below;
                }
            }
        }
    }

    /// Adds the first lanes of the real and the imaginary parts of a and b.
    #[inline(always)]
    pub fn add_rows(&mut self, indices: Range<usize>, rows: &[[Row; 2]; 2]) {
        let Self::Polarizations(both) = self else {
            let at = |lane: usize| rows.each_ref().map(|[re, im]| Complex64::new(re[lane], im[lane]));
            return indices.enumerate().for_each(|(lane, index)| self.add(index, at(lane)));
        };
        for (values, [re, im]) in both.iter_mut().zip(rows) {
            for (value, (&re, &im)) in values[indices.clone()].iter_mut().zip(re.iter().zip(im.iter())) {
                *value += Complex64::new(re, im);
            }
        }
    }
}
