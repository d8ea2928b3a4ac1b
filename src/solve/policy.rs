//! One chain of a component, and the sweep that checks a candidate and improves that chain.

use super::Problem;
use super::checker::{Candidate, Equations, Workspace};
use super::digits::Digits;
use super::improvement::{HeldRow, Margins, Report, RowReport, exit_weight};
use super::journal::Journal;
use super::linear::System;
use super::parts::{parts, take};
use super::vector_units::prefetch;
use crate::numeric::Side;
use crate::run::Run;
use crate::{Result, memory};
use std::ops::Range;

/// How far ahead of the sweep the values of successors are fetched.
const ROWS_AHEAD: usize = 6;

/// A weight for every edge of the sought states.
pub(super) struct Policy {
    /// Its entries are the edges in their order. Those that stay or lead out lie on the diagonal.
    pub system: System,
    pub rows: Vec<RowReport>,
    /// While there is a snapshot to go back to: the weights since replaced.
    journal: Option<Journal>,
}

/// The residual and the margin of each row when a journal was begun. They are all that a proof starts from.
pub(super) struct Snapshot(Vec<[f64; 2]>);

/// What one thread writes, for the rows from `first` on.
struct Part<'a> {
    first: usize,
    offsets: &'a [usize],
    columns: &'a mut [u32],
    weights: &'a mut [f64],
    exits: &'a mut [f64],
    reports: &'a mut [RowReport],
}

impl Part<'_> {
    fn rows(&self) -> Range<usize> {
        self.first..self.first + self.exits.len()
    }

    /// The entries of the part's row number `at`; none past its end.
    #[inline]
    fn entries(&self, at: usize) -> Range<usize> {
        self.offsets.get(at + 1).map_or(0..0, |end| self.offsets[at] - self.offsets[0]..end - self.offsets[0])
    }
}

impl Policy {
    /// Starts with a chain that has every possible edge. `places` is all `u32::MAX`, before and after.
    pub fn new(equations: Equations, places: &mut [u32], run: &Run) -> Result<Self> {
        let (rows, states) = (equations.problem.rows, equations.states);
        let (mut offsets, mut entries) = (run.filled(0, states.len() + 1)?, 0);
        for (&state, end) in states.iter().zip(&mut offsets[1..]) {
            entries += rows.edges(state as usize).len();
            *end = entries;
        }
        let system = System {
            offsets,
            columns: run.filled(0, entries)?,
            weights: run.filled(0.0, entries)?,
            exits: run.filled(0.0, states.len())?,
        };
        let mut policy =
            Self { system, rows: run.filled(RowReport::default(), states.len())?, journal: None };
        states.iter().zip(0..).for_each(|(&state, row)| places[state as usize] = row);
        policy.map_parts(run, |part| {
            for (at, row) in part.rows().enumerate() {
                let entries = part.entries(at);
                for (column, edge) in part.columns[entries].iter_mut().zip(rows.edges(states[row] as usize)) {
                    let place = places[rows.target(edge)];
                    *column = if place != u32::MAX && rows.is_possible(edge) { place } else { row as u32 };
                }
            }
        });
        states.iter().for_each(|&state| places[state as usize] = u32::MAX);
        policy.reset(equations, run);
        Ok(policy)
    }

    fn map_parts<R: Send>(&mut self, run: &Run, task: impl Fn(Part) -> R + Sync + Send) -> Vec<R> {
        let System { offsets, columns, weights, exits } = &mut self.system;
        let (work, mut columns, mut weights) = (columns.len(), &mut columns[..], &mut weights[..]);
        let (mut exits, mut reports) = (&mut exits[..], &mut self.rows[..]);
        let cut = |rows: Range<usize>| Part {
            first: rows.start,
            offsets: &offsets[rows.start..=rows.end],
            columns: take(&mut columns, offsets[rows.end] - offsets[rows.start]),
            weights: take(&mut weights, offsets[rows.end] - offsets[rows.start]),
            exits: take(&mut exits, rows.len()),
            reports: take(&mut reports, rows.len()),
        };
        run.map_parts(work, parts(offsets).map(cut).collect(), task)
    }

    /// Goes back to a chain with every possible edge. A choice can only take one.
    pub fn reset(&mut self, equations: Equations, run: &Run) {
        self.journal = None;
        self.map_parts(run, |part| {
            for (at, row) in part.rows().enumerate() {
                let entries = part.entries(at);
                let (columns, weights) = (&part.columns[entries.clone()], &mut part.weights[entries]);
                equations.problem.rows.spread(equations.states[row] as usize, |_| true, weights);
                part.exits[at] = exit_weight(equations, row, columns, weights);
            }
        });
    }

    pub fn set_row(&mut self, equations: Equations, row: usize, fill: impl FnOnce(&mut [f64])) -> Result<()> {
        let entries = self.system.row(row);
        if let Some(journal) = &mut self.journal
            && !std::mem::replace(&mut self.rows[row].is_recorded, true)
        {
            journal.record(row, &self.system.weights[entries.clone()])?;
        }
        fill(&mut self.system.weights[entries]);
        self.update_exit(equations, row);
        Ok(())
    }

    fn update_exit(&mut self, equations: Equations, row: usize) {
        let (entries, System { columns, weights, exits, .. }) = (self.system.row(row), &mut self.system);
        exits[row] = exit_weight(equations, row, &columns[entries.clone()], &weights[entries]);
    }

    /// Begins a journal, which lasts until [`Self::keep_changes`].
    pub fn snapshot(&mut self, run: &Run) -> Result<Snapshot> {
        self.journal = Some(Journal::default());
        self.rows.iter_mut().for_each(|row| row.is_recorded = false);
        run.collect(self.rows.iter().map(|row| [row.residual, row.margin])).map(Snapshot)
    }

    /// Goes back to the chain of the last snapshot, and returns the rows that this changes.
    pub fn restore(&mut self, equations: Equations, snapshot: &Snapshot) -> Vec<u32> {
        for (row, &[residual, margin]) in self.rows.iter_mut().zip(&snapshot.0) {
            *row = RowReport { residual, margin, has_switched: false, is_recorded: false, ..*row };
        }
        let changed = self.journal.replace(Journal::default()).unwrap_or_default().undo(&mut self.system);
        changed.iter().for_each(|&row| self.update_exit(equations, row as usize));
        changed
    }

    pub fn keep_changes(&mut self) {
        self.journal = None;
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
    ) -> Result<Report> {
        let keeps_journal = self.journal.is_some();
        let found = self.map_parts(run, |part| {
            let (mut space, mut found, mut journal) =
                (Workspace::default(), Report::EMPTY, Journal::default());
            for (at, row) in part.rows().enumerate() {
                let (entries, ahead) = (part.entries(at), &part.columns[part.entries(at + ROWS_AHEAD)]);
                ahead.iter().for_each(|&column| prefetch(&candidate.values[column as usize]));
                let (columns, weights) = (&part.columns[entries.clone()], &mut part.weights[entries]);
                let held = HeldRow {
                    row,
                    columns,
                    weights,
                    exit: &mut part.exits[at],
                    report: &mut part.reports[at],
                };
                let report = held.improve(equations, candidate, margins, &mut space);
                if keeps_journal
                    && report.switched > 0
                    && !std::mem::replace(&mut part.reports[at].is_recorded, true)
                {
                    journal.record(row, &space.weights)?;
                }
                found = found.and(report);
            }
            Ok((found, journal))
        });
        found.into_iter().try_fold(Report::EMPTY, |all, part: Result<_>| {
            let (found, journal) = part?;
            self.journal.as_mut().map(|all| all.append(&journal)).transpose()?;
            Ok(all.and(found))
        })
    }
}
