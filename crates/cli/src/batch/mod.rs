//! Many numbered runs on all cores, each written to a journal as it finishes.
//!
//! ```text
//! work -> runs in any order -> journal -> results in order -> the command's finish step
//!                shards' journals -> merge -^
//! ```
//!
//! Results always come back out of a journal, so a batch gives the same bytes whether it was
//! resumed, sharded or neither.

mod fingerprint;
mod header;
mod journal;
mod merge;
mod place;
mod shard;
mod workers;

pub(crate) use fingerprint::files_of_command;
pub(crate) use journal::Results;
pub(crate) use merge::Merged;

use crate::error::{Error, Result};
use crate::terminal::{self, DIM, paint};
use crate::wording::count;
use fingerprint::Watched;
use header::Header;
use journal::Journal;
use serde::Serialize;
use serde::de::DeserializeOwned;
use shard::Shard;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// The most runs in one batch, over all its shards.
pub(crate) const MAX_RUNS: usize = 1_000_000;

#[derive(clap::Args)]
#[group(id = "batch")]
#[command(next_help_heading = "Sharing out the work")]
pub(crate) struct Flags {
    /// Do this many runs at once [default: one per core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Keep each result in this file as it finishes, and resume from it
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Do only part I of N, counting from 1; `oxitwin merge` joins the journals
    #[arg(long, value_name = "I/N", requires = "journal")]
    shard: Option<Shard>,
}

impl Flags {
    /// The journal that the user named, which no output may overwrite.
    pub(crate) fn journal(&self) -> Option<&Path> {
        self.journal.as_deref()
    }

    /// How many threads the user allows.
    pub(crate) fn jobs(&self) -> Option<NonZeroUsize> {
        self.jobs
    }

    /// Whether this is part of a batch, whose only output is its journal.
    pub(crate) fn is_shard(&self) -> bool {
        self.shard.is_some()
    }
}

/// What is to be done. Results are reused only if all of it, and oxitwin itself, is unchanged.
pub(crate) struct Work<'a, P> {
    /// Tells `oxitwin merge` whose finish step to call.
    pub(crate) command: &'static str,
    /// Everything that settles the results, and everything that the finish step needs.
    pub(crate) plan: &'a P,
    /// The files whose contents matter too: scenarios, trends and [`files_of_command`].
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) runs: usize,
}

/// Calls `each` for every run that has no result yet, then `finish` with all the results.
///
/// An error or a panic in `each` is that run's result, and the others go on. A shard returns
/// `None` without calling `finish`.
pub(crate) fn run<T: Serialize + DeserializeOwned, R>(
    flags: &Flags,
    work: Work<impl Serialize>,
    each: impl Fn(usize) -> Result<T> + Sync,
    finish: impl FnOnce(&Results<T>) -> Result<R>,
) -> Result<Option<R>> {
    if work.runs > MAX_RUNS {
        return Err(Error::new(format!("{} runs are over the limit of {MAX_RUNS}", work.runs)));
    }
    let inputs = Watched::all(&work.inputs)?;
    let shard = flags.shard.unwrap_or(Shard::WHOLE);
    let header = Header::new(&work, &inputs, shard)?;
    let mut journal = match flags.journal() {
        Some(path) => place::named(path, &header)?,
        None => place::unnamed(&header)?,
    };
    let path = journal.path().to_owned();

    let share = shard.runs(work.runs).count();
    let pending: Vec<usize> = shard.runs(work.runs).filter(|&run| !journal.is_done(run)).collect();
    if pending.len() < share {
        let (done, share) = (share - pending.len(), count(share, "run"));
        let text = format!("resuming from {}: {done} of {share} already done", path.display());
        terminal::note(paint(DIM, text));
    }
    workers::work_through(&pending, flags.jobs, &inputs, &mut journal, &each)?;

    if flags.is_shard() {
        return end_shard(&journal, shard, work.runs).map(|()| None);
    }
    let results = journal.into_results();
    let finished = finish(&results).map_err(|error| {
        error.help(format!("the results are kept in {}, so no run is repeated", path.display()))
    })?;
    if flags.journal.is_none() {
        // Still locked, so nobody else has it. One left behind would only be resumed from.
        let _ = std::fs::remove_file(&path);
    }
    Ok(Some(finished))
}

fn end_shard(journal: &Journal, shard: Shard, runs: usize) -> Result<()> {
    let (share, path) = (count(shard.runs(runs).count(), "run"), journal.path().display());
    terminal::note(format!("shard {shard}: {share} in {path}, ready for `oxitwin merge`"));
    let mut broken = shard.runs(runs).filter(|&run| !journal.is_done(run));
    let Some(first) = broken.next() else { return Ok(()) };
    let cause = journal.read::<serde::de::IgnoredAny>(first)?.err();
    let cause = cause.map(|cause| cause.to_string()).unwrap_or_default();
    let message =
        format!("{} broke down, the first with: {cause}", count(1 + broken.count(), "run"));
    Err(Error::new(message).help("the same command tries those again"))
}
