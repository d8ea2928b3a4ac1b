//! When to stop adding levels, and what comes out.

use super::Assumption;
use crate::{Error, Interval, Result, Status};
use std::fmt;

/// The width to reach and the states to spend on it. Start from [`Goal::default`] and assign fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Goal {
    /// Stop when the bounds are at most this far apart. Default `1e-6`.
    pub width: f64,
    /// Also stop when their [`Interval::relative_width`] is at most this. Default 0.
    pub relative_width: f64,
    /// The most states to explore and solve for. Default one million.
    pub max_states: usize,
    /// The most states to explore where the tail asks for enumerated levels. Default ten million.
    pub max_enumerated: usize,
}

impl Default for Goal {
    fn default() -> Self {
        Self { width: 1e-6, relative_width: 0.0, max_states: 1_000_000, max_enumerated: 10_000_000 }
    }
}

impl Goal {
    /// The defaults with another width.
    pub fn with_width(width: f64) -> Self {
        Self { width, ..Self::default() }
    }

    /// The same goal with another budget of states.
    pub fn within(self, max_states: usize) -> Self {
        Self { max_states, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        match [self.width, self.relative_width]
            .into_iter()
            .find(|width| !(0.0..f64::INFINITY).contains(width))
        {
            Some(width) => {
                Err(Error::argument(format!("a width must be finite and not negative, not {width}")))
            }
            None => Ok(()),
        }
    }

    pub(super) fn is_met(&self, bounds: Interval) -> bool {
        bounds.width() <= self.width || bounds.relative_width() <= self.relative_width
    }
}

/// Bounds on a long-run reward, and what they rest on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LongRun {
    /// Holds the long-run reward per unit of time if the assumptions are true, whatever the status.
    pub bounds: Interval,
    /// `Converged` if the goal's width is met, and `IterationLimit` if its states ran out.
    pub status: Status,
    /// The states that were solved for: all those below level `levels`.
    pub states: usize,
    /// The first level that was left to the tail.
    pub levels: usize,
    /// The states whose successors were asked for, including enumerated levels and the detour.
    pub explored: usize,
    /// What the bounds take on trust. Empty if the whole chain was solved or enumerated.
    pub assumptions: Vec<Assumption>,
}

/// `[lower, upper] from N states`. A precision, as in `{:.9}`, counts significant digits.
impl fmt::Display for LongRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.bounds, f)?;
        write!(f, " from {} states", self.states)?;
        if self.explored > self.states {
            write!(f, " ({} explored)", self.explored)?;
        }
        if self.status != Status::Converged {
            write!(f, ", {}", self.status.name())?;
        }
        Ok(())
    }
}
