//! The generator's callbacks. They keep no state, and never use LAL's standard conditioning, which would lower the
//! start frequency and so move the point where the eccentricity is defined.

use super::call_stack::caller;
use super::conditioning::{Conditioning, check_cache, note_address};
use super::dictionary::Dictionary;
use super::layout::{Dict, EDOM, EFAILED, EFUNC, EINVAL, ENOMEM, Generator, Gps, NAME, Series};
use super::request::{options_in, remember_orbit};
use super::symbols::{Create, Destroy, Lal};
use crate::error::{Error, Result, not_negative};
use crate::ffi::pointers::exclusive;
use crate::ffi::positional::{Workspace, with_workspace};
use crate::ffi::status::{attempt, seob6_last_error};
use crate::ffi::waveform::warning_flags;
use crate::{Complex64, Domain, Fourier, FrequencyGrid, Options, Times, Waveform, frequency_bins};
use libc::{c_int, c_void};
use std::ffi::CStr;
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

/// Runs a callback, and reports a failure in LAL's way.
unsafe fn callback(dict: Dict, body: impl FnOnce(&'static Lal, Dictionary) -> Result<()>) -> c_int {
    let Ok(lal) = attempt(Lal::get) else { return -1 };
    let Err(error) = attempt(|| body(lal, unsafe { Dictionary::new(lal, dict) })) else { return 0 };
    let codes: &[c_int] = match error {
        Error::Argument(_) | Error::Key(_) => &[EINVAL],
        // With the flag, Python sees the exact text by which bilby knows to skip a point.
        Error::Domain(..) | Error::Limit(_) => &[EDOM, EFUNC],
        Error::Memory => &[ENOMEM],
        Error::Cancelled | Error::Internal(_) => &[EFAILED],
    };
    unsafe {
        (lal.print_error)(c"XLAL Error - %s: %s\n".as_ptr(), NAME.as_ptr(), seob6_last_error());
        for &code in codes {
            (lal.error)(NAME.as_ptr(), c"seobnrv6ehm".as_ptr(), 0, code);
        }
    }
    -1
}

/// The `condition` given at creation is remembered in the choice of callbacks.
unsafe extern "C" fn initialize(generator: *mut Generator, dict: Dict) -> c_int {
    let caller = caller();
    unsafe {
        callback(dict, |_, dictionary| {
            let generator = exclusive(generator, "generator")?;
            check_cache(caller, &dictionary)?;
            remember_orbit(caller, &dictionary)?;
            note_address(generator);
            match dictionary.optional(c"condition")? {
                Some(1.0) => generator.td_waveform = Some(td_waveform::<1>),
                Some(2.0) => {
                    generator.td_waveform = Some(td_waveform::<2>);
                    generator.fd_waveform = Some(fd_waveform::<2>);
                }
                _ => {}
            }
            Ok(())
        })
    }
}

/// A series from LAL's constructor, destroyed again unless it is released to the caller.
struct Owned<T>(*mut Series<T>, Destroy<T>);

/// The axis of a series.
#[derive(Clone, Copy)]
struct Axis {
    epoch: f64,
    step: f64,
    length: usize,
    unit: [u16; 15],
}

impl<T> Owned<T> {
    fn new(lal: &Lal, (create, destroy): (Create<T>, Destroy<T>), name: &CStr, axis: Axis) -> Result<Self> {
        if axis.length > u32::MAX as usize || axis.epoch.abs() >= f64::from(i32::MAX) {
            return Err(Error::Limit(format!(
                "the series would have {} samples from {:e} s: LAL holds under 2^32 samples and 2^31 s; use a coarser \
                 step or a higher start frequency",
                axis.length, axis.epoch
            )));
        }
        let mut epoch = Gps::default();
        let series = unsafe {
            (lal.set_gps)(&mut epoch, axis.epoch);
            create(name.as_ptr(), &epoch, 0.0, axis.step, axis.unit.as_ptr().cast(), axis.length)
        };
        if series.is_null() { Err(Error::Memory) } else { Ok(Self(series, destroy)) }
    }

    fn samples(&mut self) -> &mut [T] {
        // SAFETY: LAL has allocated `length` samples, and at least one.
        unsafe { std::slice::from_raw_parts_mut((*(*self.0).data).data, (*(*self.0).data).length as usize) }
    }

    fn release(self) -> *mut Series<T> {
        std::mem::ManuallyDrop::new(self).0
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { (self.1)(self.0) }
    }
}

fn solve(lal: &Lal, waveform: &mut Waveform, options: &Options, domain: Domain) -> Result<()> {
    waveform.solve(&options.params(domain)?)?;
    if warning_flags(waveform.summary()?.warnings) != 0 {
        lal.warn("the signal is outside the model's trusted range; seob6_waveform_warnings says why");
    }
    Ok(())
}

/// The whole signal, with the dictionary's step.
fn time_axis(lal: &Lal, options: &Options, waveform: &Waveform) -> Result<Axis> {
    let (summary, step) = (waveform.summary()?, options.or_zero("deltaT"));
    let (epoch, length) = if options.is_conditioned()? {
        (summary.taper_start_time, Fourier::series_length(waveform, step)?)
    } else {
        (summary.start_time, waveform.length(step)?)
    };
    Ok(Axis { epoch, step, length, unit: *lal.strain_unit })
}

impl Axis {
    fn times(&self) -> Times<'static> {
        Times::Uniform { t0: self.epoch, dt: self.step }
    }
}

unsafe extern "C" fn td_waveform<const CONDITION: u8>(
    hplus: *mut *mut Series<f64>,
    hcross: *mut *mut Series<f64>,
    dict: Dict,
    generator: *mut Generator,
) -> c_int {
    let caller = caller();
    let generate = |lal: &Lal, dictionary: Dictionary, Workspace { waveform, fourier }: &mut Workspace| {
        let outputs = unsafe { (exclusive(hplus, "hplus")?, exclusive(hcross, "hcross")?) };
        let options = &options_in(&dictionary, caller, CONDITION)?;
        let conditioning = unsafe { Conditioning::of_time_series(lal, caller, generator, &TEMPLATE) };
        conditioning.check_orbit(options)?;
        solve(lal, waveform, options, Domain::Time)?;
        let (axis, view) = (time_axis(lal, options, waveform)?, &options.view()?);
        let new = |name| Owned::new(lal, (lal.create_real_times, lal.destroy_real_times), name, axis);
        let (mut plus, mut cross) = (new(c"H_PLUS")?, new(c"H_CROSS")?);
        let (h_plus, h_cross) = (plus.samples(), cross.samples());
        if options.is_conditioned()? {
            fourier.series(waveform, view, axis.step, h_plus, h_cross)?;
        } else {
            waveform.polarizations(view, axis.times(), h_plus, h_cross)?;
        }
        conditioning.check_samples(lal, options, axis.length, |i| h_plus[i] == 0.0 && h_cross[i] == 0.0)?;
        (*outputs.0, *outputs.1) = (plus.release(), cross.release());
        Ok(())
    };
    unsafe { callback(dict, |lal, dictionary| with_workspace(|space| generate(lal, dictionary, space))) }
}

unsafe extern "C" fn td_modes(modes: *mut *mut c_void, dict: Dict, _: *mut Generator) -> c_int {
    let conditioning = Conditioning::of_modes(caller());
    let generate = |lal: &Lal, dictionary: Dictionary, Workspace { waveform, fourier }: &mut Workspace| {
        let (output, options) = (unsafe { exclusive(modes, "modes") }?, &options_in(&dictionary, None, 0)?);
        solve(lal, waveform, options, Domain::Time)?;
        let (axis, distance, mut names) =
            (time_axis(lal, options, waveform)?, options.view()?.distance, options.modes());
        let mut mode = Owned::new(lal, (lal.create_complex_times, lal.destroy_complex_times), c"H_LM", axis)?;
        if conditioning.tapers {
            // LAL looks for the signal's end in the mode that was added last, so that one must not vanish.
            names.sort_by_key(|&(l, m)| (m % 2 == 0, -l));
        }
        let mut list = null_mut();
        let added = names.iter().flat_map(|&(l, m)| [(l, m), (l, -m)]).try_for_each(|(l, m)| {
            if options.is_conditioned()? {
                fourier.mode_series(waveform, l, m, distance, axis.step, mode.samples())?;
            } else {
                waveform.mode(l, m, distance, axis.times(), mode.samples())?;
            }
            // LAL copies the series, and leaves the copy null if it cannot.
            let longer = unsafe { (lal.add_mode)(list, mode.0, l as u32, m) };
            list = if longer.is_null() { list } else { longer };
            if longer.is_null() || unsafe { *longer.cast::<*mut c_void>() }.is_null() {
                Err(Error::Memory)
            } else {
                Ok(())
            }
        });
        let last = mode.samples();
        let added =
            added.and_then(|()| conditioning.check_samples(lal, options, last.len(), |i| last[i] == Complex64::ZERO));
        added.map(|()| *output = list).inspect_err(|_| unsafe { (lal.destroy_modes)(list) })
    };
    unsafe { callback(dict, |lal, dictionary| with_workspace(|space| generate(lal, dictionary, space))) }
}

/// The dictionary's grid. A zero asks for the automatic value.
fn frequency_axis(lal: &Lal, options: &Options, waveform: &Waveform) -> Result<Axis> {
    let automatic = FrequencyGrid::holding(waveform)?;
    let (delta_f, f_max) = (options.or_zero("deltaF"), options.or_zero("f_max"));
    not_negative("deltaF", delta_f).and(not_negative("f_max", f_max))?;
    let step = if delta_f > 0.0 { delta_f } else { automatic.delta_f };
    let f_max = if f_max > 0.0 { f_max } else { automatic.f_max };
    let mut unit = [0; 15];
    unsafe {
        (lal.multiply_units)(unit.as_mut_ptr().cast(), lal.strain_unit.as_ptr().cast(), lal.second_unit.as_ptr().cast())
    };
    // As for LAL's frequency-domain models, the segment ends at the peak.
    Ok(Axis { epoch: -1.0 / step, step, length: frequency_bins(step, f_max)?, unit })
}

unsafe extern "C" fn fd_waveform<const CONDITION: u8>(
    hplus: *mut *mut Series<Complex64>,
    hcross: *mut *mut Series<Complex64>,
    dict: Dict,
    generator: *mut Generator,
) -> c_int {
    let caller = caller();
    let generate = |lal: &Lal, dictionary: Dictionary, Workspace { waveform, fourier }: &mut Workspace| {
        let outputs = unsafe { (exclusive(hplus, "hplus")?, exclusive(hcross, "hcross")?) };
        let options = &options_in(&dictionary, caller, CONDITION)?;
        let conditioning = unsafe { Conditioning::of_spectra(caller, generator) }?;
        conditioning.check_orbit(options)?;
        solve(lal, waveform, options, Domain::Frequency)?;
        let axis = frequency_axis(lal, options, waveform)?;
        conditioning.check_band(options, (axis.length - 1) as f64 * axis.step)?;
        let new = |name| Owned::new(lal, (lal.create_frequencies, lal.destroy_frequencies), name, axis);
        let (mut plus, mut cross) = (new(c"FD H_PLUS")?, new(c"FD H_CROSS")?);
        fourier.polarizations(waveform, &options.view()?, axis.step, plus.samples(), cross.samples())?;
        (*outputs.0, *outputs.1) = (plus.release(), cross.release());
        Ok(())
    };
    unsafe { callback(dict, |lal, dictionary| with_workspace(|space| generate(lal, dictionary, space))) }
}
