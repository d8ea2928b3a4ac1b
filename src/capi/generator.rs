//! A chain that the host describes by callbacks.

use super::options::CB_CONTINUE;
use super::pointers::{self, Growable};
use super::status::{cb_status, guard};
use crate::numeric::check_floating_point_mode;
use crate::truncation::{Generator, Successors};
use crate::{Error, ErrorKind, Interval, Result, memory};
use std::ffi::c_void;

/// Collects the transitions out of one state. Valid until the callback that received it returns.
pub struct cb_successors(Successors);

/// Collects states. Valid until the callback that received it returns.
pub struct cb_state_list(cb_successors);

/// Calls `cb_successors_add` for each transition out of `state`. None may go down by more than one level.
pub type cb_successors_callback = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        state: *const i32,
        length: usize,
        successors: *mut cb_successors,
    ) -> i32,
>;

/// Writes the level of `state`. Each level has finitely many states.
pub type cb_level_callback = Option<
    unsafe extern "C" fn(user_data: *mut c_void, state: *const i32, length: usize, level: *mut usize) -> i32,
>;

/// Writes what `state` earns per unit of time.
pub type cb_reward_callback = Option<
    unsafe extern "C" fn(user_data: *mut c_void, state: *const i32, length: usize, reward: *mut f64) -> i32,
>;

/// Calls `cb_state_list_add` for each state of `level` that can only be reached through higher levels than
/// the tail's detour allows. Listing other states of the level does no harm.
pub type cb_hidden_states_callback =
    Option<unsafe extern "C" fn(user_data: *mut c_void, level: usize, states: *mut cb_state_list) -> i32>;

/// Of all jumps down into the level of `state`, writes bounds on the long-run share that lands in `state`.
/// They are 0 and 1 when it is called.
pub type cb_entry_share_callback = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        state: *const i32,
        length: usize,
        lower: *mut f64,
        upper: *mut f64,
    ) -> i32,
>;

/// A CTMC whose states are short vectors of integers, of any length. Each callback returns `CB_CONTINUE`;
/// any other value ends the call with `CB_ERROR_CALLBACK`. Its pointers are valid until it returns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_generator {
    /// `sizeof(cb_generator)`.
    pub size: usize,
    /// Passed to each callback.
    pub user_data: *mut c_void,
    /// The state where exploring begins.
    pub initial: *const i32,
    /// The length of `initial`.
    pub initial_length: usize,
    /// The transitions.
    pub successors: cb_successors_callback,
    /// The levels.
    pub level: cb_level_callback,
    /// The rewards.
    pub reward: cb_reward_callback,
    /// The states that exploring would miss; may be null.
    pub hidden_states: cb_hidden_states_callback,
    /// Where jumps from above land; may be null.
    pub entry_share: cb_entry_share_callback,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_generator {}

/// A [`cb_generator`] whose pointers the host vouches for.
pub(super) struct HostGenerator(cb_generator);

impl HostGenerator {
    /// The result must not outlive the call that received `pointer`.
    pub unsafe fn new(pointer: *const cb_generator) -> Result<Self> {
        // SAFETY: the header's contract on pointers.
        unsafe { pointers::read_struct(pointer, "generator") }.map(Self)
    }
}

fn required<F>(callback: Option<F>, name: &str) -> Result<F> {
    callback.ok_or_else(|| Error::argument(format!("the generator's `{name}` is null")))
}

fn accept(reply: i32, name: &str, subject: impl std::fmt::Debug) -> Result<()> {
    check_floating_point_mode()?;
    if reply != CB_CONTINUE {
        let cause = format!("the `{name}` callback returned {reply} for {subject:?}");
        return Err(Error::new(ErrorKind::Callback, cause));
    }
    Ok(())
}

impl Generator for HostGenerator {
    fn initial(&mut self) -> Result<Vec<i32>> {
        // SAFETY: the header's contract on pointers.
        unsafe { pointers::copied(self.0.initial, self.0.initial_length, "initial") }
    }

    fn successors(&mut self, state: &[i32], successors: &mut Successors) -> Result<()> {
        let callback = required(self.0.successors, "successors")?;
        let mut sink = cb_successors(std::mem::take(successors));
        // SAFETY: the host vouches for its callback and data, and the other arguments outlive the call.
        let reply = unsafe { callback(self.0.user_data, state.as_ptr(), state.len(), &raw mut sink) };
        *successors = sink.0;
        accept(reply, "successors", state)
    }

    fn level(&mut self, state: &[i32]) -> Result<usize> {
        let (callback, mut level) = (required(self.0.level, "level")?, usize::MAX);
        // SAFETY: as in `successors`.
        let reply = unsafe { callback(self.0.user_data, state.as_ptr(), state.len(), &raw mut level) };
        accept(reply, "level", state).map(|()| level)
    }

    fn reward(&mut self, state: &[i32]) -> Result<f64> {
        let (callback, mut reward) = (required(self.0.reward, "reward")?, f64::NAN);
        // SAFETY: as in `successors`.
        let reply = unsafe { callback(self.0.user_data, state.as_ptr(), state.len(), &raw mut reward) };
        accept(reply, "reward", state).map(|()| reward)
    }

    fn hidden_states(&mut self, level: usize) -> Result<Vec<Vec<i32>>> {
        let Some(callback) = self.0.hidden_states else { return Ok(Vec::new()) };
        let mut list = cb_state_list(cb_successors(Successors::default()));
        // SAFETY: as in `successors`.
        let reply = unsafe { callback(self.0.user_data, level, &raw mut list) };
        let cb_state_list(cb_successors(mut listed)) = list;
        listed.take_failure()?;
        accept(reply, "hidden_states", format_args!("level {level}"))?;
        listed.iter().map(|(state, _)| memory::collect(state.iter().copied())).collect()
    }

    fn entry_share(&mut self, state: &[i32]) -> Result<Interval> {
        let Some(callback) = self.0.entry_share else { return Ok(Interval::UNIT) };
        let (mut lower, mut upper) = (0.0, 1.0);
        // SAFETY: as in `successors`.
        let reply = unsafe {
            callback(self.0.user_data, state.as_ptr(), state.len(), &raw mut lower, &raw mut upper)
        };
        accept(reply, "entry_share", state).map(|()| Interval::new(lower, upper))
    }
}

/// Adds a transition, copying `target`. Rates to the same target add up; self-loops and rates of 0 are
/// ignored. If this fails, so does the computation, so a callback may ignore the status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_successors_add(
    successors: *mut cb_successors,
    target: *const i32,
    length: usize,
    rate: f64,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    let add = || unsafe {
        let sink = &mut pointers::handle_mut(successors, "successors")?.0;
        let added = check_floating_point_mode()
            .and_then(|()| pointers::array(target, length, "target"))
            .and_then(|target| sink.try_add(target, rate.into()));
        added.inspect_err(|error| sink.fail(error.clone()))
    };
    // Outside the guard, which would drop the transition unrecorded in another floating-point mode.
    let outcome = add();
    guard(|| outcome)
}

/// Adds a copy of `state`. If this fails, so does the computation, so a callback may ignore the status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_state_list_add(
    states: *mut cb_state_list,
    state: *const i32,
    length: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe {
        match pointers::handle_mut(states, "states") {
            Ok(list) => cb_successors_add(&raw mut list.0, state, length, 0.0),
            Err(error) => guard(|| Err(error)),
        }
    }
}
