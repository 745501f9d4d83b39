//! The text being read, and where each part of it came from.
//!
//! Overrides are edits to the text, so they pass through the same reader and rules as the file.

use crate::Error;
use crate::limits::MAX_FILE_BYTES;
use std::ops::Range;

/// Bytes of a text.
pub(crate) type Span = Range<usize>;

const FILE: usize = 0;

pub(crate) struct Source {
    /// The file with every edit so far.
    pub(crate) text: String,
    /// The name and text of the file, then of each override.
    origins: Vec<(String, String)>,
    /// Covers `text` from start to end.
    pieces: Vec<Piece>,
}

/// A run of the text and the part of an origin that it stands for: a copy, if the lengths agree.
#[derive(Clone)]
struct Piece {
    len: usize,
    origin: usize,
    span: Span,
}

impl Piece {
    fn part(&self, part: Span) -> Self {
        let mut span = self.span.clone();
        if self.len == span.len() {
            span = span.start + part.start..span.start + part.end;
        }
        Self { len: part.len(), origin: self.origin, span }
    }
}

impl Source {
    pub(crate) fn new(name: &str, text: &str) -> Result<Self, Error> {
        if text.len() > MAX_FILE_BYTES {
            let message = format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20);
            let hint = "keep a long trend in a table: (file: \"night.csv\", column: \"SpO2\")";
            return Err(Error::new(name, text, 0..0, &message, hint));
        }
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Ok(Self::verbatim(name, &text))
    }

    pub(crate) fn verbatim(name: &str, text: &str) -> Self {
        let pieces = vec![Piece { len: text.len(), origin: FILE, span: 0..text.len() }];
        Self { text: text.into(), origins: vec![(name.into(), text.into())], pieces }
    }

    pub(crate) fn slice(&self, span: &Span) -> &str {
        &self.text[span.clone()]
    }

    /// Replaces `span` with `parts`, each of which stands for a span of `origin`.
    pub(crate) fn edit(&mut self, span: Span, origin: Self, parts: &[(String, Span)]) {
        let mut pieces = self.pieces_in(&(0..span.start));
        pieces.extend(parts.iter().map(|(text, span)| Piece {
            len: text.len(),
            origin: self.origins.len(),
            span: span.clone(),
        }));
        pieces.extend(self.pieces_in(&(span.end..self.text.len())));
        self.pieces = pieces;
        self.origins.extend(origin.origins);
        let inserted: String = parts.iter().map(|(text, _)| text.as_str()).collect();
        self.text.replace_range(span, &inserted);
    }

    fn pieces_in(&self, span: &Span) -> Vec<Piece> {
        let mut end = 0;
        let overlap = |piece: &Piece| {
            let start = end;
            end += piece.len;
            let (from, to) = (span.start.max(start), span.end.min(end));
            (from < to).then(|| piece.part(from - start..to - start))
        };
        self.pieces.iter().filter_map(overlap).collect()
    }

    /// The origin in which `span` starts, and what it covers there.
    fn trace(&self, span: &Span) -> (usize, Span) {
        let pieces = self.pieces_in(span);
        let Some(first) = pieces.first() else { return (FILE, span.clone()) };
        let same_origin = pieces.iter().filter(|piece| piece.origin == first.origin);
        let end = same_origin.map(|piece| piece.span.end).max().unwrap_or(first.span.end);
        (first.origin, first.span.start..end)
    }

    /// An error at `span`, shown in the file or override that it came from.
    pub(crate) fn error(&self, span: &Span, message: &str, hint: &str) -> Error {
        let (origin, span) = self.trace(span);
        let (name, text) = &self.origins[origin];
        Error::new(name, text, span, message, hint)
    }

    /// An error in which several values disagree. It is shown at an override if one of them is,
    /// and otherwise at the first.
    pub(crate) fn conflict(&self, spans: &[Span], message: &str, hint: &str) -> Error {
        let overridden = spans.iter().find(|span| self.trace(span).0 != FILE);
        self.error(overridden.or(spans.first()).unwrap_or(&(0..0)), message, hint)
    }
}
