//! From the time cells of a table to seconds.
//!
//! `source` finds the columns and reads each row's `Moment`. `elapsed` turns moments into seconds,
//! and `repeats` spreads the rows that share one. A waveform is too long to hold, so `stopwatch` and
//! `sample_clock` do the same for it as it streams.

mod calendar;
mod elapsed;
mod repeats;
mod sample_clock;
mod scale;
mod source;
mod stamp;
mod stopwatch;

pub use calendar::DateOrder;
pub(crate) use elapsed::elapsed_s;
pub(crate) use sample_clock::{SampleClock, period};
pub(crate) use source::TimeSource;
pub(crate) use stamp::Stamp;
pub(crate) use stopwatch::Stopwatch;

const MINUTE_S: f64 = 60.0;
const HOUR_S: f64 = 3600.0;
const DAY_S: f64 = 86_400.0;

/// How often rows come, which tells what unit bare numbers are in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    Trend,
    Waveform,
}

/// The time of one row, as far as that row alone tells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    line: u64,
    date: Option<calendar::Date>,
    /// Since midnight for a clock, else since any origin.
    seconds: f64,
    utc_offset_s: f64,
}

/// The median, or of two the greater.
pub(crate) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The difference from each value to the next.
pub(crate) fn steps(values: &[f64]) -> impl Iterator<Item = f64> {
    values.windows(2).map(|pair| pair[1] - pair[0])
}
