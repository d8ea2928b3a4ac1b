//! What the caller asks of a computation, and how it ended.

use crate::StateSet;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

/// How a computation ended. The bounds are valid whichever it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// Each end is proved to be within the precision of the true extreme; for a named classical method,
    /// its own iteration ended.
    Converged,
    /// The arithmetic or the method could not prove the precision that was asked.
    PrecisionLimit,
    /// The iterations, or another budget of work, ran out.
    IterationLimit,
    /// The time ran out.
    TimeLimit,
    /// The observer asked to stop.
    Cancelled,
}

impl Status {
    /// The name used in JSON and messages, such as `time-limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::PrecisionLimit => "precision-limit",
            Self::IterationLimit => "iteration-limit",
            Self::TimeLimit => "time-limit",
            Self::Cancelled => "cancelled",
        }
    }
}

/// How far a computation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub phase: &'static str,
    /// Units of this phase that are done.
    pub done: u64,
    /// Units of this phase in all, or 0 if that is unknown.
    pub total: u64,
}

/// Hears of progress, on the calling thread only, and may cancel with [`ControlFlow::Break`].
pub type Observer = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// The settings of a computation. Start from [`Options::default`] and assign fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The relative distance from the true extreme at which an end counts as converged. Default `1e-6`.
    pub precision: f64,
    /// The most iterations: rounds of policy iteration in one component, or steps of another method.
    pub max_iterations: Option<u64>,
    /// The most wall time.
    pub time_limit: Option<Duration>,
    /// The most threads; 0, the default, means one a core. Results do not depend on it.
    pub threads: usize,
    /// Whether an unbounded measure also gives its extreme chain.
    pub witness: bool,
    /// The states whose bounds must reach the precision; by default all. The others are still valid.
    pub focus: Option<StateSet>,
    /// Hears of progress and may cancel.
    pub observer: Option<Observer>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            precision: 1e-6,
            max_iterations: None,
            time_limit: None,
            threads: 0,
            witness: false,
            focus: None,
            observer: None,
        }
    }
}

impl Options {
    /// The defaults with another precision.
    pub fn with_precision(precision: f64) -> Self {
        Self { precision, ..Self::default() }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("precision", &self.precision)
            .field("max_iterations", &self.max_iterations)
            .field("time_limit", &self.time_limit)
            .field("threads", &self.threads)
            .field("witness", &self.witness)
            .finish_non_exhaustive()
    }
}
