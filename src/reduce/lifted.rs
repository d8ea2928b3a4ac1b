//! A measure on the states, turned into a measure on the blocks that bounds it from one side.
//!
//! Each measure is the mean of a function of the path that grows with its reward and its sets, except that a
//! reward until a target falls as the target grows. Replacing each part by an envelope moves the function one
//! way on every path.

use super::Side;
use crate::{ChainType, Error, Interval, Measure, Result, Reward, StateSet, memory};

/// Takes a value for each state to a value for each block that is no less than that of any state the chain
/// can be in while the small chain is in that block.
pub(super) type Envelope<'a> = &'a dyn Fn(Vec<f64>) -> Result<Vec<f64>>;

/// The parts of a measure, on the blocks.
pub(super) struct Lifted<'a> {
    original: Measure<'a>,
    safe: StateSet,
    target: StateSet,
    reward: Reward,
    /// Whether every part is the same in all blocks, so that the bound is the trivial one.
    pub is_flat: bool,
}

impl<'a> Lifted<'a> {
    pub fn new(measure: &Measure<'a>, states: usize, end: Side, envelope: Envelope) -> Result<Self> {
        let mut is_flat = true;
        let mut lift = |side: Side, value: &dyn Fn(usize) -> Interval| -> Result<Vec<f64>> {
            let upper = side == Side::Upper;
            let oriented = |state| if upper { value(state).upper } else { -value(state).lower };
            let mut values = envelope(memory::collect((0..states).map(oriented))?)?;
            is_flat &= values.iter().all(|&value| value == values[0]);
            values.iter_mut().for_each(|value| *value = if upper { *value } else { 0.0 - *value });
            Ok(values)
        };
        let mut lift_set = |side, member: &dyn Fn(usize) -> bool| {
            let values = lift(side, &|state| f64::from(u8::from(member(state))).into())?;
            StateSet::from_fn(values.len(), |block| values[block] > 0.0)
        };
        let (safe, target) = sets(measure);
        let starts_now = measure.window().from.value() == 0.0;
        let in_target = |state| target.is_some_and(|target| target.contains(state));
        // Once the window is open, a target state need not be safe. Counting it so can only help the envelope.
        let in_safe =
            |state| safe.is_none_or(|safe| safe.contains(state)) || (starts_now && in_target(state));
        let safe = lift_set(end, &in_safe)?;
        let target = lift_set(if ends_at_target(measure) { end.opposite() } else { end }, &in_target)?;
        let mut reward = Reward::default();
        if let Some(earned) = measure.reward() {
            reward = reward.with_states(lift(end, &|state| earned.state_enclosure(state))?, None)?;
        }
        Ok(Self { original: *measure, safe, target, reward, is_flat })
    }

    pub fn measure(&self) -> Measure<'_> {
        let Self { safe, target, reward, .. } = self;
        match self.original {
            Measure::Next { .. } => Measure::Next { target },
            Measure::Until { window, .. } => Measure::Until { safe: Some(safe), target, window },
            Measure::Globally { window, .. } => Measure::Globally { safe, window },
            Measure::RewardUntil { .. } => Measure::RewardUntil { reward, target },
            Measure::TimeUntil { .. } => Measure::TimeUntil { target },
            Measure::Cumulative { time, .. } => Measure::Cumulative { reward, time },
            Measure::Instantaneous { time, .. } => Measure::Instantaneous { reward, time },
            Measure::LongRunShare { .. } => Measure::LongRunShare { states: target },
            Measure::LongRunReward { .. } => Measure::LongRunReward { reward },
        }
    }

    /// The blocks whose entry decides the measure, so that what follows does not matter.
    pub fn decided(&self) -> Result<Option<StateSet>> {
        let stops = match self.original {
            Measure::Until { window, .. } | Measure::Globally { window, .. } => window.from.value() == 0.0,
            measure => ends_at_target(&measure),
        };
        let decides = |block| self.target.contains(block) || !self.safe.contains(block);
        stops.then(|| StateSet::from_fn(self.safe.universe(), decides)).transpose()
    }
}

/// The states to stay in, and the states to reach or count.
fn sets<'a>(measure: &Measure<'a>) -> (Option<&'a StateSet>, Option<&'a StateSet>) {
    match *measure {
        Measure::Until { safe, target, .. } => (safe, Some(target)),
        Measure::Globally { safe, .. } => (Some(safe), None),
        Measure::Next { target }
        | Measure::RewardUntil { target, .. }
        | Measure::TimeUntil { target }
        | Measure::LongRunShare { states: target } => (None, Some(target)),
        Measure::Cumulative { .. } | Measure::Instantaneous { .. } | Measure::LongRunReward { .. } => {
            (None, None)
        }
    }
}

/// Whether the measure adds up time or reward until a target.
pub(super) fn ends_at_target(measure: &Measure) -> bool {
    matches!(measure, Measure::RewardUntil { .. } | Measure::TimeUntil { .. })
}

/// Whether the measure has transition rewards that count.
pub(super) fn earns_on_transitions(measure: &Measure) -> bool {
    !matches!(measure, Measure::Instantaneous { .. })
        && measure.reward().is_some_and(|reward| reward.transitions().is_some())
}

/// Refuses what lumping cannot bound. Returns an interval that holds the measure on any chain.
pub(super) fn any_value(measure: &Measure, states: usize, chain_type: ChainType) -> Result<Interval> {
    let (safe, target) = sets(measure);
    safe.into_iter().chain(target).try_for_each(|set| set.check_universe(states))?;
    if chain_type == ChainType::Ctmc && matches!(measure, Measure::Next { .. }) {
        return Err(Error::unsupported(
            "lumping does not keep the single jumps of a CTMC, which X asks about",
        ));
    }
    if earns_on_transitions(measure) {
        return Err(Error::unsupported("a lumping keeps no transitions to reward: give state rewards"));
    }
    let least = measure.reward().and_then(Reward::states).map(|(least, _)| least);
    if let Some(given) = least.map(<[f64]>::len).filter(|&given| given != states) {
        return Err(Error::argument(format!("the reward has {given} values for {states} states")));
    }
    let has_losses = least.is_some_and(|least| least.iter().any(|&reward| reward < 0.0));
    match (has_losses, ends_at_target(measure)) {
        (true, true) => Err(Error::unsupported("lumping bounds no negative reward until a target")),
        (true, false) => Ok(Interval::ENTIRE),
        (false, false) if measure.reward().is_none() => Ok(Interval::UNIT),
        (false, _) => Ok(Interval::NONNEGATIVE),
    }
}
