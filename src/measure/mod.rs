//! The measures, and the default method for each.

mod bounds;
mod collapse;
mod definition;
mod derived;
mod long_run;
mod lower_only;
mod moving;
mod next;
mod question;
mod reach;
mod reward;
mod steps;
mod swept;
mod timed;
mod witness;

pub use bounds::{Bounds, Extreme};
pub(crate) use definition::not_whole_steps;
pub use definition::{Measure, Optimum, Window};
pub(crate) use steps::Stepper;

use crate::run::Run;
use crate::solve::Earnings;
use crate::transient::directions;
use crate::{ChainType, Model, Options, Result};
use question::Question;
use std::sync::Arc;

/// Encloses the minimum, the maximum or the range of `measure` over the chains of `model`, in every state.
///
/// ```
/// use chainbounds::{ChainType, Measure, ModelBuilder, Optimum, Options, StateSet, bound};
/// let mut builder = ModelBuilder::new(ChainType::Dtmc);
/// builder.add_interval(0, 1, 0.25, 0.5)?;
/// builder.add_interval(0, 2, 0.5, 0.75)?;
/// let (model, goal) = (builder.build(3)?, StateSet::from_indices(3, [1])?);
/// let range = bound(&model, &Measure::reach(&goal), Optimum::Range, &Options::default())?.at(0);
/// assert!(range.contains(0.25) && range.contains(0.5) && range.width() < 0.250001);
/// # Ok::<(), chainbounds::Error>(())
/// ```
pub fn bound(model: &Model, measure: &Measure, optimum: Optimum, options: &Options) -> Result<Bounds> {
    let run = Run::new(options)?;
    measure.check_fits(model)?;
    options.focus.as_ref().map(|focus| focus.check_universe(model.states())).transpose()?;
    let solve = |maximise: bool| {
        extreme(
            Question { model, maximise, precision: options.precision, is_inner: false, run: &run },
            measure,
        )
        .map(Arc::new)
    };
    let directions = directions(model, measure, optimum);
    let first = solve(directions[0])?;
    let ends = [first.clone(), directions.get(1).map_or(Ok(first), |&maximise| solve(maximise))?];
    let method = match (measure, model.chain_type()) {
        (Measure::Next { .. }, _) => "one-step",
        _ if measure.window() == Window::UNBOUNDED => "policy-iteration",
        (_, ChainType::Dtmc) => "backward-induction",
        (_, ChainType::Ctmc) => "uniformisation",
    };
    Ok(Bounds::from_extremes(optimum, ends, method, &run))
}

fn extreme(question: Question, measure: &Measure) -> Result<Extreme> {
    let Question { model, maximise, .. } = question;
    let is_unbounded = measure.window() == Window::UNBOUNDED;
    Ok(match *measure {
        Measure::Next { target } if model.chain_type() == ChainType::Ctmc => {
            next::jump_into(question, target)?.into()
        }
        Measure::Next { target } => timed::next_step(question, target)?.into(),
        Measure::Until { .. } | Measure::Globally { .. } if is_unbounded => {
            reach::eventual(question, measure)?
        }
        Measure::Until { .. } | Measure::Globally { .. } => timed::probability(question, measure)?.into(),
        Measure::RewardUntil { reward, target } => {
            reward::until(question, Earnings::of(reward, maximise)?, target)?
        }
        Measure::TimeUntil { target } => {
            reward::until(question, Earnings::counting((0..model.states()).map(|_| true), maximise)?, target)?
        }
        Measure::Cumulative { time, .. } | Measure::Instantaneous { time, .. } => {
            timed::reward(question, measure, time)?.into()
        }
        Measure::LongRunShare { states } => {
            long_run::reward(question, Earnings::counting(states.as_slice().iter().copied(), maximise)?)?
        }
        Measure::LongRunReward { reward } => long_run::reward(question, Earnings::of(reward, maximise)?)?,
    })
}
