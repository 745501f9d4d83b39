//! The note's algorithm: from infrared samples to beats and a heart rate.

use super::detector::Detector;
use super::rate::{Method, Rate};
use super::samples_in;
use crate::dsp::Detection;
use crate::{Algorithm, Light, Reading, Status};

/// After a gap this long the probe may be on someone else, so the measurement starts afresh.
const LONGEST_GAP_SAMPLES: u16 = samples_in(1000);
/// The note's timeout. The next beat starts a new measurement.
const NO_BEAT_SAMPLES: u16 = samples_in(3500);
/// The same for beats that come, but with every interval between them spoilt.
const NO_INTERVAL_SAMPLES: u16 = 2 * NO_BEAT_SAMPLES;

/// The signal processing of the AN2158, without its hardware.
///
/// It takes [`SAMPLE_RATE_HZ`](super::SAMPLE_RATE_HZ) samples a second and ignores their red. Its
/// thresholds suit a level near [`TARGET_LEVEL`](super::TARGET_LEVEL).
///
/// ```
/// use oxitwin_firmware::an2158::{Method, Pipeline};
/// use oxitwin_firmware::{Algorithm, Light};
///
/// let mut pipeline = Pipeline::new(Method::Fast);
/// // The light drops every 80 samples and creeps back.
/// for recovery in (0..80).cycle().take(1500) {
///     pipeline.push(Light::new(0, 1100 + recovery));
/// }
/// assert_eq!(pipeline.reading().heart_rate_tenths, Some(750));
/// assert_eq!(pipeline.reading().spo2_tenths, None);
/// ```
#[derive(Clone, Debug)]
pub struct Pipeline {
    detector: Detector,
    rate: Rate,
    gap_samples: u16,
    since_beat_samples: u16,
    since_interval_samples: u16,
}

impl Pipeline {
    /// A pipeline that has seen no light yet.
    pub fn new(method: Method) -> Self {
        Self {
            detector: Detector::default(),
            rate: Rate::new(method, Status::Searching),
            gap_samples: 0,
            since_beat_samples: 0,
            since_interval_samples: 0,
        }
    }

    /// Starts a new measurement. The detector keeps its threshold.
    pub(super) fn restart(&mut self, method: Method) {
        self.rate = Rate::new(method, Status::Searching);
    }

    pub(super) fn signal_bar(&self) -> u8 {
        self.detector.signal_bar()
    }

    fn age(&mut self) {
        self.rate.age();
        self.since_beat_samples = self.since_beat_samples.saturating_add(1);
        self.since_interval_samples = self.since_interval_samples.saturating_add(1);
        if self.since_beat_samples >= NO_BEAT_SAMPLES {
            self.rate.restart(if self.detector.is_noisy() {
                Status::Noise
            } else {
                Status::NoPulse
            });
            self.since_interval_samples = 0;
        } else if self.since_interval_samples >= NO_INTERVAL_SAMPLES {
            self.rate.restart(Status::Noise);
        }
    }
}

impl Algorithm for Pipeline {
    fn push(&mut self, light: Light) -> bool {
        if core::mem::take(&mut self.gap_samples) >= LONGEST_GAP_SAMPLES {
            self.rate.restart(Status::Searching);
        }
        self.age();
        let code = light.infrared.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        let Some(Detection::Beat { interval_ticks }) = self.detector.push(code) else {
            return false;
        };
        if core::mem::take(&mut self.since_beat_samples) >= NO_BEAT_SAMPLES {
            self.rate.restart(Status::Searching);
        } else if let Some(interval_ticks) = interval_ticks {
            self.since_interval_samples = 0;
            self.rate.push(interval_ticks);
        }
        true
    }

    fn skip(&mut self, cause: Status) {
        self.gap_samples = self.gap_samples.saturating_add(1);
        self.detector.skip();
        self.age();
        if self.gap_samples >= LONGEST_GAP_SAMPLES {
            self.rate.restart(cause);
            self.detector = Detector::default();
            (self.since_beat_samples, self.since_interval_samples) = (0, 0);
        }
    }

    fn reading(&self) -> Reading {
        self.rate.reading()
    }
}
