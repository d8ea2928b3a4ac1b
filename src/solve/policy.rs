//! One chain of a component, and the sweep that checks a candidate and improves that chain.

use super::Problem;
use super::checker::{Candidate, Equations, Workspace};
use super::digits::Digits;
use super::kernel::sum_error;
use super::linear::System;
use super::vector_units::prefetch;
use crate::run::Run;
use crate::{Result, memory};

/// A sweep is cut into parts of about this many edges.
const PART_EDGES: usize = 30_000;

const ROWS_AHEAD: usize = 3;

/// How far a proposal keeps from the true solution, so that it passes the checker.
#[derive(Clone, Copy)]
pub(super) struct Margins<'a> {
    /// A share of all that a row adds up, beyond what rounding needs.
    pub relative: f64,
    /// For each row, an amount for each jump.
    pub per_jump: &'a [f64],
    /// An amount for each row.
    pub constant: f64,
    /// A share of each value that may be noise, and is no reason to change the chain.
    pub noise: f64,
}

/// What a sweep found in one row, for the weights that the row was left with.
#[derive(Clone, Copy, Default)]
pub(super) struct RowReport {
    pub residual: f64,
    pub margin: f64,
    pivot: u32,
    pub has_switched: bool,
}

/// What a sweep found in all.
#[derive(Clone, Copy)]
pub(super) struct Report {
    /// Whether the checker accepts the candidate.
    pub is_proved: bool,
    /// The rows that were given better weights.
    pub switched: usize,
    /// The largest residual of the checker, in margins; infinite for NaN.
    pub excess: f64,
}

impl Report {
    const EMPTY: Self = Self { is_proved: true, switched: 0, excess: 0.0 };

    fn and(self, other: Self) -> Self {
        let (is_proved, switched) = (self.is_proved & other.is_proved, self.switched + other.switched);
        Self {
            is_proved,
            switched,
            excess: if other.excess > self.excess { other.excess } else { self.excess },
        }
    }
}

/// A weight for every edge of the sought states.
pub(super) struct Policy {
    /// Its entries are the edges in their order. Those that stay or lead out lie on the diagonal.
    pub system: System,
    pub rows: Vec<RowReport>,
}

/// Sums over one row for given weights.
#[derive(Clone, Copy, Default)]
struct Weighted {
    value: f64,
    size: f64,
    leaving: f64,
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

    /// The residual of one row of this chain: unlike that of the checker, it takes no maximum.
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
        let (mut parts, mut first) = (Vec::new(), 0);
        while !exits.is_empty() {
            let count =
                offsets[first + 1..].partition_point(|&end| end <= offsets[first] + PART_EDGES).max(1);
            let edges = offsets[first + count] - offsets[first];
            let part = (
                weights.split_off_mut(..edges),
                exits.split_off_mut(..count),
                reports.split_off_mut(..count),
            );
            parts.push((
                first,
                part.0.unwrap_or_default(),
                part.1.unwrap_or_default(),
                part.2.unwrap_or_default(),
            ));
            first += count;
        }
        let (offsets, columns) = (&*offsets, &*columns);
        let ahead = |row: usize| offsets.get(row + 1).map_or(&[][..], |&end| &columns[offsets[row]..end]);
        let found = run.map_parts(columns.len(), parts, |(first, weights, exits, reports)| {
            let (mut space, mut found) = (Workspace::default(), Report::EMPTY);
            for ((row, exit), report) in (first..).zip(exits).zip(reports) {
                let columns = &columns[offsets[row]..offsets[row + 1]];
                let weights = &mut weights[offsets[row] - offsets[first]..][..columns.len()];
                // The values of scattered successors take long to arrive.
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

#[inline]
fn exit_weight(equations: Equations, row: usize, columns: &[u32], weights: &[f64]) -> f64 {
    let (rows, state) = (equations.problem.rows, equations.states[row] as usize);
    let edges = rows.edges(state).zip(columns).zip(weights);
    let leaving = edges.filter(|&((edge, &column), _)| column as usize == row && rows.target(edge) != state);
    leaving.fold(0.0, |sum, (_, weight)| sum + weight)
}

/// One row of a policy.
struct HeldRow<'a> {
    row: usize,
    columns: &'a [u32],
    weights: &'a mut [f64],
    exit: &'a mut f64,
    report: &'a mut RowReport,
}

impl HeldRow<'_> {
    #[inline]
    fn improve<V: Digits>(
        self,
        equations: Equations,
        candidate: Candidate<V>,
        margins: Margins,
        space: &mut Workspace,
    ) -> Report {
        let Self { row, columns, weights, exit, report } = self;
        let (Problem { rows, earnings }, state) = (equations.problem, equations.states[row] as usize);
        let checked = equations.residual(row, columns, candidate, &mut report.pivot, space);
        if checked.value.is_nan() {
            return Report { is_proved: false, switched: 0, excess: f64::INFINITY };
        }
        let constant = equations.constant(state, candidate.gain, candidate.side);
        let start = Weighted { value: constant, size: constant.abs() + candidate.gain.abs(), leaving: 0.0 };
        let (mut held, mut best, mut differs) = (start, start, false);
        for (((edge, &term), &old), &new) in
            rows.edges(state).zip(&space.terms).zip(&*weights).zip(&space.weights)
        {
            let (size, leaves) =
                (term.abs() + earnings.of_edge(edge).abs(), f64::from(rows.target(edge) != state));
            for (sums, weight) in [(&mut held, old), (&mut best, new)] {
                sums.value += weight * term;
                sums.size += weight * size;
                sums.leaving += weight * leaves;
            }
            differs |= (new - old).abs() > 4.0 * f64::EPSILON * new;
        }
        let relative = 8.0 * sum_error(columns.len()) + margins.relative;
        let margin =
            |sums: Weighted| relative * sums.size + margins.per_jump[row] * sums.leaving + margins.constant;
        let (held_margin, best_margin) = (margin(held), margin(best) + 8.0 * checked.error);
        // Near-ties keep their weights, unless the checker's doubt about the best ones would undo the margin.
        let noise = margins.noise * candidate.values[row].rounded().abs() * best.leaving.max(held.leaving);
        let doubt = (checked.value - held.value).abs() + checked.error;
        // A row that passes has no need to change, and changing to a narrower margin could start a cycle.
        let is_proved = checked.proves(candidate.side);
        report.has_switched = differs && doubt > if is_proved { 2.0 } else { 0.5 } * held_margin + noise;
        if report.has_switched {
            weights.copy_from_slice(&space.weights);
            *exit = exit_weight(equations, row, columns, weights);
        }
        (report.residual, report.margin) = if differs && !report.has_switched {
            (held.value, held_margin)
        } else {
            (checked.value, best_margin)
        };
        let excess = checked.value.abs() / report.margin;
        Report { is_proved, switched: usize::from(report.has_switched), excess }
    }
}
