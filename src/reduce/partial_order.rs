//! Partial orders on the states, and stochastic comparison in them.

use super::partition::check_size;
use super::transport::{Mass, is_below};
use super::{Side, checkpoint};
use crate::lists::Lists;
use crate::numeric::DoubleDouble;
use crate::run::Run;
use crate::{ChainType, Error, Interval, Model, ModelBuilder, Options, Result, memory};

/// A partial order on the states `0..states`.
///
/// Its comparisons are flow problems, solved in exact arithmetic. Masses that differ by a relative 2^-46 or
/// less count as equal, since ties between rounded numbers cannot be told from near misses.
#[derive(Clone, Debug)]
pub struct PartialOrder {
    /// The pairs that were given, by their greater and by their lesser state.
    neighbours: [Lists; 2],
    /// The length of the longest chain of pairs that ends in each state.
    depth: Vec<u32>,
    /// All states, each after those below it.
    ascending: Vec<u32>,
}

impl PartialOrder {
    /// The least order in which the first state of each pair is below the second. Neighbours are enough:
    /// what follows by transitivity need not be listed. A cycle is an error.
    pub fn new(states: usize, pairs: impl IntoIterator<Item = (usize, usize)>) -> Result<Self> {
        check_size(states)?;
        let mut listed = Vec::new();
        for (lesser, greater) in pairs {
            if lesser.max(greater) >= states {
                let cause = format!("the pair ({lesser}, {greater}) is not among the {states} states");
                return Err(Error::argument(cause));
            }
            if lesser != greater {
                memory::push(&mut listed, (lesser as u32, greater as u32))?;
            }
        }
        // Sorted, so that no answer depends on the order in which the pairs were given.
        listed.sort_unstable();
        let above = Lists::group(states, listed.iter().map(|&(lesser, greater)| (lesser as usize, greater)))?;
        let below = Lists::group(states, listed.iter().map(|&(lesser, greater)| (greater as usize, lesser)))?;

        let mut waiting = memory::collect((0..states).map(|state| below.get(state).len()))?;
        let (mut ascending, mut depth) = (memory::with_capacity(states)?, memory::filled(0u32, states)?);
        ascending.extend((0..states as u32).filter(|&state| waiting[state as usize] == 0));
        for place in 0..states {
            let cycle = || Error::argument("the pairs form a cycle, so they are no order");
            let state = *ascending.get(place).ok_or_else(cycle)? as usize;
            for greater in above.get(state).iter().map(|&greater| greater as usize) {
                depth[greater] = depth[greater].max(depth[state] + 1);
                waiting[greater] -= 1;
                if waiting[greater] == 0 {
                    ascending.push(greater as u32);
                }
            }
        }
        Ok(Self { neighbours: [below, above], depth, ascending })
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.depth.len()
    }

    /// Whether the distribution `lower` is stochastically below `upper`: no increasing set has more of it.
    /// Each has one probability a state.
    pub fn distribution_is_below(&self, lower: &[f64], upper: &[f64], options: &Options) -> Result<bool> {
        is_below(self, &self.distribution(lower)?, &self.distribution(upper)?, None, &Run::new(options)?)
    }

    /// The first state whose row in the point chain `lower` is not stochastically below its row in `upper`;
    /// `None` if `lower` is below `upper`.
    pub fn comparison_fault(&self, lower: &Model, upper: &Model, options: &Options) -> Result<Option<usize>> {
        if lower.chain_type() != upper.chain_type() {
            return Err(Error::argument("a DTMC cannot be compared with a CTMC"));
        }
        let pairs = (0..self.states()).map(|state| (state, state));
        Ok(self.first_fault([lower, upper], pairs, &Run::new(options)?)?.map(|(state, _)| state))
    }

    /// Two states, the first below the second, whose rows in the point chain `model` are not in that order;
    /// `None` if the chain is monotone. A CTMC counts as monotone if it is so once uniformised fast enough.
    pub fn monotonicity_fault(&self, model: &Model, options: &Options) -> Result<Option<(usize, usize)>> {
        self.find_monotonicity_fault(model, &Run::new(options)?)
    }

    pub(super) fn find_monotonicity_fault(&self, model: &Model, run: &Run) -> Result<Option<(usize, usize)>> {
        let with_greater = |state| self.neighbours(state, Side::Upper).map(move |greater| (state, greater));
        self.first_fault([model, model], (0..self.states()).flat_map(with_greater), run)
    }

    fn first_fault(
        &self,
        models: [&Model; 2],
        pairs: impl Iterator<Item = (usize, usize)>,
        run: &Run,
    ) -> Result<Option<(usize, usize)>> {
        for model in models {
            self.check_states(model.states())?;
            if model.is_interval() {
                return Err(Error::unsupported("a partial order compares point chains, not intervals"));
            }
        }
        let row = |model: &Model, state| {
            memory::collect(model.row(state).map(|jump| (jump.target, jump.enclosure())))
        };
        for (lesser, greater) in pairs {
            checkpoint(run, "comparing rows", lesser, self.states())?;
            let resting = (models[0].chain_type() == ChainType::Ctmc).then_some((lesser, greater));
            if !is_below(self, &row(models[0], lesser)?, &row(models[1], greater)?, resting, run)? {
                return Ok(Some((lesser, greater)));
            }
        }
        Ok(None)
    }

    fn distribution(&self, chances: &[f64]) -> Result<Vec<Mass>> {
        self.check_states(chances.len())?;
        let sum = chances.iter().fold(DoubleDouble::ZERO, |sum, &chance| sum + chance.into()).hi;
        let fills = (sum - 1.0).abs() <= ModelBuilder::DEFAULT_ROW_SUM_TOLERANCE;
        if !(fills && chances.iter().all(|&chance| chance >= 0.0)) {
            return Err(Error::argument("a distribution has no negative probability and sums to 1"));
        }
        memory::collect(chances.iter().map(|chance| Interval::point(chance / sum)).enumerate())
    }

    fn check_states(&self, states: usize) -> Result<()> {
        if self.states() == states {
            return Ok(());
        }
        Err(Error::argument(format!("an order on {} states was given for {states} states", self.states())))
    }

    /// The states that are paired with `state` and lie on that side of it.
    pub(super) fn neighbours(&self, state: usize, side: Side) -> impl Iterator<Item = usize> + '_ {
        self.neighbours[side as usize].get(state).iter().map(|&next| next as usize)
    }

    /// A number that grows strictly towards `side`.
    pub(super) fn level(&self, state: usize, side: Side) -> i64 {
        i64::from(self.depth[state]) * if side == Side::Upper { 1 } else { -1 }
    }

    /// The most pairs that lie between two states.
    pub(super) fn height(&self) -> u32 {
        self.depth.iter().copied().max().unwrap_or(0)
    }

    /// Raises `values` as little as makes them never fall towards `side`.
    pub(super) fn raise_to_monotone(&self, values: &mut [f64], side: Side) {
        for place in 0..self.states() {
            let state = self.ascending[side.rank(place, self.states())] as usize;
            self.neighbours(state, side).for_each(|next| values[next] = values[next].max(values[state]));
        }
    }
}
