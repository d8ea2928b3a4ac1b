//! The labels and rewards of a model, carried over to a chain on its blocks.

use super::Partition;
use super::state_rewards::on_states_alone;
use crate::{Error, Model, Result, Reward, StateSet, memory};

impl Partition {
    /// Gives `lumped`, a chain on the blocks, the labels and rewards of `model`.
    ///
    /// A block is initial if one of its states is. A label `x` that splits a block becomes two: `x_some` for
    /// the blocks that meet it, and `x_all` for those within it. A block's reward is the range of what its
    /// states earn, on their transitions too.
    pub fn carry_labels(&self, model: &Model, lumped: &mut Model) -> Result<()> {
        self.check_states(model.states())?;
        if lumped.states() != self.blocks() {
            let (states, blocks) = (lumped.states(), self.blocks());
            return Err(Error::argument(format!("a chain of {states} states was given for {blocks} blocks")));
        }
        for (name, states) in model.labels() {
            let inside = |state| states.contains(state);
            let some = StateSet::from_fn(self.blocks(), |block| self.members(block).any(inside))?;
            let all = StateSet::from_fn(self.blocks(), |block| self.members(block).all(inside))?;
            if name == "init" || some == all {
                lumped.set_label(name, some)?;
                continue;
            }
            for (ending, blocks) in [("_some", some), ("_all", all)] {
                let mut name = format!("{name}{ending}");
                while model.label(&name).is_some() {
                    name.push('_');
                }
                lumped.set_label(&name, blocks)?;
            }
        }
        for reward in model.rewards() {
            let on_states = reward.transitions().map(|_| on_states_alone(model, reward)).transpose()?;
            lumped.add_reward(self.range_by_block(on_states.as_ref().unwrap_or(reward))?)?;
        }
        Ok(())
    }

    fn range_by_block(&self, reward: &Reward) -> Result<Reward> {
        let Some((lower, upper)) = reward.states() else { return Ok(reward.clone()) };
        let negated = |values: &[f64]| memory::collect(values.iter().map(|value| 0.0 - value));
        let least = negated(&self.greatest(&negated(lower)?)?)?;
        Reward::new(reward.name()).with_states(least, Some(self.greatest(upper)?))
    }
}
