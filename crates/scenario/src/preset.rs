//! Kinds of patient. The values are typical textbook figures, not a population's statistics.

use crate::{Patient, Respiration};

variants! {
    /// A kind of patient.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Preset {
        /// A healthy adult at rest: the defaults as listed.
        Adult,
        /// 96 %, 140 bpm, 1 % perfusion, 17 g/dL, diastolic wave 0.1, 45 breaths a minute, age 0.
        Neonate,
        /// 100 bpm, 1.8 % perfusion, 12.5 g/dL, 22 breaths a minute, 6 % sinus arrhythmia, age 6.
        Child,
        /// 48 bpm, 5 % perfusion, diastolic wave 0.5, 4 % variability, 10 breaths a minute, 6 % sinus arrhythmia, age 25.
        Athlete,
        /// 95 %, 1.5 % perfusion, 13 g/dL, 1.2 % variability, 17 breaths a minute, 1 % sinus arrhythmia, age 80.
        Elderly,
        /// 92 %, 125 bpm, 0.3 % perfusion, 9 g/dL, diastolic wave 0.1, 1 % variability, 28 breaths a minute that swing the beats by 20 % and the baseline by 0.6.
        Shock,
        /// 96 %, 80 bpm, 1.5 % perfusion, 16 g/dL, 8 % COHb, age 55.
        Smoker,
    }
}

impl Patient {
    pub(crate) fn of_preset(&preset: &Preset) -> Self {
        let adult = Self { preset, ..Self::default() };
        let breathing = |rate_per_min: f64, rate_modulation_percent: f64| Respiration {
            rate_per_min: rate_per_min.into(),
            rate_modulation_percent: rate_modulation_percent.into(),
            ..Respiration::default()
        };
        match preset {
            Preset::Adult => adult,
            Preset::Neonate => Self {
                age_years: 0.0,
                sao2_percent: 96.0.into(),
                heart_rate_bpm: 140.0.into(),
                perfusion_percent: 1.0.into(),
                hemoglobin_g_dl: 17.0.into(),
                diastolic_wave: 0.1.into(),
                respiration: breathing(45.0, 3.0),
                ..adult
            },
            Preset::Child => Self {
                age_years: 6.0,
                heart_rate_bpm: 100.0.into(),
                perfusion_percent: 1.8.into(),
                hemoglobin_g_dl: 12.5.into(),
                respiration: breathing(22.0, 6.0),
                ..adult
            },
            Preset::Athlete => Self {
                age_years: 25.0,
                heart_rate_bpm: 48.0.into(),
                heart_rate_variability_percent: 4.0,
                perfusion_percent: 5.0.into(),
                diastolic_wave: 0.5.into(),
                respiration: breathing(10.0, 6.0),
                ..adult
            },
            Preset::Elderly => Self {
                age_years: 80.0,
                sao2_percent: 95.0.into(),
                heart_rate_variability_percent: 1.2,
                perfusion_percent: 1.5.into(),
                hemoglobin_g_dl: 13.0.into(),
                respiration: breathing(17.0, 1.0),
                ..adult
            },
            Preset::Shock => Self {
                sao2_percent: 92.0.into(),
                heart_rate_bpm: 125.0.into(),
                heart_rate_variability_percent: 1.0,
                perfusion_percent: 0.3.into(),
                hemoglobin_g_dl: 9.0.into(),
                diastolic_wave: 0.1.into(),
                respiration: Respiration {
                    amplitude_percent: 20.0.into(),
                    baseline: 0.6.into(),
                    ..breathing(28.0, 3.0)
                },
                ..adult
            },
            Preset::Smoker => Self {
                age_years: 55.0,
                sao2_percent: 96.0.into(),
                heart_rate_bpm: 80.0.into(),
                perfusion_percent: 1.5.into(),
                hemoglobin_g_dl: 16.0.into(),
                cohb_percent: 8.0.into(),
                ..adult
            },
        }
    }
}
