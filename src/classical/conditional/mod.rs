//! The steady-state reward conditioned on a subset of the states, after Haddad and Moreaux, "Sub-stochastic
//! matrix analysis and performance bounds", section 2.
//!
//! Only the rows of the subset are read: the chain may come back at any of its states, so the rest of the
//! system need not be modelled. The paper's `P-` and `P+` are the bounds within the subset, and its `out` is
//! the lower bound of a transition to any other state. `docs/classical.md` has the argument.
//!
//! ```
//! use chainbounds::{ChainType, ModelBuilder, Options, Reward, StateSet, classical::conditional};
//! let mut builder = ModelBuilder::new(ChainType::Dtmc);
//! builder.add_interval(0, 0, 0.4, 0.6)?;
//! builder.add_interval(0, 1, 0.4, 0.6)?;
//! builder.add_interval(1, 0, 0.1, 0.2)?;
//! builder.add_interval(1, 2, 0.8, 1.0)?; // out
//! let (model, subset) = (builder.build(3)?, StateSet::from_indices(3, [0, 1])?);
//! let reward = Reward::new("").with_states(vec![10.0, 2.0, 0.0], None)?;
//! let classical = conditional::bound(&model, &subset, &reward, &Options::default())?.value;
//! let sharp = conditional::sharp(&model, &subset, &reward, &Options::default())?.value;
//! assert!(classical.lower < sharp.lower && sharp.upper < classical.upper);
//! # Ok::<(), chainbounds::Error>(())
//! ```

mod monotone;
mod sharp;

pub use sharp::sharp;

use super::leaky::{LeakyChain, solve};
use super::rows::{Steps, hull};
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Error, Measure, Model, Options, Result, Reward, StateSet, Status, memory};

/// Bounds on the mean reward per step, or unit of time, spent in a subset.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ConditionalReward {
    /// Holds the value for every chain, and every stationary distribution that gives the subset any mass.
    pub value: Interval,
    /// How the computation ended.
    pub status: Status,
}

/// The states of a subset in their order.
struct Subset {
    states: Vec<usize>,
    /// The place of each state of the model in `states`; its length for those outside.
    position: Vec<usize>,
    /// Holds all their rewards.
    span: Interval,
}

impl Subset {
    fn new(model: &Model, members: &StateSet, reward: &Reward) -> Result<Self> {
        members.check_universe(model.states())?;
        reward.check_fits(model)?;
        if reward.transitions().is_some_and(|(lower, upper)| lower.iter().chain(upper).any(|&x| x != 0.0)) {
            return Err(Error::unsupported("a conditional reward takes state rewards only"));
        }
        let mut states = memory::with_capacity(members.count())?;
        states.extend(members.iter());
        if states.is_empty() {
            return Err(Error::argument("the subset to condition on is empty"));
        }
        let mut position = memory::filled(states.len(), model.states())?;
        states.iter().enumerate().for_each(|(place, &state)| position[state] = place);
        let span = hull(states.iter().map(|&state| reward.state_enclosure(state)));
        Ok(Self { states, position, span })
    }
}

/// The paper's Algorithm 1, with three solves. The states should be numbered so that later means nearer the exit.
///
/// Fails with [`crate::ErrorKind::Unsupported`], naming the row and its state, where the test of Lemma 2.4
/// does; [`sharp`] still applies there.
pub fn bound(
    model: &Model,
    subset: &StateSet,
    reward: &Reward,
    options: &Options,
) -> Result<ConditionalReward> {
    let run = Run::new(options)?;
    let (outside, subset) = (subset.complement()?, Subset::new(model, subset, reward)?);
    let (size, steps) = (subset.states.len(), Steps::for_rows(model, subset.states.iter().copied())?);
    let exit = StateSet::from_indices(size + 1, [size])?;
    let Some(monotone) = monotone::bounding_chain(steps, &subset, &run)? else {
        return Ok(ConditionalReward { value: subset.span, status: run.status(false) });
    };
    let longest = solve(&monotone, &Measure::TimeUntil { target: &exit }, &run)?;
    let chain = LeakyChain::new(model, Some(&outside))?;
    // The linear programs put the unknown mass on the extreme reward; the known mass pulls away from it.
    let pull = |distance: &dyn Fn(Interval) -> Interval| -> Result<Interval> {
        let totals = chain.total(|state| distance(reward.state_enclosure(state)).lower.max(0.0), &run)?;
        let rows = subset.states.iter().zip(&longest);
        let pulls = rows.map(|(&state, &longest)| totals[state] * steps.rate.into() / longest);
        Ok(pulls.reduce(Interval::min).unwrap_or(Interval::NONNEGATIVE).intersect(Interval::NONNEGATIVE))
    };
    let (least, greatest) = (Interval::point(subset.span.lower), Interval::point(subset.span.upper));
    let (up, down) = (pull(&|rate| rate - least)?, pull(&|rate| greatest - rate)?);
    let converged = up.relative_width().max(down.relative_width()) <= options.precision;
    let value = Interval::new((least + up).lower, (greatest - down).upper);
    Ok(ConditionalReward { value, status: run.status(converged) })
}
