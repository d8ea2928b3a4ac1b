//! The expected reward until a target is reached, which is infinite for a chain that may miss it.

use super::Extreme;
use super::collapse::Collapsed;
use super::derived::Derived;
use super::long_run::closed_off;
use super::question::{Question, solve_below};
use super::witness::spread_everywhere;
use crate::graph::{Groups, NO_GROUP, Staying, end_components};
use crate::numeric::Interval;
use crate::run::Run;
use crate::solve::{Earnings, Problem, Total, enclose_gains};
use crate::{Error, Result, StateSet, Status, memory};

pub(super) fn until(question: Question, earnings: Earnings, target: &StateSet) -> Result<Extreme> {
    let (span, missed) = (earnings.span(), question.orient(Interval::point(f64::INFINITY)));
    let unbounded = |end: f64| if end == 0.0 { 0.0 } else { end * f64::INFINITY };
    let range = Interval::new(unbounded(span.lower), unbounded(span.upper)).hull(missed);
    question.answer(earnings, |problem, total| {
        total.values.fill(range);
        total.trapped = missed.lower;
        target.iter().for_each(|state| (total.open[state], total.values[state]) = (false, Interval::ZERO));
        if question.maximise || !problem.rows.has_vanishing_edges() {
            solve_below(range.upper, problem, total, question.run)
        } else {
            least_cost(range.upper, problem, total, question.run)
        }
    })
}

/// The minimum where edges may vanish. It is taken over the chains that surely reach the target.
fn least_cost(top: f64, problem: Problem, total: &mut Total, run: &Run) -> Result<()> {
    let rows = problem.rows;
    let Some(components) = end_components(rows, |state| total.open[state], |_| true, run)? else {
        return Ok(());
    };
    if components.len() == 0 {
        return solve_below(top, problem, total, run);
    }
    // With the end components collapsed, to stay clear of dead ends is to reach the target.
    let collapsed = Collapsed::new(problem, &components, &[])?;
    let mut is_finite = memory::filled(true, collapsed.rows().states())?;
    Staying::within(
        collapsed.rows(),
        &mut is_finite,
        |state| total.open.get(state) != Some(&false),
        |_| true,
    )?;
    drop(collapsed);
    for state in (0..rows.states()).filter(|&state| !is_finite[state]) {
        (total.open[state], total.values[state]) = (false, Interval::point(total.trapped));
    }
    let mut finite_components = Groups::default();
    components
        .iter()
        .filter(|members| is_finite[members[0] as usize])
        .try_for_each(|members| finite_components.push(members))?;
    total.may_trap = finite_components.len() > 0;
    if !cycles_lose(problem, &finite_components, run)? {
        return Ok(());
    }
    let pruned = Derived::without(problem, |state, edge| total.open[state] && !is_finite[rows.target(edge)])?;
    let (safe, earnings) = (pruned.problem(), pruned.problem().earnings);
    let is_free = |state: usize| total.open[state] && earnings.of_state(state) == 0.0;
    let Some(free) = end_components(safe.rows, is_free, |edge| earnings.of_edge(edge) == 0.0, run)? else {
        return Ok(());
    };
    let pruned_weights = total.weights.is_some().then(|| spread_everywhere(safe.rows)).transpose()?;
    let weights = std::mem::replace(&mut total.weights, pruned_weights);
    if free.len() == 0 {
        solve_below(top, safe, total, run)?;
    } else {
        Collapsed::new(safe, &free, &[])?
            .solve(total, |problem, total| solve_below(top, problem, total, run))?;
    }
    if let (Some(found), Some(weights)) = (std::mem::replace(&mut total.weights, weights), &mut total.weights)
    {
        (0..rows.states()).for_each(|state| pruned.restore_row(state, &found, rows, weights));
    }
    Ok(())
}

/// Makes sure that going round in an end component never pays. False if the run was stopped.
fn cycles_lose(problem: Problem, components: &Groups, run: &Run) -> Result<bool> {
    let Problem { rows, earnings } = problem;
    let component_of = components.membership(rows.states())?;
    let pays = |&state: &u32| {
        let (state, component) = (state as usize, component_of[state as usize]);
        let mut inside =
            rows.possible_edges(state).filter(|&edge| component_of[rows.target(edge)] == component);
        component != NO_GROUP
            && (earnings.of_state(state) > 0.0 || inside.any(|edge| earnings.of_edge(edge) > 0.0))
    };
    let mut suspects = Groups::default();
    components
        .iter()
        .filter(|members| members.iter().any(pays))
        .try_for_each(|members| suspects.push(members))?;
    if suspects.len() == 0 {
        return Ok(true);
    }
    let gains = enclose_gains(closed_off(problem, &component_of)?.problem(), &suspects, 1e-3, None, run)?;
    match gains.iter().position(|gain| gain.upper >= 0.0) {
        Some(suspect) if run.status(false) == Status::PrecisionLimit => Err(Error::unsupported(
            "negative rewards leave the minimum undefined: a chain can stay in a cycle whose mean reward is not \
             shown to be positive",
        )
        .at_state(suspects.get(suspect)[0] as usize)),
        suspect => Ok(suspect.is_none()),
    }
}
