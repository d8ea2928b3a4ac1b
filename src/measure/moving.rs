//! The states of a DTMC whose values can move within a horizon, as a problem of their own.
//!
//! A state rests if it is frozen, or if it earns nothing and leads only to resting states of its own terminal value.
//! An average of such values is that value again, after any number of steps. In a protocol most states may rest,
//! scattered among the others.

use super::derived::Derived;
use crate::numeric::Interval;
use crate::solve::Problem;
use crate::{Result, memory};

/// Fewer steps than this would not repay the search and the copy.
const LEAST_STEPS: u64 = 24;

/// The search is given up after this many passes, or once more than this share of the states move.
const MOST_PASSES: usize = 8;
const GREATEST_SHARE: f64 = 0.5;

/// A resting state shares the node of one of this many recent ones, if that has its value.
const RECENT_NODES: usize = 4;

const RESTS: u32 = u32::MAX;

/// Its nodes are the moving states in their order, and then frozen ones for the resting states that they lead to.
pub(super) struct Moving {
    pub derived: Derived,
    pub terminal: Vec<Interval>,
    pub frozen: Vec<bool>,
    /// The node of each state, or `RESTS` for a resting one that no moving state leads to.
    nodes: Vec<u32>,
}

impl Moving {
    /// `None` unless `steps` on the copy are likely to be cheaper. The problem must have no choices.
    pub fn if_few(
        problem: Problem,
        terminal: &[Interval],
        frozen: &[bool],
        steps: u64,
    ) -> Result<Option<Self>> {
        let found = if steps < LEAST_STEPS { None } else { moving_states(problem, terminal, frozen)? };
        let Some(states) = found else { return Ok(None) };
        let (rows, mut nodes) = (problem.rows, memory::filled(RESTS, terminal.len())?);
        states.iter().zip(0..).for_each(|(&state, node)| nodes[state as usize] = node);
        let mut values = memory::collect(states.iter().map(|&state| terminal[state as usize]))?;
        for edge in states.iter().flat_map(|&state| rows.possible_edges(state as usize)) {
            let target = rows.target(edge);
            if nodes[target] == RESTS {
                let mut recent = (states.len()..values.len()).rev().take(RECENT_NODES);
                let node = recent.find(|&node| values[node] == terminal[target]).unwrap_or(values.len());
                if node == values.len() {
                    memory::push(&mut values, terminal[target])?;
                }
                nodes[target] = node as u32;
            }
        }
        let derived = Derived::renumbered(problem, &states, &nodes, values.len())?;
        let frozen = memory::collect((0..values.len()).map(|node| node >= states.len()))?;
        Ok(Some(Self { derived, terminal: values, frozen, nodes }))
    }

    /// The node of `state`, unless it rests.
    #[inline]
    pub fn node(&self, state: usize) -> Option<usize> {
        Some(self.nodes[state] as usize).filter(|&node| self.frozen.get(node) == Some(&false))
    }
}

/// The states that do not rest, ascending; `None` if they are many or hard to find.
fn moving_states(problem: Problem, terminal: &[Interval], frozen: &[bool]) -> Result<Option<Vec<u32>>> {
    let rows = problem.rows;
    let (mut moves, mut count) = (memory::filled(false, terminal.len())?, 0);
    let most = (GREATEST_SHARE * terminal.len() as f64) as usize;
    for pass in 0..MOST_PASSES {
        let before = count;
        // Most edges of an export lead to higher numbers, so one pass downward follows them all the way.
        for state in (0..terminal.len()).rev() {
            if moves[state] || frozen[state] {
                continue;
            }
            let targets = || rows.matrix.targets[rows.edges(state)].iter().map(|&target| target as usize);
            moves[state] = targets().any(|target| moves[target])
                || (pass == 0
                    && (!problem.is_free(state)
                        || targets().any(|target| terminal[target] != terminal[state])));
            count += usize::from(moves[state]);
            if count > most {
                return Ok(None);
            }
        }
        if count == before {
            let mut states = memory::with_capacity(count)?;
            states.extend((0..terminal.len() as u32).filter(|&state| moves[state as usize]));
            return Ok(Some(states));
        }
    }
    Ok(None)
}
