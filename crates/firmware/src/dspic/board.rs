//! What the firmware needs of the hardware. Timers pulse the LEDs and trigger the converter.

use crate::Led;

/// The 12-bit DAC's largest code.
pub const MAX_CURRENT_CODE: u16 = 4095;
/// The 12-bit converter's largest code.
pub const FULL_SCALE: u16 = 4095;

/// The converter's codes around one LED's pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conversions {
    /// Just before the pulse, with both LEDs off.
    pub dark: u16,
    /// During the pulse.
    pub lit: u16,
}

/// The controller's outputs.
pub trait Board {
    /// Sets the DAC code, at most [`MAX_CURRENT_CODE`], for `led`'s pulses from the next turn on.
    fn set_current(&mut self, led: Led, code: u16);

    /// Marks a beat, as with a flash or a beep.
    fn signal_beat(&mut self);
}
