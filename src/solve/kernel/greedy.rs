//! The precise path: sorts a row and hands out its free mass in double-double arithmetic.

use super::{Estimate, sum_error};
use crate::graph::Rows;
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
    let at_least: f64 = values.iter().zip(&lower.values[first..]).map(|(term, weight)| term * weight).sum();
    let (mut value, mut size, mut last_filled, mut mean) = (0.0, 0.0, 0.0f64, at_least);
    for &(term, edge) in order.iter() {
        let (least, most) = (lower.get(first + edge as usize), upper.get(first + edge as usize));
        let mut weight = least.value;
        // Negligible mass may be left out, but where it helps, the row as written shows that it can be had.
        if most != least && free.hi > 0.0 && (term > mean || !rows.matrix.is_negligible(state, free.hi)) {
            let wanted = least.precise() + free;
            free = wanted - most.precise();
            weight = if free.hi < 0.0 { wanted.hi } else { most.value };
            if free.hi < 4.0 * Number::PRECISE_ERROR {
                last_filled = last_filled.max(term.abs());
            }
            mean += (weight - least.value) * term;
        }
        value += weight * term;
        size += weight * term.abs();
        weights.get_mut(edge as usize).into_iter().for_each(|slot| *slot = weight);
    }
    // The last mass handed out is 1 less other bounds, and has their absolute error.
    let subtraction = 2.0 * Number::PRECISE_ERROR * last_filled;
    Estimate { value, error: sum_error(values.len()) * size + subtraction }
}
