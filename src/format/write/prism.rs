//! PRISM's explicit files.

use super::atomic::Staged;
use super::{Ends, check_name, has_upper_bounds, type_name};
use crate::format::ReadOptions;
use crate::format::explicit::Companions;
use crate::{Error, Model, Result, Reward, Valuations};
use std::io::Write;
use std::path::{Path, PathBuf};

/// One file, or one section of a `.pexp`.
#[derive(Clone, Copy)]
enum Part<'a> {
    Transitions,
    States(&'a Valuations),
    Labels,
    StateRewards(&'a Reward),
    TransitionRewards(&'a Reward),
}

/// The parts in PRISM's order, each with what follows the stem in the name of its file.
fn parts(model: &Model) -> Vec<(Part<'_>, String)> {
    let mut parts = vec![(Part::Transitions, ".tra".to_owned())];
    parts.extend(model.valuations().map(|valuations| (Part::States(valuations), ".sta".to_owned())));
    parts.push((Part::Labels, ".lab".to_owned()));
    for (reward, position) in model.rewards().iter().zip(1..) {
        let number = if model.rewards().len() > 1 { position.to_string() } else { String::new() };
        parts.push((Part::StateRewards(reward), format!("{number}.srew")));
        parts.push((Part::TransitionRewards(reward), format!("{number}.trew")));
    }
    parts
}

pub(super) fn write_combined(out: &mut dyn Write, model: &Model) -> Result<()> {
    for (position, (part, _)) in parts(model).into_iter().enumerate() {
        if position > 0 {
            writeln!(out)?;
        }
        write_part(out, model, part)?;
    }
    Ok(())
}

pub(super) fn write_files(path: &Path, model: &Model) -> Result<()> {
    let place = |(part, suffix)| {
        let mut beside = path.with_extension("").into_os_string();
        beside.push::<String>(suffix);
        (part, if matches!(part, Part::Transitions) { path.to_owned() } else { PathBuf::from(beside) })
    };
    // PRISM refuses rewards on an interval DTMC that has a `.trew` file, even an empty one.
    let needs_trew = model.rewards().iter().any(|reward| reward.transitions().is_some());
    let is_needed = |(part, _): &(Part, String)| needs_trew || !matches!(part, Part::TransitionRewards(_));
    let files: Vec<_> = parts(model).into_iter().filter(is_needed).map(place).collect();
    check_neighbours(path, &files)?;
    let stage = |(part, path): &(Part, PathBuf)| Staged::write(path, |out| write_part(out, model, *part));
    let staged = files.iter().map(stage).collect::<Result<Vec<_>>>()?;
    // The `.tra` comes last, so that whoever sees it finds the others.
    staged.into_iter().rev().try_for_each(Staged::commit)
}

/// Refuses to leave a file that would be read as part of the model, or to replace one of another model.
fn check_neighbours(path: &Path, files: &[(Part, PathBuf)]) -> Result<()> {
    let present = Companions::choose(Some(path), &ReadOptions::default())?;
    if let Some(stale) = present.paths().find(|present| files.iter().all(|(_, new)| new != *present)) {
        let stale = stale.display();
        return Err(Error::argument(format!(
            "{stale} would be read with it: remove that, or choose another name"
        )));
    }
    let mut owners = files.iter().map(|(_, new)| new.with_extension("tra"));
    match owners.find(|owner| owner.file_stem() != path.file_stem() && owner.is_file()) {
        Some(owner) => Err(Error::argument(format!(
            "its reward files would be read with {}: choose another name",
            owner.display()
        ))),
        None => Ok(()),
    }
}

fn write_part(out: &mut dyn Write, model: &Model, part: Part) -> Result<()> {
    match part {
        Part::Transitions => write_transitions(out, model),
        Part::States(valuations) => write_states(out, valuations),
        Part::Labels => write_labels(out, model),
        Part::StateRewards(reward) => write_state_rewards(out, model, reward),
        Part::TransitionRewards(reward) => write_transition_rewards(out, model, reward),
    }
}

fn write_transitions(out: &mut dyn Write, model: &Model) -> Result<()> {
    writeln!(out, "# Transitions ({}{})", if has_upper_bounds(model) { "I" } else { "" }, type_name(model))?;
    writeln!(out, "{} {}", model.states(), model.stored_transitions())?;
    for source in 0..model.states() {
        let (mut previous, mut repeats) = (None, 0);
        for transition in model.row(source) {
            write!(out, "{source} {} {}", transition.target, Ends::of_transition(&transition, model))?;
            // PRISM keeps only the last of a repeated pair, unless their actions differ.
            repeats =
                if previous.replace(transition.target) == Some(transition.target) { repeats + 1 } else { 0 };
            if repeats > 0 { writeln!(out, " parallel{repeats}")? } else { writeln!(out)? }
        }
    }
    Ok(())
}

fn write_states(out: &mut dyn Write, valuations: &Valuations) -> Result<()> {
    let variables = valuations.variables();
    let names: Vec<_> = variables.iter().map(|variable| variable.name.as_str()).collect();
    names.iter().try_for_each(|name| check_name(name, |c| c > ' ' && !",)".contains(c)))?;
    writeln!(out, "# States\n({})", names.join(","))?;
    for state in 0..valuations.states() {
        write!(out, "{state}:")?;
        for (position, (variable, &value)) in variables.iter().zip(valuations.of(state)).enumerate() {
            let before = if position == 0 { '(' } else { ',' };
            if variable.boolean {
                write!(out, "{before}{}", value != 0)?
            } else {
                write!(out, "{before}{value}")?
            }
        }
        writeln!(out, ")")?;
    }
    Ok(())
}

fn write_labels(out: &mut dyn Write, model: &Model) -> Result<()> {
    let declare = |(index, (name, _))| format!("{index}=\"{name}\"");
    writeln!(out, "# Labels\n{}", model.labels().enumerate().map(declare).collect::<Vec<_>>().join(" "))?;
    for state in 0..model.states() {
        let mut held =
            model.labels().enumerate().filter(|(_, (_, states))| states.contains(state)).peekable();
        if held.peek().is_some() {
            write!(out, "{state}:")?;
            held.try_for_each(|(index, _)| write!(out, " {index}"))?;
            writeln!(out)?;
        }
    }
    Ok(())
}

fn write_reward_header(out: &mut dyn Write, reward: &Reward, owner: &str, counts: [usize; 2]) -> Result<()> {
    let name = if reward.name().is_empty() { String::new() } else { format!(" \"{}\"", reward.name()) };
    Ok(writeln!(out, "# Reward structure{name}\n# {owner} rewards\n{} {}", counts[0], counts[1])?)
}

fn write_state_rewards(out: &mut dyn Write, model: &Model, reward: &Reward) -> Result<()> {
    let all = (0..model.states()).map(|state| (state, Ends::of_reward(reward.states(), state)));
    let mut entries = all.filter(|(_, value)| !value.is_zero());
    write_reward_header(out, reward, "State", [model.states(), entries.clone().count()])?;
    Ok(entries.try_for_each(|(state, value)| writeln!(out, "{state} {value}"))?)
}

fn write_transition_rewards(out: &mut dyn Write, model: &Model, reward: &Reward) -> Result<()> {
    let targets = &model.matrix().targets;
    let entries_of = |source: usize| {
        let row = model.matrix().row(source);
        row.clone().filter_map(move |index| {
            let is_twin = |other: usize| row.contains(&other) && targets[other] == targets[index];
            // Only the order tells the transitions of a repeated pair apart, so their zeros are written too.
            let is_repeated = is_twin(index.wrapping_sub(1)) || is_twin(index + 1);
            let value = Ends::of_reward(Some(reward.transitions()?), index);
            (is_repeated || !value.is_zero()).then_some((source, targets[index], value))
        })
    };
    let mut entries = (0..model.states()).flat_map(entries_of);
    write_reward_header(out, reward, "Transition", [model.states(), entries.clone().count()])?;
    Ok(entries.try_for_each(|(source, target, value)| writeln!(out, "{source} {target} {value}"))?)
}
