//! Joins a model with the labels, variables and rewards of further sections and files.

use super::section::read_headings;
use super::{Companions, Layout, Section, labels, rewards, valuations};
use crate::format::Limits;
use crate::format::input::{Lines, Stream, for_each_member, open, parse_text, quote};
use crate::format::label_sets::LabelSets;
use crate::format::reward_column::RewardDraft;
use crate::{Error, Model, Result};
use std::path::Path;

pub struct Assembly {
    model: Model,
    layout: Layout,
    /// Whether the transitions came with lines `- state -`, which the labels must agree with.
    has_initial_lines: bool,
    /// Whether the main file held nothing but transitions.
    is_bare: bool,
    structures: Vec<Structure>,
}

/// A reward structure, whose two halves come apart.
#[derive(Default)]
struct Structure {
    draft: RewardDraft,
    /// Halves without a name belong together if they have the same slot.
    slot: usize,
    /// Whether it has its state rewards, and its transition rewards.
    has_half: [bool; 2],
}

impl Assembly {
    pub(super) fn new(model: Model, layout: Layout, has_initial_lines: bool) -> Self {
        Self { model, layout, has_initial_lines, is_bare: true, structures: Vec::new() }
    }

    /// For a model from a format that is complete in one file.
    pub fn around(model: Model) -> Self {
        let layout = Layout { states: model.states(), ..Layout::default() };
        Self { is_bare: false, ..Self::new(model, layout, false) }
    }

    /// Whether further files are to be looked for beside the main one.
    pub fn is_bare(&self) -> bool {
        self.is_bare
    }

    /// Reads what follows the transitions in a `.pexp`.
    pub(super) fn read_sections(&mut self, lines: &mut Lines, limits: &Limits) -> Result<()> {
        let (mut previous, mut has_labels) = (None, false);
        loop {
            let (section, name) = match read_headings(lines)? {
                (Some(section), name) => (section, name.unwrap_or_default()),
                (None, Some(_)) => {
                    return Err(Error::syntax("expected `# State rewards` or `# Transition rewards`"));
                }
                (None, None) => return Ok(()),
            };
            self.is_bare = false;
            if matches!(section, Section::Labels | Section::Declaration)
                && std::mem::replace(&mut has_labels, true)
            {
                return Err(Error::syntax("the labels are given twice"));
            }
            let is_second_half = previous == Some((Section::StateRewards, name.clone()))
                && section == Section::TransitionRewards;
            let slot = self.structures.len().saturating_sub(usize::from(is_second_half));
            self.read_section(lines, section, &name, slot, limits)?;
            previous = Some((section, name));
        }
    }

    pub fn finish(mut self, companions: &Companions, limits: &Limits) -> Result<Model> {
        for (path, section) in [(&companions.labels, Section::Labels), (&companions.states, Section::States)]
        {
            path.iter().try_for_each(|path| self.read_file(path, section, "", 0, limits))?;
        }
        for (files, slot) in companions.rewards.iter().zip(self.structures.len()..) {
            for (path, section) in
                files.halves.iter().zip([Section::StateRewards, Section::TransitionRewards])
            {
                path.iter().try_for_each(|path| self.read_file(path, section, &files.name, slot, limits))?;
            }
        }
        self.structures.into_iter().try_for_each(|structure| structure.draft.add_to(&mut self.model))?;
        Ok(self.model)
    }

    fn read_file(
        &mut self,
        path: &Path,
        role: Section,
        name: &str,
        slot: usize,
        limits: &Limits,
    ) -> Result<()> {
        let mut parse = |lines: &mut Lines| {
            let (stated, stated_name) = read_headings(lines)?;
            let section = stated.unwrap_or(role);
            if section != role && (section, role) != (Section::Declaration, Section::Labels) {
                return Err(Error::syntax(format!("expected {role}, but the file holds {section}")));
            }
            self.read_section(lines, section, stated_name.as_deref().unwrap_or(name), slot, limits)?;
            match lines.advance()? {
                true => Err(Error::syntax(format!(
                    "another section begins, but the file should hold only {role}"
                ))),
                false => Ok(()),
            }
        };
        open(path, |file| {
            let stream = Stream::decompressed(file, limits)?;
            if !stream.is_archive() {
                return parse_text(stream, limits, parse);
            }
            for_each_member(stream, |member| parse_text(Stream::new(member.content)?, limits, &mut parse))
        })
    }

    fn read_section(
        &mut self,
        lines: &mut Lines,
        section: Section,
        name: &str,
        slot: usize,
        limits: &Limits,
    ) -> Result<()> {
        let layout = &self.layout;
        match section {
            Section::States => self.model.set_valuations(valuations::read(lines, layout, limits)?)?,
            Section::Labels => self.set_labels(labels::read_numbered(lines, layout, limits)?)?,
            Section::Declaration => self.set_labels(labels::read_named(lines, layout, limits)?)?,
            Section::StateRewards => {
                let column = rewards::read_for_states(lines, layout)?;
                self.structure(name, slot, 0, limits)?.states = column;
            }
            Section::TransitionRewards => {
                let column = rewards::read_for_transitions(lines, layout, &self.model)?;
                self.structure(name, slot, 1, limits)?.transitions = column;
            }
        }
        Ok(())
    }

    fn set_labels(&mut self, labels: LabelSets) -> Result<()> {
        let from_lines = self.has_initial_lines.then(|| self.model.initial().clone());
        labels.apply(&mut self.model)?;
        if from_lines.is_some_and(|initial| initial != *self.model.initial()) {
            return Err(Error::model(
                "the label `init` disagrees with the lines `- state -` of the transitions",
            ));
        }
        Ok(())
    }

    /// The structure that this half belongs to, which is added if it is new.
    fn structure(
        &mut self,
        name: &str,
        slot: usize,
        half: usize,
        limits: &Limits,
    ) -> Result<&mut RewardDraft> {
        let by_name = self.structures.iter().position(|known| !name.is_empty() && known.draft.name == name);
        let in_slot =
            |known: &Structure| known.slot == slot && (name.is_empty() || known.draft.name.is_empty());
        let position = by_name.or(self.structures.iter().position(in_slot)).unwrap_or(self.structures.len());
        if position == self.structures.len() {
            limits.check_names(position + 1, "reward structures")?;
            self.structures.push(Structure { slot, ..Structure::default() });
        }
        let structure = &mut self.structures[position];
        if std::mem::replace(&mut structure.has_half[half], true) {
            return Err(Error::model(format!(
                "the reward structure {} is given twice",
                quote(name.as_bytes())
            )));
        }
        if !name.is_empty() {
            name.clone_into(&mut structure.draft.name);
        }
        Ok(&mut structure.draft)
    }
}
