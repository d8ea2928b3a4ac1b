//! Long-run rewards from the first levels of a chain, and the rate out of a set.

use super::generator::{HostGenerator, cb_generator};
use super::model::{cb_model, model_of};
use super::options::{cb_options, with_options};
use super::pointers::{self, Buffer, Growable, Output, write_intervals};
use super::result::outcome_of;
use super::status::{c_string, cb_status, guard};
use super::tail::cb_tail;
use crate::truncation::{self, AssumptionKind, ExitMethod, Goal, LongRun, Subset};
use crate::{Error, memory};
use std::ffi::{CString, c_char};

/// Assumption: the rates down and up of a band.
pub const CB_ASSUMES_RATES: u32 = 1;
/// Assumption: the reward bounds of a band.
pub const CB_ASSUMES_REWARDS: u32 = 2;
/// Assumption: the levels are finite, and no jump goes down by more than one.
pub const CB_ASSUMES_LEVEL_STRUCTURE: u32 = 3;
/// Assumption: there is no state above the last level.
pub const CB_ASSUMES_LAST_LEVEL: u32 = 4;
/// Assumption: every state that a jump from the unexplored levels enters has been found.
pub const CB_ASSUMES_ENTRY_STATES: u32 = 5;
/// Assumption: the bounds of the generator's `entry_share`.
pub const CB_ASSUMES_ENTRY_SHARES: u32 = 6;

/// Exit method: the range over all chains within the intervals and all ways to enter the set.
pub const CB_EXIT_SHARP: u32 = 0;
/// Exit method: that of Haddad and Moreaux. The states must be numbered in order of progress.
pub const CB_EXIT_HADDAD_MOREAUX: u32 = 1;
/// Exit method: Carrasco's lower bound, where the set is the phases of one repair, the target its completion,
/// and the other exits are failures.
pub const CB_EXIT_CARRASCO: u32 = 2;

/// The width to reach and the states to spend on it. A null pointer gives the defaults.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_goal {
    /// `sizeof(cb_goal)`.
    pub size: usize,
    /// Stop when the bounds are at most this far apart. If both widths are 0, this one is 1e-6.
    pub width: f64,
    /// Also stop when their distance is at most this share of every value between them.
    pub relative_width: f64,
    /// The most states to explore and solve for; 0 for one million.
    pub max_states: usize,
    /// The most states to explore where the tail asks for enumerated levels; 0 for ten million.
    pub max_enumerated: usize,
}

// SAFETY: a C struct of numbers that starts with its size and has no padding.
unsafe impl Growable for cb_goal {}

impl From<cb_goal> for Goal {
    fn from(given: cb_goal) -> Self {
        let default = Self::default();
        let or_default = |limit, default| if limit == 0 { default } else { limit };
        Self {
            width: if given.width == 0.0 && given.relative_width == 0.0 {
                default.width
            } else {
                given.width
            },
            relative_width: given.relative_width,
            max_states: or_default(given.max_states, default.max_states),
            max_enumerated: or_default(given.max_enumerated, default.max_enumerated),
        }
    }
}

/// Bounds on a long-run reward, and what they rest on.
pub struct cb_long_run {
    result: LongRun,
    statements: Vec<CString>,
}

/// The contents of a `cb_long_run`. Set `size`, and `cb_long_run_get_info` fills in the rest.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_long_run_info {
    /// `sizeof(cb_long_run_info)`.
    pub size: usize,
    /// The lower bound, which is valid whatever the outcome if the assumptions are true.
    pub lower: f64,
    /// The upper bound.
    pub upper: f64,
    /// `CB_CONVERGED` if the goal's width is met, `CB_ITERATION_LIMIT` if its states ran out, or another reason.
    pub outcome: u32,
    /// Always 0.
    pub reserved: u32,
    /// The states that were solved for: all those below level `levels`.
    pub states: usize,
    /// The first level that was left to the tail.
    pub levels: usize,
    /// The states whose successors were asked for, including enumerated levels and the detour.
    pub explored: usize,
    /// The number of assumptions.
    pub assumptions: usize,
}

// SAFETY: a C struct of numbers that starts with its size and has no padding.
unsafe impl Growable for cb_long_run_info {}

/// A statement that the bounds rest on. Set `size`, and `cb_long_run_get_assumption` fills in the rest.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_assumption {
    /// `sizeof(cb_assumption)`.
    pub size: usize,
    /// One of the `CB_ASSUMES_` constants. Later versions may add more.
    pub kind: u32,
    /// Always 0.
    pub reserved: u32,
    /// The first level it speaks of.
    pub first_level: usize,
    /// The last level it speaks of, or `SIZE_MAX` if there is none.
    pub last_level: usize,
    /// The statement in words. Valid until the result is freed.
    pub text: *const c_char,
}

// SAFETY: a C struct of numbers and a nullable pointer that starts with its size and has no padding.
unsafe impl Growable for cb_assumption {}

/// Bounds the long-run reward per unit of time of an infinite or huge CTMC, adding levels until the goal is
/// met. An infinite tail that is not shown to be stable, or an explored state that contradicts the tail, gives
/// `CB_ERROR_MODEL`. Of the options, `max_iterations` counts the depths solved and `precision` is not used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_bound_long_run(
    generator: *const cb_generator,
    tail: *const cb_tail,
    goal: *const cb_goal,
    options: *const cb_options,
    result: *mut *mut cb_long_run,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (output, tail) = (Output::new(result, "result")?, &pointers::handle(tail, "tail")?.0);
        let (mut generator, goal) =
            (HostGenerator::new(generator)?, pointers::read_struct_or_default(goal, "goal")?);
        let result =
            with_options(options, |options| truncation::bound(&mut generator, tail, &goal.into(), options))?;
        let statements = memory::collect(result.assumptions.iter().map(|each| c_string(&each.to_string())))?;
        output.give(cb_long_run { result, statements })
    })
}

/// Frees a result of `cb_bound_long_run`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_long_run_free(result: *mut cb_long_run) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(result) }
}

/// Gives the bounds and the states they took.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_long_run_get_info(
    result: *const cb_long_run,
    info: *mut cb_long_run_info,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let result = &pointers::handle(result, "result")?.result;
        let described = cb_long_run_info {
            size: 0,
            lower: result.bounds.lower,
            upper: result.bounds.upper,
            outcome: outcome_of(result.status),
            reserved: 0,
            states: result.states,
            levels: result.levels,
            explored: result.explored,
            assumptions: result.assumptions.len(),
        };
        pointers::write_struct(info, described, "info")
    })
}

/// Describes one assumption, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_long_run_get_assumption(
    result: *const cb_long_run,
    index: usize,
    assumption: *mut cb_assumption,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let cb_long_run { result, statements } = pointers::handle(result, "result")?;
        let missing = || Error::argument(format!("assumption {index} is not among the {}", statements.len()));
        let found = result.assumptions.get(index).ok_or_else(missing)?;
        let described = cb_assumption {
            size: 0,
            kind: match found.kind {
                AssumptionKind::Rates => CB_ASSUMES_RATES,
                AssumptionKind::Rewards => CB_ASSUMES_REWARDS,
                AssumptionKind::LevelStructure => CB_ASSUMES_LEVEL_STRUCTURE,
                AssumptionKind::LastLevel => CB_ASSUMES_LAST_LEVEL,
                AssumptionKind::EntryStates => CB_ASSUMES_ENTRY_STATES,
                AssumptionKind::EntryShares => CB_ASSUMES_ENTRY_SHARES,
            },
            reserved: 0,
            first_level: found.from,
            last_level: found.to.unwrap_or(usize::MAX),
            text: statements[index].as_ptr(),
        };
        pointers::write_struct(assumption, described, "assumption")
    })
}

/// A set of states of a CTMC, and the states into which its rate is wanted. Each state may stand for a block
/// of a larger chain, if its intervals hold the total rate from each state of the block into each other block.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_subset {
    /// `sizeof(cb_subset)`.
    pub size: usize,
    /// The length of `inside` and `target`: the number of states.
    pub states: usize,
    /// The set that is left.
    pub inside: *const u8,
    /// The states outside it that count.
    pub target: *const u8,
    /// A DTMC over the same states whose lower bounds hold for the probabilities of the next jump; may be
    /// null. Only `CB_EXIT_HADDAD_MOREAUX` uses it.
    pub jumps: *const cb_model,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_subset {}

/// Bounds the long-run rate from a set into a target, per unit of time spent in the set, by one of the
/// `CB_EXIT_` methods. `lower`, `upper` and `outcome` may each be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_bound_exit_rate(
    model: *const cb_model,
    subset: *const cb_subset,
    method: u32,
    options: *const cb_options,
    lower: *mut f64,
    upper: *mut f64,
    outcome: *mut u32,
) -> cb_status {
    let methods = [
        (CB_EXIT_SHARP, ExitMethod::Sharp),
        (CB_EXIT_HADDAD_MOREAUX, ExitMethod::HaddadMoreaux),
        (CB_EXIT_CARRASCO, ExitMethod::Carrasco),
    ];
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (outcome, method) =
            (Buffer::new(outcome, 1, 1, "outcome")?, pointers::choice(method, &methods, "method")?);
        let given = pointers::read_struct(subset, "subset")?;
        let subset = Subset {
            model: model_of(model)?,
            inside: &pointers::state_set(given.inside, given.states, "inside")?,
            target: &pointers::state_set(given.target, given.states, "target")?,
            jumps: (!given.jumps.is_null()).then(|| model_of(given.jumps)).transpose()?.map(AsRef::as_ref),
        };
        let rate = with_options(options, |options| truncation::exit_rate(&subset, method, options))?;
        write_intervals([rate.bounds].into_iter(), lower, upper, 1)?;
        outcome.fill([outcome_of(rate.status)]);
        Ok(())
    })
}
