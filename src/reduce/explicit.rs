//! A model whose states are all listed, told by events.

use super::{Event, Events};
use crate::{ChainType, Interval, Model, Number, Result};

/// Holds the mass that a row of a lower-only model may send anywhere.
pub(super) fn missing_mass(model: &Model, state: usize) -> Interval {
    let missing = model.missing_mass(state);
    let error = if missing.value() == 0.0 { 0.0 } else { 2.0 * Number::PRECISE_ERROR };
    (missing.enclosure() + Interval::new(-error, error)).intersect(Interval::UNIT)
}

/// A model as events: each state is a macro-state, and each transition an event.
pub(super) struct Explicit<'a>(pub &'a Model);

impl Events for Explicit<'_> {
    fn chain_type(&self) -> ChainType {
        self.0.chain_type()
    }

    fn macro_states(&self) -> usize {
        self.0.states()
    }

    fn events(&self, state: usize, events: &mut Vec<Event>) -> Result<()> {
        events.try_reserve(self.0.row(state).len() + 1)?;
        events.extend(self.0.row(state).map(|jump| Event::to(jump.target, jump.enclosure())));
        if self.0.is_lower_only() {
            events.push(Event::within(0..=self.0.states() - 1, missing_mass(self.0, state)));
        }
        Ok(())
    }
}
