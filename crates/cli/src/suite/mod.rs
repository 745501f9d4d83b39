//! Runs folders of scenarios against their expectations and snapshots, as `oxitwin test` does.
//!
//! ```no_run
//! use oxitwin::suite::{Options, Suite};
//!
//! let suite = Suite::discover(&["scenarios"], None)?;
//! for result in suite.run(&Options::default(), |_| ())? {
//!     assert!(result.passed(), "{}: {result:?}", result.name);
//! }
//! # Ok::<(), oxitwin::Error>(())
//! ```

mod assert;
mod discover;
pub(crate) mod junit;
mod result;
mod snapshot;

pub use assert::assert_scenarios;
pub use result::{CaseResult, SnapshotState};
pub use snapshot::snapshot_text;

use crate::error::{self, Error, Result};
use crate::input::{Loaded, Source};
use oxitwin_analysis::{AnyFirmware, Outcome};
use oxitwin_scenario::Override;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

/// Scenario files, each with the place of its snapshot.
#[derive(Clone, Debug)]
pub struct Suite {
    cases: Vec<Case>,
    /// The snapshot folders that belong wholly to these cases.
    snapshot_folders: Vec<PathBuf>,
}

/// One scenario file.
#[derive(Clone, Debug)]
pub struct Case {
    path: PathBuf,
    snapshot_path: PathBuf,
}

/// How to run a [`Suite`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Changes to every scenario.
    pub overrides: Vec<Override>,
    /// What to run in place of each scenario's firmware. Default: nothing else.
    pub firmware: AnyFirmware,
    /// What to do about snapshots.
    pub snapshots: SnapshotMode,
    /// Scenarios at a time. Default: one per core.
    pub jobs: Option<NonZeroUsize>,
}

/// What to do about snapshots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SnapshotMode {
    /// Fail where one differs or is missing, and leave a `.snap.new` file for review.
    #[default]
    Check,
    /// Accept what the run gives.
    Update,
    /// Check expectations only.
    Skip,
}

impl Suite {
    /// The cases, in the order of the paths and then by name.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// Runs the cases in parallel. `each` sees the results in order, as soon as they are known.
    ///
    /// A file that cannot be loaded or run gives a result with an error, and the others still run.
    pub fn run(
        &self,
        options: &Options,
        mut each: impl FnMut(&CaseResult),
    ) -> Result<Vec<CaseResult>, Error> {
        let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let threads = options.jobs.unwrap_or(cores).get().min(self.cases.len());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|cause| Error::new(format!("cannot start the jobs: {cause}")))?;
        Ok(pool.in_place_scope_fifo(|scope| {
            let start = |case| {
                let (sender, receiver) = mpsc::channel();
                scope.spawn_fifo(move |_| _ = sender.send(Case::check(case, options)));
                receiver
            };
            let pending: Vec<_> = self.cases.iter().map(start).collect();
            let results = pending.into_iter().filter_map(|receiver| receiver.recv().ok());
            results.inspect(|result| each(result)).collect()
        }))
    }
}

impl Case {
    /// The scenario file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where its snapshot is kept.
    pub fn snapshot_path(&self) -> &Path {
        &self.snapshot_path
    }

    /// Simulates and scores the scenario, leaving its snapshot to the caller.
    pub fn run(&self) -> Result<Outcome, Error> {
        self.load(&[]).outcome(&AnyFirmware::default())
    }

    pub(crate) fn load(&self, overrides: &[Override]) -> Loaded {
        Source::File(self.path.clone()).load(overrides)
    }

    fn check(&self, options: &Options) -> CaseResult {
        let mut result = CaseResult::new(self.path.display().to_string());
        let checked = error::contain(|| {
            let firmware = options.firmware.kind().map(|it| Override::new("firmware", it.name()));
            let loaded = self.load(&[&options.overrides, firmware.as_slice()].concat());
            result.remarks = loaded.remarks.clone();
            result.seed = loaded.scenario.as_ref().ok().map(|scenario| scenario.seed);
            let outcome = loaded.outcome(&options.firmware)?;
            result.expectations.clone_from(&outcome.expectations);
            result.snapshot = snapshot::settle(&self.snapshot_path, &outcome, options.snapshots)?;
            Ok(())
        });
        result.error = checked.err();
        result
    }
}
