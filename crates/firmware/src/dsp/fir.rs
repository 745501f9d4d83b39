//! A finite impulse response filter.

/// The last `N` inputs of a filter with Q15 taps.
///
/// Pushing and filtering are apart, so that a decimator pays only for the outputs that it keeps.
#[derive(Clone, Debug)]
pub(crate) struct Fir<const N: usize> {
    inputs: [i16; N],
    /// Where the newest input is. Older ones follow it, around the end.
    newest: usize,
}

impl<const N: usize> Default for Fir<N> {
    fn default() -> Self {
        Self { inputs: [0; N], newest: 0 }
    }
}

impl<const N: usize> Fir<N> {
    pub(crate) fn push(&mut self, input: i16) {
        self.newest = self.newest.checked_sub(1).unwrap_or(N - 1);
        if let Some(slot) = self.inputs.get_mut(self.newest) {
            *slot = input;
        }
    }

    /// The output scaled by 2¹⁵. Exact for any input while the taps' sizes add up to under 2.
    pub(crate) fn output_q15(&self, taps: &[i16; N]) -> i32 {
        let (older, newer) = self.inputs.split_at(self.newest);
        let (early_taps, late_taps) = taps.split_at(newer.len());
        dot(early_taps, newer).wrapping_add(dot(late_taps, older))
    }
}

/// Plain slices and a wrapping sum leave no branch in the loop, so the compiler vectorises it.
fn dot(taps: &[i16], inputs: &[i16]) -> i32 {
    let products = taps.iter().zip(inputs).map(|(&tap, &input)| i32::from(tap) * i32::from(input));
    products.fold(0, i32::wrapping_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impulse_plays_the_taps_wherever_the_ring_stands() {
        let taps = [3, -5, 7, 11, i16::MIN];
        let mut fir = Fir::<5>::default();
        for _ in 0..5 {
            let response = [i16::MIN, 0, 0, 0, 0, 0].map(|input| {
                fir.push(input);
                fir.output_q15(&taps) >> 15
            });
            assert_eq!(response, [-3, 5, -7, -11, 32_768, 0]);
        }
    }
}
