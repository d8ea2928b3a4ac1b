//! Iteration for the row vector with `x A = b`, where `A` is a [`System`] that every row can leave.

use super::krylov::{Krylov, Preconditioned, Step};
use super::tiles::Half;
use super::triangles::Triangles;
use super::{Goal, System};
use crate::lists::Lists;
use crate::run::Run;
use crate::{Result, memory};

/// A solve ends when it has shrunk the residual by this factor.
const REDUCTION: f64 = 1e-9;
const MAX_STEPS: u64 = 400;

/// The transpose of a system, divided by its diagonal.
pub(crate) struct Transposed {
    triangles: Triangles,
    scales: Vec<f64>,
}

impl Transposed {
    pub fn new(system: &System, run: &Run) -> Result<Self> {
        let size = system.unknowns();
        let by_column = system.entries().map(|(index, row, column)| (column, [index as u32, row as u32]));
        let incoming = Lists::group(size, by_column)?;
        let scales = memory::collect((0..size).map(|row| system.diagonal(row).recip()))?;
        let into = |to: usize| {
            let (edges, scale) = (incoming.get(to).iter(), scales[to]);
            edges.map(move |&[index, from]| (from as usize, scale * system.weights[index as usize]))
        };
        let mut triangles = Triangles::new(size, |to| into(to).map(|(from, _)| from), run)?;
        triangles.refresh(into, run);
        Ok(Self { triangles, scales })
    }

    /// Moves `x` towards the solution for `b`. Small entries settle fast, and signs are kept.
    pub fn relax(&self, x: &mut [f64], b: &[f64], sweeps: usize, run: &Run) -> Result<()> {
        let mut next = memory::filled(0.0, x.len())?;
        for (half, other) in [(Half::Below, Half::Above), (Half::Above, Half::Below)].repeat(sweeps) {
            next.iter_mut().zip(b).zip(&self.scales).for_each(|((next, b), scale)| *next = scale * b);
            self.triangles.add_product(other, 1.0, x, &mut next, run);
            self.triangles.sweep(half, &mut next, run);
            x.copy_from_slice(&next);
        }
        Ok(())
    }

    /// Replaces a right side by the best solution found. Returns the factor by which that shrinks the residual,
    /// measured against the positive `sizes`.
    pub fn solve(&self, vector: &mut [f64], sizes: &[f64], run: &Run) -> Result<f64> {
        if vector.iter().all(|&entry| entry == 0.0) {
            return Ok(0.0);
        }
        let mut krylov = Krylov::new(vector.len(), run)?;
        krylov.start(self, vector, Goal { tolerances: sizes, reduction: REDUCTION });
        krylov.aim_at(REDUCTION);
        for step in 0..MAX_STEPS {
            if !run.proceed("stationary", step, 0) || krylov.step(self, run) != Step::Continues {
                break;
            }
        }
        krylov.finish(self, vector, run);
        Ok(krylov.progress())
    }
}

impl Preconditioned for Transposed {
    fn scales(&self) -> &[f64] {
        &self.scales
    }

    fn row_at(&self, position: usize) -> usize {
        position
    }

    fn apply(&self, input: &[f64], solution: &mut [f64], image: &mut [f64], run: &Run) -> f64 {
        solution.copy_from_slice(input);
        self.triangles.sweep(Half::Below, solution, run);
        image.copy_from_slice(solution);
        self.triangles.sweep(Half::Above, solution, run);
        self.triangles.add_product(Half::Below, -1.0, solution, image, run);
        0.0
    }
}
