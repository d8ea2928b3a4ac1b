//! The two ends of a bound.

use super::Interval;

/// One of the two directions of a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// From below.
    Lower,
    /// From above.
    Upper,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub(crate) fn opposite(self) -> Self {
        if self == Self::Upper { Self::Lower } else { Self::Upper }
    }

    /// The direction away from the true value.
    #[inline]
    pub(crate) fn sign(self) -> f64 {
        self.signed(1.0)
    }

    /// A lower bound is minus the upper bound of the negative.
    #[inline]
    pub(crate) fn signed<T: std::ops::Neg<Output = T>>(self, value: T) -> T {
        if self == Self::Upper { value } else { -value }
    }

    #[inline]
    pub(crate) fn of(self, interval: Interval) -> f64 {
        if self == Self::Upper { interval.upper } else { interval.lower }
    }

    /// The next double on this side.
    #[inline]
    pub(crate) fn beyond(self, value: f64) -> f64 {
        if self == Self::Upper { value.next_up() } else { value.next_down() }
    }

    /// The place of one of `count` items in the order that turns this side into the upper one, and back.
    pub(crate) fn rank(self, item: usize, count: usize) -> usize {
        if self == Self::Upper { item } else { count - 1 - item }
    }
}
