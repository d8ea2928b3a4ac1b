//! The search for the threshold of a row. Only speed depends on it: the caller judges what it finds.

use super::Terms;
use super::sums::{Sums, neighbour, sums};

/// After this many steps to a neighbouring term, the threshold is selected afresh.
const MAX_STEPS: usize = 5;

/// A threshold whose edges can carry the rest of the mass, give or take what `rounding` does, and the sums there.
#[inline]
pub(super) fn find(
    terms: Terms,
    pivot: &mut u32,
    rounding: f64,
    scratch: &mut Vec<(f64, u32)>,
) -> Option<(f64, Sums)> {
    for step in 0..2 * MAX_STEPS {
        let threshold = *terms.values.get(*pivot as usize).or(terms.values.first())?;
        let sums = sums(terms, threshold);
        if sums.carries_the_rest(rounding) {
            return Some((threshold, sums));
        }
        *pivot = if step == MAX_STEPS {
            select(terms, scratch)?
        } else {
            neighbour(terms, threshold, -sums.rest().signum())?
        };
    }
    None
}

/// The edge at which filling from the greatest term down runs out of mass, in linear time.
fn select(terms: Terms, scratch: &mut Vec<(f64, u32)>) -> Option<u32> {
    scratch.clear();
    scratch.extend(terms.values.iter().copied().zip(0..));
    let mut free = 1.0 - terms.lower.iter().sum::<f64>();
    let mut candidates = &mut scratch[..];
    while candidates.len() > 1 {
        let middle = candidates.len() / 2;
        candidates.select_nth_unstable_by(middle, |a, b| b.0.total_cmp(&a.0));
        let (greater, lesser) = candidates.split_at_mut(middle);
        let room: f64 =
            greater.iter().map(|&(_, edge)| terms.upper[edge as usize] - terms.lower[edge as usize]).sum();
        (candidates, free) = if room >= free { (greater, free) } else { (lesser, free - room) };
    }
    candidates.first().map(|&(_, edge)| edge)
}
