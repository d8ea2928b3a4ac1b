//! How the host describes a chain.

use crate::{Error, Interval, Number, Result, memory};

/// A CTMC given state by state. A state is a short vector of integers, of any length.
///
/// The methods run on the calling thread, at most once for each state or level. An error ends the
/// computation and is returned as it is.
pub trait Generator {
    /// The state where exploring begins, usually on level 0.
    fn initial(&mut self) -> Result<Vec<i32>>;

    /// Adds the transitions out of `state`. None may go down by more than one level.
    fn successors(&mut self, state: &[i32], successors: &mut Successors) -> Result<()>;

    /// The level of `state`, such as the number of customers or of failed parts. Each level is finite.
    fn level(&mut self, state: &[i32]) -> Result<usize>;

    /// What `state` earns per unit of time.
    fn reward(&mut self, state: &[i32]) -> Result<f64>;

    /// The states of `level` that can only be reached through higher levels than [`super::Tail::detour`]
    /// allows, as in a queue with hysteresis. Listing other states of the level does no harm.
    fn hidden_states(&mut self, _level: usize) -> Result<Vec<Vec<i32>>> {
        Ok(Vec::new())
    }

    /// Of all jumps down into the level of `state`, bounds on the long-run share that lands in `state`.
    /// Anything narrower than `[0, 1]` narrows the result; `[0, 0]` says that no such jump lands here.
    fn entry_share(&mut self, _state: &[i32]) -> Result<Interval> {
        Ok(Interval::UNIT)
    }
}

/// Collects the transitions out of one state.
#[derive(Debug, Default)]
pub struct Successors {
    words: Vec<i32>,
    /// Where each target ends in `words`, and its rate.
    transitions: Vec<(usize, Number)>,
    failure: Option<Error>,
}

impl Successors {
    /// Adds a transition. Rates to the same target add up; self-loops and rates of 0 are ignored.
    pub fn add(&mut self, target: &[i32], rate: impl Into<Number>) {
        if let Err(error) = self.try_add(target, rate.into()) {
            self.fail(error);
        }
    }

    /// The targets and rates added so far.
    pub fn iter(&self) -> impl Iterator<Item = (&[i32], Number)> {
        let starts = std::iter::once(0).chain(self.transitions.iter().map(|&(end, _)| end));
        starts.zip(&self.transitions).map(|(start, &(end, rate))| (&self.words[start..end], rate))
    }

    pub(crate) fn try_add(&mut self, target: &[i32], rate: Number) -> Result<()> {
        self.words.try_reserve(target.len())?;
        memory::push(&mut self.transitions, (self.words.len() + target.len(), rate))?;
        self.words.extend_from_slice(target);
        Ok(())
    }

    /// Records that a transition was lost, which must end the computation.
    pub(crate) fn fail(&mut self, error: Error) {
        self.failure.get_or_insert(error);
    }

    pub(crate) fn take_failure(&mut self) -> Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Replaces the contents with the transitions out of `state`.
    pub(super) fn refill(&mut self, generator: &mut dyn Generator, state: &[i32]) -> Result<()> {
        self.words.clear();
        self.transitions.clear();
        let outcome = generator.successors(state, self);
        self.take_failure().and(outcome)
    }
}
