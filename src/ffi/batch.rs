//! Many solves in one call.

use super::params::{reporter, seob6_params, seob6_progress};
use super::pointers::{exclusive, input, output, shared};
use super::status::{SEOB6_OK, guard, seob6_status, status_of};
use super::waveform::seob6_waveform;
use crate::error::{Error, Result};
use crate::numerics::try_filled;
use crate::solve_batch;
use libc::c_void;

/// Solves `waveforms[i]` for `params[i]`, for i < n, on `threads` threads; 0 means one for each processor.
///
/// The results equal those of single solves. Each one's status goes to `statuses[i]`, and seob6_waveform_error has its
/// message; a failure spoils no other, and the call still returns SEOB6_OK. After SEOB6_ERR_CANCELLED the statuses say
/// which were done. `progress` may be NULL; the callbacks of the parameters are not used. All threads have ended on
/// return.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_batch_solve(
    n: usize,
    waveforms: *const *mut seob6_waveform,
    params: *const *mut seob6_params,
    threads: usize,
    progress: seob6_progress,
    user_data: *mut c_void,
    statuses: *mut seob6_status,
) -> seob6_status {
    guard(|| unsafe {
        let (waveforms, params) = (input(waveforms, n, "waveforms")?, input(params, n, "params")?);
        let statuses = output(statuses, n, "statuses")?;
        require_distinct(waveforms)?;
        let mut jobs = Vec::new();
        jobs.try_reserve_exact(n)?;
        for (&waveform, &params) in waveforms.iter().zip(params) {
            let waveform = exclusive(waveform, "an element of waveforms")?;
            jobs.push((&mut waveform.0, &shared(params, "an element of params")?.params));
        }
        let result = solve_batch(&mut jobs, threads, &mut reporter(progress, user_data));
        if matches!(result, Ok(()) | Err(Error::Cancelled)) {
            for (status, (waveform, _)) in statuses.iter_mut().zip(jobs) {
                *status = waveform.failure().map_or(SEOB6_OK, status_of);
            }
        }
        result
    })
}

fn require_distinct(waveforms: &[*mut seob6_waveform]) -> Result<()> {
    let mut sorted = try_filled(waveforms.len(), std::ptr::null_mut())?;
    sorted.copy_from_slice(waveforms);
    sorted.sort_unstable();
    match sorted.windows(2).find(|pair| pair[0] == pair[1] && !pair[0].is_null()) {
        Some(pair) => {
            Err(Error::Argument(format!("waveforms holds {:p} twice: each job needs its own handle", pair[0])))
        }
        None => Ok(()),
    }
}
