//! The lumping handle: a large chain reduced to blocks, from a model or from events.

use super::lumping_events::{HostEvents, cb_event_model};
use super::measure::{cb_measure, with_measure};
use super::model::{cb_model, cb_reward, model_of, reward_of, unshared};
use super::options::{cb_options, with_options};
use super::partial_order::cb_partial_order;
use super::pointers::{self, Output};
use super::result::cb_result;
use super::status::{cb_status, guard};
use crate::reduce::{Events, Lumping, Method, Partition, Side, with_state_rewards};
use crate::{Model, ModelBuilder, Result};
use std::sync::Arc;

/// Lumping: the least and the greatest rate into each block. Needs no order.
pub const CB_LUMPING_INTERVAL: u32 = 0;
/// Lumping: a lower and an upper chain in the order of the blocks, from the rates of single events.
pub const CB_LUMPING_LL: u32 = 1;
/// Lumping: likewise, with the joint rate of the events that lead to one block.
pub const CB_LUMPING_LL1: u32 = 2;
/// Lumping: likewise, with the joint rates of all events above and below each block. The tightest LL.
pub const CB_LUMPING_LL2: u32 = 3;

/// Lumped chain: the one that gives the bounds from below.
pub const CB_LOWER_CHAIN: u32 = 1;
/// Lumped chain: the one that gives the bounds from above.
pub const CB_UPPER_CHAIN: u32 = 2;
/// Lumped chain: that of LL from below, before it is made monotone. It bounds rows, not measures.
pub const CB_LOWER_ROWS: u32 = 3;
/// Lumped chain: that of LL from above, before it is made monotone. It bounds rows, not measures.
pub const CB_UPPER_ROWS: u32 = 4;

/// Small chains on the blocks of a partition, from which measures of a large chain are bounded.
///
/// A partition is one key a state: equal keys share a block, and blocks are in the order of their keys.
/// Making a lumping fails with `CB_ERROR_LIMIT` if the time runs out or the progress callback stops it.
pub struct cb_lumping {
    lumping: Lumping,
    /// The large model; for events, the macro-states without transitions. It holds the rewards.
    source: Arc<Model>,
}

fn method_of(value: u32) -> Result<Method> {
    let meanings = [
        (CB_LUMPING_INTERVAL, Method::Interval),
        (CB_LUMPING_LL, Method::Ll),
        (CB_LUMPING_LL1, Method::Ll1),
        (CB_LUMPING_LL2, Method::Ll2),
    ];
    pointers::choice(value, &meanings, "method")
}

/// The partition of the parameters `keys` and `length`, or for null that of `states` single states.
unsafe fn partition_of(keys: *const i64, length: usize, states: usize) -> Result<Partition> {
    // SAFETY: the header's contract on pointers.
    let keys = unsafe { pointers::optional_array(keys, length, "keys") }?;
    keys.map_or_else(|| Partition::singletons(states), Partition::from_keys)
}

/// Lumps a chain that is described by events, by one of the `CB_LUMPING_` methods. `keys` joins the
/// macro-states into fewer blocks; if it is null they are the blocks. No callback runs after this call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_lumping_from_events(
    description: *const cb_event_model,
    keys: *const i64,
    length: usize,
    method: u32,
    options: *const cb_options,
    lumping: *mut *mut cb_lumping,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, events) = (Output::new(lumping, "lumping")?, HostEvents::new(description)?);
        let (partition, method) = (partition_of(keys, length, events.macro_states())?, method_of(method)?);
        let lumping = with_options(options, |options| {
            Lumping::from_events(&events, Some(&partition), method, options)
        })?;
        let source = ModelBuilder::new(events.chain_type()).build(events.macro_states())?;
        output.give(cb_lumping { lumping, source: source.into() })
    })
}

/// Lumps every chain of a model by one of the `CB_LUMPING_` methods. Null `keys` join no states.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_lumping_from_model(
    model: *const cb_model,
    keys: *const i64,
    length: usize,
    method: u32,
    options: *const cb_options,
    lumping: *mut *mut cb_lumping,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, model) = (Output::new(lumping, "lumping")?, model_of(model)?);
        let (partition, method) = (partition_of(keys, length, model.states())?, method_of(method)?);
        let lumping =
            with_options(options, |options| Lumping::from_model(model, &partition, method, options))?;
        output.give(cb_lumping { lumping, source: model.clone() })
    })
}

/// Lumps a point chain that is monotone in `order`, which is checked: each block takes the row of a state
/// above all its members, and for the lower chain of one below. A side without such states is left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_lumping_from_monotone_model(
    model: *const cb_model,
    keys: *const i64,
    length: usize,
    order: *const cb_partial_order,
    options: *const cb_options,
    lumping: *mut *mut cb_lumping,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, model) = (Output::new(lumping, "lumping")?, model_of(model)?);
        let partition = partition_of(keys, length, model.states())?;
        let order = &pointers::handle(order, "order")?.0;
        let lumping =
            with_options(options, |options| Lumping::from_monotone_model(model, &partition, order, options))?;
        output.give(cb_lumping { lumping, source: model.clone() })
    })
}

/// Frees a lumping.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_lumping_free(lumping: *mut cb_lumping) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(lumping) }
}

/// Appends a reward structure over the states or macro-states. The numbering goes on from the rewards that
/// the model had when it was lumped, or starts at 0 for events.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_lumping_add_reward(
    lumping: *mut cb_lumping,
    reward: *const cb_reward,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let source = &mut pointers::handle_mut(lumping, "lumping")?.source;
        let reward = reward_of(reward, source)?;
        unshared(source)?.add_reward(reward)
    })
}

/// Bounds a measure of the large chain. Its sets, the focus and the result are over the states or
/// macro-states. The outcome says how the small chains were solved: the width that lumping adds stays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_lumping_bound(
    lumping: *const cb_lumping,
    measure: *const cb_measure,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(result, "result")?;
        let cb_lumping { lumping, source } = pointers::handle(lumping, "lumping")?;
        let bounds = with_measure(measure, source, |measure, optimum| {
            with_state_rewards(source, measure, |measure| {
                with_options(options, |options| lumping.bound(measure, optimum, options))
            })
        })?;
        output.give(bounds.into())
    })
}

/// Makes one of the small chains, `CB_LOWER_CHAIN` to `CB_UPPER_ROWS`, with the labels and rewards carried
/// over. For `CB_LUMPING_INTERVAL` all four are the interval chain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_lumping_chain(
    lumping: *const cb_lumping,
    which: u32,
    options: *const cb_options,
    model: *mut *mut cb_model,
) -> cb_status {
    let meanings = [
        (CB_LOWER_CHAIN, (Side::Lower, true)),
        (CB_UPPER_CHAIN, (Side::Upper, true)),
        (CB_LOWER_ROWS, (Side::Lower, false)),
        (CB_UPPER_ROWS, (Side::Upper, false)),
    ];
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(model, "model")?;
        let cb_lumping { lumping, source } = pointers::handle(lumping, "lumping")?;
        let chain = match pointers::choice(which, &meanings, "which")? {
            (side, true) => with_options(options, |options| lumping.bounding_chain(side, options))?,
            (side, false) => lumping.lumped_chain(side)?,
        };
        let mut chain = chain.into_owned();
        lumping.partition().carry_labels(source, &mut chain)?;
        output.give(chain.into())
    })
}
