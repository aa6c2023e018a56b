//! Refuses what LAL's own conditioning would overrun or falsify, when a caller has added it to a generator.
//!
//! That conditioning assumes a circular inspiral. It lowers the start frequency, and tapers for a share of the circular
//! chirp time without looking at the length of the series.

use super::layout::Generator;
use super::symbols::Lal;
use crate::Options;
use crate::error::{Error, Number, Result, require};
use std::ffi::CStr;
use std::ptr::null_mut;

/// LAL tapers for this share of its bound on the chirp time, and for this many cycles of the start frequency.
const TAPERED_SHARE: f64 = 0.1;
const TAPERED_CYCLES: f64 = 3.0;
/// In the frequency domain it tapers up to the start that was asked for, which is under this multiple of the lowered one.
const LARGEST_LOWERING: f64 = 3.0;
/// An approximant to which LAL gives no more than a ramp over the first peaks.
const ONLY_RAMPED: &CStr = c"ExternalPython";
const REMEDY: &str = "add no conditioning to the generator, and set the key condition";

/// Whether LAL lowers the start and tapers, around a call of the generator.
#[derive(Clone, Copy)]
pub(super) struct Conditioning(bool);

impl Conditioning {
    /// `generator` must be null, or the one that the callback got; it was made from `template`.
    pub unsafe fn of_time_series(lal: &Lal, generator: *mut Generator, template: &Generator) -> Self {
        Self(unsafe { wrapper_of(generator) }.is_some_and(|outer| !keeps_the_start(lal, outer, template)))
    }

    /// `generator` must be null, or the one that the callback got.
    pub unsafe fn of_spectra(generator: *mut Generator) -> Self {
        Self(unsafe { wrapper_of(generator) }.is_some())
    }

    /// The start that was asked for is lost, so an eccentricity can only be defined at a reference frequency.
    pub fn check_orbit(self, options: &Options) -> Result<()> {
        let eccentricity = options.or_zero("eccentricity");
        if self.0 && eccentricity != 0.0 && options.or_zero("f22_ref") == 0.0 {
            return Err(Error::Argument(format!(
                "f22_ref = 0 with eccentricity = {}: LAL's conditioning has lowered the start frequency, so the \
                 eccentricity needs a frequency of its own; set f22_ref, or {REMEDY}",
                Number(eccentricity)
            )));
        }
        Ok(())
    }

    /// LAL drops the zeros at the end, and runs off a series that has nothing else.
    pub fn check_samples(self, lal: &Lal, options: &Options, hplus: &[f64], hcross: &[f64]) -> Result<()> {
        if !self.0 {
            return Ok(());
        }
        let (start, step) = (options.or_zero("f22_start"), options.or_zero("deltaT"));
        require(start > 0.0, "f22_start", start, "be positive, since LAL's conditioning sizes its taper by it")?;
        let ([m1, m2], [[.., chi1], [.., chi2]]) = (options.masses()?, options.orientation()?.spins);
        let taper = TAPERED_SHARE * unsafe { (lal.chirp_time)(start, m1, m2, chi1, chi2) } + TAPERED_CYCLES / start;
        let duration =
            (0..hplus.len()).rfind(|&index| hplus[index] != 0.0 || hcross[index] != 0.0).unwrap_or(0) as f64 * step;
        if duration > taper {
            return Ok(());
        }
        // It depends on the binary, so a sampler should be able to skip the point.
        Err(Error::Limit(format!(
            "the signal lasts {duration:.3e} s: LAL's conditioning would taper up to {taper:.3e} s of it, as for a \
             circular inspiral, and write beyond its end; {REMEDY}"
        )))
    }

    pub fn check_band(self, options: &Options, highest: f64) -> Result<()> {
        let holds = !self.0 || highest > LARGEST_LOWERING * options.or_zero("f22_start");
        require(holds, "f_max", highest, "be well above f22_start, up to which LAL's conditioning tapers; raise it")
    }
}

/// Notes a new generator's address in it. LAL adds conditioning by moving a generator elsewhere, and taking its place.
pub(super) fn note_address(generator: &mut Generator) {
    if generator.finalize.is_none() {
        generator.internal_data = (&raw mut *generator).cast();
    }
}

unsafe fn wrapper_of<'a>(generator: *mut Generator) -> Option<&'a Generator> {
    let first_place = unsafe { generator.as_ref() }?.internal_data.cast::<Generator>();
    // SAFETY: a wrapper outlives the generator within it.
    if first_place == generator { None } else { unsafe { first_place.as_ref() } }
}

/// Whether `wrapper` has the conditioning of [`ONLY_RAMPED`].
fn keeps_the_start(lal: &Lal, wrapper: &Generator, template: &Generator) -> bool {
    // SAFETY: the probe is made, used and destroyed by LAL's own functions.
    unsafe {
        let probe = (lal.create_generator)(template, null_mut());
        if probe.is_null() {
            return false;
        }
        (lal.add_conditioning)(probe, (lal.approximant)(ONLY_RAMPED.as_ptr()));
        let address = |generator: &Generator| generator.td_waveform.map(|function| function as usize);
        let same = address(&*probe) == address(wrapper);
        (lal.destroy_generator)(probe);
        same
    }
}
