//! One random stream per source, so that switching a source on moves no other.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The random numbers of one named source.
#[derive(Clone)]
pub(crate) struct Stream(Xoshiro256PlusPlus);

impl Stream {
    pub(crate) fn new(seed: u64, source: &str) -> Self {
        // FNV-1a, because the standard library's hashers may change between releases.
        let bytes = seed.to_le_bytes().into_iter().chain(source.bytes());
        let key = bytes.fold(0xcbf2_9ce4_8422_2325, |key: u64, byte| {
            (key ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
        Self(Xoshiro256PlusPlus::seed_from_u64(key))
    }

    /// Mean 0, variance 1.
    #[inline]
    pub(crate) fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    /// 64 random bits.
    #[inline]
    pub(crate) fn word(&mut self) -> u64 {
        self.0.random()
    }

    /// From 0 up to 1.
    pub(crate) fn uniform(&mut self) -> f64 {
        self.0.random()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Users' snapshots depend on these. If a dependency moves them, hold that dependency back.
    #[test]
    fn first_draws_are_pinned() {
        let mut stream = Stream::new(1, "heart");
        assert_eq!(
            [stream.normal(), stream.normal(), stream.uniform()],
            [-1.387152947088455, -0.6291670686072303, 0.03166575798142457]
        );
    }

    #[test]
    fn seeds_and_sources_give_different_streams() {
        let first = |seed, source| Stream::new(seed, source).uniform();
        assert_ne!(first(1, "heart"), first(2, "heart"));
        assert_ne!(first(1, "heart"), first(1, "shot"));
    }
}
