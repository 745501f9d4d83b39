//! One column of a table against time.

use std::io::Read;

use crate::cell::Kind;
use crate::error::{Error, Fix, Tally, counted};
use crate::name::fold;
use crate::table::{Row, Table, note};
use crate::time::{DateOrder, Pace, TimeSource, elapsed_s, median, steps};

/// Eight weeks at one row a second. A trend is held in memory whole.
const MAX_ROWS: u64 = 5_000_000;

/// Which column to read, and what the file cannot say for itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TrendQuery {
    /// A column's name, or its number from 1.
    pub column: String,
    /// The column of times, with its unit if the file gives none: `timer [ms]`. Found if `None`.
    pub time_column: Option<String>,
    /// Seconds from row to row. Any times in the file are then ignored.
    pub period_s: Option<f64>,
    /// How to read 01/02/2026. Inferred if `None`.
    pub date_order: Option<DateOrder>,
    /// Numbers that stand for "no reading".
    pub missing: Vec<f64>,
}

/// One column against time.
#[derive(Clone, Debug, PartialEq)]
pub struct TrendColumn {
    /// Seconds from the table's earliest row, strictly increasing, and the value. Never empty.
    pub points: Vec<(f64, f64)>,
    /// What was inferred and skipped, in four lines at most.
    pub notes: Vec<String>,
}

/// Reads one column of a table against time, leaving out the rows that have no value.
///
/// # Errors
/// The file holds no such column or no times, or is ambiguous in a way that changes the result.
pub fn read_trend(source: impl Read, query: &TrendQuery) -> Result<TrendColumn, Error> {
    let mut table = Table::open(source, &[&query.column])?;
    let mut values = Values::new(&table, query)?;
    let mut untimed = Tally::default();
    let mut inferred = Vec::new();
    let rows: Vec<(f64, Option<f64>)> = if let Some(period_s) = query.period_s {
        if query.time_column.is_some() {
            return Err(
                Error::new("both a time column and a period are given").fix(Fix::TimeSource)
            );
        }
        if !(1e-6..=1e9).contains(&period_s) {
            return Err(Error::new(format!(
                "the period is {period_s} s; it must be from 0.000001 to 1e9"
            )));
        }
        let mut rows = Vec::new();
        while let Some(row) = table.next_row()? {
            rows.push((row.index as f64 * period_s, values.read(&table, &row)?));
        }
        rows
    } else {
        let time = TimeSource::choose(
            &table,
            query.time_column.as_deref(),
            Some(values.column),
            Pace::Trend,
        )?;
        inferred.push(time.description.clone());
        let mut rows = Vec::new();
        while let Some(row) = table.next_row()? {
            match time.moment(&table, &row)? {
                Some(moment) => rows.push((moment, values.read(&table, &row)?)),
                None => untimed.add(row.line, time.cell(&row)),
            }
        }
        refuse_if_common(&untimed, rows.len(), "is not a time")
            .map_err(|error| error.fix(Fix::TimeSource))?;
        let times_s = elapsed_s(&mut rows, &time, query.date_order, &mut inferred)?;
        inferred.extend(longest_gap(&times_s));
        times_s.into_iter().zip(rows).map(|(time_s, (_, value))| (time_s, value)).collect()
    };

    let label = table.label(values.column);
    let mut points: Vec<(f64, f64)> =
        rows.iter().filter_map(|&(time_s, value)| Some((time_s, value?))).collect();
    // Rows less than a microsecond apart.
    points.dedup_by(|later, earlier| later.0 <= earlier.0);
    refuse_if_common(&values.damaged, points.len(), &format!("in {label} is not a number"))?;
    if points.is_empty() {
        return Err(match values.words.first {
            Some((line, text)) => {
                Error::at(line, format!("{label} holds no numbers, only text such as {text}"))
            }
            None => Error::new(format!("every value in {label} is missing")).fix(Fix::Missing),
        });
    }
    let left_out = [
        (values.missing > 0).then(|| format!("{} with no value", counted(values.missing, "row"))),
        values.codes.describe("row", "with a code for no reading"),
        values.words.describe("row", "with text for a value"),
        values.damaged.describe("row", "with an unreadable value"),
        untimed.describe("row", "with no time"),
    ];
    let mut notes = table.notes();
    notes.extend(note("time from", inferred.into_iter().map(Some)));
    notes.extend(note("left out", left_out));
    Ok(TrendColumn { points, notes })
}

/// Reads the chosen column and counts what it leaves out.
#[derive(Default)]
struct Values<'a> {
    column: usize,
    listed_missing: &'a [f64],
    device_codes: &'a [f64],
    missing: u64,
    codes: Tally,
    words: Tally,
    damaged: Tally,
}

impl<'a> Values<'a> {
    fn new<R>(table: &Table<R>, query: &'a TrendQuery) -> Result<Self, Error> {
        let column = table.column(&query.column)?;
        let device_codes = device_codes(&table.names()[column]);
        Ok(Self { column, listed_missing: &query.missing, device_codes, ..Self::default() })
    }

    fn read<R>(&mut self, table: &Table<R>, row: &Row) -> Result<Option<f64>, Error> {
        if row.index >= MAX_ROWS {
            return Err(Error::at(row.line, format!("a trend can have at most {MAX_ROWS} rows")));
        }
        let cell = row.cell(self.column);
        match table.number(row, self.column)? {
            Some(value) if self.listed_missing.contains(&value) => self.missing += 1,
            Some(value) if self.device_codes.contains(&value) => self.codes.add(row.line, cell),
            Some(value) => return Ok(Some(value)),
            None if matches!(Kind::of(cell), Kind::Empty | Kind::Missing) => self.missing += 1,
            None if cell.contains(|c: char| c.is_ascii_digit()) => self.damaged.add(row.line, cell),
            None => self.words.add(row.line, cell),
        }
        Ok(None)
    }
}

/// Whether a value in the column of this name is a reading, and not a code for none.
pub(crate) fn is_reading(name: &str, value: f64) -> bool {
    value.is_finite() && (value < 127.0 || !device_codes(name).contains(&value))
}

/// What oximeters write for "no reading", where it could not be a reading of this quantity.
fn device_codes(name: &str) -> &'static [f64] {
    let name = fold(name);
    if ["spo2", "sao2", "oxygen", "o2sat"].iter().any(|start| name.starts_with(start)) {
        &[127.0, 255.0, 500.0]
    } else if name.starts_with("pulse")
        || ["pr", "prbpm", "heartrate", "heartratebpm"].contains(&name.as_str())
    {
        &[500.0, 511.0, 65_535.0]
    } else {
        &[]
    }
}

/// The odd bad cell is damage and gets a note; one in ten means that the column is misread.
pub(crate) fn refuse_if_common(bad: &Tally, good: usize, complaint: &str) -> Result<(), Error> {
    match &bad.first {
        Some((line, text)) if bad.count * 10 > good as u64 && (bad.count > 1 || good == 0) => Err(
            Error::at(*line, format!("{text} {complaint} ({} like it)", counted(bad.count, "row"))),
        ),
        _ => Ok(()),
    }
}

fn longest_gap(times_s: &[f64]) -> Option<String> {
    let usual_s = median(steps(times_s))?;
    let (at, gap_s) = steps(times_s).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (gap_s > 10.0 * usual_s).then(|| format!("longest gap {gap_s:.1} s at {:.1} s", times_s[at]))
}
