//! Turns single beats into the displayed values, and withdraws them when beats stop.

use core::ops::RangeInclusive;

use super::settings::{Settings, Smoothing};
use super::{PAIR_MS, pairs_in};
use crate::dsp::{TICKS_PER_SAMPLE, Window};
use crate::{Curve, Reading, Status};

const TICKS_PER_MINUTE: i32 = 60_000 / PAIR_MS as i32 * TICKS_PER_SAMPLE;
/// The specified 40-260 bpm, with room for a heart that varies around either end.
const SHOWN_RATES_TENTHS: RangeInclusive<u16> = 350..=2850;
/// Anything slower is a missed beat or a breath, and must not keep a reading alive.
const LONGEST_INTERVAL_TICKS: i32 = pairs_in(1800) as i32 * TICKS_PER_SAMPLE;
/// The reading is withdrawn once this much time is not accounted for by good beats.
const TIME_OUT_TICKS: i32 = pairs_in(5000) as i32 * TICKS_PER_SAMPLE;
/// Of the 11 intervals, this many must agree with the median. Six would let a
/// long-short pattern through, which is what counting every diastolic wave looks like.
const LEAST_AGREEING_INTERVALS: usize = 7;
/// After a time-out, this many good beats mean that a pulse may be back.
const PROMISING_BEATS: usize = 3;

/// The note's smoothing. It runs on R, not on SpO2: with a straight calibration line the two are
/// the same, and calibration needs R.
#[derive(Clone, Copy, Debug, Default)]
struct History {
    ratios_to_average: Window<4>,
    ratios_to_rank: Window<11>,
    smoothed_ratios: Window<2>,
    intervals: Window<11>,
    median_intervals: Window<2>,
    unexplained_ticks: i32,
    /// Why the latest beat in that time was lost.
    rejection: Option<Status>,
}

impl History {
    fn smooth(&mut self, order: Smoothing, ratio_e4: i32) -> i32 {
        match order {
            Smoothing::MeanThenMedian => {
                self.ratios_to_average.push(ratio_e4);
                self.ratios_to_rank.push(self.ratios_to_average.mean());
                self.ratios_to_rank.median()
            }
            Smoothing::MedianThenMean => {
                self.ratios_to_rank.push(ratio_e4);
                self.ratios_to_average.push(self.ratios_to_rank.median());
                self.ratios_to_average.mean()
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Trend {
    settings: &'static Settings,
    curve: Curve,
    history: History,
    latest_interval_ticks: i32,
    reading: Reading,
}

impl Trend {
    pub(super) fn new(settings: &'static Settings, curve: Curve) -> Self {
        Self {
            settings,
            curve,
            history: History::default(),
            latest_interval_ticks: 0,
            reading: Reading::default(),
        }
    }

    pub(super) fn reading(&self) -> Reading {
        self.reading
    }

    /// Whether there are enough beats for a reading.
    pub(super) fn is_established(&self) -> bool {
        self.history.intervals.is_full()
    }

    /// Forgets every beat, so that none from before a fault reaches a later reading.
    pub(super) fn restart(&mut self, status: Status) {
        self.history = History::default();
        self.reading = Reading::blank(status);
    }

    /// Lets the time of one pair pass.
    pub(super) fn age(&mut self) {
        self.history.unexplained_ticks += TICKS_PER_SAMPLE;
        if self.history.unexplained_ticks >= TIME_OUT_TICKS {
            self.restart(self.history.rejection.unwrap_or(Status::NoPulse));
        }
    }

    /// Records why a beat was lost. A time-out shows the latest cause.
    pub(super) fn reject(&mut self, cause: Status) {
        self.history.rejection = Some(cause);
    }

    /// Takes a good beat.
    pub(super) fn push(&mut self, interval_ticks: i32, ratio_e4: u16) {
        let previous_ticks = core::mem::replace(&mut self.latest_interval_ticks, interval_ticks);
        if interval_ticks > LONGEST_INTERVAL_TICKS {
            // A slow heart is regular; the odd beat of a faint pulse is not.
            let regular = agrees(interval_ticks, previous_ticks);
            return self.reject(if regular { Status::OutOfRange } else { Status::NoPulse });
        }
        let history = &mut self.history;
        // A beat explains its own interval and forgives half as much again. Merely resetting a
        // timer would let the odd lucky beat in noise keep an old reading alive.
        history.unexplained_ticks = (history.unexplained_ticks - interval_ticks * 3 / 2).max(0);
        history.rejection.take_if(|_| history.unexplained_ticks == 0);

        let smoothed_ratio = history.smooth(self.settings.smoothing, ratio_e4.into());
        history.intervals.push(interval_ticks);
        if history.intervals.is_full() {
            history.smoothed_ratios.push(smoothed_ratio);
            history.median_intervals.push(history.intervals.median());
            self.reading = self.summary();
        } else if history.intervals.len() >= PROMISING_BEATS {
            self.reading = Reading::blank(Status::Searching);
        }
    }

    fn summary(&self) -> Reading {
        let History { intervals, median_intervals, smoothed_ratios, .. } = &self.history;
        let median_ticks = intervals.median();
        let agreeing = intervals.values().filter(|&ticks| agrees(ticks, median_ticks));
        if self.settings.checks_quality && agreeing.count() < LEAST_AGREEING_INTERVALS {
            return Reading::blank(Status::Noise);
        }
        let interval_ticks = median_intervals.mean().max(1);
        let rate_tenths = (10 * TICKS_PER_MINUTE + interval_ticks / 2) / interval_ticks;
        let rate_tenths = u16::try_from(rate_tenths).unwrap_or(u16::MAX);
        if !SHOWN_RATES_TENTHS.contains(&rate_tenths) {
            return Reading::blank(Status::OutOfRange);
        }
        let ratio_e4 = u16::try_from(smoothed_ratios.mean()).unwrap_or(u16::MAX);
        Reading {
            spo2_tenths: Some(self.curve.spo2_tenths(ratio_e4)),
            heart_rate_tenths: Some(rate_tenths),
            ratio_e4: Some(ratio_e4),
            status: Status::Ok,
        }
    }
}

/// Whether an interval is within a quarter of another.
fn agrees(ticks: i32, reference_ticks: i32) -> bool {
    ticks.abs_diff(reference_ticks) <= reference_ticks.unsigned_abs() / 4
}
