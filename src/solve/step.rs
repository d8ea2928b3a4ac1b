//! One step of a finite horizon for a block of states, and a bound on its rounding error.

use super::Problem;
use super::activity::BLOCK;
use super::checker::Workspace;
use super::kernel::{Estimate, sum_error};
use super::sliced_rows::{self, SlicedRows, Weights};
use super::slices::{LANES, Slices};
use super::vector_units::prefetch;
use crate::graph::Rows;
use crate::numeric::greater;
use crate::numeric::round::{add_up, mul_up};
use std::array::from_fn;
use std::ops::Range;

/// How far ahead of the gather the bounds are fetched.
const EDGES_AHEAD: usize = 256;

/// How far computed values may be from the true ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StepError {
    /// As a share of each computed value, where all numbers have one sign.
    pub relative: f64,
    /// Where they do not.
    pub absolute: f64,
}

impl StepError {
    /// The error after `times` more steps that each have the error `step`.
    pub fn plus(self, step: Self, times: u64) -> Self {
        let sum = |so_far: f64, each: f64| add_up(so_far, mul_up(each, times as f64));
        Self { relative: sum(self.relative, step.relative), absolute: sum(self.absolute, step.absolute) }
    }

    pub(super) fn worst(self, other: Self) -> Self {
        Self {
            relative: greater(other.relative, self.relative),
            absolute: greater(other.absolute, self.absolute),
        }
    }
}

/// What a step reads.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub problem: Problem<'a>,
    /// One flag for each state that is not a choice.
    pub frozen: &'a [bool],
    pub values: &'a [f64],
    /// Only if [`Step::can_go_abreast`].
    pub sliced_rows: Option<&'a SlicedRows>,
    /// Values other than 0 are kept at least this far from it; the errors leave that out.
    pub floor: f64,
    /// Whether no two of the values and rewards differ in sign.
    pub has_one_sign: bool,
}

impl Step<'_> {
    /// Whether the weights are known, and no sum has terms of both signs.
    fn is_plain_average(self) -> bool {
        self.problem.rows.matrix.upper.is_none()
            && self.problem.earnings.edges.is_empty()
            && self.has_one_sign
    }

    /// Whether it would take [`SlicedRows`].
    pub fn can_go_abreast(self) -> bool {
        self.is_plain_average()
            || (self.problem.rows.matrix.upper.is_some() && self.problem.earnings.edges.is_empty())
    }

    /// Writes the new values of the states of a block. Returns their error, and whether any has changed.
    #[inline(always)]
    pub fn of_block(
        self,
        block: usize,
        next: &mut [f64],
        pivots: &mut [u32],
        space: &mut Workspace,
    ) -> (StepError, bool) {
        let (Problem { rows, earnings }, first) = (self.problem, block * BLOCK);
        let mut error = StepError::default();
        let frozen = &self.frozen[first..][..next.len()];
        let abreast = self.sliced_rows.and_then(|rows| rows.weights_for(block));
        if self.is_plain_average() {
            let longest = match abreast {
                Some(Weights::Point(slices)) => sliced_rows::average(slices, first, self.values, next),
                _ => average(rows, first, self.values, next),
            };
            // Nothing cancels, so the error is known without a look at the numbers.
            error.relative = sum_error(longest + 4);
            let rewards = earnings.states.get(first..).unwrap_or_default();
            next.iter_mut().zip(rewards).for_each(|(next, reward)| *next += reward);
        } else {
            let mut pending = bit_set(frozen.iter().map(|is_frozen| !is_frozen));
            if let Some(Weights::Interval(slices)) = abreast {
                error = self.of_sliced_rows(slices, first, next, pivots, &mut pending);
            }
            while pending != 0 {
                let at = pending.trailing_zeros() as usize;
                let (value, rounding) = self.maximise(first + at, &mut pivots[at], space);
                (next[at], error) = (value, error.worst(rounding));
                pending &= pending - 1;
            }
        }
        let mut has_changed = false;
        for ((next, &old), &is_frozen) in next.iter_mut().zip(&self.values[first..]).zip(frozen) {
            *next = std::hint::select_unpredictable(is_frozen, old, lift(*next, self.floor));
            has_changed |= *next != old;
        }
        (error, has_changed)
    }

    /// Steps the states whose thresholds have not moved, and takes them out of the bit set `pending`. The others
    /// get values that mean nothing.
    #[inline(always)]
    fn of_sliced_rows(
        self,
        slices: &Slices<2>,
        first: usize,
        next: &mut [f64],
        pivots: &[u32],
        pending: &mut u32,
    ) -> StepError {
        let (best, errors, is_valid) = sliced_rows::maximise(slices, first, self.values, pivots);
        let done = *pending & bit_set(is_valid);
        *pending &= !done;
        let [mut rewards, mut relative, mut absolute] = [[0.0; BLOCK]; 3];
        let earned = self.problem.earnings.states.get(first..).unwrap_or_default();
        rewards.iter_mut().zip(earned).for_each(|(to, from)| *to = *from);
        for (at, next) in next[..BLOCK].iter_mut().enumerate() {
            let (value, error) =
                self.add_reward(Estimate { value: best[at], error: errors[at] }, rewards[at], 0.0);
            let error = if done >> at & 1 == 1 { error } else { StepError::default() };
            (*next, relative[at], absolute[at]) = (value, error.relative, error.absolute);
        }
        StepError { relative: greatest(&relative), absolute: greatest(&absolute) }
    }

    /// The new value of `state`, and a bound on its error.
    #[inline(always)]
    fn maximise(
        self,
        state: usize,
        pivot: &mut u32,
        Workspace { kernel, terms, .. }: &mut Workspace,
    ) -> (f64, StepError) {
        let Problem { rows, earnings } = self.problem;
        let edges = rows.edges(state);
        // A term that is off by a share of its parts moves the maximum by that share of the largest parts, or, if
        // all numbers have one sign, of the maximum itself.
        let mut cancelling = 0.0f64;
        let best = if edges.len() == 1 && earnings.edges.is_empty() {
            Estimate { value: self.values[rows.target(edges.start)], error: 0.0 }
        } else {
            gather(rows, edges.clone(), self.values, terms);
            for (term, edge) in terms.iter_mut().zip(if earnings.edges.is_empty() { 0..0 } else { edges }) {
                let reward = earnings.of_edge(edge);
                *term += reward;
                cancelling = cancelling.max(term.abs() + reward.abs());
            }
            kernel.maximise(rows, state, terms, pivot, &mut [])
        };
        self.add_reward(best, earnings.of_state(state), if self.has_one_sign { 0.0 } else { cancelling })
    }

    /// `cancelling` is the size of the parts of a term, where they may differ in sign.
    #[inline(always)]
    fn add_reward(self, best: Estimate, reward: f64, cancelling: f64) -> (f64, StepError) {
        let value = best.value + reward;
        let absolute = best.error + 2.0 * f64::EPSILON * (best.value.abs() + reward.abs() + cancelling);
        let relative = if value.abs() >= self.floor { 1.001 * absolute / value.abs() } else { 0.0 };
        (value, StepError { relative, absolute })
    }
}

/// One bit for each state of a block.
#[inline(always)]
fn bit_set(flags: impl IntoIterator<Item = bool>) -> u32 {
    const { assert!(BLOCK <= u32::BITS as usize) };
    flags.into_iter().enumerate().fold(0, |set, (at, flag)| set | u32::from(flag) << at)
}

#[inline(always)]
fn greatest(errors: &[f64; BLOCK]) -> f64 {
    let fours = errors.as_chunks::<LANES>().0.iter();
    let most = fours.fold([0.0; LANES], |most, four| from_fn(|lane| greater(four[lane], most[lane])));
    greater(greater(most[0], most[1]), greater(most[2], most[3]))
}

/// Writes the product of the point rows from `first` on with `values`, and returns the length of the longest.
#[inline(never)]
fn average(rows: Rows, first: usize, values: &[f64], next: &mut [f64]) -> usize {
    let offsets = &rows.matrix.offsets[first..=first + next.len()];
    let targets = &rows.matrix.targets[..offsets[next.len()]];
    let weights = &rows.matrix.lower.values[..targets.len()];
    let (mut edge, mut longest) = (offsets[0], 0);
    for (next, &end) in next.iter_mut().zip(&offsets[1..]) {
        longest = longest.max(end - edge);
        let mut sum = 0.0;
        while edge < end {
            sum += weights[edge] * values[targets[edge] as usize];
            edge += 1;
        }
        *next = sum;
    }
    longest
}

#[inline]
pub(super) fn lift(value: f64, floor: f64) -> f64 {
    if (value != 0.0) & (value.abs() < floor) { floor.copysign(value) } else { value }
}

/// The values at the targets of `edges`. Meanwhile the bounds of later rows are fetched, or the memory would
/// stand idle until the kernel asks for them.
#[inline]
fn gather(rows: Rows, edges: Range<usize>, values: &[f64], terms: &mut Vec<f64>) {
    let (lower, upper, ahead) =
        (&rows.matrix.lower.values, &rows.matrix.upper().values, edges.start + EDGES_AHEAD);
    terms.resize(edges.len(), 0.0);
    let ((lines, last), (term_lines, last_terms)) =
        (rows.matrix.targets[edges].as_chunks::<8>(), terms.as_chunks_mut::<8>());
    for (line, (targets, terms)) in lines.iter().zip(term_lines).enumerate() {
        if let (Some(lower), Some(upper)) = (lower.get(ahead + 8 * line), upper.get(ahead + 8 * line)) {
            prefetch(lower);
            prefetch(upper);
        }
        terms.iter_mut().zip(targets).for_each(|(term, &target)| *term = values[target as usize]);
    }
    last_terms.iter_mut().zip(last).for_each(|(term, &target)| *term = values[target as usize]);
}
