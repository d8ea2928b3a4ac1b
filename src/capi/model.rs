//! The model handle: making one from arrays, and giving it labels and rewards.

use super::matrix::{Matrix, cb_matrix};
use super::pointers::{self, Growable, Output};
use super::status::{cb_status, guard};
use crate::{ChainType, Error, Model, ModelBuilder, Result, Reward, memory};
use std::ffi::c_char;
use std::sync::Arc;

/// Chain type: discrete time, with probabilities.
pub const CB_DTMC: u32 = 1;
/// Chain type: continuous time, with rates. The diagonal holds self-loops, not a generator's negative sums.
pub const CB_CTMC: u32 = 2;

/// A set of Markov chains with labels and rewards. Threads may share it while none of them changes it.
pub struct cb_model(pub(super) Arc<Model>);

impl From<Model> for cb_model {
    fn from(model: Model) -> Self {
        Self(Arc::new(model))
    }
}

/// The model behind the parameter `model`. A handle that needs it later keeps a clone of the `Arc`.
pub(super) unsafe fn model_of<'a>(model: *const cb_model) -> Result<&'a Arc<Model>> {
    // SAFETY: the header's contract on pointers.
    unsafe { pointers::handle(model, "model") }.map(|handle| &handle.0)
}

/// The model to change: a copy, if others hold it too.
pub(super) fn unshared(model: &mut Arc<Model>) -> Result<&mut Model> {
    if Arc::get_mut(model).is_none() {
        *model = Arc::new(model.try_clone()?);
    }
    Ok(Arc::make_mut(model))
}

/// `CB_DTMC` or `CB_CTMC`; `None` for 0, which leaves the type unstated.
pub(super) fn chain_type_of(value: u32) -> Result<Option<ChainType>> {
    let meanings = [(0, None), (CB_DTMC, Some(ChainType::Dtmc)), (CB_CTMC, Some(ChainType::Ctmc))];
    pointers::choice(value, &meanings, "chain_type")
}

/// How `cb_model_new` reads its matrices. A null pointer gives the defaults.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_model_options {
    /// `sizeof(cb_model_options)`.
    pub size: usize,
    /// `CB_DTMC` or `CB_CTMC`; 0 for `CB_DTMC`.
    pub chain_type: u32,
    /// Not 0 if there are only lower bounds, and the missing mass of a row may go to any state.
    pub lower_only: u32,
    /// How far from 1 the bounds that fill a row may sum and be rescaled; 0 for 1e-5.
    pub row_sum_tolerance: f64,
}

// SAFETY: a C struct of numbers that starts with its size and has no padding.
unsafe impl Growable for cb_model_options {}

/// Makes the set of chains between `lower` and `upper`; `upper` is null for a point or lower-only chain.
///
/// The two may share their index arrays, or have different patterns, in which an absent entry is 0. Repeated
/// entries add up. A state without entries is absorbing. State 0 is initial until the label "init" is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_new(
    lower: *const cb_matrix,
    upper: *const cb_matrix,
    options: *const cb_model_options,
    model: *mut *mut cb_model,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(model, "model")?;
        let options = pointers::read_struct_or_default(options, "options")?;
        let lower = Matrix::new(lower, "lower")?;
        let upper = Matrix::optional(upper, lower.states, "upper")?;
        output.give(build(lower, upper, options)?.into())
    })
}

fn build(lower: Matrix, upper: Option<Matrix>, options: cb_model_options) -> Result<Model> {
    let lower_only = options.lower_only != 0;
    let chain_type = chain_type_of(options.chain_type)?.unwrap_or(ChainType::Dtmc);
    let mut builder = ModelBuilder::new(chain_type).lower_only(lower_only);
    if options.row_sum_tolerance != 0.0 {
        builder = builder.row_sum_tolerance(options.row_sum_tolerance);
    }
    match upper {
        Some(_) if lower_only => return Err(Error::argument("a lower-only model takes no `upper`")),
        Some(upper) => builder.add_entry_bounds(lower.entries(), upper.entries())?,
        None => builder.add_entries(lower.entries())?,
    }
    if lower_only && lower.is_dense() {
        // A row of zeros has entries, so it is free and not absorbing.
        let mut free = memory::filled(true, lower.states)?;
        lower.entries().for_each(|(source, ..)| free[source] = false);
        builder
            .add_entries((0..lower.states).filter(|&state| free[state]).map(|state| (state, state, 0.0)))?;
    }
    builder.build(lower.states)
}

/// Frees a model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_free(model: *mut cb_model) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(model) }
}

/// Adds or replaces a label. "init" sets the initial states. `length` is the number of states.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_set_label(
    model: *mut cb_model,
    name: *const c_char,
    states: *const u8,
    length: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = &mut pointers::handle_mut(model, "model")?.0;
        let (name, states) = (pointers::text(name, "name")?, pointers::state_set(states, length, "states")?);
        unshared(model)?.set_label(name, states)
    })
}

/// What a chain earns in a state (per step or unit of time) and on a transition (per jump).
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_reward {
    /// `sizeof(cb_reward)`.
    pub size: usize,
    /// Its name; null for none.
    pub name: *const c_char,
    /// The length of `state_lower` and `state_upper`: the number of states.
    pub states: usize,
    /// The reward of each state, or its lower bound; null for none.
    pub state_lower: *const f64,
    /// The upper bounds; null for point rewards.
    pub state_upper: *const f64,
    /// The rewards of transitions, or their lower bounds; null for none. An entry rewards every transition
    /// between its states; a pair that the model repeats may instead be listed once for each, in order.
    pub transition_lower: *const cb_matrix,
    /// The upper bounds; null for point rewards.
    pub transition_upper: *const cb_matrix,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_reward {}

/// The caller's reward structure, laid out for `model`.
pub(super) unsafe fn reward_of(reward: *const cb_reward, model: &Model) -> Result<Reward> {
    // SAFETY: the header's contract on pointers.
    let given = unsafe { pointers::read_struct(reward, "reward") }?;
    // SAFETY: the header's contract on pointers.
    let on_states = |values, name| unsafe { pointers::optional_copy(values, given.states, name) };
    let on_transitions = |matrix, name| {
        // SAFETY: the header's contract on pointers.
        let matrix = unsafe { Matrix::optional(matrix, model.states(), name) }?;
        matrix.map(|matrix| Reward::transition_values(model, matrix.entries())).transpose()
    };
    let lower_missing = |part: &str| Error::argument(format!("`{part}_upper` needs `{part}_lower`"));
    // SAFETY: the header's contract on pointers.
    let name = if given.name.is_null() { "" } else { unsafe { pointers::text(given.name, "name") }? };
    let reward =
        match (on_states(given.state_lower, "state_lower")?, on_states(given.state_upper, "state_upper")?) {
            (Some(lower), upper) => Reward::new(name).with_states(lower, upper)?,
            (None, Some(_)) => return Err(lower_missing("state")),
            (None, None) => Reward::new(name),
        };
    let lower = on_transitions(given.transition_lower, "transition_lower")?;
    match (lower, on_transitions(given.transition_upper, "transition_upper")?) {
        (Some(lower), upper) => reward.with_transitions(lower, upper),
        (None, Some(_)) => Err(lower_missing("transition")),
        (None, None) => Ok(reward),
    }
}

/// Appends a reward structure. They are numbered from 0 in the order they are added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_add_reward(model: *mut cb_model, reward: *const cb_reward) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = &mut pointers::handle_mut(model, "model")?.0;
        let reward = reward_of(reward, model)?;
        unshared(model)?.add_reward(reward)
    })
}
