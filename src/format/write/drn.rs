//! Storm's direct encoding.

use super::{Ends, check_name, has_upper_bounds, type_name};
use crate::{ChainType, Error, Model, Result, Reward};
use std::io::Write;

pub(super) fn write(out: &mut dyn Write, model: &Model) -> Result<()> {
    write_header(out, model)?;
    for state in 0..model.states() {
        write!(out, "state {state}")?;
        if model.chain_type() == ChainType::Ctmc {
            let mut sum = Ends { lower: 0.0, upper: 0.0, bracketed: false };
            for transition in model.row(state) {
                sum.lower += transition.lower.value();
                sum.upper += transition.upper.value();
            }
            if !sum.upper.is_finite() {
                return Err(Error::unsupported("the exit rate is too large for a double").at_state(state));
            }
            // Storm reads an interval here only if it has no space.
            write!(out, " !{sum}")?;
        }
        write_rewards(out, model, |reward| Ok(Ends::of_reward(reward.states(), state)))?;
        for (name, _) in model.labels().filter(|(_, states)| states.contains(state)) {
            let is_plain = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            if is_plain { write!(out, " {name}")? } else { write!(out, " \"{name}\"")? }
        }
        write!(out, "\n\taction 0")?;
        write_rewards(out, model, |reward| action_reward(model, reward, state))?;
        writeln!(out)?;
        for transition in model.row(state) {
            writeln!(out, "\t\t{} : {:#}", transition.target, Ends::of_transition(&transition, model))?;
        }
    }
    Ok(())
}

fn write_header(out: &mut dyn Write, model: &Model) -> Result<()> {
    let has_intervals = has_upper_bounds(model) || model.rewards().iter().any(Reward::is_interval);
    let value_type = if has_intervals { "double-interval" } else { "double" };
    writeln!(out, "@type: {}\n@value_type: {value_type}\n@parameters\n\n@reward_models", type_name(model))?;
    for reward in model.rewards() {
        check_name(reward.name(), |c| !c.is_whitespace() && !"@#/".contains(c))?;
        write!(out, "{} ", reward.name())?;
    }
    Ok(writeln!(out, "\n@nr_states\n{0}\n@nr_choices\n{0}\n@model", model.states())?)
}

fn write_rewards(out: &mut dyn Write, model: &Model, value: impl Fn(&Reward) -> Result<Ends>) -> Result<()> {
    for (position, reward) in model.rewards().iter().enumerate() {
        write!(out, "{}{:#}", if position == 0 { " [" } else { ", " }, value(reward)?)?;
    }
    Ok(if model.rewards().is_empty() { Ok(()) } else { write!(out, "]") }?)
}

/// DRN has one reward for leaving a state. Rewards that differ within a row are averaged, as Storm does,
/// which keeps every expected value; that needs known weights.
fn action_reward(model: &Model, reward: &Reward, state: usize) -> Result<Ends> {
    let row = model.row(state).map(|step| (step, Ends::of_reward(reward.transitions(), step.index)));
    let first = row.clone().next().map_or(Ends::of_reward(None, 0), |(_, value)| value);
    // Missing mass may go where no transition is listed, and earns nothing there.
    let is_open = model.missing_mass(state).value() > 0.0;
    let is_uniform = row.clone().all(|(_, value)| (value.lower, value.upper) == (first.lower, first.upper));
    if is_uniform && (!is_open || first.is_zero()) {
        return Ok(first);
    }
    if is_open || row.clone().any(|(step, _)| step.lower != step.upper) {
        let cause = "DRN cannot hold rewards that differ among uncertain transitions: write .tra or .pexp";
        return Err(Error::unsupported(cause).at_state(state));
    }
    let total = row.clone().map(|(step, _)| step.lower.value()).sum::<f64>().max(f64::from_bits(1));
    let mean =
        |end: fn(Ends) -> f64| row.clone().map(|(step, value)| step.lower.value() / total * end(value)).sum();
    Ok(Ends { lower: mean(|value| value.lower), upper: mean(|value| value.upper), bracketed: false })
}
