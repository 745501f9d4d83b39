//! What the readings must satisfy.

use crate::field::{Choice, Record, Slot};
use crate::{Firmware, MAX_DURATION_S, Status, describe};

variants! {
    /// What is measured, and its limit.
    pub enum Check {
        /// The first reading comes soon enough after the window opens.
        FirstReading {
            /// Longest wait.
            within_s: f64, in 0.0..=MAX_DURATION_S;
        },
        /// Root mean square of SpO2 - SaO2.
        Spo2Arms {
            /// Limit, in points of saturation.
            max: f64, in 0.0..=100.0;
            /// Compares with the truth this long ago.
            lag_s: f64 = 0.0, in 0.0..=120.0;
        },
        /// Mean of SpO2 - SaO2.
        Spo2Bias {
            /// Highest bias, in points.
            max: f64, in -100.0..=100.0;
            /// Lowest bias. Default: `-max`.
            min: Option<f64> = None, in -100.0..=100.0;
        },
        /// Largest size of SpO2 - SaO2.
        Spo2WorstError {
            /// Limit, in points.
            max: f64, in 0.0..=100.0;
            /// Compares with the truth this long ago.
            lag_s: f64 = 0.0, in 0.0..=120.0;
        },
        /// SpO2 covers most of the truth's change across the window soon enough. Open the window at the step.
        Spo2FollowsStep {
            /// Longest wait.
            within_s: f64, in 0.0..=MAX_DURATION_S;
            /// How much of the change counts as followed.
            share_percent: f64 = 90.0, in 1.0..=100.0;
        },
        /// Root mean square error of the heart rate.
        HeartRateRms {
            /// Limit, in beats per minute.
            max: f64, in 0.0..=300.0;
            /// Raises the limit to this share of the mean true rate, where that is more.
            or_percent: f64 = 0.0, in 0.0..=100.0;
            /// Compares with the truth this long ago.
            lag_s: f64 = 0.0, in 0.0..=120.0;
        },
        /// Mean of the heart rate's error.
        HeartRateBias {
            /// Highest bias, in beats per minute.
            max: f64, in -300.0..=300.0;
            /// Lowest bias. Default: `-max`.
            min: Option<f64> = None, in -300.0..=300.0;
        },
        /// Largest size of the heart rate's error.
        HeartRateWorstError {
            /// Limit, in beats per minute.
            max: f64, in 0.0..=300.0;
            /// Compares with the truth this long ago.
            lag_s: f64 = 0.0, in 0.0..=120.0;
        },
        /// The heart rate covers most of the truth's change across the window soon enough. Open the window at the step.
        HeartRateFollowsStep {
            /// Longest wait.
            within_s: f64, in 0.0..=MAX_DURATION_S;
            /// How much of the change counts as followed.
            share_percent: f64 = 90.0, in 1.0..=100.0;
        },
        /// Share of seconds in which a heart rate is shown that is near the truth.
        HeartRateWithin {
            /// How near.
            bpm: f64, in 0.0..=300.0;
            /// Least share.
            min_percent: f64, in 0.0..=100.0;
        },
        /// Share of seconds with a reading.
        Availability {
            /// Least share.
            min_percent: f64, in 0.0..=100.0;
        },
        /// Neither SpO2 nor heart rate is shown.
        NoReading,
        /// The display goes blank soon enough after the window opens, and stays so.
        Blanks {
            /// Longest wait.
            within_s: f64, in 0.0..=MAX_DURATION_S;
        },
        /// Five good readings in a row begin soon enough after the window opens.
        Recovers {
            /// Longest wait.
            within_s: f64, in 0.0..=MAX_DURATION_S;
            /// Largest error of a good SpO2.
            spo2_within: f64 = 3.0, in 0.0..=100.0;
            /// Largest error of a good heart rate.
            rate_within_bpm: f64 = 5.0, in 0.0..=300.0;
        },
        /// Share of the readings shown that are far from the truth. Showing none passes.
        WrongReadings {
            /// Largest share.
            max_percent: f64, in 0.0..=100.0;
        },
        /// Share of the true beats that the firmware signals.
        BeatSensitivity {
            /// Least share.
            min_percent: f64, in 0.0..=100.0;
        },
        /// Share of the signalled beats that are true ones.
        BeatPrecision {
            /// Least share.
            min_percent: f64, in 0.0..=100.0;
        },
        /// Share of seconds in which one of the device's indicators has a value, or lies in a range.
        Indicator {
            /// Its name, as in the JSON.
            name: String;
            /// The word that it must be.
            is: Option<String> = None;
            /// The least that it may be.
            min: Option<f64> = None, in -1e12..=1e12;
            /// The most that it may be.
            max: Option<f64> = None, in -1e12..=1e12;
            /// Least share.
            min_percent: f64 = 100.0, in 0.0..=100.0;
        },
        /// Mean current through the LEDs over the whole run.
        LedCurrent {
            /// Limit.
            max_ma: f64, in 0.0..=10_000.0;
        },
        /// Share of seconds with a given status.
        Status {
            /// The status, as in the JSON.
            is: Status;
            /// Least share.
            min_percent: f64 = 100.0, in 0.0..=100.0;
        },
    }
}

/// A check over a window of the run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expectation {
    /// What is measured, and its limit.
    pub check: Check,
    /// Start of the window, included. Default: the start of the run.
    pub from_s: f64,
    /// End of the window, included. Default: the end of the run.
    pub to_s: Option<f64>,
    /// Firmware that is known to miss this check, each with the reason.
    pub known_failures: Vec<(Firmware, String)>,
}

impl Expectation {
    /// The check and its limit, without the window or settings left at their defaults:
    /// `Spo2Arms(max: 4)`.
    pub fn label(&self) -> String {
        describe::label(&self.check)
    }
}

/// In a file, the window stands among the check's own settings.
impl Record for Expectation {
    fn name(&self) -> &'static str {
        self.check.name()
    }

    fn slots(&mut self) -> Vec<Slot<'_>> {
        let mut slots = self.check.slots();
        slots.extend([
            slot!(
                from_s,
                &mut self.from_s,
                ["Start of the window, included."],
                [0.0],
                [0.0..=MAX_DURATION_S]
            ),
            slot!(
                to_s,
                &mut self.to_s,
                ["End of the window, included. Default: the end of the run."],
                [None],
                [0.0..=MAX_DURATION_S]
            ),
            slot!(
                known_failures,
                &mut self.known_failures,
                ["Firmware that is known to miss this check, each with the reason."],
                [Vec::new()],
                []
            ),
        ]);
        slots
    }
}

impl Choice for Expectation {
    fn options(&self) -> Vec<(&'static str, &'static str)> {
        self.check.options()
    }

    fn select(&mut self, index: usize) {
        self.check.select(index);
    }
}

field!(
    Expectation,
    Variant,
    Self { check: Check::blank(), from_s: 0.0, to_s: None, known_failures: Vec::new() }
);
