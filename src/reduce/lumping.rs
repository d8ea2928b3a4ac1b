//! A chain reduced to its blocks.

use super::corners::Corners;
use super::explicit::Explicit;
use super::interval_chain::IntervalChain;
use super::outflow::Outflow;
use super::staircases::Staircases;
use super::{Events, PartialOrder, Partition, Side};
use crate::run::Run;
use crate::{ChainType, Error, Model, Options, Result};
use std::borrow::Cow;

/// How the rows of a block's states become one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The least and the greatest rate into each block. Needs no order.
    Interval,
    /// A lower and an upper chain in the order of the blocks, from the rates of single events.
    Ll,
    /// Likewise, with the joint rate of the events that lead to one block.
    Ll1,
    /// Likewise, with the joint rates of all events above and below each block. The tightest of the three.
    Ll2,
}

/// Small chains on the blocks of a partition, from which measures of a large chain are bounded.
///
/// Making one fails with [`crate::ErrorKind::LimitExceeded`] if the time runs out or the observer cancels.
#[derive(Clone, Debug)]
pub struct Lumping {
    pub(super) chain_type: ChainType,
    pub(super) partition: Partition,
    pub(super) chains: Chains,
}

#[derive(Clone, Debug)]
pub(super) enum Chains {
    Interval(Box<IntervalChain>),
    /// The lower and the upper matrix.
    TotalOrder([Staircases; 2]),
    /// One for each side on which every block has a corner.
    PartialOrder(PartialOrder, Vec<Corners>),
}

impl Lumping {
    /// Lumps a chain that is described by events. The macro-states are the blocks, or `coarser` joins them
    /// into fewer, in any order. Measures and bounds are by macro-state either way.
    pub fn from_events(
        events: &dyn Events,
        coarser: Option<&Partition>,
        method: Method,
        options: &Options,
    ) -> Result<Self> {
        let partition = coarser.cloned().map_or_else(|| Partition::singletons(events.macro_states()), Ok)?;
        Self::new(events, partition, method, false, &Run::new(options)?)
    }

    /// Lumps every chain of a model. All rows are known, so the three kinds of LL give the same chains.
    pub fn from_model(
        model: &Model,
        partition: &Partition,
        method: Method,
        options: &Options,
    ) -> Result<Self> {
        Self::of_model(model, partition, method, &Run::new(options)?)
    }

    /// Lumps a point chain that is monotone in `order`, which is checked: each block takes the row of a state
    /// above all its members, and for the lower chain of one below. A side without such states is left out.
    pub fn from_monotone_model(
        model: &Model,
        partition: &Partition,
        order: &PartialOrder,
        options: &Options,
    ) -> Result<Self> {
        Self::of_monotone_model(model, partition, order, &Run::new(options)?)
    }

    pub(super) fn of_model(model: &Model, partition: &Partition, method: Method, run: &Run) -> Result<Self> {
        let method = if method == Method::Interval { method } else { Method::Ll };
        Self::new(&Explicit(model), partition.try_clone()?, method, model.is_lower_only(), run)
    }

    pub(super) fn of_monotone_model(
        model: &Model,
        partition: &Partition,
        order: &PartialOrder,
        run: &Run,
    ) -> Result<Self> {
        let corners = Corners::on_either_side(model, partition, order, run)?;
        let chains = Chains::PartialOrder(order.clone(), corners);
        Ok(Self { chain_type: model.chain_type(), partition: partition.try_clone()?, chains })
    }

    fn new(
        events: &dyn Events,
        partition: Partition,
        method: Method,
        lower_only: bool,
        run: &Run,
    ) -> Result<Self> {
        let mut outflow = Outflow::new(events, &partition, run)?;
        let chains = match method {
            Method::Interval => Chains::Interval(Box::new(IntervalChain::new(&mut outflow, lower_only)?)),
            _ => Chains::TotalOrder(Staircases::pair(&mut outflow, method)?),
        };
        Ok(Self { chain_type: events.chain_type(), partition, chains })
    }

    /// Which block each state or macro-state is in.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// The chain on the blocks that gives the bounds on `side`: the interval chain, whichever the side; or
    /// Vincent's monotone chain; or the chain of the corners in a partial order.
    pub fn bounding_chain(&self, side: Side, options: &Options) -> Result<Cow<'_, Model>> {
        match &self.chains {
            Chains::TotalOrder(pair) => {
                pair[side as usize].monotone_model(None, &Run::new(options)?).map(Cow::Owned)
            }
            _ => self.lumped_chain(side),
        }
    }

    /// Like [`Self::bounding_chain`], but for LL the chain before it is made monotone. Its rows bound those
    /// of the states, but its measures bound nothing unless one of the two chains is monotone.
    pub fn lumped_chain(&self, side: Side) -> Result<Cow<'_, Model>> {
        match &self.chains {
            Chains::Interval(chain) => Ok(Cow::Borrowed(&chain.model)),
            Chains::TotalOrder(pair) => pair[side as usize].model().map(Cow::Owned),
            Chains::PartialOrder(_, sides) => sides
                .iter()
                .find(|corners| corners.side == side)
                .map(|corners| Cow::Borrowed(&corners.chain.model))
                .ok_or_else(|| Error::unsupported("on that side of the order, some block has no bound")),
        }
    }
}
