//! Proposes the polynomial for one step, however long, from one factorisation. Nothing here is proved.
//!
//! With `R = a (a - hQ)^-1`, the derivative of the solution is the sum of `L_k(a t) (1 - R)^k R h F(start)`
//! over the Laguerre polynomials `L_k`. Cut off after `DEGREE` terms, its residual is a multiple of
//! `L_DEGREE(a t)`, which vanishes at the end of the step if `a` is a root: fast modes then die out.

use super::drift::{DEGREE, Drift};
use crate::numeric::DoubleDouble;
use crate::run::Run;
use crate::solve::linear::Factors;
use crate::solve::with_vector_units;
use crate::{Result, memory};

/// The largest root of `L_12` for which oscillating modes are not amplified noticeably.
const ROOT: f64 = 4.5992276394183484;

/// Steps of one length under one policy.
pub(super) struct Stepper {
    pub span: f64,
    factors: Factors,
    /// How often a solution is corrected by its residual.
    corrections: usize,
    /// The Bernstein coefficients of the integral of each `L_k(a t)`.
    integrals: [[f64; DEGREE + 1]; DEGREE],
}

impl Stepper {
    /// `None` if the run was stopped.
    pub fn new(drift: &Drift, span: f64, fastest: f64, run: &Run) -> Result<Option<Self>> {
        // The residual magnifies the rounding errors of a solution by the number of jumps in the step.
        let corrections = [1e2, 1e9, 1e15].iter().filter(|&&jumps| fastest * span > jumps).count();
        let integrals = std::array::from_fn(|k| std::array::from_fn(|index| integral(k, index)));
        let factors = Factors::new(&drift.system(ROOT / span)?, run)?;
        Ok(factors.map(|factors| Self { span, factors, corrections, integrals }))
    }

    /// The Bernstein coefficients of the values over a step from `start`.
    pub fn propose(&self, drift: &Drift, start: &[DoubleDouble]) -> Result<Vec<Vec<DoubleDouble>>> {
        let points = (0..=DEGREE).map(|_| memory::collect(start.iter().copied()));
        let mut points = points.collect::<Result<Vec<_>>>()?;
        let mut term = memory::filled(DoubleDouble::ZERO, start.len())?;
        (0..drift.nodes()).for_each(|node| term[node] = drift.rate(node, start) * self.span.into());
        for (k, integral) in self.integrals.iter().enumerate() {
            let smoothed = self.resolvent(drift, &term)?;
            with_vector_units(
                #[inline(always)]
                || {
                    for (term, &smoothed) in term.iter_mut().zip(&smoothed) {
                        *term = if k == 0 { smoothed } else { *term - smoothed };
                    }
                    for (point, &share) in points.iter_mut().zip(integral).skip(1) {
                        for (value, &term) in point.iter_mut().zip(&term) {
                            *value = *value + term * share.into();
                        }
                    }
                },
            );
        }
        Ok(points)
    }

    /// `R vector`.
    fn resolvent(&self, drift: &Drift, vector: &[DoubleDouble]) -> Result<Vec<DoubleDouble>> {
        let shift = ROOT / self.span;
        let mut solution = memory::filled(DoubleDouble::ZERO, vector.len())?;
        let mut residual = memory::collect(vector[..drift.nodes()].iter().map(|x| x.hi * shift))?;
        for round in 0..=self.corrections {
            if round > 0 {
                with_vector_units(
                    #[inline(always)]
                    || {
                        for (node, residual) in residual.iter_mut().enumerate() {
                            let lag = (vector[node] - solution[node]) * shift.into();
                            *residual = (lag + drift.generator_times(node, &solution)).hi;
                        }
                    },
                );
            }
            self.factors.solve(&mut residual);
            solution.iter_mut().zip(&residual).for_each(|(x, &correction)| *x = *x + correction.into());
        }
        Ok(solution)
    }
}

/// One Bernstein coefficient of the integral of `L_k(a t)`, summed over the powers of `t`.
fn integral(k: usize, index: usize) -> f64 {
    let (mut sum, mut monomial, mut share) = (0.0, 1.0, 1.0);
    for power in 0..index.min(k + 1) {
        share *= (index - power) as f64 / (DEGREE - power) as f64;
        sum += monomial * share;
        monomial *= -ROOT * (k - power) as f64 / ((power + 1) * (power + 2)) as f64;
    }
    sum
}
