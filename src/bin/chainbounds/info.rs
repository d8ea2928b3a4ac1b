//! `info`: what a model file holds.

use crate::input::Input;
use crate::output::{self, counted, printable};
use crate::{Outcome, json};
use chainbounds::{Model, Reward, Variable};
use serde_json::{Value, json};
use std::io::Write;

pub fn run(input: &Input, as_json: bool, out: &mut impl Write) -> Outcome<()> {
    let loaded = input.load()?;
    let model = &loaded.model;
    if as_json {
        return Ok(json::write(out, &loaded, contents(model))?);
    }
    writeln!(out, "{}", output::summary(&loaded))?;
    let labels =
        model.labels().map(|(name, states)| format!("\"{name}\": {}", counted(states.count(), "state")));
    let rewards = model.rewards().iter().enumerate().map(|(index, reward)| describe(index + 1, reward));
    let variables =
        variables(model).iter().map(|variable| format!("{}: {}", variable.name, type_of(variable)));
    let sections: [(&str, Vec<String>); 3] =
        [("Labels", labels.collect()), ("Rewards", rewards.collect()), ("Variables", variables.collect())];
    for (heading, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
        writeln!(out, "\n{heading}")?;
        lines.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
    }
    Ok(())
}

fn contents(model: &Model) -> Value {
    let label =
        |(name, states): (&str, &chainbounds::StateSet)| json!({"name": name, "states": states.count()});
    let reward = |reward: &Reward| {
        json!({
            "name": reward.name(),
            "on_states": reward.states().is_some(),
            "on_transitions": reward.transitions().is_some(),
            "interval": reward.is_interval(),
        })
    };
    let variable = |variable: &Variable| json!({"name": variable.name, "type": type_of(variable)});
    json!({
        "labels": model.labels().map(label).collect::<Value>(),
        "rewards": model.rewards().iter().map(reward).collect::<Value>(),
        "variables": variables(model).iter().map(variable).collect::<Value>(),
    })
}

fn variables(model: &Model) -> &[Variable] {
    model.valuations().map_or(&[], |valuations| valuations.variables())
}

fn type_of(variable: &Variable) -> &'static str {
    if variable.boolean { "bool" } else { "int" }
}

fn describe(position: usize, reward: &Reward) -> String {
    let name =
        if reward.name().is_empty() { String::new() } else { format!(" or R{{\"{}\"}}", reward.name()) };
    let place = match (reward.states(), reward.transitions()) {
        (Some(_), Some(_)) => "on states and transitions",
        (Some(_), None) => "on states",
        (None, Some(_)) => "on transitions",
        (None, None) => "zero everywhere",
    };
    format!("R{{{position}}}{name}: {}{place}", if reward.is_interval() { "intervals " } else { "" })
}
