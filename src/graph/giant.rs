//! Finds one large strongly connected component by passes over the states in the order of memory.
//!
//! A depth-first search of a large graph waits for the memory at every state. The component of a pivot is what the
//! pivot reaches and is reached from, and a few passes usually show both.

use super::components::Graph;
use crate::{Result, memory};
use std::ops::Range;

/// The steps from the root to the pivot, so as to leave a start-up phase behind.
const WALK: usize = 24;

/// A depth-first search takes over if this many passes do not settle one direction.
const MAX_PASSES: usize = 12;

/// It does so sooner if a pass after the second does not double the states found, while those are fewer than one in
/// this many.
const LEAST_SHARE: usize = 4;

/// The marks of a state: the pivot reaches it, its edges have been followed, and it reaches the pivot.
const REACHED: u8 = 1;
const FOLLOWED: u8 = 2;
const RETURNS: u8 = 4;

/// The mark of a state that does not count. It may be reached, but is never followed.
const ABSENT: u8 = 8;

/// A component, and all that it leads to.
pub(super) struct Giant {
    marks: Vec<u8>,
}

impl Giant {
    /// A component that `root` reaches; `None` if passes would not pay.
    pub fn seek<E: Fn(usize) -> Range<usize>, F: Fn(usize, usize) -> Option<usize>>(
        graph: &Graph<E, F>,
        present: impl ExactSizeIterator<Item = bool>,
        root: usize,
    ) -> Result<Option<Self>> {
        let successors =
            |state: usize| (graph.edges)(state).filter_map(move |edge| (graph.follow)(state, edge));
        let marks = memory::collect(present.map(|is_present| if is_present { 0 } else { ABSENT }))?;
        let Some(pivot) = (0..WALK).try_fold(root, |state, step| {
            let others =
                || successors(state).filter(|&target| target != state && marks[state] | marks[target] == 0);
            others().nth(step % others().count().max(1))
        }) else {
            return Ok(None);
        };
        let mut giant = Self { marks };
        giant.marks[pivot] = REACHED | RETURNS;
        let is_found = giant.settle(|marks, state| {
            let is_due = marks[state] & (REACHED | FOLLOWED | ABSENT) == REACHED;
            if is_due {
                successors(state).for_each(|target| marks[target] |= REACHED);
                marks[state] |= FOLLOWED;
            }
            is_due
        }) && giant.settle(|marks, state| {
            if marks[state] != REACHED | FOLLOWED {
                return false;
            }
            let returns = successors(state).fold(0, |any, target| any | marks[target]) & RETURNS;
            marks[state] |= returns;
            returns != 0
        });
        Ok(is_found.then_some(giant))
    }

    /// Passes up and down over the states until `visit` changes nothing. False if that takes too long.
    #[inline(always)]
    fn settle(&mut self, visit: impl Fn(&mut [u8], usize) -> bool) -> bool {
        let (marks, mut found) = (&mut self.marks[..], 0);
        for pass in 0..MAX_PASSES {
            let before = found;
            for step in 0..marks.len() {
                found += usize::from(visit(marks, if pass % 2 == 0 { step } else { marks.len() - 1 - step }));
            }
            if found == before || (pass >= 2 && found < (2 * before).min(marks.len() / LEAST_SHARE)) {
                return found == before;
            }
        }
        false
    }

    /// Its states, ascending.
    pub fn members(&self) -> Result<Vec<u32>> {
        let mut members = memory::with_capacity(self.marks.len())?;
        members
            .extend((0..self.marks.len() as u32).filter(|&state| self.marks[state as usize] & RETURNS != 0));
        Ok(members)
    }

    /// The other states that it leads to.
    pub fn beyond(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.marks.len()).filter(|&state| self.marks[state] == REACHED | FOLLOWED)
    }
}
