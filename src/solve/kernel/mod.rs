//! The greatest weighted sum that one row allows, with a bound on its rounding error.
//!
//! For any threshold θ, give each edge its upper bound if its term exceeds θ and its lower bound otherwise,
//! and put the rest of the mass, even if negative, on θ. The sum is never below the maximum, and equals it
//! when the edges at θ can carry that rest. The edge that gave θ last time usually still does, so the steady
//! case is one pass without a sort or a branch.

mod abreast;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod greedy;
mod pivot;
mod short;
mod sums;

use crate::graph::{RowKind, Rows};
use crate::numeric::greater;
pub(crate) use abreast::maximise_abreast;
pub(crate) use short::ShortRow;
use sums::{Sums, sums};

/// The fast path gives way to the precise one when mass found by subtraction weighs on terms that are this
/// many times larger than the sum.
const MAX_CANCELLATION: f64 = 1024.0;

/// The rest of the mass has an error of up to one [`sum_error`], and the room at the threshold up to three.
const DOUBT: f64 = 4.0;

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
        let (threshold, sums) = pivot::find(terms, pivot, rounding, &mut self.order)?;
        let (estimate, is_accurate) = sums.maximum(threshold, rounding, || terms.reach_from(threshold));
        // A small rest may not matter to the sum, but as a weight of a witness it needs its own digits.
        let blurs_a_weight = !weights.is_empty() && (rounding..SMALL_REST).contains(&sums.rest());
        (is_accurate && !blurs_a_weight).then(|| {
            terms.fill_weights(threshold, sums.rest(), weights);
            estimate
        })
    }
}

/// What the sums at a threshold say of a distribution. `rounding` is the [`sum_error`] of its row.
impl Sums {
    /// The mass that is put on the threshold.
    #[inline(always)]
    fn rest(&self) -> f64 {
        1.0 - self.mass
    }

    /// Whether the edges at the threshold have room for it, as far as doubles can tell.
    #[inline(always)]
    fn carries_the_rest(&self, rounding: f64) -> bool {
        let doubt = DOUBT * rounding;
        (-doubt <= self.rest()) & (self.rest() <= self.tied_room + doubt)
    }

    /// The maximum, given [`Self::carries_the_rest`], and whether it is accurate enough. `farthest` is the greatest
    /// [`reach`] of an edge.
    #[inline(always)]
    fn maximum(&self, threshold: f64, rounding: f64, farthest: impl FnOnce() -> f64) -> (Estimate, bool) {
        let (rest, doubt) = (self.rest(), DOUBT * rounding);
        // The true threshold may be another term, with less than three `doubt`s of mass misplaced.
        let is_in_doubt = (rest < 2.0 * doubt) | (rest > self.tied_room - 2.0 * doubt);
        let exposed = threshold.abs() + if is_in_doubt { 1.5 * DOUBT * farthest() } else { 0.0 };
        let size = self.size + (rest * threshold).abs();
        let estimate =
            Estimate { value: self.value + rest * threshold, error: rounding * (size + 2.0 * exposed) };
        (estimate, exposed <= MAX_CANCELLATION * size)
    }
}

/// How far from `threshold` the term of an edge lies. Bounds that are equal as doubles may still differ, so only
/// an edge that is absent is left out.
#[inline(always)]
fn reach(term: f64, upper: f64, threshold: f64) -> f64 {
    if upper > 0.0 { (term - threshold).abs() } else { 0.0 }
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

    #[inline]
    fn reach_from(&self, threshold: f64) -> f64 {
        self.iter().fold(0.0, |most, (term, _, upper)| greater(reach(term, upper, threshold), most))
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
