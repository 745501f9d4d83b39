//! The light in the room.

use crate::Trend;

section! {
    /// The light in the room.
    pub struct Ambient {
        /// The kind of lamp, which sets the spectrum and the flicker.
        source: LightSource = LightSource::Fluorescent;
        /// Mean illuminance at the probe: an office has 300, direct sun 100,000.
        lux: Trend = 300.0.into(), in 0.0..=200_000.0;
        /// Mains frequency. Incandescent and fluorescent lamps flicker at twice this.
        mains_hz: f64 = 50.0, in 40.0..=70.0;
        /// Dimming frequency of an `Led` lamp.
        pwm_hz: f64 = 1220.0, in 50.0..=100_000.0;
        /// Share of each dimming period for which an `Led` lamp is on.
        pwm_duty_percent: f64 = 50.0, in 1.0..=100.0;
    }
}

variants! {
    /// A kind of lamp.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum LightSource {
        /// Steady daylight.
        Sun,
        /// A filament: rich in infrared, with a shallow flicker.
        Incandescent,
        /// A tube on a magnetic ballast: deep flicker with harmonics.
        Fluorescent,
        /// A white LED lamp dimmed by pulse-width modulation.
        Led,
    }
}
