//! The events of one macro-state, validated, and what is known of their sums.

use super::{Event, Events, Partition, checkpoint};
use crate::model::NEGLIGIBLE_MASS;
use crate::numeric::round::{div_down, div_up, mul_up};
use crate::run::Run;
use crate::{ChainType, Error, Interval, ModelBuilder, Result};

/// Leaves room above every total rate for a uniformisation constant.
pub(super) const GREATEST_TOTAL_RATE: f64 = 1e280;

/// A model takes bounds that fill a row to within a few ulps for filling it. Moving bounds apart by this
/// much, relatively, settles the doubt.
pub(super) const ROOM: f64 = 4.0 * NEGLIGIBLE_MASS;

/// Bounds that are relatively this close differ by rounding alone, so the host is not asked for better.
const ROUNDING: f64 = 1e-13;

/// The events that are read between two looks at the clock.
const EVENTS_PER_CHECKPOINT: usize = 4096;

/// Reads the macro-states of a description one at a time.
pub(super) struct Outflow<'a> {
    source: &'a dyn Events,
    pub partition: &'a Partition,
    run: &'a Run<'a>,
    macro_state: usize,
    /// The events that can happen. Callers may reorder them.
    pub events: Vec<Event>,
    /// The sum of their rates.
    pub sum: Interval,
    /// Holds the total rate in every state: within `sum`, and 1 in a DTMC.
    pub total: Interval,
    /// Takes the probabilities of a DTMC that miss a sum of 1 to the rescaled ones, as for a model.
    rescaling: Interval,
    loaded: usize,
    events_until_checkpoint: usize,
}

impl<'a> Outflow<'a> {
    pub fn new(source: &'a dyn Events, partition: &'a Partition, run: &'a Run<'a>) -> Result<Self> {
        partition.check_states(source.macro_states())?;
        Ok(Self {
            source,
            partition,
            run,
            macro_state: 0,
            events: Vec::new(),
            sum: Interval::ZERO,
            total: Interval::ZERO,
            rescaling: Interval::ONE,
            loaded: 0,
            events_until_checkpoint: 0,
        })
    }

    pub fn chain_type(&self) -> ChainType {
        self.source.chain_type()
    }

    /// Moves on to `macro_state`.
    pub fn load(&mut self, macro_state: usize) -> Result<()> {
        if self.events_until_checkpoint == 0 {
            checkpoint(self.run, "lumping", self.loaded, self.partition.states())?;
            self.events_until_checkpoint = EVENTS_PER_CHECKPOINT;
        }
        (self.macro_state, self.loaded) = (macro_state, self.loaded + 1);
        self.read_events().map_err(|error| error.at_state(macro_state))?;
        let work: usize = self.events.iter().map(|event| event.highest - event.lowest + 1).sum();
        self.events_until_checkpoint = self.events_until_checkpoint.saturating_sub(work + 1);
        Ok(())
    }

    fn read_events(&mut self) -> Result<()> {
        self.events.clear();
        self.source.events(self.macro_state, &mut self.events)?;
        self.events.iter().try_for_each(|event| check_event(event, self.partition.states()))?;
        self.events.retain(|event| event.rate.upper > 0.0);
        let discrete = self.chain_type() == ChainType::Dtmc;
        if discrete {
            self.rescale()?;
        }
        self.sum = self.events.iter().map(|event| event.rate).sum();
        if self.sum.upper > GREATEST_TOTAL_RATE {
            return Err(Error::unsupported(format!(
                "lumping needs total rates below {GREATEST_TOTAL_RATE:e}"
            )));
        }
        self.total = if discrete { Interval::ONE } else { self.joint(&self.events, self.sum)? };
        Ok(())
    }

    fn rescale(&mut self) -> Result<()> {
        if self.events.is_empty() {
            self.events.push(Event::to(self.macro_state, 1.0));
        }
        let (least, most) = end_sums(self.events.iter());
        let tolerance = ModelBuilder::DEFAULT_ROW_SUM_TOLERANCE;
        if least.lower > 1.0 + tolerance || most.upper < 1.0 - tolerance {
            let sum = least.hull(most);
            return Err(Error::model(format!("the probabilities of the events sum to {sum:.9}, not to 1")));
        }
        self.rescaling = Interval::new(div_down(1.0, least.upper.max(1.0)), div_up(1.0, most.lower.min(1.0)));
        if !self.events.iter().all(|event| is_settled(event.rate)) {
            // Events that fill the row to within a few ulps must leave no mass that the others have to take.
            self.rescaling.upper = mul_up(self.rescaling.upper, 1.0 + ROOM);
        }
        if self.rescaling != Interval::ONE {
            self.events.iter_mut().for_each(|event| event.rate = event.rate * self.rescaling);
        }
        Ok(())
    }

    /// Narrows `known`, which holds the sum of the rates of `group`, by what the host knows.
    #[inline]
    pub fn joint(&self, group: &[Event], known: Interval) -> Result<Interval> {
        if is_settled(known) {
            return Ok(known);
        }
        let at_state = |error: Error| error.at_state(self.macro_state);
        let answer = self.source.joint_rate(self.macro_state, group).map_err(at_state)?;
        if !(answer.lower <= answer.upper && answer.lower < f64::INFINITY) {
            let cause = format!("the joint rate [{}, {}] is no interval", answer.lower, answer.upper);
            return Err(at_state(Error::model(cause)));
        }
        // The host may have added up its rates without directed rounding.
        let error = (self.events.len() + 2) as f64 * f64::EPSILON;
        self.agree(known, answer * self.rescaling * Interval::new(1.0 - error, 1.0 + error))
    }

    /// The common part of two enclosures of one sum of rates.
    #[inline]
    pub fn agree(&self, one: Interval, other: Interval) -> Result<Interval> {
        let common = one.intersect(other);
        if common.lower <= common.upper {
            return Ok(common);
        }
        let cause = format!("the rates contradict each other: one sum lies in {one:.9} and in {other:.9}");
        Err(Error::model(cause).at_state(self.macro_state))
    }

    /// Whether knowing the total says more than the single rates do.
    pub fn total_binds(&self) -> bool {
        self.total != self.sum && !is_settled(self.sum)
    }
}

/// Enclosures of the sum of the least rates, and of the sum of the greatest.
pub(super) fn end_sums<'a>(events: impl Iterator<Item = &'a Event>) -> (Interval, Interval) {
    events.fold((Interval::ZERO, Interval::ZERO), |(least, most), event| {
        (least + event.rate.lower.into(), most + event.rate.upper.into())
    })
}

/// Whether `lower` is below `upper` by more than rounding.
#[inline]
pub(super) fn clearly_below(lower: f64, upper: f64) -> bool {
    lower < upper * (1.0 - ROUNDING)
}

#[inline]
fn is_settled(rate: Interval) -> bool {
    !clearly_below(rate.lower, rate.upper)
}

#[inline]
fn check_event(event: &Event, macro_states: usize) -> Result<()> {
    let Event { lowest, highest, rate: Interval { lower, upper }, .. } = *event;
    if lowest > highest || highest >= macro_states {
        let last = macro_states - 1;
        let cause = format!("an event leads to {lowest} to {highest}, which is no range within 0 to {last}");
        return Err(Error::model(cause));
    }
    if !(0.0 <= lower && lower <= upper && upper.is_finite()) {
        let cause = format!("the rate [{lower}, {upper}] of an event is negative, inverted or not finite");
        return Err(Error::model(cause));
    }
    Ok(())
}
