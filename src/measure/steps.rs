//! A DTMC over a finite number of steps, by one sweep a step.
//!
//! One vector serves both ends, unless the terminal values are wide. A step is monotone and scales with its input,
//! so if all numbers have one sign, the relative errors of the steps simply add up. If not, their absolute errors
//! do, as a step never widens the largest difference between two vectors.

use super::swept::Swept;
use crate::numeric::round::{add_up, mul_up};
use crate::numeric::{Interval, Number, Side};
use crate::run::Run;
use crate::solve::{Problem, StepError, Sweeper};
use crate::transient::Horizon;
use crate::{Error, Result};

/// The values of a [`Horizon`] of a DTMC, for a growing number of steps.
pub(crate) struct Stepper<'a> {
    swept: Swept<'a>,
    /// One track if the terminal values are nearly exact; otherwise one for each of their ends.
    tracks: Vec<Track>,
    /// Holds what a step earns.
    earned: Interval,
    has_one_sign: bool,
    /// Smaller values are raised to this, so that no product underflows and a 0 is exact.
    floor: f64,
    zeros_are_exact: bool,
    /// Bounds what subnormal probabilities, whose error is absolute, do to a term of one step's size.
    subnormal_error: f64,
    steps: u64,
}

struct Track {
    sweeper: Sweeper,
    error: StepError,
    /// The error of a step that changed nothing, and which every further step would repeat.
    repeats: Option<StepError>,
}

impl<'a> Stepper<'a> {
    /// `steps` is about how many will be asked for.
    pub fn new(horizon: &Horizon<'a>, steps: u64) -> Result<Self> {
        let swept = Swept::new(horizon, steps)?;
        let Problem { rows, earnings } = swept.problem();
        let earned = earnings.span() + earnings.span();
        let span = swept.terminal().fold(earned, Interval::hull);
        if span.width() > 1e280 {
            return Err(Error::unsupported("rewards beyond 1e280 would overflow"));
        }
        let least_size = |values: &[f64]| {
            values.iter().fold(
                1.0,
                |least: f64, value| if *value != 0.0 && value.abs() < least { value.abs() } else { least },
            )
        };
        let bounds = std::iter::once(&rows.matrix.lower).chain(&rows.matrix.upper);
        let least_weight =
            bounds.map(|bounds| least_size(&bounds.values)).fold(Number::PRECISE_ERROR, f64::min);
        let floor = 1e-300 / least_weight.max(1e-150);
        let zeros_are_exact =
            least_weight >= 1e-150 && least_size(&earnings.states).min(least_size(&earnings.edges)) >= floor;
        let blur = swept.terminal().map(|value| value.relative_width()).fold(0.0, f64::max);
        let (sides, relative) = if blur <= (0.5 * horizon.precision).clamp(1e-15, 1e-3) {
            (&[Side::Upper][..], blur)
        } else {
            (&[Side::Lower, Side::Upper][..], 0.0)
        };
        let has_one_sign = span.lower >= 0.0 || span.upper <= 0.0;
        let track = |side: &Side| {
            let sweeper =
                Sweeper::new(rows, swept.terminal().map(|value| side.of(value)), floor, has_one_sign)?;
            let absolute = mul_up(relative, span.width());
            Ok(Track { sweeper, error: StepError { relative, absolute }, repeats: None })
        };
        let tracks = sides.iter().map(track).collect::<Result<_>>()?;
        let subnormal_error = if least_weight < 1e-290 { 1e-300 * span.width() } else { 0.0 };
        Ok(Self { swept, tracks, earned, has_one_sign, floor, zeros_are_exact, subnormal_error, steps: 0 })
    }

    /// Goes on until `steps` are done, the values no longer change, or the run ends.
    pub fn advance_to(&mut self, steps: u64, run: &Run) -> Result<()> {
        let (problem, frozen) = (self.swept.problem(), self.swept.frozen());
        // The clock costs as much as a step of a small chain.
        let between_checkpoints = 1 + 10_000 / problem.rows.matrix.targets.len().max(1) as u64;
        while self.steps < steps && self.tracks.iter().any(|track| track.repeats.is_none()) {
            let is_checkpoint = self.steps.is_multiple_of(between_checkpoints);
            if (is_checkpoint && !run.proceed("steps", self.steps, steps)) || !run.may_iterate(self.steps) {
                break;
            }
            for track in &mut self.tracks {
                let (error, has_changed) = track.sweeper.step(problem, frozen, run)?;
                track.error = track.error.plus(error, 1);
                track.repeats = (!has_changed).then_some(error);
            }
            self.steps += 1;
        }
        Ok(())
    }

    /// The number of steps that have been computed.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Encloses the values after `steps`, which are no fewer than have been computed.
    pub fn values_after(&self, steps: u64) -> Result<Vec<Interval>> {
        let is_complete = self.tracks.iter().all(|track| track.repeats.is_some());
        let (known, unknown) = if is_complete { (steps, 0) } else { (self.steps, steps - self.steps) };
        let ends = [&self.tracks[0], &self.tracks[self.tracks.len() - 1]].map(|track| {
            let error = track.error.plus(track.repeats.unwrap_or_default(), known - self.steps);
            (track.sweeper.values(), self.enclosure(error, known))
        });
        let swept = &self.swept;
        let at = |place: usize| {
            let end = |(values, enclose): &(&[f64], _)| Enclosure::of(enclose, values[place]);
            let lower = end(&ends[0]);
            if self.tracks.len() == 1 { lower } else { Interval::new(lower.lower, end(&ends[1]).upper) }
        };
        // A step averages values and adds a reward.
        let after = |values: &mut dyn Iterator<Item = Interval>, steps: u64| {
            values.reduce(Interval::hull).unwrap_or_default() + self.earned * (steps as f64).into()
        };
        let envelope = after(&mut swept.terminal(), steps);
        match (known, unknown) {
            (0, 0) => swept.at_the_end(),
            (0, _) => swept.expand(|_| envelope),
            (_, 0) => swept.expand(|place| at(place).intersect(envelope)),
            _ => {
                let now = swept.terminal().zip(swept.frozen()).enumerate();
                let mut now =
                    now.map(|(place, (terminal, &is_frozen))| if is_frozen { terminal } else { at(place) });
                let envelope = envelope.intersect(after(&mut now, unknown));
                swept.expand(|_| envelope)
            }
        }
    }

    fn enclosure(&self, error: StepError, steps: u64) -> Enclosure {
        // Each step may raise a value to the floor, and lose a product with a subnormal probability.
        let lifted = 4.0 * (steps + 1) as f64 * (self.floor + self.subnormal_error * (steps + 1) as f64);
        let shrunk = Interval::ONE - error.relative.into();
        let (radius, factor) = match () {
            _ if !self.has_one_sign => (add_up(error.absolute, lifted), Interval::ONE),
            _ if error.relative < 0.5 => (lifted, shrunk.hull(Interval::ONE / shrunk)),
            _ => (f64::INFINITY, Interval::ONE),
        };
        Enclosure { radius, factor, zeros_are_exact: self.has_one_sign && self.zeros_are_exact }
    }
}

/// How a computed value gives an interval that holds the true one.
struct Enclosure {
    radius: f64,
    factor: Interval,
    zeros_are_exact: bool,
}

impl Enclosure {
    #[inline]
    fn of(&self, value: f64) -> Interval {
        if value == 0.0 && self.zeros_are_exact {
            return Interval::ZERO;
        }
        (Interval::point(value) + Interval::new(-self.radius, self.radius)) * self.factor
    }
}
