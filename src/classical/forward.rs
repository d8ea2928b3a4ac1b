//! Propositions 1 and 2 of Aït-Salaht, Fourneau and Pekergin, "Computing bounds of the MTTF for a set of
//! Markov chains": where a DTMC is after some steps, from a lower bound `X` of its initial distribution.
//!
//! Products of nonnegative numbers are monotone, so `X L^k`, rounded down, is below the distribution of every
//! chain above `L`, even one that changes from step to step. The mass that it lacks may be anywhere.

use crate::numeric::round::{add_down, add_up, div_down, mul_down, sub_up};
use crate::numeric::{Interval, Number};
use crate::run::Run;
use crate::stationary::Distribution;
use crate::{ChainType, Error, Model, ModelBuilder, Options, Result, memory};

const METHOD: &str = "forward";

/// Proposition 1: bounds the probability of each state after `steps` steps.
///
/// `initial` is at most the initial probability of each state. A run that is stopped early keeps only what
/// the absorbing states have gathered.
pub fn distribution(
    model: &Model,
    initial: &[Number],
    steps: u64,
    options: &Options,
) -> Result<Distribution> {
    let run = Run::new(options)?;
    let (mut lower, complete) = propagate(model, initial, steps, &run)?;
    if !complete {
        keep_absorbed(model, &mut lower);
    }
    with_remainder(&lower, |_| true, complete, &run)
}

/// Proposition 2: bounds the probability that the chain is ever absorbed in each state, from `steps` steps.
///
/// `initial` is at most the initial probability of each state. The bounds narrow as `steps` grows.
pub fn absorption(model: &Model, initial: &[Number], steps: u64, options: &Options) -> Result<Distribution> {
    let run = Run::new(options)?;
    let (mut lower, complete) = propagate(model, initial, steps, &run)?;
    keep_absorbed(model, &mut lower);
    with_remainder(&lower, |state| may_absorb(model, state), complete, &run)
}

fn may_absorb(model: &Model, state: usize) -> bool {
    model.row(state).all(|edge| edge.target == state || edge.lower.value() == 0.0)
}

fn absorbs(model: &Model, state: usize) -> bool {
    may_absorb(model, state) && model.spare_mass(state).upper == 0.0
}

fn keep_absorbed(model: &Model, lower: &mut [f64]) {
    (0..lower.len()).filter(|&state| !absorbs(model, state)).for_each(|state| lower[state] = 0.0);
}

/// Lets each state that `may_gain` have all the mass that `lower` does not place.
fn with_remainder(
    lower: &[f64],
    may_gain: impl Fn(usize) -> bool,
    complete: bool,
    run: &Run,
) -> Result<Distribution> {
    let remainder = sub_up(1.0, lower.iter().copied().fold(0.0, add_down));
    let values = lower.iter().enumerate().map(|(state, &lower)| {
        Interval::new(lower, if may_gain(state) { add_up(lower, remainder).min(1.0) } else { lower })
    });
    Ok(Distribution {
        values: memory::collect(values)?,
        status: run.status(complete),
        method: METHOD,
        iterations: run.iterations(),
    })
}

/// `X L^k` rounded down, and whether `k` came to `steps` before the run was stopped.
fn propagate(model: &Model, initial: &[Number], steps: u64, run: &Run) -> Result<(Vec<f64>, bool)> {
    if model.chain_type() != ChainType::Dtmc {
        return Err(Error::unsupported("a distribution after some steps needs a DTMC"));
    }
    let (mut current, matrix) = (checked(initial, model.states())?, model.matrix());
    let mut next = memory::filled(0.0, model.states())?;
    let least =
        memory::collect((0..matrix.lower.len()).map(|edge| matrix.lower.get(edge).enclosure().lower))?;
    let absorbing = memory::collect((0..model.states()).map(|state| absorbs(model, state)))?;
    for step in 0..steps {
        if !(run.proceed(METHOD, step, steps) && run.may_iterate(step)) {
            return Ok((current, false));
        }
        next.fill(0.0);
        for (state, &mass) in current.iter().enumerate().filter(|(_, mass)| **mass > 0.0) {
            if absorbing[state] {
                next[state] = add_down(next[state], mass);
                continue;
            }
            for edge in matrix.row(state) {
                let target = matrix.targets[edge] as usize;
                next[target] = add_down(next[target], mul_down(mass, least[edge]));
            }
        }
        if next == current {
            break;
        }
        std::mem::swap(&mut current, &mut next);
    }
    Ok((current, true))
}

/// The lower ends. Like a row, a vector that sums to slightly more than 1 is rescaled.
fn checked(initial: &[Number], states: usize) -> Result<Vec<f64>> {
    if initial.len() != states {
        return Err(Error::argument(format!("{} initial probabilities for {states} states", initial.len())));
    }
    if let Some(state) = initial.iter().position(|mass| !(0.0..=1.0).contains(&mass.value())) {
        let cause = format!("the initial probability {} is not between 0 and 1", initial[state].value());
        return Err(Error::argument(cause).at_state(state));
    }
    let sum: Interval = initial.iter().map(|mass| mass.enclosure()).sum();
    if sum.lower > 1.0 + ModelBuilder::DEFAULT_ROW_SUM_TOLERANCE {
        let cause = format!("the initial probabilities sum to {}, which is more than 1", sum.upper);
        return Err(Error::argument(cause));
    }
    memory::collect(initial.iter().map(|mass| div_down(mass.enclosure().lower, sum.upper.max(1.0))))
}
