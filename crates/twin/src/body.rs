//! The slow half of the twin: patient, tissue and probe, the same on every device.
//!
//! ```text
//! lungs -> heart -> vessels -> tissue -> probe -> LightPath
//! ```

use crate::optics::{self, LightPath, Sensor};
use crate::patient;
use crate::wiring::Wiring;
use bevy_ecs::prelude::*;
use oxitwin_scenario::Scenario;

/// Frames a second. The fastest upstroke, at 300 bpm, still spans ten.
pub(crate) const FRAME_RATE_HZ: f64 = 200.0;

/// Frames in a block. Blood and spectra are evaluated once a block and interpolated.
pub(crate) const BLOCK_FRAMES: usize = 20;

/// The scenario. Only the body reads it while the twin runs.
#[derive(Resource)]
pub(crate) struct Script(pub(crate) Scenario);

/// The body at one instant. Each system fills in its own fields.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub(crate) t_s: f64,
    /// Radians; inspiration peaks a quarter turn in.
    pub(crate) breath_phase: f64,
    /// Extra arterial blood, as the infrared attenuation (base e) that it causes.
    pub(crate) arterial: f64,
    /// Extra venous blood, on the same scale of volume.
    pub(crate) venous: f64,
    /// Photocurrent per unit of LED current, red and infrared.
    pub(crate) transfer: [f64; 2],
    /// Photocurrent from the room's light, averaged over its flicker.
    pub(crate) ambient_a: f64,
}

/// The frames being computed. The first block ends at time zero.
#[derive(Resource)]
pub(crate) struct Block {
    last_frame: i64,
    pub(crate) frames: [Frame; BLOCK_FRAMES],
}

impl Block {
    pub(crate) fn end_s(&self) -> f64 {
        self.last_frame as f64 / FRAME_RATE_HZ
    }
}

pub(crate) fn wire(scenario: &Scenario, sensor: &Sensor, wiring: &mut Wiring) {
    let block =
        Block { last_frame: -(BLOCK_FRAMES as i64), frames: [Frame::default(); BLOCK_FRAMES] };
    wiring
        .share(Script(scenario.clone()))
        .share(block)
        .share(patient::TrueBeats::default())
        .share(LightPath::default())
        .stage("block", (), open_block)
        .stage("lungs", patient::lungs::parts(scenario.seed), patient::lungs::breathe)
        .stage("heart", patient::heart::parts(scenario.seed), patient::heart::beat)
        .stage("vessels", patient::vessels::parts(), patient::vessels::fill)
        .stage("tissue", optics::tissue::parts(scenario, sensor), optics::tissue::absorb)
        .stage("probe", optics::probe::parts(scenario, sensor), optics::probe::couple)
        .stage("light path", (), optics::light_path::extend);
}

fn open_block(mut block: ResMut<Block>) {
    let first_frame = block.last_frame + 1;
    block.last_frame += BLOCK_FRAMES as i64;
    for (index, frame) in (first_frame..).zip(&mut block.frames) {
        *frame = Frame { t_s: index as f64 / FRAME_RATE_HZ, ..Frame::default() };
    }
}
