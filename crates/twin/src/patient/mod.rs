//! Breathing, heartbeats, motion and the blood volume that they move.

pub(crate) mod cuff;
pub(crate) mod heart;
pub(crate) mod lungs;
pub(crate) mod motion;
mod movement;
mod pulse;
mod rhythm;
pub(crate) mod vessels;

pub(crate) use heart::TrueBeats;
