//! A component of one state with a few edges, which is what most of a protocol's chain consists of.
//!
//! The residual `G` of the state is 0 at its value `v*`, and falls at the rate of the weight that leaves. So for any
//! `v`, `v* = v + G(v) / L` with an `L` between the least and the most weight that can leave. Newton's method brings
//! `G(v)` down to where that doubt does not matter.

use super::Problem;
use super::kernel::{ShortRow, sum_error};
use crate::numeric::{Interval, Side, greater, lesser};

/// A state that would widen each end by more than this share is left to methods that keep more digits.
const MAX_WIDENING: f64 = 256.0 * f64::EPSILON;

/// Less weight than this may have lost digits to underflow.
const LEAST_LEAVING: f64 = 1e-200;

/// What became of a state.
pub(super) enum Outcome {
    Solved(Interval),
    /// It may lead to a state that is still open.
    Waits,
    /// It needs the general method.
    Declined,
}

/// Encloses the value of `state`, given those of the states that are not `open`.
#[inline(always)]
pub(super) fn enclose(problem: Problem, state: usize, values: &[Interval], open: &[bool]) -> Outcome {
    let outcome = match problem.rows.edges(state).len() {
        _ if !problem.earnings.edges.is_empty() => None,
        1 => enclose_short::<1>(problem, state, values, open),
        2 => enclose_short::<2>(problem, state, values, open),
        3 => enclose_short::<3>(problem, state, values, open),
        4 => enclose_short::<4>(problem, state, values, open),
        5 => enclose_short::<5>(problem, state, values, open),
        6 => enclose_short::<6>(problem, state, values, open),
        _ => None,
    };
    outcome.unwrap_or(Outcome::Declined)
}

#[inline(always)]
fn enclose_short<const N: usize>(
    problem: Problem,
    state: usize,
    values: &[Interval],
    open: &[bool],
) -> Option<Outcome> {
    let row = ShortRow::<N>::of(problem.rows, state)?;
    let (mut leaves, mut ends) = ([false; N], [[0.0; N]; 2]);
    let mut hull = Interval::EMPTY;
    let (mut leaving, mut staying) = (Interval::ZERO, Interval::ZERO);
    for (edge, target) in row.targets.into_iter().enumerate() {
        let is_exit = target as usize != state && row.upper[edge] > 0.0;
        if is_exit {
            if open[target as usize] {
                return Some(Outcome::Waits);
            }
            let Interval { lower, upper } = values[target as usize];
            (leaves[edge], ends[0][edge], ends[1][edge]) = (true, lower, upper);
            hull = Interval::new(lesser(lower, hull.lower), greater(upper, hull.upper));
        }
        let sums = if is_exit { &mut leaving } else { &mut staying };
        *sums = Interval::new(sums.lower + row.lower[edge], sums.upper + row.upper[edge]);
    }
    if !(hull.upper - hull.lower).is_finite() {
        return None;
    }
    // A state that earns nothing has an average of the values that it leads to.
    let reward = problem.earnings.of_state(state);
    if reward == 0.0 && (N == 1 || hull.lower == hull.upper) {
        return Some(Outcome::Solved(hull));
    }
    let is_left_at_once = row.is_distribution && staying.upper == 0.0;
    let slopes = if is_left_at_once { Interval::ONE } else { leaving };
    if slopes.lower < LEAST_LEAVING {
        return None;
    }
    let single = Single { row, leaves, reward, slopes, staying };
    let mut guesses = [reward; 2];
    for (guess, ends) in guesses.iter_mut().zip(&ends) {
        (0..N).for_each(|edge| *guess += row.upper[edge] * ends[edge]);
        *guess /= leaving.upper;
    }
    let (upper, found) = single.end(&ends[1], Side::Upper, guesses[1])?;
    let (lower, _) = single.end(&ends[0], Side::Lower, found + (guesses[0] - guesses[1]))?;
    let mut value = Interval::new(lower, upper);
    if reward == 0.0 {
        value = Interval::new(greater(value.lower, hull.lower), lesser(value.upper, hull.upper));
    }
    Some(Outcome::Solved(value))
}

struct Single<const N: usize> {
    row: ShortRow<N>,
    leaves: [bool; N],
    reward: f64,
    /// The least and the most weight that leaves, and that stays, up to rounding.
    slopes: Interval,
    staying: Interval,
}

impl<const N: usize> Single<N> {
    /// One end of the value, given that end of each value that the state leads to, and the number that it is
    /// built around. `value` is a guess.
    #[inline(always)]
    fn end(&self, ends: &[f64; N], side: Side, mut value: f64) -> Option<(f64, f64)> {
        let (Self { row, leaves, reward, slopes, .. }, rounding) = (self, sum_error(N + 2));
        let doubt = (slopes.upper - slopes.lower) + 2.0 * rounding * slopes.upper;
        let per_slope = (1.0 + 2.0 * rounding) / slopes.lower;
        for _ in 0..=N {
            let terms = std::array::from_fn(|edge| if leaves[edge] { ends[edge] - value } else { 0.0 });
            let best = row.maximise(&terms);
            let underflow = f64::MIN_POSITIVE * terms.iter().fold(1.0, |sum, term| sum + term.abs());
            let error = best.error + rounding * reward.abs() + underflow;
            let step = (reward + best.value) / self.slope(&terms);
            value += step;
            if step.abs() * (slopes.upper - slopes.lower) <= error + f64::EPSILON * value.abs() * slopes.lower
            {
                let radius = (error + step.abs() * doubt) * per_slope + 2.0 * f64::EPSILON * value.abs();
                let end = value + side.sign() * (radius + f64::MIN_POSITIVE);
                return (radius < MAX_WIDENING * value.abs() && end.is_finite()).then_some((end, value));
            }
        }
        None
    }

    /// The weight with which the best row leaves. The proof only needs it to lie within `slopes`.
    #[inline(always)]
    fn slope(&self, terms: &[f64; N]) -> f64 {
        let mut slope = 0.0;
        for (edge, &term) in terms.iter().enumerate() {
            let weight = if term > 0.0 { self.row.upper[edge] } else { self.row.lower[edge] };
            slope += if self.leaves[edge] { weight } else { 0.0 };
        }
        if self.row.is_distribution {
            slope = lesser(greater(slope, 1.0 - self.staying.upper), 1.0 - self.staying.lower);
        }
        lesser(greater(slope, self.slopes.lower), self.slopes.upper)
    }
}
