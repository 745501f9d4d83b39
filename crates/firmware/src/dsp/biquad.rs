//! An IIR filter of first or second order, in direct form I.

use super::saturate;

const COEFFICIENT_BITS: u32 = 16;

/// H(z) = (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²), with coefficients scaled by 65536.
///
/// The sum is exact for any samples and coefficients within ±4096. It is then rounded down to a
/// whole unit, and that is what the state keeps, so the output lies within Σ|g| units of the ideal
/// filter's, where g is the impulse response of the denominator alone. To make that error small,
/// give the samples fraction bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Biquad {
    /// b0, b1, b2.
    pub(crate) b_q16: [i32; 3],
    /// a1, a2.
    pub(crate) a_q16: [i32; 2],
}

/// The last two inputs and outputs, newest first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BiquadState {
    inputs: [i32; 2],
    outputs: [i32; 2],
}

impl Biquad {
    /// Filters one sample.
    pub(crate) fn step(&self, state: &mut BiquadState, input: i32) -> i32 {
        let ([b0, b1, b2], [a1, a2]) = (self.b_q16.map(i64::from), self.a_q16.map(i64::from));
        let ([x1, x2], [y1, y2]) = (state.inputs, state.outputs);
        let sum = [(b0, input), (b1, x1), (b2, x2), (-a1, y1), (-a2, y2)]
            .into_iter()
            .fold(0_i64, |sum, (weight, sample)| sum.saturating_add(weight * i64::from(sample)));
        let output = saturate(sum >> COEFFICIENT_BITS);
        *state = BiquadState { inputs: [input, x1], outputs: [output, y1] };
        output
    }

    /// The state after `input` has been applied for ever, so that starting there gives no transient.
    /// An integrator has no such state and starts from zero output.
    pub(crate) fn settled_on(&self, input: i32) -> BiquadState {
        let numerator: i64 = self.b_q16.map(i64::from).iter().sum();
        let feedback: i64 = self.a_q16.map(i64::from).iter().sum();
        let output = numerator
            .saturating_mul(input.into())
            .checked_div((1 << COEFFICIENT_BITS) + feedback)
            .map_or(0, saturate);
        BiquadState { inputs: [input; 2], outputs: [output; 2] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unstable_filter_saturates() {
        let doubler = Biquad { b_q16: [65_536, 0, 0], a_q16: [-2 * 65_536, 0] };
        for (input, rail) in [(1, i32::MAX), (-1, i32::MIN)] {
            let mut state = BiquadState::default();
            assert_eq!((0..40).fold(0, |_, _| doubler.step(&mut state, input)), rail);
        }
    }

    #[test]
    fn an_integrator_starts_from_zero() {
        let integrator = Biquad { b_q16: [65_536, 0, 0], a_q16: [-65_536, 0] };
        assert_eq!(integrator.step(&mut integrator.settled_on(7), 7), 7);
    }
}
