//! Labels as they are collected, before the model exists or its file has been read to the end.

use super::Limits;
use super::input::decode_name;
use crate::{Model, Result, StateSet, memory};
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct LabelSets {
    positions: HashMap<Vec<u8>, usize>,
    labels: Vec<(String, Vec<u32>)>,
}

impl LabelSets {
    pub fn position(&self, name: &[u8]) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The position of the label, which is added if it is new.
    pub fn declare(&mut self, name: &[u8], limits: &Limits) -> Result<usize> {
        if let Some(position) = self.position(name) {
            return Ok(position);
        }
        limits.check_names(self.labels.len() + 1, "labels")?;
        self.positions.insert(memory::collect(name.iter().copied())?, self.labels.len());
        self.labels.push((decode_name(name), Vec::new()));
        Ok(self.labels.len() - 1)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().map(|(name, _)| name.as_str())
    }

    pub fn insert(&mut self, position: usize, state: usize) -> Result<()> {
        memory::push(&mut self.labels[position].1, state as u32)
    }

    /// Gives the model its labels, and returns whether they name initial states. `init` may be in another
    /// case; if it holds nowhere the model keeps the initial states it has.
    pub fn apply(self, model: &mut Model) -> Result<bool> {
        let states = model.states();
        let set =
            |members: &[u32]| StateSet::from_indices(states, members.iter().map(|&state| state as usize));
        for (name, members) in self.labels.iter().filter(|(name, _)| name != "init") {
            model.set_label(name, set(members)?)?;
        }
        let marks = self.labels.iter().filter(|(name, _)| name.eq_ignore_ascii_case("init"));
        match marks.min_by_key(|(name, _)| name != "init") {
            Some((_, members)) if !members.is_empty() => {
                model.set_label("init", set(members)?).map(|()| true)
            }
            _ => Ok(false),
        }
    }
}
