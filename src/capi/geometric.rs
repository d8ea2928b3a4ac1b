//! Mercier's geometric bounds, and her approximations.

use super::measure::{cb_measure, give_bounds};
use super::model::{cb_model, model_of};
use super::options::{cb_options, with_options};
use super::pointers::{self, Buffer, Growable, Output};
use super::result::{cb_result, outcome_of};
use super::status::{cb_status, guard};
use crate::classical::geometric::{self, Renewal, Scheme};
use crate::{Bounds, Error, Model, Result, Status, memory};

/// Scheme: UGA, with holding times rounded up to whole steps. Usually the best of the three.
pub const CB_UPPER_GEOMETRIC: u32 = 1;
/// Scheme: LGA, with holding times rounded down.
pub const CB_LOWER_GEOMETRIC: u32 = 2;
/// Scheme: MB, the middle of the general bounds.
pub const CB_MIDDLE_OF_BOUNDS: u32 = 3;

/// A Markov renewal equation of a point CTMC, and the times at which to solve it. Its solution is the
/// expectation of `start` in the state at that time, plus `rate` for each unit of time and `departure` for each
/// jump until then. With 1 on a set of states, `start` alone gives its probability, `rate` alone the mean time
/// in it, and `start` with `departure` the mean number of visits. A null array is all zeros.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_renewal {
    /// `sizeof(cb_renewal)`.
    pub size: usize,
    /// The length of each array: the number of states.
    pub states: usize,
    /// The value of each state at the end.
    pub start: *const f64,
    /// What each state earns per unit of time.
    pub rate: *const f64,
    /// What each state earns when it is left.
    pub departure: *const f64,
    /// The last time.
    pub time: f64,
    /// Into how many steps `time` is cut.
    pub steps: u64,
    /// After how many equal parts of `time` the solution is kept; 0 means 1. It must divide `steps`.
    pub points: u64,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_renewal {}

/// The equation, the caller's struct with its defaults filled in, and the number of values that it asks for.
unsafe fn renewal_of(renewal: *const cb_renewal, model: &Model) -> Result<(Renewal, cb_renewal, usize)> {
    // SAFETY: the header's contract on pointers.
    let mut given = unsafe { pointers::read_struct(renewal, "renewal") }?;
    given.points = given.points.max(1);
    if given.states != model.states() {
        return Err(Error::argument(format!(
            "`states` is {}, but there are {}",
            given.states,
            model.states()
        )));
    }
    // SAFETY: the header's contract on pointers.
    let term = |values, name| match unsafe { pointers::optional_copy(values, given.states, name) }? {
        Some(values) => Ok(values),
        None => memory::filled(0.0, given.states),
    };
    let equation = Renewal::new(
        term(given.start, "start")?,
        term(given.rate, "rate")?,
        term(given.departure, "departure")?,
    )?;
    Ok((equation, given, usize::try_from(given.points).unwrap_or(usize::MAX).saturating_mul(given.states)))
}

/// Bounds a time-bounded measure of a point CTMC by Mercier's method, with the time cut into `steps` steps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_bound_geometric(
    model: *const cb_model,
    measure: *const cb_measure,
    steps: u64,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    unsafe {
        give_bounds(
            |model, measure, optimum, options| geometric::bound(model, measure, optimum, steps, options),
            model,
            measure,
            options,
            result,
        )
    }
}

/// Proves Mercier's general bounds on a renewal equation. `lower` and `upper` get the ends for every starting
/// state at the first point, then at the second, and so on. `outcome` becomes `CB_CONVERGED`, or why not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_renewal_bounds(
    model: *const cb_model,
    renewal: *const cb_renewal,
    options: *const cb_options,
    lower: *mut f64,
    upper: *mut f64,
    capacity: usize,
    outcome: *mut u32,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (outcome, model) = (Output::new(outcome, "outcome")?, model_of(model)?);
        let (equation, cb_renewal { time, steps, points, .. }, needed) = renewal_of(renewal, model)?;
        let (lower, upper) =
            (Buffer::new(lower, capacity, needed, "lower")?, Buffer::new(upper, capacity, needed, "upper")?);
        let all =
            with_options(options, |options| equation.bounds(model, time.into(), steps, points, options))?;
        lower.fill(all.iter().flat_map(Bounds::iter).map(|value| value.lower));
        upper.fill(all.iter().flat_map(Bounds::iter).map(|value| value.upper));
        outcome.set(outcome_of(all.iter().map(Bounds::status).fold(Status::Converged, Status::max)))
    })
}

/// Approximates the solution of a renewal equation by one of the schemes from `CB_UPPER_GEOMETRIC` on, in the
/// order of `cb_renewal_bounds`. The values are NOT BOUNDS. Reaching a limit of the options is an error here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_renewal_approximate(
    model: *const cb_model,
    renewal: *const cb_renewal,
    scheme: u32,
    options: *const cb_options,
    unproved: *mut f64,
    capacity: usize,
) -> cb_status {
    let schemes = [
        (CB_UPPER_GEOMETRIC, Scheme::UpperGeometric),
        (CB_LOWER_GEOMETRIC, Scheme::LowerGeometric),
        (CB_MIDDLE_OF_BOUNDS, Scheme::MiddleOfBounds),
    ];
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let (scheme, model) = (pointers::choice(scheme, &schemes, "scheme")?, model_of(model)?);
        let (equation, cb_renewal { time, steps, points, .. }, needed) = renewal_of(renewal, model)?;
        let unproved = Buffer::new(unproved, capacity, needed, "unproved")?;
        let all = with_options(options, |options| {
            equation.approximate(model, scheme, time.into(), steps, points, options)
        })?;
        unproved.fill(all.iter().flat_map(|point| point.unproved_values()).copied());
        Ok(())
    })
}
