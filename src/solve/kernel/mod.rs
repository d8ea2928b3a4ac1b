//! The greatest weighted sum that one row allows, with a bound on its rounding error.
//!
//! For any threshold θ, give each edge its upper bound if its term exceeds θ and its lower bound otherwise,
//! and put the rest of the mass, even if negative, on θ. The sum is never below the maximum, and equals it
//! when the edges at θ can carry that rest. The edge that gave θ last time usually still does, so the steady
//! case is one pass without a sort or a branch.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod greedy;
mod pivot;
mod short;
mod sums;

use crate::graph::{RowKind, Rows};
use crate::numeric::greater;
pub(crate) use short::ShortRow;
use sums::{Sums, sums};

/// The fast path gives way to the precise one when mass found by subtraction weighs on terms that are this
/// many times larger than the sum.
const MAX_CANCELLATION: f64 = 1024.0;

/// Mass below this that is found by subtracting doubles has fewer than ten digits.
const SMALL_REST: f64 = 1e-6;

/// A number that lies within `error` of `value`, apart from underflow.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    pub value: f64,
    pub error: f64,
}

/// Bounds the relative error of a sum of `terms` products of a stored bound and a double.
///
/// Each addition and product adds half an epsilon, the stored bound four, and mass that is dropped as
/// negligible two. The rest covers terms of second order and the rounding of the error bound itself.
#[inline]
pub(crate) fn sum_error(terms: usize) -> f64 {
    (0.501 * terms as f64 + 10.0) * f64::EPSILON
}

/// The bounds of one row, and the finite terms that its weights multiply.
#[derive(Clone, Copy)]
struct Terms<'a> {
    lower: &'a [f64],
    upper: &'a [f64],
    values: &'a [f64],
}

/// Evaluates rows. It holds only scratch space.
#[derive(Default)]
pub(crate) struct Kernel {
    order: Vec<(f64, u32)>,
}

impl Kernel {
    /// The maximum of `Σ weight_j values_j` over the weights that `state` may have. The values are finite.
    ///
    /// `pivot` remembers the edge that gave the threshold; any number will do. `weights`, unless it is
    /// empty, receives weights that attain the maximum up to rounding.
    #[inline]
    pub fn maximise(
        &mut self,
        rows: Rows,
        state: usize,
        values: &[f64],
        pivot: &mut u32,
        weights: &mut [f64],
    ) -> Estimate {
        let edges = rows.edges(state);
        let (lower, upper) = (&rows.matrix.lower.values[edges.clone()], &rows.matrix.upper().values[edges]);
        let terms = Terms { lower, upper, values: &values[..lower.len()] };
        match rows.kind(state) {
            RowKind::Independent => {
                let Sums { value, size, .. } = sums(terms, 0.0);
                terms.fill_weights(0.0, 0.0, weights);
                Estimate { value, error: sum_error(lower.len()) * size }
            }
            RowKind::Distribution => self
                .by_threshold(terms, pivot, weights)
                .unwrap_or_else(|| greedy::fill(rows, state, terms.values, &mut self.order, weights)),
            RowKind::Choice => {
                let best = terms.values.iter().enumerate().reduce(|a, b| if b.1 > a.1 { b } else { a });
                let (best, &value) = best.unwrap_or((0, &f64::NAN));
                weights.iter_mut().enumerate().for_each(|(edge, weight)| *weight = f64::from(edge == best));
                Estimate { value, error: 0.0 }
            }
        }
    }

    /// `None` if doubles cannot tell the mass at the threshold accurately enough.
    #[inline]
    fn by_threshold(&mut self, terms: Terms, pivot: &mut u32, weights: &mut [f64]) -> Option<Estimate> {
        let rounding = sum_error(terms.values.len());
        // The rest has an error of up to `rounding`, and the room at the threshold up to three times that.
        let doubt = 4.0 * rounding;
        let (threshold, sums) = pivot::find(terms, pivot, doubt, &mut self.order)?;
        let rest = 1.0 - sums.mass;
        let mut exposed = threshold.abs();
        if rest < 2.0 * doubt || rest > sums.tied_room - 2.0 * doubt {
            // The true threshold may be another term, with less than three `doubt`s of mass misplaced.
            exposed += 6.0 * terms.reach_from(threshold);
        }
        let size = sums.size + (rest * threshold).abs();
        // A small rest may not matter to the sum, but as a weight of a witness it needs its own digits.
        let blurs_a_weight = !weights.is_empty() && (rounding..SMALL_REST).contains(&rest);
        (exposed <= MAX_CANCELLATION * size && !blurs_a_weight).then(|| {
            terms.fill_weights(threshold, rest, weights);
            Estimate { value: sums.value + rest * threshold, error: rounding * (size + 2.0 * exposed) }
        })
    }
}

impl Terms<'_> {
    /// The values, lower bounds and upper bounds.
    #[inline]
    fn iter(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        self.values
            .iter()
            .zip(self.lower)
            .zip(self.upper)
            .map(|((&value, &lower), &upper)| (value, lower, upper))
    }

    /// How far from `threshold` the terms lie. Bounds that are equal as doubles may still differ, so only
    /// edges that are absent are left out.
    #[inline]
    fn reach_from(&self, threshold: f64) -> f64 {
        let distances =
            self.iter().map(|(value, _, upper)| if upper > 0.0 { (value - threshold).abs() } else { 0.0 });
        distances.fold(0.0, |most, distance| greater(distance, most))
    }

    #[inline]
    fn fill_weights(&self, threshold: f64, mut rest: f64, weights: &mut [f64]) {
        for (weight, (value, lower, upper)) in weights.iter_mut().zip(self.iter()) {
            *weight = if value > threshold { upper } else { lower };
            // A rest within rounding of 0 must not bring an edge into being.
            if value == threshold && rest > sum_error(self.values.len()) {
                let taken = rest.min(upper - lower).max(0.0);
                *weight += taken;
                rest -= taken;
            }
        }
    }
}
