//! The one problem to which every time-bounded measure is reduced.

use crate::numeric::Interval;
use crate::{Model, Reward};

/// A value at the end of a span of time, plus what is earned on the way.
#[derive(Clone, Copy)]
pub(crate) struct Horizon<'a> {
    pub model: &'a Model,
    pub maximise: bool,
    /// States made absorbing: they keep their terminal value and earn nothing.
    pub frozen: Option<&'a [bool]>,
    /// Encloses the value at the end.
    pub terminal: &'a [Interval],
    /// Earned per unit of time in states and per jump on transitions, self-loops included.
    pub reward: Option<&'a Reward>,
    /// The relative width to reach.
    pub precision: f64,
    /// Whether the precision is needed in all states, rather than in those of the focus.
    pub everywhere: bool,
}

impl Horizon<'_> {
    #[inline]
    pub fn is_frozen(&self, state: usize) -> bool {
        self.frozen.is_some_and(|frozen| frozen[state])
    }

    /// Holds the value of every state of a CTMC after `time`.
    pub fn any_value(&self, time: Interval) -> Interval {
        let at_end = self.terminal.iter().copied().reduce(Interval::hull).unwrap_or_default();
        let Some(reward) = self.reward else { return at_end };
        let rate = |state| {
            let jumps =
                self.model.row(state).map(|edge| edge.enclosure() * reward.transition_enclosure(edge.index));
            reward.state_enclosure(state) + jumps.sum()
        };
        at_end + (0..self.model.states()).map(rate).fold(Interval::ZERO, Interval::hull) * time
    }
}
