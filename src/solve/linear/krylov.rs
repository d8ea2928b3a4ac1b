//! Van der Vorst's BiCGSTAB, for systems whose factors would fill in.

use super::smoother::Smoother;
use super::{Goal, dot};
use crate::{Result, memory};

/// The iteration on one right side. It measures each residual against the tolerance of its own row.
pub(super) struct Krylov<'a> {
    smoother: &'a Smoother,
    /// One over each tolerance, scaled so that the first residual has a largest entry of 1.
    weights: Vec<f64>,
    /// The largest weighted residual at which the goal is met.
    target: f64,
    /// The input of the smoother that gives the current solution, and the best one so far.
    current: Vec<f64>,
    best: Vec<f64>,
    residual: Vec<f64>,
    shadow: Vec<f64>,
    direction: Vec<f64>,
    images: [Vec<f64>; 2],
    scratch: Vec<f64>,
    /// `shadow · residual`.
    correlation: f64,
    /// The weighted length of the first residual, and of that of `best`.
    first_length: f64,
    best_length: f64,
}

/// How a step ended.
#[derive(PartialEq)]
pub(super) enum Step {
    Continues,
    Done,
    BrokeDown,
}

impl<'a> Krylov<'a> {
    pub fn new(smoother: &'a Smoother, right_side: &[f64], goal: Goal) -> Result<Self> {
        let residual = smoother.scaled(right_side)?;
        let largest = residual.iter().fold(0.0, |most: f64, entry| most.max(entry.abs()));
        let is_first = goal.tolerances.is_empty();
        let mut weights = if is_first {
            memory::filled(largest, residual.len())?
        } else {
            smoother.scaled(goal.tolerances)?
        };
        // Rows that no value has reached yet have no tolerance of their own.
        let least = largest * 1e-120;
        weights.iter_mut().for_each(|weight| *weight = 1.0 / weight.max(least).max(f64::MIN_POSITIVE));
        let excess = residual.iter().zip(&weights).fold(0.0, |most: f64, (r, w)| most.max((r * w).abs()));
        let excess = excess.max(f64::MIN_POSITIVE);
        weights.iter_mut().for_each(|weight| *weight /= excess);
        let target = if is_first { goal.reduction } else { goal.reduction.max(1.0 / excess).min(0.5) };
        // A shadow without zeros avoids the breakdown that a sparse residual invites.
        let noise =
            |row: usize| 0.5 + f64::from((row as u32).wrapping_mul(0x9e37_79b9) >> 8) / f64::from(1 << 24);
        let shadow =
            residual.iter().zip(&weights).enumerate().map(|(row, (r, w))| (r * w + 0.01 * noise(row)) * w);
        let shadow = memory::collect(shadow)?;
        let length = residual.iter().zip(&weights).map(|(r, w)| (r * w).powi(2)).sum::<f64>().sqrt();
        let zeros = || memory::filled(0.0, residual.len());
        Ok(Self {
            smoother,
            target,
            current: zeros()?,
            // Should nothing better turn up, one pass of the smoother still makes progress.
            best: memory::collect(residual.iter().copied())?,
            direction: memory::collect(residual.iter().copied())?,
            images: [zeros()?, zeros()?],
            scratch: zeros()?,
            correlation: dot(&shadow, &residual),
            first_length: length,
            best_length: length,
            weights,
            residual,
            shadow,
        })
    }

    /// The factor by which the residual has shrunk.
    pub fn progress(&self) -> f64 {
        self.best_length / self.first_length
    }

    pub fn step(&mut self) -> Step {
        let size = self.residual.len();
        let [along, across] = &mut self.images;
        let (along, across, weights, shadow) =
            (&mut along[..size], &mut across[..size], &self.weights[..size], &self.shadow[..size]);
        let (current, residual, direction) =
            (&mut self.current[..size], &mut self.residual[..size], &mut self.direction[..size]);
        self.smoother.multiply(direction, along, &mut self.scratch);
        let alpha = self.correlation / dot(shadow, along);
        if !alpha.is_finite() {
            return Step::BrokeDown;
        }
        let mut is_done = true;
        for row in 0..size {
            current[row] += alpha * direction[row];
            residual[row] -= alpha * along[row];
            is_done &= (residual[row] * weights[row]).abs() <= self.target;
        }
        if is_done {
            return self.finish();
        }
        self.smoother.multiply(residual, across, &mut self.scratch);
        let (mut mixed, mut square) = (0.0, 0.0);
        for row in 0..size {
            let image = across[row] * weights[row];
            mixed += image * (residual[row] * weights[row]);
            square += image * image;
        }
        let omega = mixed / square;
        let (mut correlation, mut length, mut is_done) = (0.0, 0.0, true);
        for row in 0..size {
            current[row] += omega * residual[row];
            residual[row] -= omega * across[row];
            let weighted = residual[row] * weights[row];
            correlation += shadow[row] * residual[row];
            length += weighted * weighted;
            is_done &= weighted.abs() <= self.target;
        }
        if is_done {
            return self.finish();
        }
        if length.sqrt() < 0.7 * self.best_length {
            self.best_length = length.sqrt();
            self.best.copy_from_slice(current);
        }
        let beta = (correlation / self.correlation) * (alpha / omega);
        for row in 0..size {
            direction[row] = residual[row] + beta * (direction[row] - omega * along[row]);
        }
        self.correlation = correlation;
        if beta.is_finite() && beta != 0.0 { Step::Continues } else { Step::BrokeDown }
    }

    fn finish(&mut self) -> Step {
        std::mem::swap(&mut self.best, &mut self.current);
        Step::Done
    }

    /// Writes the best solution, less its coarse unknown, and returns that unknown.
    pub fn solution(mut self, solution: &mut [f64]) -> f64 {
        let coarse = self.smoother.approximate(&self.best, &mut self.scratch, &mut self.current);
        self.smoother.restore(&self.current, solution);
        coarse
    }
}
