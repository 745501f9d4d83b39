//! What one cell holds.

use crate::name::{is_among, is_unit};
use crate::time::Stamp;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Empty,
    /// A mark for "no reading", such as `--`.
    Missing,
    Text,
    Number,
    /// A date, a clock time or both.
    Stamp,
}

impl Kind {
    pub(crate) fn of(cell: &str) -> Self {
        const MISSING: &str =
            "nan -nan na n/a n.a. #n/a #na #nv null none nil missing inf -inf +inf infinity";
        if cell.is_empty() {
            Self::Empty
        } else if Number::parse(cell).is_some() {
            Self::Number
        } else if Stamp::parse(cell).is_some() {
            Self::Stamp
        } else if cell.chars().all(|c| "-–—?.*_% ".contains(c))
            || is_among(&cell.to_lowercase(), MISSING)
        {
            Self::Missing
        } else {
            Self::Text
        }
    }

    pub(crate) fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Stamp)
    }
}

/// A number, read with either decimal mark. At least one reading exists, and `1,234` has two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number<'a> {
    pub(crate) with_point: Option<f64>,
    pub(crate) with_comma: Option<f64>,
    pub(crate) unit: &'a str,
}

impl<'a> Number<'a> {
    pub(crate) fn parse(cell: &'a str) -> Option<Self> {
        let end = cell.rfind(|c: char| c.is_ascii_digit())? + 1;
        let (digits, unit) = cell.split_at(end);
        let unit = unit.strip_prefix('.').unwrap_or(unit).trim_start();
        if !unit.is_empty() && !is_unit(unit) {
            return None;
        }
        let (with_point, with_comma) = match digits.parse::<f64>() {
            Ok(value) if !digits.contains('.') => (Some(value), Some(value)),
            // Only three decimals could be a group of thousands.
            Ok(value) if digits.bytes().nth_back(3) != Some(b'.') => (Some(value), None),
            _ => (read(digits, '.', ','), read(digits, ',', '.')),
        };
        let [with_point, with_comma] =
            [with_point, with_comma].map(|value| value.filter(|value| value.is_finite()));
        with_point.or(with_comma).map(|_| Self { with_point, with_comma, unit })
    }
}

fn read(digits: &str, decimal: char, grouping: char) -> Option<f64> {
    let (sign, digits) = match digits.strip_prefix(['-', '−']) {
        Some(digits) => (-1.0, digits),
        None => (1.0, digits.strip_prefix('+').unwrap_or(digits)),
    };
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> =
        whole.split([grouping, ' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}']).collect();
    let (first, rest) = groups.split_first()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.iter().all(|g| g.len() == 3);
    if !(rest.is_empty() || is_grouped)
        || !groups.iter().all(|group| group.bytes().all(|b| b.is_ascii_digit()))
    {
        return None;
    }
    format!("{}.{fraction}", groups.concat()).parse::<f64>().ok().map(|value| sign * value)
}
