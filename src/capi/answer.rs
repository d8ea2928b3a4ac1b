//! What a result says about a whole property: its value, its verdict and the states they are about.

use super::pointers::{self, Buffer, Growable};
use super::result::{cb_result, outcome_of};
use super::status::{cb_status, guard};
use crate::property::{Answer, Verdict};
use crate::{Error, Result};

/// Verdict: the property is a number, not a condition.
pub const CB_VERDICT_NONE: u32 = 0;
/// Verdict: it holds for every chain and starting state.
pub const CB_VERDICT_TRUE: u32 = 1;
/// Verdict: it holds for none.
pub const CB_VERDICT_FALSE: u32 = 2;
/// Verdict: it holds for some and fails for others.
pub const CB_VERDICT_MIXED: u32 = 3;
/// Verdict: the bounds are too wide to tell.
pub const CB_VERDICT_UNKNOWN: u32 = 4;

fn verdict_of(verdict: Option<Verdict>) -> u32 {
    match verdict {
        None => CB_VERDICT_NONE,
        Some(Verdict::True) => CB_VERDICT_TRUE,
        Some(Verdict::False) => CB_VERDICT_FALSE,
        Some(Verdict::Mixed) => CB_VERDICT_MIXED,
        Some(Verdict::Unknown) => CB_VERDICT_UNKNOWN,
    }
}

/// The answer to a property. Set `size`, and `cb_result_get_answer` fills in the rest.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_answer {
    /// `sizeof(cb_answer)`.
    pub size: usize,
    /// A lower bound on the value in the initial states, or on the result of the filter.
    pub lower: f64,
    /// An upper bound. For a threshold, the two hold the quantity that was compared.
    pub upper: f64,
    /// One of the `CB_VERDICT_` constants.
    pub verdict: u32,
    /// `CB_CONVERGED`, or why not.
    pub outcome: u32,
}

// SAFETY: a C struct of numbers that starts with its size and has no padding.
unsafe impl Growable for cb_answer {}

unsafe fn answer_of<'a>(result: *const cb_result) -> Result<&'a Answer> {
    // SAFETY: the header's contract on pointers.
    let result = unsafe { pointers::handle(result, "result") }?;
    result
        .answer()
        .ok_or_else(|| Error::argument("only the result of a property has an answer: use cb_result_at"))
}

/// Gives the answer in a result of `cb_check` or `cb_check_listed`. The other calls on such a result give the
/// bounds in each state, before any filter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_get_answer(result: *const cb_result, answer: *mut cb_answer) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let Answer { value, verdict, status, .. } = *answer_of(result)?;
        let (verdict, outcome) = (verdict_of(verdict), outcome_of(status));
        pointers::write_struct(
            answer,
            cb_answer { size: 0, lower: value.lower, upper: value.upper, verdict, outcome },
            "answer",
        )
    })
}

/// Copies the set of states that the answer is about.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_get_answer_states(
    result: *const cb_result,
    states: *mut u8,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let members = &answer_of(result)?.states;
        Buffer::new(states, capacity, members.universe(), "states")?.fill_set(members);
        Ok(())
    })
}

/// Copies the `CB_VERDICT_` constant of each state, before any filter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_get_verdicts(
    result: *const cb_result,
    verdicts: *mut u8,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let answer = answer_of(result)?;
        let at = |state: usize| verdict_of(answer.verdicts.as_ref().map(|verdicts| verdicts[state])) as u8;
        Buffer::new(verdicts, capacity, answer.bounds.states(), "verdicts")?.fill((0..).map(at));
        Ok(())
    })
}
