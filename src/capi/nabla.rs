//! The iterations IVL and IVU, with the caller's vectors and step by step.

use super::classical::give_distribution;
use super::measure::{cb_measure, with_measure};
use super::model::{cb_model, model_of};
use super::options::{cb_options, with_options};
use super::pointers::{self, Growable, Output, write_intervals};
use super::result::{cb_result, outcome_of};
use super::status::{cb_status, guard};
use crate::classical::nabla::{self, Iteration, Start};
use crate::{Interval, Result};

/// Where IVL and IVU begin. A null pointer gives the defaults.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_nabla_start {
    /// `sizeof(cb_nabla_start)`.
    pub size: usize,
    /// The length of `a` and `b`: the number of states of the iterated chain.
    pub states: usize,
    /// The first lower bounds; null for `b`. The caller promises that they are at most the stationary
    /// distribution of every chain. A wrong `a` is an error only once the two sequences cross.
    pub a: *const f64,
    /// At most the minimum of each column, and not all 0, which is checked; null for those minima.
    pub b: *const f64,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_nabla_start {}

unsafe fn start_of(pointer: *const cb_nabla_start) -> Result<Start> {
    // SAFETY: the header's contract on pointers.
    let given = unsafe { pointers::read_struct_or_default(pointer, "start") }?;
    // SAFETY: the header's contract on pointers.
    let read = |vector, name| unsafe { pointers::optional_copy(vector, given.states, name) };
    Ok(Start { a: read(given.a, "a")?, b: read(given.b, "b")? })
}

/// As `cb_stationary_polyhedral`, by IVL and IVU. Here `precision` bounds the sum of the errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_stationary_nabla(
    model: *const cb_model,
    start: *const cb_nabla_start,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe {
        give_distribution(model, options, result, |model, options| {
            nabla::stationary(model, &start_of(start)?, options)
        })
    }
}

/// IVL and IVU under way, on one chain or a set. Its bounds are valid after any number of steps.
pub struct cb_nabla(Iteration);

/// How far an iteration has come. Set `size`, and `cb_nabla_get_info` fills in the rest.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_nabla_info {
    /// `sizeof(cb_nabla_info)`.
    pub size: usize,
    /// The number of states of the iterated chain.
    pub states: usize,
    /// The steps taken.
    pub steps: u64,
    /// The greatest sum of the widths in one chain, which tends to 0.
    pub gap: f64,
    /// The lower bound of the measure; minus infinity if none was given.
    pub lower: f64,
    /// The upper bound of the measure; infinity if none was given.
    pub upper: f64,
}

// SAFETY: a C struct of numbers that starts with its size and has no padding.
unsafe impl Growable for cb_nabla_info {}

/// Begins an iteration towards the stationary distribution and, unless `measure` is null, towards a long-run
/// measure or the time or reward from the state `from` to a target. With a target, state 0 of the iterated
/// chain stands for all targets, and the other states follow in their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_nabla_new(
    model: *const cb_model,
    measure: *const cb_measure,
    from: usize,
    start: *const cb_nabla_start,
    iteration: *mut *mut cb_nabla,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, model, start) =
            (Output::new(iteration, "iteration")?, model_of(model)?, start_of(start)?);
        output.give(cb_nabla(if measure.is_null() {
            Iteration::stationary(model, &start)?
        } else {
            with_measure(measure, model, |measure, _| Iteration::measure(model, measure, from, &start))?
        }))
    })
}

/// Frees an iteration.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_nabla_free(iteration: *mut cb_nabla) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(iteration) }
}

/// Takes `steps` more steps; `outcome` becomes `CB_CONVERGED`. If `options` stop it first, `outcome` says why
/// and the iteration stays where it was. A set of more than 1024 states starts again in every call, to save
/// memory: take many steps at once there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_nabla_advance(
    iteration: *mut cb_nabla,
    steps: u64,
    options: *const cb_options,
    outcome: *mut u32,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, iteration) =
            (Output::new(outcome, "outcome")?, pointers::handle_mut(iteration, "iteration")?);
        output.set(outcome_of(with_options(options, |options| iteration.0.advance(steps, options))?))
    })
}

/// Describes an iteration, with the bounds of its measure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_nabla_get_info(
    iteration: *const cb_nabla,
    info: *mut cb_nabla_info,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let cb_nabla(iteration) = pointers::handle(iteration, "iteration")?;
        let Interval { lower, upper } = iteration.value().unwrap_or(Interval::ENTIRE);
        let (states, steps, gap) = (iteration.envelope().len(), iteration.steps(), iteration.gap());
        pointers::write_struct(info, cb_nabla_info { size: 0, states, steps, gap, lower, upper }, "info")
    })
}

/// Copies the bounds on the stationary probability of each state of the iterated chain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_nabla_get_envelope(
    iteration: *const cb_nabla,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let cb_nabla(iteration) = pointers::handle(iteration, "iteration")?;
        write_intervals(iteration.envelope().iter().copied(), lower, upper, capacity)
    })
}
