//! The checker: a vector for a component of several states counts only if this file and the row kernel accept it.
//!
//! For values `v` and a gain `g`, the residual of state `s` is
//!
//! ```text
//! r_s - g + max Σ_j w_j (v_j + t_j - v_s)
//! ```
//!
//! with state reward `r`, edge rewards `t`, and the maximum over the weights that `s` may have. If it is negative
//! in every state, `v` (for a total reward, where `g` is 0) or `g` (for a long-run reward) is an upper bound; if
//! it is positive in every state, a lower bound. `docs/guarantees.md` has the argument.

use super::Problem;
use super::digits::Digits;
use super::kernel::{Estimate, Kernel};
use crate::graph::RowKind;
use crate::numeric::{Interval, Side};

/// The equations of some states, given enclosures of the values of the states that they lead out to.
#[derive(Clone, Copy)]
pub(super) struct Equations<'a> {
    pub problem: Problem<'a>,
    pub known: &'a [Interval],
    /// The states whose values are sought, ascending.
    pub states: &'a [u32],
}

/// Values for the sought states, and a gain.
#[derive(Clone)]
pub(super) struct Candidate<'a, V> {
    pub values: &'a [V],
    pub gain: f64,
    pub side: Side,
}

impl<V: Clone> Copy for Candidate<'_, V> {}

/// Scratch space, in which a row leaves its terms and its best weights.
#[derive(Default)]
pub(super) struct Workspace {
    pub kernel: Kernel,
    pub terms: Vec<f64>,
    pub weights: Vec<f64>,
}

impl Estimate {
    /// Whether a residual certainly has the sign that a bound on `side` needs. False for NaN.
    #[inline]
    pub(super) fn proves(self, side: Side) -> bool {
        side.sign() * self.value < -self.error
    }
}

impl Equations<'_> {
    /// The state reward less the gain, which a choice does not pay as it takes no time.
    #[inline]
    pub fn constant(&self, state: usize, gain: f64, side: Side) -> f64 {
        let Problem { rows, earnings } = self.problem;
        let reward = earnings.end(earnings.of_state(state), side);
        if rows.kind(state) == RowKind::Choice { reward } else { reward - gain }
    }

    /// The residual of the sought state number `row`, with every uncertain input taken at its end on the
    /// candidate's side. The residual grows with each of them, so that only makes the proof harder.
    ///
    /// `columns` gives for each edge the number of its target among the sought states. It is `row`, or missing,
    /// for a self-loop and for an edge that leads out.
    #[inline]
    pub fn residual<V: Digits>(
        &self,
        row: usize,
        columns: &[u32],
        candidate: Candidate<V>,
        pivot: &mut u32,
        space: &mut Workspace,
    ) -> Estimate {
        let (Problem { rows, earnings }, Candidate { values, gain, side }) = (self.problem, candidate);
        let (state, own) = (self.states[row] as usize, &values[row]);
        let edges = rows.edges(state);
        space.terms.resize(edges.len(), 0.0);
        space.weights.resize(edges.len(), 0.0);
        let (blur, mut magnitude) = (V::RESOLUTION * own.rounded().abs(), 0.0);
        let (targets, rewards) =
            (&rows.matrix.targets[edges.clone()], earnings.edges.get(edges.start..).unwrap_or_default());
        for (at, (term, &target)) in space.terms.iter_mut().zip(targets).enumerate() {
            let (column, target) = (columns.get(at).map_or(row, |&column| column as usize), target as usize);
            let (step, blur) = if column != row {
                (values[column].less(own), blur)
            } else if target == state || !rows.is_possible(edges.start + at) {
                (0.0, 0.0)
            } else {
                let outside = side.of(self.known[target]);
                (if outside.is_finite() { V::from(outside).less(own) } else { f64::NAN }, blur)
            };
            let reward = rewards.get(at).map_or(0.0, |&reward| earnings.end(reward, side));
            // Two epsilons for the difference, one for the two sums, one to spare.
            *term = (step + reward) + side.sign() * (4.0 * f64::EPSILON * (step.abs() + reward.abs()) + blur);
            magnitude += term.abs();
        }
        if !magnitude.is_finite() {
            return Estimate { value: f64::NAN, error: f64::NAN };
        }
        let best = space.kernel.maximise(rows, state, &space.terms, pivot, &mut space.weights);
        let constant = self.constant(state, gain, side);
        let underflow = f64::MIN_POSITIVE * (1.0 + magnitude);
        let error = best.error + 2.0 * f64::EPSILON * (constant.abs() + best.value.abs()) + underflow;
        Estimate { value: constant + best.value, error }
    }
}
