//! An LED's spectrum, as the photodiode sees it.

use super::absorption::Absorbers;
use oxitwin_scenario::Probe;
use oxitwin_scenario::hardware::Led;

/// Lines either side of the peak.
const HALF_LINES: i32 = 10;
/// Tissue passes the long tail of a red LED far better than its peak, so the sum reaches wide.
const REACH_DEVIATIONS: f64 = 4.0;
const FWHM_PER_DEVIATION: f64 = 2.354_820_045;

const NOMINAL_TEMPERATURE_C: f64 = 25.0;
/// Red and infrared: the middles of the published 0.11-0.15 and 0.16-0.27.
const DRIFT_NM_PER_K: [f64; 2] = [0.13, 0.21];
const DIMMING_PER_K: f64 = 0.009;
/// Some red LEDs also emit between 800 and 850 nm.
const SECOND_PEAK_NM: f64 = 825.0;

/// Silicon, as (nm, A/W). The points at 660 and 900 nm are from OSI's oximetry photodiodes.
const RESPONSIVITY: [(f64, f64); 6] =
    [(400.0, 0.1), (660.0, 0.33), (900.0, 0.55), (950.0, 0.55), (1000.0, 0.45), (1100.0, 0.0)];

/// A narrow slice of an LED's light.
pub(super) struct Line {
    pub(super) wavelength_nm: f64,
    /// Photocurrent per unit of LED current if all of this slice reached the photodiode.
    pub(super) transfer: f64,
    pub(super) absorbers: Absorbers,
}

/// An LED as it is in this probe, at some temperature.
pub(super) struct Emitter {
    pub(super) peak_nm: f64,
    fwhm_nm: f64,
    watts_per_amp: f64,
    second_peak_share: f64,
}

impl Emitter {
    /// The red and the infrared LED.
    pub(super) fn pair(leds: &[Led; 2], probe: &Probe, temperature_c: f64) -> [Self; 2] {
        let warming_k = temperature_c - NOMINAL_TEMPERATURE_C;
        let shifts_nm = [probe.red_shift_nm, probe.ir_shift_nm];
        let second_peak_shares = [probe.red_second_peak_percent / 100.0, 0.0];
        std::array::from_fn(|led| Self {
            peak_nm: leds[led].wavelength_nm + shifts_nm[led] + DRIFT_NM_PER_K[led] * warming_k,
            fwhm_nm: leds[led].fwhm_nm,
            watts_per_amp: leds[led].mw_per_ma * libm::exp(-DIMMING_PER_K * warming_k),
            second_peak_share: second_peak_shares[led],
        })
    }

    /// All of the light at the peak wavelength.
    pub(super) fn peak_line(&self) -> Line {
        self.line(self.peak_nm, 1.0)
    }

    /// The Gaussian spectrum, and the second peak if there is one.
    pub(super) fn lines(&self) -> Vec<Line> {
        let offsets = (-HALF_LINES..=HALF_LINES)
            .map(|line| REACH_DEVIATIONS * f64::from(line) / f64::from(HALF_LINES));
        let weight = |deviations: f64| libm::exp(-0.5 * deviations * deviations);
        let scale = (1.0 - self.second_peak_share) / offsets.clone().map(weight).sum::<f64>();
        let deviation_nm = self.fwhm_nm / FWHM_PER_DEVIATION;
        let second_peak = (self.second_peak_share > 0.0)
            .then(|| self.line(SECOND_PEAK_NM, self.second_peak_share));
        offsets
            .map(|offset| self.line(self.peak_nm + offset * deviation_nm, scale * weight(offset)))
            .chain(second_peak)
            .collect()
    }

    /// Power at a wavelength, relative to the peak's. A line is drawn `least_fwhm_nm` wide, and the
    /// second peak as wide as the first.
    pub(super) fn relative_power(&self, wavelength_nm: f64, least_fwhm_nm: f64) -> f64 {
        let deviation_nm = self.fwhm_nm.max(least_fwhm_nm) / FWHM_PER_DEVIATION;
        let bell = |centre_nm: f64| {
            let deviations = (wavelength_nm - centre_nm) / deviation_nm;
            libm::exp(-0.5 * deviations * deviations)
        };
        let second_height = self.second_peak_share / (1.0 - self.second_peak_share);
        bell(self.peak_nm) + second_height * bell(SECOND_PEAK_NM)
    }

    fn line(&self, wavelength_nm: f64, share: f64) -> Line {
        Line {
            wavelength_nm,
            transfer: share * self.watts_per_amp * responsivity_a_per_w(wavelength_nm),
            absorbers: Absorbers::at(wavelength_nm),
        }
    }
}

fn responsivity_a_per_w(wavelength_nm: f64) -> f64 {
    let between = |&[(from_nm, from), (to_nm, to)]: &[(f64, f64); 2]| {
        let share = (wavelength_nm - from_nm) / (to_nm - from_nm);
        (0.0..=1.0).contains(&share).then_some(from + (to - from) * share)
    };
    RESPONSIVITY.array_windows().find_map(between).unwrap_or(0.0)
}
