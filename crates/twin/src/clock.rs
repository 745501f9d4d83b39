//! The device's time: ticks, each a block of equal steps.

use bevy_ecs::prelude::*;

/// The tick being simulated. Every signal value is the mean over one step.
#[derive(Resource)]
pub(crate) struct Clock {
    tick: u64,
    tick_s: f64,
    step_centres_s: Vec<f64>,
}

impl Clock {
    pub(crate) fn new(tick_s: f64, steps: usize) -> Self {
        let step_s = tick_s / steps as f64;
        let step_centres_s = (0..steps).map(|step| (step as f64 + 0.5) * step_s).collect();
        Self { tick: 0, tick_s, step_centres_s }
    }

    pub(crate) fn advance(&mut self) {
        self.tick += 1;
    }

    pub(crate) fn start_s(&self) -> f64 {
        self.tick as f64 * self.tick_s
    }

    pub(crate) fn end_s(&self) -> f64 {
        (self.tick + 1) as f64 * self.tick_s
    }

    pub(crate) fn tick_s(&self) -> f64 {
        self.tick_s
    }

    pub(crate) fn steps(&self) -> usize {
        self.step_centres_s.len()
    }

    pub(crate) fn step_s(&self) -> f64 {
        self.tick_s / self.steps() as f64
    }

    /// The middle of each step, counted from the start of the tick.
    pub(crate) fn step_centres_s(&self) -> &[f64] {
        &self.step_centres_s
    }
}
