//! Files of state rewards (`.srew`) and transition rewards (`.trew`).

use super::section::advance_in_section;
use super::{Dialect, Layout};
use crate::format::draft::check_count;
use crate::format::input::{Fields, Lines};
use crate::format::reward_column::RewardColumn;
use crate::{Error, Model, Result, memory};
use std::ops::Range;

/// Lines `state value`.
pub(super) fn read_for_states(lines: &mut Lines, layout: &Layout) -> Result<RewardColumn> {
    let declared = read_counts(lines, layout, false)?;
    let (mut column, mut entries) = (RewardColumn::default(), 0);
    let mut given = memory::filled(false, layout.states)?;
    while advance_in_section(lines)? {
        let mut fields = lines.fields();
        let state = layout.state(&mut fields, "a state")?;
        if std::mem::replace(&mut given[state], true) {
            return Err(Error::syntax("the state has a reward already").at_state(state));
        }
        let outcome = fields.value().and_then(|value| fields.end().and_then(|()| column.set(state, value)));
        outcome.map_err(|error| error.at_state(state))?;
        entries += 1;
    }
    check_count(declared.unwrap_or(entries), entries, "rewards").map(|()| column)
}

/// Lines shaped like those of the transitions. Where several transitions join the same two states, the
/// lines for that pair go to them in order.
pub(super) fn read_for_transitions(
    lines: &mut Lines,
    layout: &Layout,
    model: &Model,
) -> Result<RewardColumn> {
    let declared = read_counts(lines, layout, true)?;
    let (mut column, mut entries) = (RewardColumn::default(), 0);
    let mut given = memory::filled(false, model.stored_transitions())?;
    let mut repeated_pairs = Vec::new();
    while advance_in_section(lines)? {
        let mut fields = lines.fields();
        let source = layout.state(&mut fields, "a source state")?;
        let outcome = layout.entries(fields, |target, value| {
            entries += 1;
            let pair = transitions_between(model, source, target);
            let index = pair.start + given[pair.clone()].partition_point(|&given| given);
            let cause = match pair.len() {
                0 if value == Default::default() => return Ok(()),
                0 => "does not exist",
                _ if index == pair.end => "has a reward already",
                _ => {
                    if pair.len() > 1 && index == pair.start {
                        memory::push(&mut repeated_pairs, (source, pair, lines.number()))?;
                    }
                    given[index] = true;
                    return column.set(index, value);
                }
            };
            Err(Error::model(format!("a reward for the transition to state {target}, which {cause}")))
        });
        outcome.map_err(|error| error.at_state(source))?;
    }
    check_count(declared.unwrap_or(entries), entries, "rewards")?;
    match repeated_pairs.into_iter().find(|(_, pair, _)| !given[pair.end - 1]) {
        Some((source, pair, line)) => Err(ambiguous(model, pair).at_state(source).at_line(line)),
        None => Ok(column),
    }
}

fn transitions_between(model: &Model, source: usize, target: usize) -> Range<usize> {
    let row = model.matrix().row(source);
    let targets = &model.matrix().targets[row.clone()];
    let first_from = |least: usize| row.start + targets.partition_point(|&known| (known as usize) < least);
    first_from(target)..first_from(target + 1)
}

fn ambiguous(model: &Model, pair: Range<usize>) -> Error {
    let (count, target) = (pair.len(), model.matrix().targets[pair.start]);
    Error::syntax(format!(
        "{count} transitions lead to state {target}, but fewer have a reward, so it is unclear which earn it: \
         list one reward for each, zeros included, or export the model as UMB"
    ))
}

/// The number of entries, if the file begins with counts. With PRISM's transitions it must.
fn read_counts(lines: &mut Lines, layout: &Layout, for_transitions: bool) -> Result<Option<usize>> {
    let has_data = advance_in_section(lines)?;
    let mut fields = if has_data { lines.fields() } else { Fields::new(b"") };
    let has_choices = for_transitions && layout.has_choices;
    if !fields.keyword("transitions") {
        let is_counts = match layout.dialect {
            Dialect::Prism => !for_transitions || fields.count() != 3 + usize::from(has_choices),
            // The number of states is not the index of one.
            Dialect::Storm => fields.clone().index("").is_ok_and(|first| first == layout.states),
            Dialect::Mrmc => false,
        };
        if !is_counts {
            if has_data {
                lines.hold();
            }
            return Ok(None);
        }
        let states = fields.index("the counts `states rewards`")?;
        if states != layout.states {
            let needed = layout.states;
            return Err(Error::model(format!(
                "the counts `states rewards` declare {states} states, but the model has {needed}"
            )));
        }
        if has_choices {
            fields.index("the number of choices")?;
        }
    }
    let entries = fields.index("the number of rewards")?;
    fields.end().map(|()| Some(entries))
}
