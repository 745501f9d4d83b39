//! Finds and loads scenarios, and remembers which files that took.

mod bundled;
mod capture;
mod files;
mod reference;

pub(crate) use bundled::{Bundled, LIBRARY};
pub(crate) use capture::Capture;
pub(crate) use files::{Input, read_text};

use crate::error::{Error, Result};
use crate::terminal;
use files::Reader;
use oxitwin_analysis::{AnyFirmware, Outcome};
use oxitwin_recording::Wording;
use oxitwin_scenario::{Override, RecordingFile, Scenario};
use std::path::{Component, Path, PathBuf};

/// Where a scenario's text comes from.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    File(PathBuf),
    Bundled(Bundled),
    /// `Scenario()`.
    Default,
}

/// An attempt to load a scenario.
pub(crate) struct Loaded {
    pub(crate) scenario: Result<Scenario>,
    /// The files that were asked for, whether or not loading succeeded.
    pub(crate) inputs: Vec<Input>,
    pub(crate) remarks: Remarks,
    capture: Option<Capture>,
}

/// What loading has to say on stderr.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    /// What was inferred or skipped in trend files and recordings.
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Source {
    /// The file at `argument`, or else the bundled scenario of that name.
    pub(crate) fn find(argument: &Path) -> Result<Self> {
        let bundled = || Bundled::find(&argument.to_string_lossy()).map(Self::Bundled);
        if argument.is_dir() {
            let message = format!("{} is a folder, not a scenario", argument.display());
            let help = format!("`oxitwin test {}` runs every scenario in it", argument.display());
            bundled().map_err(|_| Error::new(message).help(help))
        } else if argument.try_exists().is_ok_and(|exists| !exists) {
            bundled()
        } else {
            Ok(Self::File(argument.to_owned()))
        }
    }

    /// What to type to name it.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Bundled(bundled) => bundled.name.clone(),
            Self::Default => "the default scenario".to_owned(),
        }
    }

    pub(crate) fn load(&self, overrides: &[Override]) -> Loaded {
        let reader = Reader::new(self);
        let scenario = reader.scenario_text().and_then(|text| {
            Scenario::load(&self.name(), &text, overrides, &reader).map_err(Error::from)
        });
        let warnings = scenario.iter().flat_map(|scenario| scenario.warnings());
        let warnings = warnings.map(|warning| format!("{}: {warning}", self.name())).collect();
        let (inputs, notes, capture) = reader.finish();
        Loaded { scenario, inputs, remarks: Remarks { notes, warnings }, capture }
    }
}

impl Loaded {
    /// `scenario` on the whole of a recording that flags describe.
    pub(crate) fn of_recording(mut scenario: Scenario, recording: RecordingFile) -> Self {
        let reader = Reader::new(&Source::Default);
        let scenario = reader.survey(&recording, Wording::Flags).map(|duration_s| {
            (scenario.recording, scenario.duration_s) = (Some(recording), duration_s);
            scenario
        });
        let (inputs, notes, capture) = reader.finish();
        Self { scenario, inputs, remarks: Remarks { notes, warnings: Vec::new() }, capture }
    }

    /// The scenario, and the recording that it names.
    pub(crate) fn recorded(&self) -> Result<(&Scenario, &Capture)> {
        let scenario = self.scenario.as_ref().map_err(Error::clone)?;
        let capture = self.capture.as_ref().ok_or_else(|| Error::new("there is no recording"))?;
        Ok((scenario, capture))
    }

    /// Simulates the scenario, or replays its recording.
    pub(crate) fn outcome(&self, firmware: &AnyFirmware) -> Result<Outcome> {
        let scenario = self.scenario.as_ref().map_err(Error::clone)?;
        match &self.capture {
            Some(capture) => capture.replay(scenario, firmware, |_| ()),
            None => Ok(oxitwin_analysis::run_with(scenario, firmware)?),
        }
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().map(Input::path)
    }
}

impl Remarks {
    /// Takes on what `other` adds, up to as much as anyone would read.
    pub(crate) fn absorb(&mut self, other: Self) {
        const MOST: usize = 10;
        for (known, lines) in [(&mut self.notes, other.notes), (&mut self.warnings, other.warnings)]
        {
            for line in lines {
                if known.len() < MOST && !known.contains(&line) {
                    known.push(line);
                }
            }
        }
    }

    pub(crate) fn print(&self) {
        for note in &self.notes {
            terminal::note(terminal::paint(terminal::DIM, format!("note: {note}")));
        }
        self.warnings.iter().for_each(terminal::warn);
    }
}

/// `path` without `.`, and with `..` folded away as far as its spelling allows.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(part),
        }
    }
    tidy
}
