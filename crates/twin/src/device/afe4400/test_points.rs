//! What the scope can show of the AFE4400.

use super::chip::Chip;
use super::period::Period;
use crate::clock::Clock;
use crate::scope::Stage;

/// Two periods at 500 Hz.
const PULSES_SPAN_S: f64 = 0.004;

pub(super) const LEDS: Stage = Stage {
    name: "leds",
    title: "LED current",
    explanation: "The timing registers light infrared in the second quarter of each period and red in the fourth. The dark quarters are for measuring the room.",
    unit: "mA",
    span_s: PULSES_SPAN_S,
};

pub(super) const TISSUE: Stage = Stage {
    name: "tissue",
    title: "Light through the tissue",
    explanation: "What is left of each flash, as photocurrent. Both colours share one gain, so the servo evens them out with the currents.",
    unit: "µA",
    span_s: PULSES_SPAN_S,
};

pub(super) const PHOTODIODE: Stage = Stage {
    name: "photodiode",
    title: "Photodiode current",
    explanation: "The flashes ride on the room's light and the dark current. Noise is not drawn here: the twin adds it where the filters collect it.",
    unit: "µA",
    span_s: 0.012,
};

pub(super) const TIA: Stage = Stage {
    name: "tia",
    title: "Transimpedance amplifier",
    explanation: "Twice the current times RF, up to 1 V. Each edge takes RF × CF to settle, and must be over early in its sample window.",
    unit: "V",
    span_s: PULSES_SPAN_S,
};

pub(super) const STAGE2: Stage = Stage {
    name: "stage2",
    title: "Ambient cancellation and gain",
    explanation: "The ambient DAC takes the room's light away in steps of 0.2 V, and centres what is left on zero. The gain then fills the converter's range.",
    unit: "V",
    span_s: PULSES_SPAN_S,
};

pub(super) const FILTERS: Stage = Stage {
    name: "filters",
    title: "Sampled filters",
    explanation: "Four capacitors each follow one phase and hold it. The converter reads them in turn: red, ambient, infrared, ambient.",
    unit: "V",
    span_s: PULSES_SPAN_S,
};

pub(super) const ADC: Stage = Stage {
    name: "adc",
    title: "22-bit ADC",
    explanation: "Four codes in each period. The chip also subtracts each ambient code from its LED's, and those differences go to the algorithm.",
    unit: "code",
    span_s: 0.012,
};

pub(super) fn led_current(period: &Period, clock: &Clock) -> Vec<f64> {
    period.trace(clock, |span, _| span.led_a)
}

pub(super) fn led_light(period: &Period, clock: &Clock) -> Vec<f64> {
    period.trace(clock, |span, _| span.led_light_a)
}

pub(super) fn converter_input(period: &Period, clock: &Clock) -> Vec<f64> {
    period.trace(clock, |span, _| span.converter_input_v)
}

pub(super) fn codes(chip: &Chip, _: &Clock) -> Vec<f64> {
    (0..4).map(|phase| chip.result(phase).into()).collect()
}
