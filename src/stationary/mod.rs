//! The stationary distribution, as an enclosure for each state. `docs/stationary.md` has the argument.

mod balance;
mod classes;
mod estimate;
mod visits;

pub(crate) use classes::{Classes, normalise};
pub(crate) use visits::Visits;

use crate::numeric::Interval;
use crate::run::Run;
use crate::{Error, Measure, Model, Optimum, Options, Result, StateSet, Status, memory};

/// Without a focus or a limit, states are solved one by one until their number times the transitions is this.
const DEFAULT_BUDGET: usize = 5_000_000;

/// Solving a state with less probability than this again would gain nothing: it is lost to underflow.
const NEGLIGIBLE: f64 = 1e-250;

/// Bounds on the probability of each state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Distribution {
    /// For each state, an interval that holds its probability in every chain.
    pub values: Vec<Interval>,
    /// How the computation ended.
    pub status: Status,
    /// The name of the method.
    pub method: &'static str,
    /// The iterations of the longest loop of the method.
    pub iterations: u64,
}

/// Encloses the long-run share of steps or time in each state, in every chain and from every initial state.
///
/// With one closed class that is the stationary distribution, even if the chain is periodic. With several,
/// each is weighted by the chance of ending in it; make all states initial to cover every stationary
/// distribution.
///
/// A point chain costs a fixed number of solves. A set of chains costs one long-run solve for each state, the
/// busiest first, and each range is then sharp. [`Options::focus`] names the states to solve, and
/// [`Options::max_iterations`] limits their number; without these or a time limit, a large set ends with
/// [`Status::IterationLimit`] after some seconds. The other states get wider bounds from the balance of flows.
///
/// ```
/// use chainbounds::{ChainType, ModelBuilder, Options, stationary};
/// let mut builder = ModelBuilder::new(ChainType::Ctmc);
/// builder.add(0, 1, 1.0)?;
/// builder.add_interval(1, 0, 3.0, 7.0)?;
/// let down = stationary::distribution(&builder.build(2)?, &Options::default())?.values[1];
/// assert!(down.contains(0.125) && down.contains(0.25) && down.width() < 0.12501);
/// # Ok::<(), chainbounds::Error>(())
/// ```
pub fn distribution(model: &Model, options: &Options) -> Result<Distribution> {
    let run = Run::new(options)?;
    options.focus.iter().try_for_each(|focus| focus.check_universe(model.states()))?;
    if model.initial().count() == 0 {
        return Err(Error::argument("the model has no initial state"));
    }
    let is_point = !model.is_lower_only() && model.matrix().upper.is_none();
    let (mut values, mut sharp) = if is_point { of_point_chain(model, &run)? } else { from_graph(model)? };
    let is_open = |sharp: &[bool], state: usize| {
        !sharp[state] && options.focus.as_ref().is_none_or(|focus| focus.contains(state))
    };
    let is_worth_solving = |state: usize| is_open(&sharp, state) && values[state].upper > NEGLIGIBLE;
    let wanted = memory::collect((0..model.states()).map(is_worth_solving))?;
    if wanted.contains(&true) {
        let mut order = memory::collect(0..model.states())?;
        let traffic = estimate::traffic(model, &order, &run)?;
        order.sort_unstable_by(|&a, &b| traffic[b].total_cmp(&traffic[a]).then(a.cmp(&b)));
        solve_each(
            model,
            order.iter().copied().filter(|&state| wanted[state]),
            &mut values,
            &mut sharp,
            &run,
        )?;
        order.retain(|&state| !sharp[state]);
        if !order.is_empty() {
            balance::narrow(model, &mut values, &order, &run)?;
        }
    }
    let status = match run.status(!(0..model.states()).any(|state| is_open(&sharp, state))) {
        Status::PrecisionLimit
            if run.iterations() < wanted.iter().filter(|&&wanted| wanted).count() as u64 =>
        {
            Status::IterationLimit
        }
        status => status,
    };
    let method = if is_point { "residual" } else { "policy-iteration" };
    Ok(Distribution { values, status, method, iterations: run.iterations() })
}

/// The bounds of each state, and whether they are within the precision of its extremes.
type Partial = (Vec<Interval>, Vec<bool>);

fn of_point_chain(chain: &Model, run: &Run) -> Result<Partial> {
    let classes = Classes::new(chain, chain.initial().iter(), |_| true)?;
    let (mut values, mut sharp) = (classes.distributions(chain, run)?, memory::filled(true, chain.states())?);
    for (class, chances) in classes.closed.iter().zip(classes.chances(chain, run)?) {
        for state in class.iter().map(|&state| state as usize) {
            let [least, greatest] = chances.map(|chance| chance * values[state]);
            sharp[state] = least.relative_width().max(greatest.relative_width()) <= run.options.precision;
            values[state] = Interval::new(least.lower, greatest.upper);
        }
    }
    Ok((values, sharp))
}

/// All that is known of a set of chains at first: the states that cannot be reached have no share.
fn from_graph(model: &Model) -> Result<Partial> {
    let reached =
        classes::reachable(model.states(), model.initial().iter(), |at| classes::successors(model, at))?;
    let strays = (0..model.states()).any(|state| reached[state] && model.missing_mass(state).value() > 0.0);
    let sharp = memory::collect(reached.iter().map(|&reached| !reached && !strays))?;
    let values =
        memory::collect(sharp.iter().map(|&never| if never { Interval::ZERO } else { Interval::UNIT }))?;
    Ok((values, sharp))
}

fn solve_each(
    model: &Model,
    states: impl Iterator<Item = usize> + Clone,
    values: &mut [Interval],
    sharp: &mut [bool],
    run: &Run,
) -> Result<()> {
    let Options { focus, max_iterations, time_limit, precision, .. } = run.options;
    let unlimited = focus.is_none() && max_iterations.is_none() && time_limit.is_none();
    let affordable =
        if unlimited { DEFAULT_BUDGET / (model.states() + model.transitions()) } else { usize::MAX };
    let total = states.clone().count().min(affordable.max(1));
    for (done, state) in states.take(total).enumerate() {
        if !(run.proceed("stationary", done as u64, total as u64) && run.may_iterate(done as u64)) {
            break;
        }
        let mut options = run.inner_options(*precision);
        options.focus = Some(model.initial().clone());
        let alone = StateSet::from_indices(model.states(), [state])?;
        let share = crate::bound(model, &Measure::LongRunShare { states: &alone }, Optimum::Range, &options)?;
        run.absorb(share.status());
        values[state] = values[state].intersect(share.over(model.initial()).unwrap_or(Interval::UNIT));
        sharp[state] = share.converged();
    }
    Ok(())
}
