//! What the host knows of the levels that are not explored.

use super::MAX_LEVEL;
use super::envelope::Envelope;
use crate::numeric::Side;
use crate::{Error, Result};
use std::ops::Range;

/// Bounds on how fast the chain leaves each level of a band.
///
/// They bound averages over one stay in the level: from each of its states, the probability that the stay
/// ends with that kind of jump, divided by its expected length. Bounds on the rates of single states are
/// such bounds, and so are those of [`super::exit_rate`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rates {
    /// The host gives the numbers.
    Stated {
        /// A positive lower bound on the rate down.
        down: f64,
        /// Upper bounds on the rates of jumps up by 1, 2, ... levels. There are no longer jumps.
        up: Vec<f64>,
    },
    /// No level of the band is worse than this level, whose rates the library derives from its states.
    LikeLevel(usize),
}

/// What is known of the levels that are not explored: bands of levels in ascending order, each reaching to
/// the next. The levels below the first band are always solved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tail {
    /// Where each band begins, and what is claimed of it; nothing for an enumerated band.
    pub(super) bands: Vec<(usize, Option<Claim>)>,
    pub(super) last_level: Option<usize>,
    pub(super) detour: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Claim {
    pub rates: Rates,
    pub rewards: [Envelope; 2],
}

impl Tail {
    /// An infinite tail without bands. It needs at least one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a band that begins at level `from`, with these rates and with rewards between two envelopes.
    pub fn band(mut self, from: usize, rates: Rates, least: Envelope, greatest: Envelope) -> Self {
        self.bands.push((from, Some(Claim { rates, rewards: [least, greatest] })));
        self
    }

    /// Adds a band whose levels are enumerated, so that nothing is assumed of their rates and rewards.
    /// Each is analysed on its own, which is much cheaper than solving them together.
    pub fn enumerated(mut self, from: usize) -> Self {
        self.bands.push((from, None));
        self
    }

    /// States that no state lies above `level`. The rates of a finite tail need not be stable.
    pub fn last_level(mut self, level: usize) -> Self {
        self.last_level = Some(level);
        self
    }

    /// States that each state can be reached without passing more than `levels` above its own level, or is
    /// among the [`super::Generator::hidden_states`]. That many levels are explored ahead of those solved.
    /// The default is one less than the longest upward jump met so far.
    pub fn detour(mut self, levels: usize) -> Self {
        self.detour = Some(levels);
        self
    }

    /// Each band with its levels; those of the final one run to `usize::MAX`.
    pub(super) fn spans(&self) -> impl Iterator<Item = (Range<usize>, Option<&Claim>)> {
        let ends = self.bands.iter().skip(1).map(|band| band.0).chain([usize::MAX]);
        self.bands.iter().zip(ends).map(|((from, claim), end)| (*from..end, claim.as_ref()))
    }

    /// The level after the last one of an enumerated band.
    pub(super) fn enumerated_depth(&self) -> usize {
        self.spans().filter(|(_, claim)| claim.is_none()).map(|(levels, _)| levels.end).max().unwrap_or(0)
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.bands.is_empty() {
            return Err(Error::argument("a tail needs at least one band"));
        }
        if let Some(pair) = self.bands.windows(2).find(|pair| pair[0].0 >= pair[1].0) {
            let (first, second) = (pair[0].0, pair[1].0);
            return Err(Error::argument(format!("bands must ascend, but level {second} follows {first}")));
        }
        check_level("a detour", self.detour.unwrap_or(0))?;
        for (from, claim) in &self.bands {
            check_level("the start of a band", *from)?;
            if let Some(claim) = claim {
                claim.rates.check(*from)?;
                Side::BOTH.into_iter().try_for_each(|side| claim.rewards[side as usize].check(side))?;
                let [below, above] = Side::BOTH.map(|side| claim.rewards[side as usize].ceiling(side));
                if -below.at(*from) > above.at(*from) {
                    return Err(Error::argument(format!("the reward bounds of level {from} are inverted")));
                }
            }
        }
        Ok(())
    }
}

impl Rates {
    fn check(&self, from: usize) -> Result<()> {
        let cause = match self {
            Self::LikeLevel(level) => return check_level("the level that a band is like", *level),
            Self::Stated { down, .. } if !(*down > 0.0 && down.is_finite()) => format!(
                "the rate down must be positive and finite, not {down}; where single states have none, \
                 derive it from an enumerated level or from a model of the phases"
            ),
            Self::Stated { up, .. } => match up.iter().find(|rate| !(**rate >= 0.0 && rate.is_finite())) {
                Some(rate) => format!("a rate up must be finite and not negative, not {rate}"),
                None => return check_level("the longest jump", up.len()),
            },
        };
        Err(Error::argument(format!("in the band from level {from}, {cause}")))
    }
}

fn check_level(what: &str, level: usize) -> Result<()> {
    if level > MAX_LEVEL {
        return Err(Error::argument(format!("{what} may be at most {MAX_LEVEL}, not {level}")));
    }
    Ok(())
}
