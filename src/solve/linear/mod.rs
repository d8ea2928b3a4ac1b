//! Linear solvers for the equations of one chain. Nothing here is proved: callers check what they get.

mod analysis;
mod direct;
mod factors;
mod front;
mod krylov;
mod smoother;
mod solver;
mod structure;
mod tiles;
mod transposed;
mod triangles;

pub(crate) use analysis::{Analysis, Ordering};
pub(crate) use factors::Factors;
pub(crate) use solver::{Correctable, Goal, Solver};
pub(crate) use transposed::Transposed;

use std::ops::Range;

/// The equations `exit_s x_s + Σ_j weight_sj (x_s - x_j) = b_s`, with no negative weight or exit.
///
/// Columns may repeat and come in any order. Entries on the diagonal cancel, and are ignored.
#[derive(Clone, Debug, Default)]
pub(crate) struct System {
    /// Where each row starts, and last the number of entries.
    pub offsets: Vec<usize>,
    pub columns: Vec<u32>,
    pub weights: Vec<f64>,
    pub exits: Vec<f64>,
}

impl System {
    pub fn unknowns(&self) -> usize {
        self.exits.len()
    }

    #[inline]
    pub fn row(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    /// The columns and weights of a row, without the diagonal.
    #[inline]
    pub fn neighbours(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let entries = self.columns[self.row(row)].iter().zip(&self.weights[self.row(row)]);
        entries.map(|(&column, &weight)| (column as usize, weight)).filter(move |entry| entry.0 != row)
    }

    /// The index, row and column of each entry off the diagonal.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, usize)> + Clone + '_ {
        let of_row = move |row| self.row(row).map(move |index| (index, row, self.columns[index] as usize));
        (0..self.unknowns()).flat_map(of_row).filter(|&(_, row, column)| row != column)
    }

    /// The weight with which `row` is left.
    #[inline]
    pub fn diagonal(&self, row: usize) -> f64 {
        let entries = self.columns[self.row(row)].iter().zip(&self.weights[self.row(row)]);
        entries.fold(self.exits[row], |sum, (&column, &weight)| {
            sum + if column as usize == row { 0.0 } else { weight }
        })
    }
}

/// Over the length of `a`, in four sums so that the additions overlap.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
}
