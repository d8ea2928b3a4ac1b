//! The precisions in which a proposed vector is held.
//!
//! The checker only needs differences between neighbours to the accuracy of a double. In a chain that takes
//! `N` jumps to leave, those are `N` times smaller than the values, which therefore need more digits.

use crate::numeric::{DoubleDouble, FixedPoint};

/// A number that doubles can be added to.
pub(crate) trait Digits: Clone + Default + From<f64> + Send + Sync {
    /// Bounds the error of [`Self::less`] that is relative to `other` and not to the result.
    const RESOLUTION: f64;

    /// Adds a finite double, as accurately as it can.
    fn add(&mut self, term: f64);

    /// `self - other`, off by at most two epsilons of the result and `RESOLUTION` of `other`.
    fn less(&self, other: &Self) -> f64;

    /// A double less than one ulp away.
    fn rounded(&self) -> f64;
}

impl Digits for f64 {
    const RESOLUTION: f64 = 0.0;

    fn add(&mut self, term: f64) {
        *self += term;
    }

    #[inline]
    fn less(&self, other: &Self) -> f64 {
        self - other
    }

    #[inline]
    fn rounded(&self) -> f64 {
        *self
    }
}

impl Digits for DoubleDouble {
    const RESOLUTION: f64 = 2.0 * f64::EPSILON * f64::EPSILON;

    #[inline]
    fn add(&mut self, term: f64) {
        *self = *self + term.into();
    }

    #[inline]
    fn less(&self, other: &Self) -> f64 {
        (self.hi - other.hi) + (self.lo - other.lo)
    }

    #[inline]
    fn rounded(&self) -> f64 {
        self.hi
    }
}

impl Digits for FixedPoint {
    const RESOLUTION: f64 = 0.0;

    fn add(&mut self, term: f64) {
        *self = self.plus(&term.into());
    }

    fn less(&self, other: &Self) -> f64 {
        self.minus(other).rounded()
    }

    fn rounded(&self) -> f64 {
        FixedPoint::rounded(self)
    }
}
