//! The devices and firmware that a scenario can name.

/// A simulated oximeter's hardware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Device {
    /// Cypress AN2313.
    An2313,
    /// Carreiras's prototype.
    Carreiras,
    /// Microchip's dsPIC design.
    Dspic,
    /// TI's wrist design on the AFE4400.
    Afe4400,
    /// Cypress AN2158.
    An2158,
    /// Maxim's MAX30102 module.
    Max30102,
}

impl Device {
    /// Every device.
    pub const ALL: &[Self] =
        &[Self::An2313, Self::Dspic, Self::Afe4400, Self::An2158, Self::Carreiras, Self::Max30102];

    /// The name in scenarios and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::An2313 => "an2313",
            Self::Carreiras => "carreiras",
            Self::Dspic => "dspic",
            Self::Afe4400 => "afe4400",
            Self::An2158 => "an2158",
            Self::Max30102 => "max30102",
        }
    }

    /// One line about the design.
    pub fn summary(self) -> &'static str {
        match self {
            Self::An2313 => "Cypress AN2313: 5 kHz carrier, synchronous demodulator, 13-bit ADC",
            Self::Carreiras => "Carreiras 2013: antiparallel LEDs, 16-bit ADC streamed at 20 kHz",
            Self::Dspic => "Microchip dsPIC: pulsed LEDs, TIA and high-pass, 12-bit ADC",
            Self::Afe4400 => {
                "TI AFE4400: pulsed LEDs, ambient cancellation, 22-bit ADC, diagnostics"
            }
            Self::An2158 => {
                "Cypress AN2158: infrared pulse meter with AGC and a graphic LCD; no SpO2"
            }
            Self::Max30102 => "Maxim MAX30102: reflective module, 18-bit ADC and FIFO on I2C",
        }
    }

    /// Whether it has the two wavelengths that SpO2 needs.
    pub fn measures_spo2(self) -> bool {
        match self {
            Self::An2313 => true,
            Self::Carreiras => true,
            Self::Dspic => true,
            Self::Afe4400 => true,
            Self::An2158 => false,
            Self::Max30102 => true,
        }
    }

    /// Whether its radio, log, battery and charger are modelled.
    pub fn has_wrist_unit(self) -> bool {
        self == Self::Afe4400
    }

    /// The firmware that runs when none is named.
    pub fn default_firmware(self) -> Firmware {
        match self {
            Self::An2313 => Firmware::An2313,
            Self::Carreiras => Firmware::Carreiras,
            Self::Dspic => Firmware::Dspic,
            Self::Afe4400 => Firmware::Afe4400,
            Self::An2158 => Firmware::An2158,
            Self::Max30102 => Firmware::Robust,
        }
    }
}

/// A built-in firmware, or the place of one's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Firmware {
    /// The AN2313 pipeline with the note's errors mended.
    An2313,
    /// The AN2313 pipeline exactly as printed.
    An2313Literal,
    /// Carreiras's chain with a fitted curve.
    Carreiras,
    /// Carreiras's chain with the curve as printed.
    CarreirasPrinted,
    /// The pipeline of Microchip's dsPIC design.
    Dspic,
    /// The pipeline of TI's wrist design.
    Afe4400,
    /// The AN2158 pulse meter.
    An2158,
    /// Tells arterial blood from motion, on any device with two wavelengths.
    Robust,
    /// One that whoever runs the scenario supplies. A file never says where it is.
    Own,
}

impl Firmware {
    /// Every built-in firmware.
    pub const ALL: &[Self] = &[
        Self::An2313,
        Self::An2313Literal,
        Self::Dspic,
        Self::Afe4400,
        Self::An2158,
        Self::Carreiras,
        Self::CarreirasPrinted,
        Self::Robust,
    ];

    /// The name in scenarios and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::An2313 => "an2313",
            Self::An2313Literal => "an2313-literal",
            Self::Robust => "robust",
            Self::Own => "own",
            Self::Carreiras => "carreiras",
            Self::CarreirasPrinted => "carreiras-printed",
            Self::Dspic => "dspic",
            Self::Afe4400 => "afe4400",
            Self::An2158 => "an2158",
        }
    }

    /// One line about the algorithm.
    pub fn summary(self) -> &'static str {
        match self {
            Self::An2313 => "The note's pipeline with its errors mended",
            Self::Robust => "Tells arterial blood from motion, with perfusion index and alarms",
            Self::Own => "Yours, given with `--firmware-cmd` or from Rust",
            Self::An2313Literal => "The note's arithmetic and timing, bit for bit",
            Self::Carreiras => "The paper's chain over a 5 s window, with a fitted curve",
            Self::CarreirasPrinted => {
                "The same with the printed curve, which never reads under 97 %"
            }
            Self::Dspic => "513-tap band-pass, RMS ratio and a look-up table",
            Self::Afe4400 => "AC over DC of each beat, and A - B R",
            Self::An2158 => "Heart rate alone, from a median of intervals or a timed count",
        }
    }

    /// Whether calibrating it gives a look-up table. Any firmware can use one.
    pub fn calibrates_to_table(self) -> bool {
        matches!(self, Self::Dspic | Self::Robust)
    }

    /// Whether it ships with its source's printed curve, and not with what `calibrate` finds.
    pub fn ships_printed_curve(self) -> bool {
        self == Self::CarreirasPrinted
    }

    /// Whether it can drive `device`.
    pub fn runs_on(self, device: Device) -> bool {
        match self {
            Self::An2313 | Self::An2313Literal => device == Device::An2313,
            Self::Carreiras | Self::CarreirasPrinted => device == Device::Carreiras,
            Self::Dspic => device == Device::Dspic,
            Self::Robust | Self::Own => device.measures_spo2(),
            Self::Afe4400 => device == Device::Afe4400,
            Self::An2158 => device == Device::An2158,
        }
    }
}
