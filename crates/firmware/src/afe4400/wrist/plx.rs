//! The PLX Continuous Measurement of Bluetooth's Pulse Oximeter Service.

use super::Activity;
use crate::{Reading, Status};

/// Both status fields follow the SpO2 and the rate.
const FLAGS: u8 = 1 << 2 | 1 << 3;
const NOT_A_NUMBER: u16 = 0x07FF;
/// The two above it stand for special values.
const LARGEST_MANTISSA: u32 = 2045;

mod measurement {
    pub(super) const ONGOING: u16 = 1 << 5;
    pub(super) const FULLY_QUALIFIED: u16 = 1 << 8;
    pub(super) const UNAVAILABLE: u16 = 1 << 13;
    pub(super) const QUESTIONABLE: u16 = 1 << 14;
}

mod device {
    pub(super) const INADEQUATE_SIGNAL: u16 = 1 << 3;
    pub(super) const ERRATIC: u16 = 1 << 6;
    pub(super) const NON_PULSATILE: u16 = 1 << 7;
    pub(super) const QUESTIONABLE_PULSE: u16 = 1 << 8;
    pub(super) const ANALYSING: u16 = 1 << 9;
    pub(super) const NOT_ON_USER: u16 = 1 << 11;
    pub(super) const SENSOR_MALFUNCTION: u16 = 1 << 14;
}

pub(super) fn continuous_measurement(reading: Reading, activity: Option<Activity>) -> [u8; 10] {
    let is_complete = reading.spo2_tenths.is_some() && reading.heart_rate_tenths.is_some();
    let quality = match (is_complete, reading.status, activity) {
        (false, ..) => measurement::UNAVAILABLE,
        (true, Status::Ok, Some(Activity::Still)) => measurement::FULLY_QUALIFIED,
        (true, ..) => measurement::QUESTIONABLE,
    };
    let cause = match reading.status {
        Status::Ok => 0,
        Status::Searching => device::ANALYSING,
        Status::NoPulse => device::NON_PULSATILE,
        Status::Noise => device::ERRATIC,
        Status::Saturated => device::NOT_ON_USER,
        Status::LowSignal => device::INADEQUATE_SIGNAL,
        Status::OutOfRange => device::QUESTIONABLE_PULSE,
        Status::SensorFault => device::SENSOR_MALFUNCTION,
    };
    let (spo2, rate) = (sfloat(reading.spo2_tenths), sfloat(reading.heart_rate_tenths));
    let [[a, b], [c, d], [e, f], [g, h]] =
        [spo2, rate, measurement::ONGOING | quality, cause].map(u16::to_le_bytes);
    // The device status has a third byte, all reserved.
    [FLAGS, a, b, c, d, e, f, g, h, 0]
}

/// A four-bit decimal exponent over a twelve-bit mantissa, with as many digits as fit.
fn sfloat(tenths: Option<u16>) -> u16 {
    let encode = |(exponent, tenths_per_unit): (u32, u32)| {
        let mantissa = (u32::from(tenths?) + tenths_per_unit / 2) / tenths_per_unit;
        (mantissa <= LARGEST_MANTISSA).then_some((exponent << 12 | mantissa) as u16)
    };
    [(0xF, 1), (0, 10), (1, 100)].into_iter().find_map(encode).unwrap_or(NOT_A_NUMBER)
}
