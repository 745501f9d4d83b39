//! Turns a chip's periods into samples at one fixed rate, so that no algorithm needs to know
//! the timing. A sample is the mean over its own stretch of time.

use crate::Status;

/// The levels of red and infrared, or why there are none.
pub(crate) type Turn = Result<[i32; 2], Status>;

#[derive(Clone, Debug)]
pub(crate) struct Pacer {
    period_counts: u32,
    sample_counts: u32,
    filled_counts: u32,
    /// Of level times counts, unless some of the sample so far was unusable.
    sums: Result<[i64; 2], Status>,
}

impl Pacer {
    /// Both lengths are in counts of any one clock.
    pub(crate) fn new(period_counts: u32, sample_counts: u32) -> Self {
        Self { period_counts, sample_counts, filled_counts: 0, sums: Ok([0; 2]) }
    }

    /// Takes a period, and hands each sample that ends in it to `deliver`.
    pub(crate) fn push(&mut self, turn: Turn, mut deliver: impl FnMut(Turn)) {
        let mut left_counts = self.period_counts;
        while left_counts > 0 {
            let counts = left_counts.min(self.sample_counts - self.filled_counts);
            let weighed = |level: i32| i64::from(level) * i64::from(counts);
            self.sums = turn.and_then(|[red, infrared]| {
                self.sums
                    .map(|[reds, infrareds]| [reds + weighed(red), infrareds + weighed(infrared)])
            });
            left_counts -= counts;
            self.filled_counts = (self.filled_counts + counts) % self.sample_counts;
            if self.filled_counts == 0 {
                let sums = core::mem::replace(&mut self.sums, Ok([0; 2]));
                deliver(
                    sums.map(|sums| sums.map(|sum| (sum / i64::from(self.sample_counts)) as i32)),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    fn paced(period_counts: u32, turns: &[Turn]) -> Vec<Turn> {
        let (mut pacer, mut samples) = (Pacer::new(period_counts, 8000), Vec::new());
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
