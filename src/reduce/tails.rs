//! LL, LL-1 and LL-2: a row that is stochastically above the row of every state in a macro-state.
//!
//! From Bušić and Fourneau, "Bounds based on lumpable matrices for partially ordered state space". Each
//! event is moved to the highest block it can lead to. At a cut between two blocks, the mass above is then at
//! most the bound on the events above, and at most the total less the bound on the events below. The variants
//! differ in which groups of events the host is asked about. The lower twins reverse the order of the blocks.

use super::outflow::Outflow;
use super::staircases::{Step, full_level, push_step};
use super::{Event, Method, Side};
use crate::numeric::DoubleDouble;
use crate::{ChainType, Interval, Result, memory};
use std::cmp::Reverse;
use std::ops::Range;

/// The events whose highest block has one rank.
struct Group {
    rank: usize,
    events: Range<usize>,
    rate: Interval,
    /// The rate of all groups of lower rank.
    below: Interval,
}

/// Workspace, kept from one macro-state to the next.
#[derive(Default)]
pub(super) struct Tails {
    ranked: Vec<(Reverse<u32>, u32)>,
    events: Vec<Event>,
    groups: Vec<Group>,
}

impl Tails {
    /// Writes to `row` the bounding row of the loaded macro-state, which lies in `block`.
    pub fn bound(
        &mut self,
        outflow: &Outflow,
        block: usize,
        side: Side,
        method: Method,
        row: &mut Vec<Step>,
    ) -> Result<()> {
        let (own, chain_type) = (side.rank(block, outflow.partition.blocks()), outflow.chain_type());
        self.sort_events(outflow, side)?;
        self.form_groups(outflow, own, method)?;
        let tail = |events: &[Event], known| match method {
            Method::Ll2 => outflow.joint(events, known),
            _ => Ok(known),
        };
        let mut below = Interval::ZERO;
        for group in self.groups.iter_mut().rev() {
            group.below = below;
            below = tail(&self.events[group.events.start..], below + group.rate)?;
        }
        row.clear();
        let (full, mut above) = (full_level(chain_type), Interval::ZERO);
        for group in &self.groups {
            above = tail(&self.events[..group.events.end], above + group.rate)?;
            let (mut reach, mut rest) = (above, group.below);
            if outflow.total_binds() {
                reach = outflow.agree(above, outflow.total - group.below)?;
                rest = outflow.agree(group.below, outflow.total - above)?;
            }
            let (from_above, from_below) = (DoubleDouble::from(reach.upper), full - rest.lower.into());
            let level = match chain_type {
                ChainType::Dtmc if from_above < from_below && group.below != Interval::ZERO => from_above,
                ChainType::Ctmc if group.rank > own => from_above,
                _ => from_below,
            };
            push_step(row, Step { rank: group.rank as u32, level })?;
        }
        Ok(())
    }

    /// Sorts the events by the highest rank they can lead to, descending.
    fn sort_events(&mut self, outflow: &Outflow, side: Side) -> Result<()> {
        self.ranked.clear();
        for (index, event) in outflow.events.iter().enumerate() {
            let (least, most) = outflow.partition.span_of(event.lowest, event.highest);
            let rank = side.rank(if side == Side::Upper { most } else { least }, outflow.partition.blocks());
            memory::push(&mut self.ranked, (Reverse(rank as u32), index as u32))?;
        }
        self.ranked.sort_unstable();
        self.events.clear();
        self.events.try_reserve(self.ranked.len())?;
        self.events.extend(self.ranked.iter().map(|&(_, index)| outflow.events[index as usize]));
        Ok(())
    }

    /// One group for each rank that events lead to, and one for the rank `own`, where uniformising adds mass.
    fn form_groups(&mut self, outflow: &Outflow, own: usize, method: Method) -> Result<()> {
        self.groups.clear();
        self.groups.try_reserve(self.events.len() + 1)?;
        let mut start = 0;
        for equals in self.ranked.chunk_by(|a, b| a.0 == b.0) {
            let (Reverse(rank), events) = (equals[0].0, start..start + equals.len());
            let members = &self.events[events.clone()];
            let sum = members.iter().map(|event| event.rate).sum();
            let rate = if method == Method::Ll { sum } else { outflow.joint(members, sum)? };
            start = events.end;
            self.groups.push(Group { rank: rank as usize, events, rate, below: Interval::ZERO });
        }
        if outflow.chain_type() == ChainType::Ctmc
            && let Err(place) = self.groups.binary_search_by_key(&Reverse(own), |group| Reverse(group.rank))
        {
            let start = self.groups.get(place).map_or(start, |next| next.events.start);
            let (rate, below) = (Interval::ZERO, Interval::ZERO);
            self.groups.insert(place, Group { rank: own, events: start..start, rate, below });
        }
        Ok(())
    }
}
