//! Microchip's dsPIC oximeter. A tick is one turn of the LEDs: a red pulse, then an infrared one.
//!
//! ```text
//!  DAC -> switch -> LED -> tissue -> photodiode -> TIA -> high-pass -> gain, offset -> ADC
//!   ^                room light --^                                                     |
//!   '------------------------------- LED currents -------------------- firmware <-------'
//! ```

mod board;
mod test_points;

use super::{Datasheet, Wired};
use crate::Error;
use crate::analog::led_driver::{Gate, LedCurrents};
use crate::analog::offset::Offset;
use crate::analog::sampling_adc::{Codes, SamplingAdc};
use crate::analog::{
    Wire, amplifier, high_pass, led_driver, led_supply, mains_pickup, offset, photodiode,
    sampling_adc, transimpedance,
};
use crate::clock::Clock;
use crate::optics::{Sensor, ambient, light_path};
use crate::own::Socket;
use crate::wiring::Wiring;
use oxitwin_firmware::dspic::{FULL_SCALE, MAX_CURRENT_CODE, SAMPLE_RATE_HZ};
use oxitwin_scenario::Scenario;
use oxitwin_scenario::hardware::Dspic;

/// A mean over 40 µs has about the noise bandwidth that the TIA leaves to a real sample.
const STEPS: usize = 50;
/// Red and infrared. Each pulse starts right after its dark sample.
const DARK_STEPS: [usize; 2] = [0, STEPS / 2];

pub(super) fn wire(
    scenario: &Scenario,
    socket: Option<&Socket>,
    wiring: &mut Wiring,
) -> Result<Wired, Error> {
    let parts = &scenario.hardware.dspic;
    let clock = Clock::new(1.0 / f64::from(SAMPLE_RATE_HZ), STEPS);
    let gates = DARK_STEPS.map(|dark_step| {
        let start_s = (dark_step + 1) as f64 * clock.step_s();
        Gate::pulse(start_s..start_s + parts.pulse_us * 1e-6, &parts.led_driver, &clock)
    });
    let supply = led_supply::parts(&parts.led_driver, scenario, &clock);
    let load_ohm = parts.tia.feedback_kohm * 1e3;
    let detector = photodiode::parts(&parts.photodiode, load_ohm, scenario, &clock);
    let gain = amplifier::parts(&parts.amplifier, scenario, &clock);
    let offset = Offset { offset_v: parts.offset_mv * 1e-3, rail_v: parts.amplifier.rail_v };
    let adc = sampling_adc::parts(converter(parts, &clock), scenario);

    wiring
        .share(Wire::new(&clock))
        .share(LedCurrents::new(gates))
        .share(Codes::default())
        .stage("leds", led_driver::parts(&parts.led_driver, scenario), led_driver::drive)
        .optional_stage("supply", supply, led_supply::disturb)
        .test_point::<LedCurrents>(test_points::LEDS)
        .stage("tissue", (), light_path::shine)
        .test_point::<Wire>(test_points::TISSUE)
        .stage("ambient", ambient::parts(scenario, &clock), ambient::leak_in)
        .optional_stage("mains", mains_pickup::parts(scenario, &clock), mains_pickup::couple)
        .stage("photodiode", detector, photodiode::detect)
        .test_point::<Wire>(test_points::PHOTODIODE)
        .stage("tia", transimpedance::parts(&parts.tia, &clock), transimpedance::convert)
        .test_point::<Wire>(test_points::TIA)
        .stage("high_pass", high_pass::parts(parts.high_pass_hz, &clock), high_pass::couple)
        .test_point::<Wire>(test_points::HIGH_PASS)
        .stage("amplifier", gain, amplifier::amplify)
        .stage("offset", offset, offset::lift)
        .test_point::<Wire>(test_points::AMPLIFIER)
        .stage("adc", adc, sampling_adc::sample)
        .test_point::<Codes>(test_points::ADC);
    let (controller, output) = board::power_up(scenario, socket)?;
    wiring.stage("firmware", controller, board::interrupt).share(output).share(clock);

    Ok(Wired {
        sensor: Sensor {
            leds: [parts.red_led.clone(), parts.ir_led.clone()],
            photodiode_area_mm2: parts.photodiode.area_mm2,
            module_spacing_mm: None,
        },
        datasheet: Datasheet {
            sample_rate_hz: SAMPLE_RATE_HZ.into(),
            full_scale_code: FULL_SCALE.into(),
            usual_code: None,
            max_current_code: MAX_CURRENT_CODE,
            further_channels: &["red_dark", "ir_dark"],
            power: parts.power.clone(),
        },
    })
}

/// It samples dark, red, dark, infrared.
fn converter(parts: &Dspic, clock: &Clock) -> SamplingAdc {
    let delay_steps = (parts.sample_delay_us * 1e-6 / clock.step_s()) as usize;
    SamplingAdc {
        steps: DARK_STEPS.iter().flat_map(|&dark| [dark, dark + 1 + delay_steps]).collect(),
        volts_per_code: parts.adc_reference_v / f64::from(FULL_SCALE + 1),
        codes: 0..=FULL_SCALE.into(),
        noise_rms_codes: parts.adc_noise_codes,
    }
}
