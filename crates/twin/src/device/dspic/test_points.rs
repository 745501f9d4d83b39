//! What the scope can show of the dsPIC oximeter.

use crate::scope::Stage;

/// Two turns of the LEDs.
const TURNS_SPAN_S: f64 = 0.004;

pub(super) const LEDS: Stage = Stage {
    name: "leds",
    title: "LED current",
    explanation: "A red pulse and an infrared one take turns. The DAC gives each its own current.",
    unit: "mA",
    span_s: TURNS_SPAN_S,
};

pub(super) const TISSUE: Stage = Stage {
    name: "tissue",
    title: "Light through the tissue",
    explanation: "The LEDs' light as photocurrent. The servo makes both pulses about equally tall; the heart changes them by a few percent.",
    unit: "µA",
    span_s: TURNS_SPAN_S,
};

pub(super) const PHOTODIODE: Stage = Stage {
    name: "photodiode",
    title: "Photodiode current",
    explanation: "The pulses stand on the room's light and the dark current, with shot and thermal noise.",
    unit: "µA",
    span_s: 0.016,
};

pub(super) const TIA: Stage = Stage {
    name: "tia",
    title: "Transimpedance amplifier",
    explanation: "Current becomes voltage, with rounded edges. The room's light is still in it, and strong sunlight pins it to the rail.",
    unit: "mV",
    span_s: TURNS_SPAN_S,
};

pub(super) const HIGH_PASS: Stage = Stage {
    name: "high_pass",
    title: "High-pass filter",
    explanation: "Steady light and most flicker are gone. Each pulse droops, and leaves an undershoot that fades before the next one.",
    unit: "mV",
    span_s: TURNS_SPAN_S,
};

pub(super) const AMPLIFIER: Stage = Stage {
    name: "amplifier",
    title: "Gain and offset",
    explanation: "The offset lifts the dark level into the converter's range. The undershoot is cut off at ground, between samples.",
    unit: "V",
    span_s: TURNS_SPAN_S,
};

pub(super) const ADC: Stage = Stage {
    name: "adc",
    title: "12-bit ADC",
    explanation: "Four codes a turn: dark, red, dark, infrared. This is all that the firmware sees.",
    unit: "code",
    span_s: 0.016,
};
