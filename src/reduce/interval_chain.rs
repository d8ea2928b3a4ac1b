//! Lumping into an interval chain: the least and the greatest rate from each block to each block.
//!
//! Whatever state the chain is in, its rates into the blocks lie in these intervals. So the sequence of
//! blocks is a path of the interval chain under some choice of rates that depends on the past, and no such
//! choice leaves the range that the engine proves.

use super::checkpoint;
use super::outflow::{Outflow, ROOM, clearly_below};
use super::shares::Shares;
use crate::run::Run;
use crate::{ChainType, Interval, Model, ModelBuilder, Result, memory};

const NO_LIMIT: Interval = Interval::NONNEGATIVE;

/// A set of chains on the blocks.
#[derive(Clone, Debug)]
pub(super) struct IntervalChain {
    pub model: Model,
    /// For each block of a CTMC, those bounds on the rate of leaving it that its row does not imply.
    exits: Vec<Interval>,
    fastest_exit: f64,
}

impl IntervalChain {
    /// With `lower_only`, the result is lower-only too, and events of uncertain target are its missing mass.
    pub fn new(outflow: &mut Outflow, lower_only: bool) -> Result<Self> {
        let (partition, continuous) = (outflow.partition, outflow.chain_type() == ChainType::Ctmc);
        let mut builder = ModelBuilder::new(outflow.chain_type()).lower_only(lower_only);
        let (mut hull, mut shares) = (RowHull::new(partition.blocks())?, Shares::default());
        let (mut exits, mut fastest_exit, mut row) = (Vec::new(), 0.0f64, Vec::new());
        for block in 0..partition.blocks() {
            let mut exit = Interval::new(f64::INFINITY, 0.0);
            for macro_state in partition.members(block) {
                outflow.load(macro_state)?;
                shares.each_block(outflow, lower_only, |target, rate| hull.add(target, rate))?;
                if continuous {
                    exit = exit.hull(shares.leaving(outflow, block)?);
                }
            }
            hull.take(partition.members(block).len(), &mut row)?;
            if continuous {
                row.retain(|&(target, _)| target != block);
                fastest_exit = fastest_exit.max(exit.upper);
                memory::push(&mut exits, beyond_row(exit, &row))?;
            } else {
                make_room(&mut row, block, lower_only);
            }
            row.iter().try_for_each(|&(to, rate)| builder.add_interval(block, to, rate.lower, rate.upper))?;
        }
        Ok(Self { model: builder.build(partition.blocks())?, exits, fastest_exit })
    }

    /// The uniformised DTMC and the mean time of its step, if that is a smaller set of chains: its self-loops
    /// keep the bounds on the rate of leaving a block, which a CTMC cannot express.
    pub fn uniformised(&self, run: &Run) -> Result<Option<(Model, f64)>> {
        if self.exits.iter().all(|&exit| exit == NO_LIMIT) {
            return Ok(None);
        }
        // A power of two, so that scaling by it is exact.
        let step = 2f64.powi(-(self.fastest_exit.log2().ceil().max(-1000.0) as i32) - 1);
        let scaled = |rate: Interval| (rate * step.into()).intersect(Interval::UNIT);
        let mut builder = ModelBuilder::new(ChainType::Dtmc);
        for (block, &exit) in self.exits.iter().enumerate() {
            if block.is_multiple_of(1024) {
                checkpoint(run, "uniformising", block, self.exits.len())?;
            }
            let stay = (Interval::ONE - scaled(exit) + Interval::new(-ROOM, ROOM)).intersect(Interval::UNIT);
            let row = self.model.row(block).map(|entry| (entry.target, scaled(entry.enclosure())));
            let earlier = self.model.row(block).take_while(|entry| entry.target < block).count();
            for (target, chance) in row.clone().take(earlier).chain([(block, stay)]).chain(row.skip(earlier))
            {
                builder.add_interval(block, target, chance.lower, chance.upper)?;
            }
        }
        Ok(Some((builder.build(self.exits.len())?, step)))
    }
}

/// The ends of `exit` that say more than the sum of the row.
fn beyond_row(exit: Interval, row: &[(usize, Interval)]) -> Interval {
    let sum: Interval = row.iter().map(|&(_, rate)| rate).sum();
    Interval::new(
        if clearly_below(sum.lower, exit.lower) { exit.lower } else { NO_LIMIT.lower },
        if clearly_below(exit.upper, sum.upper) { exit.upper } else { NO_LIMIT.upper },
    )
}

/// Widens a row of probabilities so that the builder leaves it as it is.
fn make_room(row: &mut Vec<(usize, Interval)>, block: usize, lower_only: bool) {
    match &mut row[..] {
        // Without any transition the block would be absorbing instead of free.
        [] => row.push((block, Interval::ZERO)),
        [(_, only)] if !lower_only || only.lower == 1.0 => *only = Interval::ONE,
        entries => entries.iter_mut().for_each(|(_, chance)| {
            *chance = (*chance * Interval::new(1.0 - ROOM, 1.0 + ROOM)).intersect(Interval::UNIT);
        }),
    }
    // The solvers keep the digits of rare exits only beside a self-loop that has clear room. Where the other
    // entries imply the lower bound of the self-loop, giving it that room adds no chain.
    let leaving: f64 = row.iter().filter(|entry| entry.0 != block).map(|entry| entry.1.upper).sum();
    if let Some((_, stay)) = row.iter_mut().find(|entry| entry.0 == block)
        && (!lower_only && leaving > 0.0 && stay.lower > 0.5 && stay.lower + leaving <= 1.0 + ROOM)
    {
        stay.lower = 0.5;
    }
}

/// The hull of the rows of a block's macro-states.
struct RowHull {
    /// For each target, the hull so far and the number of rows that had an entry.
    entries: Vec<(Interval, usize)>,
    targets: Vec<usize>,
}

impl RowHull {
    fn new(blocks: usize) -> Result<Self> {
        Ok(Self { entries: memory::filled((Interval::ZERO, 0), blocks)?, targets: Vec::new() })
    }

    fn add(&mut self, target: usize, rate: Interval) -> Result<()> {
        let (hull, rows) = &mut self.entries[target];
        (*hull, *rows) = (if *rows == 0 { rate } else { hull.hull(rate) }, *rows + 1);
        if *rows == 1 { memory::push(&mut self.targets, target) } else { Ok(()) }
    }

    /// Moves the hull of `rows` rows into `row`, by ascending target, and starts afresh.
    fn take(&mut self, rows: usize, row: &mut Vec<(usize, Interval)>) -> Result<()> {
        row.clear();
        self.targets.sort_unstable();
        for target in self.targets.drain(..) {
            let (hull, entered) = std::mem::take(&mut self.entries[target]);
            if hull.upper > 0.0 {
                memory::push(row, (target, if entered < rows { hull.hull(Interval::ZERO) } else { hull }))?;
            }
        }
        Ok(())
    }
}
