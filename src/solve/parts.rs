//! Cuts a sweep into parts for the threads, without regard to their number.

use std::ops::Range;

/// Large enough to hide the cost of handing a part out, and small enough to balance the threads.
const PART_EDGES: usize = 30_000;

/// Consecutive rows with about equally many edges. `offsets` has the start of each row, and last the end.
pub(super) fn parts(offsets: &[usize]) -> impl Iterator<Item = Range<usize>> + '_ {
    let mut first = 0;
    std::iter::from_fn(move || {
        let ends = offsets.get(first + 1..).filter(|ends| !ends.is_empty())?;
        let count = ends.partition_point(|&end| end <= offsets[first] + PART_EDGES).max(1);
        first += count;
        Some(first - count..first)
    })
}

/// Splits the first `count` items off `rest`.
pub(super) fn take<'a, T>(rest: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    rest.split_off_mut(..count).unwrap_or_default()
}
