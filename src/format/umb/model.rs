//! From the arrays of a UMB archive to a model.

use super::Members;
use super::arrays::{Arrays, Offsets, Values};
use super::index::{Annotation, System};
use crate::format::ReadOptions;
use crate::format::draft::{Class, Draft, RateSum, check_count, several_choices, state_in_range};
use crate::format::input::{Value, quote};
use crate::format::reward_column::{RewardDraft, check_action_reward};
use crate::{Error, Model, Result, Reward, StateSet, memory};
use std::ops::Range;

pub fn read(members: Members, options: &ReadOptions) -> Result<Model> {
    let index = members.index.ok_or_else(|| missing("index.json"))?;
    let (system, arrays) = (&index.transition_system, Arrays(members.arrays));
    let mut draft = Draft::new(Some(system.class()?), options)?;
    let rows = read_transitions(&arrays, system, &mut draft, options)?;
    let mut has_choice_reward = memory::filled(false, system.states)?;
    for (id, annotation) in &index.annotations.rewards {
        draft.add_reward(read_reward(&arrays, system, &rows, id, annotation, &mut has_choice_reward)?);
    }
    let mut model = draft.build(system.states)?;
    StateSet::from(has_choice_reward).iter().try_for_each(|state| check_action_reward(&model, state))?;
    for (id, annotation) in &index.annotations.aps {
        let states = arrays.set(&format!("annotations/aps/{id}/states/values.bin"), system.states)?;
        model.set_label(annotation.alias.as_ref().unwrap_or(id), states)?;
    }
    let initial = arrays.set("state-is-initial.bin", system.states)?;
    check_count(system.initial_states.unwrap_or(initial.count()), initial.count(), "initial states")?;
    if initial.count() > 0 {
        model.set_label("init", initial)?;
    }
    Ok(model)
}

fn missing(name: &str) -> Error {
    Error::syntax(format!("the UMB archive lacks {name}"))
}

struct Rows<'a> {
    choices: Offsets<'a>,
    branches: Offsets<'a>,
}

impl Rows<'_> {
    /// The choice of the state, if it has one, and its branches.
    #[inline]
    fn of(&self, state: usize) -> Result<Option<(usize, Range<usize>)>> {
        let choices = self.choices.of(state);
        match choices.len() {
            0 => Ok(None),
            1 => Ok(Some((choices.start, self.branches.of(choices.start)))),
            _ => Err(several_choices()),
        }
    }
}

fn read_transitions<'a>(
    arrays: &'a Arrays,
    system: &System,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Rows<'a>> {
    const TARGETS: &str = "branch-to-target.bin";
    const PROBABILITIES: &str = "branch-to-probability.bin";
    const EXIT_RATES: &str = "state-to-exit-rate.bin";
    let &System { states, choices, branches, .. } = system;
    // These two vouch for the counts, which nothing may be allocated or looped over by before.
    let targets = arrays.indices(TARGETS, branches)?.ok_or_else(|| missing(TARGETS))?;
    options.limits.check_states_are_used(states, branches)?;
    let probabilities = arrays.values(PROBABILITIES, branches, system.branch_probability_type.as_ref())?;
    let probabilities = probabilities.ok_or_else(|| missing(PROBABILITIES))?;
    let exit_rates = match system.class()? {
        Class::Ctmc => Some(
            arrays
                .values(EXIT_RATES, states, system.exit_rate_type.as_ref())?
                .ok_or_else(|| missing(EXIT_RATES))?,
        ),
        _ => None,
    };
    let rows = Rows {
        choices: arrays.offsets("state-to-choices.bin", states, choices)?,
        branches: arrays.offsets("choice-to-branches.bin", choices, branches)?,
    };
    let mut read_row = |state: usize| {
        let exit_rate =
            exit_rates.as_ref().map(|rates| rates.get(state).and_then(checked_factor)).transpose()?;
        let mut sum = RateSum::default();
        for branch in rows.of(state)?.map_or(0..0, |(_, branches)| branches) {
            let mut value = probabilities.get(branch)?;
            if let Some(exit_rate) = exit_rate {
                sum.add(checked_factor(value)?);
                value = (value.0.times(exit_rate.0), value.1.times(exit_rate.1));
            }
            draft.add(state, state_in_range(targets.get(branch), 0, states)?, value)?;
        }
        if exit_rate.is_some_and(|rate| rate.1.value() > 0.0) && !sum.reaches(1.0, options.row_sum_tolerance)
        {
            let cause =
                format!("the exit rate disagrees with the rates: the jump probabilities sum to {sum}");
            return Err(Error::model(cause));
        }
        Ok(())
    };
    (0..states).try_for_each(|state| read_row(state).map_err(|error: Error| error.at_state(state)))?;
    Ok(rows)
}

/// A product could hide a fault in its factors from the builder.
fn checked_factor((lower, upper): Value) -> Result<Value> {
    if lower.value() >= 0.0 && lower <= upper && upper.value().is_finite() {
        return Ok((lower, upper));
    }
    let (lower, upper) = (lower.value(), upper.value());
    Err(Error::model(format!(
        "the exit rate or jump probability [{lower}, {upper}] is negative, inverted, infinite or NaN"
    )))
}

fn read_reward(
    arrays: &Arrays,
    system: &System,
    rows: &Rows,
    id: &str,
    annotation: &Annotation,
    has_choice_reward: &mut [bool],
) -> Result<Reward> {
    const OWNERS: [&str; 3] = ["states", "choices", "branches"];
    if let Some(other) = annotation.applies_to.iter().find(|owner| !OWNERS.contains(&owner.as_str())) {
        return Err(Error::unsupported(format!("rewards on {} are not supported", quote(other.as_bytes()))));
    }
    let values = |owner: &str, count| {
        arrays.values(
            &format!("annotations/rewards/{id}/{owner}/values.bin"),
            count,
            annotation.value_type.as_ref(),
        )
    };
    let on_states = values("states", system.states)?;
    let (on_choices, on_branches) =
        (values("choices", system.choices)?, values("branches", system.branches)?);
    let get =
        |values: &Option<Values>, at| values.as_ref().map_or(Ok(Value::default()), |values| values.get(at));
    // Without an alias the id is the name, unless it is what PRISM or Storm puts for none.
    let is_unnamed = id == "default" || id.bytes().all(|byte| byte.is_ascii_digit());
    let name = annotation.alias.as_deref().unwrap_or(if is_unnamed { "" } else { id });
    let mut reward = RewardDraft { name: name.to_owned(), ..RewardDraft::default() };
    let mut read_row = |state: usize| {
        reward.states.set(state, get(&on_states, state)?)?;
        if let (Some((choice, branches)), true) =
            (rows.of(state)?, on_choices.is_some() || on_branches.is_some())
        {
            let for_choice = get(&on_choices, choice)?;
            has_choice_reward[state] |= for_choice != Value::default();
            for branch in branches {
                reward.transitions.set_ends(branch, total(for_choice, get(&on_branches, branch)?))?;
            }
        }
        Ok(())
    };
    (0..system.states).try_for_each(|state| read_row(state).map_err(|error: Error| error.at_state(state)))?;
    reward.finish(system.states, system.branches)
}

/// The ends of a sum of two rewards, rounded outward.
fn total(first: Value, second: Value) -> (f64, f64) {
    match (first, second) {
        (only, zero) | (zero, only) if zero == Value::default() => (only.0.value(), only.1.value()),
        _ => (
            (first.0.enclosure() + second.0.enclosure()).lower,
            (first.1.enclosure() + second.1.enclosure()).upper,
        ),
    }
}
