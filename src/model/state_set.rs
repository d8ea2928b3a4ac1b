//! Sets of states.

use crate::{Error, Result, memory};

/// A subset of the states `0..universe`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateSet(Vec<bool>);

impl StateSet {
    /// The states for which `member` holds.
    pub fn from_fn(universe: usize, member: impl FnMut(usize) -> bool) -> Result<Self> {
        memory::collect((0..universe).map(member)).map(Self)
    }

    /// The listed states.
    pub fn from_indices(universe: usize, states: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut members = memory::filled(false, universe)?;
        for state in states {
            let outside = || Error::argument(format!("state {state} is not among the {universe} states"));
            *members.get_mut(state).ok_or_else(outside)? = true;
        }
        Ok(Self(members))
    }

    /// The number of states of the model this set belongs to.
    pub fn universe(&self) -> usize {
        self.0.len()
    }

    /// Whether `state` is a member.
    #[inline]
    pub fn contains(&self, state: usize) -> bool {
        self.0.get(state) == Some(&true)
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.0.len()).filter(|&state| self.0[state])
    }

    /// The number of members.
    pub fn count(&self) -> usize {
        self.iter().count()
    }

    /// The states that are not members.
    pub fn complement(&self) -> Result<Self> {
        Self::from_fn(self.universe(), |state| !self.0[state])
    }

    /// One flag a state.
    pub fn as_slice(&self) -> &[bool] {
        &self.0
    }

    pub(crate) fn check_universe(&self, states: usize) -> Result<()> {
        if self.universe() == states {
            return Ok(());
        }
        Err(Error::argument(format!("a set over {} states was given for {states} states", self.universe())))
    }
}

impl From<Vec<bool>> for StateSet {
    fn from(members: Vec<bool>) -> Self {
        Self(members)
    }
}
