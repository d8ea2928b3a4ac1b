//! Long-run rewards: the best gain within each end component, and then the best component to end up in.

use super::Extreme;
use super::collapse::Collapsed;
use super::derived::Derived;
use super::question::{Question, solve_below};
use super::witness::spread_everywhere;
use crate::graph::{Groups, NO_GROUP, end_components};
use crate::numeric::Interval;
use crate::run::Run;
use crate::solve::{Earnings, Problem, Total, enclose_gains};
use crate::{Result, memory};

pub(super) fn reward(question: Question, earnings: Earnings) -> Result<Extreme> {
    question.answer(earnings, |problem, total| {
        let (rows, run) = (problem.rows, question.run);
        if problem.earnings.edges.is_empty() {
            total.values.fill(problem.earnings.span());
        }
        let Some(components) = end_components(rows, |_| true, |_| true, run)? else { return Ok(()) };
        let component_of = components.membership(rows.states())?;
        let has_exit = |members: &[u32]| {
            let mut edges = members.iter().flat_map(|&state| rows.possible_edges(state as usize));
            edges.any(|edge| component_of[rows.target(edge)] != component_of[members[0] as usize])
        };
        total.precision *= 0.45;
        let gains = if components.iter().any(has_exit) {
            gains_within(problem, &components, &component_of, total, run)?
        } else {
            enclose_gains(problem, &components, total.precision, total.weights.as_deref_mut(), run)?
        };
        let range = gains.iter().copied().reduce(Interval::hull).unwrap_or(Interval::ENTIRE);
        total.values.fill(range);
        let (mut leaky, mut stays) = (Groups::default(), Vec::new());
        for (members, gain) in components.iter().zip(gains) {
            if has_exit(members) {
                leaky.push(members)?;
                memory::push(&mut stays, gain)?;
            } else {
                members.iter().for_each(|&state| {
                    (total.open[state as usize], total.values[state as usize]) = (false, gain)
                });
            }
        }
        let unpaid = Problem { rows, earnings: &Earnings::default() };
        if leaky.len() == 0 {
            return solve_below(range.upper, unpaid, total, run);
        }
        Collapsed::new(unpaid, &leaky, &stays)?
            .solve(total, |problem, total| solve_below(range.upper, problem, total, run))
    })
}

/// The problem without the edges that leave an end component.
pub(super) fn closed_off(problem: Problem, component_of: &[u32]) -> Result<Derived> {
    let leaves = |state: usize, edge: usize| component_of[problem.rows.target(edge)] != component_of[state];
    Derived::without(problem, |state, edge| component_of[state] != NO_GROUP && leaves(state, edge))
}

fn gains_within(
    problem: Problem,
    components: &Groups,
    component_of: &[u32],
    total: &mut Total,
    run: &Run,
) -> Result<Vec<Interval>> {
    let closed = closed_off(problem, component_of)?;
    let mut found = total.weights.is_some().then(|| spread_everywhere(closed.problem().rows)).transpose()?;
    let gains = enclose_gains(closed.problem(), components, total.precision, found.as_deref_mut(), run)?;
    if let (Some(found), Some(weights)) = (found, &mut total.weights) {
        (0..problem.rows.states()).for_each(|state| closed.restore_row(state, &found, problem.rows, weights));
    }
    Ok(gains)
}
