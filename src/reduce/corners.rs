//! Lumping a chain that is monotone in a partial order: Algorithm 4 of Bušić and Fourneau, and its lower twin.
//!
//! A corner of a block is a state above all its members. Let a small chain move from each block as the corner
//! does. If the large chain is below the corner of the small one's block, monotonicity lets both move so that
//! this stays true. The reward of a block must therefore cover every state below its corner, not only its own.

use super::interval_chain::IntervalChain;
use super::outflow::Outflow;
use super::transport::TIE;
use super::{Event, Events, PartialOrder, Partition, Side, checkpoint};
use crate::run::Run;
use crate::{ChainType, Error, Interval, Model, Result, memory};

/// The corners on one side, and the chain of their rows.
#[derive(Clone, Debug)]
pub(super) struct Corners {
    pub side: Side,
    states: Vec<usize>,
    pub chain: IntervalChain,
}

impl Corners {
    /// Checks that `model` is monotone, and lumps it on each side where all blocks have corners.
    pub fn on_either_side(
        model: &Model,
        partition: &Partition,
        order: &PartialOrder,
        run: &Run,
    ) -> Result<Vec<Self>> {
        partition.check_states(model.states())?;
        if let Some((lesser, greater)) = order.find_monotonicity_fault(model, run)? {
            let cause = format!("the chain is not monotone: its row is not below that of state {greater}");
            return Err(Error::unsupported(cause).at_state(lesser));
        }
        // Each pair may miss the order by a tie, and (1 + TIE)^height is less than 1 + error. Between these
        // bounds there is a row that is above that of a member exactly.
        let error = 2.0 * TIE * f64::from(order.height());
        let slack = Interval::ONE + Interval::new(-error, error);
        let (blocks, mut sides) = (Partition::singletons(partition.blocks())?, Vec::new());
        for side in Side::BOTH {
            if let Some(states) = find_corners(partition, order, side, run)? {
                let rows = CornerRows { model, partition, corners: &states, slack };
                let chain = IntervalChain::new(&mut Outflow::new(&rows, &blocks, run)?, false)?;
                sides.push(Self { side, states, chain });
            }
        }
        if sides.is_empty() {
            let cause = "some block has no state above all its members, and some block none below";
            return Err(Error::unsupported(cause));
        }
        Ok(sides)
    }

    /// For each block, the greatest value of a state that its corner bounds.
    pub fn envelope(&self, order: &PartialOrder, mut values: Vec<f64>) -> Result<Vec<f64>> {
        order.raise_to_monotone(&mut values, self.side);
        memory::collect(self.states.iter().map(|&corner| values[corner]))
    }
}

/// For each block a nearest state that is on `side` of all its members, or `None` if some block has none.
fn find_corners(
    partition: &Partition,
    order: &PartialOrder,
    side: Side,
    run: &Run,
) -> Result<Option<Vec<usize>>> {
    let mut corners = memory::with_capacity(partition.blocks())?;
    // A search marks what it reaches with its number. What all searches of a block reach is common.
    let (mut reached, mut common) = (Vec::new(), Vec::new());
    let (mut marks, mut searches) = (memory::filled(0usize, partition.states())?, 0);
    for block in 0..partition.blocks() {
        let is_outermost =
            |&state: &usize| order.neighbours(state, side).all(|s| partition.block_of(s) != block);
        let outermost = partition.members(block).filter(is_outermost);
        if outermost.clone().count() == 1 {
            corners.extend(outermost);
            continue;
        }
        for (index, member) in outermost.enumerate() {
            checkpoint(run, "finding corners", block, partition.blocks())?;
            searches += 1;
            reached.clear();
            memory::push(&mut reached, member)?;
            marks[member] = searches;
            let mut place = 0;
            while let Some(&state) = reached.get(place) {
                for next in order.neighbours(state, side) {
                    if std::mem::replace(&mut marks[next], searches) != searches {
                        memory::push(&mut reached, next)?;
                    }
                }
                place += 1;
            }
            if index == 0 {
                std::mem::swap(&mut common, &mut reached);
            }
            common.retain(|&state| marks[state] == searches);
        }
        match common.iter().min_by_key(|&&state| order.level(state, side)) {
            Some(&corner) => corners.push(corner),
            None => return Ok(None),
        }
    }
    Ok(Some(corners))
}

/// The blocks as macro-states, each with the transitions of its corner.
struct CornerRows<'a> {
    model: &'a Model,
    partition: &'a Partition,
    corners: &'a [usize],
    slack: Interval,
}

impl Events for CornerRows<'_> {
    fn chain_type(&self) -> ChainType {
        self.model.chain_type()
    }

    fn macro_states(&self) -> usize {
        self.corners.len()
    }

    fn events(&self, block: usize, events: &mut Vec<Event>) -> Result<()> {
        self.model.row(self.corners[block]).try_for_each(|jump| {
            memory::push(
                events,
                Event::to(self.partition.block_of(jump.target), jump.enclosure() * self.slack),
            )
        })
    }
}
