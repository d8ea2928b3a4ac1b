//! Strongly connected components.

use crate::{Result, memory};
use std::ops::Range;

/// Marks a state that is in no group.
pub(crate) const NO_GROUP: u32 = u32::MAX;

/// Disjoint sets of states, each in ascending order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Groups {
    states: Vec<u32>,
    ends: Vec<u32>,
}

impl Groups {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, group: usize) -> &[u32] {
        let start = group.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.states[start as usize..self.ends[group] as usize]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.len()).map(|group| self.get(group))
    }

    pub fn push(&mut self, states: &[u32]) -> Result<()> {
        let start = self.states.len();
        self.states.try_reserve(states.len())?;
        self.states.extend_from_slice(states);
        self.states[start..].sort_unstable();
        memory::push(&mut self.ends, self.states.len() as u32)
    }

    /// The group of each of the first `states` states, or [`NO_GROUP`].
    pub fn membership(&self, states: usize) -> Result<Vec<u32>> {
        let mut membership = memory::filled(NO_GROUP, states)?;
        for (group, members) in self.iter().enumerate() {
            members.iter().for_each(|&state| membership[state as usize] = group as u32);
        }
        Ok(membership)
    }
}

/// A state whose edges are being followed.
struct Visit {
    state: u32,
    next_edge: u32,
    /// Where it lies on the stack of unfinished states, and the lowest place there that it can reach.
    place: u32,
    lowest: u32,
}

/// The components that `roots` can reach, each after all those it leads to (Tarjan's algorithm).
///
/// `follow(state, edge)` is the target of an edge, or `None` to ignore it.
pub(crate) fn strong_components(
    states: usize,
    roots: impl Iterator<Item = usize>,
    edges: impl Fn(usize) -> Range<usize>,
    follow: impl Fn(usize, usize) -> Option<usize>,
) -> Result<Groups> {
    const UNSEEN: u32 = u32::MAX - 1;
    const FINISHED: u32 = u32::MAX;
    let mut places = memory::filled(UNSEEN, states)?;
    let (mut groups, mut unfinished, mut path) = (Groups::default(), Vec::new(), Vec::<Visit>::new());
    for root in roots {
        let mut entering = (places[root] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                let (place, next_edge) = (unfinished.len() as u32, edges(state).start as u32);
                places[state] = place;
                memory::push(&mut unfinished, state as u32)?;
                memory::push(&mut path, Visit { state: state as u32, next_edge, place, lowest: place })?;
            }
            let Some(visit) = path.last_mut() else { break };
            let state = visit.state as usize;
            for edge in visit.next_edge as usize..edges(state).end {
                let Some(target) = follow(state, edge) else { continue };
                if places[target] == UNSEEN {
                    (entering, visit.next_edge) = (Some(target), edge as u32 + 1);
                    break;
                }
                visit.lowest = visit.lowest.min(places[target]);
            }
            if entering.is_some() {
                continue;
            }
            let (place, lowest) = (visit.place, visit.lowest);
            path.pop();
            if lowest == place {
                let members = &unfinished[place as usize..];
                members.iter().for_each(|&member| places[member as usize] = FINISHED);
                groups.push(members)?;
                unfinished.truncate(place as usize);
            } else if let Some(caller) = path.last_mut() {
                caller.lowest = caller.lowest.min(lowest);
            }
        }
    }
    Ok(groups)
}
