//! One row of a sweep: the checker's verdict, the margin, and whether the row gets better weights.

use super::Problem;
use super::checker::{Candidate, Equations, Workspace};
use super::digits::Digits;
use super::kernel::sum_error;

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
    /// A residual up to this size is what rounding alone leaves.
    pub rounding: f64,
    pub pivot: u32,
    pub has_switched: bool,
    /// Whether the journal holds the row's earlier weights.
    pub is_recorded: bool,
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
    /// Whether the candidate solves the chain that the sweep began with, to within a few margins.
    pub is_solved: bool,
}

impl Report {
    pub const EMPTY: Self = Self { is_proved: true, switched: 0, excess: 0.0, is_solved: true };

    pub fn and(self, other: Self) -> Self {
        Self {
            is_proved: self.is_proved & other.is_proved,
            switched: self.switched + other.switched,
            excess: if other.excess > self.excess { other.excess } else { self.excess },
            is_solved: self.is_solved & other.is_solved,
        }
    }
}

/// Sums over one row for given weights.
#[derive(Clone, Copy, Default)]
struct Weighted {
    value: f64,
    size: f64,
    leaving: f64,
}

/// The weight on the edges of a row that lead out of the sought states.
#[inline]
pub(super) fn exit_weight(equations: Equations, row: usize, columns: &[u32], weights: &[f64]) -> f64 {
    let (rows, state) = (equations.problem.rows, equations.states[row] as usize);
    let edges = rows.edges(state).zip(columns).zip(weights);
    let leaving = edges.filter(|&((edge, &column), _)| column as usize == row && rows.target(edge) != state);
    leaving.fold(0.0, |sum, (_, weight)| sum + weight)
}

/// One row of a policy.
pub(super) struct HeldRow<'a> {
    pub row: usize,
    pub columns: &'a [u32],
    pub weights: &'a mut [f64],
    pub exit: &'a mut f64,
    pub report: &'a mut RowReport,
}

impl HeldRow<'_> {
    /// If the row is given better weights, `space` is left with its old ones.
    #[inline]
    pub fn improve<V: Digits>(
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
            return Report { is_proved: false, switched: 0, excess: f64::INFINITY, is_solved: false };
        }
        let constant = equations.constant(state, candidate.gain, candidate.side);
        let start = Weighted { value: constant, size: constant.abs() + candidate.gain.abs(), leaving: 0.0 };
        let weigh = |weights: &[f64]| {
            let (first, mut sums) = (rows.edges(state).start, start);
            let targets = &rows.matrix.targets[rows.edges(state)];
            for ((&weight, &term), &target) in weights.iter().zip(&space.terms).zip(targets) {
                sums.value += weight * term;
                sums.size += weight * term.abs();
                sums.leaving += if target as usize == state { 0.0 } else { weight };
            }
            let rewards = earnings.edges.get(first..).unwrap_or_default();
            weights.iter().zip(rewards).for_each(|(weight, reward)| sums.size += weight * reward.abs());
            sums
        };
        let pairs = weights.iter().zip(&space.weights);
        let differs =
            pairs.fold(false, |any, (old, new)| any | ((new - old).abs() > 4.0 * f64::EPSILON * new));
        let held = weigh(weights);
        let best = if differs { weigh(&space.weights) } else { held };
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
            weights.swap_with_slice(&mut space.weights);
            *exit = exit_weight(equations, row, columns, weights);
        }
        // In a tie, noise decides whether the best weights differ. A margin that jumped too would feed the noise.
        let kept_margin =
            if differs { held_margin + 8.0 * checked.error.min(held_margin) } else { best_margin };
        (report.residual, report.margin) = if differs && !report.has_switched {
            (held.value, kept_margin)
        } else {
            (checked.value, best_margin)
        };
        report.rounding = 0.25 * sum_error(columns.len()) * best.size.min(held.size);
        let is_solved = held.value.abs() <= 8.0 * kept_margin;
        let excess = checked.value.abs() / report.margin;
        Report { is_proved, switched: usize::from(report.has_switched), excess, is_solved }
    }
}
