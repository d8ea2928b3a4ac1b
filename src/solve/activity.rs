//! Which blocks of states a step of a finite horizon has to compute.
//!
//! A block whose successors all kept their values would get the same values again. In a protocol most blocks are
//! like that at any one step: the target is still out of their reach, or all their runs have ended.

use crate::graph::Rows;
use crate::{Result, memory};
use std::ops::Range;

/// The states of a block.
pub(super) const BLOCK: usize = 32;

/// Finding the successors of blocks costs about a step, so it waits for this many, and for this share to stand still.
const FIRST_STEPS: u64 = 2;
const LEAST_IDLE_SHARE: f64 = 0.25;

/// What the last step changed.
pub(super) struct Activity {
    /// For each block, and then always true, for the choices.
    pub has_changed: Vec<bool>,
    /// Where the successors of each block start, and last their number; empty until they are needed.
    starts: Vec<u32>,
    successors: Vec<u32>,
    steps: u64,
}

/// The states of `block`, which are not choices.
#[inline]
pub(super) fn states_of(rows: Rows, block: usize) -> Range<usize> {
    (block * BLOCK).min(rows.first_choice)..((block + 1) * BLOCK).min(rows.first_choice)
}

impl Activity {
    pub fn new(blocks: usize) -> Result<Self> {
        Ok(Self {
            has_changed: memory::filled(true, blocks + 1)?,
            starts: Vec::new(),
            successors: Vec::new(),
            steps: 0,
        })
    }

    /// Whether the coming step may change `block`.
    #[inline]
    pub fn is_due(&self, block: usize) -> bool {
        let Some(&[first, end]) = self.starts.get(block..block + 2) else { return true };
        self.successors[first as usize..end as usize].iter().any(|&other| self.has_changed[other as usize])
    }

    /// To be called after each step, once `has_changed` is up to date.
    pub fn note_step(&mut self, rows: Rows, frozen: &[bool]) -> Result<()> {
        self.steps += 1;
        let blocks = self.has_changed.len() - 1;
        let idle = || self.has_changed.iter().filter(|&&has_changed| !has_changed).count();
        if !self.starts.is_empty()
            || self.steps < FIRST_STEPS
            || (idle() as f64) < LEAST_IDLE_SHARE * blocks as f64
        {
            return Ok(());
        }
        let (mut starts, mut listed_by) =
            (memory::filled(0, blocks + 1)?, memory::filled(u32::MAX, blocks + 1)?);
        for block in 0..blocks {
            let moving = states_of(rows, block).filter(|&state| !frozen[state]);
            for target in moving.flat_map(|state| rows.edges(state)).map(|edge| rows.target(edge)) {
                let other = if target < rows.first_choice { target / BLOCK } else { blocks };
                if std::mem::replace(&mut listed_by[other], block as u32) != block as u32 {
                    memory::push(&mut self.successors, other as u32)?;
                }
            }
            starts[block + 1] = self.successors.len() as u32;
        }
        self.starts = starts;
        Ok(())
    }
}
