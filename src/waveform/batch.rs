//! Many solves on several threads.

use super::handle::Waveform;
use super::params::Params;
use crate::error::{Error, Result, catch_panic, require};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const REPORT_INTERVAL: Duration = Duration::from_millis(20);
const MAX_THREADS: usize = 4096;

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
    let run = |(waveform, params): &mut (&mut Waveform, &Params), poll: &mut dyn FnMut()| {
        let mut carry_on = |_| {
            poll();
            !cancelled.load(Relaxed)
        };
        if let Err(error) = catch_panic(|| waveform.solve_with_progress(params, &mut carry_on)) {
            waveform.fail(error);
        }
        done.fetch_add(1, Relaxed);
    };

    report();
    if threads.min(total) <= 1 {
        jobs.iter_mut().for_each(|job| run(job, &mut report));
    } else {
        let work = |pool: &rayon::ThreadPool| {
            let (finished, wait) = channel::<()>();
            pool.in_place_scope(|scope| {
                scope.spawn(|_| {
                    jobs.par_iter_mut().with_max_len(1).for_each(|job| run(job, &mut || ()));
                    drop(finished);
                });
                while wait.recv_timeout(REPORT_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    report();
                }
            });
        };
        // A thread that cannot be started is a lack of memory for its stack.
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.min(total));
        builder.build_scoped(|thread| thread.run(), work).map_err(|_| Error::Memory)?;
    }
    report();
    if cancelled.into_inner() { Err(Error::Cancelled) } else { Ok(()) }
}
