//! The terminal: results on stdout, everything else on stderr.

mod progress;
pub(crate) mod summary;
mod trend;

pub(crate) use progress::Progress;

use crate::error::{Error, Result};
use anstyle::{AnsiColor, Style};
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default();
pub(crate) const CAUTION: Style = AnsiColor::Yellow.on_default();
pub(crate) const ACCENT: Style = AnsiColor::Cyan.on_default();

static STDOUT_CLOSED: AtomicBool = AtomicBool::new(false);

/// `text` without the characters that would steer a terminal or reorder what it shows.
pub(crate) fn printable(text: &str) -> String {
    let steers = |c: char| {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        (c.is_control() && !matches!(c, '\n' | '\t'))
            || reorders
            || matches!(c, '\u{fffe}' | '\u{ffff}')
    };
    text.replace("\r\n", "\n").replace(steers, "\u{fffd}")
}

/// [`printable`], on one line.
pub(crate) fn one_line(text: impl Display) -> String {
    printable(&text.to_string()).replace(['\n', '\t'], " ")
}

pub(crate) fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{}{style:#}", printable(&text.to_string()))
}

/// Prints a result. Colour is dropped where stdout is no terminal or NO_COLOR is set.
pub(crate) fn say(text: impl Display) -> Result<()> {
    settle(writeln!(anstream::stdout().lock(), "{text}"))
}

pub(crate) fn say_json(value: &impl serde::Serialize) -> Result<()> {
    let mut stdout = io::BufWriter::new(io::stdout().lock());
    let written = serde_json::to_writer_pretty(&mut stdout, value).map_err(io::Error::from);
    settle(written.and_then(|()| writeln!(stdout)).and_then(|()| stdout.flush()))
}

/// Prints a result, on stderr if a file is being written to stdout.
pub(crate) fn say_beside(stdout_is_taken: bool, text: impl Display) -> Result<()> {
    if stdout_is_taken {
        note(text);
        return Ok(());
    }
    say(text)
}

/// A closed pipe is no error, so that the exit status still tells how the run went.
fn settle(written: io::Result<()>) -> Result<()> {
    match written {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => {
            STDOUT_CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        other => other.map_err(|cause| Error::io("write", Path::new("to stdout"), &cause)),
    }
}

/// Whether the reader of stdout has gone.
pub(crate) fn stdout_is_closed() -> bool {
    STDOUT_CLOSED.load(Ordering::Relaxed)
}

/// Prints a line on stderr.
pub(crate) fn note(text: impl Display) {
    // If stderr fails, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr().lock(), "{text}");
}

pub(crate) fn warn(text: impl Display) {
    note(format!("{} {}", paint(CAUTION.bold(), "warning:"), printable(&text.to_string())));
}

pub(crate) fn complain(error: &Error) {
    note(format!("{} {error}", paint(BAD.bold(), "error:")));
}

/// Lines up `rows` in columns two spaces apart. Cells may be painted.
pub(crate) fn table(rows: &[Vec<String>]) -> Vec<String> {
    let width = |cell: &String| anstream::adapter::strip_str(cell).to_string().chars().count();
    let column_width = |at| rows.iter().filter_map(|row| row.get(at)).map(width).max();
    let columns: Vec<usize> = (0..).map_while(column_width).collect();
    let line = |row: &Vec<String>| {
        let padded = |(cell, column): (&String, &usize)| {
            format!("{cell}{}", " ".repeat(column + 2 - width(cell)))
        };
        row.iter().zip(&columns).map(padded).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// `lines`, each moved right by two spaces.
pub(crate) fn indented(lines: impl IntoIterator<Item = impl Display>) -> String {
    lines.into_iter().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n")
}
