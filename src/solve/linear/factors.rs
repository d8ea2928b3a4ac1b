//! Sparse elimination without subtraction, which keeps relative accuracy however stiff the chain is.

use super::analysis::{Block, Ordering};
use super::{Analysis, System, dot, front};
use crate::run::Run;
use crate::solve::with_vector_units;
use crate::{Result, memory};
use std::sync::Arc;

/// A factorised [`System`]. For a right side of one sign, each entry of a solution is accurate to a few ulps.
#[derive(Clone, Debug)]
pub(crate) struct Factors {
    analysis: Arc<Analysis>,
    /// For each block its pivot rows, whole, and then the pivot columns of its other rows.
    numbers: Vec<f64>,
    starts: Vec<usize>,
}

/// The factors of one block.
pub(super) struct Part<'a> {
    /// The position of the first pivot.
    pub first: usize,
    pub members: &'a [u32],
    pub pivots: usize,
    rows: &'a [f64],
    columns: &'a [f64],
}

impl Part<'_> {
    /// The row of a pivot: weights on earlier pivots, the pivot, shares of later members, the share of the exit.
    #[inline(always)]
    pub fn row(&self, pivot: usize) -> &[f64] {
        &self.rows[pivot * (self.members.len() + 1)..][..=self.members.len()]
    }

    /// The position of each member that is no pivot, with its weights on the pivots.
    #[inline(always)]
    fn others(&self) -> impl Iterator<Item = (usize, &[f64])> {
        let positions = self.members[self.pivots..].iter().map(|&at| at as usize);
        positions.zip(self.columns.chunks_exact(self.pivots))
    }
}

#[inline(always)]
fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(to, from)| *to += factor * from);
}

impl Factors {
    /// `None` if some states are never left, or the run was stopped. An error if the factors are too large.
    pub fn new(system: &System, run: &Run) -> Result<Option<Self>> {
        let mut factors = Self::allocate(Arc::new(Analysis::new(system, Ordering::new(system)?)?))?;
        Ok(factors.factorise(system, run)?.then_some(factors))
    }

    /// Room for the factors of any system with the pattern that was analysed.
    pub(super) fn allocate(analysis: Arc<Analysis>) -> Result<Self> {
        let (mut starts, mut total) = (memory::with_capacity(analysis.blocks.len())?, 0);
        for Block { pivots, members, .. } in &analysis.blocks {
            starts.push(total);
            total += pivots.len() * (2 * members.len() + 1 - pivots.len());
        }
        Ok(Self { analysis, numbers: memory::with_capacity(total)?, starts })
    }

    /// Replaces the factors. False, leaving none, if some states are never left or the run was stopped.
    pub(super) fn factorise(&mut self, system: &System, run: &Run) -> Result<bool> {
        let analysis = &*self.analysis;
        self.numbers.clear();
        let mut place = memory::filled(0u32, system.unknowns())?;
        let (mut front, mut remainders, mut waiting) = (Vec::new(), Vec::<f64>::new(), Vec::<&[u32]>::new());
        for (index, block) in analysis.blocks.iter().enumerate() {
            let members = &analysis.members[block.members.clone()];
            let (size, pivots, stride) = (members.len(), block.pivots.len(), front::stride(members.len()));
            let total = place.len() as u64;
            let proceed =
                |done| size <= 100 || run.proceed("factorising", (block.pivots.start + done) as u64, total);
            members.iter().enumerate().for_each(|(local, &at)| place[at as usize] = local as u32);
            let place = |at: u32| place[at as usize] as usize;
            front.clear();
            front.try_reserve(size * stride)?;
            front.resize(size * stride, 0.0);
            for &[entry, row, column] in analysis.entries.get(index) {
                front[place(row) * stride + place(column)] += system.weights[entry as usize];
            }
            for (local, at) in block.pivots.clone().enumerate() {
                front[local * stride + size] = system.exits[analysis.order[at] as usize];
            }
            for child in waiting.drain(waiting.len() - block.children..).rev() {
                let start = remainders.len() - child.len() * (child.len() + 1);
                for (&at, source) in child.iter().zip(remainders[start..].chunks_exact(child.len() + 1)) {
                    let row = &mut front[place(at) * stride..][..=size];
                    child.iter().zip(source).for_each(|(&column, weight)| row[place(column)] += weight);
                    row[size] += source[child.len()];
                }
                remainders.truncate(start);
            }
            if !with_vector_units(
                #[inline(always)]
                || front::eliminate(&mut front, size, pivots, proceed),
            ) {
                return Ok(false);
            }
            remainders.try_reserve((size - pivots) * (size - pivots + 1))?;
            let mut rows = front.chunks_exact(stride);
            rows.by_ref().take(pivots).for_each(|row| self.numbers.extend_from_slice(&row[..=size]));
            for row in rows {
                self.numbers.extend_from_slice(&row[..pivots]);
                remainders.extend_from_slice(&row[pivots..=size]);
            }
            if size > pivots {
                memory::push(&mut waiting, &members[pivots..])?;
            }
        }
        Ok(true)
    }

    #[inline(always)]
    pub(super) fn parts(&self) -> impl DoubleEndedIterator<Item = Part<'_>> {
        let blocks =
            self.analysis.blocks.iter().zip(&self.starts).filter(|(block, _)| !block.pivots.is_empty());
        blocks.map(|(block, &start)| {
            let (members, pivots) = (&self.analysis.members[block.members.clone()], block.pivots.len());
            let (rows, rest) = self.numbers[start..].split_at(pivots * (members.len() + 1));
            let columns = &rest[..(members.len() - pivots) * pivots];
            Part { first: block.pivots.start, members, pivots, rows, columns }
        })
    }

    /// The unknown that is eliminated at each position.
    pub(super) fn order(&self) -> &[u32] {
        &self.analysis.order
    }

    /// Runs `task` on `vector` arranged by position.
    #[inline(always)]
    fn by_position(&self, vector: &mut [f64], task: impl FnOnce(&mut [f64])) {
        let mut arranged: Vec<f64> = self.order().iter().map(|&unknown| vector[unknown as usize]).collect();
        with_vector_units(
            #[inline(always)]
            || task(&mut arranged),
        );
        self.order().iter().zip(arranged).for_each(|(&unknown, value)| vector[unknown as usize] = value);
    }

    /// Turns a right side, by position, into what each unknown earns before it reaches a later one.
    #[inline(always)]
    pub(super) fn forward(&self, x: &mut [f64]) {
        for part in self.parts() {
            for pivot in 0..part.pivots {
                let (row, at) = (part.row(pivot), part.first + pivot);
                x[at] = (x[at] + dot(&row[..pivot], &x[part.first..])) / row[pivot];
            }
            for (at, weights) in part.others() {
                x[at] += dot(weights, &x[part.first..]);
            }
        }
    }

    /// Replaces the right side `b` by the solution of `A x = b`.
    pub fn solve(&self, vector: &mut [f64]) {
        self.by_position(
            vector,
            #[inline(always)]
            |x| {
                self.forward(x);
                let mut local = Vec::new();
                for part in self.parts().rev() {
                    local.clear();
                    local.extend(part.members.iter().map(|&at| x[at as usize]));
                    for pivot in (0..part.pivots).rev() {
                        local[pivot] += dot(&local[pivot + 1..], &part.row(pivot)[pivot + 1..]);
                        x[part.first + pivot] = local[pivot];
                    }
                }
            },
        );
    }

    /// Replaces the row vector `b` by the solution of `x A = b`.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        self.by_position(
            vector,
            #[inline(always)]
            |x| {
                let mut local = Vec::new();
                for part in self.parts() {
                    local.clear();
                    local.extend(part.members.iter().map(|&at| x[at as usize]));
                    for pivot in 0..part.pivots {
                        let inflow = local[pivot];
                        add_multiple(&mut local[pivot + 1..], inflow, &part.row(pivot)[pivot + 1..]);
                    }
                    part.members.iter().zip(&local).for_each(|(&at, &value)| x[at as usize] = value);
                }
                for part in self.parts().rev() {
                    for (at, weights) in part.others() {
                        let visits = x[at];
                        add_multiple(&mut x[part.first..], visits, weights);
                    }
                    for pivot in (0..part.pivots).rev() {
                        let (row, at) = (part.row(pivot), part.first + pivot);
                        let visits = x[at] / row[pivot];
                        x[at] = visits;
                        add_multiple(&mut x[part.first..at], visits, row);
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    fn random_system(size: usize, degree: usize, rng: &mut fastrand::Rng) -> System {
        let mut system = System { offsets: vec![0], ..System::default() };
        for _ in 0..size {
            for _ in 0..rng.usize(..=degree) {
                system.columns.push(rng.u32(..size as u32));
                system.weights.push(rng.f64());
            }
            system.offsets.push(system.columns.len());
            system.exits.push(0.01 + 0.1 * rng.f64());
        }
        system
    }

    #[test]
    fn both_solves_invert_random_systems() {
        let (mut rng, options) = (fastrand::Rng::with_seed(3), Options::default());
        for (size, degree) in [(1, 2), (5, 3), (40, 9), (41, 1), (50, 0), (90, 2), (300, 3), (400, 12)] {
            let system = random_system(size, degree, &mut rng);
            let factors = Factors::new(&system, &Run::new(&options).unwrap()).unwrap().unwrap();
            let truth: Vec<f64> = (0..size).map(|_| rng.f64()).collect();
            let mut right: Vec<f64> = (0..size).map(|row| system.diagonal(row) * truth[row]).collect();
            let mut left = right.clone();
            for row in 0..size {
                for (column, weight) in system.neighbours(row) {
                    right[row] -= weight * truth[column];
                    left[column] -= weight * truth[row];
                }
            }
            factors.solve(&mut right);
            factors.solve_transposed(&mut left);
            for solution in [right, left] {
                assert!(solution.iter().zip(&truth).all(|(x, y)| (x - y).abs() < 1e-11), "{size} {degree}");
            }
        }
    }

    #[test]
    fn states_that_are_never_left_give_no_factors() {
        let (offsets, columns) = (vec![0, 1, 2], vec![1, 0]);
        let system = System { offsets, columns, weights: vec![1.0; 2], exits: vec![0.0; 2] };
        assert!(Factors::new(&system, &Run::new(&Options::default()).unwrap()).unwrap().is_none());
    }
}
