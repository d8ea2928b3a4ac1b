//! Lower-only models, kept sparse: all missing mass goes to one more state, the hub, which passes it on to any
//! state it likes in no time. Nothing is lost, as the best place for missing mass is the same for every row.

use super::derived::Derived;
use crate::graph::Rows;
use crate::solve::{Earnings, Problem};
use crate::{Error, ErrorKind, Model, Result};

/// Rows with transition rewards need an edge to every state. They may add this many.
const MAX_DENSE_EDGES: usize = 100_000_000;

/// A model and its rewards as the engine takes them.
pub(super) struct Prepared<'a> {
    model: &'a Model,
    earnings: Earnings,
    pub with_hub: Option<Derived>,
}

impl<'a> Prepared<'a> {
    pub fn new(model: &'a Model, earnings: Earnings) -> Result<Self> {
        let stored = Problem { rows: Rows::of(model), earnings: &earnings };
        let with_hub = model.is_lower_only().then(|| add_hub(model, stored)).transpose()?;
        Ok(Self { model, earnings, with_hub })
    }

    pub fn problem(&self) -> Problem<'_> {
        let stored = Problem { rows: Rows::of(self.model), earnings: &self.earnings };
        self.with_hub.as_ref().map_or(stored, Derived::problem)
    }
}

fn add_hub(model: &Model, stored: Problem) -> Result<Derived> {
    let (rows, hub) = (stored.rows, model.states());
    let is_open = |state: usize| model.missing_mass(state).value() > 0.0;
    // Missing mass earns the reward of the transition that it joins, which the hub cannot know.
    let is_dense =
        |state: usize| is_open(state) && rows.edges(state).any(|edge| stored.earnings.of_edge(edge) != 0.0);
    let dense_rows = (0..hub).filter(|&state| is_dense(state)).count();
    if dense_rows.saturating_mul(hub) > MAX_DENSE_EDGES {
        let cause = format!(
            "{dense_rows} rows of this lower-only model have both missing mass and transition rewards"
        );
        return Err(Error::new(
            ErrorKind::LimitExceeded,
            format!("{cause}, which is too many: use state rewards"),
        ));
    }
    let mut derived = Derived::new(stored);
    for state in 0..hub {
        if is_dense(state) {
            let mut listed = rows.edges(state).peekable();
            for target in 0..hub {
                if listed.peek().is_none_or(|&edge| rows.target(edge) != target) {
                    derived.add_edge(target, 0.0)?;
                }
                while let Some(edge) = listed.next_if(|&edge| rows.target(edge) == target) {
                    derived.bound_edge(stored, edge, rows.matrix.lower.get(edge), 1.0.into())?;
                }
            }
        } else {
            rows.possible_edges(state).try_for_each(|edge| derived.copy_edge(stored, edge))?;
            if is_open(state) {
                derived.add_edge(hub, 0.0)?;
            }
        }
        derived.end_row(stored.earnings.of_state(state))?;
    }
    (0..hub).try_for_each(|target| derived.add_edge(target, 0.0))?;
    derived.end_row(0.0)?;
    Ok(derived)
}
