//! Lumping a model whose states are all listed, for one measure.

use super::lifted::{any_value, earns_on_transitions};
use super::{Event, Events, Lumping, Method, PartialOrder, Partition, answer};
use crate::run::Run;
use crate::{Bounds, ChainType, Interval, Measure, Model, Number, Optimum, Options, Result, Reward, memory};

/// Lumping into an interval chain.
pub mod lump_interval {
    use super::*;

    /// Bounds `measure` on every chain of `model` by the least and greatest rates between the blocks.
    pub fn bound(
        model: &Model,
        partition: &Partition,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        let lump = |run: &Run| Lumping::of_model(model, partition, Method::Interval, run);
        lump_and_bound(model, measure, optimum, options, answer::INTERVAL, lump)
    }
}

/// Lumping into a lower and an upper monotone chain.
pub mod lump_order {
    use super::*;

    /// Bounds `measure` on every chain of `model` by stochastic comparison in the order of the blocks.
    pub fn bound(
        model: &Model,
        partition: &Partition,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        let lump = |run: &Run| Lumping::of_model(model, partition, Method::Ll, run);
        lump_and_bound(model, measure, optimum, options, answer::TOTAL_ORDER, lump)
    }
}

/// Lumping a chain that is monotone in a partial order.
pub mod lump_partial_order {
    use super::*;

    /// Bounds `measure` as [`Lumping::from_monotone_model`] describes.
    pub fn bound(
        model: &Model,
        partition: &Partition,
        order: &PartialOrder,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        let lump = |run: &Run| Lumping::of_monotone_model(model, partition, order, run);
        lump_and_bound(model, measure, optimum, options, answer::PARTIAL_ORDER, lump)
    }
}

fn lump_and_bound(
    model: &Model,
    measure: &Measure,
    optimum: Optimum,
    options: &Options,
    name: &'static str,
    lump: impl FnOnce(&Run) -> Result<Lumping>,
) -> Result<Bounds> {
    let run = Run::new(options)?;
    with_state_rewards(model, measure, |measure| {
        let any_value = any_value(measure, model.states(), model.chain_type())?;
        match lump(&run) {
            Err(_) if run.is_stopped() => {
                let values = memory::filled(any_value, model.states())?;
                Ok(Bounds::from_outer(optimum, values, run.status(false), name, 0))
            }
            lumping => lumping?.bound_within(measure, optimum, &run),
        }
    })
}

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

fn missing_mass(model: &Model, state: usize) -> Interval {
    let missing = model.missing_mass(state);
    let error = if missing.value() == 0.0 { 0.0 } else { 2.0 * Number::PRECISE_ERROR };
    (missing.enclosure() + Interval::new(-error, error)).intersect(Interval::UNIT)
}

/// A model as events: each state is a macro-state, and each transition an event.
pub(super) struct Explicit<'a>(pub &'a Model);

impl Events for Explicit<'_> {
    fn chain_type(&self) -> ChainType {
        self.0.chain_type()
    }

    fn macro_states(&self) -> usize {
        self.0.states()
    }

    fn events(&self, state: usize, events: &mut Vec<Event>) -> Result<()> {
        events.try_reserve(self.0.row(state).len() + 1)?;
        events.extend(self.0.row(state).map(|jump| Event::to(jump.target, jump.enclosure())));
        if self.0.is_lower_only() {
            events.push(Event::within(0..=self.0.states() - 1, missing_mass(self.0, state)));
        }
        Ok(())
    }
}
