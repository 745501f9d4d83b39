//! Seconds since a waveform's first row, through midnight and the wrapping of counters.

use super::calendar::{Date, DateOrder, Leading};
use super::{DAY_S, HOUR_S, Moment, TimeSource};
use crate::error::{Error, Fix};
use crate::table::{Row, Table};

/// A clock that starts again does so between two samples, or in a gap no longer than this.
const MAX_WRAP_STEP_S: f64 = 2.0;

pub(crate) struct Stopwatch {
    pub(crate) source: TimeSource,
    /// For the notes.
    pub(crate) events: Vec<String>,
    order: Option<DateOrder>,
    previous: Option<Moment>,
    offset_s: f64,
}

impl Stopwatch {
    pub(crate) fn new(source: TimeSource, order: Option<DateOrder>) -> Self {
        Self { source, events: Vec::new(), order, previous: None, offset_s: 0.0 }
    }

    /// `None` if the row has no readable time.
    pub(crate) fn read<R>(&mut self, table: &Table<R>, row: &Row) -> Result<Option<f64>, Error> {
        let Some(mut now) = self.source.moment(table, row)? else { return Ok(None) };
        match self.previous {
            None => self.offset_s = now.utc_offset_s - now.seconds,
            Some(before) => {
                if let (Some(earlier), Some(later)) = (before.date, now.date) {
                    self.offset_s += DAY_S * self.days(earlier, later, now.line)?;
                } else {
                    self.unwrap(before, now);
                }
                now.date = now.date.filter(|_| before.date.is_some());
            }
        }
        self.previous = Some(now);
        Ok(Some(now.seconds - now.utc_offset_s + self.offset_s))
    }

    fn unwrap(&mut self, before: Moment, now: Moment) {
        let step_s = now.seconds - before.seconds;
        if step_s.abs() < MAX_WRAP_STEP_S {
            return;
        }
        // Jitter can carry a stamp back over the joint, so both directions count.
        let fits =
            |cycle_s: f64| (step_s.abs() - cycle_s).abs() < MAX_WRAP_STEP_S.min(cycle_s / 8.0);
        let wrap = match (self.source.cycle_s([before, now].iter()), self.source.tick_s()) {
            (Some(cycle_s), _) if step_s < -cycle_s / 2.0 || fits(cycle_s) => Some((
                cycle_s,
                if cycle_s == HOUR_S { "past the hour" } else { "past midnight" }.into(),
            )),
            (Some(_), _) if step_s < 0.0 && fits(DAY_S / 2.0) => {
                Some((DAY_S / 2.0, "a 12-hour clock".into()))
            }
            (None, Some(tick_s)) => [16, 24, 31, 32]
                .into_iter()
                .map(|bits| (tick_s * (1_u64 << bits) as f64, bits))
                .find(|&(cycle_s, _)| fits(cycle_s) && before.seconds.max(now.seconds) < cycle_s)
                .map(|(cycle_s, bits)| (cycle_s, format!("a counter that wraps at {bits} bits"))),
            _ => None,
        };
        if let Some((cycle_s, event)) = wrap {
            self.offset_s -= cycle_s * step_s.signum();
            if !self.events.contains(&event) {
                self.events.push(event);
            }
        }
    }

    fn days(&self, earlier: Date, later: Date, line: u64) -> Result<f64, Error> {
        if earlier == later {
            return Ok(0.0);
        }
        let orders: &[Leading] = match self.order {
            Some(DateOrder::DayFirst) => &[Leading::Day],
            Some(DateOrder::MonthFirst) => &[Leading::Month],
            None => &[Leading::Day, Leading::Month, Leading::Year],
        };
        let days = |&leading| Some(later.day_number(leading)? - earlier.day_number(leading)?);
        let readings: Vec<f64> = orders.iter().filter_map(days).collect();
        match readings[..] {
            // A recording that runs through midnight shows which number is the day.
            _ if readings.contains(&1.0) => Ok(1.0),
            [first, ..] if readings.iter().all(|&days| days == first) => Ok(first),
            [] => Err(Error::at(line, format!("{earlier} or {later} is not a date"))),
            _ => Err(Error::at(line, format!("{later} could have the day or the month first"))
                .fix(Fix::DateOrder)),
        }
    }
}
