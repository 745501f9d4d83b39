//! Maxim's MAX30102 module. A tick is one period of its conversions.
//!
//! ```text
//!  slots -> current source -> LED -> tissue -> photodiode -> less ambient -> ADC -> average
//!    ^                               room light --^  '-> hold --^                      |
//!    '------------------------- registers <------------------------------- FIFO <------'
//!                                   ^-- I2C --> firmware
//! ```
//!
//! Room light, mains and ripple come from the shared stages, in equal steps. Each pulse is one
//! number: the mean between its exact edges.

mod board;
mod bus;
mod chip;
mod converter;
mod fifo;
mod pulses;
mod test_points;

pub use bus::I2cBus;

use super::{Datasheet, Wired};
use crate::Error;
use crate::analog::led_driver::LedCommand;
use crate::analog::{Wire, led_driver, led_supply, mains_pickup};
use crate::clock::Clock;
use crate::optics::{Sensor, ambient};
use crate::own::Socket;
use crate::wiring::Wiring;
use oxitwin_firmware::max30102::{FULL_SCALE, MAX_CURRENT_CODE, TARGET_LEVEL};
use oxitwin_scenario::Scenario;
use pulses::Pulses;

pub(super) fn wire(
    scenario: &Scenario,
    socket: Option<&Socket>,
    wiring: &mut Wiring,
) -> Result<Wired, Error> {
    let parts = &scenario.hardware.max30102;
    let mut chip = chip::Chip::power_up();
    let microcontroller = board::Microcontroller::power_up(scenario, socket, &mut chip)?;
    let tick_s = chip.period_s();
    let sample_rate_hz = 1.0 / (tick_s * f64::from(chip.averaging()));
    let steps = (tick_s / chip.pulse_s() * f64::from(parts.steps_per_pulse)).ceil();
    let clock = Clock::new(tick_s, steps as usize);
    let supply = led_supply::parts(&parts.led_driver, scenario, &clock);

    wiring
        .share(chip)
        .share(microcontroller)
        .share(Wire::new(&clock))
        .share(Pulses::default())
        .share(pulses::led_currents([0.0; 2], &clock))
        .stage("slots", (pulses::parts(parts), LedCommand::default()), pulses::sequence)
        .stage("leds", led_driver::parts(&parts.led_driver, scenario), led_driver::drive)
        .optional_stage("supply", supply, led_supply::disturb)
        .stage("tissue", (), pulses::shine)
        .derived_test_point(test_points::LEDS, test_points::led_current)
        .derived_test_point(test_points::TISSUE, test_points::led_light)
        .stage("ambient", ambient::parts(scenario, &clock), ambient::leak_in)
        .optional_stage("mains", mains_pickup::parts(scenario, &clock), mains_pickup::couple)
        .test_point::<Wire>(test_points::AMBIENT)
        .stage("converter", converter::parts(scenario), converter::convert)
        .derived_test_point(test_points::CANCELLATION, test_points::converter_input)
        .derived_test_point(test_points::ADC, test_points::codes)
        .stage("firmware", (), board::poll)
        .share(clock);

    Ok(Wired {
        sensor: Sensor {
            leds: [parts.red_led.clone(), parts.ir_led.clone()],
            photodiode_area_mm2: parts.photodiode.area_mm2,
            module_spacing_mm: Some(parts.spacing_mm),
        },
        datasheet: Datasheet {
            sample_rate_hz,
            full_scale_code: FULL_SCALE,
            usual_code: Some(TARGET_LEVEL),
            max_current_code: MAX_CURRENT_CODE.into(),
            further_channels: &[],
            power: parts.power.clone(),
        },
    })
}
