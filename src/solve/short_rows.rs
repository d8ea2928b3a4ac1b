//! A copy of the short rows of a DTMC, which a step takes four abreast.
//!
//! One at a time, a short row is a long chain of operations that wait for each other, and its end is a branch that
//! cannot be predicted.

use super::Problem;
use super::activity::{BLOCK, states_of};
use super::kernel::maximise_abreast;
use super::slices::{LANES, Slices};
use crate::{Result, memory};
use std::array::from_fn;

/// The rows of a block are short if they have no more edges than this in the mean.
const MOST_EDGES: usize = 16;

/// The copy costs about what it saves in this many steps of all states. It waits until as much work is done.
const INTERVAL_STEPS: usize = 3;
const POINT_STEPS: usize = 20;

/// The probabilities of the rows.
pub(super) enum Weights {
    Point(Slices<1>),
    Interval(Slices<2>),
}

/// The rows of some whole blocks. Those of frozen states are empty.
pub(super) struct ShortRows {
    weights: Weights,
    has_block: Vec<bool>,
}

impl ShortRows {
    /// Whether a copy can serve `problem`, and is worth making after steps that read `work` edges in all.
    pub fn repay(Problem { rows, earnings }: Problem, has_one_sign: bool, work: usize) -> bool {
        let (is_point, edges) = (rows.matrix.upper.is_none(), rows.matrix.targets.len());
        let steps = if is_point { POINT_STEPS } else { INTERVAL_STEPS };
        earnings.edges.is_empty() && (has_one_sign || !is_point) && work > steps * edges
    }

    /// Leaves out rewards on edges, so `problem` must have none.
    pub fn new(problem: Problem, frozen: &[bool]) -> Result<Self> {
        let (rows, matrix) = (problem.rows, problem.rows.matrix);
        let has_block = memory::collect((0..rows.first_choice / BLOCK).map(|block| {
            let states = states_of(rows, block);
            matrix.offsets[states.end] - matrix.offsets[states.start] <= MOST_EDGES * BLOCK
        }))?;
        let edges = |state: usize| {
            let is_held = has_block.get(state / BLOCK) == Some(&true) && !frozen[state];
            if is_held { rows.edges(state) } else { 0..0 }
        };
        let lower = &matrix.lower.values;
        let weights = match &matrix.upper {
            None => Weights::Point(Slices::new(rows.states(), |state| {
                edges(state).map(|edge| (rows.target(edge), [lower[edge]]))
            })?),
            Some(upper) => Weights::Interval(Slices::new(rows.states(), |state| {
                edges(state).map(|edge| (rows.target(edge), [lower[edge], upper.values[edge]]))
            })?),
        };
        Ok(Self { weights, has_block })
    }

    /// The weights, if those of `block` are among them.
    #[inline(always)]
    pub fn of_block(&self, block: usize) -> Option<&Weights> {
        (self.has_block.get(block) == Some(&true)).then_some(&self.weights)
    }
}

/// Writes the product of the block that starts at `first` with `values`, and returns the length of its longest row.
#[inline(always)]
pub(super) fn average(slices: &Slices<1>, first: usize, values: &[f64], next: &mut [f64]) -> usize {
    let mut longest = 0;
    for (slice, next) in (first / LANES..).zip(next.as_chunks_mut().0) {
        let (edges, mut sums) = (slices.gather(slice, values), [0.0; LANES]);
        longest = longest.max(edges.len());
        for ([weights], terms) in edges {
            sums = from_fn(|lane| sums[lane] + weights[lane] * terms[lane]);
        }
        *next = sums;
    }
    longest
}

/// For each row of the block that starts at `first`: its maximum at the threshold that its pivot gives, the error,
/// and whether they are valid.
#[inline(always)]
pub(super) fn maximise(
    slices: &Slices<2>,
    first: usize,
    values: &[f64],
    pivots: &[u32],
) -> ([f64; BLOCK], [f64; BLOCK], [bool; BLOCK]) {
    let (mut best, mut errors, mut is_valid) = ([0.0; BLOCK], [0.0; BLOCK], [false; BLOCK]);
    for (start, pivots) in (0..BLOCK).step_by(LANES).zip(pivots.as_chunks().0) {
        let slice = (first + start) / LANES;
        slices.look_ahead(slice);
        let found = maximise_abreast(slices.gather(slice, values), slices.pick(slice, pivots, values));
        for (at, (estimate, counts)) in (start..).zip(found) {
            (best[at], errors[at], is_valid[at]) = (estimate.value, estimate.error, counts);
        }
    }
    (best, errors, is_valid)
}
