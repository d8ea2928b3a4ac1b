//! What the steps of a horizon work on, and the way back to the states of the model.

use super::lower_only::Prepared;
use super::moving::Moving;
use crate::numeric::Interval;
use crate::solve::{Earnings, Problem};
use crate::transient::Horizon;
use crate::{Result, memory};

/// Its places are all states, or the nodes of a copy of those that move.
pub(super) struct Swept<'a> {
    horizon: Horizon<'a>,
    prepared: Prepared<'a>,
    moving: Option<Moving>,
}

impl<'a> Swept<'a> {
    /// `steps` is about how many will be asked for.
    pub fn new(horizon: &Horizon<'a>, steps: u64) -> Result<Self> {
        let earnings = horizon.reward.map(|reward| Earnings::of(reward, horizon.maximise)).transpose()?;
        let prepared = Prepared::new(horizon.model, earnings.unwrap_or_default())?;
        let moving = match prepared.with_hub {
            None => Moving::if_few(prepared.problem(), horizon.terminal, horizon.frozen, steps)?,
            Some(_) => None,
        };
        Ok(Self { horizon: *horizon, prepared, moving })
    }

    pub fn problem(&self) -> Problem<'_> {
        self.moving.as_ref().map_or_else(|| self.prepared.problem(), Moving::problem)
    }

    pub fn frozen(&self) -> &[bool] {
        self.moving.as_ref().map_or(self.horizon.frozen, |moving| &moving.frozen)
    }

    /// The terminal value at each place, to be maximised.
    pub fn terminal(&self) -> impl Iterator<Item = Interval> + '_ {
        let values = self.moving.as_ref().map_or(self.horizon.terminal, |moving| &moving.terminal);
        values.iter().map(|&value| self.horizon.orient(value))
    }

    /// The terminal values of all states.
    pub fn at_the_end(&self) -> Result<Vec<Interval>> {
        memory::collect(self.horizon.terminal.iter().copied())
    }

    /// The values of all states, given the maximised value at each place that is not frozen.
    pub fn expand(&self, value: impl Fn(usize) -> Interval) -> Result<Vec<Interval>> {
        let mut values = self.at_the_end()?;
        for (place, _) in self.frozen().iter().enumerate().filter(|(_, is_frozen)| !**is_frozen) {
            let state = self.moving.as_ref().map_or(place, |moving| moving.states[place] as usize);
            values[state] = self.horizon.orient(value(place));
        }
        Ok(values)
    }
}
