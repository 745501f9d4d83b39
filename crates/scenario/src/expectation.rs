//! What the readings must satisfy.

use crate::Firmware;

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
    /// The check and its limit, without the window: `Spo2Arms(max: 4)`.
    pub fn label(&self) -> String {
        format!("{:?}", self.check)
    }
}

/// What is measured, and its limit.
#[derive(Clone, Debug, PartialEq)]
pub enum Check {
    /// The first reading comes soon enough after the window opens.
    FirstReading {
        /// Longest wait.
        within_s: f64,
    },
    /// Root mean square of SpO2 - SaO2.
    Spo2Arms {
        /// Limit, in points of saturation.
        max: f64,
        /// Compares with the truth this long ago.
        lag_s: f64,
    },
    /// Root mean square error of the heart rate.
    HeartRateRms {
        /// Limit, in beats per minute.
        max: f64,
        /// Raises the limit to this share of the mean true rate, where that is more.
        or_percent: f64,
        /// Compares with the truth this long ago.
        lag_s: f64,
    },
    /// Share of seconds with a reading.
    Availability {
        /// Least share.
        min_percent: f64,
    },
    /// Neither SpO2 nor heart rate is shown.
    NoReading,
}
