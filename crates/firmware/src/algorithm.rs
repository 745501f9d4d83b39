//! The edge between a device's driver and the algorithm that turns light into readings.

use crate::{Reading, Status};

/// The light of one turn of the LEDs.
///
/// Counts rise in proportion to the LED's light, with the room's light and any offset taken away.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Light {
    /// With the red LED lit.
    pub red: i32,
    /// With the infrared LED lit.
    pub infrared: i32,
    /// In thousandths of g, gravity included, on a device with an accelerometer.
    pub acceleration_mg: Option<[i16; 3]>,
}

impl Light {
    /// A sample without acceleration.
    pub const fn new(red: i32, infrared: i32) -> Self {
        Self { red, infrared, acceleration_mg: None }
    }
}

/// An algorithm's request for the LED currents and the receiver's gain.
///
/// A driver holds each to what its hardware can do, and passes over what the hardware lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drive {
    /// Red, infrared, as codes of the device's current source.
    pub current_codes: [u16; 2],
    /// In the device's own unit, such as kΩ. It gets the largest that is not above this.
    pub gain: u16,
}

impl Drive {
    /// A request for these currents and this gain.
    pub const fn new(current_codes: [u16; 2], gain: u16) -> Self {
        Self { current_codes, gain }
    }
}

/// Turns light into readings, and knows no hardware.
///
/// A driver calls [`push`](Self::push) or [`skip`](Self::skip) once for each turn of the LEDs.
pub trait Algorithm {
    /// Takes the next sample. True if it completes a beat.
    fn push(&mut self, light: Light) -> bool;

    /// Stands in for a sample that is unusable because of `cause`. With [`Status::Searching`] the
    /// driver has changed a current or a gain. Either way, the levels may differ afterwards.
    fn skip(&mut self, cause: Status);

    /// The values to show now.
    fn reading(&self) -> Reading;

    /// The currents and gain that it wants, which a driver asks once in each turn. The first
    /// request stops the driver's servo for good, and `None` then keeps the last one.
    fn drive(&self) -> Option<Drive> {
        None
    }

    /// Passes `show` any values worth plotting, each with its name.
    fn debug(&self, _show: &mut dyn FnMut(&str, i32)) {}
}
