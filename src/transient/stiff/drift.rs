//! The growth `F(v)` of the values in double-double, and the proof that a polynomial follows it.

use crate::numeric::{DoubleDouble, Number};
use crate::solve::linear::System;
use crate::solve::with_vector_units;
use crate::transient::Horizon;
use crate::transient::live::Live;
use crate::{Result, memory};

/// The degree of the polynomials.
pub(super) const DEGREE: usize = 12;

/// A polynomial on `[0, 1]` for every node, as its `DEGREE + 1` vectors of Bernstein coefficients.
pub(super) type Polynomial = [Vec<DoubleDouble>];

struct Edge {
    target: u32,
    /// Whether the present policy takes the upper rate.
    high: bool,
    rates: [DoubleDouble; 2],
    reward: f64,
}

/// The live chain, with a policy: a choice of one end for each rate.
pub(super) struct Drift {
    offsets: Vec<usize>,
    edges: Vec<Edge>,
    state_rewards: Vec<f64>,
    maximise: bool,
}

/// The growth of one node under the policy.
struct Growth {
    rate: DoubleDouble,
    /// How much better than the policy the best rates do.
    regret: f64,
    /// Bounds the error of the other two.
    noise: f64,
}

/// How far a polynomial is from solving `v' = F(v)` at one coefficient, relative to a weight.
#[derive(Clone, Copy, Default)]
pub(super) struct Defect {
    /// The part that a shorter step cures.
    pub residual: f64,
    /// The part that another policy cures.
    pub regret: f64,
    /// A proved bound on the whole.
    pub total: f64,
}

impl Drift {
    /// `exact` picks the number that is taken for each reward.
    pub fn new(horizon: &Horizon, live: &Live, exact: fn(f64) -> f64) -> Result<Self> {
        let (matrix, nodes) = (horizon.model.matrix(), live.states.len());
        let (mut offsets, mut edges) =
            (memory::filled(0, nodes + 1)?, memory::with_capacity(live.edges.len())?);
        for node in 0..nodes {
            edges.extend(live.edges.row(node).map(|(target, index)| Edge {
                target: target as u32,
                high: false,
                rates: [matrix.lower.get(index).precise(), matrix.upper().get(index).precise()],
                reward: exact(horizon.transition_reward(index)),
            }));
            offsets[node + 1] = edges.len();
        }
        let state_rewards =
            memory::collect(live.states.iter().map(|&state| exact(horizon.state_reward(state as usize))))?;
        Ok(Self { offsets, edges, state_rewards, maximise: horizon.maximise })
    }

    /// The live nodes. Vectors hold the constant nodes too.
    pub fn nodes(&self) -> usize {
        self.state_rewards.len()
    }

    #[inline(always)]
    fn row(&self, node: usize) -> &[Edge] {
        &self.edges[self.offsets[node]..self.offsets[node + 1]]
    }

    /// Takes the rates that are best for `values`.
    pub fn choose_policy(&mut self, values: &[DoubleDouble]) {
        for node in 0..self.nodes() {
            for edge in &mut self.edges[self.offsets[node]..self.offsets[node + 1]] {
                let gain = values[edge.target as usize] - values[node] + edge.reward.into();
                edge.high = (gain.hi >= 0.0) == self.maximise;
            }
        }
    }

    /// The equations `(shift - Q) x = b` of the policy's generator.
    pub fn system(&self, shift: f64) -> Result<System> {
        let mut exits = memory::filled(shift, self.nodes())?;
        let (mut columns, mut weights) =
            (memory::with_capacity(self.edges.len())?, memory::with_capacity(self.edges.len())?);
        for (node, exit) in exits.iter_mut().enumerate() {
            for edge in self.row(node) {
                let (rate, leaves) =
                    (edge.rates[usize::from(edge.high)].hi, edge.target as usize >= self.nodes());
                *exit += if leaves { rate } else { 0.0 };
                columns.push(if leaves { node as u32 } else { edge.target });
                weights.push(rate);
            }
        }
        Ok(System { offsets: memory::collect(self.offsets.iter().copied())?, columns, weights, exits })
    }

    /// One entry of `Q x`, for the policy's generator.
    #[inline(always)]
    pub fn generator_times(&self, node: usize, x: &[DoubleDouble]) -> DoubleDouble {
        let mut sum = DoubleDouble::ZERO;
        for edge in self.row(node) {
            sum = sum + edge.rates[usize::from(edge.high)] * (x[edge.target as usize] - x[node]);
        }
        sum
    }

    /// The growth of `node` under the policy, rewards included.
    pub fn rate(&self, node: usize, values: &[DoubleDouble]) -> DoubleDouble {
        self.growth(node, values).rate
    }

    #[inline(always)]
    fn growth(&self, node: usize, values: &[DoubleDouble]) -> Growth {
        let (row, own) = (self.row(node), self.state_rewards[node]);
        let (mut rate, mut regret, mut size) = (DoubleDouble::from(own), 0.0, 0.0);
        for edge in row {
            let gain = values[edge.target as usize] - values[node] + edge.reward.into();
            rate = rate + edge.rates[usize::from(edge.high)] * gain;
            let is_best = ((gain.hi >= 0.0) == self.maximise) == edge.high;
            if !is_best {
                regret += ((edge.rates[1] - edge.rates[0]).hi * gain.hi).abs();
            }
            let is_clear = is_best && gain.hi.abs() > 1e-28 * edge.reward.abs() + 1e-300;
            let most = edge.rates[usize::from(edge.high || !is_clear)].hi;
            // The constants stand for the absolute errors near underflow, and for cancellation in the gain.
            size += (most + 1e-280) * (gain.hi.abs() + 1e-8 * edge.reward.abs() + 1e-295);
        }
        let arithmetic = (row.len() + 8) as f64 * (1e-30 * (size + own.abs()) + 1e-305);
        Growth { rate, regret, noise: 3.0 * Number::PRECISE_ERROR * size + arithmetic }
    }

    /// The defects of a polynomial over a step of length `span`, each divided by `weight` of the coefficient.
    ///
    /// The polynomial is a convex combination of its coefficients. `F` is convex or concave, and no worse than
    /// the linear growth under the policy, so what holds at each coefficient holds throughout the step.
    pub fn defects(
        &self,
        points: &Polynomial,
        span: f64,
        weight: impl Fn(f64) -> f64,
    ) -> [Defect; DEGREE + 1] {
        let worse = |a: f64, b: f64| if b.is_nan() { f64::INFINITY } else { a.max(b) };
        let mut defects = [Defect::default(); DEGREE + 1];
        with_vector_units(
            #[inline(always)]
            || {
                for (index, (defect, here)) in defects.iter_mut().zip(points).enumerate() {
                    let (before, after) = (&points[index.saturating_sub(1)], &points[DEGREE.min(index + 1)]);
                    for node in 0..self.nodes() {
                        // The coefficient of the derivative, raised to the same degree.
                        let left = (here[node] - before[node]) * (index as f64).into();
                        let right = (after[node] - here[node]) * ((DEGREE - index) as f64).into();
                        let Growth { rate, regret, noise } = self.growth(node, here);
                        let residual = (rate * span.into() - (left + right)).hi.abs();
                        let noise = span * noise + 1e-29 * (left.hi.abs() + right.hi.abs()) + 1e-305;
                        let (regret, weight) = (span * regret, weight(here[node].hi));
                        defect.residual = worse(defect.residual, residual / weight);
                        defect.regret = worse(defect.regret, regret / weight);
                        defect.total =
                            worse(defect.total, 1.001 * (residual + regret + noise) / weight + 1e-300);
                    }
                }
            },
        );
        defects
    }
}
