//! Curves over time, and the distribution at a given time.

use super::classical::give_distribution;
use super::measure::{cb_measure, with_measure};
use super::model::{cb_model, model_of};
use super::options::{cb_options, with_options};
use super::pointers::{self, Output, write_intervals};
use super::result::{cb_result, outcome_of};
use super::status::{cb_status, guard};
use crate::transient;

/// Bounds a measure at `count` ascending times, or steps of a DTMC, and writes `count` ends to each of `lower`
/// and `upper`. Each time replaces the measure's `time`, and also its `start` if the two are equal and not 0.
/// The bounds cover the states of the options' focus, or else the initial states. `outcome` becomes
/// `CB_CONVERGED`, or why not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_curve(
    model: *const cb_model,
    measure: *const cb_measure,
    times: *const f64,
    count: usize,
    options: *const cb_options,
    lower: *mut f64,
    upper: *mut f64,
    outcome: *mut u32,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (outcome, model) = (Output::new(outcome, "outcome")?, model_of(model)?);
        let times = pointers::numbers(times, count, "times")?;
        let curve = with_measure(measure, model, |measure, optimum| {
            with_options(options, |options| transient::curve(model, measure, optimum, &times, options))
        })?;
        write_intervals(curve.bounds.iter().copied(), lower, upper, count)?;
        outcome.set(outcome_of(curve.status))
    })
}

/// Bounds the probability of each state at `time`, from `states` initial probabilities that sum to 1. The
/// options' focus names the states whose probability must reach the precision; in an interval model each of
/// them takes two passes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_transient_distribution(
    model: *const cb_model,
    initial: *const f64,
    states: usize,
    time: f64,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe {
        give_distribution(model, options, result, |model, options| {
            transient::distribution(
                model,
                &pointers::numbers(initial, states, "initial")?,
                time.into(),
                options,
            )
        })
    }
}
