//! Algorithm 1 on its own: bounds and approximations for a Markov renewal equation.

use super::bounding::{self, Schedule, gain};
use super::recursion::{Fast, Forcing, Grid, Slow};
use super::{METHOD, check_applies};
use crate::numeric::{Interval, Number};
use crate::run::Run;
use crate::transient::Live;
use crate::{Bounds, Error, ErrorKind, Model, Optimum, Options, Result, StateSet, memory};

/// The equation `f = g + q * f` of a point CTMC, where `q` is the law of the first jump and
///
/// `g(i, t) = start_i exp(-b_i t) + (rate_i / b_i + departure_i) (1 - exp(-b_i t))`
///
/// with `b_i` the exit rate. These are the `g` that Algorithm 1 takes. `f(i, t)` is the expectation, from `i`, of
/// `start` in the state at time `t`, plus `rate` for each unit of time and `departure` for each jump until then.
/// Self-loops are no jumps.
#[derive(Clone, Debug)]
pub struct Renewal {
    start: Vec<f64>,
    rate: Vec<f64>,
    departure: Vec<f64>,
}

impl Renewal {
    /// From one finite number a state in each vector, of either sign.
    pub fn new(start: Vec<f64>, rate: Vec<f64>, departure: Vec<f64>) -> Result<Self> {
        if rate.len() != start.len() || departure.len() != start.len() {
            return Err(Error::argument("`start`, `rate` and `departure` must have the same length"));
        }
        if !start.iter().chain(&rate).chain(&departure).all(|x| x.is_finite()) {
            return Err(Error::argument("the terms of a renewal equation must be finite"));
        }
        Ok(Self { start, rate, departure })
    }

    /// The probability of being in `states`.
    pub fn probability(states: &StateSet) -> Result<Self> {
        Self::on(states, [1.0, 0.0, 0.0])
    }

    /// The mean time spent in `states`.
    pub fn sojourn_time(states: &StateSet) -> Result<Self> {
        Self::on(states, [0.0, 1.0, 0.0])
    }

    /// The mean number of visits to members of `states`, the one at time 0 included.
    pub fn visits(states: &StateSet) -> Result<Self> {
        Self::on(states, [1.0, 0.0, 1.0])
    }

    fn on(states: &StateSet, [start, rate, departure]: [f64; 3]) -> Result<Self> {
        let term = |x| memory::collect(states.as_slice().iter().map(|&member| if member { x } else { 0.0 }));
        Self::new(term(start)?, term(rate)?, term(departure)?)
    }

    /// Proved bounds after each of `points` equal parts of `time`, which is cut into `steps` steps in all.
    /// `steps` must be a multiple of `points`.
    pub fn bounds(
        &self,
        model: &Model,
        time: Number,
        steps: u64,
        points: u64,
        options: &Options,
    ) -> Result<Vec<Bounds>> {
        let run = Run::new(options)?;
        let (grid, schedule) = self.prepare(model, time, (steps, points), &run)?;
        let mut found = self.general(&grid, schedule, &run)?.into_iter();
        let terminal =
            self.start.iter().map(|&x| Interval::point(x)).reduce(Interval::hull).unwrap_or_default();
        let inflows = (0..self.start.len()).map(|state| self.inflow(&grid, state));
        let rate = inflows.fold(Interval::ZERO, Interval::hull);
        let mut all = memory::with_capacity(usize::try_from(points).unwrap_or(usize::MAX))?;
        for point in 1..=points {
            let range = terminal + rate * time.enclosure() * (point as f64).into() / (points as f64).into();
            let (status, mut values) = match found.next() {
                Some(values) => (run.status(!run.is_stopped()), values),
                None => (run.status(false), memory::filled(range, self.start.len())?),
            };
            values.iter_mut().for_each(|value| *value = value.intersect(range));
            all.push(Bounds::from_outer(Optimum::Range, values, status, METHOD, run.iterations()));
        }
        Ok(all)
    }

    /// Approximations at the same times as [`Self::bounds`]. As there is nothing valid to return, it is an error
    /// if a limit of `options` ends the computation.
    pub fn approximate(
        &self,
        model: &Model,
        scheme: Scheme,
        time: Number,
        steps: u64,
        points: u64,
        options: &Options,
    ) -> Result<Vec<Approximation>> {
        let run = Run::new(options)?;
        let (grid, schedule) = self.prepare(model, time, (steps, points), &run)?;
        let states = 0..self.start.len();
        let forcing = |part: fn(Interval) -> Interval| -> Result<Forcing> {
            let start = memory::collect(self.start.iter().map(|&x| part(x.into())))?;
            Ok(Forcing {
                start,
                inflow: memory::collect(states.clone().map(|state| part(self.inflow(&grid, state))))?,
            })
        };
        let (added, taken) = (forcing(gain)?, forcing(|x| gain(-x))?);
        let less =
            |a: &[f64], b: &[f64]| memory::collect(a.iter().zip(b).map(|(a, b)| a - b)).map(Approximation);
        let found = match scheme {
            Scheme::UpperGeometric => schedule.follow(
                [Slow::new(&grid, &added)?, Slow::new(&grid, &taken)?],
                |parts| parts.iter_mut().for_each(Slow::step),
                |[added, taken]| less(&added.values, &taken.values),
                &run,
            )?,
            Scheme::LowerGeometric => schedule.follow(
                [Fast::new(&grid, &added)?, Fast::new(&grid, &taken)?],
                |parts| parts.iter_mut().for_each(Fast::step),
                |[added, taken]| less(&added.values, &taken.values),
                &run,
            )?,
            Scheme::MiddleOfBounds => {
                let middles =
                    |values: Vec<Interval>| memory::collect(values.iter().map(|x| x.lower.midpoint(x.upper)));
                let all = self.general(&grid, schedule, &run)?;
                all.into_iter().map(|values| middles(values).map(Approximation)).collect::<Result<_>>()?
            }
        };
        if (found.len() as u64) < points {
            let cause = format!("the approximation was not finished: {}", run.status(false).name());
            return Err(Error::new(ErrorKind::LimitExceeded, cause));
        }
        if !found.iter().flat_map(Approximation::unproved_values).all(|x| x.is_finite()) {
            return Err(Error::argument("the steps are too long for this scheme: take more of them"));
        }
        Ok(found)
    }

    fn prepare(
        &self,
        model: &Model,
        time: Number,
        (steps, points): (u64, u64),
        run: &Run,
    ) -> Result<(Grid, Schedule)> {
        check_applies(model, steps)?;
        let (given, needed) = (self.start.len(), model.states());
        if given != needed {
            return Err(Error::argument(format!("an equation for {given} states, but there are {needed}")));
        }
        if !(time.value() > 0.0 && time.value().is_finite()) {
            return Err(Error::argument(format!(
                "the time must be positive and finite, not {}",
                time.value()
            )));
        }
        if !steps.is_multiple_of(points) {
            return Err(Error::argument(format!("{steps} steps cannot be shared among {points} points")));
        }
        let step = time.enclosure() / (steps as f64).into();
        let grid = Grid::new(&Live::reachable(model, |_| true)?, &model.matrix().lower, step, run)?;
        Ok((grid, Schedule { points, stride: steps / points }))
    }

    fn inflow(&self, grid: &Grid, state: usize) -> Interval {
        grid.exits[state] * self.departure[state].into() + self.rate[state].into()
    }

    fn general(&self, grid: &Grid, schedule: Schedule, run: &Run) -> Result<Vec<Vec<Interval>>> {
        let start = memory::collect(self.start.iter().map(|&x| Interval::point(x)))?;
        let slope = |state: usize| {
            grid.exits[state] * (Interval::point(self.departure[state]) - start[state])
                + self.rate[state].into()
        };
        bounding::general(grid, (&start, &memory::collect((0..start.len()).map(slope))?), schedule, run)
    }
}

/// One of Mercier's approximations. "Upper" and "lower" describe the holding times, not the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// UGA: holding times are rounded up to whole steps. Usually the best of the three.
    UpperGeometric,
    /// LGA: holding times are rounded down.
    LowerGeometric,
    /// MB: the middle of the general bounds, before they are clipped to the possible values.
    MiddleOfBounds,
}

/// An estimate for every starting state. It is **not a bound**: the true value may lie on either side.
#[derive(Clone, Debug)]
pub struct Approximation(Vec<f64>);

impl Approximation {
    /// The estimate from each state.
    pub fn unproved_values(&self) -> &[f64] {
        &self.0
    }
}
