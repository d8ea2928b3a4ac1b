//! Carrasco's bound: the least probability that one repair ends before a failure, over its longest mean time.

use super::blocks::Blocks;
use crate::run::Run;
use crate::{Interval, Measure, Optimum, Result, StateSet};

/// The bounds, and whether the lower end is that quotient up to the precision.
pub(super) fn bound(blocks: &Blocks, run: &Run) -> Result<(Interval, bool)> {
    let target = &StateSet::from_indices(blocks.len() + 2, [blocks.target()])?;
    let probability = blocks.extreme(usize::MAX, &Measure::reach(target), Optimum::Min, run)?;
    let time = blocks.extreme(blocks.elsewhere(), &Measure::TimeUntil { target }, Optimum::Max, run)?;
    let rate = probability / time;
    Ok((Interval::new(rate.lower.max(0.0), f64::INFINITY), rate.relative_width() <= run.options.precision))
}
