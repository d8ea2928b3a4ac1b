//! Labels as they are collected, before the model exists or its file has been read to the end.

use super::Limits;
use super::input::{decode_name, quote};
use crate::{Error, Model, Result, StateSet, memory};
use std::collections::HashMap;

/// A no-break space, say, would join two labels that look separate.
pub(super) fn is_invisible(c: char) -> bool {
    c.is_ascii_control()
        || matches!(c, '\u{A0}' | '\u{2000}'..='\u{200B}' | '\u{202F}' | '\u{3000}' | '\u{FEFF}')
}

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
        let decoded = decode_name(name);
        // In a code page other than Windows-1252, the byte of the no-break space is part of a letter.
        let is_legacy_word =
            std::str::from_utf8(name).is_err() && name.iter().any(|&byte| byte > 0x7F && byte != 0xA0);
        if decoded.contains(is_invisible) && !is_legacy_word {
            let label = quote(name);
            return Err(Error::syntax(format!(
                "the label {label} holds an invisible character: retype the line"
            )));
        }
        self.positions.insert(memory::collect(name.iter().copied())?, self.labels.len());
        self.labels.push((decoded, Vec::new()));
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
