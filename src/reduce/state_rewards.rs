//! Transition rewards turned into state rewards, since a lumping keeps no single transitions.

use super::explicit::missing_mass;
use super::lifted::earns_on_transitions;
use crate::{ChainType, Interval, Measure, Model, Result, Reward, memory};

/// Runs `compute` with a measure of the same value on `model` that has no transition rewards.
pub(crate) fn with_state_rewards<T>(
    model: &Model,
    measure: &Measure,
    compute: impl FnOnce(&Measure) -> Result<T>,
) -> Result<T> {
    measure.check_fits(model)?;
    let earned = measure.reward().filter(|_| earns_on_transitions(measure));
    let on_states = earned.map(|reward| on_states_alone(model, reward)).transpose()?;
    compute(&match (*measure, &on_states) {
        (Measure::RewardUntil { target, .. }, Some(reward)) => Measure::RewardUntil { reward, target },
        (Measure::Cumulative { time, .. }, Some(reward)) => Measure::Cumulative { reward, time },
        (Measure::LongRunReward { .. }, Some(reward)) => Measure::LongRunReward { reward },
        (unchanged, _) => unchanged,
    })
}

/// A state reward that holds what each state earns, on its transitions too, per step or unit of time.
pub(super) fn on_states_alone(model: &Model, reward: &Reward) -> Result<Reward> {
    let earned = |state| {
        let jumps = model.row(state).map(|jump| (jump.enclosure(), reward.transition_enclosure(jump.index)));
        let weighted: Interval = jumps.clone().map(|(rate, prize)| rate * prize).sum();
        let prizes = jumps.map(|(_, prize)| prize).reduce(Interval::hull).unwrap_or(Interval::ZERO);
        let on_jumps = match model.chain_type() {
            ChainType::Ctmc => weighted,
            _ if model.is_lower_only() => weighted + missing_mass(model, state) * prizes.hull(Interval::ZERO),
            ChainType::Dtmc => weighted.intersect(prizes),
        };
        reward.state_enclosure(state) + on_jumps
    };
    let all = memory::collect((0..model.states()).map(earned))?;
    let end = |end: fn(&Interval) -> f64| memory::collect(all.iter().map(end));
    Reward::new(reward.name()).with_states(end(|all| all.lower)?, Some(end(|all| all.upper)?))
}
