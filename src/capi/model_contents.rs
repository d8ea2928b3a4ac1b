//! Reading a model back: its sizes, transitions, labels, rewards and variables.

use super::model::{CB_CTMC, CB_DTMC, cb_model, model_of};
use super::pointers::{self, Buffer, Growable, numbered};
use super::status::{cb_status, guard};
use crate::{ChainType, Result};
use std::ffi::c_char;

/// The type and sizes of a model. Set `size`, and `cb_model_get_info` fills in the rest.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_model_info {
    /// `sizeof(cb_model_info)`.
    pub size: usize,
    /// `CB_DTMC` or `CB_CTMC`.
    pub chain_type: u32,
    /// 1 if the model has proper intervals or is lower-only, otherwise 0.
    pub interval: u16,
    /// 1 if the model is lower-only, otherwise 0.
    pub lower_only: u16,
    /// The number of states.
    pub states: usize,
    /// The number of transitions that were given.
    pub transitions: usize,
    /// The same with the self-loops that absorbing states of a DTMC were given.
    pub stored_transitions: usize,
    /// The number of labels; the first is "init".
    pub labels: usize,
    /// The number of reward structures.
    pub rewards: usize,
    /// The number of variables of the source model whose values are known.
    pub variables: usize,
}

// SAFETY: a C struct of numbers that starts with its size and has no padding.
unsafe impl Growable for cb_model_info {}

/// Describes a model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_info(model: *const cb_model, info: *mut cb_model_info) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = model_of(model)?;
        let described = cb_model_info {
            size: 0,
            chain_type: if model.chain_type() == ChainType::Dtmc { CB_DTMC } else { CB_CTMC },
            interval: model.is_interval().into(),
            lower_only: model.is_lower_only().into(),
            states: model.states(),
            transitions: model.transitions(),
            stored_transitions: model.stored_transitions(),
            labels: model.labels().count(),
            rewards: model.rewards().len(),
            variables: model.valuations().map_or(0, |valuations| valuations.variables().len()),
        };
        pointers::write_struct(info, described, "info")
    })
}

/// Copies all `stored_transitions`, sorted by source and target, with each bound as the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_transitions(
    model: *const cb_model,
    sources: *mut usize,
    targets: *mut usize,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = model_of(model)?;
        let needed = model.stored_transitions();
        let sources = Buffer::new(sources, capacity, needed, "sources")?;
        let targets = Buffer::new(targets, capacity, needed, "targets")?;
        let lower = Buffer::new(lower, capacity, needed, "lower")?;
        let upper = Buffer::new(upper, capacity, needed, "upper")?;
        let transitions = (0..model.states()).flat_map(|state| model.row(state));
        sources.fill((0..model.states()).flat_map(|state| model.row(state).map(move |_| state)));
        targets.fill(transitions.clone().map(|transition| transition.target));
        lower.fill(transitions.clone().map(|transition| transition.lower.value()));
        upper.fill(transitions.map(|transition| transition.upper.value()));
        Ok(())
    })
}

/// Copies the name of a label.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_label_name(
    model: *const cb_model,
    label: usize,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        pointers::write_text(numbered(model_of(model)?.labels(), label, "label")?.0, buffer, capacity, size)
    })
}

/// Copies the set of states that have the label `name`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_label(
    model: *const cb_model,
    name: *const c_char,
    states: *mut u8,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (model, name) = (model_of(model)?, pointers::text(name, "name")?);
        let members = crate::property::label(model, name)?;
        Buffer::new(states, capacity, model.states(), "states")?.fill_set(members);
        Ok(())
    })
}

/// Copies the name of a reward structure, which may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_reward_name(
    model: *const cb_model,
    reward: usize,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let reward = numbered(model_of(model)?.rewards(), reward, "reward structure")?;
        pointers::write_text(reward.name(), buffer, capacity, size)
    })
}

/// Copies the bounds of a structure's state rewards, one a state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_state_rewards(
    model: *const cb_model,
    reward: usize,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = model_of(model)?;
        let ends = numbered(model.rewards(), reward, "reward structure")?.states();
        write_rewards(ends, model.states(), lower, upper, capacity)
    })
}

/// Copies the bounds of a structure's transition rewards, in the order of `cb_model_get_transitions`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_transition_rewards(
    model: *const cb_model,
    reward: usize,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = model_of(model)?;
        let ends = numbered(model.rewards(), reward, "reward structure")?.transitions();
        write_rewards(ends, model.stored_transitions(), lower, upper, capacity)
    })
}

unsafe fn write_rewards(
    ends: Option<(&[f64], &[f64])>,
    needed: usize,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> Result<()> {
    let at = |index: usize| ends.map_or((0.0, 0.0), |(least, greatest)| (least[index], greatest[index]));
    let intervals = (0..needed).map(at).map(|(least, greatest)| crate::Interval::new(least, greatest));
    // SAFETY: the header's contract on pointers.
    unsafe { pointers::write_intervals(intervals, lower, upper, capacity) }
}

/// Copies the name of a variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_variable_name(
    model: *const cb_model,
    variable: usize,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let variables =
            model_of(model)?.valuations().into_iter().flat_map(|valuations| valuations.variables());
        pointers::write_text(&numbered(variables, variable, "variable")?.name, buffer, capacity, size)
    })
}

/// Copies the value of a variable in each state; 0 and 1 for false and true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_get_variable(
    model: *const cb_model,
    variable: usize,
    values: *mut i64,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = model_of(model)?;
        let known =
            model.valuations().into_iter().flat_map(|known| known.variables().iter().map(move |_| known));
        let valuations = numbered(known, variable, "variable")?;
        let column = (0..model.states()).map(|state| valuations.of(state)[variable]);
        Buffer::new(values, capacity, model.states(), "values")?.fill(column);
        Ok(())
    })
}
