//! An unproved iterative solver for `x A = b`, for chains whose factors would fill in.

use crate::lists::Lists;
use crate::run::Run;
use crate::solve::linear::System;
use crate::{Result, memory};

/// A solve ends when it has shrunk the residual by this factor.
const REDUCTION: f64 = 1e-9;
const MAX_ITERATIONS: u64 = 400;

/// BiCGSTAB, preconditioned by a Gauss-Seidel sweep in each direction.
pub(super) struct Krylov {
    incoming: Lists<(u32, f64)>,
    diagonal: Vec<f64>,
}

impl Krylov {
    pub fn new(system: &System) -> Result<Self> {
        let rows = 0..system.unknowns();
        let entries =
            rows.clone().flat_map(|row| system.neighbours(row).map(move |(to, w)| (to, (row as u32, w))));
        let diagonal = memory::collect(rows.map(|row| system.diagonal(row)))?;
        Ok(Self { incoming: Lists::group(system.unknowns(), entries)?, diagonal })
    }

    #[inline]
    fn inflow(&self, x: &[f64], state: usize) -> f64 {
        self.incoming.get(state).iter().map(|&(source, weight)| x[source as usize] * weight).sum()
    }

    /// Moves `x` towards the solution for `b`. Small entries settle fast, and signs are kept.
    pub fn sweep(&self, x: &mut [f64], b: &[f64]) {
        for state in (0..x.len()).chain((0..x.len()).rev()) {
            x[state] = (b[state] + self.inflow(x, state)) / self.diagonal[state];
        }
    }

    /// A rough solution `x` for `b`, and `x A`.
    fn apply(&self, b: &[f64], x: &mut [f64], image: &mut [f64]) {
        x.fill(0.0);
        self.sweep(x, b);
        for (state, value) in image.iter_mut().enumerate() {
            *value = x[state] * self.diagonal[state] - self.inflow(x, state);
        }
    }

    /// The best solution found, and the factor by which it shrinks the residual measured against `scale`.
    pub fn solve(&self, b: &[f64], scale: &[f64], run: &Run) -> Result<(Vec<f64>, f64)> {
        let zeros = || memory::filled(0.0, b.len());
        let weights = memory::collect(scale.iter().map(|scale| scale.recip()))?;
        let dot = |u: &[f64], v: &[f64]| -> f64 {
            u.iter().zip(v).zip(&weights).map(|((u, v), weight)| (u * weight) * (v * weight)).sum()
        };
        let add = |to: &mut [f64], factor: f64, from: &[f64]| {
            to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
        };
        let (mut x, mut best, mut direction, mut step) = (zeros()?, zeros()?, zeros()?, zeros()?);
        let (mut residual, mut image, mut second) = (memory::collect(b.iter().copied())?, zeros()?, zeros()?);
        // An irregular positive shadow residual avoids the breakdown that a source in one state would cause.
        let shadow = scale
            .iter()
            .enumerate()
            .map(|(at, scale)| scale * (0.1 + (at as f64 * 0.618_033_988_75).fract()));
        let (shadow, first) = (memory::collect(shadow)?, dot(b, b));
        let (mut least, mut rho, mut alpha, mut omega) = (first, 1.0, 1.0, 1.0);
        for iteration in 0..MAX_ITERATIONS {
            if least <= first * REDUCTION * REDUCTION || !run.proceed("stationary", iteration, 0) {
                break;
            }
            let next_rho = dot(&shadow, &residual);
            let beta = (next_rho / rho) * (alpha / omega);
            for ((direction, residual), image) in direction.iter_mut().zip(&residual).zip(&image) {
                *direction = residual + beta * (*direction - omega * image);
            }
            self.apply(&direction, &mut step, &mut image);
            (rho, alpha) = (next_rho, next_rho / dot(&shadow, &image));
            add(&mut x, alpha, &step);
            add(&mut residual, -alpha, &image);
            self.apply(&residual, &mut step, &mut second);
            omega = dot(&second, &residual) / dot(&second, &second).max(f64::MIN_POSITIVE);
            add(&mut x, omega, &step);
            add(&mut residual, -omega, &second);
            match dot(&residual, &residual) {
                size if size < least => {
                    least = size;
                    best.copy_from_slice(&x);
                }
                size if size.is_nan() => break,
                _ => {}
            }
        }
        Ok((best, if first > 0.0 { (least / first).sqrt() } else { 0.0 }))
    }
}
