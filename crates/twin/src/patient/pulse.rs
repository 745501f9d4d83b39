//! The shape of one pulse: a fast rise, a notch and a diastolic wave that runs off.

use std::f64::consts::FRAC_PI_2;

/// The interval at which the times below hold: 72 bpm.
const REFERENCE_INTERVAL_S: f64 = 60.0 / 72.0;
/// Foot to systolic peak.
const RISE_S: f64 = 0.16;
/// Standard deviation of the systolic wave's fall.
const FALL_S: f64 = 0.115;
/// Systolic peak to diastolic peak.
const DIASTOLIC_DELAY_S: f64 = 0.32;
/// Standard deviation of the diastolic wave's rise.
const DIASTOLIC_RISE_S: f64 = 0.055;
/// Time constant of the run-off after the diastolic peak.
const RUN_OFF_S: f64 = 0.13;
/// Systole shortens with the interval, but less than in proportion.
const SHORTENING_POWER: f64 = 0.7;
/// At slow rates diastole takes up the extra time.
const LONGEST_STRETCH: f64 = 1.15;

/// A pulse whose steady repetition swings by 1, peak to peak.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    stretch: f64,
    diastolic_height: f64,
    scale: f64,
}

impl Shape {
    pub(super) fn new(interval_s: f64, diastolic_height: f64) -> Self {
        let stretch =
            libm::pow(interval_s / REFERENCE_INTERVAL_S, SHORTENING_POWER).min(LONGEST_STRETCH);
        let unscaled = Self { stretch, diastolic_height, scale: 1.0 };
        Self { scale: 1.0 / unscaled.steady_swing(interval_s), ..unscaled }
    }

    /// After this, less than a thousandth is left.
    fn length_s(&self) -> f64 {
        self.stretch * (RISE_S + DIASTOLIC_DELAY_S + 8.0 * RUN_OFF_S)
    }

    fn at(&self, since_onset_s: f64) -> f64 {
        if !(0.0..self.length_s()).contains(&since_onset_s) {
            return 0.0;
        }
        let bell = |deviations: f64| libm::exp(-0.5 * deviations * deviations);
        let since_peak_s = since_onset_s / self.stretch - RISE_S;
        if since_peak_s < 0.0 {
            let rising = libm::cos(FRAC_PI_2 * since_peak_s / RISE_S);
            return self.scale * rising * rising;
        }
        let since_diastolic_s = since_peak_s - DIASTOLIC_DELAY_S;
        let diastolic = if since_diastolic_s < 0.0 {
            bell(since_diastolic_s / DIASTOLIC_RISE_S)
        } else {
            1.0 / libm::cosh(since_diastolic_s / RUN_OFF_S)
        };
        self.scale * (bell(since_peak_s / FALL_S) + self.diastolic_height * diastolic)
    }

    /// At fast rates each pulse rides on the tail of the last, which eats into the swing.
    fn steady_swing(&self, interval_s: f64) -> f64 {
        const PHASES: u32 = 24;
        let overlapping = (self.length_s() / interval_s) as u32;
        let phases_s = (0..PHASES).map(|phase| interval_s * f64::from(phase) / f64::from(PHASES));
        let (low, high) = phases_s
            .chain([self.stretch * RISE_S])
            .map(|t_s| (0..=overlapping).map(|k| self.at(t_s + f64::from(k) * interval_s)).sum())
            .fold((f64::MAX, f64::MIN), |(low, high), sum: f64| (low.min(sum), high.max(sum)));
        high - low
    }
}

/// One beat's wave of blood.
pub(super) struct Pulse {
    pub(super) onset_s: f64,
    /// Relative to an average beat.
    pub(super) size: f64,
    pub(super) shape: Shape,
}

impl Pulse {
    pub(super) fn at(&self, t_s: f64) -> f64 {
        self.size * self.shape.at(t_s - self.onset_s)
    }

    pub(super) fn end_s(&self) -> f64 {
        self.onset_s + self.shape.length_s()
    }
}
