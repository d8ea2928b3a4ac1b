//! The weights of a series `sum_k w_k A^k x`, and what is left of it if `A` acts as a number from now on.

use crate::Result;
use crate::numeric::{Interval, Poisson, exp, exp_slope, log_slope};

/// What the powers of the matrix are weighted with. `N` is a Poisson count with the given mean.
#[derive(Clone, Copy)]
pub(super) enum Law {
    /// `P(N = k)`: the value at a moment.
    At(Interval),
    /// `P(N > k)`: the integral up to a moment.
    Until(Interval),
    /// 1 for this power alone: a step of a DTMC.
    Step(u64),
}

impl Law {
    /// The mean number of jumps.
    pub fn mean(self) -> Interval {
        match self {
            Self::At(mean) | Self::Until(mean) => mean,
            Self::Step(step) => Interval::point(step as f64),
        }
    }

    /// Encloses the sum over `j >= from` of `w_j ratio^(j - from)`, for a ratio within 1/2 of 1. It is narrow
    /// when `from` lies well below the mean.
    pub fn geometric_rest(self, from: u64, ratio: f64) -> Interval {
        let (from, mean) = (from as f64, self.mean());
        let loss = Interval::ONE - ratio.into();
        let slope = log_slope(loss);
        // `exp(-loss * span)` is the expectation of `ratio^(N - from)`.
        let span = mean - slope * from.into();
        let tilted_head = Poisson::at_most(mean * ratio.into(), from);
        match self {
            Self::Step(_) if from > mean.upper => Interval::ZERO,
            Self::Step(_) => exp(-(loss * slope * (mean - from.into()))),
            Self::At(_) => exp(-(loss * span)) * (Interval::ONE - tilted_head),
            Self::Until(_) => {
                let head = Poisson::at_most(mean, from) + exp(-(loss * span)) * tilted_head;
                span * exp_slope(-(loss * span)) + head * from.into()
            }
        }
    }
}

/// A law whose table is made only when the series comes near its mean, which a long one may never do.
pub(super) struct Weights {
    pub law: Law,
    /// Before this power the Poisson mass is negligible, by Chernoff's bound.
    opens: f64,
    table: Option<Poisson>,
}

impl Weights {
    pub fn new(law: Law) -> Self {
        let mean = law.mean().lower;
        Self { law, opens: mean - 38.0 * mean.sqrt(), table: None }
    }

    /// `w_power`, or `None` if it is 0 or part of a negligible head. Powers must be asked in turn.
    pub fn next(&mut self, power: u64) -> Result<Option<Interval>> {
        if self.table.is_none() && power as f64 >= self.opens && !matches!(self.law, Law::Step(_)) {
            self.table = Some(Poisson::new(self.law.mean(), 0.0)?);
        }
        Ok(match (self.law, &self.table) {
            (Law::Step(step), _) => (power == step).then_some(Interval::ONE),
            (Law::At(_), table) => table.as_ref().map(|table| table.exactly(power)),
            (Law::Until(_), Some(table)) => Some(table.above(power)),
            (Law::Until(_), None) => Some(Interval::new(1f64.next_down(), 1.0)),
        })
    }

    /// Bounds the sum of the weights after `power`.
    pub fn mass_after(&self, power: u64) -> Interval {
        let above = self.table.as_ref().map_or(1.0, |table| table.above(power).upper);
        match self.law {
            Law::Step(step) => Interval::point(f64::from(u8::from(power < step))),
            Law::At(_) => Interval::new(0.0, above),
            Law::Until(mean) => mean * Interval::new(0.0, above),
        }
    }

    /// Whether no weight that can be told from 0 comes after `power`.
    pub fn ends_at(&self, power: u64) -> bool {
        match self.law {
            Law::Step(step) => power >= step,
            _ => self.table.as_ref().is_some_and(|table| power >= table.last()),
        }
    }
}
