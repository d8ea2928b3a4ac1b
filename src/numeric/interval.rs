//! Closed intervals whose arithmetic rounds outward.

use super::round::{add_down, add_up, div_down, div_up, mul_down, mul_up, sub_up};
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// The real numbers from `lower` to `upper`. Either end may be infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    /// The lower end.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

impl Interval {
    /// Exactly 0.
    pub const ZERO: Self = Self::point(0.0);
    /// Exactly 1.
    pub const ONE: Self = Self::point(1.0);
    /// Every probability.
    pub const UNIT: Self = Self::new(0.0, 1.0);
    /// Every number.
    pub const ENTIRE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    /// Every number from 0 on.
    pub(crate) const NONNEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    /// No number. Its ends are inverted, so that its hull with any interval is that interval.
    pub(crate) const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);

    /// The interval with these ends.
    pub const fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    /// Exactly this double.
    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// Whether `value` lies inside.
    pub fn contains(self, value: f64) -> bool {
        self.lower <= value && value <= self.upper
    }

    /// The distance between the ends, rounded up; 0 if they are equal, even at infinity.
    pub fn width(self) -> f64 {
        if self.lower == self.upper { 0.0 } else { sub_up(self.upper, self.lower) }
    }

    /// The width over the least magnitude inside: how far, relatively, an end can be from any member.
    pub fn relative_width(self) -> f64 {
        match self.width() {
            0.0 => 0.0,
            _ if self.contains(0.0) => f64::INFINITY,
            width => div_up(width, self.lower.abs().min(self.upper.abs())),
        }
    }

    /// The least interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lower.min(other.lower), self.upper.max(other.upper))
    }

    /// The common part of two enclosures of the same value.
    pub fn intersect(self, other: Self) -> Self {
        Self::new(self.lower.max(other.lower), self.upper.min(other.upper))
    }

    /// Encloses the lesser of two enclosed numbers.
    pub(crate) fn min(self, other: Self) -> Self {
        Self::new(self.lower.min(other.lower), self.upper.min(other.upper))
    }

    /// Encloses the greater of two enclosed numbers.
    pub(crate) fn max(self, other: Self) -> Self {
        Self::new(self.lower.max(other.lower), self.upper.max(other.upper))
    }

    fn corners(self, other: Self, down: fn(f64, f64) -> f64, up: fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self, other);
        let pairs = [(a.lower, b.lower), (a.lower, b.upper), (a.upper, b.lower), (a.upper, b.upper)];
        pairs.into_iter().fold(Self::EMPTY, |hull, (x, y)| hull.hull(Self::new(down(x, y), up(x, y))))
    }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self::point(value)
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(add_down(self.lower, other.lower), add_up(self.upper, other.upper))
    }
}

impl AddAssign for Interval {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(0.0 - self.upper, 0.0 - self.lower)
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.lower >= 0.0 && other.lower >= 0.0 {
            return Self::new(mul_down(self.lower, other.lower), mul_up(self.upper, other.upper));
        }
        self.corners(other, mul_down, mul_up)
    }
}

/// A divisor that holds 0 gives every number, or `[x, inf]` where nothing is negative.
impl Div for Interval {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        if self.lower >= 0.0 && self.lower.is_finite() && other.lower >= 0.0 && other.upper > 0.0 {
            let upper = div_up(self.upper, other.lower.abs());
            let upper = if upper.is_nan() { f64::INFINITY } else { upper };
            return Self::new(div_down(self.lower, other.upper), upper);
        }
        if other.contains(0.0) { Self::ENTIRE } else { self.corners(other, div_down, div_up) }
    }
}

impl std::iter::Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

/// `[lower, upper]`, rounded outward. A precision, as in `{:.9}`, counts significant digits.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lower, upper) = self.to_decimal(f.precision().unwrap_or(17));
        write!(f, "[{lower}, {upper}]")
    }
}
