//! The kernel for four distributions at once, each at a threshold that is given. It takes no branch.

use super::sums::Sums;
use super::{Estimate, reach, sum_error};
use crate::numeric::greater;
use crate::solve::slices::{LANES, Lanes};
use std::array::from_fn;

/// The maximum of each row, and whether it is valid. If not, the row needs another threshold or more digits.
///
/// `edges` gives the lower and upper bounds and the finite terms of the next edge of each row. Absent edges make
/// the rows equally long.
#[inline(always)]
pub(crate) fn maximise_abreast<'a>(
    edges: impl ExactSizeIterator<Item = (&'a [Lanes; 2], Lanes)>,
    thresholds: Lanes,
) -> [(Estimate, bool); LANES] {
    let rounding = sum_error(edges.len());
    let [mut value, mut size, mut mass, mut tied_room, mut farthest] = [[0.0; LANES]; 5];
    for ([lower, upper], terms) in edges {
        let edge: [Sums; LANES] =
            from_fn(|lane| Sums::of_edge((terms[lane], lower[lane], upper[lane]), thresholds[lane]));
        value = from_fn(|lane| value[lane] + edge[lane].value);
        size = from_fn(|lane| size[lane] + edge[lane].size);
        mass = from_fn(|lane| mass[lane] + edge[lane].mass);
        tied_room = from_fn(|lane| tied_room[lane] + edge[lane].tied_room);
        farthest = from_fn(|lane| greater(reach(terms[lane], upper[lane], thresholds[lane]), farthest[lane]));
    }
    from_fn(|lane| {
        let sums =
            Sums { value: value[lane], size: size[lane], mass: mass[lane], tied_room: tied_room[lane] };
        let (estimate, is_accurate) = sums.maximum(thresholds[lane], rounding, || farthest[lane]);
        (estimate, is_accurate & sums.carries_the_rest(rounding))
    })
}
