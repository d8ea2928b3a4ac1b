//! The precise path: sorts a row and hands out its free mass in double-double arithmetic.

use super::{Estimate, sum_error};
use crate::graph::Rows;
use crate::model::NEGLIGIBLE_MASS;
use crate::numeric::Number;

/// The maximum over the distributions of `state`, accurate even where a mass is 1 less nearly 1.
#[cold]
pub(super) fn fill(
    rows: Rows,
    state: usize,
    values: &[f64],
    order: &mut Vec<(f64, u32)>,
    weights: &mut [f64],
) -> Estimate {
    let (first, lower, upper) = (rows.edges(state).start, &rows.matrix.lower, rows.matrix.upper());
    order.clear();
    order.extend(values.iter().copied().zip(0..));
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut free = rows.matrix.free_mass(state);
    let (mut value, mut size, mut last_filled) = (0.0, 0.0, 0.0f64);
    for &(term, edge) in order.iter() {
        let (least, most) = (lower.get(first + edge as usize), upper.get(first + edge as usize));
        let mut weight = least.value;
        if free.hi > NEGLIGIBLE_MASS && most != least {
            let wanted = least.precise() + free;
            free = wanted - most.precise();
            weight = if free.hi < 0.0 { wanted.hi } else { most.value };
            last_filled = term.abs();
        }
        value += weight * term;
        size += weight * term.abs();
        weights.get_mut(edge as usize).into_iter().for_each(|slot| *slot = weight);
    }
    // The last mass handed out is 1 less other bounds, and has their absolute error.
    let subtraction = 2.0 * Number::PRECISE_ERROR * last_filled;
    Estimate { value, error: sum_error(values.len()) * size + subtraction }
}
