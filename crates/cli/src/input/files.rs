//! Reads a scenario and the files that it names.

use super::Source;
use crate::error::{Error, Result};
use oxitwin_recording::{TrendQuery, decode_text, read_trend};
use oxitwin_scenario::{DateOrder, Files, MAX_FILE_BYTES, TrendFile};
use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file that a scenario needed, and its state just before it was read.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    path: PathBuf,
    stamp: Option<(SystemTime, u64)>,
}

impl Input {
    fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), stamp: stamp(path) }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn has_changed(&self) -> bool {
        stamp(&self.path) != self.stamp
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let found = fs::metadata(path).ok()?;
    Some((found.modified().ok()?, found.len()))
}

/// The text of a small file in any common encoding.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    decode(path, File::open(path).map_err(|cause| Error::io("read", path, &cause))?)
}

/// Stops just past the size limit, so a huge or endless file is refused at once.
fn decode(path: &Path, file: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    let read = file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|cause| Error::io("read", path, &cause))?;
    if bytes.len() > MAX_FILE_BYTES {
        let limit_kib = MAX_FILE_BYTES / 1024;
        let message = format!("{} is larger than the limit of {limit_kib} KiB", path.display());
        return Err(Error::new(message).help("keep long trends in a file: (file: …, column: …)"));
    }
    decode_text(&bytes).map_err(|cause| Error::new(format!("{}: {cause}", path.display())))
}

trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

/// Serves one scenario's files, relative to that scenario.
pub(super) struct Reader<'a> {
    source: &'a Source,
    inputs: RefCell<Vec<Input>>,
    notes: RefCell<Vec<String>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, inputs: RefCell::default(), notes: RefCell::default() }
    }

    pub(super) fn scenario_text(&self) -> Result<String> {
        match self.source {
            Source::File(path) => {
                self.inputs.borrow_mut().push(Input::new(path));
                read_text(path)
            }
            Source::Bundled(bundled) => Ok(bundled.text.to_owned()),
            Source::Default => Ok("Scenario()".to_owned()),
        }
    }

    /// The files that were asked for, and the notes on them.
    pub(super) fn finish(self) -> (Vec<Input>, Vec<String>) {
        (self.inputs.into_inner(), self.notes.into_inner())
    }

    fn open(&self, name: &str) -> Result<Box<dyn Seekable>> {
        let path = match self.source {
            Source::File(scenario) => scenario.with_file_name("").join(name),
            Source::Bundled(bundled) => match bundled.neighbour(name) {
                Some(bytes) => return Ok(Box::new(Cursor::new(bytes))),
                // Then it came from `--set`.
                None => name.into(),
            },
            Source::Default => name.into(),
        };
        self.inputs.borrow_mut().push(Input::new(&path));
        // Opening a pipe could wait for ever.
        let opened = fs::metadata(&path).and_then(|found| match found.is_file() {
            true => File::open(&path),
            false => Err(io::Error::other("it is not a regular file")),
        });
        Ok(Box::new(opened.map_err(|cause| Error::io("read", &path, &cause))?))
    }
}

impl Files for Reader<'_> {
    fn text(&self, path: &str) -> Result<String, String> {
        let text = self.open(path).and_then(|file| decode(Path::new(path), file));
        text.map_err(|error| error.to_string())
    }

    fn trend(&self, trend: &TrendFile) -> Result<Vec<(f64, f64)>, String> {
        let file = self.open(&trend.file).map_err(|error| error.to_string())?;
        let column = read_trend(file, &query(trend)).map_err(|error| error.to_string())?;
        let mut notes = self.notes.borrow_mut();
        for note in column.notes.iter().map(|note| format!("{}: {note}", trend.file)) {
            // Two columns of one file have most of their notes in common.
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        Ok(column.points)
    }
}

fn query(trend: &TrendFile) -> TrendQuery {
    TrendQuery {
        column: trend.column.clone(),
        time_column: trend.time_column.clone(),
        period_s: trend.period_s,
        date_order: trend.date_order.map(|order| match order {
            DateOrder::DayFirst => oxitwin_recording::DateOrder::DayFirst,
            DateOrder::MonthFirst => oxitwin_recording::DateOrder::MonthFirst,
        }),
        missing: trend.missing.clone(),
    }
}
