//! Opens a batch's journal for one process alone.

use super::header::Header;
use super::journal::Journal;
use crate::error::{Error, Result};
use crate::output::folder_of;
use crate::terminal;
use std::env;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

/// The journal at `path`, new or resumed.
pub(super) fn named(path: &Path, header: &Header) -> Result<Journal> {
    let file = claim(path)?.ok_or_else(|| {
        Error::new(format!("{} is in use by another oxitwin", path.display()))
            .help("give each process a journal of its own")
    })?;
    resume(file, path, header)
}

/// A journal in the user's cache, where the same batch will look for it again.
pub(super) fn unnamed(header: &Header) -> Result<Journal> {
    let mut copy = 0;
    loop {
        // The same command may be running in another terminal.
        copy += 1;
        let name = format!("{}-{:016x}-{copy}.jsonl", header.command, header.id());
        let cached = cache().join("oxitwin").join(&name);
        let claimed = claim(&cached).map(|file| (file, cached)).or_else(|_| {
            let here = PathBuf::from(format!("oxitwin-{name}"));
            claim(&here).map(|file| (file, here))
        });
        let claimed = claimed.map_err(|error| error.help("choose a place with --journal FILE"))?;
        if let (Some(file), path) = claimed {
            return resume(file, &path, header);
        }
    }
}

fn cache() -> PathBuf {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os);
    let usual = env::home_dir().map(|home| home.join(".cache"));
    named
        .map(PathBuf::from)
        .chain(usual)
        .find(|path| path.is_absolute())
        .unwrap_or_else(env::temp_dir)
}

/// `None` if another process has it. The lock ends with its process, however that ends.
fn claim(path: &Path) -> Result<Option<File>> {
    let unwritable = |cause| Error::io("write", path, &cause);
    if path == Path::new("-") || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Err(Error::new(format!("the journal {} is not a regular file", path.display())));
    }
    fs::create_dir_all(folder_of(path)).map_err(unwritable)?;
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
    let file = file.map_err(unwritable)?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Ok(None),
        // Some cluster file systems have no locks.
        Err(TryLockError::Error(cause)) => terminal::warn(format!(
            "{}; see that no other process uses it",
            Error::io("lock", path, &cause)
        )),
    }
    Ok(Some(file))
}

fn resume(file: File, path: &Path, wanted: &Header) -> Result<Journal> {
    let Some(mut journal) = Journal::load(&file, path)? else {
        return Journal::start(file, path, wanted);
    };
    let found = journal.header();
    let other_shard = (found.shard != wanted.shard)
        .then(|| format!("holds shard {}, not {}", found.shard, wanted.shard));
    if let Some(reason) = found.mismatch(wanted).or(other_shard) {
        let error = Error::new(format!("{} {reason}", path.display()));
        return Err(error.help("name another journal, or delete this one to start afresh"));
    }
    journal.drop_torn_line()?;
    Ok(journal)
}
