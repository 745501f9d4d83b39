//! Parts that several devices use.

section! {
    /// A probe LED with a Gaussian spectrum.
    pub struct Led {
        /// Peak wavelength.
        wavelength_nm: f64 = 660.0, in 610.0..=980.0;
        /// Full width of the spectrum at half its height.
        fwhm_nm: f64 = 25.0, in 0.0..=120.0;
        /// Optical power per unit of current.
        mw_per_ma: f64 = 0.09, in 0.001..=1.0;
    }
}

impl Led {
    pub(super) fn infrared() -> Self {
        Self { wavelength_nm: 940.0, fwhm_nm: 50.0, mw_per_ma: 0.075 }
    }
}

section! {
    /// The programmable current source and the switch that feed the LEDs.
    pub struct LedDriver {
        /// Current at the largest code.
        full_scale_ma: f64 = 50.0, in 0.1..=1000.0;
        /// Time constant of the current's rise and fall.
        settling_us: f64 = 1.5, in 0.01..=1000.0;
        /// Change of the current with the supply voltage.
        supply_percent_per_v: f64 = 1.0, in 0.0..=40.0;
        /// White noise of the current, relative to it.
        noise_ppm_rt_hz: f64 = 10.0, in 0.0..=10_000.0;
    }
}

section! {
    /// A silicon photodiode.
    pub struct Photodiode {
        /// Active area.
        area_mm2: f64 = 7.5, in 0.1..=100.0;
        /// Junction capacitance, with the cable's.
        capacitance_pf: f64 = 30.0, in 1.0..=10_000.0;
        /// Current in the dark.
        dark_na: f64 = 5.0, in 0.0..=10_000.0;
    }
}

section! {
    /// A transistor that sinks the slow part of the photocurrent, steered by the PGA's output.
    pub struct BiasGenerator {
        /// Without it the load resistor takes all of the photocurrent.
        enabled: bool = true;
        /// The load resistor: the impedance at the carrier.
        load_kohm: f64 = 100.0, in 1.0..=10_000.0;
        /// The transistor's emitter resistor. The PGA's rail over this is the most it can sink.
        emitter_kohm: f64 = 22.0, in 1.0..=10_000.0;
        /// Time constant of the filter before the transistor's base.
        filter_ms: f64 = 5.6, in 0.1..=1000.0;
    }
}

section! {
    /// A programmable gain amplifier.
    pub struct Amplifier {
        /// Voltage gain.
        gain: f64 = 8.0, in 0.1..=1000.0;
        /// Largest output either side of analog ground.
        rail_v: f64 = 2.4, in 0.1..=15.0;
        /// White voltage noise at the input.
        noise_nv_rt_hz: f64 = 100.0, in 0.0..=100_000.0;
    }
}

section! {
    /// An amplifier that turns the photocurrent into a voltage.
    pub struct Transimpedance {
        /// The feedback resistor: the gain.
        feedback_kohm: f64 = 100.0, in 0.1..=100_000.0;
        /// The feedback capacitor. With the resistor it sets how fast a pulse settles.
        feedback_pf: f64 = 10.0, in 0.1..=100_000.0;
        /// Largest output either side of ground.
        rail_v: f64 = 3.3, in 0.1..=15.0;
    }
}

section! {
    /// What the device draws besides its LEDs, and from what.
    pub struct Power {
        /// Everything but the probe's LEDs.
        quiescent_ma: f64 = 50.0, in 0.0..=10_000.0;
        /// The battery that life is estimated for.
        battery_mah: f64 = 2000.0, in 0.001..=100_000.0;
    }
}
