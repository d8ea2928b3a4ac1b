//! The passes over a row at a given threshold: their dispatch, and their scalar twins.

use super::Terms;

/// Sums over a row whose weights are the upper bounds above a threshold and the lower bounds elsewhere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Sums {
    /// Of weight times term.
    pub value: f64,
    /// Of weight times the magnitude of the term.
    pub size: f64,
    /// Of the weights.
    pub mass: f64,
    /// Of upper less lower bound, over the terms that equal the threshold.
    pub tied_room: f64,
}

impl Sums {
    /// What an edge adds, given its term and its bounds.
    #[inline(always)]
    pub fn of_edge((term, lower, upper): (f64, f64, f64), threshold: f64) -> Self {
        let weight = std::hint::select_unpredictable(term > threshold, upper, lower);
        let tied_room = std::hint::select_unpredictable(term == threshold, upper - lower, 0.0);
        Self { value: weight * term, size: (weight * term).abs(), mass: weight, tied_room }
    }
}

/// Shorter rows do not repay the vector kernel.
#[cfg(target_arch = "x86_64")]
const VECTOR_TERMS: usize = 12;

#[inline]
pub(super) fn sums(terms: Terms, threshold: f64) -> Sums {
    #[cfg(target_arch = "x86_64")]
    if terms.values.len() >= VECTOR_TERMS && crate::solve::vector_units::has_avx2() {
        // SAFETY: the processor has the features that the function is compiled for.
        return unsafe { super::avx2::sums(terms, threshold) };
    }
    add_terms(Sums::default(), terms, threshold)
}

#[inline]
pub(super) fn add_terms(mut sums: Sums, terms: Terms, threshold: f64) -> Sums {
    for edge in terms.iter().map(|edge| Sums::of_edge(edge, threshold)) {
        sums.value += edge.value;
        sums.size += edge.size;
        sums.mass += edge.mass;
        sums.tied_room += edge.tied_room;
    }
    sums
}

/// The edge with room whose term is next beyond `threshold` in `direction`, which is 1 or -1.
#[inline]
pub(super) fn neighbour(terms: Terms, threshold: f64, direction: f64) -> Option<u32> {
    let found = |(nearest, edge): (f64, u32)| nearest.is_finite().then_some(edge);
    #[cfg(target_arch = "x86_64")]
    if terms.values.len() >= VECTOR_TERMS && crate::solve::vector_units::has_avx2() {
        // SAFETY: the processor has the features that the function is compiled for.
        return found(unsafe { super::avx2::nearest(terms, threshold, direction) });
    }
    found(nearest_of(terms, threshold, direction))
}

/// That term times `direction`, or infinity if there is none, and its edge.
#[inline]
pub(super) fn nearest_of(terms: Terms, threshold: f64, direction: f64) -> (f64, u32) {
    let mut nearest = (f64::INFINITY, 0);
    for (edge, (value, lower, upper)) in terms.iter().enumerate() {
        let value = direction * value;
        let is_nearer = (value > direction * threshold) & (value < nearest.0) & (upper > lower);
        nearest = std::hint::select_unpredictable(is_nearer, (value, edge as u32), nearest);
    }
    nearest
}
