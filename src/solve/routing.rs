//! Keeps the chain of a policy solvable where edges may vanish: it must always leave, or have one closed class.

use super::checker::{Equations, Workspace};
use super::linear::System;
use super::policy::Policy;
use crate::graph::strong_components;
use crate::lists::Lists;
use crate::{Result, memory};

pub(super) struct Routes {
    /// The row and the index of each entry off the diagonal, by column.
    incoming: Lists<[u32; 2]>,
    /// In a long-run system, the row that all others were last made to reach.
    root: u32,
}

impl Routes {
    pub fn new(system: &System) -> Result<Self> {
        let by_column = system.entries().map(|(entry, row, column)| (column, [row as u32, entry as u32]));
        Ok(Self { incoming: Lists::group(system.unknowns(), by_column)?, root: 0 })
    }

    fn leading_to(&self, column: u32) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.incoming.get(column as usize).iter().map(|pair| pair.map(|index| index as usize))
    }

    /// Gives new weights to the rows that cannot reach an exit or, in a long-run system, the most promising
    /// closed class. Returns those rows.
    pub fn connect(&mut self, policy: &mut Policy, equations: Equations, long_run: bool) -> Result<Vec<u32>> {
        let (rows, size) = (equations.problem.rows, equations.states.len());
        let mut reached = memory::with_capacity(size)?;
        if long_run {
            self.root = best_closed_class(policy)?.unwrap_or(self.root);
            reached.push(self.root);
        } else {
            reached.extend((0..size as u32).filter(|&row| policy.system.exits[row as usize] > 0.0));
        }
        let mut is_reached = memory::filled(false, size)?;
        reached.iter().for_each(|&row| is_reached[row as usize] = true);
        let (mut rerouted, mut space) = (Vec::new(), Workspace::default());
        // Rows are followed back along the edges they have, and only when those run out along edges they may have.
        let (mut followed, mut widened, mut exits_tried) = (0, 0, 0);
        while reached.len() < size {
            let mut detours = Vec::new();
            if let Some(&column) = reached.get(followed) {
                followed += 1;
                for [row, entry] in self.leading_to(column) {
                    if policy.system.weights[entry] > 0.0 && !std::mem::replace(&mut is_reached[row], true) {
                        reached.push(row as u32);
                    }
                }
            } else if !long_run && exits_tried < size {
                let (row, state) = (exits_tried, equations.states[exits_tried] as usize);
                exits_tried += 1;
                let leads_out = |&(entry, edge): &(usize, usize)| {
                    policy.system.columns[entry] as usize == row
                        && rows.target(edge) != state
                        && rows.is_possible(edge)
                };
                let exit = policy.system.row(row).zip(rows.edges(state)).find(leads_out);
                detours.extend(exit.map(|(entry, _)| [row, entry]));
            } else if let Some(&column) = reached.get(widened) {
                widened += 1;
                detours.extend(self.leading_to(column).filter(|&[row, _]| !is_reached[row]));
            } else {
                break;
            }
            for [row, entry] in detours {
                if !std::mem::replace(&mut is_reached[row], true) {
                    let (state, entries) = (equations.states[row] as usize, policy.system.row(row));
                    space.terms.clear();
                    space.terms.extend(entries.map(|other| f64::from(other == entry)));
                    policy.set_row(equations, row, |weights| {
                        space.kernel.maximise(rows, state, &space.terms, &mut 0, weights);
                    })?;
                    reached.push(row as u32);
                    memory::push(&mut rerouted, row as u32)?;
                }
            }
        }
        Ok(rerouted)
    }
}

/// A row of the closed class whose gain looks greatest. A class with an improved row gains more than the last
/// chain did, and one without is the class of the last chain.
///
/// That holds for exact values. Rough ones can close a class that gains less, and a chain that goes there may never
/// come back. A class's gain is the last one plus an average of its residuals, so one without a positive residual
/// does not count.
fn best_closed_class(policy: &Policy) -> Result<Option<u32>> {
    let (system, size) = (&policy.system, policy.system.unknowns());
    let follow = |_, entry: usize| (system.weights[entry] > 0.0).then(|| system.columns[entry] as usize);
    let classes = strong_components(std::iter::repeat_n(true, size), 0..size, |row| system.row(row), follow)?;
    let class_of = classes.membership(size)?;
    let stays = |row: usize| {
        system.neighbours(row).all(|(to, weight)| weight == 0.0 || class_of[to] == class_of[row])
    };
    let promise = |class: &[u32]| {
        let reports = class.iter().map(|&row| policy.rows[row as usize]);
        let mean = reports.clone().map(|report| report.residual).sum::<f64>() / class.len() as f64;
        (reports.clone().any(|report| report.has_switched), mean, class[0])
    };
    let closed = classes.iter().filter(|class| class.iter().all(|&row| stays(row as usize)));
    let may_gain = |class: &&[u32]| class.iter().any(|&row| policy.rows[row as usize].residual > 0.0);
    let best = closed.filter(may_gain).map(promise).max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Ok(best.map(|best| best.2))
}
