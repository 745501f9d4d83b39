//! The threads that take runs one at a time.

use super::fingerprint::Watched;
use super::journal::Journal;
use crate::error::{self, Error, Result};
use crate::terminal::Progress;
use serde::Serialize;
use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// More would only use up memory and file handles.
const MAX_JOBS: usize = 1024;

struct Desk<'a> {
    pending: std::slice::Iter<'a, usize>,
    journal: &'a mut Journal,
    progress: Progress,
    /// An error stops the handing out of runs.
    state: Result<()>,
}

pub(super) fn work_through<T: Serialize>(
    pending: &[usize],
    jobs: Option<NonZeroUsize>,
    inputs: &[Watched],
    journal: &mut Journal,
    each: &(impl Fn(usize) -> Result<T> + Sync),
) -> Result<()> {
    let jobs = jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let progress = Progress::new(pending.len() as u64, "runs");
    let desk = Mutex::new(Desk { pending: pending.iter(), journal, progress, state: Ok(()) });
    let at_desk = || desk.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || {
        let mut desk = at_desk();
        desk.pending.next().copied().filter(|_| desk.state.is_ok())
    };
    let work = || {
        while let Some(run) = next() {
            let result = error::contain(|| each(run));
            // Afterwards, so that no result of a changed file is ever recorded.
            let unchanged = inputs.iter().try_for_each(Watched::check);
            let mut desk = at_desk();
            if desk.state.is_ok() {
                desk.state = unchanged.and_then(|()| desk.journal.append(run, result));
                desk.progress.advance();
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..jobs.min(pending.len()).min(MAX_JOBS) {
            // If the system has no more threads, those that did start do the work.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    let desk = desk.into_inner().map_err(|_| Error::new("a worker broke down"))?;
    desk.state.and(desk.journal.sync())
}
