//! The generator's callbacks, which keep no state.

use super::conditioning::{Conditioning, note_address};
use super::dictionary::Dictionary;
use super::layout::{Dict, Generator, NAME, Series};
use super::report::in_lals_way;
use super::request::{add_dictionary, add_the_environment};
use super::series::{modes, release, spectra, time_series};
use super::symbols::Lal;
use crate::error::{Error, Result};
use crate::ffi::pointers::exclusive;
use crate::{Complex64, Options};
use libc::{c_int, c_void};
use std::ptr::null_mut;

pub(super) static TEMPLATE: Generator = Generator {
    name: NAME.as_ptr(),
    initialize: Some(initialize),
    finalize: None,
    td_modes: Some(td_modes),
    td_waveform: Some(td_waveform::<0>),
    fd_modes: None,
    fd_waveform: Some(fd_waveform::<0>),
    internal_data: null_mut(),
};

unsafe extern "C" fn initialize(generator: *mut Generator, dict: Dict) -> c_int {
    in_lals_way(|lal| unsafe {
        let generator = exclusive(generator, "generator")?;
        note_address(generator);
        set_condition(generator, Dictionary::new(lal, dict).optional(c"condition")?.unwrap_or(0.0));
        Ok(0)
    })
}

/// A generator's `condition` is remembered in the choice of callbacks.
pub(super) fn set_condition(generator: &mut Generator, condition: f64) {
    if condition == 1.0 {
        generator.td_waveform = Some(td_waveform::<1>);
    } else if condition == 2.0 {
        generator.td_waveform = Some(td_waveform::<2>);
        generator.fd_waveform = Some(fd_waveform::<2>);
    }
}

/// `condition` is the one that the generator was made with.
unsafe fn options_in(lal: &'static Lal, dict: Dict, condition: u8) -> Result<Options> {
    if dict.is_null() {
        return Err(Error::Argument("the dictionary is NULL: it must hold the masses and the other parameters".into()));
    }
    let mut options = Options::new();
    options.set_number("condition", condition.into())?;
    add_dictionary(&mut options, &unsafe { Dictionary::new(lal, dict) })?;
    add_the_environment(&mut options).map(|()| options)
}

unsafe extern "C" fn td_waveform<const CONDITION: u8>(
    hplus: *mut *mut Series<f64>,
    hcross: *mut *mut Series<f64>,
    dict: Dict,
    generator: *mut Generator,
) -> c_int {
    in_lals_way(|lal| unsafe {
        let (options, conditioning) =
            (options_in(lal, dict, CONDITION)?, Conditioning::of_time_series(lal, generator, &TEMPLATE));
        conditioning.check_orbit(&options)?;
        let [mut plus, mut cross] = time_series(lal, &options)?;
        conditioning.check_samples(lal, &options, plus.samples(), cross.samples())?;
        release([plus, cross], [hplus, hcross]).map(|()| 0)
    })
}

unsafe extern "C" fn td_modes(list: *mut *mut c_void, dict: Dict, _: *mut Generator) -> c_int {
    in_lals_way(|lal| unsafe { modes(lal, &options_in(lal, dict, 0)?, 0.0)?.release(list).map(|()| 0) })
}

unsafe extern "C" fn fd_waveform<const CONDITION: u8>(
    hplus: *mut *mut Series<Complex64>,
    hcross: *mut *mut Series<Complex64>,
    dict: Dict,
    generator: *mut Generator,
) -> c_int {
    in_lals_way(|lal| unsafe {
        let (options, conditioning) = (options_in(lal, dict, CONDITION)?, Conditioning::of_spectra(generator));
        conditioning.check_orbit(&options)?;
        let [plus, cross] = spectra(lal, &options)?;
        conditioning.check_band(&options, (plus.axis.length - 1) as f64 * plus.axis.step)?;
        release([plus, cross], [hplus, hcross]).map(|()| 0)
    })
}
