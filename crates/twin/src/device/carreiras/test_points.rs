//! What the scope can show of Carreiras's prototype.

use crate::scope::Stage;

const TWO_TURNS_S: f64 = 0.004;

pub(super) const LEDS: Stage = Stage {
    name: "leds",
    title: "LED current",
    explanation: "One wire feeds both LEDs, which face opposite ways: a positive pulse lights red, a negative one infrared. A resistor sets the height, and nothing adjusts it.",
    unit: "mA",
    span_s: TWO_TURNS_S,
};

pub(super) const TISSUE: Stage = Stage {
    name: "tissue",
    title: "Light through the tissue",
    explanation: "Red, then infrared, then a long pause. The heartbeat is a slow change of a few percent in these heights.",
    unit: "µA",
    span_s: TWO_TURNS_S,
};

pub(super) const PHOTODIODE: Stage = Stage {
    name: "photodiode",
    title: "Photodiode current",
    explanation: "The room's light, the dark current, and shot and thermal noise join in, and lift the floor that the pulses stand on.",
    unit: "µA",
    span_s: 0.016,
};

pub(super) const TIA: Stage = Stage {
    name: "tia",
    title: "Transimpedance amplifier",
    explanation: "Current becomes voltage. No filter follows, so the room's light uses up the converter's range along with the LEDs'.",
    unit: "V",
    span_s: TWO_TURNS_S,
};

pub(super) const ADC: Stage = Stage {
    name: "adc",
    title: "16-bit ADC",
    explanation: "Forty codes a turn, four on each pulse, sent as two bytes each. The computer has to find the pulses in this stream by itself.",
    unit: "code",
    span_s: TWO_TURNS_S,
};
