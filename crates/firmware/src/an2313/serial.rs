//! The raw stream on the serial port: three bytes for each conversion.
//!
//! ```text
//! 1L0CCCCC 0HHHHHHH 0LLLLLLL
//! ```
//!
//! The first byte has the LED (0 red, 1 infrared) and its current code. The others hold the ADC
//! code as 14 bits of two's complement, high half first. Only a first byte has its top bit set, so
//! a receiver can join anywhere and loses one frame for a lost byte.

use crate::Led;

const FRAME_START: u8 = 0x80;
const INFRARED: u8 = 0x40;
const SEVEN_BITS: i16 = 0x7F;

pub(crate) fn frame(led: Led, current_code: u8, code: i16) -> [u8; 3] {
    let led_bit = if led == Led::Infrared { INFRARED } else { 0 };
    let [high, low] = [code >> 7, code].map(|half| (half & SEVEN_BITS) as u8);
    [FRAME_START | led_bit | current_code, high, low]
}
