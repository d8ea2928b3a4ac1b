//! Lists of transitions with their label, state and reward files: PRISM's, Storm's and MRMC's dialects.

mod assembly;
mod companions;
mod labels;
mod rewards;
mod section;
mod transitions;
mod valuations;

pub(super) use assembly::Assembly;
pub(super) use companions::Companions;
pub(super) use section::{Heading, Section};

use super::ReadOptions;
use super::draft::{several_choices, state_in_range};
use super::input::{Fields, Lines, Value};
use crate::Result;

/// Reads a `.tra` or `.pexp` file. `class` is the type that its first comment states.
pub(super) fn read(lines: &mut Lines, class: Option<&[u8]>, options: &ReadOptions) -> Result<Assembly> {
    let mut assembly = transitions::read(lines, class, options)?;
    assembly.read_sections(lines, &options.limits)?;
    Ok(assembly)
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Dialect {
    /// Files begin with counts.
    #[default]
    Prism,
    /// No counts.
    Storm,
    /// States count from 1.
    Mrmc,
}

/// How the transition file, and so each file that goes with it, writes its lines.
#[derive(Clone, Copy, Default)]
struct Layout {
    dialect: Dialect,
    /// Whether a choice stands between source and target, as in an MDP.
    has_choices: bool,
    /// Every state index is below this.
    states: usize,
}

impl Layout {
    #[inline]
    fn state(&self, fields: &mut Fields, what: &str) -> Result<usize> {
        state_in_range(fields.index(what)?, usize::from(self.dialect == Dialect::Mrmc), self.states)
    }

    /// Reads what follows the source: `[choice] target value [action]`, or any number of `value:target`.
    #[inline]
    fn entries(&self, mut fields: Fields, mut add: impl FnMut(usize, Value) -> Result<()>) -> Result<()> {
        if self.dialect == Dialect::Prism && !self.has_choices && is_row(fields) {
            while fields.peek().is_some() {
                let value = fields.value()?;
                fields.expect(b':')?;
                add(self.state(&mut fields, "a target state")?, value)?;
            }
            return Ok(());
        }
        if self.has_choices && fields.index("a choice")? != 0 {
            return Err(several_choices());
        }
        let target = self.state(&mut fields, "a target state")?;
        let value = fields.value()?;
        if fields.peek().is_some_and(|first| first.is_ascii_alphabetic() || first == b'_' || first >= 0x80) {
            fields.word(b"");
        }
        fields.end()?;
        add(target, value)
    }
}

/// Whether the line goes on with `value:target`, or not at all.
#[inline]
fn is_row(mut fields: Fields) -> bool {
    match fields.peek() {
        None | Some(b'[') => true,
        Some(_) => {
            fields.word(b":");
            fields.eat(b':')
        }
    }
}
