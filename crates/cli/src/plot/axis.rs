//! Ranges, round ticks and their labels.

use crate::wording::fixed;

/// Few enough that the labels fit a phone.
const MOST_STEPS: f64 = 6.0;
/// Room around the data, as a share of its span.
const MARGIN: f64 = 0.08;

/// One axis of a [`Plot`](super::Plot).
#[derive(Clone, Debug, Default)]
pub struct Axis {
    label: String,
    range: Option<(f64, f64)>,
    least_span: f64,
    inverted: bool,
    is_time: bool,
}

impl Axis {
    /// An axis that fits the data.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    /// A stretch of time, labelled in milliseconds, seconds, minutes or hours to suit.
    pub fn time(from_s: f64, to_s: f64) -> Self {
        Self { is_time: true, ..Self::default() }.range(from_s, to_s)
    }

    /// Shows exactly this range.
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    /// Spans at least this much, so that a steady signal looks steady.
    pub fn at_least(self, least_span: f64) -> Self {
        Self { least_span, ..self }
    }

    /// Runs from high to low.
    pub fn inverted(self) -> Self {
        Self { inverted: true, ..self }
    }

    pub(super) fn fit(&self, values: impl Iterator<Item = f64>) -> Scale {
        let (low, high) = match self.range {
            Some((low, high)) if high > low => (low, high),
            _ => self.around(values),
        };
        let (unit, suffix) = match high - low {
            _ if !self.is_time => (1.0, ""),
            _ if high < 0.5 => (1e-3, " ms"),
            ..=360.0 => (1.0, " s"),
            ..=10_800.0 => (60.0, " min"),
            _ => (3600.0, " h"),
        };
        Scale { low, high, inverted: self.inverted, unit, label: self.label.clone(), suffix }
    }

    fn around(&self, values: impl Iterator<Item = f64>) -> (f64, f64) {
        let ends = values.filter(|value| value.is_finite()).map(|value| (value, value));
        let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let middle = low.midpoint(high);
        let span = ((high - low) * (1.0 + 2.0 * MARGIN)).max(self.least_span);
        // A constant, give or take rounding, is drawn in the middle of a modest range.
        let span = match span > middle.abs() * 1e-9 {
            true => span,
            false if middle == 0.0 => 2.0,
            false => middle.abs() / 5.0,
        };
        (middle - span / 2.0, middle + span / 2.0)
    }
}

/// An axis fitted to its data.
pub(super) struct Scale {
    low: f64,
    high: f64,
    inverted: bool,
    /// The value that a tick labelled 1 stands for.
    unit: f64,
    pub(super) label: String,
    suffix: &'static str,
}

impl Scale {
    /// Where `value` lies, from 0 at the axis's start to 1 at its end.
    pub(super) fn share(&self, value: f64) -> f64 {
        let share = (value - self.low) / (self.high - self.low);
        if self.inverted { 1.0 - share } else { share }
    }

    /// The [`share`](Self::share) and label of each tick.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let (low, high) = (self.low / self.unit, self.high / self.unit);
        let least_step = (high - low) / MOST_STEPS;
        let decade = 10f64.powf(least_step.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * decade);
        let step = steps.into_iter().find(|&step| step >= least_step).unwrap_or(10.0 * decade);
        let decimals = (-step.log10() - 1e-9).ceil().clamp(0.0, 20.0) as usize;
        let first = (low / step - 1e-9).ceil();
        (0..=MOST_STEPS as u32)
            .map(|index| (first + f64::from(index)) * step)
            .filter(|&tick| tick <= high + step * 1e-9)
            .map(|tick| (self.share(tick * self.unit), fixed(tick, decimals) + self.suffix))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> String {
        let scale = axis.fit(values.iter().copied());
        let ticks: Vec<_> = scale.ticks().into_iter().map(|(_, label)| label).collect();
        format!("{}: {}", scale.label, ticks.join(", "))
    }

    #[test]
    fn ticks_are_round_in_a_unit_that_suits() {
        assert_eq!(labels(&Axis::time(0.0, 28_800.0), &[]), ": 0 h, 2 h, 4 h, 6 h, 8 h");
        assert_eq!(labels(&Axis::time(0.0, 0.0015), &[]), ": 0.0 ms, 0.5 ms, 1.0 ms, 1.5 ms");
        assert_eq!(labels(&Axis::new("µA"), &[1.0, 4.0]), "µA: 1, 2, 3, 4");
    }

    #[test]
    fn constant_or_absent_data_still_get_a_range() {
        assert_eq!(labels(&Axis::new("V"), &[2.5, 2.5]), "V: 2.3, 2.4, 2.5, 2.6, 2.7");
        assert_eq!(labels(&Axis::new("x"), &[f64::NAN]), "x: -1.0, -0.5, 0.0, 0.5, 1.0");
    }
}
