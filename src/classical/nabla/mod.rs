//! IVL, IVU and Algorithm 2 of Aït-Salaht, Fourneau and Pekergin, "Computing bounds of the MTTF for a set of
//! Markov chains": monotone sequences that are bounds at every step.
//!
//! They hold for every chain above the lower bounds, tend to the polyhedral bounds, and need a column of
//! positive lower bounds. A CTMC is uniformised. `docs/classical.md` has the argument.

mod goal;
mod iteration;
mod matrix;

pub use iteration::Iteration;

use super::rows::{Question, Steps};
use crate::numeric::Interval;
use crate::run::Run;
use crate::stationary::Distribution;
use crate::{Bounds, Measure, Model, Optimum, Options, Result, Status, memory};

const METHOD: &str = "nabla";

/// The multiplications after which a run ends if it has no other limit: a tiny column minimum or a large
/// set could otherwise take years.
const DEFAULT_BUDGET: f64 = 5e10;

/// The paper's parameters `a` and `b`. Start from [`Start::default`] and assign fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Start {
    /// Where the lower sequence begins; by default `b`. **The caller promises** that it is at most the
    /// stationary distribution of every chain above the lower bounds. That cannot be checked in advance: a
    /// wrong `a` is an error once the sequences cross, and until then the lower bounds may be wrong.
    pub a: Option<Vec<f64>>,
    /// At most the minimum of each column, and not all 0, which is checked; by default those minima.
    pub b: Option<Vec<f64>>,
}

fn budget(options: &Options) -> f64 {
    if options.max_iterations.is_some() || options.time_limit.is_some() {
        f64::INFINITY
    } else {
        DEFAULT_BUDGET
    }
}

/// Bounds a long-run measure, or the expected time (MTTF) or reward to a target, in memory linear in the model.
///
/// The bounds hold for every chain, whichever `optimum` is asked. [`Options::max_iterations`] gives the bounds
/// of that step. Each starting state of a total has its own iteration, so name the ones you need in
/// [`Options::focus`]; the others get `[0, inf]`.
pub fn bound(model: &Model, measure: &Measure, optimum: Optimum, options: &Options) -> Result<Bounds> {
    let (run, mut budget) = (Run::new(options)?, budget(options));
    let (question, steps) = (Question::new(model, measure, METHOD)?, Steps::new(model)?);
    options.focus.iter().try_for_each(|focus| focus.check_universe(model.states()))?;
    let (mut status, mut iterations, mut begun) = (Status::Converged, 0, false);
    let mut solve = |from: usize| -> Result<Option<Interval>> {
        // The first iteration is always made: it has bounds before any step, or the reason why there are none.
        let is_later = std::mem::replace(&mut begun, true);
        if is_later && (!run.proceed(METHOD, from as u64, model.states() as u64) || budget < 0.0) {
            status = status.max(run.status(!run.is_stopped()));
            return Ok(None);
        }
        let mut iteration = Iteration::answering(steps, &question, from, &Start::default())?;
        status = status.max(iteration.finish(&run, &mut budget)?);
        iterations = iterations.max(iteration.steps());
        Ok(iteration.value())
    };
    let mut values = memory::filled(Interval::ZERO, model.states())?;
    match question.target {
        None => values.fill(solve(0)?.unwrap_or(Interval::ENTIRE)),
        Some(target) => {
            for (state, value) in values.iter_mut().enumerate().filter(|(state, _)| !target.contains(*state))
            {
                let wanted = options.focus.as_ref().is_none_or(|focus| focus.contains(state));
                *value = if wanted { solve(state)? } else { None }.unwrap_or(Interval::NONNEGATIVE);
            }
        }
    }
    Ok(Bounds::from_outer(optimum, values, status, METHOD, iterations))
}

/// Bounds each component of the stationary distribution of every chain above the lower bounds.
///
/// Ends when [`Iteration::gap`] is at most the precision, which is therefore absolute here.
pub fn stationary(model: &Model, start: &Start, options: &Options) -> Result<Distribution> {
    let mut iteration = Iteration::stationary(model, start)?;
    let status = iteration.finish(&Run::new(options)?, &mut budget(options))?;
    let values = memory::collect(iteration.envelope().iter().copied())?;
    Ok(Distribution { values, status, method: METHOD, iterations: iteration.steps() })
}
