//! Partial orders on the states, and stochastic comparison in them.

use super::model::cb_model;
use super::options::{cb_options, with_options};
use super::pointers::{self, Output};
use super::status::{cb_status, guard};
use crate::reduce::PartialOrder;

/// A partial order on the states. Its comparisons take masses within a relative 2^-46 for equal.
pub struct cb_partial_order(pub(super) PartialOrder);

/// Makes the least order in which `lesser[i]` is below `greater[i]` for each of the `pairs`. What follows by
/// transitivity need not be listed. A cycle is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_partial_order_new(
    states: usize,
    lesser: *const usize,
    greater: *const usize,
    pairs: usize,
    order: *mut *mut cb_partial_order,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(order, "order")?;
        let lesser = pointers::array(lesser, pairs, "lesser")?.iter().copied();
        let greater = pointers::array(greater, pairs, "greater")?.iter().copied();
        output.give(cb_partial_order(PartialOrder::new(states, lesser.zip(greater))?))
    })
}

/// Frees a partial order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_partial_order_free(order: *mut cb_partial_order) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(order) }
}

/// Sets `is_below` to 1 if the distribution `lower` is stochastically below `upper`, and otherwise to 0.
/// `length` is the number of states.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_partial_order_distribution_is_below(
    order: *const cb_partial_order,
    lower: *const f64,
    upper: *const f64,
    length: usize,
    options: *const cb_options,
    is_below: *mut u32,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, order) = (Output::new(is_below, "is_below")?, &pointers::handle(order, "order")?.0);
        let lower = pointers::array(lower, length, "lower")?;
        let upper = pointers::array(upper, length, "upper")?;
        output
            .set(with_options(options, |options| order.distribution_is_below(lower, upper, options))?.into())
    })
}

/// Sets `state` to the first whose row in the point chain `lower` is not stochastically below its row in
/// `upper`, or to -1 if `lower` is below `upper`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_partial_order_comparison_fault(
    order: *const cb_partial_order,
    lower: *const cb_model,
    upper: *const cb_model,
    options: *const cb_options,
    state: *mut i64,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, order) = (Output::new(state, "state")?, &pointers::handle(order, "order")?.0);
        let (lower, upper) = (&pointers::handle(lower, "lower")?.0, &pointers::handle(upper, "upper")?.0);
        let fault = with_options(options, |options| order.comparison_fault(lower, upper, options))?;
        output.set(fault.map_or(-1, |state| state as i64))
    })
}

/// Sets `lesser` and `greater` to two states in that order whose rows in the point chain `model` are not, or
/// both to -1 if the chain is monotone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_partial_order_monotonicity_fault(
    order: *const cb_partial_order,
    model: *const cb_model,
    options: *const cb_options,
    lesser: *mut i64,
    greater: *mut i64,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let outputs = (Output::new(lesser, "lesser")?, Output::new(greater, "greater")?);
        let (order, model) = (&pointers::handle(order, "order")?.0, &pointers::handle(model, "model")?.0);
        let fault = with_options(options, |options| order.monotonicity_fault(model, options))?;
        outputs.0.set(fault.map_or(-1, |states| states.0 as i64))?;
        outputs.1.set(fault.map_or(-1, |states| states.1 as i64))
    })
}
