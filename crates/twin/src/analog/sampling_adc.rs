//! A converter that samples chosen steps of each tick.

use super::Wire;
use crate::clock::Clock;
use crate::random::Stream;
use crate::scope::Signal;
use bevy_ecs::prelude::*;
use oxitwin_scenario::Scenario;
use std::ops::RangeInclusive;

#[derive(Component)]
pub(crate) struct SamplingAdc {
    pub(crate) steps: Vec<usize>,
    pub(crate) volts_per_code: f64,
    pub(crate) codes: RangeInclusive<i32>,
    /// The converter's own noise.
    pub(crate) noise_rms_codes: f64,
}

#[derive(Component)]
pub(crate) struct SamplingAdcState {
    stream: Stream,
}

/// The tick's codes, in the order of their steps.
#[derive(Resource, Default)]
pub(crate) struct Codes(pub(crate) Vec<i32>);

impl Signal for Codes {
    fn values(&self, _: &Clock) -> Vec<f64> {
        self.0.iter().copied().map(f64::from).collect()
    }
}

pub(crate) fn parts(mut adc: SamplingAdc, scenario: &Scenario) -> (SamplingAdc, SamplingAdcState) {
    if !scenario.noise.amplifier {
        adc.noise_rms_codes = 0.0;
    }
    (adc, SamplingAdcState { stream: Stream::new(scenario.seed, "converter") })
}

pub(crate) fn sample(
    parts: Single<(&SamplingAdc, &mut SamplingAdcState)>,
    wire: Res<Wire>,
    mut codes: ResMut<Codes>,
) {
    let (adc, mut state) = parts.into_inner();
    let (lowest, highest, codes_per_v) =
        (*adc.codes.start(), *adc.codes.end(), 1.0 / adc.volts_per_code);
    codes.0.clear();
    codes.0.extend(adc.steps.iter().filter_map(|&step| wire.0.get(step)).map(|volts| {
        let exact = volts * codes_per_v + adc.noise_rms_codes * state.stream.normal();
        // Counted from the lowest code, truncation rounds; `round` would be a library call.
        ((exact - f64::from(lowest) + 0.5) as i32).clamp(0, highest - lowest) + lowest
    }));
}
