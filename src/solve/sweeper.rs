//! The steps of a finite horizon for all states.

use super::Problem;
use super::activity::{Activity, BLOCK, states_of};
use super::checker::Workspace;
use super::parts::{parts, take};
use super::sliced_rows::SlicedRows;
use super::step::{Step, StepError, lift};
use super::vector_units::with_vector_units;
use crate::graph::Rows;
use crate::run::Run;
use crate::{Result, memory};
use std::ops::Range;

/// The values of all states of a DTMC, which each step replaces by the greatest that one more step can give.
pub(crate) struct Sweeper {
    values: Vec<f64>,
    next: Vec<f64>,
    pivots: Vec<u32>,
    /// Ranges of blocks, each with its number of edges.
    parts: Vec<(Range<usize>, usize)>,
    activity: Activity,
    /// For each block, whether this step computes it, and the error of the last one that did.
    blocks: Vec<(bool, StepError)>,
    /// About the edges that steps have read since a copy was last tried.
    work: usize,
    sliced_rows: Option<SlicedRows>,
    floor: f64,
    has_one_sign: bool,
}

impl Sweeper {
    /// `floor` and `has_one_sign` are those of a [`Step`].
    pub fn new(
        rows: Rows,
        terminal: impl Iterator<Item = f64>,
        floor: f64,
        has_one_sign: bool,
    ) -> Result<Self> {
        let mut values = memory::with_capacity(rows.states())?;
        values.extend(terminal.map(|value| lift(value, floor)));
        values.resize(rows.states(), 0.0);
        let count = rows.first_choice.div_ceil(BLOCK);
        let starts =
            memory::collect((0..count + 1).map(|block| rows.matrix.offsets[states_of(rows, block).start]))?;
        let parts =
            parts(&starts).map(|part| (part.clone(), starts[part.end] - starts[part.start])).collect();
        let (next, pivots) = (memory::collect(values.iter().copied())?, memory::filled(0, values.len())?);
        let (activity, blocks) =
            (Activity::new(count)?, memory::filled((true, StepError::default()), count)?);
        Ok(Self {
            values,
            next,
            pivots,
            parts,
            activity,
            blocks,
            work: 0,
            sliced_rows: None,
            floor,
            has_one_sign,
        })
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Takes a step in every state that is not `frozen`. Returns its error, and whether any value changed.
    pub fn step(&mut self, problem: Problem, frozen: &[bool], run: &Run) -> Result<(StepError, bool)> {
        let rows = problem.rows;
        for choice in rows.first_choice..rows.states() {
            let options = rows.edges(choice).map(|edge| self.values[rows.target(edge)]);
            self.values[choice] = options.fold(f64::NEG_INFINITY, f64::max);
        }
        let mut work = 0;
        for (part, edges) in &self.parts {
            let due = part.clone().zip(&mut self.blocks[part.clone()]).map(|(block, (is_due, _))| {
                *is_due = self.activity.is_due(block);
                usize::from(*is_due)
            });
            work += edges * due.sum::<usize>() / part.len();
        }
        let (floor, has_one_sign) = (self.floor, self.has_one_sign);
        let step = Step { problem, frozen, values: &self.values, sliced_rows: None, floor, has_one_sign };
        self.work = self.work.saturating_add(work);
        if self.sliced_rows.is_none() && step.can_go_abreast() && SlicedRows::would_pay(rows, self.work) {
            // Without the memory for it, the steps are only slower.
            (self.sliced_rows, self.work) = (SlicedRows::new(rows, frozen).ok(), 0);
        }
        let step = Step { sliced_rows: self.sliced_rows.as_ref(), ..step };
        let (mut next, mut pivots) = (&mut self.next[..], &mut self.pivots[..]);
        let (mut blocks, mut has_changed) = (&mut self.blocks[..], &mut self.activity.has_changed[..]);
        let parts = self.parts.iter().map(|(part, _)| {
            let states = states_of(rows, part.end - 1).end - part.start * BLOCK;
            Part {
                first: part.start,
                next: take(&mut next, states),
                pivots: take(&mut pivots, states),
                blocks: take(&mut blocks, part.len()),
                has_changed: take(&mut has_changed, part.len()),
            }
        });
        let found = run.map_parts(work, parts.collect(), |part: Part| {
            with_vector_units(
                #[inline(always)]
                || part.step(step),
            )
        });
        std::mem::swap(&mut self.values, &mut self.next);
        self.activity.note_step(rows, frozen)?;
        Ok(found
            .into_iter()
            .fold((StepError::default(), false), |all, part| (all.0.worst(part.0), all.1 | part.1)))
    }
}

/// What one thread writes in a step, for the blocks from `first` on.
struct Part<'a> {
    first: usize,
    next: &'a mut [f64],
    pivots: &'a mut [u32],
    blocks: &'a mut [(bool, StepError)],
    has_changed: &'a mut [bool],
}

impl Part<'_> {
    #[inline(always)]
    fn step(self, step: Step) -> (StepError, bool) {
        let (mut space, mut found) = (Workspace::default(), (StepError::default(), false));
        let of_states = (self.first..).zip(self.next.chunks_mut(BLOCK).zip(self.pivots.chunks_mut(BLOCK)));
        for ((block, (next, pivots)), ((is_due, error), has_changed)) in
            of_states.zip(self.blocks.iter_mut().zip(self.has_changed))
        {
            if *is_due {
                (*error, *has_changed) = step.of_block(block, next, pivots, &mut space);
            } else if std::mem::take(has_changed) {
                next.copy_from_slice(&step.values[states_of(step.problem.rows, block)]);
            }
            found = (found.0.worst(*error), found.1 | *has_changed);
        }
        found
    }
}
