//! A component of one state, solved without a matrix.

use super::Side;
use super::checker::{Candidate, Equations, Workspace};
use crate::numeric::Interval;

/// Newton's method on a piecewise linear function: it ends in two or three steps unless something is amiss.
const MAX_STEPS: usize = 30;

/// Encloses the value of the only sought state, and leaves its best weights in `space`. `None` asks for the
/// general method, as when the best row would never leave.
#[inline]
pub(super) fn enclose(equations: Equations, guess: f64, space: &mut Workspace) -> Option<Interval> {
    let mut pivot = 0;
    let upper = prove(equations, Side::Upper, guess, &mut pivot, space)?;
    let lower = prove(equations, Side::Lower, upper, &mut pivot, space)?;
    Some(Interval::new(lower, upper))
}

#[inline]
fn prove(
    equations: Equations,
    side: Side,
    mut value: f64,
    pivot: &mut u32,
    space: &mut Workspace,
) -> Option<f64> {
    let (rows, state) = (equations.problem.rows, equations.states[0] as usize);
    for _ in 0..MAX_STEPS {
        let residual =
            equations.residual(0, &[], Candidate { values: &[value], gain: 0.0, side }, pivot, space);
        let leaving = rows.edges(state).zip(&space.weights).filter(|&(edge, _)| rows.target(edge) != state);
        let leaving: f64 = leaving.map(|(_, weight)| weight).sum();
        let margin = 1.5 * residual.error + f64::EPSILON * value.abs() * leaving;
        if !(leaving > 0.0 && margin.is_finite()) {
            return None;
        }
        if residual.proves(side) && residual.value.abs() <= 4.0 * margin {
            return Some(value);
        }
        value += (residual.value + side.sign() * margin) / leaving;
    }
    None
}
