//! Strongly connected components.

use super::giant::Giant;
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

    /// The states of all groups, group by group.
    pub fn states(&self) -> &[u32] {
        &self.states
    }

    pub fn push(&mut self, states: &[u32]) -> Result<()> {
        let start = self.states.len();
        memory::reserve(&mut self.states, states.len())?;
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

/// Below this many states a depth-first search stays in the cache.
const MANY_STATES: usize = 30_000;

const UNSEEN: u32 = u32::MAX - 1;
const FINISHED: u32 = u32::MAX;

/// The components that `roots` can reach, each after all those it leads to.
///
/// Only the states that are `present` count. `follow(state, edge)` is the target of an edge, or `None` to ignore it.
pub(crate) fn strong_components(
    present: impl ExactSizeIterator<Item = bool> + Clone,
    roots: impl Iterator<Item = usize>,
    edges: impl Fn(usize) -> Range<usize>,
    follow: impl Fn(usize, usize) -> Option<usize>,
) -> Result<Groups> {
    let seeks_giant = present.len() >= MANY_STATES;
    find_components(Graph { edges, follow }, present, roots, seeks_giant)
}

/// The edges, as [`strong_components`] gets them.
pub(super) struct Graph<E, F> {
    pub edges: E,
    pub follow: F,
}

fn find_components<E: Fn(usize) -> Range<usize>, F: Fn(usize, usize) -> Option<usize>>(
    graph: Graph<E, F>,
    present: impl ExactSizeIterator<Item = bool> + Clone,
    roots: impl Iterator<Item = usize>,
    seeks_giant: bool,
) -> Result<Groups> {
    let mut roots = roots.peekable();
    let Some(&first) = roots.peek() else { return Ok(Groups::default()) };
    let places =
        memory::collect(present.clone().map(|is_present| if is_present { UNSEEN } else { FINISHED }))?;
    let mut search = Search { places, ..Search::default() };
    if seeks_giant && let Some(giant) = Giant::seek(&graph, present, first)? {
        giant.beyond().try_for_each(|state| search.enter(&graph, state))?;
        let members = giant.members()?;
        members.iter().for_each(|&member| search.places[member as usize] = FINISHED);
        search.groups.push(&members)?;
    }
    roots.try_for_each(|root| search.enter(&graph, root))?;
    Ok(search.groups)
}

/// Tarjan's algorithm.
#[derive(Default)]
struct Search {
    /// The place of each state in `unfinished`, or a mark.
    places: Vec<u32>,
    unfinished: Vec<u32>,
    path: Vec<Visit>,
    groups: Groups,
}

impl Search {
    /// Finishes all that `root` can reach.
    fn enter<E: Fn(usize) -> Range<usize>, F: Fn(usize, usize) -> Option<usize>>(
        &mut self,
        Graph { edges, follow }: &Graph<E, F>,
        root: usize,
    ) -> Result<()> {
        let Self { places, unfinished, path, groups } = self;
        let mut entering = (places[root] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                let (place, next_edge) = (unfinished.len() as u32, edges(state).start as u32);
                places[state] = place;
                memory::push(unfinished, state as u32)?;
                memory::push(path, Visit { state: state as u32, next_edge, place, lowest: place })?;
            }
            let Some(visit) = path.last_mut() else { return Ok(()) };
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
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_are_the_states_that_reach_each_other_in_either_way_of_searching() {
        let (mut rng, mut giants) = (fastrand::Rng::with_seed(2), 0);
        for _ in 0..400 {
            let (states, degree, ignored) = (rng.usize(1..100), rng.usize(1..4), rng.usize(..3));
            let reach = [3, states][rng.usize(..2)];
            let targets: Vec<usize> = (0..states * degree)
                .map(|edge| (edge / degree + states - 1 + rng.usize(..reach)) % states)
                .collect();
            let follow = |_, edge: usize| (edge % 7 >= ignored).then(|| targets[edge]);
            let absent = [0, 0, 9][rng.usize(..3)];
            let present = || (0..states).map(|state| absent == 0 || state % absent > 0);
            let is_present = |state: usize| present().nth(state) == Some(true);
            let graph = || Graph { edges: |state| degree * state..degree * (state + 1), follow };
            let mut reaches: Vec<u128> =
                (0..states).map(|state| u128::from(is_present(state)) << state).collect();
            for edge in (0..targets.len()).cycle().take(states * targets.len()) {
                if reaches[edge / degree] != 0 {
                    reaches[edge / degree] |= follow(0, edge).map_or(0, |target| reaches[target]);
                }
            }
            let roots = [rng.usize(..states), rng.usize(..states)];
            giants += usize::from(Giant::seek(&graph(), present(), roots[0]).unwrap().is_some());
            for seeks_giant in [false, true] {
                let mut found = 0;
                for group in
                    find_components(graph(), present(), roots.into_iter(), seeks_giant).unwrap().iter()
                {
                    let own = reaches[group[0] as usize];
                    let expected: Vec<u32> =
                        (0..states as u32).filter(|&at| reaches[at as usize] == own).collect();
                    assert_eq!(group, expected);
                    group.iter().for_each(|member| found ^= 1 << member);
                    assert_eq!(own & !found, 0, "a component comes after all it leads to");
                }
                assert_eq!(found, reaches[roots[0]] | reaches[roots[1]]);
            }
        }
        assert!(giants > 100, "{giants}");
    }
}
