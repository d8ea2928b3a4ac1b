//! Proved solves with `I - L`, posed to the default engine as measures of one point chain.

use crate::numeric::Interval;
use crate::numeric::round::div_down;
use crate::run::Run;
use crate::{ChainType, Error, Measure, Model, ModelBuilder, Optimum, Result, Reward, StateSet, memory};

/// Reward intervals whose ends differ by less than this factor share one solve.
const NEARLY_EQUAL: f64 = 1.0 - 1e-14;

/// Encloses `measure` in every state of a point chain, precisely enough for a few such results to be combined.
pub(super) fn solve(chain: &Model, measure: &Measure, run: &Run) -> Result<Vec<Interval>> {
    let bounds = crate::bound(chain, measure, Optimum::Max, &run.inner_options(run.options.precision / 8.0))?;
    run.absorb(bounds.status());
    memory::collect(bounds.iter())
}

/// The CTMC that has the lower bounds of a model as rates, and loses the missing mass to a sink.
///
/// The missing mass is rounded up. That only admits more chains, since they may return it as a self-loop.
/// Every vector that goes in or out has one value for each state of the model.
pub(super) struct LeakyChain {
    chain: Model,
    sink: usize,
    /// The sink, and the states where the chain was told to stop.
    ends: StateSet,
}

impl LeakyChain {
    pub fn new(model: &Model, stop: Option<&StateSet>) -> Result<Self> {
        let sink = model.states();
        let ends = StateSet::from_fn(sink + 1, |state| {
            state == sink || stop.is_some_and(|stop| stop.contains(state))
        })?;
        let mut builder = ModelBuilder::new(ChainType::Ctmc);
        for state in (0..sink).filter(|&state| !ends.contains(state)) {
            for edge in model.row(state).filter(|edge| edge.target != state && edge.lower.value() > 0.0) {
                builder.add(state, edge.target, edge.lower)?;
            }
            let missing = model.spare_mass(state).upper;
            if missing.is_infinite() {
                return Err(
                    Error::unsupported("the rates are too large: their widths overflow").at_state(state)
                );
            }
            if missing > 0.0 {
                builder.add(state, sink, missing)?;
            }
        }
        Ok(Self { chain: builder.build(sink + 1)?, sink, ends })
    }

    /// The chain itself, whose last state is the sink.
    pub fn chain(&self) -> &Model {
        &self.chain
    }

    fn solve(&self, measure: &Measure, run: &Run) -> Result<Vec<Interval>> {
        let mut values = solve(&self.chain, measure, run)?;
        values.truncate(self.sink);
        Ok(values)
    }

    fn reward(&self, rate: impl Fn(usize) -> f64) -> Result<Reward> {
        let rates = (0..self.sink + 1).map(|state| if state < self.sink { rate(state) } else { 0.0 });
        Reward::new("").with_states(memory::collect(rates)?, None)
    }

    /// `Z 1`: the time until the chain ends, infinite where it may not.
    pub fn time(&self, run: &Run) -> Result<Vec<Interval>> {
        self.solve(&Measure::TimeUntil { target: &self.ends }, run)
    }

    /// `Z r`: what is earned until the chain ends, infinite where it may not.
    pub fn total(&self, rate: impl Fn(usize) -> f64, run: &Run) -> Result<Vec<Interval>> {
        self.solve(&Measure::RewardUntil { reward: &self.reward(rate)?, target: &self.ends }, run)
    }

    /// The long-run average, where the sink earns nothing.
    pub fn average(&self, rate: impl Fn(usize) -> f64, run: &Run) -> Result<Vec<Interval>> {
        self.solve(&Measure::LongRunReward { reward: &self.reward(rate)? }, run)
    }

    /// The probability of ending in the sink, or else where the chain was told to stop.
    pub fn ends_in(&self, sink: bool, run: &Run) -> Result<Vec<Interval>> {
        let is_target = |state| self.ends.contains(state) && (state == self.sink) == sink;
        self.solve(&Measure::reach(&StateSet::from_fn(self.sink + 1, is_target)?), run)
    }
}

/// A nonnegative linear map applied to the lower ends of `rates`, which are not negative, and to the upper.
pub(super) fn at_both_ends(
    rates: &[Interval],
    map: impl Fn(&dyn Fn(usize) -> f64) -> Result<Vec<Interval>>,
) -> Result<[Vec<Interval>; 2]> {
    let greatest = map(&|state| rates[state].upper)?;
    let ratios = rates.iter().filter(|rate| rate.upper > 0.0).map(|rate| div_down(rate.lower, rate.upper));
    let least = match ratios.fold(1.0, f64::min) {
        ratio if ratio >= NEARLY_EQUAL => {
            memory::collect(greatest.iter().map(|&value| value * Interval::new(ratio, 1.0)))?
        }
        _ => map(&|state| rates[state].lower)?,
    };
    Ok([least, greatest])
}
