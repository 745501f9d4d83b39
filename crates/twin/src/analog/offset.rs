//! The output of an amplifier on a single supply: lifted by an offset, and never below ground.

use super::Wire;
use bevy_ecs::prelude::*;

#[derive(Component)]
pub(crate) struct Offset {
    pub(crate) offset_v: f64,
    pub(crate) rail_v: f64,
}

pub(crate) fn lift(offset: Single<&Offset>, mut wire: ResMut<Wire>) {
    let Offset { offset_v, rail_v } = **offset;
    wire.0.iter_mut().for_each(|volts| *volts = (*volts + offset_v).max(0.0).min(rail_v));
}
