//! A quantity that can vary over a run.

/// A constant, or `(seconds, value)` keyframes: linear between them and held outside.
#[derive(Clone, Debug, PartialEq)]
pub struct Trend {
    keyframes: Vec<(f64, f64)>,
}

impl Trend {
    /// The `(seconds, value)` pairs. A constant has one.
    pub fn keyframes(&self) -> &[(f64, f64)] {
        &self.keyframes
    }

    /// The value at `t_s`.
    pub fn at(&self, t_s: f64) -> f64 {
        let next = self.keyframes.partition_point(|&(key_s, _)| key_s <= t_s);
        match (next.checked_sub(1).map(|last| self.keyframes[last]), self.keyframes.get(next)) {
            (Some((from_s, from)), Some(&(to_s, to))) => {
                from + (to - from) * (t_s - from_s) / (to_s - from_s)
            }
            (Some((_, value)), None) | (None, Some(&(_, value))) => value,
            (None, None) => 0.0,
        }
    }
}

impl From<f64> for Trend {
    fn from(value: f64) -> Self {
        Self { keyframes: vec![(0.0, value)] }
    }
}
