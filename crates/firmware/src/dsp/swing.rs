//! The extremes of a stretch of signal.

/// The least and greatest sample so far. Exact for any `i32`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Swing {
    extremes: Option<(i32, i32)>,
}

impl Swing {
    pub(crate) fn push(&mut self, sample: i32) {
        let (least, greatest) = self.extremes.unwrap_or((sample, sample));
        self.extremes = Some((least.min(sample), greatest.max(sample)));
    }

    /// Zero while empty.
    pub(crate) fn peak_to_peak(&self) -> u32 {
        self.extremes.map_or(0, |(least, greatest)| greatest.abs_diff(least))
    }

    /// Halfway between the extremes. Zero while empty.
    pub(crate) fn middle(&self) -> i32 {
        self.extremes.map_or(0, |(least, greatest)| least.midpoint(greatest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_the_whole_range() {
        let mut swing = Swing::default();
        [30, 10, 50, 20].into_iter().for_each(|sample| swing.push(sample));
        assert_eq!((swing.peak_to_peak(), swing.middle()), (40, 30));
        [i32::MIN, i32::MAX].into_iter().for_each(|sample| swing.push(sample));
        assert_eq!((swing.peak_to_peak(), swing.middle()), (u32::MAX, 0));
    }
}
