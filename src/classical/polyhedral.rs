//! The polyhedral bounds of Courtois and Semal, "Bounds for the positive eigenvectors of nonnegative matrices
//! and for their approximations by decomposition".
//!
//! They hold for every chain above the lower bounds `L`; upper bounds are ignored. With `Z = (I - L)^-1`, a
//! stationary distribution of such a chain is a mixture of the normalised rows of `Z`. `docs/classical.md` has
//! the argument.

use super::leaky::{LeakyChain, at_both_ends};
use super::rows::{Question, hull};
use crate::numeric::Interval;
use crate::run::Run;
use crate::stationary::{Classes, Distribution, Visits, normalise};
use crate::{Bounds, Measure, Model, Optimum, Options, Result, StateSet, memory};

const METHOD: &str = "polyhedral";

/// Enclosures of the lower and of the upper polyhedral bound, in every state.
type Ends = [Vec<Interval>; 2];

/// Bounds a long-run measure, or the expected time (MTTF) or reward to a target, with a fixed number of solves.
///
/// The bounds hold for every chain, whichever `optimum` is asked. On a lower-only model with state rewards
/// they are the sharp range. `Converged` says that the solves reached the precision: digits can still be lost to a
/// missing mass below 1e-14, or to a negative reward that is far larger than the result.
///
/// ```
/// use chainbounds::{ChainType, Measure, ModelBuilder, Optimum, Options, StateSet, classical::polyhedral};
/// let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(true);
/// builder.add(0, 0, 0.5)?;
/// builder.add(0, 1, 0.25)?;
/// let down = StateSet::from_indices(2, [1])?;
/// let mttf = Measure::TimeUntil { target: &down };
/// let bounds = polyhedral::bound(&builder.build(2)?, &mttf, Optimum::Range, &Options::default())?;
/// assert!(bounds.at(0).contains(2.0) && bounds.at(0).contains(4.0) && bounds.at(0).width() < 2.001);
/// # Ok::<(), chainbounds::Error>(())
/// ```
pub fn bound(model: &Model, measure: &Measure, optimum: Optimum, options: &Options) -> Result<Bounds> {
    let run = Run::new(options)?;
    let Question { mut rates, target } = Question::new(model, measure, METHOD)?;
    options.focus.iter().try_for_each(|focus| focus.check_universe(model.states()))?;
    let chain = LeakyChain::new(model, target)?;
    // Long-run rewards are shifted until none is negative.
    let shift = Interval::point(hull(rates.iter().copied()).lower.min(0.0));
    rates.iter_mut().for_each(|rate| *rate = *rate - shift);
    let [least, greatest] = match target {
        Some(target) => until(&chain, &rates, target, &run)?,
        None => long_run(&chain, &rates, &run)?,
    };
    let converged = is_narrow(&least, &run) && is_narrow(&greatest, &run);
    let values = least.iter().zip(&greatest).map(|(low, high)| Interval::new(low.lower, high.upper) + shift);
    Ok(Bounds::from_outer(optimum, memory::collect(values)?, run.status(converged), METHOD, 1))
}

fn is_narrow(values: &[Interval], run: &Run) -> bool {
    let is_wanted = |state| run.options.focus.as_ref().is_none_or(|focus| focus.contains(state));
    values
        .iter()
        .enumerate()
        .all(|(state, value)| !is_wanted(state) || value.relative_width() <= run.options.precision)
}

/// At best the missing mass enters the target; at worst it restarts where `Z r` is greatest for each success.
fn until(chain: &LeakyChain, rates: &[Interval], target: &StateSet, run: &Run) -> Result<Ends> {
    const NEVER: Interval = Interval::point(f64::INFINITY);
    if target.count() == 0 {
        return Ok([memory::filled(NEVER, rates.len())?, memory::filled(NEVER, rates.len())?]);
    }
    let [least, mut greatest] = at_both_ends(rates, |rate| chain.total(rate, run))?;
    let per_success = |(&total, success): (&Interval, Interval)| match success {
        _ if success.upper == 0.0 || total.lower == f64::INFINITY => NEVER,
        _ if success.lower == 0.0 => Interval::new((total / success).lower, f64::INFINITY),
        _ => total / success,
    };
    let mut chances = chain.ends_in(false, run)?;
    let worst = greatest.iter().zip(chances.iter().copied()).map(per_success).reduce(Interval::max);
    let worst = worst.unwrap_or(Interval::NONNEGATIVE);
    // Where the total is finite, mass is lost unless the target is reached. That saves a solve, except where
    // the subtraction costs too many digits.
    chances.iter_mut().for_each(|chance| *chance = (Interval::ONE - *chance).intersect(Interval::UNIT));
    let mut quick = memory::collect(greatest.iter().copied())?;
    add_restarts(&mut quick, &chances, worst);
    if is_narrow(&quick, run) {
        return Ok([least, quick]);
    }
    add_restarts(&mut greatest, &chain.ends_in(true, run)?, worst);
    Ok([least, greatest])
}

/// A chain ends in a closed class of `L` that misses no mass, or it loses mass and may then do anything.
fn long_run(chain: &LeakyChain, rates: &[Interval], run: &Run) -> Result<Ends> {
    let (states, span) = (rates.len(), hull(rates.iter().copied()));
    let time = chain.time(run)?;
    let totals = at_both_ends(rates, |rate| chain.total(rate, run))?;
    let (lost, mut ends) = if time.iter().all(|time| time.upper.is_finite()) {
        let zeros = || memory::filled(Interval::ZERO, states);
        (memory::filled(Interval::ONE, states)?, [zeros()?, zeros()?])
    } else {
        (chain.ends_in(true, run)?, at_both_ends(rates, |rate| chain.average(rate, run))?)
    };
    for ((values, totals), pick) in ends.iter_mut().zip(&totals).zip([Interval::min, Interval::max]) {
        let leaks = |&state: &usize| time[state].lower.is_finite() && totals[state].lower.is_finite();
        let rows = (0..states).filter(leaks).map(|state| totals[state] / time[state]);
        let classes = (0..states).filter(|&state| lost[state].lower == 0.0).map(|state| values[state]);
        let restart = rows.chain(classes).reduce(pick).unwrap_or(span);
        add_restarts(values, &lost, restart.intersect(span));
        values.iter_mut().for_each(|value| *value = value.intersect(span));
    }
    Ok(ends)
}

fn add_restarts(values: &mut [Interval], lost: &[Interval], restart: Interval) {
    values.iter_mut().zip(lost).for_each(|(value, &lost)| *value += lost * restart);
}

/// Bounds each component of every stationary distribution of every chain above the lower bounds.
///
/// One factorisation and a few solves for each state: time grows as the square of the states, memory does not.
/// The bounds say nothing until the last row of `Z` is done, so a stopped run gives `[0, 1]`.
pub fn stationary(model: &Model, options: &Options) -> Result<Distribution> {
    let (run, states) = (Run::new(options)?, model.states());
    let leaky = LeakyChain::new(model, None)?;
    let chain = leaky.chain();
    // The sink is a closed class too, but not one of the model.
    let classes = Classes::new(chain, 0..states, |class| class != [states as u32])?;
    let (in_class, mut corners) = (classes.distributions(chain, &run)?, Corners::new(states)?);
    for class in classes.closed.iter() {
        corners.add(class.iter().map(|&state| (state as usize, in_class[state as usize])));
    }
    // The states that can reach such a class are transient in every chain.
    let mut others = classes.avoiding(chain)?;
    others.retain(|&state| state < states);
    let mut visits = Visits::new(chain, &others, &run)?;
    for (done, &entry) in others.iter().enumerate() {
        if !run.proceed(METHOD, done as u64, others.len() as u64) {
            let values = memory::filled(Interval::UNIT, states)?;
            return Ok(Distribution { values, status: run.status(false), method: METHOD, iterations: 1 });
        }
        let mut row = visits.from([(entry, 1.0.into())].into_iter(), &run)?;
        normalise(&mut row);
        corners.add(others.iter().copied().zip(row));
    }
    corners.finish(&run)
}

/// The least and the greatest of each component over the corners of the polyhedron.
struct Corners {
    count: usize,
    /// For each state, how many corners have it; the others give it exactly 0.
    seen: Vec<usize>,
    ends: Ends,
}

impl Corners {
    fn new(states: usize) -> Result<Self> {
        let ends = [memory::filled(Interval::ONE, states)?, memory::filled(Interval::ZERO, states)?];
        Ok(Self { count: 0, seen: memory::filled(0, states)?, ends })
    }

    fn add(&mut self, corner: impl Iterator<Item = (usize, Interval)>) {
        self.count += 1;
        for (state, value) in corner {
            self.seen[state] += 1;
            for (end, pick) in self.ends.iter_mut().zip([Interval::min, Interval::max]) {
                end[state] = pick(end[state], value);
            }
        }
    }

    fn finish(self, run: &Run) -> Result<Distribution> {
        let [mut least, greatest] = self.ends;
        for (least, _) in least.iter_mut().zip(self.seen).filter(|(_, seen)| *seen < self.count) {
            *least = Interval::ZERO;
        }
        let converged =
            least.iter().chain(&greatest).all(|end| end.relative_width() <= run.options.precision);
        let values = least.iter().zip(&greatest).map(|(low, high)| Interval::new(low.lower, high.upper));
        Ok(Distribution {
            values: memory::collect(values)?,
            status: run.status(converged),
            method: METHOD,
            iterations: 1,
        })
    }
}
