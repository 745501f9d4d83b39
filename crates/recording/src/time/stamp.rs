//! One cell's date and clock time, in any usual spelling.
//!
//! The clock is found by its colons and taken out; what remains must be a date.

use super::calendar::Date;
use super::{HOUR_S, MINUTE_S};
use crate::name::is_among;

const MAX_BYTES: usize = 80;

/// English, German, French, Spanish, Italian, Dutch and Portuguese. Three or more letters of one match.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février fevrier febrero febbraio februari fevereiro",
    "march märz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
];

const FILLERS: &str = "t at of st nd rd th de um à uhr h 年 月 日 mon tue tues wed thu thur thurs fri sat sun monday \
    tuesday wednesday thursday friday saturday sunday mo di mi do fr sa so";

/// Only a change of zone within a file matters, so a name needs only to say whether it is summer time.
const STANDARD_ZONES: &str =
    "z utc gmt wet cet mez eet est cst mst pst akst hst ist jst kst aest acst awst nzst";
const SUMMER_ZONES: &str = "bst west cest mesz eest edt cdt mdt pdt akdt aedt acdt nzdt";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    pub(crate) date: Option<Date>,
    pub(crate) clock: Option<Clock>,
    pub(super) utc_offset_s: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clock {
    pub(super) seconds: f64,
    pub(super) form: ClockForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ClockForm {
    Full,
    /// `10:04`, read as hours and minutes although it may be minutes and seconds.
    TwoParts,
    /// `10:04.5`, as spreadsheets shorten a time with a fraction.
    MinutesAndSeconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Token<'a> {
    Digits(&'a str),
    Word(&'a str),
    Mark(char),
}
use Token::{Digits, Mark, Word};

impl Stamp {
    pub(crate) fn parse(cell: &str) -> Option<Self> {
        if cell.len() > MAX_BYTES || !cell.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let mut text = cell.to_lowercase();
        if text.contains("m.") {
            text = text.replace(". m.", "m").replace(".m.", "m");
        }
        let mut tokens = tokenize(&text)?;
        let mut stamp = Self { date: None, clock: None, utc_offset_s: 0.0 };
        if let Some(at) =
            tokens.windows(3).position(|three| matches!(three, [Digits(_), Mark(':'), Digits(_)]))
        {
            let (clock, used) = read_clock(&tokens[at..])?;
            stamp.clock = Some(clock);
            tokens.drain(at..at + used);
            stamp.utc_offset_s = take_offset(&mut tokens, at).unwrap_or(0.0);
        }

        // A comma with no space after it is a separator: `Dec 20,22:10:04,97` is a whole row.
        let is_separator = |two: &[Token<'_>]| match two {
            [Mark(','), Digits(digits)] => digits.len() != 4,
            [Mark(','), next] => *next != Mark(' '),
            _ => false,
        };
        if tokens.windows(2).any(is_separator)
            || (tokens.last() == Some(&Mark(',')) && !text.contains(", "))
        {
            return None;
        }
        let (mut numbers, mut month, mut is_afternoon) = (Vec::new(), None, None);
        for token in tokens {
            match token {
                Digits(digits) => numbers.push(digits),
                Word("am" | "上午" | "午前" | "오전") => is_afternoon = Some(false),
                Word("pm" | "下午" | "午後" | "오후") => is_afternoon = Some(true),
                Word(word) if is_among(word, SUMMER_ZONES) => stamp.utc_offset_s += HOUR_S,
                Word(word) if is_among(word, FILLERS) || is_among(word, STANDARD_ZONES) => {}
                Word(word) => month = Some(month_number(word)?),
                Mark(_) => {}
            }
        }
        if stamp.clock.is_none() {
            // Otherwise `10,20,30` would be a date.
            if month.is_none()
                && (text.contains(',')
                    || !text.contains(['-', '/', '.', 't', '_', '年']) && numbers.len() != 2)
            {
                return None;
            }
            stamp.clock = take_colonless_clock(&mut numbers, month.is_some());
        }
        if !numbers.is_empty() || month.is_some() {
            stamp.date = Some(read_date(&numbers, month)?);
        }
        if stamp.clock.is_none() && (numbers.len() < 2 || !stamp.has_year()) {
            return None;
        }
        if let (Some(clock), Some(is_afternoon)) = (&mut stamp.clock, is_afternoon) {
            clock.seconds =
                clock.seconds % (12.0 * HOUR_S) + if is_afternoon { 12.0 * HOUR_S } else { 0.0 };
            clock.form = ClockForm::Full;
        }
        Some(stamp)
    }

    pub(crate) fn has_year(&self) -> bool {
        !matches!(self.date, None | Some(Date::Yearless { .. }))
    }
}

fn tokenize(text: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let length = if first.is_ascii_digit() {
            let length = run(|c| c.is_ascii_digit());
            tokens.push(Digits(&rest[..length]));
            length
        } else if first.is_alphabetic() {
            let length = run(char::is_alphabetic);
            tokens.push(Word(&rest[..length]));
            length
        } else if first != '\t' && first.is_whitespace() || "-/.,:+_'[]()".contains(first) {
            tokens.push(Mark(if first.is_whitespace() { ' ' } else { first }));
            first.len_utf8()
        } else {
            return None;
        };
        rest = &rest[length..];
    }
    Some(tokens)
}

fn clock(hours: &str, minutes: &str, seconds: &str, form: ClockForm) -> Option<Clock> {
    let [hours, minutes, seconds] =
        [hours.parse::<f64>().ok()?, minutes.parse().ok()?, seconds.parse().ok()?];
    let is_valid = hours < 1000.0 && minutes < 60.0 && seconds < 61.0;
    is_valid.then_some(Clock { seconds: hours * HOUR_S + minutes * MINUTE_S + seconds, form })
}

/// The clock at the start of `tokens`, and how many it takes.
fn read_clock(tokens: &[Token<'_>]) -> Option<(Clock, usize)> {
    match *tokens {
        [
            Digits(h),
            _,
            Digits(m),
            Mark(':'),
            Digits(s),
            Mark(mark @ ('.' | ',' | ':')),
            Digits(fraction),
            ..,
        ] => {
            // After a colon comes a count of milliseconds, which may not be padded.
            let digits = if mark == ':' { 3 } else { 0 };
            Some((clock(h, m, &format!("{s}.{fraction:0>digits$}"), ClockForm::Full)?, 7))
        }
        [Digits(h), _, Digits(m), Mark(':'), Digits(s), ..] => {
            Some((clock(h, m, s, ClockForm::Full)?, 5))
        }
        [Digits(m), _, Digits(s), Mark('.' | ','), Digits(fraction), ..] => {
            let rest = clock("0", "0", &format!("{s}.{fraction}"), ClockForm::MinutesAndSeconds)?;
            Some((
                Clock {
                    seconds: rest.seconds + f64::from(m.parse::<u16>().ok()?) * MINUTE_S,
                    ..rest
                },
                5,
            ))
        }
        [Digits(h), _, Digits(m), ..] => Some((clock(h, m, "0", ClockForm::TwoParts)?, 3)),
        _ => None,
    }
}

/// Takes out `+01:00`, `-0500` or `GMT+1` after the clock, with any zone name that follows it.
fn take_offset(tokens: &mut Vec<Token<'_>>, from: usize) -> Option<f64> {
    let at = from
        + tokens[from..]
            .iter()
            .position(|token| !matches!(token, Mark(' ') | Word("am" | "pm" | "utc" | "gmt")))?;
    let (sign, hours, minutes, used) = match tokens[at..] {
        [Mark(sign @ ('+' | '-')), Digits(hours), Mark(':'), Digits(minutes), ..] => {
            (sign, hours, minutes, 4)
        }
        [Mark(sign @ ('+' | '-')), Digits(digits)]
        | [Mark(sign @ ('+' | '-')), Digits(digits), Mark(' ' | '[' | ']'), ..] => {
            let (hours, minutes) =
                if digits.len() == 4 { digits.split_at(2) } else { (digits, "0") };
            (sign, hours, minutes, 2)
        }
        _ => return None,
    };
    let offset_s = clock(hours, minutes, "0", ClockForm::Full)?.seconds;
    let names = tokens[at + used..].iter().take_while(|token| !matches!(token, Digits(_))).count();
    let is_last = at + used + names == tokens.len();
    tokens.drain(at..at + used + if is_last { names } else { 0 });
    Some(if sign == '-' { -offset_s } else { offset_s })
}

/// The clock of `20.12.2026 22.10.04` and `20261220T221004`.
fn take_colonless_clock(numbers: &mut Vec<&str>, has_month_name: bool) -> Option<Clock> {
    let date_parts = if numbers.first()?.len() == 8 { 1 } else { 3 - usize::from(has_month_name) };
    let found = match *numbers.get(date_parts..)? {
        [packed] if packed.len() == 6 => {
            clock(&packed[..2], &packed[2..4], &packed[4..], ClockForm::Full)
        }
        [h, m] if m.len() == 2 && numbers.iter().any(|n| n.len() == 4) => {
            clock(h, m, "0", ClockForm::Full)
        }
        [h, m, s] if s.len() == 2 && numbers.iter().any(|n| n.len() == 4) => {
            clock(h, m, s, ClockForm::Full)
        }
        _ => None,
    }?;
    numbers.truncate(date_parts);
    Some(found)
}

fn month_number(word: &str) -> Option<u16> {
    let matches =
        |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    (1..).zip(MONTHS).find(|(_, names)| matches(names)).map(|(number, _)| number)
}

pub(super) fn read_date(numbers: &[&str], month: Option<u16>) -> Option<Date> {
    let known = |year: &str, month: u16, day: &str| {
        let is_year = year.len() == 2 || (year.len() == 4 && year.starts_with(['1', '2']));
        Some(Date::Known { year: year.parse().ok()?, month, day: day.parse().ok()? })
            .filter(|_| is_year && day.len() <= 2)
    };
    match (numbers, month) {
        ([day], Some(month)) if day.len() <= 2 => {
            Some(Date::Yearless { month, day: day.parse().ok()? })
        }
        ([year, day], Some(month)) if year.len() == 4 => known(year, month, day),
        ([day, year], Some(month)) => known(year, month, day),
        ([packed], None) if packed.len() == 8 => {
            known(&packed[..4], packed[4..6].parse().ok()?, &packed[6..])
        }
        ([year, month, day], None) if year.len() == 4 && month.len() <= 2 => {
            known(year, month.parse().ok()?, day)
        }
        ([a, b, c], None) if a.len() <= 2 && b.len() <= 2 && matches!(c.len(), 2 | 4) => {
            Some(Date::Unordered([a.parse().ok()?, b.parse().ok()?, c.parse().ok()?]))
        }
        _ => None,
    }
}
