//! What every beat-based pipeline does once it has found a beat.
//!
//! ```text
//!   slopes, size  -->  Quality  -- credible? -->  Trend  -->  Reading
//!   interval, R   ------------------------------>
//! ```
//!
//! Time is in ticks, [`TICKS_PER_SAMPLE`] to a sample at the rate that the pipeline gives.

mod quality;
mod trend;

pub(crate) use quality::Quality;
pub(crate) use trend::{Smoothing, Trend, TrendRules};

use crate::dsp::TICKS_PER_SAMPLE;

/// A stretch of time in ticks. Sample rates up to 10 kHz fit.
fn ticks_in(duration_ms: u16, sample_rate_hz: u16) -> i32 {
    i32::from(duration_ms) * i32::from(sample_rate_hz) / 1000 * TICKS_PER_SAMPLE
}
