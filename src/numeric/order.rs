//! The greater and the lesser of two doubles in one instruction, which `max` and `min` are not. If either is NaN,
//! the second is returned.

#[inline(always)]
pub(crate) fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

#[inline(always)]
pub(crate) fn lesser(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}
