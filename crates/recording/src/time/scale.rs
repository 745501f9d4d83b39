//! The unit of a time column, where its cells alone do not give it.

use super::stamp::{ClockForm, Stamp};
use super::{DAY_S, HOUR_S, Pace, median, period, steps};
use crate::cell::Number;
use crate::error::{Error, Fix, quoted};
use crate::name::{fold, is_date_name, split_unit, time_unit};
use crate::table::Table;

/// Spreadsheet days from 1982 to 2079.
pub(super) const SERIAL_DAYS: std::ops::Range<f64> = 30_000.0..65_000.0;

/// The unit in which `value` is a Unix time from 2001 to 2096.
pub(super) fn epoch_unit(value: f64) -> Option<(&'static str, f64)> {
    ["s", "ms", "us", "ns"]
        .into_iter()
        .filter_map(time_unit)
        .find(|(_, unit_s)| (1e9..4e9).contains(&(value * unit_s)))
}

/// Seconds per unit of a column of numbers, and words for it unless the file states it.
pub(super) fn of_numbers<R>(
    table: &Table<R>,
    column: usize,
    unit: Option<&str>,
    pace: Pace,
) -> Result<(f64, Option<String>), Error> {
    let name = &table.names()[column];
    let in_cells = || {
        table
            .head()
            .find_map(|row| time_unit(&Number::parse(row.cell(column))?.unit.to_lowercase()))
    };
    if let Some((_, unit_s)) =
        unit.and_then(time_unit).or_else(in_cells).or_else(|| time_unit(&fold(name)))
    {
        return Ok((unit_s, None));
    }
    let values = numbers(table, column)?;
    if pace == Pace::Waveform {
        return of_waveform(table, column, &values);
    }
    let typical = median(values.iter().copied()).unwrap_or(0.0);
    let step = median(steps(&values).map(f64::abs).filter(|&step| step > 0.0)).unwrap_or(0.0);
    if let Some((unit, unit_s)) = epoch_unit(typical) {
        return Ok((unit_s, Some(format!("Unix time in {unit}"))));
    }
    // A step of whole seconds is a tiny, endless decimal in days.
    let is_near_whole =
        |value: f64, slack: f64| value > 0.5 && (value - value.round()).abs() < slack;
    let is_day_step = step > 0.0 && step < 0.05 && !is_near_whole(step * 1000.0, 1e-4);
    let is_serial = SERIAL_DAYS.contains(&typical) && (is_day_step || is_date_name(name));
    let is_day_fraction = (0.0..2.0).contains(&typical)
        && is_day_step
        && step < 1e-3
        && is_near_whole(step * DAY_S, 0.15);
    if is_serial || is_day_fraction {
        return Ok((DAY_S, Some("spreadsheet days".into())));
    }
    // Rows ten minutes apart are as usual as rows 1000 ms apart, but 1000 s is not.
    if step >= 200.0 && (step % 60.0 != 0.0 || step % 1000.0 == 0.0) {
        let cause = format!(
            "{} has no unit and steps by {step}, in seconds or milliseconds",
            table.label(column)
        );
        return Err(Error::new(cause).fix(unit_fix(table, column, ["ms", "s"])));
    }
    Ok((1.0, Some("seconds, since it names no unit".into())))
}

/// Waveforms come at 20 to 2,000 Hz, which is too narrow a range for two units to fit.
fn of_waveform<R>(
    table: &Table<R>,
    column: usize,
    values: &[f64],
) -> Result<(f64, Option<String>), Error> {
    let label = table.label(column);
    let step = period(values).ok_or_else(|| {
        Error::new(format!("the time in {label} does not advance")).fix(Fix::Rate)
    })?;
    let mut units = ["s", "ms", "us", "ns"].into_iter().filter_map(time_unit);
    let fitting = units.find(|(_, unit_s)| (0.000_499..0.050_1).contains(&(step * unit_s)));
    let counts_rows = steps(values).all(|step| step == 1.0);
    match fitting.or_else(|| epoch_unit(*values.first()?)) {
        Some((unit, unit_s)) if !counts_rows => {
            Ok((unit_s, Some(format!("{unit}, going by its step"))))
        }
        _ => {
            let doubt = if counts_rows { ", so it may only count the rows" } else { "" };
            let cause = format!("{label} has no unit and steps by {}{doubt}", step as f32);
            Err(Error::new(cause).fix(unit_fix(table, column, ["ms", "s"])))
        }
    }
}

/// Whether a column of `10:04` holds minutes and seconds.
pub(super) fn is_minutes_and_seconds<R>(
    table: &Table<R>,
    column: usize,
    unit: Option<&str>,
) -> Result<bool, Error> {
    let stamps = || table.head().filter_map(|row| Stamp::parse(row.cell(column)));
    let clocks = || stamps().filter(|stamp| stamp.date.is_none()).filter_map(|stamp| stamp.clock);
    let short: Vec<f64> = clocks()
        .filter(|clock| clock.form == ClockForm::TwoParts)
        .map(|clock| clock.seconds)
        .collect();
    if short.is_empty() || unit.is_some_and(|unit| unit.starts_with('h')) {
        return Ok(false);
    }
    let has_fractions = clocks().any(|clock| clock.form == ClockForm::MinutesAndSeconds);
    if has_fractions
        || unit.is_some_and(|unit| unit.starts_with('m'))
        || short.iter().any(|&s| s >= DAY_S + HOUR_S)
    {
        return Ok(true);
    }
    // A time of day rarely starts in the first minute after midnight; a stopwatch always does.
    match table.head().next() {
        Some(row) if short[0] <= 60.0 && steps(&short).all(|step| step > 0.0) => {
            let cause = format!(
                "{} could be hours and minutes or minutes and seconds",
                quoted(row.cell(column))
            );
            Err(Error::at(row.line, cause).fix(unit_fix(table, column, ["hh:mm", "mm:ss"])))
        }
        _ => Ok(false),
    }
}

/// The numbers at the head of a column.
pub(super) fn numbers<R>(table: &Table<R>, column: usize) -> Result<Vec<f64>, Error> {
    table.head().filter_map(|row| table.number(row, column).transpose()).collect()
}

fn unit_fix<R>(table: &Table<R>, column: usize, units: [&'static str; 2]) -> Fix {
    let name = split_unit(&table.names()[column]).0;
    Fix::TimeUnit(if name.is_empty() { (column + 1).to_string() } else { name.to_owned() }, units)
}
