//! What the patient really did. Only scoring and plots read it.

use crate::beats::between;
use oxitwin_scenario::Trend;

/// The true heart rate is the mean over this long.
const RATE_WINDOW_S: f64 = 10.0;

pub(crate) struct Truth<'a> {
    pub(crate) sao2_percent: &'a Trend,
    /// When each pulse began, in order.
    pub(crate) onsets_s: &'a [f64],
}

impl Truth<'_> {
    pub(crate) fn sao2(&self, t_s: f64) -> f64 {
        rounded(self.sao2_percent.at(t_s))
    }

    pub(crate) fn heart_rate_bpm(&self, t_s: f64) -> f64 {
        rounded(match self.beats_s(t_s - RATE_WINDOW_S, t_s) {
            beats @ [first_s, .., last_s] => 60.0 * (beats.len() - 1) as f64 / (last_s - first_s),
            beats => 60.0 * beats.len() as f64 / RATE_WINDOW_S,
        })
    }

    /// The onsets after `from_s`, up to `to_s`.
    pub(crate) fn beats_s(&self, from_s: f64, to_s: f64) -> &[f64] {
        between(self.onsets_s, from_s, to_s)
    }
}

/// To four decimals, which keeps JSON readable and is far below anything an oximeter resolves.
pub(crate) fn rounded(value: f64) -> f64 {
    // Adding zero turns -0.0 into 0.0.
    (value * 1e4).round() / 1e4 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn true_rate_is_the_mean_over_the_last_ten_seconds() {
        let onsets_s = [-3.0, 1.0, 2.0, 4.0, 7.0, 10.5];
        let truth = Truth { sao2_percent: &98.0.into(), onsets_s: &onsets_s };
        assert_eq!(truth.heart_rate_bpm(10.0), 30.0, "three intervals in six seconds");
        assert_eq!(truth.heart_rate_bpm(20.0), 6.0, "one beat in the window");
        assert_eq!(truth.heart_rate_bpm(21.0), 0.0);
    }
}
