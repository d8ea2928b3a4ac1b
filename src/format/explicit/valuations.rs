//! `.sta` files: `(x,done)`, then lines `state:(3,true)`.

use super::Layout;
use super::section::advance_in_section;
use crate::format::Limits;
use crate::format::input::{Fields, Lines, decode_name};
use crate::{Error, Result, Valuations, Variable, memory};

pub(super) fn read(lines: &mut Lines, layout: &Layout, limits: &Limits) -> Result<Valuations> {
    let mut variables = Vec::new();
    let names = if advance_in_section(lines)? { lines.fields() } else { Fields::new(b"") };
    read_tuple(names, |fields| {
        limits.check_names(variables.len() + 1, "variables")?;
        let name = match fields.word(b",)") {
            b"" => return Err(fields.expected("the name of a variable")),
            name => decode_name(name),
        };
        variables.push(Variable { name, boolean: false });
        Ok(())
    })?;
    // Values are kept in the order of the file, so that memory grows only with what has been read.
    let (mut values, mut listed) = (Vec::new(), 0);
    let mut positions = memory::filled(usize::MAX, layout.states)?;
    while advance_in_section(lines)? {
        let mut fields = lines.fields();
        let state = layout.state(&mut fields, "a state")?;
        if std::mem::replace(&mut positions[state], listed) != usize::MAX {
            return Err(Error::syntax("the state is listed twice").at_state(state));
        }
        fields.eat(b':');
        read_values(fields, &mut variables, &mut values).map_err(|error| error.at_state(state))?;
        listed += 1;
    }
    if let Some(state) = positions.iter().position(|&position| position == usize::MAX) {
        return Err(Error::syntax("the state has no variable values: is the file cut off?").at_state(state));
    }
    if !positions.is_sorted() {
        let width = variables.len();
        values =
            memory::collect((0..values.len()).map(|at| values[positions[at / width] * width + at % width]))?;
    }
    Valuations::new(variables, values)
}

/// Appends the values of one state. The first state decides which variables are Boolean.
fn read_values(fields: Fields, variables: &mut [Variable], values: &mut Vec<i64>) -> Result<()> {
    let (is_first, width) = (values.is_empty(), variables.len());
    let wrong_count = || Error::syntax(format!("expected one value for each of the {width} variables"));
    let mut remaining = variables.iter_mut();
    read_tuple(fields, |fields| {
        let variable = remaining.next().ok_or_else(wrong_count)?;
        let start = *fields;
        let truth = [("false", 0), ("true", 1)].into_iter().find(|(word, _)| fields.keyword(word));
        variable.boolean |= is_first && truth.is_some();
        let value = match truth {
            Some((_, value)) if variable.boolean => value,
            None if variable.boolean => return Err(start.expected("`true` or `false`")),
            _ => {
                let whole = std::str::from_utf8(fields.word(b",)")).ok().and_then(|text| text.parse().ok());
                whole.ok_or_else(|| start.expected("a whole number"))?
            }
        };
        memory::push(values, value)
    })?;
    remaining.next().map_or(Ok(()), |_| Err(wrong_count()))
}

fn read_tuple(mut fields: Fields, mut read_item: impl FnMut(&mut Fields) -> Result<()>) -> Result<()> {
    fields.expect(b'(')?;
    read_item(&mut fields)?;
    while fields.eat(b',') {
        read_item(&mut fields)?;
    }
    fields.expect(b')')?;
    fields.end()
}
