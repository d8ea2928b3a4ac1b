//! Bounds at many times.

use super::solution::Solution;
use super::span::{Span, directions};
use crate::measure::Stepper;
use crate::run::Run;
use crate::{
    ChainType, Error, Interval, Measure, Model, Number, Optimum, Options, Result, StateSet, Status, Window,
    memory,
};

/// Bounds on a measure as a function of its horizon.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// For each time, in the order given, bounds that cover all the starting states.
    pub bounds: Vec<Interval>,
    /// How the computation ended.
    pub status: Status,
}

/// Encloses `measure` with its horizon replaced by each of `times`, which must be finite and ascend.
///
/// The horizon is the end of the window of `Until` and `Globally` (both ends, if the window is a single moment
/// after 0), and the time of `Cumulative` and `Instantaneous`. The starting states are those of
/// [`Options::focus`], or else the initial states. One pass serves all times, except for a window with a fixed
/// start after 0, and for a DTMC's `Until` at a moment with a safe set: those take one pass a time.
///
/// ```
/// use chainbounds::{ChainType, Measure, ModelBuilder, Optimum, Options, StateSet, transient::curve};
/// let mut builder = ModelBuilder::new(ChainType::Ctmc);
/// builder.add_interval(0, 1, 1.0, 2.0)?;
/// let (model, failed) = (builder.build(2)?, StateSet::from_indices(2, [1])?);
/// let times = [0.0, 0.5, 1.0].map(Into::into);
/// let band = curve(&model, &Measure::reach(&failed), Optimum::Range, &times, &Options::default())?;
/// assert_eq!(format!("{:.3}", band.bounds[2]), "[0.632, 0.865]");
/// # Ok::<(), chainbounds::Error>(())
/// ```
pub fn curve(
    model: &Model,
    measure: &Measure,
    optimum: Optimum,
    times: &[Number],
    options: &Options,
) -> Result<Curve> {
    let run = Run::new(options)?;
    let starts = options.focus.as_ref().unwrap_or(model.initial());
    starts.check_universe(model.states())?;
    if starts.count() == 0 {
        return Err(Error::argument("a curve needs at least one starting state"));
    }
    if !times.iter().all(|time| time.value().is_finite()) || !times.is_sorted() {
        return Err(Error::argument("the times of a curve must be finite and ascend"));
    }
    measure.check_fits(model)?;
    times.iter().try_for_each(|&time| with_horizon(measure, time).check_fits(model))?;
    let Window { from, to } = measure.window();
    let is_guarded = matches!(measure, Measure::Until { safe: Some(_), .. });
    if from.value() > 0.0 && (from != to || (is_guarded && model.chain_type() == ChainType::Dtmc)) {
        return time_by_time(model, measure, optimum, times, starts, &run);
    }
    let (mut bounds, mut converged) = (memory::filled(Interval::EMPTY, times.len())?, true);
    for &maximise in directions(model, measure, optimum) {
        let mut record = |place: usize, value_of: &dyn Fn(usize) -> Interval| {
            for value in starts.iter().map(value_of) {
                bounds[place] = bounds[place].hull(value);
                converged &= value.relative_width() <= options.precision;
            }
        };
        let mut span = Span::last(model, measure, maximise)?;
        let instant = times.iter().take_while(|time| time.value() == 0.0).count();
        (0..instant).for_each(|place| record(place, &|state| span.terminal[state]));
        if from.value() > 0.0 {
            let values = std::mem::take(&mut span.terminal);
            span = span.before_window(measure, values);
        }
        let (horizon, later) = (span.horizon(options.precision), &times[instant..]);
        if model.chain_type() == ChainType::Ctmc {
            let later = memory::collect(later.iter().map(|time| time.enclosure()))?;
            let solution = Solution::new(&horizon, |state| starts.contains(state), &later, &run)?;
            (0..later.len()).for_each(|place| record(instant + place, &|state| solution.at(state, place)));
        } else {
            let mut stepper = Stepper::new(&horizon, later.last().map_or(0, |time| time.value() as u64))?;
            for (place, time) in (instant..).zip(later) {
                stepper.advance_to(time.value() as u64, &run)?;
                let values = stepper.values_after(time.value() as u64)?;
                record(place, &|state| values[state]);
            }
        }
    }
    Ok(Curve { bounds, status: run.status(converged) })
}

fn with_horizon<'a>(measure: &Measure<'a>, end: Number) -> Measure<'a> {
    let mut measure = *measure;
    match &mut measure {
        Measure::Until { window, .. } | Measure::Globally { window, .. } => {
            let is_moment = window.from == window.to && window.from.value() > 0.0;
            *window = Window { from: if is_moment { end } else { window.from }, to: end };
        }
        Measure::Cumulative { time, .. } | Measure::Instantaneous { time, .. } => *time = end,
        _ => {}
    }
    measure
}

fn time_by_time(
    model: &Model,
    measure: &Measure,
    optimum: Optimum,
    times: &[Number],
    starts: &StateSet,
    run: &Run,
) -> Result<Curve> {
    let mut curve = Curve { bounds: memory::with_capacity(times.len())?, status: Status::Converged };
    for &time in times {
        let mut options = run.inner_options(run.options.precision);
        (options.focus, options.max_iterations) = (Some(starts.clone()), run.options.max_iterations);
        let bounds = crate::bound(model, &with_horizon(measure, time), optimum, &options)?;
        curve.bounds.push(bounds.over(starts).unwrap_or(Interval::ENTIRE));
        run.absorb(bounds.status());
        if !bounds.converged() {
            curve.status = curve.status.max(bounds.status()).max(run.status(false));
        }
    }
    Ok(curve)
}
