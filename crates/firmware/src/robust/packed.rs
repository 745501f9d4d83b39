//! A frame's waves in 11 bytes instead of 14, without loss. The history is most of the RAM.

/// Holds the intake's ±2²⁰.
const LIGHT_BITS: usize = 22;
/// Holds the intake's ±8000 mg.
const AXIS_BITS: usize = 14;
const BYTES: usize = (2 * LIGHT_BITS + 3 * AXIS_BITS).div_ceil(8);

/// From the lowest bit: red, infrared, and the three axes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packed([u8; BYTES]);

impl Packed {
    pub(super) const ZERO: Self = Self([0; BYTES]);

    #[inline(never)]
    pub(super) fn new([red, infrared]: [i32; 2], acceleration_mg: [i16; 3]) -> Self {
        let append =
            |all: u128, value: i32, bits: usize| all << bits | value as u128 & ((1 << bits) - 1);
        let axes = acceleration_mg.iter().rfold(0, |all, &mg| append(all, mg.into(), AXIS_BITS));
        let all = append(append(axes, infrared, LIGHT_BITS), red, LIGHT_BITS);
        Self(all.to_le_bytes().first_chunk().copied().unwrap_or_default())
    }

    pub(super) fn light(&self) -> [i32; 2] {
        [self.field(0, LIGHT_BITS), self.field(LIGHT_BITS, LIGHT_BITS)]
    }

    /// `axis` is 0, 1 or 2.
    pub(super) fn acceleration_mg(&self, axis: usize) -> i32 {
        self.field(2 * LIGHT_BITS + axis.min(2) * AXIS_BITS, AXIS_BITS)
    }

    fn field(&self, from_bit: usize, bits: usize) -> i32 {
        let from_byte = (from_bit / 8).min(BYTES - 4);
        let bytes = self.0.get(from_byte..).and_then(<[u8]>::first_chunk);
        let word = bytes.map_or(0, |&bytes| i32::from_le_bytes(bytes));
        // Up to the top and back, which spreads the sign.
        word << (32 + 8 * from_byte - from_bit - bits) >> (32 - bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::robust::intake::WAVE_UNIT;

    #[test]
    fn every_mix_of_the_intakes_extremes_comes_back() {
        for mix in 0..4_usize.pow(5) {
            let pick = |field: usize, most: i32| [-most, -1, 0, most][mix >> (2 * field) & 3];
            let light = [0, 1].map(|field| pick(field, WAVE_UNIT));
            let axes_mg = [2, 3, 4].map(|field| pick(field, 8000));
            let packed = Packed::new(light, axes_mg.map(|mg| mg as i16));
            assert_eq!(packed.light(), light);
            assert_eq!([0, 1, 2].map(|axis| packed.acceleration_mg(axis)), axes_mg);
        }
    }
}
