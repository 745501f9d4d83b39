//! The loading interface. It refuses every file until the reader is in place.

use crate::{Calibration, Error, Files, NoFiles, Scenario};
use std::{fmt::Display, str::FromStr};

/// The largest scenario or calibration file.
pub const MAX_FILE_BYTES: usize = 2 << 20;

/// One field set from outside the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override(String);

impl Override {
    /// Sets the field at `path` to `value`.
    pub fn new(path: impl Display, value: impl Display) -> Self {
        Self(format!("{path}={value}"))
    }
}

impl Display for Override {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl FromStr for Override {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self(text.into()))
    }
}

impl Scenario {
    /// Reads and validates a scenario.
    pub fn load(name: &str, text: &str, _: &[Override], _: &dyn Files) -> Result<Self, Error> {
        Err(Error::new(name, text, 0..1, "loading is not built yet", ""))
    }

    /// Things worth saying that do not stop the run.
    pub fn warnings(&self) -> &[String] {
        &[]
    }
}

impl FromStr for Scenario {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::load("scenario", text, &[], &NoFiles)
    }
}

impl Calibration {
    /// Reads and validates a calibration.
    pub fn load(name: &str, text: &str) -> Result<Self, Error> {
        Err(Error::new(name, text, 0..1, "loading is not built yet", ""))
    }

    /// The text of a calibration file.
    pub fn to_ron(&self) -> String {
        format!("{self:?}")
    }
}

/// Whether `text` is a calibration and not a scenario.
pub fn is_calibration(text: &str) -> bool {
    text.contains("Calibration(")
}
