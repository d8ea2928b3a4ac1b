//! A matrix without its diagonal, laid out for Gauss-Seidel sweeps.
//!
//! The entries of each triangle are sorted by panel of columns, and only then by row. That is a valid order for a
//! sweep, and the part of the vector that is read at random stays in the cache however large the matrix is. An
//! entry names its own row, so no loop has to depend on the length of a row. Once a panel of the vector is final,
//! the rows outside it can take it in on any thread.

use crate::run::Run;
use crate::{Result, memory};
use std::ops::Range;

/// The columns of a panel: two megabytes of a vector.
const PANEL: usize = 1 << 18;

/// The rows that one thread takes at a time.
const PART_ROWS: usize = 1 << 15;

/// A mispredicted branch costs about what a sum in a register saves on this many entries.
const ENTRIES_PER_SURPRISE: usize = 8;

/// One of the two triangles.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Half {
    Below,
    Above,
}

pub(super) struct Triangles {
    /// The row and the column of each entry, those below the diagonal first.
    places: Vec<[u32; 2]>,
    /// In the same order, and then one that is never read, for the entries on the diagonal.
    shares: Vec<f64>,
    /// The columns of a panel, and where its entries start in each triangle; last their number.
    width: usize,
    starts: Vec<usize>,
    /// Where the entry with each index is held.
    slots: Vec<u32>,
    /// Whether the ends of rows can be predicted. A sum in a register then repays the branch that it needs.
    is_regular: bool,
}

impl Triangles {
    /// A matrix of `size` rows whose shares are all 0. `entries` gives the index, row and column of each, by
    /// ascending row; every index is less than `count`.
    pub fn new(
        size: usize,
        count: usize,
        entries: impl Iterator<Item = (usize, usize, usize)> + Clone,
    ) -> Result<Self> {
        Self::in_panels(PANEL, size, count, entries)
    }

    #[inline]
    fn in_panels(
        width: usize,
        size: usize,
        count: usize,
        entries: impl Iterator<Item = (usize, usize, usize)> + Clone,
    ) -> Result<Self> {
        let panels = size.div_ceil(width);
        let bin = |row: usize, column: usize| column / width + panels * usize::from(column > row);
        let mut next = memory::filled(0, 2 * panels + 1)?;
        entries.clone().for_each(|(_, row, column)| next[bin(row, column) + 1] += 1);
        (0..2 * panels).for_each(|bin| next[bin + 1] += next[bin]);
        let (starts, total) = (next.clone(), next[2 * panels]);
        let (mut places, mut slots) = (memory::filled([0; 2], total)?, memory::filled(total as u32, count)?);
        entries.for_each(|(index, row, column)| {
            let slot = &mut next[bin(row, column)];
            (places[*slot], slots[index]) = ([row as u32, column as u32], *slot as u32);
            *slot += 1;
        });
        let (mut last_length, mut surprises) = (0, 0);
        for row in places.chunk_by(|a, b| a[0] == b[0]) {
            surprises += usize::from(std::mem::replace(&mut last_length, row.len()) != row.len());
        }
        let is_regular = ENTRIES_PER_SURPRISE * surprises <= total;
        Ok(Self { places, shares: memory::filled(0.0, total + 1)?, width, starts, slots, is_regular })
    }

    #[inline]
    pub fn set(&mut self, index: usize, share: f64) {
        self.shares[self.slots[index] as usize] = share;
    }

    fn panels(&self) -> usize {
        self.starts.len() / 2
    }

    /// The entries of `half` in some panels.
    fn entries(&self, half: Half, panels: Range<usize>) -> Range<usize> {
        let first = if half == Half::Below { 0 } else { self.panels() };
        self.starts[first + panels.start]..self.starts[first + panels.end]
    }

    /// Those of the `entries` of one panel that lie in `rows`.
    fn in_rows(&self, entries: Range<usize>, rows: Range<usize>) -> Range<usize> {
        let before =
            |row: usize| self.places[entries.clone()].partition_point(|place| (place[0] as usize) < row);
        entries.start + before(rows.start)..entries.start + before(rows.end)
    }

    /// Visits the row, column and share of each of `entries`.
    #[inline(always)]
    fn visit(&self, entries: Range<usize>, is_forward: bool, mut visit: impl FnMut(usize, usize, f64)) {
        let entries = self.places[entries.clone()].iter().zip(&self.shares[entries]);
        let visit = |(&[row, column], &share): (&[u32; 2], &f64)| visit(row as usize, column as usize, share);
        if is_forward { entries.for_each(visit) } else { entries.rev().for_each(visit) }
    }

    /// Visits all entries of `half`, against the order of a sweep.
    #[inline(always)]
    fn visit_backward(&self, half: Half, visit: impl FnMut(usize, usize, f64)) {
        self.visit(self.entries(half, 0..self.panels()), half == Half::Above, visit);
    }

    /// Replaces `b` by the `x` with `x = b + half x`.
    pub fn sweep(&self, half: Half, vector: &mut [f64], run: &Run) {
        for step in 0..self.panels() {
            let panel = if half == Half::Below { step } else { self.panels() - 1 - step };
            let (first, end) = (panel * self.width, vector.len().min((panel + 1) * self.width));
            let entries = self.entries(half, panel..panel + 1);
            self.sweep_within(self.in_rows(entries.clone(), first..end), half == Half::Below, vector);
            let (before, rest) = vector.split_at_mut(first);
            let (own, after) = rest.split_at_mut(end - first);
            let output = if half == Half::Below { (end, after) } else { (0, before) };
            self.add_panel(entries, 1.0, (first, own), output, run);
        }
    }

    fn sweep_within(&self, entries: Range<usize>, is_forward: bool, vector: &mut [f64]) {
        if !self.is_regular {
            return self
                .visit(entries, is_forward, |row, column, share| vector[row] += share * vector[column]);
        }
        let (mut summed_row, mut sum) = (0, vector[0]);
        self.visit(entries, is_forward, |row, column, share| {
            if row != summed_row {
                vector[summed_row] = sum;
                (summed_row, sum) = (row, vector[row]);
            }
            sum += share * vector[column];
        });
        vector[summed_row] = sum;
    }

    /// Adds `sign` times the `entries` of one panel times `input` to `output`. Each comes with its first index.
    fn add_panel(
        &self,
        entries: Range<usize>,
        sign: f64,
        (first_column, input): (usize, &[f64]),
        (first_row, output): (usize, &mut [f64]),
        run: &Run,
    ) {
        let work = self.in_rows(entries.clone(), first_row..first_row + output.len()).len();
        let parts = (first_row..).step_by(PART_ROWS).zip(output.chunks_mut(PART_ROWS)).collect();
        run.map_parts(work, parts, |(first, output): (usize, &mut [f64])| {
            self.visit(
                self.in_rows(entries.clone(), first..first + output.len()),
                true,
                |row, column, share| {
                    output[row - first] += (sign * share) * input[column - first_column];
                },
            );
        });
    }

    /// Adds `sign half input` to `output`.
    pub fn add_product(&self, half: Half, sign: f64, input: &[f64], output: &mut [f64], run: &Run) {
        for panel in 0..self.panels() {
            self.add_panel(self.entries(half, panel..panel + 1), sign, (0, input), (0, output), run);
        }
    }

    /// Adds the row vector `input half` to `output`.
    pub fn add_left_product(&self, half: Half, input: &[f64], output: &mut [f64]) {
        self.visit_backward(half, |row, column, share| output[column] += share * input[row]);
    }

    /// Writes to `inflow` the row vector with `inflow = (source + inflow) half`.
    pub fn spread(&self, half: Half, source: &[f64], inflow: &mut [f64]) {
        inflow.fill(0.0);
        self.visit_backward(half, |row, column, share| inflow[column] += share * (source[row] + inflow[row]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sweeps_solve_their_triangle_whatever_the_panels() {
        let (mut rng, size) = (fastrand::Rng::with_seed(1), 24);
        let entries = (0..4 * size).map(|index| (index, index / 4, rng.usize(..size)));
        let entries: Vec<_> = entries.filter(|(_, row, column)| row != column).collect();
        // Small whole numbers make every sum exact, in any order.
        let given: Vec<f64> = (0..size).map(|_| f64::from(rng.i8(-4..5))).collect();
        for (width, is_regular, half) in [(1, true), (5, true), (5, false), (size, false)]
            .into_iter()
            .flat_map(|(width, is_regular)| [Half::Below, Half::Above].map(|half| (width, is_regular, half)))
        {
            let mut triangles = Triangles::in_panels(width, size, 4 * size, entries.iter().copied()).unwrap();
            triangles.is_regular = is_regular;
            (0..4 * size).for_each(|index| triangles.set(index, (index % 3) as f64));
            let (mut solved, mut inflow) = (given.clone(), vec![9.0; size]);
            triangles.sweep(half, &mut solved, &Run::new(&crate::Options::default()).unwrap());
            triangles.spread(half, &given, &mut inflow);
            let (mut right, mut left) = (given.clone(), vec![0.0; size]);
            for &(index, row, column) in entries.iter().filter(|at| (at.2 < at.1) == (half == Half::Below)) {
                right[row] += (index % 3) as f64 * solved[column];
                left[column] += (index % 3) as f64 * (given[row] + inflow[row]);
            }
            assert_eq!((right, left), (solved, inflow));
        }
    }
}
