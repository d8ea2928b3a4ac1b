//! A copy of the short rows of a DTMC, which a step takes four abreast.
//!
//! One at a time, a short row is a long chain of operations that wait for each other, and its end is a branch that
//! cannot be predicted.

use super::activity::{BLOCK, states_of};
use super::kernel::maximise_abreast;
use super::slices::{LANES, Slices};
use crate::graph::Rows;
use crate::{Result, memory};
use std::array::from_fn;

/// A block with a longer row is left out. Rows that lie abreast are all charged the rounding of the longest.
const MOST_EDGES: usize = 22;

/// The copy costs about what it saves in this many steps of all states. It waits until as much work is done.
const INTERVAL_STEPS: usize = 3;
const POINT_STEPS: usize = 20;

/// The probabilities of the rows.
pub(super) enum Weights {
    Point(Slices<1>),
    Interval(Slices<2>),
}

/// The rows of some whole blocks, without rewards on edges. Those of frozen states are empty.
pub(super) struct SlicedRows {
    weights: Weights,
    has_block: Vec<bool>,
}

impl SlicedRows {
    /// Whether a copy is worth making after steps that read `work` edges in all.
    pub fn would_pay(rows: Rows, work: usize) -> bool {
        work > rows.matrix.targets.len()
            * if rows.matrix.upper.is_none() { POINT_STEPS } else { INTERVAL_STEPS }
    }

    pub fn new(rows: Rows, frozen: &[bool]) -> Result<Self> {
        let matrix = rows.matrix;
        let has_block = memory::collect(
            (0..rows.first_choice / BLOCK)
                .map(|block| states_of(rows, block).all(|state| rows.edges(state).len() <= MOST_EDGES)),
        )?;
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
    pub fn weights_for(&self, block: usize) -> Option<&Weights> {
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
    let (mut best, mut errors, mut validity) = ([0.0; BLOCK], [0.0; BLOCK], [false; BLOCK]);
    for (start, pivots) in (0..BLOCK).step_by(LANES).zip(pivots.as_chunks().0) {
        let slice = (first + start) / LANES;
        slices.look_ahead(slice);
        let found = maximise_abreast(slices.gather(slice, values), slices.pick(slice, pivots, values));
        for (at, (estimate, is_valid)) in (start..).zip(found) {
            (best[at], errors[at], validity[at]) = (estimate.value, estimate.error, is_valid);
        }
    }
    (best, errors, validity)
}
