//! The transimpedance amplifier: V = I R_f / (1 + s R_f C_f), up to its rail.

use super::linear::{Linear, StateSpace};
use super::{Wire, clip};
use crate::clock::Clock;
use bevy_ecs::prelude::*;
use oxitwin_scenario::hardware;

#[derive(Component)]
pub(crate) struct Transimpedance {
    settling: Linear<1>,
    feedback_ohm: f64,
    rail_v: f64,
}

#[derive(Component, Default)]
pub(crate) struct TransimpedanceState {
    volts: [f64; 1],
}

impl Transimpedance {
    pub(crate) fn new(amplifier: &hardware::Transimpedance, clock: &Clock) -> Self {
        let feedback_ohm = amplifier.feedback_kohm * 1e3;
        let settling = StateSpace::lag(feedback_ohm * amplifier.feedback_pf * 1e-12);
        Self {
            settling: settling.discretise(clock.step_s()),
            feedback_ohm,
            rail_v: amplifier.rail_v,
        }
    }
}

pub(crate) fn parts(
    amplifier: &hardware::Transimpedance,
    clock: &Clock,
) -> (Transimpedance, TransimpedanceState) {
    (Transimpedance::new(amplifier, clock), TransimpedanceState::default())
}

pub(crate) fn convert(
    parts: Single<(&Transimpedance, &mut TransimpedanceState)>,
    mut wire: ResMut<Wire>,
) {
    let (&Transimpedance { settling, feedback_ohm, rail_v }, mut state) = parts.into_inner();
    settling.run(
        &mut state.volts,
        &mut wire.0,
        |amps| clip(amps * feedback_ohm, rail_v),
        |volts| volts,
    );
}
