//! The answer to a measure.

use super::Optimum;
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Model, StateSet, Status};
use std::sync::Arc;

/// An enclosure of one extreme, the minimum or the maximum, in every state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Extreme {
    /// For each state, an interval that holds the extreme.
    pub values: Vec<Interval>,
    /// A point chain of the model that attains the extreme up to the precision, with the model's labels
    /// and rewards. Only for unbounded measures, and only if [`crate::Options::witness`] is set.
    pub witness: Option<Model>,
}

impl From<Vec<Interval>> for Extreme {
    fn from(values: Vec<Interval>) -> Self {
        Self { values, witness: None }
    }
}

/// Proved bounds on a measure, for every starting state.
#[derive(Clone, Debug)]
pub struct Bounds {
    optimum: Optimum,
    /// The extremes that give the lower and the upper ends: the same one unless a range was asked.
    ends: [Arc<Extreme>; 2],
    has_sharp_ends: bool,
    status: Status,
    method: &'static str,
    iterations: u64,
}

impl Bounds {
    /// From enclosures of the minimum and the maximum; for `Min` or `Max`, that one twice. The status is
    /// `Converged` if they are narrow enough in the states of the focus.
    pub(crate) fn from_extremes(
        optimum: Optimum,
        ends: [Arc<Extreme>; 2],
        method: &'static str,
        run: &Run,
    ) -> Self {
        let focus = run.options.focus.as_ref();
        let narrow = |(state, value): (usize, &Interval)| {
            focus.is_some_and(|focus| !focus.contains(state))
                || value.relative_width() <= run.options.precision
        };
        let distinct = if Arc::ptr_eq(&ends[0], &ends[1]) { 1 } else { 2 };
        let converged = ends[..distinct].iter().all(|end| end.values.iter().enumerate().all(narrow));
        Self {
            optimum,
            ends,
            has_sharp_ends: true,
            status: run.status(converged),
            method,
            iterations: run.iterations(),
        }
    }

    /// From intervals that hold the value of every chain, and so both extremes.
    pub(crate) fn from_outer(
        optimum: Optimum,
        values: Vec<Interval>,
        status: Status,
        method: &'static str,
        iterations: u64,
    ) -> Self {
        let both = Arc::new(Extreme::from(values));
        Self { optimum, ends: [both.clone(), both], has_sharp_ends: false, status, method, iterations }
    }

    /// Whether each end encloses its own extreme, so that its width tells the precision. The named classical
    /// methods give one interval for both.
    pub(crate) fn has_sharp_ends(&self) -> bool {
        self.has_sharp_ends
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.ends[0].values.len()
    }

    /// The bounds from `state`. Panics if there is no such state.
    pub fn at(&self, state: usize) -> Interval {
        Interval::new(self.ends[0].values[state].lower, self.ends[1].values[state].upper)
    }

    /// The bounds from each state in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Interval> + '_ {
        (0..self.states()).map(|state| self.at(state))
    }

    /// Bounds that cover all the given starting states; `None` if there is none.
    pub fn over(&self, states: &StateSet) -> Option<Interval> {
        states
            .iter()
            .take_while(|&state| state < self.states())
            .map(|state| self.at(state))
            .reduce(Interval::hull)
    }

    /// What was asked.
    pub fn optimum(&self) -> Optimum {
        self.optimum
    }

    /// The enclosure of the minimum, unless only the maximum was asked.
    pub fn minimum(&self) -> Option<&Extreme> {
        (self.optimum != Optimum::Max).then_some(&*self.ends[0])
    }

    /// The enclosure of the maximum, unless only the minimum was asked.
    pub fn maximum(&self) -> Option<&Extreme> {
        (self.optimum != Optimum::Min).then_some(&*self.ends[1])
    }

    /// How the computation ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether the status is [`Status::Converged`].
    pub fn converged(&self) -> bool {
        self.status == Status::Converged
    }

    /// The name of the method, such as `policy-iteration`.
    pub fn method(&self) -> &'static str {
        self.method
    }

    /// The iterations of the longest loop of the method.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }
}
