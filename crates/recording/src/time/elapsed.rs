//! Turns the moments of all rows into seconds from the earliest: date order, midnight and direction.

use super::calendar::{Date, DateOrder, Leading};
use super::{DAY_S, HOUR_S, MINUTE_S, Moment, TimeSource, repeats, steps};
use crate::error::{Error, Fix};

/// Strictly increasing seconds from 0, one for each row. Newest-first rows are reversed in place.
pub(crate) fn elapsed_s<T>(
    rows: &mut [(Moment, T)],
    source: &TimeSource,
    order: Option<DateOrder>,
    inferred: &mut Vec<String>,
) -> Result<Vec<f64>, Error> {
    let cycle_s = source.cycle_s(rows.iter().map(|row| &row.0));
    if runs_backwards(rows, cycle_s) {
        rows.reverse();
        inferred.push("newest row first".into());
    }
    let moments: Vec<Moment> = rows.iter().map(|row| row.0).collect();
    let leading = match order {
        Some(DateOrder::DayFirst) => Leading::Day,
        Some(DateOrder::MonthFirst) => Leading::Month,
        None => infer_order(&moments, cycle_s, inferred)?,
    };
    let Unwrapped { mut times_s, events } = unwrap(&moments, leading, cycle_s)?;
    inferred.extend(events.into_iter().map(str::to_owned));
    if let Some((at, step_s)) = steps(&times_s).enumerate().find(|&(_, step_s)| step_s < 0.0) {
        let cause = format!(
            "the time is {} s before that of line {}",
            to_microsecond(-step_s),
            moments[at].line
        );
        return Err(Error::at(moments[at + 1].line, cause).fix(Fix::Period));
    }
    if times_s.len() > 1 && times_s.first() == times_s.last() {
        return Err(Error::new("every row has the same time").fix(Fix::Period));
    }
    if repeats::spread(&mut times_s) {
        inferred.push("rows that share a time spread evenly".into());
    }
    let origin_s = times_s.first().copied().unwrap_or(0.0);
    Ok(times_s.into_iter().map(|time_s| to_microsecond(time_s - origin_s)).collect())
}

/// Takes off the rounding error that large origins leave.
fn to_microsecond(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// By majority, so that neither midnight nor a misread date decides.
fn runs_backwards<T>(rows: &[(Moment, T)], cycle_s: Option<f64>) -> bool {
    let direction = |earlier: &Moment, later: &Moment| {
        let day = |moment: &Moment| {
            [Leading::Day, Leading::Month].into_iter().find_map(|l| moment.date?.day_number(l))
        };
        let step_s = later.seconds - earlier.seconds;
        let step = match (earlier.date == later.date, cycle_s) {
            (true, Some(cycle_s)) => step_s - cycle_s * (step_s / cycle_s).round(),
            (true, None) => step_s,
            (false, _) => {
                day(later).zip(day(earlier)).map_or(0.0, |(later, earlier)| later - earlier)
            }
        };
        i64::from(step > 0.0) - i64::from(step < 0.0)
    };
    rows.windows(2).map(|pair| direction(&pair[0].0, &pair[1].0)).sum::<i64>() < 0
}

fn infer_order(
    moments: &[Moment],
    cycle_s: Option<f64>,
    inferred: &mut Vec<String>,
) -> Result<Leading, Error> {
    if !moments.iter().any(|moment| matches!(moment.date, Some(Date::Unordered(_)))) {
        return Ok(Leading::Day);
    }
    let readings = [Leading::Day, Leading::Month, Leading::Year]
        .map(|leading| (leading, unwrap(moments, leading, cycle_s)));
    // A recording that runs through midnight shows which number is the day.
    let smooth_steps = |times_s: &[f64]| {
        steps(times_s).filter(|step_s| (0.0..=DAY_S / 2.0).contains(step_s)).count()
    };
    let mut best: Vec<_> = readings
        .iter()
        .filter_map(|(l, read)| Some((*l, &read.as_ref().ok()?.times_s[..])))
        .collect();
    let most = best.iter().map(|(_, times_s)| smooth_steps(times_s)).max();
    best.retain(|(_, times_s)| Some(smooth_steps(times_s)) == most);
    match best[..] {
        // The reading that lasted longest points at the date that is really wrong.
        [] => Ok(readings
            .iter()
            .rev()
            .max_by_key(|(_, read)| read.as_ref().err()?.line())
            .map_or(Leading::Day, |r| r.0)),
        [(Leading::Day, by_day), (Leading::Month, by_month), ..] => {
            match steps(by_day).zip(steps(by_month)).position(|(a, b)| (a - b).abs() > 1.0) {
                None => Ok(Leading::Day),
                Some(at) => {
                    let Moment { line, date, .. } = moments[at + 1];
                    let date = date.map(|date| date.to_string()).unwrap_or_default();
                    Err(Error::at(line, format!("{date} could have the day or the month first"))
                        .fix(Fix::DateOrder))
                }
            }
        }
        [(leading, _), ..] => {
            inferred.push(format!("{leading:?} first").to_lowercase());
            Ok(leading)
        }
    }
}

struct Unwrapped {
    times_s: Vec<f64>,
    events: Vec<&'static str>,
}

/// Adds the dates, and whatever a clock loses when it starts again.
fn unwrap(moments: &[Moment], leading: Leading, cycle_s: Option<f64>) -> Result<Unwrapped, Error> {
    let mut result = Unwrapped { times_s: Vec::with_capacity(moments.len()), events: Vec::new() };
    let (mut first_day, mut day) = (None, None);
    let (mut cycles_s, mut winter_s) = (0.0, 0.0);
    let mut previous: Option<&Moment> = None;
    for moment in moments {
        let mut is_same_day = true;
        if let Some(date) = moment.date {
            let number =
                date.day_number(leading).ok_or_else(|| no_such_date(moment.line, date, leading))?;
            // Rows above the first date count on from midnight by themselves.
            let wraps =
                previous.is_some_and(|previous| previous.seconds - moment.seconds > DAY_S / 2.0);
            first_day.get_or_insert(number - cycles_s / DAY_S - f64::from(wraps));
            if day.replace(number) != Some(number) && cycle_s == Some(DAY_S) {
                (cycles_s, is_same_day) = (0.0, false);
            }
        }
        if let (Some(previous), Some(cycle_s), true) = (previous, cycle_s, is_same_day) {
            let back_s = previous.seconds - moment.seconds;
            let hours = [previous, moment].map(|moment| (moment.seconds / HOUR_S) as u8);
            let is_an_hour_back = (55.0 * MINUTE_S..=HOUR_S).contains(&back_s)
                && previous.utc_offset_s == moment.utc_offset_s;
            let event = if back_s > cycle_s / 2.0 {
                cycles_s += cycle_s;
                Some(if cycle_s == DAY_S { "past midnight" } else { "past the hour" })
            } else if hours == [12, 1] && day.is_none() {
                cycles_s += DAY_S / 2.0;
                Some("a 12-hour clock")
            } else if is_an_hour_back && matches!(hours, [1, 1] | [2, 2] | [3, 3]) {
                winter_s += HOUR_S;
                Some("clocks put back an hour")
            } else {
                None
            };
            result.events.extend(event.filter(|event| !result.events.contains(event)));
        }
        let days = day.zip(first_day).map_or(0.0, |(day, first_day)| day - first_day);
        result
            .times_s
            .push(days * DAY_S + cycles_s + winter_s + moment.seconds - moment.utc_offset_s);
        previous = Some(moment);
    }
    Ok(result)
}

fn no_such_date(line: u64, date: Date, leading: Leading) -> Error {
    match date {
        Date::Unordered(_) => {
            let error = Error::at(
                line,
                format!("{date} is not a date with the {leading:?} first").to_lowercase(),
            );
            let could_be = [Leading::Day, Leading::Month]
                .into_iter()
                .any(|other| date.day_number(other).is_some());
            if could_be { error.fix(Fix::DateOrder) } else { error }
        }
        _ => Error::at(line, format!("{date} is not a date")),
    }
}
