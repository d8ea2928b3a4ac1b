//! The typed description of a measure, and the call that bounds it.

use super::model::{cb_model, model_of};
use super::options::{cb_options, with_options};
use super::pointers::{self, Growable, Output, numbered};
use super::result::cb_result;
use super::status::{cb_status, guard};
use crate::{Bounds, Error, Measure, Model, Optimum, Options, Result, Window};

/// Optimum: the least and the greatest value, and so the value of every chain.
pub const CB_RANGE: u32 = 0;
/// Optimum: the least value over the chains.
pub const CB_MIN: u32 = 1;
/// Optimum: the greatest value over the chains.
pub const CB_MAX: u32 = 2;

/// Measure: the probability that the next transition leads into `target`.
pub const CB_NEXT: u32 = 1;
/// Measure: the probability of reaching `target` while staying in `safe`, which may be null.
pub const CB_UNTIL: u32 = 2;
/// Measure: as `CB_UNTIL`, being in `target` at some time from `start` to `time`.
pub const CB_TIMED_UNTIL: u32 = 3;
/// Measure: the probability of staying in `safe` for ever.
pub const CB_GLOBALLY: u32 = 4;
/// Measure: the probability of being in `safe` at all times from `start` to `time`.
pub const CB_TIMED_GLOBALLY: u32 = 5;
/// Measure: the expected `reward` until `target` is reached; infinite if it may be missed.
pub const CB_REWARD_UNTIL: u32 = 6;
/// Measure: the expected steps or time until `target` is reached (the MTTF).
pub const CB_TIME_UNTIL: u32 = 7;
/// Measure: the expected `reward` earned before `time`.
pub const CB_CUMULATIVE_REWARD: u32 = 8;
/// Measure: the expected state `reward` at `time`.
pub const CB_INSTANTANEOUS_REWARD: u32 = 9;
/// Measure: the long-run share of steps or time spent in `target`.
pub const CB_LONG_RUN_SHARE: u32 = 10;
/// Measure: the long-run `reward` per step or unit of time.
pub const CB_LONG_RUN_REWARD: u32 = 11;

/// What to bound. Each kind says which fields it uses; sets and times that it does not use must be 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_measure {
    /// `sizeof(cb_measure)`.
    pub size: usize,
    /// One of the measures from `CB_NEXT` on.
    pub kind: u32,
    /// `CB_RANGE`, `CB_MIN` or `CB_MAX`.
    pub optimum: u32,
    /// The length of `target` and `safe`: the number of states.
    pub states: usize,
    /// The states to reach, or to count.
    pub target: *const u8,
    /// The states to stay in.
    pub safe: *const u8,
    /// The number of one of the model's reward structures, counted from 0.
    pub reward: usize,
    /// The start of the window. Times of a DTMC are whole steps.
    pub start: f64,
    /// The end of the window, which may be infinite; the horizon; or the moment.
    pub time: f64,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_measure {}

/// `CB_RANGE`, `CB_MIN` or `CB_MAX`.
pub(super) fn optimum_of(value: u32) -> Result<Optimum> {
    pointers::choice(
        value,
        &[(CB_RANGE, Optimum::Range), (CB_MIN, Optimum::Min), (CB_MAX, Optimum::Max)],
        "optimum",
    )
}

/// Runs `compute` with the caller's measure and optimum.
pub(super) unsafe fn with_measure<T>(
    measure: *const cb_measure,
    model: &Model,
    compute: impl FnOnce(&Measure, Optimum) -> Result<T>,
) -> Result<T> {
    // SAFETY: the header's contract on pointers.
    let given = unsafe { pointers::read_struct(measure, "measure") }?;
    let read = |flags: *const u8, name| {
        // SAFETY: the header's contract on pointers.
        (!flags.is_null()).then(|| unsafe { pointers::state_set(flags, given.states, name) }).transpose()
    };
    let (given_target, given_safe) = (read(given.target, "target")?, read(given.safe, "safe")?);
    let missing = |name: &str| Error::argument(format!("this kind of measure needs `{name}`"));
    let target = || given_target.as_ref().ok_or_else(|| missing("target"));
    let safe = || given_safe.as_ref().ok_or_else(|| missing("safe"));
    let reward = || numbered(model.rewards(), given.reward, "reward structure");
    let timed = matches!(given.kind, CB_TIMED_UNTIL | CB_TIMED_GLOBALLY);
    let window = if timed { Window::between(given.start, given.time) } else { Window::UNBOUNDED };
    let time = given.time.into();
    let (measure, uses): (Measure, &[&str]) = match given.kind {
        CB_NEXT => (Measure::Next { target: target()? }, &["target"]),
        CB_UNTIL | CB_TIMED_UNTIL => {
            (Measure::Until { safe: given_safe.as_ref(), target: target()?, window }, &["target", "safe"])
        }
        CB_GLOBALLY | CB_TIMED_GLOBALLY => (Measure::Globally { safe: safe()?, window }, &["safe"]),
        CB_REWARD_UNTIL => (Measure::RewardUntil { reward: reward()?, target: target()? }, &["target"]),
        CB_TIME_UNTIL => (Measure::TimeUntil { target: target()? }, &["target"]),
        CB_CUMULATIVE_REWARD => (Measure::Cumulative { reward: reward()?, time }, &["time"]),
        CB_INSTANTANEOUS_REWARD => (Measure::Instantaneous { reward: reward()?, time }, &["time"]),
        CB_LONG_RUN_SHARE => (Measure::LongRunShare { states: target()? }, &["target"]),
        CB_LONG_RUN_REWARD => (Measure::LongRunReward { reward: reward()? }, &[]),
        other => return Err(Error::argument(format!("{other} is not a valid `kind` of measure"))),
    };
    // Ignoring a field would answer another question than the one that was meant.
    let stated = [
        ("target", given_target.is_some()),
        ("safe", given_safe.is_some()),
        ("start", !timed && given.start != 0.0),
        ("time", !timed && given.time != 0.0),
    ];
    if let Some((name, _)) = stated.iter().find(|(name, is_set)| *is_set && !uses.contains(name)) {
        return Err(Error::argument(format!("this kind of measure takes no `{name}`")));
    }
    compute(&measure, optimum_of(given.optimum)?)
}

/// Proves sharp bounds on a measure, for every starting state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_bound(
    model: *const cb_model,
    measure: *const cb_measure,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe { give_bounds(crate::bound, model, measure, options, result) }
}

/// The body of a call that bounds a measure by `method`.
pub(super) unsafe fn give_bounds(
    method: impl FnOnce(&Model, &Measure, Optimum, &Options) -> Result<Bounds>,
    model: *const cb_model,
    measure: *const cb_measure,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, model) = (Output::new(result, "result")?, model_of(model)?);
        let bounds = with_measure(measure, model, |measure, optimum| {
            with_options(options, |options| method(model, measure, optimum, options))
        })?;
        output.give(bounds.into())
    })
}
