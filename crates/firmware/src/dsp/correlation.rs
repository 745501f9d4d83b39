//! How alike two signals are.

/// Running sums for the correlation of two signals whose means are zero.
/// They are exact for 32,767 samples within ±2²⁴.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Correlation {
    sum_xx: u64,
    sum_yy: u64,
    sum_xy: i64,
}

impl Correlation {
    pub(crate) fn push(&mut self, x: i32, y: i32) {
        let (x, y) = (i64::from(x), i64::from(y));
        self.sum_xx = self.sum_xx.saturating_add((x * x).unsigned_abs());
        self.sum_yy = self.sum_yy.saturating_add((y * y).unsigned_abs());
        self.sum_xy = self.sum_xy.saturating_add(x * y);
    }

    /// The coefficient from -100 to 100, or zero if either signal is flat.
    /// It is good to 2 points once each sum of squares passes 10,000.
    pub(crate) fn percent(&self) -> i32 {
        let norm = self.sum_xx.isqrt() * self.sum_yy.isqrt();
        let size = self.sum_xy.unsigned_abs().checked_div(norm / 100).unwrap_or(0).min(100);
        size as i32 * self.sum_xy.signum() as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::f64::consts::TAU;

    #[test]
    fn two_sines_correlate_as_the_cosine_of_their_phase() {
        for degrees in (0..=180).step_by(15) {
            let shift = f64::from(degrees).to_radians();
            let mut correlation = Correlation::default();
            for phase in (0..50).map(|n| TAU * f64::from(n) / 50.0) {
                correlation
                    .push((1e7 * phase.sin()) as i32, (300.0 * (phase + shift).sin()) as i32);
            }
            let error = f64::from(correlation.percent()) - 100.0 * shift.cos();
            assert!(error.abs() <= 2.0, "{degrees} degrees: off by {error}");
        }
        assert_eq!(Correlation::default().percent(), 0);
    }
}
