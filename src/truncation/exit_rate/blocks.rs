//! A subset with everything outside it merged into two states.

use super::Subset;
use crate::run::Run;
use crate::{Bounds, ChainType, Error, Interval, Measure, Model, ModelBuilder, Optimum, Result, memory};
use std::collections::BTreeMap;

/// Columns in ascending order, with their values.
pub(super) type Row = Vec<(usize, Interval)>;

/// The states of the set are the blocks `0..len`; the columns go on with the target and all other states.
pub(super) struct Blocks {
    /// The rates out of each block, without self-loops.
    pub rows: Vec<Row>,
    /// The state of the model that each block is.
    pub states: Vec<usize>,
    column_of: Vec<usize>,
}

impl Blocks {
    pub fn new(subset: &Subset) -> Result<Self> {
        let Subset { model, inside, target, jumps } = *subset;
        [inside, target].into_iter().try_for_each(|set| set.check_universe(model.states()))?;
        if model.chain_type() != ChainType::Ctmc {
            return Err(Error::argument("the rate out of a set needs a CTMC"));
        }
        if jumps
            .is_some_and(|jumps| jumps.chain_type() != ChainType::Dtmc || jumps.states() != model.states())
        {
            return Err(Error::argument(
                "the jump probabilities must be a DTMC with the states of the model",
            ));
        }
        if let Some(state) = inside.iter().find(|&state| target.contains(state)) {
            return Err(Error::argument("it is both in the set and in the target").at_state(state));
        }
        let count = inside.count();
        if count == 0 {
            return Err(Error::argument("the set to be left is empty"));
        }
        let mut states = memory::with_capacity(count)?;
        states.extend(inside.iter());
        let mut column_of =
            memory::collect(target.as_slice().iter().map(|&counts| count + usize::from(!counts)))?;
        states.iter().enumerate().for_each(|(block, &state)| column_of[state] = block);
        let mut blocks = Self { rows: memory::with_capacity(count)?, states, column_of };
        for block in 0..count {
            blocks.rows.push(blocks.row_in(model, block)?);
        }
        Ok(blocks)
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// The column of the target.
    pub fn target(&self) -> usize {
        self.len()
    }

    /// The column of the other states outside.
    pub fn elsewhere(&self) -> usize {
        self.len() + 1
    }

    /// The row of `block` in a model with the same states.
    pub fn row_in(&self, model: &Model, block: usize) -> Result<Row> {
        let mut row = BTreeMap::<usize, Interval>::new();
        for transition in model.row(self.states[block]) {
            *row.entry(self.column_of[transition.target]).or_default() += transition.enclosure();
        }
        row.retain(|&column, value| column != block && value.upper > 0.0);
        if row.values().map(|value| value.upper).sum::<f64>() >= 1e280 {
            return Err(Error::unsupported("this needs total rates below 1e280").at_state(self.states[block]));
        }
        memory::collect(row.into_iter())
    }

    /// The range over the blocks of the total rate into the columns that count.
    pub fn direct_rates(&self, counts: impl Fn(usize) -> bool) -> Interval {
        let total = |row: &Row| row.iter().filter(|entry| counts(entry.0)).map(|entry| entry.1).sum();
        self.rows.iter().map(total).reduce(Interval::hull).unwrap_or_default()
    }

    /// The block, column and rate of every transition.
    pub fn transitions(&self) -> impl Iterator<Item = (usize, usize, Interval)> + '_ {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(block, row)| row.iter().map(move |&(column, rate)| (block, column, rate)))
    }

    /// Encloses an extreme of `measure` over the chains and over the starting blocks. The model has the
    /// columns as its states, and only the transitions into the columns below `columns`.
    pub fn extreme(
        &self,
        columns: usize,
        measure: &Measure,
        optimum: Optimum,
        run: &Run,
    ) -> Result<Interval> {
        let mut builder = ModelBuilder::new(ChainType::Ctmc);
        for (block, column, rate) in self.transitions().filter(|transition| transition.1 < columns) {
            builder.add_interval(block, column, rate.lower, rate.upper)?;
        }
        let bounds = solve(&builder.build(self.len() + 2)?, measure, optimum, run)?;
        let pick = if optimum == Optimum::Min { Interval::min } else { Interval::max };
        Ok(bounds.iter().take(self.len()).fold(bounds.at(0), pick))
    }
}

/// Runs the default method within `run`, with precision to spare.
pub(super) fn solve(model: &Model, measure: &Measure, optimum: Optimum, run: &Run) -> Result<Bounds> {
    let bounds = crate::bound(model, measure, optimum, &run.inner_options(run.options.precision / 8.0))?;
    run.absorb(bounds.status());
    Ok(bounds)
}
