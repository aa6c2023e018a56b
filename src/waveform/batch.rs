//! Many solves on several threads.

use super::handle::Waveform;
use super::params::Params;
use super::workers::share_out;
use crate::error::{Error, Result, require};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

const MAX_THREADS: usize = 4096;

type Job<'a, 'b> = (&'a mut Waveform, &'b Params);

/// Solves each handle for its parameters on `threads` threads; 0 means one for each processor.
///
/// The results equal those of single solves, and [`Waveform::failure`] gives each one's outcome: the batch itself fails
/// only if it is cancelled or cannot start. `progress` runs on the calling thread, gets the fraction of the jobs that
/// is done, and cancels by returning `false`. The threads have ended on return, and one thread means none is started.
pub fn solve_batch(
    jobs: &mut [(&mut Waveform, &Params)],
    threads: usize,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<()> {
    require(threads <= MAX_THREADS, "threads", threads as f64, "be at most 4096")?;
    let threads = if threads == 0 { std::thread::available_parallelism().map_or(1, usize::from) } else { threads };
    let (total, done, cancelled) = (jobs.len(), AtomicUsize::new(0), AtomicBool::new(false));
    let mut report = || {
        if !cancelled.load(Relaxed) && !progress(done.load(Relaxed) as f64 / total.max(1) as f64) {
            cancelled.store(true, Relaxed);
        }
    };
    let solve = |(waveform, params): &mut Job, poll: &mut dyn FnMut()| {
        waveform.solve_with_progress(params, &mut |_| {
            poll();
            !cancelled.load(Relaxed)
        })
    };
    let finish = |(waveform, _): &mut Job, result: Result<()>| {
        if let Err(error) = result {
            waveform.fail(error);
        }
        done.fetch_add(1, Relaxed);
    };

    report();
    share_out(jobs, threads, solve, finish, &mut report)?;
    report();
    if cancelled.into_inner() { Err(Error::Cancelled) } else { Ok(()) }
}
