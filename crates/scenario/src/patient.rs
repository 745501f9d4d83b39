//! Who wears the probe.

use crate::{Preset, Trend};

section! {
    /// The patient's blood and circulation.
    pub struct Patient {
        /// A kind of patient. It changes the defaults below; any field that is written wins.
        preset: Preset = Preset::Adult;
        /// Functional arterial saturation, HbO2 / (HbO2 + Hb).
        sao2_percent: Trend = 98.0.into(), in 0.0..=100.0;
        /// Mean heart rate.
        heart_rate_bpm: Trend = 72.0.into(), in 20.0..=300.0;
        /// The pattern of the beats.
        rhythm: Rhythm = Rhythm::Sinus;
        /// Slow and beat-to-beat variation of the interval at rest, RMS. It shrinks at higher rates.
        heart_rate_variability_percent: f64 = 2.5, in 0.0..=20.0;
        /// Infrared AC/DC, peak to peak.
        perfusion_percent: Trend = 2.0.into(), in 0.01..=20.0;
        /// Variation of beat size with the tone of the vessels, RMS, apart from breathing and filling.
        vasomotion_percent: f64 = 15.0, in 0.0..=40.0;
        /// Height of the diastolic wave as a share of the systolic wave.
        diastolic_wave: Trend = 0.3.into(), in 0.0..=1.0;
        /// Stiffer arteries round the peak and bring the diastolic wave forward, until the notch is gone.
        age_years: f64 = 30.0, in 0.0..=110.0;
        /// Venous blood that pulses with the heart, as a share of the arterial pulse.
        venous_pulsation: Trend = 0.0.into(), in 0.0..=5.0;
        /// Total haemoglobin.
        hemoglobin_g_dl: Trend = 15.0.into(), in 2.0..=25.0;
        /// Carboxyhaemoglobin as a share of all haemoglobin.
        cohb_percent: Trend = 0.0.into(), in 0.0..=100.0;
        /// Methaemoglobin as a share of all haemoglobin.
        methb_percent: Trend = 0.0.into(), in 0.0..=100.0;
        /// Melanosome share of the epidermis: light skin 1-6, medium 11-16, dark 18-43.
        melanin_percent: f64 = 3.0, in 0.0..=50.0;
        /// Two coats on the nail. Only a finger in transmission has one in the light's way.
        nail_polish: NailPolish = NailPolish::Bare;
        /// How breathing shows in the pulse.
        respiration: Respiration = Respiration::default();
    }
    base: preset => Self::of_preset;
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

variants! {
    /// The pattern of the beats. `heart_rate_bpm` stays their mean rate, pauses apart.
    #[derive(Copy)]
    #[non_exhaustive]
    pub enum Rhythm {
        /// The normal rhythm.
        Sinus,
        /// Irregular intervals with no memory of the last.
        AtrialFibrillation {
            /// Scatter of the intervals, RMS.
            irregularity_percent: f64 = 20.0, in 0.0..=40.0;
        },
        /// Early, small beats at random, each followed by a compensating pause.
        PrematureBeats {
            /// Their share of all beats.
            share_percent: f64 = 10.0, in 0.0..=50.0;
            /// The interval before one, as a share of the normal interval.
            coupling_percent: f64 = 65.0, in 40.0..=95.0;
        },
        /// Every second beat is premature.
        Bigeminy {
            /// The interval before one, as a share of the normal interval.
            coupling_percent: f64 = 65.0, in 40.0..=95.0;
        },
        /// Sinus rhythm that stops now and then.
        Pauses {
            /// From the end of one pause to the start of the next.
            every_s: f64 = 20.0, in 1.0..=3600.0;
            /// From the beat before a pause to the beat after it.
            length_s: f64 = 3.0, in 0.5..=60.0;
        },
        /// No beats.
        Asystole,
    }
}

variants! {
    /// The colour on the nail.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum NailPolish {
        /// No polish.
        Bare,
        /// Clear to both LEDs.
        Red,
        /// Absorbs red light strongly.
        Blue,
        /// Absorbs red light.
        Green,
        /// Absorbs both.
        Black,
    }
}
