//! A recording on disk, surveyed and ready to replay.

use super::reference::{Columns, Points};
use crate::error::{Error, Result};
use oxitwin_analysis::{AnyFirmware, Outcome, Recorded, References, Replay, Sample, Survey};
use oxitwin_recording::{DateOrder, Recording, WaveQuery, WaveSample, Wording};
use oxitwin_scenario::{RecordingFile, Scenario};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Where a named file is.
pub(super) enum Located {
    File(PathBuf),
    /// A copy of a bundled file, which lasts as long as this.
    Copy(TempPath),
}

impl Located {
    fn path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Copy(path) => path,
        }
    }
}

/// What the first pass found, and how to read the file again.
pub(crate) struct Capture {
    pub(crate) survey: Survey,
    pub(crate) references: References,
    pub(super) notes: Vec<String>,
    /// The files on disk that hold the samples.
    pub(super) paths: Vec<PathBuf>,
    name: String,
    located: Located,
    query: WaveQuery,
    wording: Wording,
}

/// One file being read: how to speak of it, and what there is to say.
pub(super) struct Reading<'a> {
    name: &'a str,
    pub(super) path: &'a Path,
    pub(super) date_order: Option<DateOrder>,
    wording: Wording,
    notes: Vec<String>,
}

impl Capture {
    pub(super) fn survey(
        file: &RecordingFile,
        located: Located,
        reference: Option<Located>,
        wording: Wording,
    ) -> Result<Self> {
        let mut query = WaveQuery {
            red: file.red.clone(),
            ir: file.ir.clone(),
            acceleration: file.acceleration.clone().try_into().ok(),
            references: Vec::new(),
            time_column: file.time_column.clone(),
            rate_hz: file.rate_hz,
            date_order: file.date_order.map(super::files::date_order),
        };
        let mut reading = Reading::new(&file.file, &located, &query, wording);
        let given = [file.reference_spo2.clone(), file.reference_rate.clone()];
        let own = match reference {
            Some(_) => Columns::default(),
            None => reading.own_columns(&query, given.clone())?,
        };
        query.references = own.iter().flatten().cloned().collect();

        let mut points = Points::default();
        let (survey, recording) = reading.pass(&query, |rate_hz, samples| {
            let samples = samples.inspect(|sample| keep_references(&mut points, &own, sample));
            Survey::of(samples.map(recorded), rate_hz, file.polarity)
        })?;
        recording.notes().iter().chain(survey.notes()).for_each(|note| reading.note(note));
        if let Some((name, table)) = file.reference.as_ref().zip(reference.as_ref()) {
            let mut second = Reading::new(name, table, &query, wording);
            points = second.table(given.clone())?;
            let lag_s = file.reference_lag_s;
            second.note(format!("taken to start with the recording and to lag it by {lag_s} s"));
            reading.notes.append(&mut second.notes);
        }

        let references = References::new(points, file.reference_lag_s);
        for ((given, own), has_values) in given.iter().zip(&own).zip(references.has_values()) {
            if let Some(column) = given.as_ref().or(own.as_ref()).filter(|_| !has_values) {
                reading.note(format!("the reference `{column}` holds no plausible value"));
            }
        }
        let paths = match located {
            Located::File(_) => recording.paths().to_vec(),
            Located::Copy(_) => Vec::new(),
        };
        let (name, notes) = (file.file.clone(), reading.notes);
        Ok(Self { survey, references, notes, paths, name, located, query, wording })
    }

    /// The second pass. `each` sees what the firmware was given, a second at a time.
    pub(crate) fn replay(
        &self,
        scenario: &Scenario,
        firmware: &AnyFirmware,
        mut each: impl FnMut(&[Sample]),
    ) -> Result<Outcome> {
        let reading = Reading::new(&self.name, &self.located, &self.query, self.wording);
        let played = reading.pass(&self.query, |_, samples| {
            let samples = samples.map(recorded);
            let mut replay =
                Replay::new(scenario, firmware, &self.survey, &self.references, samples)?;
            while replay.step()? {
                each(replay.samples());
            }
            Ok(replay.finish())
        });
        Ok(played?.0)
    }
}

impl<'a> Reading<'a> {
    fn new(name: &'a str, located: &'a Located, query: &WaveQuery, wording: Wording) -> Self {
        let (path, date_order) = (located.path(), query.date_order);
        Self { name, path, date_order, wording, notes: Vec::new() }
    }

    /// Streams the samples through `work`. A file that breaks off fails, whatever `work` made of it.
    fn pass<T>(
        &self,
        query: &WaveQuery,
        work: impl FnOnce(
            f64,
            &mut dyn Iterator<Item = WaveSample>,
        ) -> Result<T, oxitwin_analysis::Error>,
    ) -> Result<(T, Recording)> {
        let mut recording =
            Recording::open(self.path, query).map_err(|cause| self.failed(&cause))?;
        let (rate_hz, mut failure) = (recording.rate_hz(), None);
        let next = || recording.next_sample().map_err(|cause| failure = Some(cause)).ok()?;
        let result = work(rate_hz, &mut std::iter::from_fn(next).fuse());
        match failure {
            Some(cause) => Err(self.failed(&cause)),
            None => Ok((result.map_err(|cause| self.error(cause))?, recording)),
        }
    }

    pub(super) fn note(&mut self, note: impl Display) {
        let note = format!("{}: {note}", self.name);
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(super) fn error(&self, cause: impl Display) -> Error {
        Error::new(format!("{}: {cause}", self.name))
    }

    pub(super) fn failed(&self, cause: &oxitwin_recording::Error) -> Error {
        self.error(cause.message(self.wording))
    }

    /// A field of `recording`, as this user would write it.
    pub(super) fn option(&self, field: &str) -> String {
        match self.wording {
            Wording::Scenario => format!("`{field}`"),
            Wording::Flags => format!("`--{}`", field.replace('_', "-")),
        }
    }
}

fn recorded(sample: WaveSample) -> Recorded {
    let WaveSample { t_s, red, ir, acceleration, .. } = sample;
    Recorded { t_s, red, ir, acceleration }
}

/// Keeps the latest value before each whole second, so that memory grows only as the readings do.
fn keep_references(points: &mut Points, columns: &Columns, sample: &WaveSample) {
    let second = (sample.t_s - 1e-6).ceil().max(0.0);
    let read = points.iter_mut().zip(columns).filter(|(_, column)| column.is_some());
    for ((points, _), value) in read.zip(sample.references) {
        if let Some(value) = value {
            points.pop_if(|(t_s, _)| *t_s == second);
            points.push((second, value));
        }
    }
}
