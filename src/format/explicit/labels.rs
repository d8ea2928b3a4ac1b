//! `.lab` files: PRISM's, which numbers the labels, and Storm's and MRMC's, which names them.

use super::Layout;
use super::section::advance_in_section;
use crate::format::Limits;
use crate::format::input::{Fields, Lines, decode_name, quote};
use crate::format::label_sets::LabelSets;
use crate::{Error, Result};
use std::collections::HashMap;

/// `0="init" 1="goal"`, then lines `state: 0 1`.
pub(super) fn read_numbered(lines: &mut Lines, layout: &Layout, limits: &Limits) -> Result<LabelSets> {
    if !advance_in_section(lines)? {
        return Err(Error::syntax("no labels are declared: is the file cut off?"));
    }
    let (mut labels, mut positions) = (LabelSets::default(), HashMap::new());
    let mut fields = lines.fields();
    while fields.peek().is_some() {
        let index = fields.index("a declaration such as `0=\"init\"`")?;
        fields.expect(b'=')?;
        let name = fields.name()?;
        if labels.position(name).is_some() || positions.insert(index, labels.declare(name, limits)?).is_some()
        {
            return Err(Error::syntax(format!("the label {} or its index is declared twice", quote(name))));
        }
    }
    read_members(lines, layout, labels, |_, fields| {
        let index = fields.index("the index of a label")?;
        let unknown = || Error::syntax(format!("the label index {index} is not declared"));
        positions.get(&index).copied().ok_or_else(unknown)
    })
}

/// After `#DECLARATION`: the names, `#END`, then lines `state name name`.
pub(super) fn read_named(lines: &mut Lines, layout: &Layout, limits: &Limits) -> Result<LabelSets> {
    let mut labels = LabelSets::default();
    loop {
        if !lines.advance()? {
            return Err(Error::syntax("`#END` is missing after `#DECLARATION`: is the file cut off?"));
        }
        let mut fields = lines.fields();
        while fields.peek().is_some() {
            labels.declare(fields.name()?, limits)?;
        }
        if fields.eat(b'#') && fields.keyword("end") {
            break;
        }
    }
    read_members(lines, layout, labels, |labels, fields| {
        let name = fields.name()?;
        labels.position(name).ok_or_else(|| undeclared(name, labels))
    })
}

fn read_members(
    lines: &mut Lines,
    layout: &Layout,
    mut labels: LabelSets,
    read_label: impl Fn(&LabelSets, &mut Fields) -> Result<usize>,
) -> Result<LabelSets> {
    while advance_in_section(lines)? {
        let mut fields = lines.fields();
        let state = layout.state(&mut fields, "a state")?;
        fields.eat(b':');
        while fields.peek().is_some() {
            let label = read_label(&labels, &mut fields).map_err(|error| error.at_state(state))?;
            labels.insert(label, state)?;
        }
    }
    Ok(labels)
}

fn undeclared(name: &[u8], labels: &LabelSets) -> Error {
    const LONGEST_COMPARED: usize = 100;
    let wanted = decode_name(&name[..name.len().min(LONGEST_COMPARED)]).to_lowercase();
    let is_near = |known: &&str| {
        known.len() <= LONGEST_COMPARED && strsim::osa_distance(&known.to_lowercase(), &wanted) <= 2
    };
    let near: Vec<_> = labels.names().filter(is_near).take(5).map(|known| quote(known.as_bytes())).collect();
    let hint = if near.is_empty() { String::new() } else { format!("; did you mean {}?", near.join(" or ")) };
    Error::syntax(format!("the label {} is not declared{hint}", quote(name)))
}
