//! Rewards as they are collected: zeros take no memory until a later value needs them.

use super::input::Value;
use crate::{Error, Model, Result, Reward, memory};

/// One reward for each state, or for each transition.
#[derive(Clone, Default)]
pub(super) struct RewardColumn {
    lower: Vec<f64>,
    /// Empty while every reward is a plain number, and then as long as `lower`.
    upper: Vec<f64>,
}

type Ends = (Vec<f64>, Option<Vec<f64>>);

fn pad(values: &mut Vec<f64>, length: usize) -> Result<()> {
    if let Some(more) = length.checked_sub(values.len()) {
        memory::reserve(values, more)?;
        values.resize(length, 0.0);
    }
    Ok(())
}

impl RewardColumn {
    /// Sets the reward at `index`, which has none yet.
    #[inline]
    pub fn set(&mut self, index: usize, value: Value) -> Result<()> {
        self.set_ends(index, (value.0.value(), value.1.value()))
    }

    #[inline]
    pub fn set_ends(&mut self, index: usize, ends: (f64, f64)) -> Result<()> {
        if ends == (0.0, 0.0) { Ok(()) } else { self.store(index, ends) }
    }

    fn store(&mut self, index: usize, (lower, upper): (f64, f64)) -> Result<()> {
        if !(lower <= upper && lower.is_finite() && upper.is_finite()) {
            return Err(Error::model(format!("the reward [{lower}, {upper}] is inverted or not finite")));
        }
        pad(&mut self.lower, index + 1)?;
        self.lower[index] = lower;
        if lower != upper && self.upper.is_empty() {
            self.upper = memory::collect(self.lower.iter().copied())?;
        }
        if !self.upper.is_empty() {
            pad(&mut self.upper, index + 1)?;
            self.upper[index] = upper;
        }
        Ok(())
    }

    /// From one reward for leaving each state, the rewards of the model's transitions.
    pub fn spread_over_rows(self, model: &Model) -> Result<Self> {
        let mut spread = Self::default();
        for (state, &lower) in self.lower.iter().enumerate() {
            let ends = (lower, *self.upper.get(state).unwrap_or(&lower));
            if ends != (0.0, 0.0) {
                check_action_reward(model, state)?;
            }
            model.matrix().row(state).try_for_each(|index| spread.set_ends(index, ends))?;
        }
        Ok(spread)
    }

    /// `None` if every reward is 0.
    fn into_ends(mut self, length: usize) -> Result<Option<Ends>> {
        for values in [&mut self.lower, &mut self.upper].into_iter().filter(|values| !values.is_empty()) {
            pad(values, length)?;
            values.shrink_to_fit();
        }
        let upper = (!self.upper.is_empty()).then_some(self.upper);
        Ok((!self.lower.is_empty()).then_some((self.lower, upper)))
    }
}

/// A reward for leaving a state is kept on its transitions, so mass that goes elsewhere would not earn it.
pub(super) fn check_action_reward(model: &Model, state: usize) -> Result<()> {
    if model.missing_mass(state).value() == 0.0 {
        return Ok(());
    }
    let cause = "a lower-only row with missing mass cannot have an action reward: make it a state reward";
    Err(Error::unsupported(cause).at_state(state))
}

/// A reward structure being read.
#[derive(Clone, Default)]
pub(super) struct RewardDraft {
    pub name: String,
    pub states: RewardColumn,
    pub transitions: RewardColumn,
}

impl RewardDraft {
    pub fn finish(self, states: usize, transitions: usize) -> Result<Reward> {
        let mut reward = Reward::new(self.name);
        if let Some((lower, upper)) = self.states.into_ends(states)? {
            reward = reward.with_states(lower, upper)?;
        }
        if let Some((lower, upper)) = self.transitions.into_ends(transitions)? {
            reward = reward.with_transitions(lower, upper)?;
        }
        Ok(reward)
    }

    /// For transition rewards in the order of the model.
    pub fn add_to(self, model: &mut Model) -> Result<()> {
        model.add_reward(self.finish(model.states(), model.stored_transitions())?)
    }
}
