//! The root mean square of a signal's varying part.

/// Running sums, exact for 4,096 samples within ±2²⁵. Beyond that they saturate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rms {
    count: u32,
    sum: i64,
    sum_of_squares: u64,
}

impl Rms {
    pub(crate) fn push(&mut self, value: i32) {
        self.count = self.count.saturating_add(1);
        self.sum = self.sum.saturating_add(value.into());
        self.sum_of_squares =
            self.sum_of_squares.saturating_add(u64::from(value.unsigned_abs()).pow(2));
    }

    /// The RMS about the mean, rounded down. Zero while empty.
    pub(crate) fn ac(&self) -> u32 {
        let count = u64::from(self.count.max(1));
        let mean = self.sum.unsigned_abs() / count;
        (self.sum_of_squares / count).saturating_sub(mean.saturating_pow(2)).isqrt() as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::f64::consts::{SQRT_2, TAU};

    #[test]
    fn a_sine_gives_its_amplitude_over_root_2_at_any_offset() {
        for offset in [0.0, 3e6, -2e7] {
            let mut rms = Rms::default();
            (0..50)
                .for_each(|n| rms.push((offset + 1e6 * (TAU * f64::from(n) / 50.0).sin()) as i32));
            assert!((f64::from(rms.ac()) * SQRT_2 / 1e6 - 1.0).abs() < 1e-4, "{offset}");
        }
        assert_eq!(Rms::default().ac(), 0);
    }
}
