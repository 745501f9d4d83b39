//! The file that `oxitwin calibrate` saves and a scenario can name.

use crate::{Device, Firmware};

/// A firmware's LED currents and curve on one device, or the curve of a recorded sensor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Calibration {
    /// The device it was measured on. `None` if it was fitted to recordings.
    pub device: Option<Device>,
    /// The firmware that measured it.
    pub firmware: Firmware,
    /// The red LED's code for the device's current source.
    pub red_current_code: u16,
    /// The infrared LED's code for the device's current source.
    pub ir_current_code: u16,
    /// The map from the ratio of ratios R to SpO2.
    pub curve: Curve,
    /// The measurements behind the curve.
    pub points: Vec<CalibrationPoint>,
}

impl Calibration {
    /// A calibration without measurements.
    pub fn new(
        device: Device,
        firmware: Firmware,
        red_current_code: u16,
        ir_current_code: u16,
        curve: Curve,
    ) -> Self {
        let device = Some(device);
        Self { device, red_current_code, ir_current_code, ..Self::of_sensor(firmware, curve) }
    }

    /// The curve of a sensor that is known from recordings alone, and so has no device or currents.
    pub fn of_sensor(firmware: Firmware, curve: Curve) -> Self {
        let points = Vec::new();
        Self { device: None, firmware, red_current_code: 0, ir_current_code: 0, curve, points }
    }
}

variants! {
    /// The map from the ratio of ratios R to SpO2 in percent.
    #[non_exhaustive]
    pub enum Curve {
        /// SpO2 = a - b R.
        Linear {
            /// SpO2 at R = 0.
            a: f64, in -1000.0..=1000.0;
            /// Points lost per unit of R.
            b: f64, in -1000.0..=1000.0;
        },
        /// SpO2 = a + b R + c R², the form that makers publish. Here a falling curve has b or c negative.
        Quadratic {
            /// SpO2 at R = 0.
            a: f64, in -1000.0..=1000.0;
            /// Points gained per unit of R.
            b: f64, in -1000.0..=1000.0;
            /// Points gained per unit of R².
            c: f64, in -1000.0..=1000.0;
        },
        /// SpO2 = a + b R / (c + R).
        Rational {
            /// SpO2 at R = 0.
            a: f64, in -1000.0..=1000.0;
            /// Points gained as R grows without end.
            b: f64, in -1000.0..=1000.0;
            /// The R at which half of them are gained.
            c: f64, in 0.01..=1000.0;
        },
        /// A look-up table. Straight lines join the rows, and carry on beyond the first and last.
        Table {
            /// From 2 to 16 rows, in order of rising R.
            rows: Vec<TableRow>;
        },
    }
}

section! {
    /// One row of a look-up table.
    #[derive(Copy)]
    pub struct TableRow {
        /// The ratio of ratios R. Firmware stores four decimals.
        ratio: f64, in 0.0..=6.5535;
        /// What to show for it.
        spo2_percent: f64, in 0.0..=100.0;
    }
}

impl TableRow {
    /// A row that shows `spo2_percent` at `ratio`.
    pub fn new(ratio: f64, spo2_percent: f64) -> Self {
        Self { ratio, spo2_percent }
    }
}

/// The ratio that a firmware measured at a known saturation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CalibrationPoint {
    /// The reference subject's saturation.
    pub sao2_percent: f64,
    /// The mean ratio of ratios.
    pub ratio: f64,
}
