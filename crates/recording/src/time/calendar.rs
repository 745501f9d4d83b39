//! Dates as they are written, and the days they stand for.

use std::fmt;

use jiff::civil;

/// Which of the first two numbers in a date such as 01/02/2026 is the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 1 February.
    DayFirst,
    /// 2 January.
    MonthFirst,
}

/// A way to read three bare numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leading {
    Day,
    Month,
    /// 26/12/20, as in East Asia.
    Year,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Date {
    Known {
        year: u16,
        month: u16,
        day: u16,
    },
    /// `Dec 20`, as in system logs.
    Yearless {
        month: u16,
        day: u16,
    },
    /// Three numbers whose order the rest of the file must tell.
    Unordered([u16; 3]),
    /// A spreadsheet's count of days.
    Serial(u16),
}

/// Day 0 of spreadsheets, for all dates from March 1900.
const SERIAL_EPOCH: civil::Date = civil::date(1899, 12, 30);

impl Date {
    /// Days since the spreadsheet epoch, or `None` if there is no such date.
    pub(super) fn day_number(self, leading: Leading) -> Option<f64> {
        let (year, month, day) = match (self, leading) {
            (Self::Serial(days), _) => return Some(days.into()),
            // July to June keeps New Year's Eve in order. Only 29 February needs a leap year.
            (Self::Yearless { month, day }, _) => (if month > 6 { 2001 } else { 2002 }, month, day),
            (Self::Known { year, month, day }, _)
            | (Self::Unordered([day, month, year]), Leading::Day)
            | (Self::Unordered([month, day, year]), Leading::Month)
            | (Self::Unordered([year, month, day]), Leading::Year) => (year, month, day),
        };
        // The POSIX rule for two digits.
        let year = match year {
            0..69 => year + 2000,
            69..100 => year + 1900,
            _ => year,
        };
        let date =
            civil::Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?)
                .ok()?;
        Some((date.duration_since(SERIAL_EPOCH).as_hours() / 24) as f64)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known { year, month, day } => write!(formatter, "{year:02}-{month:02}-{day:02}"),
            Self::Yearless { month, day } => write!(formatter, "{month:02}-{day:02} with no year"),
            Self::Unordered([a, b, c]) => write!(formatter, "{a:02}/{b:02}/{c:02}"),
            Self::Serial(days) => write!(formatter, "day {days}"),
        }
    }
}
