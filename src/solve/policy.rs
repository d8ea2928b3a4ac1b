//! One chain of a component, and the sweep that checks a candidate and improves that chain.

use super::Problem;
use super::checker::{Candidate, Equations, Workspace};
use super::digits::Digits;
use super::improvement::{HeldRow, Margins, Report, RowReport, exit_weight};
use super::linear::System;
use super::parts::{parts, take};
use super::vector_units::prefetch;
use crate::numeric::Side;
use crate::run::Run;
use crate::{Result, memory};
use std::ops::Range;

/// How far ahead of the sweep the values of successors are fetched.
const ROWS_AHEAD: usize = 3;

/// A weight for every edge of the sought states.
pub(super) struct Policy {
    /// Its entries are the edges in their order. Those that stay or lead out lie on the diagonal.
    pub system: System,
    pub rows: Vec<RowReport>,
}

impl Policy {
    /// Starts with a chain that has every possible edge. `places` is all `u32::MAX`, before and after.
    pub fn new(equations: Equations, places: &mut [u32]) -> Result<Self> {
        let (rows, states) = (equations.problem.rows, equations.states);
        let entries = states.iter().map(|&state| rows.edges(state as usize).len()).sum();
        let mut system = System {
            offsets: memory::with_capacity(states.len() + 1)?,
            columns: memory::with_capacity(entries)?,
            weights: memory::filled(0.0, entries)?,
            exits: memory::filled(0.0, states.len())?,
        };
        let reports = memory::filled(RowReport::default(), states.len())?;
        states.iter().zip(0..).for_each(|(&state, row)| places[state as usize] = row);
        system.offsets.push(0);
        for (&state, row) in states.iter().zip(0..) {
            let column = |edge: usize| {
                Some(places[rows.target(edge)]).filter(|&at| at != u32::MAX && rows.is_possible(edge))
            };
            system.columns.extend(rows.edges(state as usize).map(|edge| column(edge).unwrap_or(row)));
            system.offsets.push(system.columns.len());
        }
        states.iter().for_each(|&state| places[state as usize] = u32::MAX);
        let mut policy = Self { system, rows: reports };
        policy.reset(equations);
        Ok(policy)
    }

    /// Goes back to a chain with every possible edge. A choice can only take one.
    pub fn reset(&mut self, equations: Equations) {
        for (row, &state) in equations.states.iter().enumerate() {
            self.set_row(equations, row, |weights| {
                equations.problem.rows.spread(state as usize, |_| true, weights)
            });
        }
    }

    pub fn set_row(&mut self, equations: Equations, row: usize, fill: impl FnOnce(&mut [f64])) {
        let entries = self.system.row(row);
        fill(&mut self.system.weights[entries.clone()]);
        let (columns, weights) = (&self.system.columns[entries.clone()], &self.system.weights[entries]);
        self.system.exits[row] = exit_weight(equations, row, columns, weights);
    }

    /// The residual of one row at values and a gain of 0: what it earns, and what it gets from outside.
    pub fn right_side(&self, equations: Equations, row: usize) -> f64 {
        let (Problem { rows, earnings }, state) = (equations.problem, equations.states[row] as usize);
        let terms = self
            .system
            .row(row)
            .zip(rows.edges(state))
            .filter(|&(entry, _)| self.system.weights[entry] > 0.0);
        terms.fold(equations.constant(state, 0.0, Side::Upper), |sum, (entry, edge)| {
            let leads_out = self.system.columns[entry] as usize == row && rows.target(edge) != state;
            let outside = if leads_out { equations.known[rows.target(edge)].upper } else { 0.0 };
            sum + self.system.weights[entry] * (outside + earnings.of_edge(edge))
        })
    }

    /// The residual of one row of this chain at any candidate: unlike that of the checker, it takes no maximum.
    pub fn residual<V: Digits>(&self, equations: Equations, row: usize, candidate: Candidate<V>) -> f64 {
        let (Problem { rows, earnings }, state) = (equations.problem, equations.states[row] as usize);
        let own = &candidate.values[row];
        let terms = self
            .system
            .row(row)
            .zip(rows.edges(state))
            .filter(|&(entry, _)| self.system.weights[entry] > 0.0);
        terms.fold(equations.constant(state, candidate.gain, candidate.side), |sum, (entry, edge)| {
            let step = match self.system.columns[entry] as usize {
                column if column != row => candidate.values[column].less(own),
                _ if rows.target(edge) == state => 0.0,
                _ => V::from(candidate.side.of(equations.known[rows.target(edge)])).less(own),
            };
            sum + self.system.weights[entry] * (step + earnings.of_edge(edge))
        })
    }

    /// The weights that attain the checker's maximum in every row.
    pub fn best_weights<V: Digits>(&self, equations: Equations, candidate: Candidate<V>) -> Result<Vec<f64>> {
        let (mut weights, mut space) =
            (memory::with_capacity(self.system.weights.len())?, Workspace::default());
        for (row, report) in self.rows.iter().enumerate() {
            let columns = &self.system.columns[self.system.row(row)];
            equations.residual(row, columns, candidate, &mut report.pivot.clone(), &mut space);
            weights.extend_from_slice(&space.weights);
        }
        Ok(weights)
    }

    /// Runs the checker on every row, and gives a row its best weights where they are clearly better.
    pub fn sweep<V: Digits>(
        &mut self,
        equations: Equations,
        candidate: Candidate<V>,
        margins: Margins,
        run: &Run,
    ) -> Report {
        let System { offsets, columns, weights, exits } = &mut self.system;
        let (mut weights, mut exits, mut reports) = (&mut weights[..], &mut exits[..], &mut self.rows[..]);
        let cut = |rows: Range<usize>| {
            let weights = take(&mut weights, offsets[rows.end] - offsets[rows.start]);
            (rows.start, weights, take(&mut exits, rows.len()), take(&mut reports, rows.len()))
        };
        let parts = parts(offsets).map(cut).collect();
        let (offsets, columns) = (&*offsets, &*columns);
        let ahead = |row: usize| offsets.get(row + 1).map_or(&[][..], |&end| &columns[offsets[row]..end]);
        let found = run.map_parts(columns.len(), parts, |(first, weights, exits, reports)| {
            let (mut space, mut found) = (Workspace::default(), Report::EMPTY);
            for ((row, exit), report) in (first..).zip(exits).zip(reports) {
                let columns = &columns[offsets[row]..offsets[row + 1]];
                let weights = &mut weights[offsets[row] - offsets[first]..][..columns.len()];
                ahead(row + ROWS_AHEAD)
                    .iter()
                    .for_each(|&column| prefetch(&candidate.values[column as usize]));
                let held = HeldRow { row, columns, weights, exit, report };
                found = found.and(held.improve(equations, candidate, margins, &mut space));
            }
            found
        });
        found.into_iter().fold(Report::EMPTY, Report::and)
    }
}
