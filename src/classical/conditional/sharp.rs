//! The true range of a conditional reward, from long-run averages of the default engine.
//!
//! The outside becomes one state, the hub, that re-enters anywhere after one step and earns a guess `g`. A
//! chain with conditional reward `R` then averages `g + c (R - g)`, where its share `c` of steps in the subset
//! is between 1/2 and 1. So the extreme average at any guess encloses the extreme `R`, and the enclosure
//! shrinks to a point as the guess nears it.

use super::{ConditionalReward, Subset};
use crate::classical::rows::Steps;
use crate::numeric::Interval;
use crate::run::Run;
use crate::{ChainType, Measure, Model, ModelBuilder, Optimum, Options, Result, Reward, StateSet, memory};

/// Each round at least halves the distance to the extreme, so by then no digit is left to gain.
const MAX_ROUNDS: u64 = 100;

/// The least and the greatest conditional reward over all chains with these rows and all entry points.
///
/// It needs no order of the states and no test, and costs a few long-run solves for each end.
pub fn sharp(
    model: &Model,
    subset: &StateSet,
    reward: &Reward,
    options: &Options,
) -> Result<ConditionalReward> {
    let (run, subset) = (Run::new(options)?, Subset::new(model, subset, reward)?);
    let steps = Steps::for_rows(model, subset.states.iter().copied())?;
    let chain = with_hub(steps, &subset)?;
    let least = extreme(&chain, &subset, reward, Optimum::Min, &run)?;
    let greatest = extreme(&chain, &subset, reward, Optimum::Max, &run)?;
    // A rate that underflows beside the fastest one looks as if it could be absent.
    let mut rates = subset.states.iter().flat_map(|&state| model.row(state)).map(|edge| edge.lower.value());
    let is_faithful = rates.all(|rate| rate == 0.0 || rate / steps.rate > 1e-290);
    let converged = is_faithful && least.relative_width().max(greatest.relative_width()) <= options.precision;
    Ok(ConditionalReward { value: Interval::new(least.lower, greatest.upper), status: run.status(converged) })
}

fn with_hub(steps: Steps, subset: &Subset) -> Result<Model> {
    let (model, hub) = (steps.model, subset.states.len());
    let (mut builder, mut entries) = (ModelBuilder::new(ChainType::Dtmc), Vec::new());
    for (row, &state) in subset.states.iter().enumerate() {
        if model.chain_type() == ChainType::Ctmc {
            steps.row(state, &mut entries)?;
            for entry in entries.iter().filter(|entry| entry.target != state) {
                builder.add_interval(row, subset.position[entry.target], entry.lower.lower, entry.upper)?;
            }
            builder.add_interval(row, row, 0.0, 1.0)?;
            continue;
        }
        // The numbers are copied whole, so that the builder finds the same rows filled as in the model.
        for edge in model.row(state) {
            builder.add_interval(row, subset.position[edge.target], edge.lower, edge.upper)?;
        }
        // Mass that may go anywhere may as well pass through the hub.
        if model.missing_mass(state).value() > 0.0 {
            builder.add_interval(row, hub, 0.0, 1.0)?;
        }
    }
    (0..hub).try_for_each(|row| builder.add_interval(hub, row, 0.0, 1.0))?;
    builder.build(hub + 1)
}

fn extreme(chain: &Model, subset: &Subset, reward: &Reward, optimum: Optimum, run: &Run) -> Result<Interval> {
    let (hub, precision) = (subset.states.len(), run.options.precision);
    let Some((lower, upper)) = reward.states() else { return Ok(Interval::ZERO) };
    let (rates, pick): (_, fn(f64, f64) -> f64) =
        if optimum == Optimum::Min { (lower, f64::min) } else { (upper, f64::max) };
    let mut guess = subset.states.iter().map(|&state| rates[state]).fold(rates[subset.states[0]], pick);
    let (mut known, mut previous) = (subset.span, None);
    for round in 0..MAX_ROUNDS {
        if known.relative_width() <= precision
            || !(run.may_iterate(round) && run.proceed("conditional", round, 0))
        {
            break;
        }
        let earned = (0..hub + 1).map(|row| subset.states.get(row).map_or(guess, |&state| rates[state]));
        let reward = Reward::new("").with_states(memory::collect(earned)?, None)?;
        let mut options = run.inner_options(precision / 16.0);
        options.focus = Some(StateSet::from_indices(hub + 1, [hub])?);
        let averages = crate::bound(chain, &Measure::LongRunReward { reward: &reward }, optimum, &options)?;
        run.absorb(averages.status());
        let excess = averages.at(hub) - guess.into();
        let narrower = known.intersect(Interval::point(guess) + excess * Interval::new(1.0, 2.0));
        if narrower == known && round > 0 {
            break;
        }
        known = narrower;
        // The excess is piecewise linear in the guess, so the secant ends on its root.
        let middle = 0.5 * excess.lower + 0.5 * excess.upper;
        let secant =
            previous.map(|(before, then): (f64, f64)| guess - middle * (guess - before) / (middle - then));
        previous = Some((guess, middle));
        guess = secant
            .filter(|next| next.is_finite())
            .unwrap_or(guess + middle)
            .max(known.lower)
            .min(known.upper);
    }
    Ok(known)
}
