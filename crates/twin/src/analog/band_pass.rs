//! A second-order band-pass filter with switched gain: H(s) = gain / (1 + Q (s / w + w / s)).

use super::linear::{Linear, StateSpace};
use super::{Wire, clip};
use crate::clock::Clock;
use bevy_ecs::prelude::*;
use oxitwin_scenario::hardware;
use std::f64::consts::TAU;

/// What the firmware has asked for, as a multiple of the least gain.
#[derive(Component, Default)]
pub(crate) struct GainCommand {
    pub(crate) factor: f64,
}

#[derive(Component)]
pub(crate) struct BandPass {
    circuit: Linear<2>,
    rail_v: f64,
}

#[derive(Component, Default)]
pub(crate) struct BandPassState {
    volts: [f64; 2],
}

pub(crate) fn parts(filter: &hardware::BandPass, clock: &Clock) -> (BandPass, BandPassState) {
    let omega = TAU * filter.centre_hz;
    let circuit = StateSpace {
        a: [[-omega / filter.q, -omega], [omega, 0.0]],
        b: [omega / filter.q, 0.0],
        c: [filter.least_gain, 0.0],
        d: 0.0,
    };
    let circuit = circuit.discretise(clock.step_s());
    (BandPass { circuit, rail_v: filter.rail_v }, BandPassState::default())
}

pub(crate) fn select(
    parts: Single<(&BandPass, &GainCommand, &mut BandPassState)>,
    mut wire: ResMut<Wire>,
) {
    let (&BandPass { circuit, rail_v }, &GainCommand { factor }, mut state) = parts.into_inner();
    // The switched capacitor is at the input, so a new gain takes the filter's time to arrive.
    circuit.run(&mut state.volts, &mut wire.0, |volts| volts * factor, |volts| clip(volts, rail_v));
}
