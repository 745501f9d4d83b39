//! What a factory stores in an oximeter's EEPROM.

use crate::Table;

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
    /// A look-up table.
    Table(Table),
}

impl Curve {
    /// SpO2 in tenths of a percent, held to 0-100 %, for R in ten-thousandths.
    pub(crate) fn spo2_tenths(self, ratio_e4: u16) -> u16 {
        let spo2_e6 = match self {
            Self::Linear { a_e2, b_e2 } => {
                i64::from(a_e2) * 10_000 - i64::from(b_e2) * i64::from(ratio_e4)
            }
            Self::Table(table) => table.spo2_e6(ratio_e4),
        };
        ((spo2_e6 + 50_000) / 100_000).clamp(0, 1000) as u16
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_is_rounded_and_held_to_a_percentage() {
        let textbook = Curve::Linear { a_e2: 11_000, b_e2: 2_500 };
        let ratios_e4 = [0, 4_000, 5_019, 5_021, 10_000, u16::MAX];
        assert_eq!(ratios_e4.map(|r| textbook.spo2_tenths(r)), [1000, 1000, 975, 974, 850, 0]);
    }
}
