//! The preconditioner: symmetric Gauss-Seidel, and one coarse step for the slow loss of mass.
//!
//! A chain that mixes well but is rarely left has one tiny eigenvalue, whose vector is nearly constant. Taking
//! that constant as an unknown of its own makes rare events as easy as frequent ones. A long-run gain is
//! the same unknown, with the time of each state in place of its exit.

use super::analysis::inverse;
use super::{System, dot};
use crate::{Result, memory};

/// The coarse step is skipped if a jump leaves the system with a greater probability than this.
const FREQUENT_EXIT: f64 = 0.05;

const MAX_FLOW_SWEEPS: usize = 60;

/// The jump probabilities on one side of the diagonal.
#[derive(Default)]
struct Triangle {
    offsets: Vec<u32>,
    columns: Vec<u32>,
    shares: Vec<f64>,
}

impl Triangle {
    fn reset(&mut self, rows: usize, entries: usize) -> Result<()> {
        self.offsets.clear();
        self.columns.clear();
        self.shares.clear();
        self.offsets.try_reserve_exact(rows + 1)?;
        self.columns.try_reserve_exact(entries)?;
        self.shares.try_reserve_exact(entries)?;
        self.offsets.push(0);
        Ok(())
    }

    #[inline]
    fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let entries = self.offsets[row] as usize..self.offsets[row + 1] as usize;
        self.columns[entries.clone()]
            .iter()
            .map(|&column| column as usize)
            .zip(self.shares[entries].iter().copied())
    }

    #[inline(always)]
    fn dot(&self, row: usize, vector: &[f64]) -> f64 {
        self.row(row).fold(0.0, |sum, (column, share)| sum + share * vector[column])
    }
}

/// A system divided by its diagonal, with its rows in the order of the sweeps.
#[derive(Default)]
pub(super) struct Smoother {
    /// The row at each position, and the position of each row; both empty for the system's own order.
    order: Vec<u32>,
    positions: Vec<u32>,
    below: Triangle,
    above: Triangle,
    /// One over each diagonal entry; 1 for a row that is never left.
    scales: Vec<f64>,
    /// The row that is never left, if there is one.
    absorbing: Option<usize>,
    /// What a unit of the coarse unknown adds to each equation.
    coarse_column: Vec<f64>,
    /// An estimate of how the jumps of a long run are shared among the rows; it sums to 1.
    flows: Vec<f64>,
    /// `flows · coarse_column`, or infinity where the coarse step is skipped.
    coarse_pivot: f64,
    /// An estimate of the jumps before the system is left.
    pub jumps: f64,
}

impl Smoother {
    /// A smoother that sweeps in the given order.
    pub fn in_order(order: Vec<u32>) -> Result<Self> {
        Ok(Self { positions: inverse(&order)?, order, ..Self::default() })
    }

    pub fn is_reordered(&self) -> bool {
        !self.order.is_empty()
    }

    #[inline]
    fn row_at(&self, position: usize) -> usize {
        self.order.get(position).map_or(position, |&row| row as usize)
    }

    /// The row from which the most jumps seem to start.
    pub fn busiest_row(&self) -> usize {
        self.row_at(self.flows.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |most| most.0))
    }

    /// A vector over the rows, by position and divided by the diagonal.
    pub fn scaled(&self, vector: &[f64]) -> Result<Vec<f64>> {
        memory::collect(self.scales.iter().enumerate().map(|(at, scale)| scale * vector[self.row_at(at)]))
    }

    /// Writes a vector that goes by position to one that goes by row.
    pub fn restore(&self, by_position: &[f64], by_row: &mut [f64]) {
        by_position.iter().enumerate().for_each(|(at, &entry)| by_row[self.row_at(at)] = entry);
    }

    /// Takes in new weights. In a long-run system, the first `timed` rows take time.
    pub fn update(&mut self, system: &System, timed: Option<usize>) -> Result<()> {
        let (size, is_first) = (system.unknowns(), self.scales.is_empty());
        // Room that is never written costs no memory.
        self.below.reset(size, system.columns.len())?;
        self.above.reset(size, system.columns.len())?;
        if is_first {
            (self.scales, self.coarse_column) = (memory::filled(0.0, size)?, memory::filled(0.0, size)?);
            self.flows = memory::filled(1.0 / size as f64, size)?;
        }
        self.absorbing = None;
        for at in 0..size {
            let row = self.row_at(at);
            let diagonal = system.diagonal(row);
            let scale = if diagonal >= f64::MIN_POSITIVE { 1.0 / diagonal } else { 1.0 };
            if diagonal < f64::MIN_POSITIVE {
                self.absorbing = Some(at);
            }
            for (column, weight) in system.neighbours(row).filter(|entry| entry.1 > 0.0) {
                let column = self.positions.get(column).map_or(column, |&position| position as usize);
                let triangle = if column < at { &mut self.below } else { &mut self.above };
                triangle.columns.push(column as u32);
                triangle.shares.push(weight * scale);
            }
            for triangle in [&mut self.below, &mut self.above] {
                triangle.offsets.push(triangle.columns.len() as u32);
            }
            self.scales[at] = scale;
            self.coarse_column[at] = scale * timed.map_or(system.exits[row], |timed| f64::from(row < timed));
        }
        let pivot = self.estimate_flows(if is_first && timed.is_some() { 4 } else { 1 })?;
        let is_useful = pivot > 0.0 && (timed.is_some() || pivot < FREQUENT_EXIT);
        self.coarse_pivot = if is_useful { pivot } else { f64::INFINITY };
        self.jumps = if is_useful && timed.is_none() { 1.0 / pivot } else { 1.0 / FREQUENT_EXIT };
        Ok(())
    }

    /// Improves `flows` by transposed sweeps until the coarse pivot has settled, and returns that pivot.
    fn estimate_flows(&mut self, least_sweeps: usize) -> Result<f64> {
        let size = self.flows.len();
        if let Some(row) = self.absorbing {
            self.flows.fill(0.0);
            self.flows[row] = 1.0;
            return Ok(self.coarse_column[row]);
        }
        // Flows of an earlier chain may be 0 where this one goes.
        let mut carried = memory::filled(1e-280, size)?;
        for row in 0..size {
            self.below.row(row).for_each(|(column, share)| carried[column] += share * self.flows[row]);
        }
        let mut pivot = dot(&self.flows, &self.coarse_column);
        for sweep in 1..=MAX_FLOW_SWEEPS {
            self.flows.fill(0.0);
            for (row, carried) in carried.iter_mut().enumerate() {
                let flow = self.flows[row] + std::mem::take(carried);
                self.above.row(row).for_each(|(column, share)| self.flows[column] += share * flow);
            }
            for row in (0..size).rev() {
                self.flows[row] += carried[row];
                let flow = self.flows[row];
                self.below.row(row).for_each(|(column, share)| carried[column] += share * flow);
            }
            let total: f64 = self.flows.iter().sum();
            if total < f64::MIN_POSITIVE {
                self.flows.fill(1.0 / size as f64);
                return Ok(f64::NAN);
            }
            self.flows.iter_mut().chain(&mut carried).for_each(|flow| *flow *= 1.0 / total);
            let next = dot(&self.flows, &self.coarse_column);
            let has_settled = (next - pivot).abs() <= 0.1 * next;
            pivot = next;
            if has_settled && sweep >= least_sweeps {
                break;
            }
        }
        Ok(pivot)
    }

    /// Writes an approximate solution for the scaled right side `input` to `solution`, and returns its coarse
    /// unknown. `forward` receives the result of the first sweep.
    pub fn approximate(&self, input: &[f64], forward: &mut [f64], solution: &mut [f64]) -> f64 {
        let coarse =
            if self.coarse_pivot.is_finite() { dot(&self.flows, input) / self.coarse_pivot } else { 0.0 };
        for row in 0..input.len() {
            forward[row] = input[row] - coarse * self.coarse_column[row] + self.below.dot(row, forward);
        }
        for row in (0..input.len()).rev() {
            solution[row] = forward[row] + self.above.dot(row, solution);
        }
        coarse
    }

    /// Writes to `output` the scaled left side at the approximate solution for `input`.
    pub fn multiply(&self, input: &[f64], output: &mut [f64], scratch: &mut [f64]) {
        let coarse = self.approximate(input, output, scratch);
        // The backward sweep has shown what the diagonal and the upper triangle give: the forward result.
        self.absorbing.into_iter().for_each(|row| output[row] = 0.0);
        for (row, entry) in output.iter_mut().enumerate() {
            *entry += coarse * self.coarse_column[row] - self.below.dot(row, scratch);
        }
    }
}
