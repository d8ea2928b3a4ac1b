//! The classical methods that answer in one call, and the stationary distribution.

use super::measure::{cb_measure, give_bounds};
use super::model::{cb_model, model_of};
use super::options::{cb_options, with_options};
use super::pointers::{self, Output, numbered};
use super::result::{cb_result, outcome_of};
use super::status::{cb_status, guard};
use crate::classical::conditional::{self, ConditionalReward};
use crate::classical::{forward, nabla, polyhedral};
use crate::stationary::{self, Distribution};
use crate::{Bounds, Model, Optimum, Options, Result, Reward, StateSet};

/// Hands over a distribution as a result whose bounds at a state are those of its probability.
pub(super) unsafe fn give_distribution(
    model: *const cb_model,
    options: *const cb_options,
    result: *mut *mut cb_result,
    compute: impl FnOnce(&Model, &Options) -> Result<Distribution>,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, model) = (Output::new(result, "result")?, model_of(model)?);
        let Distribution { values, status, method, iterations } =
            with_options(options, |options| compute(model, options))?;
        output.give(Bounds::from_outer(Optimum::Range, values, status, method, iterations).into())
    })
}

/// Bounds a long-run measure, or the time or reward to a target, for every chain above the lower bounds, with
/// a fixed number of solves (Courtois and Semal).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_bound_polyhedral(
    model: *const cb_model,
    measure: *const cb_measure,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe { give_bounds(polyhedral::bound, model, measure, options, result) }
}

/// As `cb_bound_polyhedral`, by the iterations IVL and IVU; `max_iterations` gives the bounds of that step.
/// Each starting state of a time or reward to a target has its own iteration: name those needed in `focus`.
/// Gives `CB_ERROR_UNSUPPORTED` where no column of the lower bounds is positive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_bound_nabla(
    model: *const cb_model,
    measure: *const cb_measure,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe { give_bounds(nabla::bound, model, measure, options, result) }
}

/// Encloses the long-run probability of each state, from any initial state and in any chain. The result's
/// bounds at a state are those of its probability. `focus` names the states that must be sharp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_stationary(
    model: *const cb_model,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe { give_distribution(model, options, result, stationary::distribution) }
}

/// Bounds each component of every stationary distribution of every chain above the lower bounds, with a few
/// solves for each state (Courtois and Semal).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_stationary_polyhedral(
    model: *const cb_model,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe { give_distribution(model, options, result, polyhedral::stationary) }
}

/// Bounds the probability of each state of a DTMC after `steps` steps. `initial` has `states` values, each at
/// most the initial probability of its state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_forward_distribution(
    model: *const cb_model,
    initial: *const f64,
    states: usize,
    steps: u64,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe {
        give_distribution(model, options, result, |model, options| {
            forward::distribution(model, &pointers::numbers(initial, states, "initial")?, steps, options)
        })
    }
}

/// As `cb_forward_distribution`, but bounds the probability of ever being absorbed in each state. The bounds
/// narrow as `steps` grows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_forward_absorption(
    model: *const cb_model,
    initial: *const f64,
    states: usize,
    steps: u64,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe {
        give_distribution(model, options, result, |model, options| {
            forward::absorption(model, &pointers::numbers(initial, states, "initial")?, steps, options)
        })
    }
}

/// Conditional reward: the least and the greatest value over all chains and entry points.
pub const CB_CONDITIONAL_SHARP: u32 = 0;
/// Conditional reward: Algorithm 1 of Haddad and Moreaux. Where the test of their Lemma 2.4 fails, the call
/// gives `CB_ERROR_UNSUPPORTED` and `cb_last_error_state` names the row.
pub const CB_CONDITIONAL_CLASSICAL: u32 = 1;

type ConditionalMethod = fn(&Model, &StateSet, &Reward, &Options) -> Result<ConditionalReward>;

/// Bounds the steady-state mean of the model's reward structure `reward`, given that the chain is in `subset`,
/// which has `states` flags. Only the rows of the subset are read: the chain may come back at any state of it.
/// `method` is a `CB_CONDITIONAL_` constant; `outcome` becomes `CB_CONVERGED`, or why not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_conditional_reward(
    model: *const cb_model,
    subset: *const u8,
    states: usize,
    reward: usize,
    method: u32,
    options: *const cb_options,
    lower: *mut f64,
    upper: *mut f64,
    outcome: *mut u32,
) -> cb_status {
    let methods: [(u32, ConditionalMethod); 2] =
        [(CB_CONDITIONAL_SHARP, conditional::sharp), (CB_CONDITIONAL_CLASSICAL, conditional::bound)];
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (lower, upper) = (Output::new(lower, "lower")?, Output::new(upper, "upper")?);
        let (outcome, model) = (Output::new(outcome, "outcome")?, model_of(model)?);
        let subset = pointers::state_set(subset, states, "subset")?;
        let reward = numbered(model.rewards(), reward, "reward structure")?;
        let method = pointers::choice(method, &methods, "method")?;
        let found = with_options(options, |options| method(model, &subset, reward, options))?;
        lower.set(found.value.lower)?;
        upper.set(found.value.upper)?;
        outcome.set(outcome_of(found.status))
    })
}
