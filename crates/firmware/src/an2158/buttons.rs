//! Debounces the push buttons.

use super::{Board, Button, samples_in};

/// A contact counts once it has stayed closed this long.
const DEBOUNCE_SAMPLES: u16 = samples_in(30);
const BUTTONS: [Button; 2] = [Button::Mode, Button::Reset];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Buttons {
    down_samples: [u16; 2],
}

impl Buttons {
    /// The buttons whose press counts now. Holding one down does not repeat it.
    pub(super) fn poll<B: Board>(&mut self, board: &B) -> impl Iterator<Item = Button> + use<B> {
        for (samples, button) in self.down_samples.iter_mut().zip(BUTTONS) {
            *samples = if board.is_pressed(button) { samples.saturating_add(1) } else { 0 };
        }
        let buttons = BUTTONS.into_iter().zip(self.down_samples);
        buttons.filter_map(|(button, samples)| (samples == DEBOUNCE_SAMPLES).then_some(button))
    }
}
