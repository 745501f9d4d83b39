//! The devices. Each is a wiring file that chains shared parts and ends in its firmware.

mod afe4400;
mod an2158;
mod an2313;
mod carreiras;
mod carrier_front_end;
mod dspic;
mod eeprom;
mod link;
mod max30102;
mod player;
mod program;
mod setup;

pub use max30102::I2cBus;
pub use player::Player;

use crate::Error;
use crate::optics::Sensor;
use crate::own::Socket;
use crate::wiring::Wiring;
use oxitwin_scenario::hardware::Power;
use oxitwin_scenario::{Device, Scenario};

/// Fixed facts about a device.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Datasheet {
    /// Turns of the LEDs a second: the rate of [`Sample`](crate::Sample)s.
    pub sample_rate_hz: f64,
    /// The converter's largest code.
    pub full_scale_code: i32,
    /// The code that algorithms for this device expect of a finger, where there is such a custom.
    pub usual_code: Option<i32>,
    /// The LED current source's largest code.
    pub max_current_code: u16,
    /// The names of each sample's further channels.
    pub further_channels: &'static [&'static str],
    /// What the device draws besides its LEDs, and its battery.
    pub power: Power,
}

/// What a wiring file tells the rest of the twin.
pub(crate) struct Wired {
    pub(crate) sensor: Sensor,
    pub(crate) datasheet: Datasheet,
}

pub(crate) fn wire(
    scenario: &Scenario,
    socket: Option<&Socket>,
    wiring: &mut Wiring,
) -> Result<Wired, Error> {
    if !scenario.firmware().runs_on(scenario.device) {
        return Err(wrong_firmware(scenario));
    }
    match scenario.device {
        Device::An2313 => an2313::wire(scenario, socket, wiring),
        Device::Carreiras => carreiras::wire(scenario, socket, wiring),
        Device::Dspic => dspic::wire(scenario, socket, wiring),
        Device::Afe4400 => afe4400::wire(scenario, socket, wiring),
        Device::An2158 => an2158::wire(scenario, wiring),
        Device::Max30102 => max30102::wire(scenario, socket, wiring),
        _ => Err(wrong_firmware(scenario)),
    }
}

/// The calibration curve that the scenario's firmware holds. `None` if it shows no SpO2 or is not
/// built in.
pub fn stored_curve(scenario: &Scenario) -> Option<oxitwin_firmware::Curve> {
    Some(program::Program::load(scenario, None, u16::MAX).ok()?.1.curve)
}

fn wrong_firmware(scenario: &Scenario) -> Error {
    Error::WrongFirmware { firmware: scenario.firmware().name(), device: scenario.device.name() }
}
