//! What all unbounded measures share: the way into the engine and back.

use super::Extreme;
use super::lower_only::Prepared;
use super::witness::{chain, spread_everywhere};
use crate::graph::Staying;
use crate::numeric::Interval;
use crate::run::Run;
use crate::solve::{Earnings, Problem, Total};
use crate::{Model, Result, StateSet, memory};

/// One extreme of one model, and how well it must be known.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub model: &'a Model,
    pub maximise: bool,
    pub precision: f64,
    /// Whether the answer feeds another computation, which needs every state and no witness.
    pub is_inner: bool,
    pub run: &'a Run<'a>,
}

impl<'a> Question<'a> {
    /// The same extreme, as an input to this one.
    pub(super) fn inner(self) -> Self {
        Self { precision: 0.25 * self.precision, is_inner: true, ..self }
    }

    /// The states that need the precision, unless all do.
    pub(super) fn focus(&self) -> Option<&'a StateSet> {
        self.run.options.focus.as_ref().filter(|_| !self.is_inner)
    }

    /// Turns a value into what the engine maximises, and back.
    pub(super) fn orient(&self, value: Interval) -> Interval {
        if self.maximise { value } else { -value }
    }

    /// Sets up a total in which every state is open and nothing is known, has `solve` answer it, and reads it.
    pub(super) fn answer(
        &self,
        earnings: Earnings,
        solve: impl FnOnce(Problem, &mut Total) -> Result<()>,
    ) -> Result<Extreme> {
        let prepared = Prepared::new(self.model, earnings)?;
        let (problem, wants_witness) = (prepared.problem(), self.run.options.witness && !self.is_inner);
        let focus = self.focus().filter(|_| !wants_witness).map(|focus| {
            let mut states = memory::with_capacity(focus.count())?;
            states.extend(focus.iter().map(|state| state as u32));
            Ok::<_, crate::Error>(states)
        });
        let mut total = Total {
            values: self.run.filled(Interval::ENTIRE, problem.rows.states())?,
            open: memory::filled(true, problem.rows.states())?,
            trapped: 0.0,
            may_trap: false,
            focus: focus.transpose()?,
            precision: self.precision,
            weights: wants_witness.then(|| spread_everywhere(problem.rows)).transpose()?,
        };
        solve(problem, &mut total)?;
        total.values.truncate(self.model.states());
        for value in &mut total.values {
            // Adding 0 turns -0 into 0.
            let Interval { lower, upper } = self.orient(*value);
            *value = Interval::new(lower + 0.0, upper + 0.0);
        }
        let witness = total.weights.map(|weights| chain(self.model, &prepared, &weights, self.maximise));
        Ok(Extreme { values: total.values, witness: witness.transpose()? })
    }
}

/// Solves a total whose values cannot exceed `top`, first settling the states that can hold on to that value.
///
/// They do so by staying, without loss, among themselves and the states known to have it. This finds the
/// probabilities 0 and 1, the rewards 0 and infinity and the best gain that vanishing edges allow. Left to iteration,
/// such a plateau would let noise favour ever slower detours. Staying among open states for ever must be worth `top`,
/// or be impossible.
pub(super) fn solve_below(top: f64, problem: Problem, total: &mut Total, run: &Run) -> Result<()> {
    let Problem { rows, earnings } = problem;
    if rows.has_vanishing_edges() && (top.is_finite() || total.trapped == top) {
        let best = best_known(top, total);
        let loses_nothing = |reward: f64| reward == 0.0 || top.is_infinite();
        let may_hold = |state: usize| match total.open[state] {
            true => loses_nothing(earnings.of_state(state)),
            false => total.values[state] == best,
        };
        let mut holds = memory::collect((0..rows.states()).map(may_hold))?;
        let is_free = |edge: usize| loses_nothing(earnings.of_edge(edge));
        Staying::within(rows, &mut holds, |state| total.open[state], is_free)?;
        for state in (0..rows.states()).filter(|&state| holds[state]) {
            if std::mem::take(&mut total.open[state]) {
                total.values[state] = best;
                if let Some(weights) = &mut total.weights {
                    rows.spread(
                        state,
                        |edge| holds[rows.target(edge)] && is_free(edge),
                        &mut weights[rows.edges(state)],
                    );
                }
            }
        }
    }
    total.solve(problem, run)
}

/// The narrowest known value that ends at `top`, if that is narrow enough for an answer; otherwise `top` itself.
fn best_known(top: f64, total: &Total) -> Interval {
    let known =
        total.values.iter().zip(&total.open).filter(|(value, is_open)| !**is_open && value.upper == top);
    let best = Interval::new(known.fold(f64::NEG_INFINITY, |lower, (value, _)| lower.max(value.lower)), top);
    if best.relative_width() <= total.precision { best } else { Interval::point(top) }
}
