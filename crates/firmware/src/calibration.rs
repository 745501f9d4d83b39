//! What a factory stores in an oximeter's EEPROM.

/// The map from the ratio of ratios R to SpO2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Curve {
    /// SpO2 = a - b R.
    Linear {
        /// In hundredths of a percent.
        a_e2: i32,
        /// In hundredths of a percent per unit of R.
        b_e2: i32,
    },
}

/// LED currents and the curve that was measured with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Calibration {
    /// The red LED's code for the device's current source.
    pub red_current_code: u16,
    /// The infrared LED's code for the device's current source.
    pub ir_current_code: u16,
    /// The map from R to SpO2.
    pub curve: Curve,
}
