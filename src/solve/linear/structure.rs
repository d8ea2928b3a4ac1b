//! What a quick walk over a system tells about how to solve it.

use super::System;
use crate::{Result, memory};

/// An edge is strong if it has at least this share of the greatest weight in its row.
const STRONG: f64 = 0.25;

/// The rows in an order that puts each after its likely successors, as far as cycles allow. One sweep in this
/// order carries values all the way along a drift, where another order would move them one state a sweep.
pub(super) fn downwind_order(system: &System) -> Result<Vec<u32>> {
    let size = system.unknowns();
    let (mut order, mut is_seen) = (memory::with_capacity(size)?, memory::filled(false, size)?);
    let enter = |row: usize| {
        let greatest = system.neighbours(row).fold(0.0, |most: f64, (_, weight)| most.max(weight));
        (row, system.row(row), STRONG * greatest)
    };
    let mut path = Vec::new();
    for root in 0..size {
        if !std::mem::replace(&mut is_seen[root], true) {
            path.push(enter(root));
        }
        while let Some((row, entries, least)) = path.last_mut() {
            match entries
                .find(|&entry| system.weights[entry] > *least && !is_seen[system.columns[entry] as usize])
            {
                Some(entry) => {
                    let next = system.columns[entry] as usize;
                    is_seen[next] = true;
                    memory::push(&mut path, enter(next))?;
                }
                None => {
                    order.push(*row as u32);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}

/// A rough guess at the multiplications of elimination: the widest level of a breadth-first search cuts the
/// system in two, and such a cut ends up as a dense block.
pub(super) fn guess_elimination_work(system: &System) -> Result<f64> {
    let (mut reached, mut is_seen) =
        (memory::with_capacity(system.unknowns())?, memory::filled(false, system.unknowns())?);
    reached.push(0);
    is_seen[0] = true;
    let (mut level, mut widest) = (0..1, 0);
    while !level.is_empty() {
        widest = widest.max(level.len());
        for at in level.clone() {
            for (column, _) in system.neighbours(reached[at] as usize) {
                if !std::mem::replace(&mut is_seen[column], true) {
                    reached.push(column as u32);
                }
            }
        }
        level = level.end..reached.len();
    }
    Ok((widest as f64).powi(3))
}
