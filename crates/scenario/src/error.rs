//! Bad input, with the place where it stands.

use miette::{Diagnostic, LabeledSpan, NamedSource, SourceCode};
use std::fmt::{self, Display};
use std::ops::Range;

/// Characters shown either side of the underline, and in it. A generated file can be one huge line.
const SHOWN_CHARS: usize = 160;

/// Bad input: what is wrong, where, and how to mend it.
///
/// [`Display`] gives the message alone; miette adds the underlined line and the help.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    message: String,
    help: String,
    line: usize,
    column: usize,
    excerpt: NamedSource<String>,
    underline: Range<usize>,
}

impl Error {
    /// Underlines the first line of `span` in `text`.
    pub(crate) fn new(
        name: &str,
        text: &str,
        span: Range<usize>,
        message: &str,
        help: &str,
    ) -> Self {
        let (before, rest) = text.split_at(text.floor_char_boundary(span.start));
        let mut lines_before = before.rsplit('\n');
        let mut lines_after = rest.split('\n');
        let (left, rest) = (lines_before.next().unwrap_or(""), lines_after.next().unwrap_or(""));
        let (underlined, right) = rest.split_at(rest.floor_char_boundary(span.len()));
        let line = before.matches('\n').count() + 1;
        let column = left.chars().count() + 1;

        // Blank lines stand for those that are not shown, which keeps the line numbers.
        let mut excerpt = "\n".repeat(line.saturating_sub(2));
        if let Some(previous) = lines_before.next() {
            excerpt += &(printable(previous, SHOWN_CHARS) + "\n");
        }
        let hidden = left.char_indices().rev().nth(SHOWN_CHARS).map_or(0, |(at, _)| at);
        excerpt += if hidden > 0 { "…" } else { "" };
        excerpt += &printable(&left[hidden..], usize::MAX);
        let start = excerpt.len();
        excerpt += &printable(underlined, SHOWN_CHARS);
        let underline = start..excerpt.len();
        excerpt += &(printable(right, SHOWN_CHARS) + "\n");
        excerpt += &printable(lines_after.next().unwrap_or(""), SHOWN_CHARS);

        Self(Box::new(Details {
            message: printable(message, 1000),
            help: printable(help, 2000),
            line,
            column,
            excerpt: NamedSource::new(name, excerpt),
            underline,
        }))
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What is allowed, or how to mend it.
    pub fn hint(&self) -> &str {
        &self.0.help
    }

    /// The file's name, or `override` where an override is at fault.
    pub fn source_name(&self) -> &str {
        self.0.excerpt.name()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The text at fault, up to the end of its first line.
    pub fn underlined(&self) -> &str {
        &self.0.excerpt.inner()[self.0.underline.clone()]
    }
}

/// At most `limit` characters, with none that would steer a terminal.
pub(crate) fn printable(text: &str, limit: usize) -> String {
    let mut chars = text.chars().map(|c| match c {
        '\t' | '\n' => c,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    });
    let mut shown: String = chars.by_ref().take(limit).collect();
    shown.extend(chars.next().map(|_| '…'));
    shown
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, help, line, column, .. } = &*self.0;
        write!(f, "{}:{line}:{column}: {message} ({help})", self.source_name())
    }
}

impl std::error::Error for Error {}

impl Diagnostic for Error {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        (!self.hint().is_empty()).then(|| Box::new(self.hint()) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.0.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(None, self.0.underline.clone());
        Some(Box::new(std::iter::once(label)))
    }
}
