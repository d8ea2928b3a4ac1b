//! Rewards on states and transitions.

use super::{Model, StateSet};
use crate::numeric::Interval;
use crate::{Error, Result, memory};

/// What a chain earns: in a state (per step, or per unit of time) and on a transition (per jump).
///
/// Each value is a pair of doubles: the least and the greatest reward. A double stands for any number
/// that rounds to it, so `0.1` covers one tenth; 0 is exact.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reward {
    name: String,
    state: Option<Ends>,
    transition: Option<Ends>,
}

#[derive(Clone, Debug, PartialEq)]
struct Ends {
    lower: Vec<f64>,
    upper: Option<Vec<f64>>,
}

impl Ends {
    fn new(lower: Vec<f64>, upper: Option<Vec<f64>>, owner: &str) -> Result<Self> {
        let uppers = upper.as_deref().unwrap_or(&lower);
        if uppers.len() != lower.len() {
            let (lower, upper) = (lower.len(), uppers.len());
            return Err(Error::argument(format!("{lower} lower but {upper} upper {owner} rewards")));
        }
        let bad = |(_, (a, b)): &(usize, (&f64, &f64))| !(a.is_finite() && b.is_finite() && a <= b);
        if let Some((index, (a, b))) = lower.iter().zip(uppers).enumerate().find(bad) {
            let cause = "is not finite, or its ends are inverted";
            return Err(Error::model(format!("the reward [{a}, {b}] of {owner} {index} {cause}")));
        }
        let upper = upper.filter(|upper| *upper != lower);
        Ok(Self { lower, upper })
    }

    fn slices(&self) -> (&[f64], &[f64]) {
        (&self.lower, self.upper.as_deref().unwrap_or(&self.lower))
    }
}

/// Holds every number that a stored reward stands for.
pub(crate) fn around(reward: f64) -> Interval {
    if reward == 0.0 { Interval::ZERO } else { Interval::new(reward.next_down(), reward.next_up()) }
}

impl Reward {
    /// A reward of 0 everywhere. The name may be empty.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), state: None, transition: None }
    }

    /// A reward of 1 in the given states.
    pub fn indicator(states: &StateSet) -> Result<Self> {
        let values = memory::collect(states.as_slice().iter().map(|&member| f64::from(u8::from(member))))?;
        Self::new("").with_states(values, None)
    }

    /// Sets one reward a state; `upper` is `None` for point rewards.
    pub fn with_states(mut self, lower: Vec<f64>, upper: Option<Vec<f64>>) -> Result<Self> {
        self.state = Some(Ends::new(lower, upper, "state")?);
        Ok(self)
    }

    /// Sets one reward a transition; `upper` is `None` for point rewards.
    ///
    /// The order is that of [`crate::Transition::index`], or, for [`crate::ModelBuilder::add_reward`], the
    /// order in which the transitions were added.
    pub fn with_transitions(mut self, lower: Vec<f64>, upper: Option<Vec<f64>>) -> Result<Self> {
        self.transition = Some(Ends::new(lower, upper, "transition")?);
        Ok(self)
    }

    /// Its name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The least and the greatest reward of each state, if states have any.
    pub fn states(&self) -> Option<(&[f64], &[f64])> {
        self.state.as_ref().map(Ends::slices)
    }

    /// The least and the greatest reward of each transition, if transitions have any.
    pub fn transitions(&self) -> Option<(&[f64], &[f64])> {
        self.transition.as_ref().map(Ends::slices)
    }

    /// Whether some reward is a proper interval.
    pub fn is_interval(&self) -> bool {
        self.state.iter().chain(&self.transition).any(|ends| ends.upper.is_some())
    }

    /// Holds every number that the reward of `state` stands for.
    pub(crate) fn state_enclosure(&self, state: usize) -> Interval {
        Self::enclosure(self.states(), state)
    }

    /// Holds every number that the reward of the transition stands for.
    pub(crate) fn transition_enclosure(&self, index: usize) -> Interval {
        Self::enclosure(self.transitions(), index)
    }

    fn enclosure(ends: Option<(&[f64], &[f64])>, index: usize) -> Interval {
        ends.map_or(Interval::ZERO, |(lower, upper)| around(lower[index]).hull(around(upper[index])))
    }

    pub(crate) fn check_fits(&self, model: &Model) -> Result<()> {
        self.check_sizes(model.states(), model.stored_transitions())
    }

    pub(super) fn check_sizes(&self, states: usize, transitions: usize) -> Result<()> {
        for (ends, needed, owner) in
            [(&self.state, states, "states"), (&self.transition, transitions, "transitions")]
        {
            if let Some(given) = ends.as_ref().map(|ends| ends.lower.len()).filter(|&given| given != needed) {
                let name = &self.name;
                return Err(Error::argument(format!(
                    "reward \"{name}\" has {given} values for {needed} {owner}"
                )));
            }
        }
        Ok(())
    }

    /// Moves the transition rewards into `order`; positions past the end earn nothing.
    pub(super) fn reorder_transitions(&mut self, order: &[usize]) -> Result<()> {
        for ends in self.transition.iter_mut() {
            for values in std::iter::once(&mut ends.lower).chain(&mut ends.upper) {
                *values = memory::collect(order.iter().map(|&old| values.get(old).copied().unwrap_or(0.0)))?;
            }
        }
        Ok(())
    }
}
