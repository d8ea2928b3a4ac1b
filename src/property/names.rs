//! The labels, variables and rewards of a model by name, and errors that suggest the near ones.

use super::column::{Column, Values};
use super::scalar::Scalar;
use super::syntax::{Name, Scope};
use crate::{Error, Model, Result, Reward, StateSet};

/// So many names are listed at most.
const LISTED: usize = 8;

/// The states with this label, or an error that suggests the near ones.
pub fn label<'m>(model: &'m Model, name: &str) -> Result<&'m StateSet> {
    model.label(name).ok_or_else(|| unknown_label(model, name, Vec::new()))
}

fn unknown_label<'a>(model: &'a Model, name: &str, mut known: Vec<&'a str>) -> Error {
    known.extend(model.labels().map(|(label, _)| label));
    let advice = advice(name, known, "labels", '"');
    Error::argument(format!(
        "unknown label \"{name}\"; {advice} (a DRN file omits a label that holds in no state)"
    ))
}

/// The label or variable of the model with this name, if there is one.
pub(super) fn in_model(model: &Model, name: &Name) -> Option<Result<Column>> {
    match name {
        Name::Quoted(label) => Some(Values::of_set(model.label(label)?).map(Column::Truths)),
        Name::Bare(name) => {
            let valuations = model.valuations()?;
            let index = valuations.variables().iter().position(|variable| variable.name == *name)?;
            let value = |state| valuations.of(state)[index];
            Some(if valuations.variables()[index].boolean {
                Values::from_fn(model.states(), |state| Some((value(state) != 0).into())).map(Column::Truths)
            } else {
                Values::from_fn(model.states(), |state| Scalar::Integer(value(state))).map(Column::Numbers)
            })
        }
    }
}

/// Whether [`in_model`] finds the name.
pub(super) fn is_in_model(model: &Model, name: &Name) -> bool {
    match name {
        Name::Quoted(label) => model.label(label).is_some(),
        Name::Bare(name) => variables(model).any(|variable| variable == name),
    }
}

fn variables(model: &Model) -> impl Iterator<Item = &str> {
    model.valuations().into_iter().flat_map(|known| known.variables()).map(|variable| variable.name.as_str())
}

/// Neither the model nor the scope knows the name.
pub(super) fn unknown(model: &Model, scope: &Scope, name: &Name) -> Error {
    let same_kind = scope.definitions.keys().filter_map(|defined| match (defined, name) {
        (Name::Quoted(defined), Name::Quoted(_)) | (Name::Bare(defined), Name::Bare(_)) => {
            Some(defined.as_str())
        }
        _ => None,
    });
    let advice = match name {
        Name::Quoted(label) => return unknown_label(model, label, same_kind.collect()),
        Name::Bare(word) if model.label(word).is_some() => {
            format!("the label is written \"{word}\", in double quotes that the shell must not remove")
        }
        Name::Bare(_) if model.valuations().is_none() => {
            "a constant needs a value, a variable needs the model's .sta file, and a label needs double quotes".into()
        }
        Name::Bare(word) => advice(word, same_kind.chain(variables(model)).collect(), "names", '`'),
    };
    Error::argument(format!("unknown variable or constant {name}; {advice}"))
}

/// The reward structure with this name.
pub(super) fn named_reward<'m>(model: &'m Model, name: &str) -> Result<&'m Reward> {
    numbered_reward(model, 1)?;
    model.reward(name).ok_or_else(|| {
        let known: Vec<_> =
            model.rewards().iter().map(Reward::name).filter(|name| !name.is_empty()).collect();
        let advice = match known.is_empty() {
            true => "the model's have no names, so use a position such as R{1}".into(),
            false => advice(name, known, "reward structures", '"'),
        };
        Error::argument(format!("unknown reward structure \"{name}\"; {advice}"))
    })
}

/// The reward structure at this position, counted from 1.
pub(super) fn numbered_reward(model: &Model, position: i64) -> Result<&Reward> {
    let index = usize::try_from(position).ok().and_then(|position| position.checked_sub(1));
    index.and_then(|index| model.rewards().get(index)).ok_or_else(|| {
        Error::argument(match model.rewards().len() {
            0 => {
                "the model has no reward structure; T=? [ F ... ] gives the expected time without one".into()
            }
            count => {
                format!("there is no reward structure {position}: the model's are numbered 1 to {count}")
            }
        })
    })
}

/// The names near `name`, or failing that some of all.
fn advice(name: &str, mut known: Vec<&str>, plural: &str, quote: char) -> String {
    let start = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let likeness = |other: &str| strsim::jaro_winkler(&start(name), &start(other));
    known.sort_by_cached_key(|&other| (std::cmp::Reverse(likeness(other).to_bits()), other));
    known.dedup();
    let list = |names: &[&str]| names.iter().map(|name| format!("{quote}{name}{quote}")).collect::<Vec<_>>();
    let listed = &known[..known.len().min(LISTED)];
    match listed.iter().take_while(|other| likeness(other) >= 0.8).count() {
        0 if known.len() > LISTED => {
            format!("the {plural} are {} and {} more", list(listed).join(", "), known.len() - LISTED)
        }
        0 => format!("the {plural} are {}", list(listed).join(", ")),
        near => format!("did you mean {}?", list(&listed[..near]).join(" or ")),
    }
}
