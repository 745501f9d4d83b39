//! Turns the chip's periods into samples at one fixed rate, so that no algorithm needs to know
//! the timing. A sample is the mean over its own stretch of time; at 500 Hz it is the period's.

use super::SAMPLE_RATE_HZ;
use super::config::COUNTS_PER_S;
use super::driver::Turn;
use crate::Status;

const SAMPLE_COUNTS: u32 = COUNTS_PER_S / SAMPLE_RATE_HZ as u32;

#[derive(Clone, Debug)]
pub(super) struct Pacer {
    period_counts: u32,
    filled_counts: u32,
    /// Of level times counts, unless some of the sample so far was unusable.
    sums: Result<[i64; 2], Status>,
}

impl Pacer {
    pub(super) fn new(period_counts: u32) -> Self {
        Self { period_counts, filled_counts: 0, sums: Ok([0; 2]) }
    }

    /// Takes a period, and hands each sample that ends in it to `deliver`.
    pub(super) fn push(&mut self, turn: Turn, mut deliver: impl FnMut(Turn)) {
        let mut left_counts = self.period_counts;
        while left_counts > 0 {
            let counts = left_counts.min(SAMPLE_COUNTS - self.filled_counts);
            let weighed = |level: i32| i64::from(level) * i64::from(counts);
            self.sums = turn.and_then(|[red, infrared]| {
                self.sums
                    .map(|[reds, infrareds]| [reds + weighed(red), infrareds + weighed(infrared)])
            });
            left_counts -= counts;
            self.filled_counts = (self.filled_counts + counts) % SAMPLE_COUNTS;
            if self.filled_counts == 0 {
                let sums = core::mem::replace(&mut self.sums, Ok([0; 2]));
                deliver(sums.map(|sums| sums.map(|sum| (sum / i64::from(SAMPLE_COUNTS)) as i32)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    fn paced(period_counts: u32, turns: &[Turn]) -> Vec<Turn> {
        let (mut pacer, mut samples) = (Pacer::new(period_counts), Vec::new());
        turns.iter().for_each(|&turn| pacer.push(turn, |sample| samples.push(sample)));
        samples
    }

    #[test]
    fn a_sample_is_the_mean_over_its_time() {
        let turns = [Ok([10, -10]), Ok([30, -30])];
        assert_eq!(paced(8000, &turns), turns);
        assert_eq!(paced(4000, &turns), [Ok([20, -20])]);
        assert_eq!(paced(12_000, &turns), [Ok([10, -10]), Ok([20, -20]), Ok([30, -30])]);
    }

    #[test]
    fn an_unusable_period_spoils_every_sample_that_it_touches() {
        let spoilt = Err(Status::Saturated);
        assert_eq!(paced(12_000, &[spoilt, Ok([5, 5])]), [spoilt, spoilt, Ok([5, 5])]);
    }
}
