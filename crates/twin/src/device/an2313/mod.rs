//! The oximeter of Cypress application note AN2313. A tick is one conversion, with one LED lit.
//!
//! ```text
//!  carrier --+----------------------------------------------------------.
//!            v                                                          v
//!  current source -> LED -> tissue -> photodiode -> bias -> PGA -> demodulator -> LPF -> ADC
//!            ^                room light --^      generator                               |
//!            '------------------- LED select, current ------------------- firmware <------'
//! ```

mod board;
mod test_points;

use super::{Datasheet, Wired};
use crate::Error;
use crate::analog::integrating_adc::Conversion;
use crate::analog::led_driver::{Gate, LedCurrents};
use crate::analog::{
    Wire, amplifier, bias_generator, demodulator, integrating_adc, led_driver, led_supply,
    low_pass, mains_pickup, photodiode,
};
use crate::clock::Clock;
use crate::optics::{Sensor, ambient, light_path};
use crate::wiring::Wiring;
use oxitwin_firmware::an2313::MAX_CURRENT_CODE;
use oxitwin_scenario::Scenario;
use oxitwin_scenario::hardware::An2313;

pub(super) fn wire(scenario: &Scenario, wiring: &mut Wiring) -> Result<Wired, Error> {
    let mut parts = scenario.hardware.an2313.clone();
    parts.carrier.steps_per_period = steps_per_period(&parts);
    let tick_s = parts.adc.conversion_ms * 1e-3;
    let periods = (tick_s * parts.carrier.frequency_hz).round() as usize;
    let clock = Clock::new(tick_s, periods * parts.carrier.steps_per_period as usize);
    let gate = Gate::new(demodulator::carrier_wave(&parts.carrier, 0.0), &parts.led_driver, &clock);
    let supply = led_supply::parts(&parts.led_driver, scenario, &clock);
    let load_ohm = bias_generator::noise_resistance_ohm(&parts.bias_generator);
    let detector = photodiode::parts(&parts.photodiode, load_ohm, scenario, &clock);
    let bias = bias_generator::parts(&parts.bias_generator, &parts.photodiode, &parts.pga, &clock);

    wiring
        .share(Wire::new(&clock))
        .share(LedCurrents::new([gate.clone(), gate]))
        .share(Conversion::default())
        .stage("leds", led_driver::parts(&parts.led_driver, scenario), led_driver::drive)
        .optional_stage("supply", supply, led_supply::disturb)
        .test_point::<LedCurrents>(test_points::LEDS)
        .stage("tissue", (), light_path::shine)
        .test_point::<Wire>(test_points::TISSUE)
        .stage("ambient", ambient::parts(scenario, &clock), ambient::leak_in)
        .optional_stage("mains", mains_pickup::parts(scenario, &clock), mains_pickup::couple)
        .stage("photodiode", detector, photodiode::detect)
        .test_point::<Wire>(test_points::PHOTODIODE)
        .stage("bias_generator", bias, bias_generator::load)
        .test_point::<Wire>(test_points::BIAS_GENERATOR)
        .stage("pga", amplifier::parts(&parts.pga, scenario, &clock), amplifier::amplify)
        .test_point::<Wire>(test_points::PGA)
        .stage("demodulator", demodulator::parts(&parts.carrier, &clock), demodulator::rectify)
        .test_point::<Wire>(test_points::DEMODULATOR)
        .stage("lpf", low_pass::parts(&parts.lpf, scenario, &clock), low_pass::smooth)
        .test_point::<Wire>(test_points::LPF)
        .stage("adc", integrating_adc::parts(&parts.adc), integrating_adc::convert)
        .test_point::<Conversion>(test_points::ADC);
    let (microcontroller, output) = board::power_up(scenario)?;
    wiring.stage("firmware", microcontroller, board::interrupt).share(output).share(clock);

    Ok(Wired {
        sensor: Sensor {
            leds: [parts.red_led.clone(), parts.ir_led.clone()],
            photodiode_area_mm2: parts.photodiode.area_mm2,
        },
        datasheet: Datasheet {
            sample_rate_hz: 0.5 / tick_s,
            full_scale_code: integrating_adc::FULL_SCALE,
            max_current_code: MAX_CURRENT_CODE.into(),
            further_channels: &[],
            power: parts.power,
        },
    })
}

/// Step means are all but exact while each edge is over within the step that it opens and the
/// demodulator switches with it. Otherwise the shape inside a step matters, and it must be short.
fn steps_per_period(parts: &An2313) -> u32 {
    let node_s = parts.bias_generator.load_kohm * parts.photodiode.capacitance_pf * 1e-9;
    let edge_periods = (node_s + parts.led_driver.settling_us * 1e-6) * parts.carrier.frequency_hz;
    let sharp = parts.carrier.demodulator_phase_deg == 0.0 && edge_periods < 1.0 / 32.0;
    parts.carrier.steps_per_period.max(if sharp { 2 } else { 64 })
}
