//! Every error bound here assumes IEEE arithmetic with its default settings.

use crate::{Error, ErrorKind, Result};
use std::hint::black_box;

/// Refuses a thread on which the host has set another rounding mode or flush-to-zero.
pub(crate) fn check_floating_point_mode() -> Result<()> {
    let (one, ulp) = (black_box(1.0f64), black_box(f64::EPSILON));
    let nearest = black_box(one + 0.25 * ulp) == 1.0 && black_box(one + 0.75 * ulp) == 1.0 + f64::EPSILON;
    let subnormal = black_box(black_box(f64::MIN_POSITIVE) * black_box(0.5));
    let gradual = black_box(subnormal * black_box(2.0)).to_bits() == f64::MIN_POSITIVE.to_bits();
    let cause = match (nearest, gradual) {
        (true, true) => return Ok(()),
        (false, _) => "this thread does not round to nearest",
        (_, false) => "this thread flushes subnormal numbers to zero (as -ffast-math does)",
    };
    Err(Error::new(
        ErrorKind::FloatingPointMode,
        format!("{cause}: restore the default mode around the call"),
    ))
}
