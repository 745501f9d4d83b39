//! Carreiras's prototype. A tick is one turn of the LEDs, and a step is one conversion.
//!
//! ```text
//!  two pins -> adder -> V to I -> antiparallel LEDs -> tissue -> photodiode -> TIA -> ADC
//!                                                   room light --^                     |
//!                                 computer <-- two bytes a conversion <-- microcontroller
//! ```

mod board;
mod test_points;

use super::{Datasheet, Wired};
use crate::Error;
use crate::analog::led_driver::{Gate, LedCommand, LedCurrents};
use crate::analog::sampling_adc::{Codes, SamplingAdc};
use crate::analog::{
    Wire, led_driver, led_supply, mains_pickup, photodiode, sampling_adc, transimpedance,
};
use crate::clock::Clock;
use crate::optics::{RED, Sensor, ambient, light_path};
use crate::own::Socket;
use crate::wiring::Wiring;
use oxitwin_firmware::carreiras::{CONVERSIONS_PER_TURN, SAMPLE_RATE_HZ};
use oxitwin_scenario::Scenario;
use oxitwin_scenario::hardware::{BipolarAdc, Excitation, LedDriver};

const HALF_RANGE_CODES: f64 = 32_768.0;
/// A tick opens in the dark, so that it holds all that the firmware needs of a turn.
const RED_START_S: f64 = 200e-6;

pub(super) fn wire(
    scenario: &Scenario,
    socket: Option<&Socket>,
    wiring: &mut Wiring,
) -> Result<Wired, Error> {
    let parts = &scenario.hardware.carreiras;
    let clock = Clock::new(1.0 / f64::from(SAMPLE_RATE_HZ), CONVERSIONS_PER_TURN.into());
    let driver = current_source(&parts.excitation);
    let pulses_s = [0.0, parts.excitation.shift_us * 1e-6].map(|shift_s| {
        RED_START_S + shift_s..RED_START_S + shift_s + parts.excitation.pulse_us * 1e-6
    });
    let gates = pulses_s.clone().map(|during_s| Gate::pulse(during_s, &driver, &clock));
    let leds = (led_driver::parts(&driver, scenario), LedCommand { share_of_full_scale: [1.0; 2] });
    let supply = led_supply::parts(&driver, scenario, &clock);
    let feedback_ohm = parts.tia.feedback_kohm * 1e3;
    let detector = photodiode::parts(&parts.photodiode, feedback_ohm, scenario, &clock);
    let adc = sampling_adc::parts(converter(&parts.adc, &clock), scenario);

    wiring
        .share(Wire::new(&clock))
        .share(LedCurrents::new(gates))
        .share(Codes::default())
        .stage("leds", leds, led_driver::drive)
        .optional_stage("supply", supply, led_supply::disturb)
        .derived_test_point(test_points::LEDS, signed_current_a)
        .stage("tissue", (), light_path::shine)
        .test_point::<Wire>(test_points::TISSUE)
        .stage("ambient", ambient::parts(scenario, &clock), ambient::leak_in)
        .optional_stage("mains", mains_pickup::parts(scenario, &clock), mains_pickup::couple)
        .stage("photodiode", detector, photodiode::detect)
        .test_point::<Wire>(test_points::PHOTODIODE)
        .stage("tia", transimpedance::parts(&parts.tia, &clock), transimpedance::convert)
        .test_point::<Wire>(test_points::TIA)
        .stage("adc", adc, sampling_adc::sample)
        .test_point::<Codes>(test_points::ADC)
        .stage("firmware", board::power_up(scenario, socket, &pulses_s, &clock)?, board::transmit)
        .share(clock);

    Ok(Wired {
        sensor: Sensor {
            leds: [parts.red_led.clone(), parts.ir_led.clone()],
            photodiode_area_mm2: parts.photodiode.area_mm2,
            module_spacing_mm: None,
        },
        datasheet: Datasheet {
            sample_rate_hz: SAMPLE_RATE_HZ.into(),
            full_scale_code: i16::MAX.into(),
            usual_code: None,
            max_current_code: 0,
            further_channels: &["dark"],
            power: parts.power.clone(),
        },
    })
}

fn current_source(excitation: &Excitation) -> LedDriver {
    let mut driver = LedDriver::default();
    driver.full_scale_ma = 1e3 * excitation.pin_v / excitation.resistor_ohm;
    driver.supply_percent_per_v = 100.0 / excitation.pin_v;
    driver.settling_us = excitation.settling_us;
    driver.noise_ppm_rt_hz = excitation.noise_ppm_rt_hz;
    driver
}

fn converter(adc: &BipolarAdc, clock: &Clock) -> SamplingAdc {
    let sine_power = HALF_RANGE_CODES * HALF_RANGE_CODES / 2.0;
    // Rounding to a code supplies a twelfth of the variance by itself.
    let variance = sine_power * libm::exp10(-adc.sinad_db / 10.0) - 1.0 / 12.0;
    SamplingAdc {
        steps: (0..clock.steps()).collect(),
        volts_per_code: adc.range_v / HALF_RANGE_CODES,
        codes: i16::MIN.into()..=i16::MAX.into(),
        noise_rms_codes: variance.max(0.0).sqrt(),
    }
}

/// The current in the one wire that feeds both LEDs.
fn signed_current_a(leds: &LedCurrents, clock: &Clock) -> Vec<f64> {
    let sign = |led| if led == RED { 1.0 } else { -1.0 };
    let at =
        |step: usize| leds.lit().map(|(led, peak_a, gate)| sign(led) * peak_a * gate[step]).sum();
    (0..clock.steps()).map(at).collect()
}
