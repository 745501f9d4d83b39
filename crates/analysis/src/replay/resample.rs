//! Changes the rate of a stream with a windowed sinc, so that nothing aliases and nothing is delayed.

use super::even::{Even, Point, Values};
use std::collections::VecDeque;
use std::f64::consts::PI;

/// On each side. With a Blackman window, all is flat up to a third of the lower rate, and 70 dB
/// down from two thirds.
const LOBES: usize = 8;
const ENTRIES_PER_LOBE: usize = 256;

/// Yields a [`Point`] for each step of the new rate, from time 0.
pub(super) struct Resampled<I> {
    source: std::iter::Fuse<Even<I>>,
    /// Steps of the source in one of the output.
    stride: f64,
    kernel: Vec<f64>,
    index: u64,
    window: VecDeque<Point>,
    /// The source's index of the first point in the window.
    first: u64,
}

impl<I: Iterator<Item = (f64, Option<Values>)>> Resampled<I> {
    pub(super) fn new(source: I, from_hz: f64, to_hz: f64) -> Self {
        let entry = |index: usize| {
            let angle = PI * index as f64 / ENTRIES_PER_LOBE as f64;
            let sinc = if index == 0 { 1.0 } else { libm::sin(angle) / angle };
            let turn = angle / LOBES as f64;
            sinc * (0.42 + 0.5 * libm::cos(turn) + 0.08 * libm::cos(2.0 * turn))
        };
        Self {
            source: Even::new(source, from_hz).fuse(),
            stride: from_hz / to_hz,
            kernel: (0..=LOBES * ENTRIES_PER_LOBE).map(entry).collect(),
            index: 0,
            window: VecDeque::new(),
            first: 0,
        }
    }

    fn weight(&self, distance_steps: f64) -> f64 {
        let place = distance_steps.abs() / self.stride.max(1.0) * ENTRIES_PER_LOBE as f64;
        match self.kernel.get(place as usize..) {
            Some([near, far, ..]) => near + (far - near) * place.fract(),
            _ => 0.0,
        }
    }
}

impl<I: Iterator<Item = (f64, Option<Values>)>> Iterator for Resampled<I> {
    type Item = Point;

    fn next(&mut self) -> Option<Point> {
        let place = self.index as f64 * self.stride;
        self.index += 1;
        let (centre, reach) = (place as u64, (LOBES as f64 * self.stride.max(1.0)).ceil() as u64);
        let wanted = (centre + reach + 1 - self.first) as usize - self.window.len();
        self.window.extend(self.source.by_ref().take(wanted));
        while self.first + reach < centre && self.window.pop_front().is_some() {
            self.first += 1;
        }
        let at = centre.checked_sub(self.first)? as usize;
        let middle = match *self.window.get(at)? {
            Ok(values) => values,
            hole => return Some(hole),
        };

        // Differences from the middle keep a constant exact, however large.
        let (mut sums, mut total) = ([0.0; 5], self.weight(place.fract()));
        for side in [-1, 1] {
            let (mut edge, mut ended) = (middle, false);
            for offset in (1..=reach as isize).map(|steps| side * steps) {
                // The last value before a hole stands for all beyond it.
                match at.checked_add_signed(offset).and_then(|index| self.window.get(index)) {
                    Some(Ok(values)) if !ended => edge = *values,
                    _ => ended = true,
                }
                let weight = self.weight(offset as f64 - place.fract());
                total += weight;
                for (channel, sum) in sums.iter_mut().enumerate() {
                    *sum += weight * (edge[channel] - middle[channel]);
                }
            }
        }
        Some(Ok(std::array::from_fn(|channel| middle[channel] + sums[channel] / total)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use oxitwin_twin::Status;

    fn sine(frequency_hz: f64, t_s: f64) -> f64 {
        libm::sin(2.0 * PI * frequency_hz * t_s)
    }

    /// The worst difference from `expected` over the middle of 6 s.
    fn worst(
        [from_hz, to_hz, jitter_steps]: [f64; 3],
        given: impl Fn(f64) -> f64,
        expected: impl Fn(f64) -> f64,
    ) -> f64 {
        let time_s = |index: f64| (index + jitter_steps * libm::sin(index * index)) / from_hz;
        let times_s = (0..(6.0 * from_hz) as u32).map(|index| time_s(index.into()));
        let source = times_s.map(|t_s| (t_s, Some([1e6 + given(t_s); 5])));
        let points: Vec<_> = Resampled::new(source, from_hz, to_hz).collect();
        assert!((points.len() as f64 / to_hz - 6.0).abs() < 0.05, "{}", points.len());
        let error =
            |index: usize| (points[index].unwrap()[1] - 1e6 - expected(index as f64 / to_hz)).abs();
        (to_hz as usize..5 * to_hz as usize).map(error).fold(0.0, f64::max)
    }

    #[test]
    fn a_harmonic_of_the_pulse_keeps_its_size_and_time_at_any_two_rates() {
        let wave = |t_s| sine(6.0, t_s);
        for from_hz in [25.0, 64.0, 100.0, 116.99, 250.0, 1000.0] {
            for to_hz in [25.0, 100.0, 500.0] {
                let error = worst([from_hz, to_hz, 0.0], wave, wave);
                assert!(error < 1e-3, "{from_hz} to {to_hz} Hz: {error}");
            }
        }
        assert!(worst([100.0, 100.0, 0.3], wave, wave) < 0.02);
    }

    #[test]
    fn flicker_does_not_alias_into_the_pulse_band() {
        for flicker_hz in [17.0, 24.0, 51.0, 99.0] {
            assert!(worst([500.0, 25.0, 0.0], |t_s| sine(flicker_hz, t_s), |_| 0.0) < 3.2e-4);
        }
    }

    #[test]
    fn holes_keep_their_length_and_cause_and_nothing_leaks_across() {
        let kept = (0..400).filter(|index| !(100..150).contains(index) && *index != 20);
        let source = kept.map(|index| {
            let level = if index < 100 { 5.0 } else { 9.0 };
            (f64::from(index) / 100.0, (!(200..300).contains(&index)).then_some([level; 5]))
        });
        let points: Vec<_> = Resampled::new(source, 100.0, 50.0).collect();
        let runs: Vec<_> = points.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect();
        let expected = [
            (Ok([5.0; 5]), 50),
            (Err(Status::Searching), 25),
            (Ok([9.0; 5]), 25),
            (Err(Status::LowSignal), 50),
            (Ok([9.0; 5]), 50),
        ];
        assert_eq!(runs, expected);
    }
}
