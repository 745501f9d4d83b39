//! Continuous linear circuits, discretised exactly.

use nalgebra::DMatrix;

/// dx/dt = A x + B u, y = C x + D u.
pub(super) struct StateSpace<const N: usize> {
    pub(super) a: [[f64; N]; N],
    pub(super) b: [f64; N],
    pub(super) c: [f64; N],
    pub(super) d: f64,
}

/// One step of a [`StateSpace`] whose input is held. The output is the mean over the step, so a
/// time constant far shorter than the step still costs the right amount of signal.
#[derive(Clone, Copy)]
pub(super) struct Linear<const N: usize> {
    state_from_state: [[f64; N]; N],
    state_from_input: [f64; N],
    mean_from_state: [f64; N],
    mean_from_input: f64,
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
        let from_state = |row| std::array::from_fn(|column| step[(row, column)]);
        Linear {
            state_from_state: std::array::from_fn(from_state),
            state_from_input: std::array::from_fn(|row| step[(row, input)]),
            mean_from_state: from_state(mean),
            mean_from_input: step[(mean, input)],
        }
    }
}

impl StateSpace<1> {
    /// 1 / (1 + s tau).
    pub(super) fn lag(tau_s: f64) -> Self {
        Self { a: [[-1.0 / tau_s]], b: [1.0 / tau_s], c: [1.0], d: 0.0 }
    }
}

impl<const N: usize> Linear<N> {
    /// Advances `state` and returns the output's mean over the step.
    #[inline]
    pub(super) fn step(&self, state: &mut [f64; N], input: f64) -> f64 {
        let before = *state;
        let weigh = |from_input: f64, from_state: &[f64; N]| {
            from_state.iter().zip(&before).fold(from_input * input, |sum, (k, x)| sum + k * x)
        };
        *state = std::array::from_fn(|row| {
            weigh(self.state_from_input[row], &self.state_from_state[row])
        });
        weigh(self.mean_from_input, &self.mean_from_state)
    }
}
