//! Who wears the probe.

use crate::Trend;

section! {
    /// The patient's blood and circulation.
    pub struct Patient {
        /// Functional arterial saturation, HbO2 / (HbO2 + Hb).
        sao2_percent: Trend = 98.0.into(), in 0.0..=100.0;
        /// Mean heart rate.
        heart_rate_bpm: Trend = 72.0.into(), in 20.0..=300.0;
        /// Slow and beat-to-beat variation of the interval at rest, RMS. It shrinks at higher rates.
        heart_rate_variability_percent: f64 = 2.5, in 0.0..=20.0;
        /// Infrared AC/DC, peak to peak.
        perfusion_percent: Trend = 2.0.into(), in 0.01..=20.0;
        /// Height of the diastolic wave as a share of the systolic wave.
        diastolic_wave: Trend = 0.3.into(), in 0.0..=1.0;
        /// Total haemoglobin.
        hemoglobin_g_dl: Trend = 15.0.into(), in 2.0..=25.0;
        /// Carboxyhaemoglobin as a share of all haemoglobin.
        cohb_percent: Trend = 0.0.into(), in 0.0..=100.0;
        /// Methaemoglobin as a share of all haemoglobin.
        methb_percent: Trend = 0.0.into(), in 0.0..=100.0;
        /// Melanosome share of the epidermis: light skin 1-6, medium 11-16, dark 18-43.
        melanin_percent: f64 = 3.0, in 0.0..=50.0;
        /// How breathing shows in the pulse.
        respiration: Respiration = Respiration::default();
    }
}

section! {
    /// How breathing shows in the pulse.
    pub struct Respiration {
        /// Breaths per minute.
        rate_per_min: Trend = 14.0.into(), in 2.0..=100.0;
        /// Swing of venous volume, peak to peak, as a share of the pulse.
        baseline: Trend = 0.15.into(), in 0.0..=10.0;
        /// Swing of beat size either side of its mean.
        amplitude_percent: Trend = 5.0.into(), in 0.0..=80.0;
        /// Swing of heart rate either side of its mean, at rest (sinus arrhythmia).
        rate_modulation_percent: Trend = 3.0.into(), in 0.0..=30.0;
    }
}
