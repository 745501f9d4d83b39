//! The edge between the firmware and the hardware.

use crate::Led;

/// The largest code of the LED current source.
pub const MAX_CURRENT_CODE: u8 = 31;

/// The largest code of the signed 13-bit converter.
pub const FULL_SCALE: i16 = 4095;

/// The two lines of the text display, in ASCII.
pub type LcdText = [[u8; 16]; 2];

/// The pins and registers that the firmware drives.
pub trait Board {
    /// Lights `led` for the next conversion at `current_code` (0 to [`MAX_CURRENT_CODE`]).
    fn select_led(&mut self, led: Led, current_code: u8);
    /// Switches the LED that flashes on each beat.
    fn set_beat_led(&mut self, on: bool);
    /// Replaces the text on the display.
    fn write_lcd(&mut self, text: &LcdText);
    /// Sends bytes on the serial port.
    fn write_serial(&mut self, bytes: &[u8]);
}
