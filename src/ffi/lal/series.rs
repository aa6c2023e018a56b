//! From options to LAL's series. They are never given LAL's standard conditioning, which would lower the start
//! frequency and so move the point where the eccentricity is defined.

use super::layout::{Gps, Series};
use super::report::warn;
use super::symbols::{Create, Destroy, Lal};
use crate::error::{Error, Result, not_negative};
use crate::ffi::pointers::exclusive;
use crate::ffi::positional::{Workspace, with_workspace};
use crate::ffi::waveform::warning_flags;
use crate::{Complex64, Domain, Fourier, FrequencyGrid, Options, Times, Waveform, frequency_bins};
use libc::c_void;
use std::ffi::CStr;
use std::ptr::null_mut;

/// A series from LAL's constructor, destroyed again unless it is released to the caller.
pub(super) struct Owned<T> {
    series: *mut Series<T>,
    destroy: Destroy<T>,
    pub axis: Axis,
}

/// The axis of a series.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    epoch: f64,
    pub step: f64,
    pub length: usize,
    unit: [u16; 15],
}

impl Axis {
    fn times(&self) -> Times<'static> {
        Times::Uniform { t0: self.epoch, dt: self.step }
    }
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
        if series.is_null() { Err(Error::Memory) } else { Ok(Self { series, destroy, axis }) }
    }

    pub fn samples(&mut self) -> &mut [T] {
        // SAFETY: LAL has allocated `length` samples, and at least one.
        unsafe { std::slice::from_raw_parts_mut((*(*self.series).data).data, self.axis.length) }
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { (self.destroy)(self.series) }
    }
}

/// Hands h+ and hx to the caller.
pub(super) unsafe fn release<T>(pair: [Owned<T>; 2], [hplus, hcross]: [*mut *mut Series<T>; 2]) -> Result<()> {
    let outputs = unsafe { (exclusive(hplus, "hplus")?, exclusive(hcross, "hcross")?) };
    [*outputs.0, *outputs.1] = pair.map(|owned| std::mem::ManuallyDrop::new(owned).series);
    Ok(())
}

/// LAL's list of modes, likewise.
pub(super) struct ModeList<'a>(*mut c_void, &'a Lal);

impl ModeList<'_> {
    fn add(&mut self, mode: &Owned<Complex64>, l: i32, m: i32) -> Result<()> {
        // LAL copies the series, and leaves the copy null if it cannot.
        let longer = unsafe { (self.1.add_mode)(self.0, mode.series, l as u32, m) };
        self.0 = if longer.is_null() { self.0 } else { longer };
        if longer.is_null() || unsafe { *longer.cast::<*mut c_void>() }.is_null() { Err(Error::Memory) } else { Ok(()) }
    }

    pub unsafe fn release(self, modes: *mut *mut c_void) -> Result<()> {
        let output = unsafe { exclusive(modes, "modes") }?;
        *output = std::mem::ManuallyDrop::new(self).0;
        Ok(())
    }
}

impl Drop for ModeList<'_> {
    fn drop(&mut self) {
        unsafe { (self.1.destroy_modes)(self.0) }
    }
}

fn with_solved<T>(
    lal: &Lal,
    options: &Options,
    domain: Domain,
    body: impl FnOnce(&Waveform, &mut Fourier) -> Result<T>,
) -> Result<T> {
    with_workspace(|Workspace { waveform, fourier }| {
        waveform.solve(&options.params(domain)?)?;
        if warning_flags(waveform.summary()?.warnings) != 0 {
            warn(lal, "the signal is outside the model's trusted range; seob6_waveform_warnings says why");
        }
        body(waveform, fourier)
    })
}

/// The whole signal, with the step of the options.
fn time_axis(lal: &Lal, options: &Options, waveform: &Waveform) -> Result<Axis> {
    let (summary, step) = (waveform.summary()?, options.or_zero("deltaT"));
    let (epoch, length) = if options.is_conditioned()? {
        (summary.taper_start_time, Fourier::series_length(waveform, step)?)
    } else {
        (summary.start_time, waveform.length(step)?)
    };
    Ok(Axis { epoch, step, length, unit: *lal.strain_unit })
}

pub(super) fn time_series(lal: &Lal, options: &Options) -> Result<[Owned<f64>; 2]> {
    with_solved(lal, options, Domain::Time, |waveform, fourier| {
        let (axis, view) = (time_axis(lal, options, waveform)?, &options.view()?);
        let new = |name| Owned::new(lal, (lal.create_real_times, lal.destroy_real_times), name, axis);
        let (mut plus, mut cross) = (new(c"H_PLUS")?, new(c"H_CROSS")?);
        if options.is_conditioned()? {
            fourier.series(waveform, view, axis.step, plus.samples(), cross.samples())?;
        } else {
            waveform.polarizations(view, axis.times(), plus.samples(), cross.samples())?;
        }
        Ok([plus, cross])
    })
}

/// In axes that are turned about the orbit's by `azimuth`.
pub(super) fn modes<'a>(lal: &'a Lal, options: &Options, azimuth: f64) -> Result<ModeList<'a>> {
    with_solved(lal, options, Domain::Time, |waveform, fourier| {
        let (axis, distance) = (time_axis(lal, options, waveform)?, options.view()?.distance);
        let mut mode = Owned::new(lal, (lal.create_complex_times, lal.destroy_complex_times), c"H_LM", axis)?;
        let mut list = ModeList(null_mut(), lal);
        for (l, m) in waveform.source_modes()? {
            if options.is_conditioned()? {
                fourier.mode_series(waveform, l, m, distance, axis.step, mode.samples())?;
            } else {
                waveform.mode(l, m, distance, axis.times(), mode.samples())?;
            }
            if azimuth != 0.0 {
                let turn = Complex64::cis(f64::from(m) * azimuth);
                mode.samples().iter_mut().for_each(|h| *h *= turn);
            }
            list.add(&mode, l, m)?;
        }
        Ok(list)
    })
}

fn new_spectra(lal: &Lal, epoch: f64, step: f64, length: usize) -> Result<[Owned<Complex64>; 2]> {
    let mut unit = [0; 15];
    unsafe {
        (lal.multiply_units)(unit.as_mut_ptr().cast(), lal.strain_unit.as_ptr().cast(), lal.second_unit.as_ptr().cast())
    };
    let axis = Axis { epoch, step, length, unit };
    let new = |name| Owned::new(lal, (lal.create_frequencies, lal.destroy_frequencies), name, axis);
    Ok([new(c"FD H_PLUS")?, new(c"FD H_CROSS")?])
}

/// On the grid of the options, where a zero asks for the automatic value.
pub(super) fn spectra(lal: &Lal, options: &Options) -> Result<[Owned<Complex64>; 2]> {
    with_solved(lal, options, Domain::Frequency, |waveform, fourier| {
        let (delta_f, f_max) = (options.or_zero("deltaF"), options.or_zero("f_max"));
        not_negative("deltaF", delta_f).and(not_negative("f_max", f_max))?;
        let FrequencyGrid { delta_f: step, f_max } = FrequencyGrid::completed(waveform, delta_f, f_max)?;
        // As for LAL's frequency-domain models, the segment ends at the peak.
        let [mut plus, mut cross] = new_spectra(lal, -1.0 / step, step, frequency_bins(step, f_max)?)?;
        fourier.polarizations(waveform, &options.view()?, step, plus.samples(), cross.samples())?;
        Ok([plus, cross])
    })
}

/// As for LAL's models, these have neither a step nor an epoch.
pub(super) fn spectra_at(lal: &Lal, options: &Options, frequencies: &[f64]) -> Result<[Owned<Complex64>; 2]> {
    with_solved(lal, options, Domain::Frequency, |waveform, fourier| {
        let [mut plus, mut cross] = new_spectra(lal, 0.0, 0.0, frequencies.len())?;
        fourier.polarizations_at(waveform, &options.view()?, frequencies, plus.samples(), cross.samples())?;
        Ok([plus, cross])
    })
}
