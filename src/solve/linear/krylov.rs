//! Van der Vorst's BiCGSTAB, for systems whose factors would fill in.

use super::{Goal, dot};
use crate::Result;
use crate::numeric::greater;
use crate::run::Run;

/// Equations with an approximate solver. Its vectors go by position, and its right sides are scaled.
pub(super) trait Preconditioned {
    /// The factor of the equation at each position.
    fn scales(&self) -> &[f64];

    fn row_at(&self, position: usize) -> usize;

    /// Writes an approximate solution for `input`, and the left side there. Returns the one unknown that has no
    /// position, or 0.
    fn apply(&self, input: &[f64], solution: &mut [f64], image: &mut [f64], run: &Run) -> f64;
}

/// The iteration on one right side after another. It measures each residual against the tolerance of its row.
pub(super) struct Krylov {
    /// One over each tolerance, scaled so that the first residual has a largest entry of 1.
    weights: Vec<f64>,
    /// The largest weighted residual at which the goal is met.
    target: f64,
    current: Solution,
    /// The best one so far, once there is one.
    best: Solution,
    residual: Vec<f64>,
    shadow: Vec<f64>,
    direction: Vec<f64>,
    images: [Vec<f64>; 2],
    change: Vec<f64>,
    /// `shadow · residual`.
    correlation: f64,
    /// The weighted length of the first residual, and of that of `best`.
    first_length: f64,
    best_length: f64,
}

struct Solution {
    values: Vec<f64>,
    extra: f64,
}

/// How a step ended.
#[derive(PartialEq)]
pub(super) enum Step {
    Continues,
    Done,
    BrokeDown,
}

impl Krylov {
    pub fn new(size: usize, run: &Run) -> Result<Self> {
        let zeros = || run.filled(0.0, size);
        Ok(Self {
            weights: zeros()?,
            target: 0.0,
            current: Solution { values: zeros()?, extra: 0.0 },
            best: Solution { values: zeros()?, extra: 0.0 },
            residual: zeros()?,
            shadow: zeros()?,
            direction: zeros()?,
            images: [zeros()?, zeros()?],
            change: zeros()?,
            correlation: 0.0,
            first_length: 0.0,
            best_length: 0.0,
        })
    }

    pub fn start(&mut self, equations: &impl Preconditioned, right_side: &[f64], goal: Goal) {
        let size = self.residual.len();
        let (scales, residual, weights) =
            (&equations.scales()[..size], &mut self.residual[..size], &mut self.weights[..size]);
        let (mut largest, mut excess) = (0.0, f64::MIN_POSITIVE);
        for at in 0..size {
            residual[at] = scales[at] * right_side[equations.row_at(at)];
            largest = greater(residual[at].abs(), largest);
        }
        // Rows that no value has reached yet have no tolerance of their own.
        let least = (largest * 1e-120).max(f64::MIN_POSITIVE);
        for at in 0..size {
            let tolerance = goal.tolerances.get(equations.row_at(at)).map_or(largest, |own| scales[at] * own);
            weights[at] = 1.0 / greater(tolerance, least);
            excess = greater((residual[at] * weights[at]).abs(), excess);
        }
        self.target = if goal.tolerances.is_empty() {
            goal.reduction
        } else {
            goal.reduction.max(1.0 / excess).min(0.5)
        };
        let (mut correlation, mut length) = (0.0, 0.0);
        for (at, shadow) in self.shadow[..size].iter_mut().enumerate() {
            weights[at] /= excess;
            let weighted = residual[at] * weights[at];
            // A shadow without zeros avoids the breakdown that a sparse residual invites.
            let noise = 0.5 + f64::from((at as u32).wrapping_mul(0x9e37_79b9) >> 8) / f64::from(1 << 24);
            *shadow = (weighted + 0.01 * noise) * weights[at];
            correlation += *shadow * residual[at];
            length += weighted * weighted;
        }
        self.direction.copy_from_slice(residual);
        self.current.values.fill(0.0);
        (self.current.extra, self.correlation) = (0.0, correlation);
        (self.first_length, self.best_length) = (length.sqrt(), length.sqrt());
    }

    /// Goes on until the residual has shrunk by `reduction`, even if it is within the tolerances before that.
    pub fn aim_at(&mut self, reduction: f64) {
        self.target = reduction;
    }

    /// The factor by which the residual has shrunk.
    pub fn progress(&self) -> f64 {
        self.best_length / self.first_length
    }

    pub fn step(&mut self, equations: &impl Preconditioned, run: &Run) -> Step {
        let extra = equations.apply(&self.direction, &mut self.change, &mut self.images[0], run);
        let alpha = self.correlation / dot(&self.shadow, &self.images[0]);
        if !alpha.is_finite() {
            return Step::BrokeDown;
        }
        if self.advance(alpha, extra, 0).is_none() {
            return Step::Done;
        }
        let extra = equations.apply(&self.residual, &mut self.change, &mut self.images[1], run);
        let (mut mixed, mut square) = (0.0, 0.0);
        for ((image, residual), weight) in self.images[1].iter().zip(&self.residual).zip(&self.weights) {
            mixed += (image * weight) * (residual * weight);
            square += (image * weight).powi(2);
        }
        let omega = mixed / square;
        let Some(length) = self.advance(omega, extra, 1) else { return Step::Done };
        if length < 0.7 * self.best_length {
            (self.best_length, self.best.extra) = (length, self.current.extra);
            self.best.values.copy_from_slice(&self.current.values);
        }
        let correlation = dot(&self.shadow, &self.residual);
        let beta = (correlation / self.correlation) * (alpha / omega);
        for ((direction, residual), along) in
            self.direction.iter_mut().zip(&self.residual).zip(&self.images[0])
        {
            *direction = residual + beta * (*direction - omega * along);
        }
        self.correlation = correlation;
        if beta.is_finite() && beta != 0.0 { Step::Continues } else { Step::BrokeDown }
    }

    /// Adds `factor` times the last change. Returns the weighted length of the residual, unless the goal is met.
    fn advance(&mut self, factor: f64, extra: f64, image: usize) -> Option<f64> {
        let size = self.residual.len();
        let (change, image, weights) =
            (&self.change[..size], &self.images[image][..size], &self.weights[..size]);
        let (current, residual) = (&mut self.current.values[..size], &mut self.residual[..size]);
        let (mut length, mut is_done) = (0.0, true);
        for at in 0..size {
            current[at] += factor * change[at];
            residual[at] -= factor * image[at];
            let weighted = residual[at] * weights[at];
            length += weighted * weighted;
            is_done &= weighted.abs() <= self.target;
        }
        self.current.extra += factor * extra;
        if is_done {
            std::mem::swap(&mut self.best, &mut self.current);
            self.best_length = length.sqrt().min(self.best_length.next_down());
        }
        (!is_done).then_some(length.sqrt())
    }

    /// Replaces the right side that it was started with by the best solution, and returns the extra unknown.
    pub fn finish(&mut self, equations: &impl Preconditioned, vector: &mut [f64], run: &Run) -> f64 {
        let has_improved = self.best_length < self.first_length;
        if !has_improved {
            // One pass of the preconditioner still makes progress.
            for (at, (entry, scale)) in self.residual.iter_mut().zip(equations.scales()).enumerate() {
                *entry = scale * vector[equations.row_at(at)];
            }
            self.best.extra = equations.apply(&self.residual, &mut self.best.values, &mut self.change, run);
        }
        self.best.values.iter().enumerate().for_each(|(at, &entry)| vector[equations.row_at(at)] = entry);
        self.best.extra
    }
}
