//! What a result takes on trust.

use super::bands::Bands;
use super::explorer::Explorer;
use crate::{Interval, Result, memory};
use std::fmt;

/// The subject of an [`Assumption`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AssumptionKind {
    /// The rates down and up of a band.
    Rates,
    /// The reward bounds of a band.
    Rewards,
    /// The levels are finite, and no jump goes down by more than one.
    LevelStructure,
    /// There is no state above the last level.
    LastLevel,
    /// Every state that a jump from the unexplored levels enters has been found.
    EntryStates,
    /// The bounds of [`super::Generator::entry_share`].
    EntryShares,
}

/// A statement about the chain that the bounds rest on, and that the explored states do not contradict.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assumption {
    /// Its subject.
    pub kind: AssumptionKind,
    /// The first level it speaks of.
    pub from: usize,
    /// The last level it speaks of, if there is one.
    pub to: Option<usize>,
    statement: String,
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to {
            Some(to) if to == self.from => write!(f, "level {to}")?,
            Some(to) => write!(f, "levels {} to {to}", self.from)?,
            None => write!(f, "levels from {} on", self.from)?,
        }
        write!(f, ": {}", self.statement)
    }
}

/// The assumptions behind a solve of the levels below `depth`.
pub(super) fn list(explorer: &Explorer, bands: &Bands, depth: usize) -> Result<Vec<Assumption>> {
    let mut list = Vec::new();
    let last = explorer.last_level();
    if last.is_some_and(|last| last < depth) {
        return Ok(list);
    }
    let mut add =
        |kind, from, to, statement| memory::push(&mut list, Assumption { kind, from, to, statement });
    for (band, end) in bands.with_ends() {
        let (from, to) = (band.from.max(depth), end.into_iter().chain(last).min());
        if let Some([least, greatest]) =
            band.stated_rewards.as_ref().filter(|_| to.is_none_or(|to| from <= to))
        {
            add(AssumptionKind::Rates, from, to, band.describe_rates())?;
            add(
                AssumptionKind::Rewards,
                from,
                to,
                format!("the reward on level L lies in [{least}, {greatest}]"),
            )?;
        }
    }
    if !explorer.is_exhausted() {
        let statement = "each level is finite, and no jump goes down by more than one level";
        add(AssumptionKind::LevelStructure, explorer.complete_depth(), last, statement.into())?;
        if let Some(beyond) = last.and_then(|last| last.checked_add(1)) {
            add(AssumptionKind::LastLevel, beyond, None, "there are no states".into())?;
        }
        let level = explorer.complete_depth().saturating_sub(1);
        let statement = "every state that a jump from above enters is among those explored";
        add(AssumptionKind::EntryStates, level, Some(level), statement.into())?;
    }
    if explorer.members(depth - 1).iter().any(|&state| explorer.entry_share(state) != Interval::UNIT) {
        let statement = "the jumps from above land in the stated shares";
        add(AssumptionKind::EntryShares, depth - 1, Some(depth - 1), statement.into())?;
    }
    Ok(list)
}
