//! Breathing, heartbeats and the blood volume that they move.

pub(crate) mod heart;
pub(crate) mod lungs;
mod pulse;
pub(crate) mod vessels;

pub(crate) use heart::TrueBeats;
