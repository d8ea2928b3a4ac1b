//! Makes every row of a DTMC admit a distribution, or refuses it.

use super::{Numbers, Transitions};
use crate::numeric::{DoubleDouble, Number};
use crate::{Error, Result};
use std::ops::Range;

/// Mass up to this size that only arises by subtracting from 1 is none: four ulps of a number below 1.
pub(crate) const NEGLIGIBLE_MASS: f64 = 2.0 * f64::EPSILON;

/// An interval that ends below this shows that its row was written to more digits than a double has.
const TINY_BOUND: f64 = 1e-14;

/// What the stored digits of a row cannot tell from no mass.
const UNKNOWN_MASS: f64 = 4.0 * Number::PRECISE_ERROR;

impl Transitions {
    /// 1 less the lower bounds of a row.
    pub fn free_mass(&self, state: usize) -> DoubleDouble {
        DoubleDouble::ONE - sum(&self.lower, self.row(state))
    }

    /// Whether `mass`, found by subtracting bounds of this row from 1, is none.
    #[inline]
    pub fn is_negligible(&self, state: usize, mass: f64) -> bool {
        mass <= UNKNOWN_MASS || (mass <= NEGLIGIBLE_MASS && !self.is_as_written(state))
    }

    /// Whether the row has so many digits that even a few ulps of its mass count.
    pub fn is_as_written(&self, state: usize) -> bool {
        self.has_interval_below(state, TINY_BOUND) || self.as_written.binary_search(&(state as u32)).is_ok()
    }

    fn has_interval_below(&self, state: usize, size: f64) -> bool {
        let is_below =
            |index| self.upper().values[index] <= size && self.upper().get(index) != self.lower.get(index);
        self.upper.is_some() && self.row(state).any(is_below)
    }
}

fn sum(numbers: &Numbers, row: Range<usize>) -> DoubleDouble {
    row.map(|index| numbers.get(index).precise()).reduce(|sum, next| sum + next).unwrap_or_default()
}

/// Whether plain sums already show that neither the lower nor the upper bounds fill the row.
fn has_clear_slack(matrix: &Transitions, row: Range<usize>) -> bool {
    // Above the rounding error of a sum of 2^31 terms.
    const MARGIN: f64 = 1e-6;
    let rough_sum = |numbers: &Numbers| numbers.values[row.clone()].iter().sum::<f64>();
    matrix
        .upper
        .as_ref()
        .is_some_and(|upper| rough_sum(&matrix.lower) < 1.0 - MARGIN && rough_sum(upper) > 1.0 + MARGIN)
}

/// Turns a row that its lower or upper bounds fill into that point row. Returns the missing mass of a
/// lower-only row.
pub(super) fn settle_row(
    matrix: &mut Transitions,
    state: usize,
    lower_only: bool,
    tolerance: f64,
) -> Result<Number> {
    let row = matrix.row(state);
    if has_clear_slack(matrix, row.clone()) {
        cap_upper_bounds(matrix, row);
        return Ok(Number::default());
    }
    let lower_sum = sum(&matrix.lower, row.clone());
    let free = DoubleDouble::ONE - lower_sum;
    let is_point = matrix.upper.is_none();
    let (from_lower, total) =
        if matrix.is_negligible(state, free.hi) || (is_point && !lower_only) || !free.hi.is_finite() {
            (true, lower_sum)
        } else {
            cap_upper_bounds(matrix, row.clone());
            let upper_sum = sum(matrix.upper(), row.clone());
            // An edge too small to show in that sum must not be forced by its noise.
            let noise = if matrix.has_interval_below(state, UNKNOWN_MASS) { UNKNOWN_MASS } else { 0.0 };
            if lower_only || (upper_sum - DoubleDouble::ONE).hi > -noise {
                return Ok(Number::from_precise(free));
            }
            (false, upper_sum)
        };
    let excess = (total - DoubleDouble::ONE).hi;
    if excess.is_nan() || excess.abs() > tolerance.max(NEGLIGIBLE_MASS) {
        let what = match (is_point && !lower_only, from_lower) {
            (true, _) => "probabilities",
            (_, true) => "lower bounds",
            (_, false) => "upper bounds",
        };
        let side = if excess < 0.0 { "less" } else { "more" };
        let sum = if total.hi.is_nan() { f64::INFINITY } else { total.hi };
        return Err(Error::model(format!("the {what} sum to {sum}, which is {side} than 1")));
    }
    for index in row {
        let written = if from_lower { matrix.lower.get(index) } else { matrix.upper().get(index) };
        matrix.set(index, rescaled(written, total, excess));
    }
    Ok(Number::default())
}

/// `written / total`. A slight correction goes into the tail, so that files read back unchanged.
fn rescaled(written: Number, total: DoubleDouble, excess: f64) -> Number {
    if written.value == 0.0 || (excess == 0.0 && written.tail == 0.0) {
        return written;
    }
    if excess.abs() > NEGLIGIBLE_MASS {
        let scaled = Number::from_precise(written.precise() / total);
        return if scaled.value > 0.0 { scaled } else { written };
    }
    let tail = (f64::from(written.tail) - excess) as f32;
    Number { value: written.value, tail: if tail == 0.0 { f32::MIN_POSITIVE } else { tail } }
}

/// Upper bounds far above 1 restrict nothing, and would spoil the error bounds of sums. The cap is above 1
/// so that a capped row is never taken for one that its upper bounds fill.
fn cap_upper_bounds(matrix: &mut Transitions, row: Range<usize>) {
    let Some(upper) = &mut matrix.upper else { return };
    for index in row {
        if upper.values[index] > 2.0 {
            upper.set(index, 2.0.into());
        }
    }
}
