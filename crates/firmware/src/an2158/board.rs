//! The edge between the firmware and the hardware.

use super::FrameBuffer;

/// The largest code of the band-pass filter's gain.
pub const MAX_GAIN_CODE: u8 = 31;

/// What each code adds to that gain.
pub const GAIN_STEP_DB: u8 = 2;

/// The converter's largest code: 12.25 bits, sign included.
pub const FULL_SCALE: i16 = 2434;

/// One of the two push buttons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    /// Changes to the other method.
    Mode,
    /// Clears the held value, the minimum and the maximum, and measures afresh.
    Reset,
}

/// The pins and registers that the firmware drives. A timer chops the probe's LED on its own.
pub trait Board {
    /// Sets the band-pass filter's gain, from 0 to [`MAX_GAIN_CODE`].
    fn set_gain(&mut self, gain_code: u8);
    /// Whether `button` is down now.
    fn is_pressed(&self, button: Button) -> bool;
    /// Switches the LED that flashes on each beat.
    fn set_beat_led(&mut self, on: bool);
    /// Replaces the picture on the display.
    fn write_lcd(&mut self, picture: &FrameBuffer);
    /// Sends bytes on the serial port.
    fn write_serial(&mut self, bytes: &[u8]);
}
