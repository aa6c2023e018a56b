//! Threads that live for one call. A pool's threads, even a scoped pool's, may outlive it, and the host may fork next.

use crate::error::{Error, Result, catch_panic};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// Runs `work` on each job, and hands its result, or its panic as an error, to `finish`.
///
/// `poll` runs on the calling thread alone: now and then, or whenever `work` asks if that thread does the work itself.
pub(crate) fn share_out<Job: Send>(
    jobs: &mut [Job],
    threads: usize,
    work: impl Fn(&mut Job, &mut dyn FnMut()) -> Result<()> + Sync,
    finish: impl Fn(&mut Job, Result<()>) + Sync,
    poll: &mut dyn FnMut(),
) -> Result<()> {
    let (threads, queue) = (threads.min(jobs.len()), Mutex::new(jobs.iter_mut()));
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let drain = |poll: &mut dyn FnMut()| {
        for job in std::iter::from_fn(|| lock().next()) {
            let result = catch_panic(|| work(job, poll));
            finish(job, result);
        }
    };
    if threads <= 1 {
        drain(poll);
        return Ok(());
    }
    std::thread::scope(|scope| {
        let ((running, all_done), mut workers) = (channel::<()>(), Vec::new());
        workers.try_reserve_exact(threads)?;
        // No job begins until every thread has started, so that a failure to start one leaves all jobs as they were.
        let mut waiting = lock();
        let started = std::iter::repeat_n(running, threads).try_for_each(|running| {
            let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
                drain(&mut || ());
                drop(running);
            });
            // A thread that cannot be started is a lack of memory for its stack.
            worker.map(|worker| workers.push(worker)).map_err(|_| Error::Memory)
        });
        if started.is_err() {
            *waiting = Default::default();
        }
        drop(waiting);
        while all_done.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            poll();
        }
        // The scope waits only for their work, and a join for the threads themselves.
        workers.into_iter().for_each(|worker| drop(worker.join()));
        started
    })
}
