//! Bounds on the rate from the states of one macro-state into a set of blocks.

use super::Event;
use super::outflow::{Outflow, end_sums};
use crate::numeric::round::{sub_down, sub_up};
use crate::{Interval, Result, memory};

/// Workspace, kept from one macro-state to the next.
#[derive(Default)]
pub(super) struct Shares {
    /// A block and an event that can lead there.
    arrivals: Vec<(u32, u32)>,
    /// For each event, the least and the greatest block that it can lead to.
    spans: Vec<(usize, usize)>,
    selection: Selection,
}

impl Shares {
    /// Gives `found` the rate into each block that an event can lead to, or must lead to if `certain_only`.
    pub fn each_block(
        &mut self,
        outflow: &Outflow,
        certain_only: bool,
        mut found: impl FnMut(usize, Interval) -> Result<()>,
    ) -> Result<()> {
        let Self { arrivals, spans, selection } = self;
        arrivals.clear();
        spans.clear();
        for (index, event) in outflow.events.iter().enumerate() {
            let (least, most) = outflow.partition.span_of(event.lowest, event.highest);
            memory::push(spans, (least, most))?;
            if least == most || !certain_only {
                let mut blocks = outflow.partition.blocks_of(event.lowest, event.highest);
                blocks.try_for_each(|block| memory::push(arrivals, (block as u32, index as u32)))?;
            }
        }
        arrivals.sort_unstable();
        arrivals.dedup();
        // A wide range of targets gives many blocks the same events, and the host is asked once.
        let (mut previous, mut rate) = (&[][..], Interval::ZERO);
        for into_block in arrivals.chunk_by(|a, b| a.0 == b.0) {
            if !events_of(into_block).eq(events_of(previous)) {
                let is_certain = |event: usize| spans[event].0 == spans[event].1;
                (previous, rate) = (into_block, selection.rate(outflow, events_of(into_block), is_certain)?);
            }
            found(into_block[0].0 as usize, rate)?;
        }
        Ok(())
    }

    /// The rate into all blocks but one, for the macro-state of the last [`Self::each_block`].
    pub fn leaving(&mut self, outflow: &Outflow, block: usize) -> Result<Interval> {
        let spans = &self.spans;
        let possible = (0..spans.len()).filter(|&event| spans[event] != (block, block));
        self.selection.rate(outflow, possible, |event| block < spans[event].0 || spans[event].1 < block)
    }
}

fn events_of(arrivals: &[(u32, u32)]) -> impl Iterator<Item = usize> + '_ {
    arrivals.iter().map(|&(_, event)| event as usize)
}

/// The events that can lead into a set of blocks, those that must coming first.
#[derive(Default)]
struct Selection(Vec<Event>);

impl Selection {
    fn rate(
        &mut self,
        outflow: &Outflow,
        possible: impl Iterator<Item = usize>,
        is_certain: impl Fn(usize) -> bool,
    ) -> Result<Interval> {
        let (events, mut certain) = (&mut self.0, 0);
        events.clear();
        for event in possible {
            memory::push(events, outflow.events[event])?;
            if is_certain(event) {
                let last = events.len() - 1;
                events.swap(certain, last);
                certain += 1;
            }
        }
        let joint = |group: &[Event]| outflow.joint(group, group.iter().map(|event| event.rate).sum());
        let mut rate = joint(events)?;
        if certain < events.len() {
            rate =
                outflow.agree(Interval::new(0.0, rate.upper), unbounded_above(joint(&events[..certain])?))?;
        }
        if !outflow.total_binds() {
            return Ok(rate);
        }
        let others_at_least = sub_down(outflow.sum.lower, end_sums(events.iter()).0.upper);
        let others_at_most = sub_up(outflow.sum.upper, end_sums(events[..certain].iter()).1.lower);
        outflow.agree(rate, outflow.total - Interval::new(others_at_least, others_at_most))
    }
}

fn unbounded_above(rate: Interval) -> Interval {
    Interval::new(rate.lower, f64::INFINITY)
}
