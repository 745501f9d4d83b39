//! Decides from a table's other numbers whether `1,234` is a thousand or about one.

use super::{Row, split::Separator};
use crate::cell::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

/// The decimal mark of each column: by its own numbers if they tell, else by the whole table's.
pub(super) fn decimal_marks(
    rows: &[Row],
    width: usize,
    separator: Separator,
) -> Vec<Option<DecimalMark>> {
    let own: Vec<_> =
        (0..width).map(|column| unanimous(numbers(rows, column).filter_map(proven_mark))).collect();
    let shared = unanimous(own.iter().copied().flatten());
    (0..width)
        .map(|column| own[column].or_else(|| by_thousands(rows, column, separator)).or(shared))
        .collect()
}

fn numbers(rows: &[Row], column: usize) -> impl Iterator<Item = (&str, Number<'_>)> {
    rows.iter().filter_map(move |row| Some((row.cell(column), Number::parse(row.cell(column))?)))
}

fn proven_mark((_, number): (&str, Number<'_>)) -> Option<DecimalMark> {
    match (number.with_point, number.with_comma) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

fn unanimous(mut marks: impl Iterator<Item = DecimalMark>) -> Option<DecimalMark> {
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

/// Whatever writes `990` without decimals does not pad 1.01 to `1,010`.
fn by_thousands(rows: &[Row], column: usize, separator: Separator) -> Option<DecimalMark> {
    numbers(rows, column).find(|(cell, _)| cell.len() == 3 && !cell.contains([',', '.']))?;
    let padded = numbers(rows, column)
        .filter(|(cell, n)| n.with_point != n.with_comma && cell.ends_with('0'));
    let mark =
        unanimous(padded.map(|(cell, _)| {
            if cell.contains(',') { DecimalMark::Point } else { DecimalMark::Comma }
        }));
    mark.filter(|&mark| mark == DecimalMark::Point || separator != Separator::Byte(b','))
}
