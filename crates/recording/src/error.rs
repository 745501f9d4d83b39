//! Errors, and the one place that spells the options which mend them.

use std::{fmt, io};

/// Why a file could not be read: the line, the cause and, where there is one, the option to set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    line: Option<u64>,
    cause: String,
    fix: Option<Fix>,
}

/// How the user writes options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    /// As fields of a scenario: `date_order: DayFirst`. `Display` uses this.
    Scenario,
    /// As command-line flags: `--date-order day-first`.
    Flags,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fix {
    TimeSource,
    Period,
    DateOrder,
    /// The column's name and the two units it may be in.
    TimeUnit(String, [&'static str; 2]),
    Missing,
    Channels,
    WaveTime,
    /// As `TimeUnit`, for a waveform.
    WaveTimeUnit(String, [&'static str; 2]),
    Rate,
}

impl Fix {
    fn advice(&self, wording: Wording) -> String {
        let option = |field: &str, value: &str, flag_value: &str| match wording {
            Wording::Scenario => format!("`{field}: {value}`"),
            Wording::Flags => format!("`--{} {flag_value}`", field.replace('_', "-")),
        };
        let time_column =
            |name: &str| option("time_column", &format!("{name:?}"), &format!("{name:?}"));
        let period = format!("{} (the seconds from row to row)", option("period_s", "1", "1"));
        let wave_time = |name: &str| match wording {
            Wording::Scenario => time_column(name),
            Wording::Flags => format!("`--time {name:?}`"),
        };
        let rate = format!("{} (the samples per second)", option("rate_hz", "100", "100"));
        match self {
            Self::Channels => format!(
                "set {} and, if there are two wavelengths, {}; a column's number from 1 also does",
                option("ir", "\"NAME\"", "NAME"),
                option("red", "\"NAME\"", "NAME")
            ),
            Self::WaveTime => format!("set either {} or {rate}", wave_time("NAME")),
            Self::WaveTimeUnit(name, units) => {
                let [first, second] = units.map(|unit| wave_time(&format!("{name} [{unit}]")));
                format!("set {first}, {second} or {rate}")
            }
            Self::Rate => format!("to ignore the times, set {rate}"),
            Self::TimeSource => format!("set either {} or {period}", time_column("NAME")),
            Self::Period => format!("to ignore the times, set {period}"),
            Self::DateOrder => format!(
                "set {} or {}",
                option("date_order", "DayFirst", "day-first"),
                option("date_order", "MonthFirst", "month-first")
            ),
            Self::TimeUnit(name, units) => {
                format!(
                    "set {}",
                    units.map(|unit| time_column(&format!("{name} [{unit}]"))).join(" or ")
                )
            }
            Self::Missing => {
                format!("check the column, and any list such as {}", option("missing", "[0]", "0"))
            }
        }
    }
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into(), fix: None }
    }

    pub(crate) fn at(line: u64, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(crate) fn fix(self, fix: Fix) -> Self {
        Self { fix: Some(fix), ..self }
    }

    /// With the options of a waveform in place of those of a trend.
    pub(crate) fn for_waveform(self) -> Self {
        let fix = self.fix.map(|fix| match fix {
            Fix::TimeSource => Fix::WaveTime,
            Fix::TimeUnit(name, units) => Fix::WaveTimeUnit(name, units),
            other => other,
        });
        Self { fix, ..self }
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The whole message, with options spelt as this user writes them.
    pub fn message(&self, wording: Wording) -> String {
        let line = self.line.map(|line| format!("line {line}: ")).unwrap_or_default();
        let advice =
            self.fix.as_ref().map(|fix| format!("; {}", fix.advice(wording))).unwrap_or_default();
        format!("{line}{}{advice}", self.cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message(Wording::Scenario))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(format!("cannot read the file: {error}"))
    }
}

/// Text from a file, made short and safe for a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    let shown: String =
        text.chars().take(MAX_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(MAX_CHARS).is_some() { "..." } else { "" })
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Counts things that were passed over and keeps the first as an example.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    pub(crate) first: Option<(u64, String)>,
}

impl Tally {
    pub(crate) fn add(&mut self, line: u64, text: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| (line, quoted(text)));
    }

    /// "2 rows with no time (from line 7: `?`)".
    pub(crate) fn describe(&self, noun: &str, which: &str) -> Option<String> {
        let (line, text) = self.first.as_ref()?;
        let from = if self.count == 1 { "" } else { "first at " };
        Some(format!("{} {which} ({from}line {line}: {text})", counted(self.count, noun)))
    }
}
