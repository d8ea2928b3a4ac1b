//! Bounds on the rewards of a level, as functions of the level.

use super::loosened;
use crate::numeric::Side;
use crate::{Error, Interval, Result};
use std::fmt;

const MAX_DEGREE: usize = 16;

/// The function `(c0 + c1 L + c2 L^2 + ...) * growth^L` of the level `L`.
#[derive(Clone, Debug, PartialEq)]
pub struct Envelope {
    coefficients: Vec<f64>,
    growth: f64,
}

impl Envelope {
    /// The same value on every level. An infinite one says that nothing is known on that side.
    pub fn constant(value: f64) -> Self {
        Self::polynomial([value])
    }

    /// A polynomial of degree at most 16, with the constant term first.
    pub fn polynomial(coefficients: impl Into<Vec<f64>>) -> Self {
        Self { coefficients: coefficients.into(), growth: 1.0 }
    }

    /// This polynomial times `growth^L`, where `growth` is at least 1.
    pub fn growing(self, growth: f64) -> Self {
        Self { growth, ..self }
    }

    pub(super) fn growth(&self) -> f64 {
        self.growth
    }

    fn is_constant(&self) -> bool {
        self.coefficients.len() == 1 && self.growth == 1.0
    }

    pub(super) fn check(&self, side: Side) -> Result<()> {
        let unknown = self.is_constant() && self.coefficients[0] == side.signed(f64::INFINITY);
        let cause = if !(1..=MAX_DEGREE + 1).contains(&self.coefficients.len()) {
            format!("needs 1 to {} coefficients", MAX_DEGREE + 1)
        } else if !(self.growth >= 1.0 && self.growth.is_finite()) {
            "needs a finite growth of at least 1".to_owned()
        } else if !unknown && !self.coefficients.iter().all(|c| c.is_finite()) {
            "needs finite coefficients".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::argument(format!("the reward bound `{self}` {cause}")))
    }

    /// An upper bound on the signed reward, given this bound on that side of the reward.
    pub(super) fn ceiling(&self, side: Side) -> Self {
        let raise = |c: f64| if self.is_constant() { c } else { loosened(c).upper };
        let coefficients = self.coefficients.iter().map(|&c| raise(side.signed(c))).collect();
        Self { coefficients, growth: self.growth }
    }

    /// The value at `level`, rounded up.
    pub(super) fn at(&self, level: usize) -> f64 {
        let x = Interval::point(level as f64);
        let sum = self.coefficients.iter().rev().fold(Interval::ZERO, |sum, &c| sum * x + c.into());
        (sum * power(self.growth, level)).upper
    }

    /// The coefficients, rounded up, of the same function of `L - origin`.
    pub(super) fn shifted(&self, origin: usize) -> Vec<f64> {
        let mut terms: Vec<Interval> = self.coefficients.iter().map(|&c| c.into()).collect();
        for done in 0..terms.len() {
            for k in (done..terms.len() - 1).rev() {
                terms[k] = terms[k] + terms[k + 1] * (origin as f64).into();
            }
        }
        terms.into_iter().map(|term| (term * power(self.growth, origin)).upper).collect()
    }
}

/// `base^exponent` by squaring.
pub(super) fn power(base: f64, mut exponent: usize) -> Interval {
    let (mut result, mut square) = (Interval::ONE, Interval::point(base));
    while exponent > 0 && base != 1.0 {
        if exponent % 2 == 1 {
            result = result * square;
        }
        (square, exponent) = (square * square, exponent / 2);
    }
    result
}

impl fmt::Display for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(degree, &c): (usize, &f64)| {
            let factor = if c == 1.0 { String::new() } else { format!("{c} ") };
            match degree {
                0 => c.to_string(),
                1 => format!("{factor}L"),
                _ => format!("{factor}L^{degree}"),
            }
        };
        let terms: Vec<_> = self.coefficients.iter().enumerate().filter(|t| *t.1 != 0.0).map(term).collect();
        let sum = if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") };
        if self.growth == 1.0 { f.write_str(&sum) } else { write!(f, "({sum}) * {}^L", self.growth) }
    }
}
