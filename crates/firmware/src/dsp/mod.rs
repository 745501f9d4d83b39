//! Integer signal processing that belongs to no one device.
//!
//! Coefficients are plain constants, kept apart from state. Each part states its scaling and the
//! range in which it is exact; outside that range it saturates.

mod beat_detector;
mod biquad;
mod correlation;
mod fir;
mod parabola;
mod ratio;
mod rms;
mod swing;
mod window;

pub(crate) use beat_detector::{BeatDetector, BeatRules, Detection, Search, TICKS_PER_SAMPLE};
pub(crate) use biquad::{Biquad, BiquadState};
pub(crate) use correlation::Correlation;
pub(crate) use fir::Fir;
pub(crate) use ratio::{modulation_q24, ratio_e4};
pub(crate) use rms::Rms;
pub(crate) use swing::Swing;
pub(crate) use window::Window;

/// The `i32` nearest to `value`.
pub(crate) fn saturate(value: i64) -> i32 {
    value.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}
