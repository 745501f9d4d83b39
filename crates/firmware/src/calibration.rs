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
    /// SpO2 = a + b R + c R², the form that makers publish.
    Quadratic {
        /// In hundredths of a percent.
        a_e2: i32,
        /// In hundredths of a percent per unit of R.
        b_e2: i32,
        /// In hundredths of a percent per unit of R².
        c_e2: i32,
    },
    /// SpO2 = a + b R / (c + R), or a alone where c + R is zero.
    Rational {
        /// In hundredths of a percent.
        a_e2: i32,
        /// In hundredths of a percent.
        b_e2: i32,
        /// In hundredths of a unit of R.
        c_e2: i32,
    },
    /// A look-up table.
    Table(Table),
}

impl Curve {
    /// SpO2 in tenths of a percent, held to 0-100 %, for R in ten-thousandths.
    pub fn spo2_tenths(self, ratio_e4: u16) -> u16 {
        let spo2_e6 = match self {
            Self::Linear { a_e2, b_e2 } => {
                i64::from(a_e2) * 10_000 - i64::from(b_e2) * i64::from(ratio_e4)
            }
            Self::Quadratic { a_e2, b_e2, c_e2 } => {
                let [a_e2, b_e2, c_e2, ratio_e4] =
                    [a_e2, b_e2, c_e2, ratio_e4.into()].map(i64::from);
                a_e2 * 10_000 + b_e2 * ratio_e4 + c_e2 * ratio_e4 * ratio_e4 / 10_000
            }
            Self::Rational { a_e2, b_e2, c_e2 } => {
                let [a_e2, b_e2, c_e2, ratio_e4] =
                    [a_e2, b_e2, c_e2, ratio_e4.into()].map(i64::from);
                let rise_e6 = (b_e2 * ratio_e4 * 10_000).checked_div(c_e2 * 100 + ratio_e4);
                a_e2 * 10_000 + rise_e6.unwrap_or(0)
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

    #[test]
    fn the_parabola_and_the_fraction_follow_their_formulas() {
        let parabola = Curve::Quadratic { a_e2: 9_485, b_e2: 3_035, c_e2: -4_506 };
        assert_eq!([0, 5_000, 10_000, 20_000].map(|r| parabola.spo2_tenths(r)), [949, 988, 801, 0]);
        let fraction = Curve::Rational { a_e2: 9_700, b_e2: 1_000, c_e2: 200 };
        assert_eq!(
            [0, 2_000, 5_000, 20_000].map(|r| fraction.spo2_tenths(r)),
            [970, 979, 990, 1000]
        );
    }

    #[test]
    fn no_coefficient_overflows_or_divides_by_zero() {
        for (k, shown) in [(i32::MIN, 0), (i32::MAX, 1000)] {
            assert_eq!(Curve::Quadratic { a_e2: k, b_e2: k, c_e2: k }.spo2_tenths(u16::MAX), shown);
            assert_eq!(
                Curve::Rational { a_e2: k, b_e2: k, c_e2: -655 }.spo2_tenths(u16::MAX),
                shown
            );
        }
        assert_eq!(Curve::Rational { a_e2: 9_000, b_e2: 1, c_e2: -100 }.spo2_tenths(10_000), 900);
    }
}
