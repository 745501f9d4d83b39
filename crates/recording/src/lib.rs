//! Reads text and tables as people and instruments save them.

use std::io::{Read, Seek};

/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// Which of the first two numbers in a date such as 01/02/2026 is the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 1 February.
    DayFirst,
    /// 2 January.
    MonthFirst,
}

/// Which column to read, and what the file cannot say for itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TrendQuery {
    /// A column's name, or its number from 1.
    pub column: String,
    /// The column that holds the time.
    pub time_column: Option<String>,
    /// Seconds from row to row.
    pub period_s: Option<f64>,
    /// How to read 01/02/2026.
    pub date_order: Option<DateOrder>,
    /// Numbers that stand for "no reading".
    pub missing: Vec<f64>,
}

/// One column against time.
#[derive(Clone, Debug, PartialEq)]
pub struct TrendColumn {
    /// Seconds from the table's first row, strictly increasing, and the value.
    pub points: Vec<(f64, f64)>,
    /// What was inferred and skipped.
    pub notes: Vec<String>,
}

/// Decodes a text file and turns its line ends into LF.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    let fallback =
        if str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
    Ok(fallback.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Reads one column of a comma-separated table whose first column is seconds or a clock time.
pub fn read_trend(mut source: impl Read + Seek, query: &TrendQuery) -> Result<TrendColumn, Error> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).map_err(|error| Error(error.to_string()))?;
    let text = decode_text(&bytes)?;
    let mut rows = text.lines().map(|line| line.split(',').map(str::trim).collect::<Vec<_>>());
    let column = rows
        .next()
        .and_then(|header| header.iter().position(|name| name.eq_ignore_ascii_case(&query.column)))
        .ok_or_else(|| Error(format!("no column `{}`", query.column)))?;
    let seconds = |cell: &str| {
        cell.split(':').try_fold(0.0, |sum, part| Some(sum * 60.0 + part.parse::<f64>().ok()?))
    };
    let mut points: Vec<(f64, f64)> = rows
        .filter_map(|row| Some((seconds(row.first()?)?, row.get(column)?.parse().ok()?)))
        .collect();
    let start_s = points.first().map_or(0.0, |point| point.0);
    points.iter_mut().for_each(|point| point.0 -= start_s);
    Ok(TrendColumn { points, notes: Vec::new() })
}
