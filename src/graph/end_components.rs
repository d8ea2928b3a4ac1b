//! The largest sets of states in which some chain stays for ever and visits every member.

use super::{Groups, NO_GROUP, Rows, Staying, strong_components};
use crate::run::Run;
use crate::{Result, memory};

/// The maximal end components among the `candidate` states that use only `allowed` edges; `None` if the run
/// was stopped. A state whose rates may all be 0 is one by itself.
pub(crate) fn end_components(
    rows: Rows,
    candidate: impl Fn(usize) -> bool,
    allowed: impl Fn(usize) -> bool,
    run: &Run,
) -> Result<Option<Groups>> {
    let vanishing = rows.has_vanishing_edges();
    let mut group =
        memory::collect((0..rows.states()).map(|state| if candidate(state) { 0 } else { NO_GROUP }))?;
    let mut undecided = memory::with_capacity(rows.states())?;
    undecided.extend((0..rows.states() as u32).filter(|&state| group[state as usize] != NO_GROUP));
    // Each round numbers the undecided states afresh, so that it costs no more than they do.
    let mut place = memory::filled(0u32, rows.states())?;
    let (mut found, mut staying, mut members) = (Groups::default(), Staying::new(rows), Vec::new());
    while !undecided.is_empty() {
        if !run.proceed("finding end components", 0, 0) {
            return Ok(None);
        }
        undecided.iter().enumerate().for_each(|(at, &state)| place[state as usize] = at as u32);
        let state_at = |at: usize| undecided[at] as usize;
        let stays = |group: &[u32], state: usize, edge: usize| {
            group[rows.target(edge)] == group[state] && allowed(edge)
        };
        let follow = |at: usize, edge: usize| {
            let inside = rows.is_possible(edge) && stays(&group, state_at(at), edge);
            inside.then(|| place[rows.target(edge)] as usize)
        };
        let components = strong_components(
            std::iter::repeat_n(true, undecided.len()),
            0..undecided.len(),
            |at| rows.edges(state_at(at)),
            follow,
        )?;
        for (index, component) in components.iter().enumerate() {
            component.iter().for_each(|&at| group[state_at(at as usize)] = index as u32);
        }
        if vanishing {
            staying.shrink(&mut group, (0..undecided.len()).map(state_at), |_| true, &allowed)?;
        }
        let mut rest = Vec::new();
        for component in components.iter() {
            members.clear();
            members.try_reserve(component.len())?;
            members.extend(component.iter().map(|&at| undecided[at as usize]));
            let mut states = members.iter().map(|&state| state as usize);
            let is_whole = if vanishing {
                states.all(|state| group[state] != NO_GROUP)
            } else {
                states.all(|state| rows.possible_edges(state).all(|edge| stays(&group, state, edge)))
            };
            if is_whole {
                found.push(&members)?;
                members.iter().for_each(|&state| group[state as usize] = NO_GROUP);
            } else if vanishing {
                rest.try_reserve(members.len())?;
                rest.extend(members.iter().filter(|&&state| group[state as usize] != NO_GROUP));
            }
        }
        undecided = rest;
    }
    Ok(Some(found))
}
