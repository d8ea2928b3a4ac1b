//! Dense elimination without subtraction (Grassmann, Taksar and Heyman).

/// Pivots are applied to the other rows this many at a time.
const PANEL: usize = 24;

/// The columns that one step of the update holds in registers.
const LANES: usize = 8;

/// The distance between the rows of a front: its members, their exits, and room for whole steps.
pub(super) fn stride(members: usize) -> usize {
    if members < 2 * LANES { members + 1 } else { members + LANES }
}

/// Eliminates the first `pivots` of `members` rows, each of which has its exit after its weights.
///
/// A pivot is the sum of the rest of its row and is left on the diagonal; that rest is divided by it. Returns
/// false if a pivot is zero, as some states are never left, or if `proceed` says no, given the pivots that are done.
#[inline(always)]
pub(super) fn eliminate(
    front: &mut [f64],
    members: usize,
    pivots: usize,
    proceed: impl Fn(usize) -> bool,
) -> bool {
    let stride = stride(members);
    for first in (0..pivots).step_by(PANEL) {
        if !proceed(first) {
            return false;
        }
        let end = pivots.min(first + PANEL);
        for pivot in first..end {
            let (above, row) = front.split_at_mut(pivot * stride);
            let row = &mut row[..=members];
            apply(&above[first * stride..], stride, first, row);
            let sum: f64 = row[pivot + 1..].iter().sum();
            if !(sum >= f64::MIN_POSITIVE && sum.is_finite()) {
                return false;
            }
            let inverse = 1.0 / sum;
            row[pivot + 1..].iter_mut().for_each(|weight| *weight *= inverse);
            row[pivot] = sum;
        }
        let (above, below) = front[..members * stride].split_at_mut(end * stride);
        let panel = &above[first * stride..];
        let whole_groups = if members < 2 * LANES { 0 } else { (members - end) / 4 * 4 };
        let (grouped, single) = below.split_at_mut(whole_groups * stride);
        for group in grouped.chunks_exact_mut(4 * stride) {
            group.chunks_exact_mut(stride).for_each(|row| apply(panel, stride, first, &mut row[..end]));
            update_four_rows(panel, stride, first, members, group);
        }
        for row in single.chunks_exact_mut(stride) {
            apply(panel, stride, first, &mut row[..=members]);
        }
    }
    true
}

/// Passes the weights of `row` on the pivots of `panel`, which start at `first`, to their successors.
#[inline(always)]
fn apply(panel: &[f64], stride: usize, first: usize, row: &mut [f64]) {
    for (pivot, source) in (first..).zip(panel.chunks_exact(stride)) {
        let weight = row[pivot];
        if weight != 0.0 {
            row[pivot + 1..].iter_mut().zip(&source[pivot + 1..]).for_each(|(to, from)| *to += weight * from);
        }
    }
}

/// `apply` for the columns past the panel, where it is a matrix product.
#[inline(always)]
fn update_four_rows(panel: &[f64], stride: usize, first: usize, members: usize, rows: &mut [f64]) {
    let pivots = panel.len() / stride;
    let mut weights = [[0.0; 4]; PANEL];
    for (pivot, weights) in weights[..pivots].iter_mut().enumerate() {
        *weights = std::array::from_fn(|row| rows[row * stride + first + pivot]);
    }
    for column in (first + pivots..=members).step_by(LANES) {
        let mut sums = [[0.0; LANES]; 4];
        for (pivot, weights) in weights[..pivots].iter().enumerate() {
            let source = &panel[pivot * stride + column..][..LANES];
            for row in 0..4 {
                for lane in 0..LANES {
                    sums[row][lane] += weights[row] * source[lane];
                }
            }
        }
        for (row, sums) in sums.iter().enumerate() {
            let target = &mut rows[row * stride + column..][..LANES];
            for lane in 0..LANES {
                target[lane] += sums[lane];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_front_can_be_stopped_midway() {
        let size = 3 * PANEL;
        let eliminates =
            |most| eliminate(&mut vec![1.0; size * stride(size)], size, size, |done| done <= most);
        assert_eq!([PANEL, 2 * PANEL].map(eliminates), [false, true]);
    }
}
