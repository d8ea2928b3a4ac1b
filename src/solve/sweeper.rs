//! One step of a finite horizon for all states, and a bound on its rounding error.

use super::Problem;
use super::kernel::Kernel;
use super::parts::{parts, take};
use super::vector_units::prefetch;
use crate::graph::Rows;
use crate::numeric::round::{add_up, mul_up};
use crate::run::Run;
use crate::{Result, memory};
use std::ops::Range;

/// How far ahead of the gather the bounds are fetched.
const EDGES_AHEAD: usize = 256;

/// How far computed values may be from the true ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StepError {
    /// As a share of each computed value, where all numbers have one sign.
    pub relative: f64,
    pub absolute: f64,
}

impl StepError {
    /// The error after `times` more steps that each have the error `step`.
    pub fn plus(self, step: Self, times: u64) -> Self {
        let sum = |so_far: f64, each: f64| add_up(so_far, mul_up(each, times as f64));
        Self { relative: sum(self.relative, step.relative), absolute: sum(self.absolute, step.absolute) }
    }

    fn worst(self, other: Self) -> Self {
        Self { relative: self.relative.max(other.relative), absolute: self.absolute.max(other.absolute) }
    }
}

/// The values of all states of a DTMC, which each step replaces by the greatest that one more step can give.
pub(crate) struct Sweeper {
    values: Vec<f64>,
    next: Vec<f64>,
    pivots: Vec<u32>,
    parts: Vec<Range<usize>>,
    floor: f64,
    /// Whether no two of the values and rewards differ in sign.
    has_one_sign: bool,
}

impl Sweeper {
    /// Values other than 0 are kept at least `floor` from it; the errors leave that out.
    pub fn new(
        rows: Rows,
        terminal: impl Iterator<Item = f64>,
        floor: f64,
        has_one_sign: bool,
    ) -> Result<Self> {
        let mut values = memory::with_capacity(rows.states())?;
        values.extend(terminal.map(|value| lift(value, floor)));
        values.resize(rows.states(), 0.0);
        let parts = parts(&rows.matrix.offsets[..=rows.first_choice]).collect();
        let (next, pivots) = (memory::collect(values.iter().copied())?, memory::filled(0, values.len())?);
        Ok(Self { values, next, pivots, parts, floor, has_one_sign })
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Takes a step in every state that is not `frozen`. Returns its error, and whether any value changed.
    pub fn step(&mut self, problem: Problem, frozen: &[bool], run: &Run) -> (StepError, bool) {
        let rows = problem.rows;
        for choice in rows.first_choice..rows.states() {
            let options = rows.edges(choice).map(|edge| self.values[rows.target(edge)]);
            self.values[choice] = options.fold(f64::NEG_INFINITY, f64::max);
        }
        let (mut next, mut pivots) = (&mut self.next[..], &mut self.pivots[..]);
        let parts = self
            .parts
            .iter()
            .map(|part| (part.start, take(&mut next, part.len()), take(&mut pivots, part.len())));
        let (values, floor, has_one_sign) = (&self.values[..], self.floor, self.has_one_sign);
        let found = run.map_parts(rows.matrix.targets.len(), parts.collect(), |(first, next, pivots)| {
            let (mut kernel, mut terms) = (Kernel::default(), Vec::new());
            let (mut error, mut has_changed) = (StepError::default(), false);
            for ((state, next), pivot) in (first..).zip(next).zip(pivots) {
                if frozen.get(state) != Some(&true) {
                    let (value, rounding) =
                        row_step(problem, state, (values, has_one_sign), pivot, &mut kernel, &mut terms);
                    if rounding > error.relative * value.abs() && value.abs() >= floor {
                        error.relative = 1.001 * rounding / value.abs();
                    }
                    error.absolute = if rounding > error.absolute { rounding } else { error.absolute };
                    *next = lift(value, floor);
                    has_changed |= *next != values[state];
                }
            }
            (error, has_changed)
        });
        std::mem::swap(&mut self.values, &mut self.next);
        found
            .into_iter()
            .fold((StepError::default(), false), |all, part| (all.0.worst(part.0), all.1 | part.1))
    }
}

#[inline]
fn lift(value: f64, floor: f64) -> f64 {
    if value != 0.0 && value.abs() < floor { floor.copysign(value) } else { value }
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
        *terms = targets.map(|target| values[target as usize]);
    }
    last_terms.iter_mut().zip(last).for_each(|(term, &target)| *term = values[target as usize]);
}

/// The new value of `state`, and a bound on its error.
#[inline]
fn row_step(
    Problem { rows, earnings }: Problem,
    state: usize,
    (values, has_one_sign): (&[f64], bool),
    pivot: &mut u32,
    kernel: &mut Kernel,
    terms: &mut Vec<f64>,
) -> (f64, f64) {
    let edges = rows.edges(state);
    gather(rows, edges.clone(), values, terms);
    // A term that is off by a share of its parts moves the maximum by that share of the largest parts, or, if
    // all numbers have one sign, of the maximum itself.
    let mut cancelling = 0.0f64;
    if !earnings.edges.is_empty() {
        for (term, edge) in terms.iter_mut().zip(edges) {
            let reward = earnings.of_edge(edge);
            *term += reward;
            cancelling = cancelling.max(term.abs() + reward.abs());
        }
    }
    let (best, reward) = (kernel.maximise(rows, state, terms, pivot, &mut []), earnings.of_state(state));
    let cancelling = if has_one_sign { 0.0 } else { cancelling };
    (best.value + reward, best.error + 2.0 * f64::EPSILON * (best.value.abs() + reward.abs() + cancelling))
}
