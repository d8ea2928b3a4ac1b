//! The states of a DTMC whose values can move within a horizon, as a problem of their own.
//!
//! A state rests if it is frozen, or if it earns nothing and leads only to resting states of its own terminal interval.
//! An average of values in an interval lies in it, after any number of steps. In a protocol most states may rest,
//! scattered among the others.

use crate::graph::Rows;
use crate::model::{Numbers, Transitions};
use crate::numeric::Interval;
use crate::solve::{Earnings, Problem};
use crate::{ChainType, Result, memory};

/// Fewer steps than this would not repay the search and the copy.
const LEAST_STEPS: u64 = 24;

/// The search is given up after this many passes, or once more than this share of the states move.
const MOST_PASSES: usize = 8;
const GREATEST_SHARE: f64 = 0.5;

/// A resting state shares the node of one of this many recent ones, if that has its value.
const RECENT_NODES: usize = 4;

const NO_NODE: u32 = u32::MAX;

/// Its nodes are the moving `states`, and then frozen ones for the resting states that they lead to.
pub(super) struct Moving {
    pub states: Vec<u32>,
    matrix: Transitions,
    earnings: Earnings,
    pub terminal: Vec<Interval>,
    pub frozen: Vec<bool>,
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
        found.map(|states| Self::copy(problem, terminal, states)).transpose()
    }

    fn copy(Problem { rows, earnings }: Problem, terminal: &[Interval], states: Vec<u32>) -> Result<Self> {
        let (mut nodes, mut offsets) =
            (memory::filled(NO_NODE, terminal.len())?, memory::filled(0, states.len() + 1)?);
        for (node, &state) in states.iter().enumerate() {
            nodes[state as usize] = node as u32;
            offsets[node + 1] = offsets[node] + rows.edges(state as usize).len();
        }
        let mut edges = memory::with_capacity(offsets[states.len()])?;
        states.iter().for_each(|&state| edges.extend(rows.edges(state as usize).map(|edge| edge as u32)));
        let edges = || edges.iter().map(|&edge| edge as usize);
        let mut values = memory::with_capacity(states.len() + RECENT_NODES)?;
        values.extend(states.iter().map(|&state| terminal[state as usize]));
        let mut targets = memory::with_capacity(edges().len())?;
        for target in edges().map(|edge| rows.target(edge)) {
            if nodes[target] == NO_NODE {
                let mut recent = (states.len()..values.len()).rev().take(RECENT_NODES);
                let node = recent.find(|&node| values[node] == terminal[target]).unwrap_or(values.len());
                if node == values.len() {
                    memory::push(&mut values, terminal[target])?;
                }
                nodes[target] = node as u32;
            }
            targets.push(nodes[target]);
        }
        memory::reserve(&mut offsets, values.len() - states.len())?;
        offsets.resize(values.len() + 1, targets.len());
        let bounds = |all: &Numbers| Numbers::collect(edges().map(|edge| all.get(edge)));
        // Point rows step faster, and lose fewer digits.
        let differs = |upper: &&Numbers| edges().any(|edge| upper.get(edge) != rows.matrix.lower.get(edge));
        let as_written = rows.matrix.as_written.iter().filter_map(|state| states.binary_search(state).ok());
        let matrix = Transitions {
            offsets,
            targets,
            lower: bounds(&rows.matrix.lower)?,
            upper: rows.matrix.upper.as_ref().filter(differs).map(bounds).transpose()?,
            as_written: as_written.map(|node| node as u32).collect(),
        };
        let earning = &states[..if earnings.states.is_empty() { 0 } else { states.len() }];
        let paying = edges().take(if earnings.edges.is_empty() { 0 } else { usize::MAX });
        let earnings = Earnings {
            states: memory::collect(earning.iter().map(|&state| earnings.of_state(state as usize)))?,
            edges: memory::collect(paying.map(|edge| earnings.of_edge(edge)))?,
            exact: earnings.exact,
        };
        let frozen = memory::collect((0..values.len()).map(|node| node >= states.len()))?;
        Ok(Self { states, matrix, earnings, terminal: values, frozen })
    }

    pub fn problem(&self) -> Problem<'_> {
        let rows =
            Rows { matrix: &self.matrix, chain_type: ChainType::Dtmc, first_choice: self.frozen.len() };
        Problem { rows, earnings: &self.earnings }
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
