//! The probe and the tissue inside it.

use crate::Trend;

section! {
    /// How the probe sits on the patient.
    pub struct Probe {
        /// Tissue between the LEDs and the photodiode.
        thickness_mm: f64 = 10.0, in 2.0..=30.0;
        /// Share of the room's light that reaches the photodiode.
        light_leak_percent: Trend = 1.0.into(), in 0.0..=100.0;
    }
}

section! {
    /// What the light passes through.
    pub struct Tissue {
        /// How absorption becomes attenuation.
        law: OpticalLaw = OpticalLaw::Scattered;
        /// Blood as a share of the tissue's volume.
        blood_percent: f64 = 5.0, in 0.1..=20.0;
        /// Arterial share of that blood.
        arterial_percent: f64 = 25.0, in 0.0..=100.0;
        /// Points by which venous saturation lies below arterial.
        venous_drop_percent: Trend = 10.0.into(), in 0.0..=100.0;
        /// Water as a share of bloodless tissue.
        water_percent: f64 = 60.0, in 0.0..=100.0;
        /// Reduced scattering coefficient at 500 nm.
        scattering_per_cm: f64 = 18.9, in 5.0..=100.0;
        /// Power by which scattering falls with wavelength.
        scattering_power: f64 = 1.286, in 0.0..=3.0;
    }
}

variants! {
    /// How absorption becomes attenuation.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum OpticalLaw {
        /// Beer-Lambert over the mean scattered path, summed across each LED's spectrum.
        Scattered,
        /// The textbook law: a straight path, one wavelength per LED, haemoglobin alone.
        Plain,
    }
}
