//! A tail in numbers: derived from enumerated levels where it asks for that, and checked against explored ones.

use super::envelope::Envelope;
use super::explorer::Explorer;
use super::level_rates::LevelRates;
use super::tail::Claim;
use super::{Rates, Tail, loosened};
use crate::numeric::Side;
use crate::numeric::round::add_up;
use crate::run::Run;
use crate::{Error, ErrorKind, Interval, Result, memory};

/// Levels that share their bounds.
pub(super) struct Band {
    pub from: usize,
    /// A lower bound on the rate down. It is 0 if an enumerated level may not be left downward.
    pub down: f64,
    /// Upper bounds on the rates of jumps up by at least 1, 2, ... levels.
    pub up: Vec<f64>,
    /// For each [`Side`], an upper bound on the signed reward.
    pub ceilings: [Envelope; 2],
    /// The reward bounds as the host gave them; `None` for an enumerated level, which assumes nothing.
    pub stated_rewards: Option<[Envelope; 2]>,
}

impl Band {
    fn claimed(from: usize, claim: &Claim, explorer: &Explorer, run: &Run) -> Result<Self> {
        let (down, mut up) = match claim.rates {
            Rates::Stated { down, ref up } => {
                let mut at_least = memory::collect(up.iter().copied())?;
                (1..up.len()).rev().for_each(|i| at_least[i - 1] = add_up(at_least[i - 1], at_least[i]));
                (down, at_least)
            }
            Rates::LikeLevel(level) => pattern_rates(explorer, level, run)?,
        };
        up.iter_mut().for_each(|rate| *rate = loosened(*rate).upper);
        let ceilings = Side::BOTH.map(|side| claim.rewards[side as usize].ceiling(side));
        Ok(Self {
            from,
            down: loosened(down).lower,
            up,
            ceilings,
            stated_rewards: Some(claim.rewards.clone()),
        })
    }

    fn enumerated(level: usize, explorer: &Explorer, run: &Run) -> Result<Self> {
        let members = explorer.members(level);
        let (down, up) = if members.is_empty() {
            (0.0, Vec::new())
        } else {
            let rates = LevelRates::of_stays(explorer, level, run)?;
            (rates.down.rate.lower, rates.up_bounds()?)
        };
        let ceilings = Side::BOTH.map(|side| {
            let rewards = members.iter().map(|&state| side.signed(explorer.reward(state)));
            Envelope::constant(rewards.fold(f64::MIN, f64::max))
        });
        Ok(Self { from: level, down, up, ceilings, stated_rewards: None })
    }

    /// An upper bound on the levels climbed per unit of time.
    fn climb(&self) -> f64 {
        self.up.iter().copied().fold(0.0, add_up)
    }

    /// Whether the band is proved to drift downward.
    pub fn is_stable(&self) -> bool {
        self.climb() < self.down
    }

    fn up_by_at_least(&self, length: usize) -> f64 {
        self.up.get(length - 1).copied().unwrap_or(0.0)
    }

    pub fn describe_rates(&self) -> String {
        let digits = |rate: f64| Interval::point(rate).to_decimal(13);
        let mut text = format!("the rate down is at least {}", digits(self.down).0);
        for length in (1..=self.up.len()).filter(|&n| self.up_by_at_least(n) != self.up_by_at_least(n + 1)) {
            let by = if length == 1 { String::new() } else { format!(" by {length} or more") };
            text += &format!(", up{by} at most {}", digits(self.up_by_at_least(length)).1);
        }
        text + &format!(", and no jump climbs by more than {}", self.up.len())
    }

    fn check_rewards(&self, explorer: &Explorer, level: usize) -> Result<()> {
        let [below, above] = self.ceilings.each_ref().map(|ceiling| ceiling.at(level));
        let allowed = Interval::new(0.0 - below, above);
        match explorer.members(level).iter().find(|&&state| !allowed.contains(explorer.reward(state))) {
            Some(&state) => {
                let cause =
                    format!("has the reward {}, but the tail states {allowed:.11}", explorer.reward(state));
                Err(explorer.fault(state, cause))
            }
            None => Ok(()),
        }
    }

    /// Fails only on a contradiction that is proved.
    fn check_rates(&self, explorer: &Explorer, level: usize, run: &Run) -> Result<()> {
        if self.contradiction(explorer, &LevelRates::of_states(explorer, level)?).is_none() {
            return Ok(());
        }
        self.contradiction(explorer, &LevelRates::of_stays(explorer, level, run)?).map_or(Ok(()), Err)
    }

    fn contradiction(&self, explorer: &Explorer, rates: &LevelRates) -> Option<Error> {
        let (worst, direction) = if rates.down.rate.upper < self.down {
            (rates.down, "down".to_owned())
        } else {
            let (length, worst) =
                rates.up.iter().find(|(n, worst)| worst.rate.lower > self.up_by_at_least(*n))?;
            (*worst, format!("up by {length} or more"))
        };
        let (rate, stated) = (worst.rate, self.describe_rates());
        let cause =
            format!("goes {direction} at an average rate in {rate:.13}, but the tail states that {stated}");
        Some(explorer.fault(worst.state, cause))
    }
}

/// The rates of the level that a band is said to be like.
fn pattern_rates(explorer: &Explorer, level: usize, run: &Run) -> Result<(f64, Vec<f64>)> {
    if explorer.members(level).is_empty() {
        return Err(Error::argument(format!("a band is said to be like level {level}, which has no states")));
    }
    let rates = LevelRates::of_stays(explorer, level, run)?;
    if rates.down.rate.lower <= 0.0 && !run.is_stopped() {
        let cause = "is not shown to go down without first going up, so its level gives a band no rate down";
        return Err(explorer.fault(rates.down.state, cause));
    }
    Ok((rates.down.rate.lower, rates.up_bounds()?))
}

/// Bands in ascending order, each reaching to the next.
pub(super) struct Bands(Vec<Band>);

impl Bands {
    /// Enumerates the levels that `tail` asks for. `None` if the run stops first.
    pub fn resolve(tail: &Tail, explorer: &mut Explorer, limit: usize, run: &Run) -> Result<Option<Self>> {
        // Hidden states are only asked for from the level below the first band on. A lower pattern is complete
        // once that level is, as every way down leads through it.
        let least = explorer.least_depth();
        let patterns = tail.spans().filter_map(|(_, claim)| match claim?.rates {
            Rates::LikeLevel(level) => Some(least.max(level + 1)),
            Rates::Stated { .. } => None,
        });
        if !enumerate(explorer, patterns.fold(tail.enumerated_depth(), usize::max), limit, run)? {
            return Ok(None);
        }
        let mut bands = Vec::new();
        for (levels, claim) in tail.spans() {
            if let Some(claim) = claim {
                memory::push(&mut bands, Band::claimed(levels.start, claim, explorer, run)?)?;
                continue;
            }
            let last = explorer.last_level().unwrap_or(usize::MAX).clamp(levels.start, levels.end - 1);
            let in_time = |&level: &usize| run.proceed("deriving rates", level as u64, last as u64);
            for level in (levels.start..=last).take_while(in_time) {
                memory::push(&mut bands, Band::enumerated(level, explorer, run)?)?;
            }
        }
        if run.is_stopped() {
            return Ok(None);
        }
        match bands.last() {
            Some(band) if explorer.last_level().is_none() && !band.is_stable() => Err(Error::model(format!(
                "the tail is not shown to be stable: from level {} on it may climb {} levels per unit of time \
                 and descend only {}; give sharper rates, or a last level if there is one",
                band.from,
                band.climb(),
                band.down
            ))),
            _ => Ok(Some(Self(bands))),
        }
    }

    /// The band of a level that is not below the first band.
    pub fn at(&self, level: usize) -> &Band {
        &self.0[self.0.partition_point(|band| band.from <= level) - 1]
    }

    /// Each band with its last level, if another band follows.
    pub fn with_ends(&self) -> impl Iterator<Item = (&Band, Option<usize>)> {
        self.0.iter().zip(self.0.iter().skip(1).map(|next| Some(next.from - 1)).chain([None]))
    }

    /// Checks the levels that gained states against what is stated of them.
    pub fn check(&self, explorer: &mut Explorer, run: &Run) -> Result<()> {
        for level in explorer.take_changed_levels().split_off(&self.0[0].from.max(1)) {
            let band = self.at(level);
            if band.stated_rewards.is_some() {
                band.check_rewards(explorer, level)?;
                band.check_rates(explorer, level, run)?;
            }
            if let Some(state) =
                explorer.entered_from(level).find(|&to| explorer.entry_share(to).upper == 0.0)
            {
                return Err(
                    explorer.fault(state, "is entered from above, but its entry share is stated as 0")
                );
            }
        }
        Ok(())
    }
}

/// Completes the levels below `depth`. False if the run stops first.
fn enumerate(explorer: &mut Explorer, depth: usize, limit: usize, run: &Run) -> Result<bool> {
    while explorer.complete_depth() < depth {
        if explorer.open_level(limit, run)? {
            continue;
        }
        if run.is_stopped() {
            return Ok(false);
        }
        let cause = format!(
            "the levels to be enumerated have more than {limit} states: raise that limit, or let a band with \
             stated rates begin at level {} or below",
            explorer.complete_depth()
        );
        return Err(Error::new(ErrorKind::LimitExceeded, cause));
    }
    Ok(true)
}
