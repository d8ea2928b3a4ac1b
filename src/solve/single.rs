//! A component of one state, solved without a matrix.

use super::checker::{Candidate, Equations, Workspace};
use super::kernel::{Estimate, sum_error};
use crate::ChainType;
use crate::numeric::{Interval, Side};

/// Newton's method on a piecewise linear function: it ends in two or three steps unless something is amiss.
const MAX_STEPS: usize = 30;

/// The only sought state of some equations.
struct Single<'a, 'b> {
    equations: Equations<'a>,
    state: usize,
    pivot: u32,
    space: &'b mut Workspace,
}

/// Encloses the value of the only sought state, and leaves its best weights in `space`. `None` asks for the
/// general method, as when the best row would never leave.
#[inline]
pub(super) fn enclose(equations: Equations, space: &mut Workspace) -> Option<Interval> {
    let (rows, state) = (equations.problem.rows, equations.states[0] as usize);
    let mut single = Single { equations, state, pivot: 0, space };
    // Sums over the edges that leave, at their lower bounds: of the weights, and of the values.
    let (mut leaving, mut reached) = (0.0, 0.0);
    let (mut has_loop, mut leaves_at_one_rate) = (false, true);
    for edge in rows.possible_edges(state) {
        let bounds = rows.matrix.get(edge);
        if bounds.target == state {
            has_loop = true;
        } else {
            let (weight, value) = (bounds.lower.value, equations.known[bounds.target]);
            leaving += weight;
            reached += weight * value.upper;
            leaves_at_one_rate &= bounds.lower == bounds.upper;
        }
    }
    if !has_loop && rows.chain_type == ChainType::Dtmc {
        return single.quotient(1.0, 0.0);
    }
    if leaves_at_one_rate && (1e-290..f64::INFINITY).contains(&leaving) {
        return single.quotient(leaving, sum_error(rows.edges(state).len()));
    }
    let guess =
        if leaving > 0.0 { (reached + equations.problem.earnings.of_state(state)) / leaving } else { 0.0 };
    let (upper, step) = single.prove(Side::Upper, guess)?;
    // The same weights are nearly always best for the lower ends too.
    let edges = rows.edges(state).zip(&single.space.weights);
    let widths =
        edges.filter(|&(edge, &weight)| rows.target(edge) != state && weight > 0.0).map(|(edge, weight)| {
            let value = equations.known[rows.target(edge)];
            weight * (value.upper - value.lower)
        });
    let guess = upper - 2.0 * step.margin - widths.sum::<f64>() / step.leaving;
    let (lower, _) = single.prove(Side::Lower, guess)?;
    Some(Interval::new(lower, upper))
}

/// What the last step of Newton's method saw.
struct Step {
    /// In units of the value.
    margin: f64,
    leaving: f64,
}

impl Single<'_, '_> {
    #[inline]
    fn residual(&mut self, value: f64, side: Side) -> Estimate {
        let candidate = Candidate { values: &[value], gain: 0.0, side };
        self.equations.residual(0, &[], candidate, &mut self.pivot, self.space)
    }

    /// Where every row leaves with one weight, known up to a relative `error`, the residual falls by that weight
    /// for each unit of the value. So the value is the residual at 0 over that weight.
    #[inline]
    fn quotient(&mut self, leaving: f64, error: f64) -> Option<Interval> {
        let [upper, lower] = [Side::Upper, Side::Lower].map(|side| {
            let at_zero = self.residual(0.0, side);
            let value = (at_zero.value + side.sign() * at_zero.error) / leaving;
            value + side.sign() * ((error + 2.0 * f64::EPSILON) * value.abs() + f64::MIN_POSITIVE)
        });
        (upper - lower).is_finite().then_some(Interval::new(lower, upper))
    }

    #[inline]
    fn prove(&mut self, side: Side, mut value: f64) -> Option<(f64, Step)> {
        let rows = self.equations.problem.rows;
        for _ in 0..MAX_STEPS {
            let residual = self.residual(value, side);
            let edges = rows.edges(self.state).zip(&self.space.weights);
            let leaving: f64 =
                edges.map(|(edge, &weight)| if rows.target(edge) == self.state { 0.0 } else { weight }).sum();
            let margin = 2.0 * residual.error + 2.0 * f64::EPSILON * value.abs() * leaving;
            if !(leaving > 0.0 && margin.is_finite()) {
                return None;
            }
            if residual.proves(side) && residual.value.abs() <= 8.0 * margin {
                return Some((value, Step { margin: margin / leaving, leaving }));
            }
            value += (residual.value + side.sign() * margin) / leaving;
        }
        None
    }
}
