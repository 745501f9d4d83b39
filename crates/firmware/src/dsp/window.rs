//! A sliding window and its statistics.

use super::saturate;

/// The last `N` values, or all of them until there are `N`. Exact for any `i32`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window<const N: usize> {
    newest_first: [i32; N],
    len: usize,
}

impl<const N: usize> Default for Window<N> {
    fn default() -> Self {
        Self { newest_first: [0; N], len: 0 }
    }
}

impl<const N: usize> Window<N> {
    /// Adds a value, and drops the oldest if the window is full.
    pub(crate) fn push(&mut self, mut value: i32) {
        for slot in &mut self.newest_first {
            value = core::mem::replace(slot, value);
        }
        self.len = N.min(self.len + 1);
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = i32> {
        self.newest_first.iter().copied().take(self.len)
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_full(&self) -> bool {
        self.len == N
    }

    /// The mean, rounded down. Zero while empty.
    pub(crate) fn mean(&self) -> i32 {
        let sum: i64 = self.values().map(i64::from).sum();
        sum.checked_div_euclid(self.len as i64).map_or(0, saturate)
    }

    /// The middle value, or the upper of the middle two. Zero while empty.
    pub(crate) fn median(&self) -> i32 {
        self.ranked(self.len / 2)
    }

    /// The value at `index` if they were sorted, or else the greatest. Zero while empty.
    pub(crate) fn ranked(&self, index: usize) -> i32 {
        // Counting ranks takes N² steps, but no scratch copy and far less flash than a sort.
        let rank = |value: i32| self.values().filter(|&other| other < value).count();
        self.values().filter(|&value| rank(value) <= index).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn mean_and_median_match_a_sorted_copy() {
        let stream = [5, -3, 5, 5, i32::MAX, i32::MAX, 0, -7, i32::MIN, i32::MIN, 2, 1, 1, 9];
        let mut window = Window::<5>::default();
        assert_eq!((window.mean(), window.median()), (0, 0));
        for (index, &value) in stream.iter().enumerate() {
            window.push(value);
            let mut held: Vec<i32> = stream[index.saturating_sub(4)..=index].into();
            held.sort_unstable();
            let mean = held.iter().copied().map(f64::from).sum::<f64>() / held.len() as f64;
            assert_eq!(f64::from(window.mean()), mean.floor());
            assert_eq!(window.median(), held[held.len() / 2]);
            assert_eq!(window.is_full(), index >= 4);
        }
    }
}
