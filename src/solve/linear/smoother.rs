//! The preconditioner: symmetric Gauss-Seidel, and one coarse step for the slow loss of mass.
//!
//! A chain that mixes well but is rarely left has one tiny eigenvalue, whose vector is nearly constant. Taking
//! that constant as an unknown of its own makes rare events as easy as frequent ones. A long-run gain is
//! the same unknown, with the time of each state in place of its exit.

use super::analysis::inverse;
use super::krylov::Preconditioned;
use super::tiles::Half;
use super::triangles::Triangles;
use super::{System, dot};
use crate::run::Run;
use crate::{Result, memory};

/// The coarse step is skipped if a jump leaves the system with a greater probability than this.
const FREQUENT_EXIT: f64 = 0.05;

/// Exits are rare if they take more jumps than this.
const RARE_EXITS: f64 = 1e5;

/// Unless exits are rare, the flows serve on until the rows that have changed carry this share of them.
const STALE_FLOW: f64 = 0.02;

const MAX_FLOW_SWEEPS: usize = 60;

/// A system divided by its diagonal, with its rows in the order of the sweeps.
pub(super) struct Smoother {
    /// The row at each position, and the position of each row; both empty for the system's own order.
    order: Vec<u32>,
    positions: Vec<u32>,
    /// The jump probabilities.
    triangles: Triangles,
    /// One over each diagonal entry; 1 for a row that is never left.
    scales: Vec<f64>,
    is_absorbing: Vec<bool>,
    /// The last row that is never left, if there is one.
    absorbing: Option<usize>,
    /// In a long-run system, the number of rows that take time.
    timed: Option<usize>,
    /// What a unit of the coarse unknown adds to each equation.
    coarse_column: Vec<f64>,
    /// An estimate of how the jumps of a long run are shared among the rows; it sums to 1.
    flows: Vec<f64>,
    /// The share of `flows` in rows that have changed since; infinite before the first estimate.
    stale_flow: f64,
    /// `flows · coarse_column`, or infinity where the coarse step is skipped.
    coarse_pivot: f64,
    /// An estimate of the jumps before the system is left.
    pub jumps: f64,
}

impl Smoother {
    /// A smoother that sweeps in the given order, or in the system's own if that is empty.
    pub fn new(system: &System, timed: Option<usize>, order: Vec<u32>, run: &Run) -> Result<Self> {
        let (size, positions) = (system.unknowns(), inverse(&order)?);
        let columns = |at| entries_at(system, &order, &positions, at).map(|(column, _)| column);
        let mut smoother = Self {
            triangles: Triangles::new(size, columns, run)?,
            order,
            positions,
            scales: run.filled(0.0, size)?,
            is_absorbing: memory::filled(false, size)?,
            absorbing: None,
            timed,
            coarse_column: run.filled(0.0, size)?,
            flows: run.filled(1.0 / size as f64, size)?,
            stale_flow: f64::INFINITY,
            coarse_pivot: f64::INFINITY,
            jumps: 0.0,
        };
        (0..size).for_each(|row| smoother.take_row(system, row));
        Ok(smoother)
    }

    pub fn is_reordered(&self) -> bool {
        !self.order.is_empty()
    }

    pub fn has_rare_exits(&self) -> bool {
        self.jumps > RARE_EXITS
    }

    /// The row from which the most jumps seem to start.
    pub fn busiest_row(&self) -> usize {
        let busiest = self.flows.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1));
        self.row_at(busiest.map_or(0, |most| most.0))
    }

    /// Takes in the new weights of one row. [`Self::update`] has to follow before the next solve.
    #[inline]
    pub fn take_row(&mut self, system: &System, row: usize) {
        let (at, diagonal) = (lookup(&self.positions, row), system.diagonal(row));
        self.is_absorbing[at] = diagonal < f64::MIN_POSITIVE;
        let scale = if self.is_absorbing[at] { 1.0 } else { 1.0 / diagonal };
        self.triangles.note_change(at);
        self.scales[at] = scale;
        self.coarse_column[at] = scale * self.timed.map_or(system.exits[row], |timed| f64::from(row < timed));
        self.stale_flow += self.flows[at];
    }

    /// Fits the jump probabilities and the coarse step to the rows that were taken in.
    pub fn update(&mut self, system: &System, run: &Run) -> Result<()> {
        let shares = |at: usize| {
            let (entries, scale) = (entries_at(system, &self.order, &self.positions, at), self.scales[at]);
            entries.map(move |(column, weight)| (column, scale * weight))
        };
        self.triangles.refresh(shares, run);
        let absorbing = self.is_absorbing.iter().rposition(|&is_absorbing| is_absorbing);
        let is_long_run = self.timed.is_some();
        let pivot = if let Some(row) = absorbing {
            self.flows.fill(0.0);
            self.flows[row] = 1.0;
            self.coarse_column[row]
        } else if self.stale_flow <= STALE_FLOW && !self.has_rare_exits() && !is_long_run {
            dot(&self.flows, &self.coarse_column)
        } else {
            let is_first = std::mem::take(&mut self.stale_flow).is_infinite();
            self.estimate_flows(if is_first && is_long_run { 4 } else { 1 }, run)?
        };
        let is_useful = pivot > 0.0 && (is_long_run || pivot < FREQUENT_EXIT);
        self.absorbing = absorbing;
        self.coarse_pivot = if is_useful { pivot } else { f64::INFINITY };
        self.jumps = if is_useful && !is_long_run { 1.0 / pivot } else { 1.0 / FREQUENT_EXIT };
        Ok(())
    }

    /// Improves `flows` by transposed sweeps until the coarse pivot has settled, and returns that pivot.
    fn estimate_flows(&mut self, least_sweeps: usize, run: &Run) -> Result<f64> {
        let size = self.flows.len();
        // Flows of an earlier chain may be 0 where this one goes.
        let mut from_below = run.filled(1e-280, size)?;
        self.triangles.add_left_product(Half::Below, &self.flows, &mut from_below, run);
        let mut pivot = dot(&self.flows, &self.coarse_column);
        for sweep in 1..=MAX_FLOW_SWEEPS {
            self.triangles.spread(Half::Above, &from_below, &mut self.flows);
            self.triangles.spread(Half::Below, &self.flows, &mut from_below);
            let total: f64 = self.flows.iter().zip(&from_below).map(|(above, below)| above + below).sum();
            if total < f64::MIN_POSITIVE {
                self.flows.fill(1.0 / size as f64);
                return Ok(f64::NAN);
            }
            for (flow, below) in self.flows.iter_mut().zip(&mut from_below) {
                (*flow, *below) = ((*flow + *below) * total.recip(), *below * total.recip());
            }
            let next = dot(&self.flows, &self.coarse_column);
            let has_settled = (next - pivot).abs() <= 0.1 * next;
            pivot = next;
            if has_settled && sweep >= least_sweeps {
                break;
            }
        }
        Ok(pivot)
    }
}

impl Preconditioned for Smoother {
    fn scales(&self) -> &[f64] {
        &self.scales
    }

    #[inline]
    fn row_at(&self, position: usize) -> usize {
        lookup(&self.order, position)
    }

    fn apply(&self, input: &[f64], solution: &mut [f64], image: &mut [f64], run: &Run) -> f64 {
        let coarse =
            if self.coarse_pivot.is_finite() { dot(&self.flows, input) / self.coarse_pivot } else { 0.0 };
        for ((entry, input), column) in solution.iter_mut().zip(input).zip(&self.coarse_column) {
            *entry = input - coarse * column;
        }
        self.triangles.sweep(Half::Below, solution, run);
        // After the backward sweep, the diagonal and the upper triangle will give this forward result.
        for ((entry, forward), column) in image.iter_mut().zip(&*solution).zip(&self.coarse_column) {
            *entry = forward + coarse * column;
        }
        self.absorbing.into_iter().for_each(|row| image[row] = coarse * self.coarse_column[row]);
        self.triangles.sweep(Half::Above, solution, run);
        self.triangles.add_product(Half::Below, -1.0, solution, image, run);
        coarse
    }
}

/// The position of the column, and the weight, of each entry off the diagonal in the row at position `at`.
#[inline(always)]
fn entries_at<'a>(
    system: &'a System,
    order: &[u32],
    positions: &'a [u32],
    at: usize,
) -> impl Iterator<Item = (usize, f64)> + use<'a> {
    system.neighbours(lookup(order, at)).map(|(column, weight)| (lookup(positions, column), weight))
}

/// An entry of a permutation, which is empty for the identity.
#[inline]
fn lookup(permutation: &[u32], index: usize) -> usize {
    permutation.get(index).map_or(index, |&entry| entry as usize)
}
