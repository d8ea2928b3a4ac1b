//! The rates out of an enumerated level.
//!
//! From each state, the probability `p` that a stay in the level ends with a kind of jump, over its expected
//! length `h`, is an average of the rates of single states. The least `p / h` is equation 6 of Haddad and
//! Moreaux, and is positive even where single states have no way down.

use super::absorbing::Absorbing;
use super::explorer::Explorer;
use crate::run::Run;
use crate::{Interval, Result, memory};
use std::collections::{BTreeSet, HashMap};

/// The least or the greatest of a rate over the states of a level, and the state that proves most of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Worst {
    pub rate: Interval,
    pub state: usize,
}

pub(super) struct LevelRates {
    /// The least rate down.
    pub down: Worst,
    /// For each length of jump that occurs, in ascending order, the greatest rate of jumps at least so long.
    pub up: Vec<(usize, Worst)>,
}

impl LevelRates {
    /// From the rates of single states. The level must have states.
    pub fn of_states(explorer: &Explorer, level: usize) -> Result<Self> {
        Self::averaged(explorer, level, Ok)
    }

    /// From whole stays, which is never worse. The level must have states.
    pub fn of_stays(explorer: &Explorer, level: usize, run: &Run) -> Result<Self> {
        let members = explorer.members(level);
        let system = stays(explorer, level)?;
        if let Some(trapped) = system.trapped_state()? {
            return Ok(Self {
                down: Worst { rate: Interval::ZERO, state: members[trapped] },
                up: Vec::new(),
            });
        }
        let solver = system.factor(run)?;
        let lengths = solver.enclose(&memory::filled(Interval::ONE, members.len())?)?;
        Self::averaged(explorer, level, |rates| {
            let range = rates.iter().copied().fold(rates[0], Interval::hull);
            let probabilities = solver.enclose(&rates)?;
            memory::collect(probabilities.iter().zip(&lengths).map(|(&p, &h)| (p / h).intersect(range)))
        })
    }

    fn averaged(
        explorer: &Explorer,
        level: usize,
        average: impl Fn(Vec<Interval>) -> Result<Vec<Interval>>,
    ) -> Result<Self> {
        let members = explorer.members(level);
        let rates_into = |counts: &dyn Fn(usize) -> bool| {
            let total = |&state: &usize| {
                let edges = explorer.edges(state).iter();
                edges.filter(|edge| counts(explorer.level(edge.0))).map(|edge| edge.1).sum()
            };
            average(memory::collect(members.iter().map(total))?)
        };
        let negated = greatest(members, rates_into(&|to| to < level)?.into_iter().map(|rate| -rate));
        let targets = members.iter().flat_map(|&state| explorer.edges(state));
        let landings: BTreeSet<_> =
            targets.map(|edge| explorer.level(edge.0)).filter(|&to| to > level).collect();
        let up = landings.into_iter().map(|landing| {
            Ok((landing - level, greatest(members, rates_into(&|to| to >= landing)?.into_iter())))
        });
        Ok(Self { down: Worst { rate: -negated.rate, ..negated }, up: up.collect::<Result<_>>()? })
    }

    /// Upper bounds on the rates of jumps by at least 1, 2, ... levels.
    pub fn up_bounds(&self) -> Result<Vec<f64>> {
        let mut bounds = memory::with_capacity(self.up.last().map_or(0, |longest| longest.0))?;
        self.up.iter().for_each(|(length, worst)| bounds.resize(*length, worst.rate.upper));
        Ok(bounds)
    }
}

fn greatest(members: &[usize], rates: impl Iterator<Item = Interval>) -> Worst {
    let mut worst = Worst { rate: Interval::point(f64::NEG_INFINITY), state: members[0] };
    for (&state, rate) in members.iter().zip(rates) {
        if rate.lower > worst.rate.lower {
            (worst.state, worst.rate.lower) = (state, rate.lower);
        }
        worst.rate.upper = worst.rate.upper.max(rate.upper);
    }
    worst
}

/// The chain within one level, until it leaves.
fn stays(explorer: &Explorer, level: usize) -> Result<Absorbing> {
    let members = explorer.members(level);
    let mut rows = HashMap::new();
    rows.try_reserve(members.len())?;
    rows.extend(members.iter().copied().zip(0..));
    let mut system = Absorbing::default();
    for &state in members {
        system
            .add_row(explorer.edges(state).iter().map(|(target, rate)| (rows.get(target).copied(), *rate)))?;
    }
    Ok(system)
}
