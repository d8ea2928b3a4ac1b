//! The description of a chain whose states are never listed.

use crate::{ChainType, Interval, Result};
use std::ops::RangeInclusive;

/// Something that can happen in the states of one macro-state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// The least macro-state that it can lead to.
    pub lowest: usize,
    /// The greatest macro-state that it can lead to.
    pub highest: usize,
    /// Holds its probability or rate in every state of the macro-state, so starts at 0 if some state lacks it.
    pub rate: Interval,
    /// Free for the host, to know the event again in [`Events::joint_rate`].
    pub tag: u64,
}

impl Event {
    /// An event that always leads to the macro-state `target`.
    pub fn to(target: usize, rate: impl Into<Interval>) -> Self {
        Self::within(target..=target, rate)
    }

    /// An event that leads to one of `targets`; which one may depend on the state.
    pub fn within(targets: RangeInclusive<usize>, rate: impl Into<Interval>) -> Self {
        Self { lowest: *targets.start(), highest: *targets.end(), rate: rate.into(), tag: 0 }
    }

    /// The same event with a tag.
    pub fn tagged(self, tag: u64) -> Self {
        Self { tag, ..self }
    }
}

/// A chain told by macro-states, which are disjoint sets of its states, and by the events in each.
///
/// The bounds are as true as this description. Its methods run on the calling thread, in any order.
///
/// ```
/// use chainbounds::reduce::{Event, Events, Lumping, Method};
/// use chainbounds::{ChainType, Interval, Measure, Optimum, Options, Result, StateSet};
///
/// /// 60 machines that fail at different rates (2^60 states), told apart by how many are broken.
/// struct Machines;
///
/// impl Events for Machines {
///     fn chain_type(&self) -> ChainType {
///         ChainType::Ctmc
///     }
///     fn macro_states(&self) -> usize {
///         61
///     }
///     fn events(&self, broken: usize, events: &mut Vec<Event>) -> Result<()> {
///         if broken < 60 {
///             let working = Interval::point((60 - broken) as f64);
///             events.push(Event::to(broken + 1, working * Interval::new(0.0010, 0.0011)));
///         }
///         if broken > 0 {
///             events.push(Event::to(broken - 1, 1.0));
///         }
///         Ok(())
///     }
/// }
///
/// let options = Options::default();
/// let lumping = Lumping::from_events(&Machines, None, Method::Interval, &options)?;
/// let down = StateSet::from_fn(61, |broken| broken >= 3)?;
/// let share = lumping.bound(&Measure::LongRunShare { states: &down }, Optimum::Range, &options)?.at(0);
/// assert!(2.0e-4 < share.lower && share.upper < 2.8e-4);
/// # Ok::<(), chainbounds::Error>(())
/// ```
pub trait Events {
    /// Whether events have probabilities or rates.
    fn chain_type(&self) -> ChainType;

    /// The number of macro-states. They are numbered from 0, in the order that the bounds use.
    fn macro_states(&self) -> usize;

    /// Appends every event that can happen in some state of `macro_state`; none if it is absorbing.
    ///
    /// In a DTMC staying put is an event too, so the probabilities in each state sum to 1.
    fn events(&self, macro_state: usize, events: &mut Vec<Event>) -> Result<()>;

    /// Holds the sum of the rates of `group` in every state of `macro_state`. This tightens the bounds
    /// where the events cannot all be at their extremes in the same state. By default nothing is known.
    fn joint_rate(&self, macro_state: usize, group: &[Event]) -> Result<Interval> {
        let _ = (macro_state, group);
        Ok(Interval::NONNEGATIVE)
    }
}
