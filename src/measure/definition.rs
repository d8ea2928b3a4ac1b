//! The quantities that can be asked of a model.

use crate::numeric::{Interval, Number};
use crate::{ChainType, Error, Model, Result, Reward, StateSet};

/// Which extreme over the chains of a model is enclosed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimum {
    /// The least value.
    Min,
    /// The greatest value.
    Max,
    /// Both, and so the value of every chain.
    Range,
}

/// A closed span of steps or of time. Ends that are equal as [`Number`]s, to some 21 digits, mean one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// Its start.
    pub from: Number,
    /// Its end, which may be infinite.
    pub to: Number,
}

impl Window {
    /// From 0 on, for ever.
    pub const UNBOUNDED: Self =
        Self { from: Number { value: 0.0, tail: 0.0 }, to: Number { value: f64::INFINITY, tail: 0.0 } };

    /// From 0 to `to`.
    pub fn up_to(to: impl Into<Number>) -> Self {
        Self::between(0.0, to)
    }

    /// From `from` to `to`.
    pub fn between(from: impl Into<Number>, to: impl Into<Number>) -> Self {
        Self { from: from.into(), to: to.into() }
    }

    /// The single moment `time`.
    pub fn at(time: impl Into<Number>) -> Self {
        let time = time.into();
        Self::between(time, time)
    }

    /// Holds the length of a window that ends.
    pub(crate) fn duration(self) -> Interval {
        if self.from == self.to {
            Interval::ZERO
        } else {
            self.to.less(self.from).intersect(Interval::NONNEGATIVE)
        }
    }
}

/// A quantity that has a value for each chain and starting state. Times of a DTMC are whole steps.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Measure<'a> {
    /// The probability that the next transition leads into `target`.
    Next {
        /// The states to enter.
        target: &'a StateSet,
    },
    /// The probability of being in `target` at some time in the window, and in `safe` at all times before.
    Until {
        /// The states to stay in; `None` for all.
        safe: Option<&'a StateSet>,
        /// The states to reach.
        target: &'a StateSet,
        /// When to reach them.
        window: Window,
    },
    /// The probability of being in `safe` throughout the window.
    Globally {
        /// The states to stay in.
        safe: &'a StateSet,
        /// When to stay there.
        window: Window,
    },
    /// The expected reward until `target` is reached; infinite for a chain that may miss it.
    RewardUntil {
        /// What is earned.
        reward: &'a Reward,
        /// The states to reach.
        target: &'a StateSet,
    },
    /// The expected steps or time until `target` is reached (the MTTF); infinite if it may be missed.
    TimeUntil {
        /// The states to reach.
        target: &'a StateSet,
    },
    /// The expected reward earned before `time`.
    Cumulative {
        /// What is earned.
        reward: &'a Reward,
        /// The horizon.
        time: Number,
    },
    /// The expected state reward at `time`.
    Instantaneous {
        /// What is earned; its transition rewards do not count.
        reward: &'a Reward,
        /// The moment.
        time: Number,
    },
    /// The long-run share of steps or time spent in `states`.
    LongRunShare {
        /// The states that count.
        states: &'a StateSet,
    },
    /// The long-run reward per step or unit of time.
    LongRunReward {
        /// What is earned.
        reward: &'a Reward,
    },
}

impl<'a> Measure<'a> {
    /// The probability of ever reaching `target`.
    pub fn reach(target: &'a StateSet) -> Self {
        Self::Until { safe: None, target, window: Window::UNBOUNDED }
    }

    /// The reward structure, if the measure has one.
    pub fn reward(&self) -> Option<&'a Reward> {
        match *self {
            Self::RewardUntil { reward, .. }
            | Self::Cumulative { reward, .. }
            | Self::Instantaneous { reward, .. }
            | Self::LongRunReward { reward } => Some(reward),
            _ => None,
        }
    }

    /// The span of time that the measure looks at.
    pub fn window(&self) -> Window {
        match *self {
            Self::Until { window, .. } | Self::Globally { window, .. } => window,
            Self::Cumulative { time, .. } => Window::up_to(time),
            Self::Instantaneous { time, .. } => Window::at(time),
            _ => Window::UNBOUNDED,
        }
    }

    /// Refuses sets, rewards and times that do not fit the model.
    pub(crate) fn check_fits(&self, model: &Model) -> Result<()> {
        let sets = match *self {
            Self::Until { safe, target, .. } => [safe, Some(target)],
            Self::Next { target } | Self::RewardUntil { target, .. } | Self::TimeUntil { target } => {
                [Some(target), None]
            }
            Self::Globally { safe: states, .. } | Self::LongRunShare { states } => [Some(states), None],
            _ => [None, None],
        };
        sets.into_iter().flatten().try_for_each(|set| set.check_universe(model.states()))?;
        self.reward().map(|reward| reward.check_fits(model)).transpose()?;
        let Window { from, to } = self.window();
        let may_be_endless = !matches!(self, Self::Cumulative { .. });
        if !(from.value >= 0.0
            && from.value.is_finite()
            && from <= to
            && (may_be_endless || to.value.is_finite()))
        {
            return Err(Error::argument(format!(
                "[{}, {}] is not a valid span of time",
                from.value, to.value
            )));
        }
        let whole = |time: Number| time.value.is_infinite() || (time.is_whole() && time.value < 9e15);
        if model.chain_type() == ChainType::Dtmc
            && let Some(time) = [from, to].into_iter().find(|&time| !whole(time))
        {
            return Err(not_whole_steps(time));
        }
        Ok(())
    }
}

pub(crate) fn not_whole_steps(time: Number) -> Error {
    let nearly = if time.value.fract() == 0.0 && time.value < 9e15 { "a fraction near " } else { "" };
    Error::argument(format!("a DTMC takes a whole number of steps below 9e15, not {nearly}{}", time.value))
}
