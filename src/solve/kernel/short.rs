//! The kernel for a row whose length is known at compile time. It stays in registers and takes no branch.
//!
//! The sum at a threshold is never below the maximum, and equals it if the threshold is the right term. So the
//! maximum is the least of these sums over all terms.

use super::{Estimate, sum_error};
use crate::graph::{RowKind, Rows};
use crate::numeric::{greater, lesser};

/// The bounds of a row of `N` edges.
#[derive(Clone, Copy)]
pub(crate) struct ShortRow<const N: usize> {
    pub targets: [u32; N],
    pub lower: [f64; N],
    pub upper: [f64; N],
    /// Whether the weights sum to 1. If not, each is chosen on its own.
    pub is_distribution: bool,
}

impl<const N: usize> ShortRow<N> {
    /// `None` for a choice, and for a row of another length.
    #[inline(always)]
    pub fn of(rows: Rows, state: usize) -> Option<Self> {
        let (edges, kind) = (rows.edges(state), rows.kind(state));
        let row = Self {
            targets: rows.matrix.targets.get(edges.clone())?.try_into().ok()?,
            lower: rows.matrix.lower.values.get(edges.clone())?.try_into().ok()?,
            upper: rows.matrix.upper().values.get(edges)?.try_into().ok()?,
            is_distribution: kind == RowKind::Distribution,
        };
        (kind != RowKind::Choice).then_some(row)
    }

    /// The maximum of `Σ weight_j terms_j`. No term is NaN, and each may be off by half an epsilon.
    ///
    /// The error of a distribution goes by the largest term, so it is poor where the maximum is far smaller.
    #[inline(always)]
    pub fn maximise(&self, terms: &[f64; N]) -> Estimate {
        let best = |edge: usize, term: f64| greater(self.lower[edge] * term, self.upper[edge] * term);
        let (mut value, mut size) = (0.0, 0.0);
        if !self.is_distribution {
            for (edge, &term) in terms.iter().enumerate() {
                value += best(edge, term);
                size += best(edge, term).abs();
            }
            return Estimate { value, error: sum_error(N + 2) * size };
        }
        let (mut sums, mut largest, mut most_mass) = (*terms, 0.0, 0.0);
        for (edge, &term) in terms.iter().enumerate() {
            sums.iter_mut().zip(terms).for_each(|(sum, threshold)| *sum += best(edge, term - threshold));
            largest = greater(term.abs(), largest);
            most_mass += self.upper[edge];
        }
        // Each sum adds a threshold, and weights times distances of up to twice the largest term. So if one
        // overflows to NaN, which `lesser` would pass over, the error is infinite.
        let size = (1.0 + 2.0 * most_mass) * largest;
        Estimate { value: sums.into_iter().fold(f64::INFINITY, lesser), error: sum_error(N + 2) * size }
    }
}
