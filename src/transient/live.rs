//! The part of a CTMC that matters: states that can be reached from the watched ones and whose value moves.

use super::Horizon;
use crate::numeric::Interval;
use crate::{Model, Result, memory};
use std::collections::HashMap;

/// Compressed rows of nodes, with the model's index of each transition.
pub(super) struct Edges {
    offsets: Vec<usize>,
    entries: Vec<(u32, u32)>,
}

impl Edges {
    pub fn rows(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The node at the other end of each edge, and the index of its transition.
    #[inline]
    pub fn row(&self, node: usize) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        let entries = &self.entries[self.offsets[node]..self.offsets[node + 1]];
        entries.iter().map(|&(other, index)| (other as usize, index as usize))
    }

    /// The edges between nodes that have rows, turned round.
    pub fn reversed(&self) -> Result<Self> {
        let rows = self.rows();
        let mut offsets = memory::filled(0usize, rows + 2)?;
        let inner = |node| self.row(node).filter(move |&(target, _)| target < rows);
        (0..rows).flat_map(inner).for_each(|(target, _)| offsets[target + 2] += 1);
        (0..rows).for_each(|node| offsets[node + 2] += offsets[node + 1]);
        let mut entries = memory::filled((0, 0), offsets[rows + 1])?;
        for node in 0..rows {
            for (target, index) in inner(node) {
                entries[offsets[target + 1]] = (node as u32, index as u32);
                offsets[target + 1] += 1;
            }
        }
        offsets.pop();
        Ok(Self { offsets, entries })
    }

    /// Adds to `marked` all that it leads to along `usable` transitions.
    fn spread(&self, marked: &mut [bool], usable: impl Fn(usize) -> bool) -> Result<()> {
        let mut pending = memory::with_capacity(marked.len())?;
        pending.extend((0..marked.len() as u32).filter(|&node| marked[node as usize]));
        while let Some(node) = pending.pop() {
            for (other, index) in self.row(node as usize) {
                if !marked[other] && usable(index) {
                    marked[other] = true;
                    pending.push(other as u32);
                }
            }
        }
        Ok(())
    }
}

/// Nodes are the live states, the watched ones first, and then one node for each value that never changes.
pub(crate) struct Live {
    /// The state of each live node.
    pub states: Vec<u32>,
    /// How many of the first nodes need the precision.
    pub watched: usize,
    /// The values of the nodes after the live ones.
    pub constants: Vec<Interval>,
    /// The transitions that can be taken, self-loops included.
    pub(super) edges: Edges,
    /// The node of each state, or `UNSEEN`.
    nodes: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

/// So many nodes in a row are sorted by their number of edges.
const SORTED_TOGETHER: usize = 8192;

impl Live {
    /// The part that decides the value of the `watched` states. States whose value is 0 become constants.
    pub fn of(horizon: &Horizon, watched: impl Fn(usize) -> bool + Copy) -> Result<Self> {
        let matrix = horizon.model.matrix();
        let idle = |state: usize| {
            let changes_nothing = |index: usize| {
                matrix.upper().values[index] == 0.0
                    || (matrix.targets[index] as usize == state && horizon.transition_reward(index) == 0.0)
            };
            horizon.state_reward(state) == 0.0 && matrix.row(state).all(changes_nothing)
        };
        let states = 0..horizon.model.states();
        let mut constant = memory::collect(states.map(|state| horizon.is_frozen(state) || idle(state)))?;
        let live = Self::explore(horizon.model, watched, &constant, horizon.terminal)?;
        let moving = live.may_differ_from_zero(horizon)?;
        if !moving.contains(&false) {
            return Ok(live);
        }
        live.states.iter().zip(moving).for_each(|(&state, moving)| constant[state as usize] = !moving);
        drop(live);
        Self::explore(horizon.model, watched, &constant, horizon.terminal)
    }

    /// All that the `watched` states can reach.
    pub fn reachable(model: &Model, watched: impl Fn(usize) -> bool) -> Result<Self> {
        Self::explore(model, watched, &memory::filled(false, model.states())?, &[])
    }

    /// All that the `watched` states can reach before a `constant` state, which keeps its terminal value.
    fn explore(
        model: &Model,
        watched: impl Fn(usize) -> bool,
        constant: &[bool],
        terminal: &[Interval],
    ) -> Result<Self> {
        let matrix = model.matrix();
        let possible = |state: usize| matrix.row(state).filter(|&index| matrix.upper().values[index] > 0.0);
        let all = 0..constant.len();
        let mut seen = memory::collect(all.clone().map(&watched))?;
        let mut states = memory::with_capacity(constant.len())?;
        states.extend(all.clone().filter(|&state| seen[state] && !constant[state]).map(|state| state as u32));
        let watched_nodes = states.len();
        let (mut done, mut transitions) = (0, 0);
        while let Some(&state) = states.get(done) {
            for target in possible(state as usize).map(|index| matrix.targets[index]) {
                transitions += 1;
                if !std::mem::replace(&mut seen[target as usize], true) && !constant[target as usize] {
                    states.push(target);
                }
            }
            done += 1;
        }
        // The model's own order usually keeps neighbours close in memory. Rows of one length sweep best abreast.
        states[watched_nodes..].sort_unstable();
        for near in states[watched_nodes..].chunks_mut(SORTED_TOGETHER) {
            near.sort_unstable_by_key(|&state| (matrix.row(state as usize).len(), state));
        }
        let mut nodes = memory::filled(UNSEEN, constant.len())?;
        states.iter().zip(0..).for_each(|(&state, node)| nodes[state as usize] = node);
        let (mut constants, mut known) = (Vec::new(), HashMap::new());
        for state in all.filter(|&state| seen[state] && constant[state]) {
            let value = terminal[state];
            let fresh = (states.len() + constants.len()) as u32;
            known.try_reserve(1)?;
            nodes[state] = *known.entry((value.lower.to_bits(), value.upper.to_bits())).or_insert(fresh);
            if nodes[state] == fresh {
                memory::push(&mut constants, value)?;
            }
        }
        let mut offsets = memory::filled(0, states.len() + 1)?;
        let mut entries = memory::with_capacity(transitions)?;
        for (&state, end) in states.iter().zip(&mut offsets[1..]) {
            let edge = |index: usize| (nodes[matrix.targets[index] as usize], index as u32);
            entries.extend(possible(state as usize).map(edge));
            *end = entries.len();
        }
        Ok(Self { states, watched: watched_nodes, constants, edges: Edges { offsets, entries }, nodes })
    }

    /// A value is 0 if no gain can be reached, and no loss along transitions that cannot be switched off.
    fn may_differ_from_zero(&self, horizon: &Horizon) -> Result<Vec<bool>> {
        let lower = &horizon.model.matrix().lower.values;
        let reversed = self.edges.reversed()?;
        let mut moving = memory::filled(false, self.states.len())?;
        for positive in [true, false] {
            let usable = |index: usize| positive == horizon.maximise || lower[index] > 0.0;
            let counts = |x: Interval| if positive { x.upper > 0.0 } else { x.lower < 0.0 };
            let is_source = |(node, &state): (usize, &u32)| {
                let pays = |(target, index): (usize, usize)| {
                    let ends_well = target >= moving.len() && counts(self.constants[target - moving.len()]);
                    (ends_well || counts(horizon.transition_reward(index).into())) && usable(index)
                };
                counts(horizon.terminal[state as usize])
                    || counts(horizon.state_reward(state as usize).into())
                    || self.edges.row(node).any(pays)
            };
            let mut marked = memory::collect(self.states.iter().enumerate().map(is_source))?;
            reversed.spread(&mut marked, usable)?;
            moving.iter_mut().zip(marked).for_each(|(moving, marked)| *moving |= marked);
        }
        Ok(moving)
    }

    /// The edges of any node, as in [`Edges::row`]; a constant has none.
    #[inline]
    pub fn row(&self, node: usize) -> impl Iterator<Item = (usize, usize)> + '_ {
        (node < self.states.len()).then(|| self.edges.row(node)).into_iter().flatten()
    }

    /// The node of `state`, unless no watched state can reach it.
    pub fn node(&self, state: usize) -> Option<usize> {
        Some(self.nodes[state]).filter(|&node| node != UNSEEN).map(|node| node as usize)
    }

    /// The value at the end in every node, constants included.
    pub fn terminal(&self, horizon: &Horizon) -> Result<Vec<Interval>> {
        let mut values = memory::with_capacity(self.states.len() + self.constants.len())?;
        values.extend(self.states.iter().map(|&state| horizon.terminal[state as usize]));
        values.extend(&self.constants);
        Ok(values)
    }
}
