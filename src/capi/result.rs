//! The result handle: both ends for all states, how the computation ended, and the extreme chains.

use super::measure::{CB_MAX, CB_MIN, CB_RANGE, optimum_of};
use super::model::cb_model;
use super::pointers::{self, Growable, Output, write_intervals};
use super::status::{c_string, cb_status, guard};
use crate::property::Answer;
use crate::{Bounds, Error, Extreme, Interval, Optimum, Result, Status};
use std::ffi::{CString, c_char};

/// Outcome: each end is within the precision of the true extreme, or a classical method's iteration ended.
pub const CB_CONVERGED: u32 = 1;
/// Outcome: the arithmetic or the method could not prove the precision that was asked.
pub const CB_PRECISION_LIMIT: u32 = 2;
/// Outcome: the iterations, or another budget of work, ran out.
pub const CB_ITERATION_LIMIT: u32 = 3;
/// Outcome: the time ran out.
pub const CB_TIME_LIMIT: u32 = 4;
/// Outcome: the progress callback asked to stop.
pub const CB_CANCELLED: u32 = 5;

/// The `CB_` constant of a status.
pub(super) fn outcome_of(status: Status) -> u32 {
    match status {
        Status::Converged => CB_CONVERGED,
        Status::PrecisionLimit => CB_PRECISION_LIMIT,
        Status::IterationLimit => CB_ITERATION_LIMIT,
        Status::TimeLimit => CB_TIME_LIMIT,
        Status::Cancelled => CB_CANCELLED,
    }
}

/// Proved bounds for every starting state. They are valid whatever the outcome.
pub struct cb_result {
    content: Content,
    method: CString,
}

enum Content {
    Measure(Bounds),
    Property(Answer),
}

impl cb_result {
    pub(super) fn answer(&self) -> Option<&Answer> {
        match &self.content {
            Content::Measure(_) => None,
            Content::Property(answer) => Some(answer),
        }
    }

    fn bounds(&self) -> &Bounds {
        match &self.content {
            Content::Measure(bounds) | Content::Property(Answer { bounds, .. }) => bounds,
        }
    }
}

impl From<Answer> for cb_result {
    fn from(answer: Answer) -> Self {
        Self { method: c_string(answer.bounds.method()), content: Content::Property(answer) }
    }
}

impl From<Bounds> for cb_result {
    fn from(bounds: Bounds) -> Self {
        Self { method: c_string(bounds.method()), content: Content::Measure(bounds) }
    }
}

/// How a result came about. Set `size`, and `cb_result_get_info` fills in the rest.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_result_info {
    /// `sizeof(cb_result_info)`.
    pub size: usize,
    /// `CB_CONVERGED`, or why not. Later versions may add reasons.
    pub outcome: u32,
    /// `CB_RANGE`, `CB_MIN` or `CB_MAX`: what was asked.
    pub optimum: u32,
    /// The number of states.
    pub states: usize,
    /// The iterations of the method's longest loop.
    pub iterations: u64,
    /// The name of the method. Valid until the result is freed.
    pub method: *const c_char,
}

// SAFETY: a C struct of numbers and a nullable pointer that starts with its size and has no padding.
unsafe impl Growable for cb_result_info {}

/// Frees a result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_free(result: *mut cb_result) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(result) }
}

/// Describes a result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_get_info(
    result: *const cb_result,
    info: *mut cb_result_info,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let result = pointers::handle(result, "result")?;
        let bounds = result.bounds();
        let described = cb_result_info {
            size: 0,
            outcome: outcome_of(result.answer().map_or(bounds.status(), |answer| answer.status)),
            optimum: match bounds.optimum() {
                Optimum::Range => CB_RANGE,
                Optimum::Min => CB_MIN,
                Optimum::Max => CB_MAX,
            },
            states: bounds.states(),
            iterations: bounds.iterations(),
            method: result.method.as_ptr(),
        };
        pointers::write_struct(info, described, "info")
    })
}

/// Gives the bounds from one state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_at(
    result: *const cb_result,
    state: usize,
    lower: *mut f64,
    upper: *mut f64,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let bounds = pointers::handle(result, "result")?.bounds();
        if state >= bounds.states() {
            return Err(Error::argument(format!(
                "state {state} is not among the {} states",
                bounds.states()
            )));
        }
        write_intervals([bounds.at(state)].into_iter(), lower, upper, 1)
    })
}

/// Copies the bounds from every state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_get_bounds(
    result: *const cb_result,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let bounds = pointers::handle(result, "result")?.bounds();
        write_intervals((0..bounds.states()).map(|state| bounds.at(state)), lower, upper, capacity)
    })
}

fn extreme(result: &cb_result, optimum: u32) -> Result<&Extreme> {
    let extreme = match optimum_of(optimum)? {
        Optimum::Min => result.bounds().minimum(),
        Optimum::Max => result.bounds().maximum(),
        Optimum::Range => return Err(Error::argument("`optimum` must be CB_MIN or CB_MAX")),
    };
    extreme.ok_or_else(|| Error::argument("only the other extreme was computed"))
}

/// Copies the enclosure of one extreme, `CB_MIN` or `CB_MAX`, in every state. A range has both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_get_extreme(
    result: *const cb_result,
    optimum: u32,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let values = &extreme(pointers::handle(result, "result")?, optimum)?.values;
        write_intervals(values.iter().copied(), lower, upper, capacity)
    })
}

/// Makes the point chain that attains `CB_MIN` or `CB_MAX`, with the model's labels and rewards. There is
/// one if the measure is unbounded and the options asked for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_result_witness(
    result: *const cb_result,
    optimum: u32,
    model: *mut *mut cb_model,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(model, "model")?;
        let witness = extreme(pointers::handle(result, "result")?, optimum)?.witness.as_ref();
        let cause =
            "there is no extreme chain: it needs `witness`, the default method and an unbounded measure";
        output.give(witness.ok_or_else(|| Error::unsupported(cause))?.try_clone()?.into())
    })
}

/// Writes an interval as "[lower, upper]" with 1 to 19 significant digits, rounded outward so that the text
/// is still a bound, which `printf` does not do. 64 bytes are always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_format_interval(
    lower: f64,
    upper: f64,
    digits: u32,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> cb_status {
    guard(|| {
        if !(1..=19).contains(&digits) {
            return Err(Error::argument(format!("`digits` must be from 1 to 19, not {digits}")));
        }
        let text = format!("{:.*}", digits as usize, Interval::new(lower, upper));
        // SAFETY: the header's contract on pointers.
        unsafe { pointers::write_text(&text, buffer, capacity, size) }
    })
}
