//! Finds the columns that hold the time, and reads them row by row.

use super::calendar::Date;
use super::scale::{self, SERIAL_DAYS};
use super::stamp::{Clock, ClockForm, Stamp, read_date};
use super::{DAY_S, HOUR_S, MINUTE_S, Moment, Pace, steps};
use crate::cell::Kind;
use crate::error::{Error, Fix};
use crate::name::{fold, is_among, is_date_name, is_time_name, split_unit};
use crate::table::{Row, Table};

pub(crate) struct TimeSource {
    time: Time,
    date: Option<Dates>,
    /// For the notes: "`Time` as seconds".
    pub(crate) description: String,
}

#[derive(Clone, Copy)]
enum Time {
    Numbers {
        column: usize,
        unit_s: f64,
    },
    Stamps {
        column: usize,
        is_minutes_and_seconds: bool,
    },
    /// `22.10.04`, which by itself looks like a date.
    Dotted(usize),
    /// `221004` or `20261220221004`, which by itself looks like a number.
    Packed(usize),
    Parts {
        hour: usize,
        minute: usize,
        second: Option<usize>,
    },
}

#[derive(Clone, Copy)]
enum Dates {
    Column(usize),
    Parts([usize; 3]),
}

impl TimeSource {
    /// Uses the `named` column, which may be followed by its unit, or else finds one other than `values`.
    pub(crate) fn choose<R>(
        table: &Table<R>,
        named: Option<&str>,
        values: Option<usize>,
        pace: Pace,
    ) -> Result<Self, Error> {
        let others = || (0..table.names().len()).filter(|&column| Some(column) != values);
        let called =
            |names: &str| others().find(|&column| is_among(&fold(&table.names()[column]), names));
        let date_parts = || {
            Some(Dates::Parts([called("year yyyy yr")?, called("month mon")?, called("day dd")?]))
        };
        let date_beside = |time: usize| {
            let column = others().find(|&column| column != time && holds_dates(table, column));
            column.map(Dates::Column).or_else(date_parts)
        };
        if named.is_none()
            && let (Some(hour), Some(minute)) =
                (called("hour hours hh"), called("minute minutes min mm"))
        {
            let time = Time::Parts { hour, minute, second: called("second seconds sec ss") };
            let description = format!("{} and the columns beside it", table.label(hour));
            return Ok(Self { time, date: date_beside(hour), description });
        }
        let no_time = || Error::new("found no column of times").fix(Fix::TimeSource);
        let (column, unit) = match named {
            Some(named) => Self::named(table, named)?,
            None => (Self::find(table, None, values).ok_or_else(no_time)?, None),
        };

        let (time, reading) =
            time_in(table, column, unit.or_else(|| table.unit(column)).as_deref(), pace)?;
        let date = match time {
            Time::Stamps { .. }
                if first_stamp(table, column).is_some_and(|stamp| stamp.date.is_some()) =>
            {
                None
            }
            Time::Numbers { unit_s, .. }
                if unit_s != DAY_S || scale::numbers(table, column)?.iter().any(|&v| v > 1.0) =>
            {
                None
            }
            _ => date_beside(column),
        };
        let mut description = table.label(column);
        if let Some(Dates::Column(date)) = date {
            description = if table.head().any(|row| date_in(row.cell(date)).is_some()) {
                format!("{} and {description}", table.label(date))
            } else {
                format!("{description} (the dates in {} are unreadable)", table.label(date))
            };
        }
        description.extend(reading.map(|reading| format!(" as {reading}")));
        Ok(Self { time, date, description })
    }

    /// The column and unit in `timer [ms]`.
    pub(crate) fn named<R>(
        table: &Table<R>,
        named: &str,
    ) -> Result<(usize, Option<String>), Error> {
        let (base, unit) = split_unit(named.trim());
        Ok((table.column(named).or_else(|error| table.column(base).or(Err(error)))?, unit))
    }

    /// The column that holds the time, even if it cannot be read.
    pub(crate) fn find<R>(
        table: &Table<R>,
        named: Option<&str>,
        values: Option<usize>,
    ) -> Option<usize> {
        if let Some(named) = named {
            return Some(Self::named(table, named).ok()?.0);
        }
        let others = (0..table.names().len()).filter(|&column| Some(column) != values);
        Some(others.filter_map(|column| Some((rank(table, column)?, column))).min()?.1)
    }

    /// The seconds in one count, if the times are numbers.
    pub(super) fn tick_s(&self) -> Option<f64> {
        if let Time::Numbers { unit_s, .. } = self.time { Some(unit_s) } else { None }
    }

    /// The cell that messages show for a row's time.
    pub(crate) fn cell<'a>(&self, row: &'a Row) -> &'a str {
        let (Time::Numbers { column, .. }
        | Time::Stamps { column, .. }
        | Time::Dotted(column)
        | Time::Packed(column)
        | Time::Parts { hour: column, .. }) = self.time;
        row.cell(column)
    }

    /// After how many seconds the times start again, if they do.
    pub(super) fn cycle_s<'a>(&self, mut moments: impl Iterator<Item = &'a Moment>) -> Option<f64> {
        let cycle_s = match self.time {
            Time::Numbers { unit_s, .. } if unit_s != DAY_S => return None,
            Time::Stamps { is_minutes_and_seconds: true, .. } => HOUR_S,
            _ => DAY_S,
        };
        moments.all(|moment| moment.seconds <= cycle_s + MINUTE_S).then_some(cycle_s)
    }

    /// `None` if the row has no readable time.
    pub(crate) fn moment<R>(&self, table: &Table<R>, row: &Row) -> Result<Option<Moment>, Error> {
        let cell = self.cell(row);
        let bare = |seconds| Stamp {
            date: None,
            clock: Some(Clock { seconds, form: ClockForm::Full }),
            utc_offset_s: 0.0,
        };
        let stamp = match self.time {
            Time::Numbers { column, unit_s } => table.number(row, column)?.map(|value| {
                let seconds = value * unit_s;
                // Days are saved with too few digits to hit the second.
                bare(if unit_s == DAY_S && (seconds - seconds.round()).abs() < 0.05 {
                    seconds.round()
                } else {
                    seconds
                })
            }),
            Time::Stamps { .. } => Stamp::parse(cell),
            Time::Dotted(_) => Stamp::parse(&cell.replace('.', ":")),
            Time::Packed(_) => unpack(cell),
            Time::Parts { hour, minute, second } => {
                let second = second.map_or(Ok(Some(0.0)), |second| table.number(row, second))?;
                let parts = table.number(row, hour)?.zip(table.number(row, minute)?).zip(second);
                parts.map(|((hours, minutes), seconds)| {
                    bare(hours * HOUR_S + minutes * MINUTE_S + seconds)
                })
            }
        };
        let Some(stamp) = stamp else { return Ok(None) };
        let seconds = match (stamp.clock, self.time) {
            (
                Some(Clock { seconds, form: ClockForm::TwoParts }),
                Time::Stamps { is_minutes_and_seconds: true, .. },
            ) => seconds / MINUTE_S,
            (clock, _) => clock.map_or(0.0, |clock| clock.seconds),
        };
        let date = stamp.date.or_else(|| match self.date? {
            Dates::Column(column) => date_in(row.cell(column)),
            Dates::Parts(columns) => {
                let [year, month, day] = columns.map(|column| row.cell(column).parse().ok());
                Some(Date::Known { year: year?, month: month?, day: day? })
            }
        });
        // Beyond this, a microsecond is lost in rounding and sums may overflow.
        Ok((seconds.abs() < 1e12).then_some(Moment {
            line: row.line,
            date,
            seconds,
            utc_offset_s: stamp.utc_offset_s,
        }))
    }
}

fn first_stamp<R>(table: &Table<R>, column: usize) -> Option<Stamp> {
    let stamps = || table.head().filter_map(|row| Stamp::parse(row.cell(column)));
    // Spreadsheets leave out the clock at midnight.
    stamps().take(2).find(|stamp| stamp.clock.is_some()).or_else(|| stamps().next())
}

fn unpack(cell: &str) -> Option<Stamp> {
    let number: u64 = cell.parse().ok()?;
    let date = if number < 1_000_000 { String::new() } else { format!("{} ", number / 1_000_000) };
    let [hours, minutes, seconds] = [10_000, 100, 1].map(|place| number / place % 100);
    Stamp::parse(&format!("{date}{hours}:{minutes}:{seconds}"))
}

/// A count of seconds passes through 60 to 99 on its way to the next hundred; a packed clock does not.
fn is_packed<R>(table: &Table<R>, column: usize, unit: Option<&str>) -> Result<bool, Error> {
    let values = scale::numbers(table, column)?;
    let skips_to_hundred = values.windows(2).any(|pair| {
        pair[0] > 1e4 && pair[0] % 100.0 >= 50.0 && (41.0..50.0).contains(&(pair[1] - pair[0]))
    });
    let is_marked = unit.map_or(skips_to_hundred, |unit| unit == "hhmmss")
        || values.iter().all(|&value| value > 1e13);
    Ok(is_marked && values.iter().all(|value| unpack(&value.to_string()).is_some()))
}

fn date_in(cell: &str) -> Option<Date> {
    match cell.parse::<u32>() {
        Ok(days) if SERIAL_DAYS.contains(&days.into()) => days.try_into().ok().map(Date::Serial),
        Ok(_) => read_date(&[cell], None),
        // Without a clock, `Dec 20` does not pass for a stamp.
        Err(_) => Stamp::parse(cell).or_else(|| Stamp::parse(&format!("{cell} 0:00")))?.date,
    }
}

fn holds_dates<R>(table: &Table<R>, column: usize) -> bool {
    let is_named = is_date_name(&table.names()[column]);
    match table.kind(column) {
        Some(Kind::Stamp) => first_stamp(table, column).is_some_and(|stamp| {
            stamp.date.is_some() && stamp.clock.is_none_or(|clock| is_named && clock.seconds == 0.0)
        }),
        Some(Kind::Number | Kind::Text) => is_named,
        _ => false,
    }
}

/// How likely a column is to be the time, lowest first; `None` if it is not.
fn rank<R>(table: &Table<R>, column: usize) -> Option<(bool, u8)> {
    let name = &table.names()[column];
    let is_named = is_time_name(name);
    let rank = match table.kind(column)? {
        Kind::Stamp if holds_dates(table, column) => {
            if is_named {
                2
            } else {
                4
            }
        }
        Kind::Stamp => u8::from(!is_named),
        Kind::Number if is_named => 2,
        Kind::Number => {
            let values = scale::numbers(table, column).ok()?;
            let rises = steps(&values).all(|step| step >= 0.0) && values.first() < values.last();
            let is_epoch = values.first().is_some_and(|&value| scale::epoch_unit(value).is_some());
            let leads_bare_table = column == 0 && table.names().iter().all(String::is_empty);
            let is_called_time = is_date_name(name) || fold(name).contains("time");
            (rises && (is_epoch || leads_bare_table || is_called_time)).then_some(3)?
        }
        _ => return None,
    };
    // A start time or a date of birth is the same in every row.
    let first = table.head().next()?.cell(column);
    Some((table.head().all(|row| row.cell(column) == first), rank))
}

/// How to read a column, and words for whatever had to be inferred.
fn time_in<R>(
    table: &Table<R>,
    column: usize,
    unit: Option<&str>,
    pace: Pace,
) -> Result<(Time, Option<String>), Error> {
    let mut cells = table.head().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let is_dotted = |cell: &str| cell.len() <= 8 && cell.matches('.').count() == 2;
    match table.kind(column) {
        Some(Kind::Number)
            if (pace == Pace::Trend || unit.is_some()) && is_packed(table, column, unit)? =>
        {
            Ok((Time::Packed(column), Some("hhmmss".into())))
        }
        Some(Kind::Number) => {
            let (unit_s, reading) = scale::of_numbers(table, column, unit, pace)?;
            Ok((Time::Numbers { column, unit_s }, reading))
        }
        Some(Kind::Stamp) if is_time_name(&table.names()[column]) && cells.all(is_dotted) => {
            Ok((Time::Dotted(column), Some("hh.mm.ss".into())))
        }
        Some(Kind::Stamp) => {
            let form = first_stamp(table, column)
                .filter(|stamp| stamp.date.is_none())
                .and_then(|stamp| stamp.clock);
            let form = form.map(|clock| clock.form);
            let is_minutes_and_seconds = form == Some(ClockForm::MinutesAndSeconds)
                || scale::is_minutes_and_seconds(table, column, unit)?;
            let reading = if is_minutes_and_seconds { "mm:ss" } else { "hh:mm" };
            let is_short = form.is_some_and(|form| form != ClockForm::Full);
            Ok((Time::Stamps { column, is_minutes_and_seconds }, is_short.then(|| reading.into())))
        }
        _ => {
            Err(Error::new(format!("{} holds no times", table.label(column))).fix(Fix::TimeSource))
        }
    }
}
