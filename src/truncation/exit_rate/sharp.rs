//! The true range of the rate out of a set, as a long-run reward.
//!
//! Every exit leads to a hub, which may enter any block at any rate up to `speed`, and each exit into the
//! target earns 1. The time in the hub would dilute the rate, so the hub earns a guess of the answer. With a
//! probability `p` of the target and a mean stay `h`, the long-run reward is
//! `value = (p + guess / speed) / (h + 1 / speed)`, so that `p / h = value + (value - guess) / (speed h)`.
//! Each value is the next guess.

use super::blocks::{Blocks, solve};
use crate::run::Run;
use crate::{ChainType, Interval, Measure, ModelBuilder, Optimum, Result, Reward, StateSet, memory};

/// The hub is this many times as fast as any exit, so `speed h` is at least this.
const HUB_SPEED: f64 = 1024.0;

/// The bounds, and whether each end is within the precision of its extreme.
pub(super) fn bound(blocks: &Blocks, run: &Run) -> Result<(Interval, bool)> {
    let (least, greatest) = (extreme(blocks, Optimum::Min, run)?, extreme(blocks, Optimum::Max, run)?);
    let converged = least.relative_width().max(greatest.relative_width()) <= run.options.precision;
    Ok((Interval::new(least.lower, greatest.upper), converged))
}

fn extreme(blocks: &Blocks, optimum: Optimum, run: &Run) -> Result<Interval> {
    let mut known = blocks.direct_rates(|column| column == blocks.target());
    // The guesses would approach a least rate of 0 without ever reaching it.
    if optimum == Optimum::Min && known.lower == 0.0 {
        let target = StateSet::from_indices(blocks.len() + 2, [blocks.target()])?;
        if blocks.extreme(usize::MAX, &Measure::reach(&target), optimum, run)?.upper == 0.0 {
            return Ok(Interval::ZERO);
        }
    }
    let mut rounds = 0;
    while known.relative_width() > run.options.precision && !run.is_stopped() && run.may_iterate(rounds) {
        // A guess on the far side of the extreme keeps the value between the two.
        let guess = if optimum == Optimum::Min { known.upper } else { known.lower };
        let value = long_run_value(blocks, guess, optimum, run)?;
        let narrowed = known.intersect(value + (value - guess.into()) * Interval::new(0.0, 1.0 / HUB_SPEED));
        let stalled = narrowed.width() > known.width() / 2.0;
        (known, rounds) = (narrowed, rounds + 1);
        if stalled {
            break;
        }
    }
    Ok(known)
}

fn long_run_value(blocks: &Blocks, guess: f64, optimum: Optimum, run: &Run) -> Result<Interval> {
    let hub = blocks.len();
    let speed = HUB_SPEED * blocks.direct_rates(|column| column >= hub).upper;
    let (mut builder, mut per_jump) = (ModelBuilder::new(ChainType::Ctmc), Vec::new());
    let entries = (0..hub).map(|block| (hub, block, Interval::new(0.0, speed)));
    for (source, column, rate) in blocks.transitions().chain(entries) {
        builder.add_interval(source, column.min(hub), rate.lower, rate.upper)?;
        memory::push(&mut per_jump, f64::from(column == blocks.target()))?;
    }
    let mut per_time = memory::filled(0.0, hub + 1)?;
    per_time[hub] = guess;
    builder.add_reward(Reward::new("").with_states(per_time, None)?.with_transitions(per_jump, None)?);
    let model = builder.build(hub + 1)?;
    Ok(solve(&model, &Measure::LongRunReward { reward: &model.rewards()[0] }, optimum, run)?.at(hub))
}
