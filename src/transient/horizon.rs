//! The one problem to which every time-bounded measure is reduced.

use crate::model::around;
use crate::numeric::Interval;
use crate::{Model, Reward};

/// A value at the end of a span of time, plus what is earned on the way.
#[derive(Clone, Copy)]
pub(crate) struct Horizon<'a> {
    pub model: &'a Model,
    pub maximise: bool,
    /// States made absorbing: they keep their terminal value and earn nothing.
    pub frozen: &'a [bool],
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
        self.frozen[state]
    }

    /// Turns a value into what is maximised, and back.
    #[inline]
    pub fn orient(&self, value: Interval) -> Interval {
        if self.maximise { value } else { -value }
    }

    /// The end of the state's reward that the optimum takes. It stands for its neighbours too, unless 0.
    #[inline]
    pub(super) fn state_reward(&self, state: usize) -> f64 {
        self.chosen_end(self.reward.and_then(Reward::states), state)
    }

    /// Likewise for the transition with this index.
    #[inline]
    pub(super) fn transition_reward(&self, index: usize) -> f64 {
        self.chosen_end(self.reward.and_then(Reward::transitions), index)
    }

    #[inline]
    fn chosen_end(&self, ends: Option<(&[f64], &[f64])>, index: usize) -> f64 {
        ends.map_or(0.0, |(lower, upper)| if self.maximise { upper[index] } else { lower[index] })
    }

    /// Holds what `state` of a CTMC earns per unit of time, whatever its rates.
    pub fn earning_rate(&self, state: usize) -> Interval {
        let matrix = self.model.matrix();
        let paying = matrix.row(state).filter(|&index| self.transition_reward(index) != 0.0);
        let jumps = paying.map(|index| matrix.get(index).enclosure() * around(self.transition_reward(index)));
        around(self.state_reward(state)) + jumps.sum()
    }

    /// What can be said of all states of a CTMC without solving anything.
    pub fn envelope(&self) -> Envelope {
        let earning =
            (0..self.model.states()).filter(|&state| self.reward.is_some() && !self.is_frozen(state));
        Envelope {
            terminal: self.terminal.iter().copied().reduce(Interval::hull).unwrap_or_default(),
            rate: earning.map(|state| self.earning_rate(state)).fold(Interval::ZERO, Interval::hull),
        }
    }
}

/// The ranges of the terminal values and of the earning rates; the latter holds 0.
#[derive(Clone, Copy)]
pub(crate) struct Envelope {
    pub terminal: Interval,
    pub rate: Interval,
}

impl Envelope {
    /// Holds the value of every state at all times up to `time`.
    pub fn after(self, time: Interval) -> Interval {
        self.terminal + self.rate * time
    }
}
