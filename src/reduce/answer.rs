//! Bounds on a measure of the large chain, from the engine's answers on the small ones.

use super::lifted::{Lifted, any_value, ends_at_target};
use super::lumping::Chains;
use super::{Lumping, Side};
use crate::run::Run;
use crate::{Bounds, Interval, Measure, Model, Optimum, Options, Result, StateSet, Status, Window, memory};

pub(super) const INTERVAL: &str = "lump-interval";
pub(super) const TOTAL_ORDER: &str = "lump-order";
pub(super) const PARTIAL_ORDER: &str = "lump-partial-order";

impl Lumping {
    /// Bounds `measure`, whose sets and state rewards are over the states or macro-states, from each of them.
    ///
    /// The bounds hold for every chain that was described, whatever `optimum` is. They count as converged if
    /// the small chains were solved to the precision: the width that lumping adds stays.
    pub fn bound(&self, measure: &Measure, optimum: Optimum, options: &Options) -> Result<Bounds> {
        self.bound_within(measure, optimum, &Run::new(options)?)
    }

    pub(super) fn bound_within(&self, measure: &Measure, optimum: Optimum, run: &Run) -> Result<Bounds> {
        let (partition, states) = (&self.partition, self.partition.states());
        let mut answer = Answer::new(self, any_value(measure, states, self.chain_type)?, run)?;
        match answer.narrow_both_ends(measure) {
            Err(_) if run.is_stopped() => answer.status = run.status(false),
            other => other?,
        }
        let values = memory::collect((0..states).map(|state| answer.values[partition.block_of(state)]))?;
        let name = match self.chains {
            Chains::Interval(_) => INTERVAL,
            Chains::TotalOrder(_) => TOTAL_ORDER,
            Chains::PartialOrder(..) => PARTIAL_ORDER,
        };
        Ok(Bounds::from_outer(optimum, values, answer.status, name, answer.iterations))
    }
}

/// What has been proved so far, for each block.
struct Answer<'a> {
    lumping: &'a Lumping,
    run: &'a Run<'a>,
    focus: Option<StateSet>,
    values: Vec<Interval>,
    status: Status,
    iterations: u64,
}

impl<'a> Answer<'a> {
    fn new(lumping: &'a Lumping, any_value: Interval, run: &'a Run<'a>) -> Result<Self> {
        let partition = &lumping.partition;
        let blocks_of = |focus: &StateSet| {
            focus.check_universe(partition.states())?;
            StateSet::from_indices(partition.blocks(), focus.iter().map(|state| partition.block_of(state)))
        };
        let focus = run.options.focus.as_ref().map(blocks_of).transpose()?;
        let values = memory::filled(any_value, partition.blocks())?;
        Ok(Self { lumping, run, focus, values, status: Status::Converged, iterations: 0 })
    }

    fn narrow_both_ends(&mut self, measure: &Measure) -> Result<()> {
        let (partition, run) = (&self.lumping.partition, self.run);
        let states = partition.states();
        match &self.lumping.chains {
            Chains::Interval(chain) => {
                let timeless = measure.window() == Window::UNBOUNDED;
                let uniformised = if timeless { chain.uniformised(run)? } else { None };
                let (model, unit) = match &uniformised {
                    Some((model, step)) => (model, if ends_at_target(measure) { *step } else { 1.0 }),
                    None => (&chain.model, 1.0),
                };
                Side::BOTH.into_iter().try_for_each(|end| {
                    let lifted = Lifted::new(measure, states, end, &|values| partition.greatest(&values))?;
                    self.narrow(end, model, &lifted, unit)
                })
            }
            Chains::TotalOrder(pair) => Side::BOTH.into_iter().try_for_each(|end| {
                let lift = |side: Side| {
                    let envelope = |values: Vec<f64>| Ok(running_maxima(partition.greatest(&values)?, side));
                    Ok((&pair[side as usize], Lifted::new(measure, states, end, &envelope)?))
                };
                for (matrix, lifted) in worth_solving(Side::BOTH.into_iter().map(lift))? {
                    self.narrow(end, &matrix.monotone_model(lifted.decided()?.as_ref(), run)?, &lifted, 1.0)?;
                }
                Ok(())
            }),
            Chains::PartialOrder(order, sides) => Side::BOTH.into_iter().try_for_each(|end| {
                let lifts = sides.iter().map(|corners| {
                    let envelope = |values| corners.envelope(order, values);
                    Ok((&corners.chain.model, Lifted::new(measure, states, end, &envelope)?))
                });
                worth_solving(lifts)?
                    .iter()
                    .try_for_each(|(model, lifted)| self.narrow(end, model, lifted, 1.0))
            }),
        }
    }

    /// Moves one end of every block to the extreme of `lifted` on `model`, counted in `unit`s.
    fn narrow(&mut self, end: Side, model: &Model, lifted: &Lifted, unit: f64) -> Result<()> {
        let outer = self.run.options;
        let mut options = self.run.inner_options(outer.precision);
        (options.max_iterations, options.focus) = (outer.max_iterations, self.focus.clone());
        let optimum = if end == Side::Upper { Optimum::Max } else { Optimum::Min };
        let bounds = crate::bound(model, &lifted.measure(), optimum, &options)?;
        self.run.absorb(bounds.status());
        self.status = self.status.max(bounds.status());
        self.iterations = self.iterations.max(bounds.iterations());
        for (value, extreme) in self.values.iter_mut().zip(bounds.iter()) {
            let extreme = extreme * unit.into();
            match end {
                Side::Lower => value.lower = value.lower.max(extreme.lower),
                Side::Upper => value.upper = value.upper.min(extreme.upper),
            }
        }
        Ok(())
    }
}

/// The least values above `values` that never fall towards `side`.
fn running_maxima(mut values: Vec<f64>, side: Side) -> Vec<f64> {
    let blocks = values.len();
    for rank in 1..blocks {
        let (block, before) = (side.rank(rank, blocks), side.rank(rank - 1, blocks));
        values[block] = values[block].max(values[before]);
    }
    values
}

/// Drops the chains on which the measure is flat, as it is on one of the two if it is monotone.
fn worth_solving<'a, C>(
    lifts: impl Iterator<Item = Result<(C, Lifted<'a>)>>,
) -> Result<Vec<(C, Lifted<'a>)>> {
    let mut lifts = lifts.collect::<Result<Vec<_>>>()?;
    lifts.sort_by_key(|(_, lifted)| lifted.is_flat);
    lifts.truncate(lifts.iter().filter(|(_, lifted)| !lifted.is_flat).count().max(1));
    Ok(lifts)
}
