//! Changes the rate of a stream with a windowed sinc, so that nothing aliases.

use oxitwin_firmware::Status;
use std::collections::VecDeque;
use std::f64::consts::PI;

/// On each side. With a Blackman window, all is flat up to a third of the lower rate, and 70 dB
/// down from two thirds.
const LOBES: usize = 8;
const ENTRIES_PER_LOBE: usize = 256;

/// Red, infrared and three axes of acceleration, or why there are none.
type Point = Result<[f64; 5], Status>;

/// Takes evenly spaced points, and gives them at another rate from the same first instant.
pub struct Resampler {
    /// Steps of the source in one of the output.
    stride: f64,
    /// Steps of the source that the kernel spans on each side.
    reach: u64,
    staggered: bool,
    kernel: Vec<f64>,
    index: u64,
    window: VecDeque<Point>,
    /// The source's index of the first point in the window.
    first: u64,
    was_hole: bool,
}

impl Resampler {
    /// If `staggered`, infrared comes half a step after red, and is brought into line with it.
    pub fn new(from_hz: f64, to_hz: f64, staggered: bool) -> Self {
        let entry = |index: usize| {
            let angle = PI * index as f64 / ENTRIES_PER_LOBE as f64;
            let sinc = if index == 0 { 1.0 } else { libm::sin(angle) / angle };
            let turn = angle / LOBES as f64;
            sinc * (0.42 + 0.5 * libm::cos(turn) + 0.08 * libm::cos(2.0 * turn))
        };
        let stride = from_hz / to_hz;
        Self {
            stride,
            reach: (LOBES as f64 * stride.max(1.0)).ceil() as u64,
            staggered,
            kernel: (0..=LOBES * ENTRIES_PER_LOBE).map(entry).collect(),
            index: 0,
            window: VecDeque::new(),
            first: 0,
            was_hole: false,
        }
    }

    /// Takes the source's next point.
    pub fn push(&mut self, point: Point) {
        self.window.push_back(point);
    }

    /// Whether it has all that the next point depends on.
    pub fn is_ready(&self) -> bool {
        self.first + self.window.len() as u64 > self.place() as u64 + self.reach
    }

    /// The next point, made of what has been pushed. `None` beyond the last of that.
    pub fn pop(&mut self) -> Option<Point> {
        let place = self.place();
        while self.first + self.reach + 1 < place as u64 && self.window.pop_front().is_some() {
            self.first += 1;
        }
        let mut point = self.at(place)?;
        if let (true, Ok(values)) = (self.staggered, point) {
            let [red, _, x, y, z] = values;
            point = self.at((place - 0.5).max(0.0))?.map(|[_, ir, ..]| [red, ir, x, y, z]);
        }
        // The levels may step across a hole, so one that falls between two points must still show.
        let passed = ((place - self.stride) as u64..place as u64).filter(|_| !self.was_hole);
        let mut passed = passed.filter_map(|index| self.window.get((index - self.first) as usize));
        point = passed.find(|point| point.is_err()).copied().unwrap_or(point);
        (self.index, self.was_hole) = (self.index + 1, point.is_err());
        Some(point)
    }

    /// Where the next point lies, in steps of the source.
    pub(crate) fn place(&self) -> f64 {
        self.index as f64 * self.stride
    }

    fn at(&self, place: f64) -> Option<Point> {
        let (at, beyond) = ((place as u64).checked_sub(self.first)? as usize, place.fract());
        let middle = match *self.window.get(at)? {
            Ok(values) => values,
            hole => return Some(hole),
        };
        // Differences from the middle keep a constant exact, however large.
        let (mut sums, mut total) = ([0.0; 5], self.weight(beyond));
        for side in [-1, 1] {
            let (mut edge, mut ended) = (middle, false);
            for offset in (1..=self.reach as isize).map(|steps| side * steps) {
                // The last value before a hole stands for all beyond it.
                match at.checked_add_signed(offset).and_then(|index| self.window.get(index)) {
                    Some(Ok(values)) if !ended => edge = *values,
                    _ => ended = true,
                }
                let weight = self.weight(offset as f64 - beyond);
                total += weight;
                for (channel, sum) in sums.iter_mut().enumerate() {
                    *sum += weight * (edge[channel] - middle[channel]);
                }
            }
        }
        Some(Ok(std::array::from_fn(|channel| middle[channel] + sums[channel] / total)))
    }

    fn weight(&self, distance_steps: f64) -> f64 {
        let place = distance_steps.abs() / self.stride.max(1.0) * ENTRIES_PER_LOBE as f64;
        let entry = place as usize;
        match self.kernel.get(entry..) {
            Some([near, far, ..]) => near + (far - near) * (place - entry as f64),
            _ => 0.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn resampled(mut resampler: Resampler, source: impl Iterator<Item = Point>) -> Vec<Point> {
        source.for_each(|point| resampler.push(point));
        std::iter::from_fn(|| resampler.is_ready().then(|| resampler.pop())?).collect()
    }

    #[test]
    fn staggered_channels_come_into_line() {
        let wave = |step: f64| libm::sin(2.0 * PI * 3.0 * step / 25.0);
        let source = (0..100).map(f64::from).map(|at| Ok([wave(at), wave(at + 0.5), 0., 0., 0.]));
        let points = resampled(Resampler::new(25.0, 100.0, true), source);
        for (index, point) in points.iter().enumerate().skip(40) {
            let ([red, infrared, ..], true_value) = (point.unwrap(), wave(index as f64 / 4.0));
            assert!((red - true_value).abs().max((infrared - true_value).abs()) < 1e-3);
        }
        assert_eq!(points.len(), 4 * (100 - LOBES));
    }

    #[test]
    fn a_hole_shorter_than_a_step_of_the_output_shows_once() {
        let source =
            (0..1000).map(|at| if at == 307 { Err(Status::Saturated) } else { Ok([1.; 5]) });
        let points = resampled(Resampler::new(500.0, 25.0, false), source);
        let holes = points.iter().enumerate().filter(|(_, point)| point.is_err());
        assert_eq!(holes.collect::<Vec<_>>(), [(16, &Err(Status::Saturated))]);
    }
}
