//! Why a request has no answer.

use serde::Serialize;
use std::fmt::{self, Display};

/// Why a request has no answer, or a lesson cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Failure {
    message: String,
    hint: String,
    at: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
struct Place {
    line: usize,
    column: usize,
    length: usize,
}

impl Failure {
    /// What is wrong, and how to mend it.
    pub fn new(message: impl Display, hint: impl Display) -> Self {
        Self { message: message.to_string(), hint: hint.to_string(), at: None }
    }

    /// As the page receives it.
    pub fn to_json(&self) -> String {
        serde_json::json!({ "error": self }).to_string()
    }

    /// For a failure in some text that the reader does not have.
    pub(crate) fn unplaced(self) -> Self {
        Self { at: None, ..self }
    }

    pub(crate) fn within(self, part: impl Display) -> Self {
        Self { message: format!("{part}: {}", self.message), ..self }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(Place { line, column, .. }) = self.at {
            write!(f, ", at its line {line}, column {column}")?;
        }
        if self.hint.is_empty() { Ok(()) } else { write!(f, "\n  help: {}", self.hint) }
    }
}

impl std::error::Error for Failure {}

impl From<oxitwin_scenario::Error> for Failure {
    fn from(error: oxitwin_scenario::Error) -> Self {
        let length = error.underlined().chars().count();
        let at = Some(Place { line: error.line(), column: error.column(), length });
        Self { at, ..Self::new(error.message(), error.hint()) }
    }
}

impl From<oxitwin_twin::Error> for Failure {
    fn from(error: oxitwin_twin::Error) -> Self {
        Self::new(error, "")
    }
}

impl From<oxitwin_analysis::Error> for Failure {
    fn from(error: oxitwin_analysis::Error) -> Self {
        Self::new(error, "")
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::new(format!("the request is malformed: {error}"), "")
    }
}
