//! A three-axis accelerometer: the limb's motion and gravity, with noise, as left-justified codes.

use crate::optics::LightPath;
use crate::random::Stream;
use oxitwin_firmware::afe4400::wrist::ACCELEROMETER_RATE_HZ;
use oxitwin_scenario::hardware;

pub(super) struct Accelerometer {
    gravity_g: [f64; 3],
    noise_g: f64,
    /// The number of codes either side of zero.
    half_span: f64,
    range_g: f64,
    stream: Stream,
}

impl Accelerometer {
    pub(super) fn new(part: &hardware::Accelerometer, seed: u64) -> Self {
        let (sine, cosine) = libm::sincos(part.tilt_deg.to_radians());
        let bandwidth_hz = f64::from(ACCELEROMETER_RATE_HZ) / 2.0;
        Self {
            gravity_g: [sine, 0.0, cosine],
            noise_g: part.noise_ug_rt_hz * 1e-6 * bandwidth_hz.sqrt(),
            half_span: f64::from(1 << (part.bits - 1)),
            range_g: part.range_g.into(),
            stream: Stream::new(seed, "accelerometer"),
        }
    }

    pub(super) fn convert(&mut self, path: &LightPath, t_s: f64) -> [i16; 3] {
        std::array::from_fn(|axis| {
            let motion_g = path.at(t_s, |frame| frame.acceleration_g[axis]);
            let felt_g = motion_g + self.gravity_g[axis] + self.noise_g * self.stream.normal();
            let code = (felt_g / self.range_g * self.half_span).round();
            (code.clamp(-self.half_span, self.half_span - 1.0) * 32768.0 / self.half_span) as i16
        })
    }
}
