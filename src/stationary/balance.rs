//! Spreads bounds from some states to the others, for chains that are too large to solve state by state.
//!
//! In every stationary distribution of every chain, what flows out of a state equals what flows in, and the
//! probabilities sum to 1. Both hold in interval arithmetic too, so each can only narrow valid bounds.

use crate::lists::Lists;
use crate::numeric::Interval;
use crate::numeric::round::{add_up, div_down, div_up, sub_up};
use crate::run::Run;
use crate::{Model, Result, memory};

const MAX_SWEEPS: u64 = 200;

/// Sweeps end when no end moves by more than this share.
const WORTHWHILE: f64 = 1e-3;

/// Narrows `values` in the states of `order`, which should have the busiest first.
pub(super) fn narrow(model: &Model, values: &mut [Interval], order: &[usize], run: &Run) -> Result<()> {
    let (states, matrix) = (model.states(), model.matrix());
    let moves = |state: usize| model.row(state).filter(move |edge| edge.target != state);
    let edges = (0..states)
        .flat_map(|from| moves(from).map(move |edge| (edge.target, [from as u32, edge.index as u32])));
    let incoming = Lists::group(states, edges)?;
    let enclosures = memory::collect((0..matrix.targets.len()).map(|edge| matrix.get(edge).enclosure()))?;
    let missing = memory::collect((0..states).map(|state| model.spare_mass(state).upper))?;
    let leaving = memory::collect((0..states).map(|state| {
        let least: Interval = moves(state).map(|edge| edge.lower.enclosure()).sum();
        let listed = moves(state).map(|edge| enclosures[edge.index]).sum::<Interval>().upper;
        let most = add_up(least.upper, missing[state]);
        Interval::new(least.lower, if model.is_lower_only() { most } else { most.min(listed) })
    }))?;
    for sweep in 0..MAX_SWEEPS {
        let unplaced = sub_up(1.0, values.iter().copied().sum::<Interval>().lower);
        // In a lower-only model, any state may receive all the missing mass.
        let mut stray = Interval::ZERO;
        if model.is_lower_only() {
            let flow: Interval = values.iter().zip(&missing).map(|(&value, &mass)| value * mass.into()).sum();
            stray.upper = flow.upper.min(missing.iter().copied().fold(0.0, f64::max));
        }
        let mut moved = false;
        for &state in order {
            let flows = incoming
                .get(state)
                .iter()
                .map(|&[from, edge]| values[from as usize] * enclosures[edge as usize]);
            let (inflow, leaving, old) = (flows.sum::<Interval>() + stray, leaving[state], values[state]);
            let lower = if leaving.upper > 0.0 { div_down(inflow.lower, leaving.upper) } else { 0.0 };
            let upper = if leaving.lower > 0.0 { div_up(inflow.upper, leaving.lower) } else { 1.0 };
            let new = old.intersect(Interval::new(lower, upper.min(add_up(old.lower, unplaced))));
            moved |= new.lower > old.lower * (1.0 + WORTHWHILE) || new.upper < old.upper * (1.0 - WORTHWHILE);
            values[state] = new;
        }
        if !moved || !run.proceed("balancing", sweep, 0) {
            break;
        }
    }
    Ok(())
}
