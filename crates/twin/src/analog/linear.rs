//! Continuous linear circuits, discretised exactly.

use nalgebra::DMatrix;

/// dx/dt = A x + B u, y = C x + D u.
pub(super) struct StateSpace<const N: usize> {
    pub(super) a: [[f64; N]; N],
    pub(super) b: [f64; N],
    pub(super) c: [f64; N],
    pub(super) d: f64,
}

/// Steps taken at once. Each step waits for the one before; those of a stride do not.
const STRIDE: usize = 4;

/// A [`StateSpace`] whose input is held over each step. The output is the mean over the step, so
/// a time constant far shorter than the step still costs the right amount of signal.
#[derive(Clone, Copy)]
pub(super) struct Linear<const N: usize> {
    step: Advance<N, 1>,
    stride: Advance<N, STRIDE>,
}

/// The exact effect of `S` steps. Each row is what one input or state contributes.
#[derive(Clone, Copy)]
struct Advance<const N: usize, const S: usize> {
    states_from_state: [[f64; N]; N],
    states_from_input: [[f64; N]; S],
    means_from_state: [[f64; S]; N],
    means_from_input: [[f64; S]; S],
}

impl<const N: usize> StateSpace<N> {
    /// One matrix exponential does it, with the held input and the output's running mean added
    /// as states (Van Loan 1978).
    pub(super) fn discretise(&self, step_s: f64) -> Linear<N> {
        let (input, mean) = (N, N + 1);
        let mut rates = DMatrix::zeros(N + 2, N + 2);
        for row in 0..N {
            for column in 0..N {
                rates[(row, column)] = self.a[row][column] * step_s;
            }
            rates[(row, input)] = self.b[row] * step_s;
            rates[(mean, row)] = self.c[row];
        }
        rates[(mean, input)] = self.d;
        let step = rates.exp();
        let states_from = |column| std::array::from_fn(|row| step[(row, column)]);
        let step = Advance {
            states_from_state: std::array::from_fn(states_from),
            states_from_input: [states_from(input)],
            means_from_state: std::array::from_fn(|column| [step[(mean, column)]]),
            means_from_input: [[step[(mean, input)]]],
        };
        Linear { step, stride: step.repeated() }
    }
}

impl StateSpace<1> {
    /// 1 / (1 + s tau).
    pub(super) fn lag(tau_s: f64) -> Self {
        Self { a: [[-1.0 / tau_s]], b: [1.0 / tau_s], c: [1.0], d: 0.0 }
    }
}

impl<const N: usize> Linear<N> {
    /// Advances `state` by a step and returns the output's mean over it.
    #[inline]
    pub(super) fn step(&self, state: &mut [f64; N], input: f64) -> f64 {
        self.step.apply(state, [input])[0]
    }

    /// Filters `values` in place, each through `before` on its way in and `after` on its way out.
    #[inline]
    pub(super) fn run(
        &self,
        state: &mut [f64; N],
        values: &mut [f64],
        before: impl Fn(f64) -> f64,
        after: impl Fn(f64) -> f64,
    ) {
        // A local copy can stay in registers.
        let mut local = *state;
        let (strides, rest) = values.as_chunks_mut();
        for values in strides {
            *values = self.stride.apply(&mut local, values.map(&before)).map(&after);
        }
        rest.iter_mut().for_each(|value| *value = after(self.step(&mut local, before(*value))));
        *state = local;
    }
}

impl<const N: usize, const S: usize> Advance<N, S> {
    #[inline]
    fn apply(&self, state: &mut [f64; N], inputs: [f64; S]) -> [f64; S] {
        // Adding to -0.0 changes nothing, so the compiler drops it.
        let means =
            mix(mix([-0.0; S], &self.means_from_input, inputs), &self.means_from_state, *state);
        *state =
            mix(mix([-0.0; N], &self.states_from_input, inputs), &self.states_from_state, *state);
        means
    }
}

impl<const N: usize> Advance<N, 1> {
    /// By linearity, each row is the answer to one unit of that state or input.
    fn repeated<const S: usize>(&self) -> Advance<N, S> {
        let answer = |mut state: [f64; N], inputs: [f64; S]| {
            let means = inputs.map(|input| self.apply(&mut state, [input])[0]);
            (state, means)
        };
        let to_states: [_; N] = std::array::from_fn(|index| answer(unit(index), [0.0; S]));
        let to_inputs: [_; S] = std::array::from_fn(|index| answer([0.0; N], unit(index)));
        Advance {
            states_from_state: to_states.map(|(state, _)| state),
            states_from_input: to_inputs.map(|(state, _)| state),
            means_from_state: to_states.map(|(_, means)| means),
            means_from_input: to_inputs.map(|(_, means)| means),
        }
    }
}

fn unit<const M: usize>(one_at: usize) -> [f64; M] {
    std::array::from_fn(|index| if index == one_at { 1.0 } else { 0.0 })
}

/// `sum` plus each of `rows` times its weight.
#[inline]
fn mix<const M: usize, const K: usize>(
    mut sum: [f64; M],
    rows: &[[f64; M]; K],
    weights: [f64; K],
) -> [f64; M] {
    for row in 0..K {
        for lane in 0..M {
            sum[lane] += rows[row][lane] * weights[row];
        }
    }
    sum
}
