//! The probability of ever reaching a set of states, or of never doing so.

use super::Extreme;
use super::collapse::Collapsed;
use super::question::{Question, solve_below};
use crate::graph::end_components;
use crate::numeric::Interval;
use crate::solve::Earnings;
use crate::{Error, Measure, Result, StateSet};

/// The probability of `Until` or `Globally` over all time, whatever its window.
pub(super) fn eventual(question: Question, measure: &Measure) -> Result<Extreme> {
    match *measure {
        Measure::Until { safe, target, .. } => probability(question, safe, target, false),
        Measure::Globally { safe, .. } => probability(question, None, &safe.complement()?, true),
        _ => Err(Error::unsupported("this needs a probability: F, G or U")),
    }
}

/// The probability of reaching `target` through `safe` states; with `negated`, that of not doing so.
fn probability(
    question: Question,
    safe: Option<&StateSet>,
    target: &StateSet,
    negated: bool,
) -> Result<Extreme> {
    let hit = question.orient(Interval::point(f64::from(!negated)));
    let miss = question.orient(Interval::point(f64::from(negated)));
    let (range, run) = (hit.hull(miss), question.run);
    question.answer(Earnings::default(), |problem, total| {
        total.values.fill(range);
        total.trapped = miss.lower;
        for state in 0..question.model.states() {
            if target.contains(state) || safe.is_some_and(|safe| !safe.contains(state)) {
                (total.open[state], total.values[state]) =
                    (false, if target.contains(state) { hit } else { miss });
            }
        }
        // Where missing is the aim, the states that can stay for ever are those that hold on to the top value.
        if hit.lower < miss.lower || !problem.rows.has_vanishing_edges() {
            return solve_below(range.upper, problem, total, run);
        }
        match end_components(problem.rows, |state| total.open[state], |_| true, run)? {
            None => Ok(()),
            Some(components) if components.len() == 0 => solve_below(range.upper, problem, total, run),
            Some(components) => Collapsed::new(problem, &components, &[])?
                .solve(total, |problem, total| solve_below(range.upper, problem, total, run)),
        }
    })
}
