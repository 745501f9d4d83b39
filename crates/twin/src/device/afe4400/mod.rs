//! TI's wrist oximeter on the AFE4400. A tick is one period of the chip's timer.
//!
//! ```text
//!  timer --+-------------------------------------------------------------+----------.
//!          v                                                             v          v
//!  current source -> LED -> tissue -> photodiode -> TIA -> stage 2 -> 4 filters -> ADC
//!          ^                room light --^           ^       ^ ambient DAC          |
//!          '------------------------------------- registers <-----------------------'
//!                                  diagnostics ------^  ^-- SPI --> firmware
//! ```
//!
//! Room light, mains and ripple come from the shared stages, in equal steps. From the tissue on,
//! the signal is a chain of exponentials between those steps and the timer's edges.

mod board;
mod cable;
mod chip;
mod filters;
mod period;
mod receiver;
mod test_points;
mod timer;
mod wrist;

use super::{Datasheet, Wired};
use crate::Error;
use crate::analog::led_driver::LedCommand;
use crate::analog::{Wire, led_driver, led_supply, mains_pickup};
use crate::clock::Clock;
use crate::optics::{Sensor, ambient};
use crate::output::Output;
use crate::own::Socket;
use crate::wiring::Wiring;
use oxitwin_firmware::afe4400::{FULL_SCALE, MAX_CURRENT_CODE};
use oxitwin_scenario::Scenario;
use period::Period;

/// The result registers, in order, and the accelerometer.
const STREAMS: [&str; 9] = [
    "led2",
    "ambient2",
    "led1",
    "ambient1",
    "led2_less_ambient",
    "led1_less_ambient",
    "acceleration_x_mg",
    "acceleration_y_mg",
    "acceleration_z_mg",
];

pub(super) fn wire(
    scenario: &Scenario,
    socket: Option<&Socket>,
    wiring: &mut Wiring,
) -> Result<Wired, Error> {
    let parts = &scenario.hardware.afe4400;
    let mut chip = chip::Chip::default();
    let mut microcontroller = board::Microcontroller::power_up(scenario, socket, &mut chip)?;
    let tick_s = chip.period_s();
    let mut output = Output::default();
    let wrist = wrist::Wrist::new(scenario, &mut microcontroller, &mut chip, &mut output);
    let steps = (tick_s / (parts.receiver.step_us * 1e-6)).round().max(4.0);
    let clock = Clock::new(tick_s, steps as usize);
    let supply = led_supply::parts(&parts.led_driver, scenario, &clock);

    wiring
        .share(chip)
        .share(Wire::new(&clock))
        .share(Period::default())
        .share(timer::led_currents([0.0; 2], &clock))
        .stage("timer", (timer::parts(parts), LedCommand::default()), timer::sequence)
        .stage("leds", led_driver::parts(&parts.led_driver, scenario), led_driver::drive)
        .optional_stage("supply", supply, led_supply::disturb)
        .stage("ambient", ambient::parts(scenario, &clock), ambient::leak_in)
        .optional_stage("mains", mains_pickup::parts(scenario, &clock), mains_pickup::couple)
        .stage("photodiode", receiver::parts(parts), receiver::detect)
        .derived_test_point(test_points::LEDS, test_points::led_current)
        .derived_test_point(test_points::TISSUE, test_points::led_light)
        .test_point::<Period>(test_points::PHOTODIODE)
        .stage("tia", receiver::Transimpedance::default(), receiver::convert)
        .test_point::<Period>(test_points::TIA)
        .stage("stage2", (), receiver::cancel_and_amplify)
        .test_point::<Period>(test_points::STAGE2)
        .stage("filters", filters::parts(scenario), filters::sample_and_convert)
        .derived_test_point(test_points::FILTERS, test_points::converter_input)
        .derived_test_point(test_points::ADC, test_points::codes)
        .stage("diagnostics", cable::parts(scenario), cable::diagnose)
        .stage("firmware", microcontroller, board::interrupt)
        .stage("wrist", wrist, wrist::step)
        .share(output)
        .share(clock);

    Ok(Wired {
        sensor: Sensor {
            leds: [parts.red_led.clone(), parts.ir_led.clone()],
            photodiode_area_mm2: parts.photodiode.area_mm2,
            module_spacing_mm: None,
        },
        datasheet: Datasheet {
            sample_rate_hz: 1.0 / tick_s,
            full_scale_code: FULL_SCALE,
            usual_code: None,
            max_current_code: MAX_CURRENT_CODE.into(),
            further_channels: &STREAMS,
            power: parts.power.clone(),
        },
    })
}
