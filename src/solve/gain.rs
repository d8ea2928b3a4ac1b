//! The greatest long-run reward within an end component.

use super::Problem;
use super::checker::Equations;
use super::component::{Request, narrow};
use crate::graph::{Groups, RowKind, Staying};
use crate::numeric::{Interval, Side};
use crate::run::Run;
use crate::{Result, memory};

/// Encloses the gain of each end component, and writes its best chain to `weights`. No possible edge may leave
/// a component.
pub(crate) fn enclose_gains(
    problem: Problem,
    components: &Groups,
    precision: f64,
    mut weights: Option<&mut [f64]>,
    run: &Run,
) -> Result<Vec<Interval>> {
    let (rows, may_trap) = (problem.rows, problem.rows.has_vanishing_edges());
    let mut gains = memory::collect(components.iter().map(|states| reward_span(problem, states)))?;
    if may_trap {
        hold_greatest_rewards(problem, components, &mut gains, weights.as_deref_mut())?;
    }
    let mut places = memory::filled(u32::MAX, rows.states())?;
    for (states, gain) in components.iter().zip(&mut gains) {
        if gain.relative_width() <= 4.0 * f64::EPSILON || run.is_stopped() {
            continue;
        }
        let equations = Equations { problem, known: &[], states };
        let request = Request { equations, long_run: true, may_trap, inherited: 0.0, budget: precision };
        let mut best = Vec::new();
        narrow(
            &request,
            std::slice::from_mut(gain),
            weights.is_some().then_some(&mut best),
            &mut places,
            run,
        )?;
        if let Some(weights) = &mut weights {
            rows.place_weights(states, &best, weights);
        }
    }
    Ok(gains)
}

/// Settles a gain where some chain stays among the states that earn the most, as when a share is 0 or 1.
fn hold_greatest_rewards(
    Problem { rows, earnings }: Problem,
    components: &Groups,
    gains: &mut [Interval],
    mut weights: Option<&mut [f64]>,
) -> Result<()> {
    let mut holds = memory::filled(false, rows.states())?;
    for (states, gain) in components.iter().zip(&*gains) {
        for state in states.iter().map(|&state| state as usize) {
            let most = earnings.end(earnings.of_state(state), Side::Upper);
            holds[state] = rows.kind(state) == RowKind::Choice || most == gain.upper;
        }
    }
    let is_free = |edge: usize| earnings.of_edge(edge) == 0.0;
    Staying::within(rows, &mut holds, |_| true, is_free)?;
    for (states, gain) in components.iter().zip(gains) {
        for state in states.iter().map(|&state| state as usize).filter(|&state| holds[state]) {
            if rows.kind(state) != RowKind::Choice {
                gain.lower = earnings.end(earnings.of_state(state), Side::Lower);
            }
            if let Some(weights) = &mut weights {
                rows.spread(
                    state,
                    |edge| holds[rows.target(edge)] && is_free(edge),
                    &mut weights[rows.edges(state)],
                );
            }
        }
    }
    Ok(())
}

/// Holds the rate at which each state earns, and so every average of those rates.
fn reward_span(Problem { rows, earnings }: Problem, states: &[u32]) -> Interval {
    let rate = |state: usize| {
        let rewarded = rows.edges(state).filter(|&edge| earnings.of_edge(edge) != 0.0);
        let on_edges =
            rewarded.map(|edge| rows.matrix.get(edge).enclosure() * earnings.around(earnings.of_edge(edge)));
        earnings.around(earnings.of_state(state)) + on_edges.sum()
    };
    let timed =
        states.iter().map(|&state| state as usize).filter(|&state| rows.kind(state) != RowKind::Choice);
    timed.map(rate).reduce(Interval::hull).unwrap_or(Interval::ENTIRE)
}
