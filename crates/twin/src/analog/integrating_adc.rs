//! A converter that integrates for the whole tick, and so is blind at every multiple of its rate.

use super::Wire;
use crate::clock::Clock;
use crate::scope::Signal;
use bevy_ecs::prelude::*;
use oxitwin_scenario::hardware;

/// The width of the code, sign included.
const WORD_BITS: u32 = 13;

/// The largest code.
pub(crate) const FULL_SCALE: i32 = (1 << (WORD_BITS - 1)) - 1;

#[derive(Component)]
pub(crate) struct IntegratingAdc {
    reference_v: f64,
    bits: u32,
}

/// The code of the tick that has just ended.
#[derive(Resource, Default)]
pub(crate) struct Conversion(pub(crate) i16);

impl Signal for Conversion {
    fn values(&self, _: &Clock) -> Vec<f64> {
        vec![f64::from(self.0)]
    }
}

pub(crate) fn parts(adc: &hardware::IntegratingAdc) -> IntegratingAdc {
    IntegratingAdc { reference_v: adc.reference_v, bits: adc.bits.clamp(1, WORD_BITS) }
}

pub(crate) fn convert(adc: Single<&IntegratingAdc>, wire: Res<Wire>, mut code: ResMut<Conversion>) {
    let levels = f64::from(1 << (adc.bits - 1));
    let level = (mean(&wire.0) / adc.reference_v * levels).round().clamp(-levels, levels - 1.0);
    code.0 = (level as i16) << (WORD_BITS - adc.bits);
}

/// Sums in lanes, since one running sum would wait on every addition.
fn mean(values: &[f64]) -> f64 {
    let (chunks, rest) = values.as_chunks::<8>();
    let lanes = chunks.iter().fold([0.0; 8], |sums: [f64; 8], chunk| {
        std::array::from_fn(|lane| sums[lane] + chunk[lane])
    });
    lanes.iter().chain(rest).sum::<f64>() / values.len() as f64
}
