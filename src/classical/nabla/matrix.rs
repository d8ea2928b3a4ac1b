//! One step of IVL and IVU on the chain `L^s`, which sends all missing mass to column `s`.
//!
//! The step `x P + b (1 - |x|)` is computed as `x N + b` with `N = P - 1 b`. No entry of `N` is negative, so
//! nothing cancels, and `N` is as sparse as `P`, since `b` is positive only in full columns.

use super::Start;
use crate::classical::rows::{Entry, hull};
use crate::numeric::Interval;
use crate::numeric::round::add_up;
use crate::{Error, Result, memory};

/// Below this a sum may have lost digits to underflow.
const TINY: f64 = 1e-290;

/// A caller's `b` may exceed a column minimum by this factor, as the double 0.1 exceeds one tenth.
const ROUNDING: f64 = 1.0 + 8.0 * f64::EPSILON;

/// What all the chains `L^s` share.
pub(super) struct LowerMatrix {
    offsets: Vec<usize>,
    columns: Vec<u32>,
    /// `L - 1 b`.
    entries: Vec<Interval>,
    missing: Vec<Interval>,
    /// How many entries each column has.
    heights: Vec<u32>,
    column_maxima: Vec<f64>,
    a: Option<Vec<f64>>,
    b: Vec<f64>,
    b_is_given: bool,
}

/// The iteration on one chain `L^s`.
pub(super) struct Chain {
    column: usize,
    /// Column `s` of `L^s - 1 b^s`, and entry `s` of `b^s`.
    filled: Vec<Interval>,
    b: Interval,
    /// `X` and `Y`.
    pub envelope: Vec<Interval>,
}

impl LowerMatrix {
    /// `row` gives the entries of a state, one a target, and returns its missing mass.
    pub fn new(
        states: usize,
        mut row: impl FnMut(usize, &mut Vec<Entry>) -> Result<Interval>,
        start: &Start,
    ) -> Result<Self> {
        let (mut offsets, mut missing) = (memory::filled(0, states + 1)?, memory::with_capacity(states)?);
        let (mut columns, mut entries, mut buffer) = (Vec::new(), Vec::new(), Vec::new());
        let (mut heights, mut spans) = (memory::filled(0, states)?, memory::filled(Interval::EMPTY, states)?);
        for state in 0..states {
            missing.push(row(state, &mut buffer)?);
            for entry in &buffer {
                memory::push(&mut columns, entry.target as u32)?;
                memory::push(&mut entries, entry.lower)?;
                heights[entry.target] += 1;
                spans[entry.target] = spans[entry.target].hull(entry.lower);
            }
            offsets[state + 1] = columns.len();
        }
        let minimum =
            |column: usize| if heights[column] as usize == states { spans[column].lower } else { 0.0 };
        let mut b = memory::collect((0..states).map(minimum))?;
        if let Some(given) = checked(&start.b, "b", states)? {
            if let Some(state) = (0..states).find(|&state| given[state] > b[state] * ROUNDING) {
                let cause = format!("b is {}, above the minimum of its column", given[state]);
                return Err(Error::argument(cause).at_state(state));
            }
            b.iter_mut().zip(given).for_each(|(least, given)| *least = least.min(given));
        }
        for (entry, &column) in entries.iter_mut().zip(&columns) {
            *entry = (*entry - b[column as usize].into()).intersect(Interval::NONNEGATIVE);
        }
        let column_maxima = memory::collect(spans.iter().map(|span| span.upper.max(0.0)))?;
        let (a, b_is_given) = (checked(&start.a, "a", states)?, start.b.is_some());
        Ok(Self { offsets, columns, entries, missing, heights, column_maxima, a, b, b_is_given })
    }

    pub fn states(&self) -> usize {
        self.missing.len()
    }

    /// How many different chains `L^s` there are.
    pub fn chains(&self) -> usize {
        if self.missing.iter().all(|missing| missing.upper == 0.0) { 1 } else { self.states() }
    }

    /// The multiplications in one step of one chain.
    pub fn work(&self) -> usize {
        self.entries.len() + 2 * self.states()
    }

    fn row(&self, state: usize) -> impl Iterator<Item = (usize, Interval)> {
        let row = self.offsets[state]..self.offsets[state + 1];
        self.columns[row.clone()].iter().map(|&column| column as usize).zip(self.entries[row].iter().copied())
    }

    /// The least `|b^s|`, nearly: each step shrinks the error of every chain by this share.
    pub fn contraction(&self) -> f64 {
        let least_missing = if self.b_is_given { 0.0 } else { hull(self.missing.iter().copied()).lower };
        self.b.iter().sum::<f64>() + least_missing
    }

    /// Whether no `b^s` is 0. Without a full column, column `s` must be positive in each row that misses nothing.
    pub fn converges(&self) -> Result<bool> {
        if self.b_is_given || self.contraction() > 0.0 {
            return Ok(self.contraction() > 0.0);
        }
        let (mut full_rows, mut covered) = (0, memory::filled(0usize, self.states())?);
        for state in (0..self.states()).filter(|&state| self.missing[state].lower == 0.0) {
            full_rows += 1;
            self.row(state).for_each(|(column, entry)| covered[column] += usize::from(entry.lower > 0.0));
        }
        Ok(covered.iter().all(|&rows| rows == full_rows))
    }

    /// Holds the starting vectors of all chains, without making them.
    pub fn first_envelope(&self) -> Result<Vec<Interval>> {
        let mut above_b = memory::filled(hull(self.missing.iter().copied()).upper, self.states())?;
        for state in 0..self.states() {
            for (column, entry) in self.row(state) {
                above_b[column] = above_b[column].max(add_up(entry.upper, self.missing[state].upper));
            }
        }
        let lower = self.a.as_ref().unwrap_or(&self.b);
        let ends = |state: usize| Interval::new(lower[state], add_up(above_b[state], self.b[state]).min(1.0));
        let envelope = memory::collect((0..self.states()).map(ends))?;
        check_order(&envelope).map(|()| envelope)
    }

    /// The chain `L^column` before its first step: `X = a`, by default `b^s`, and `Y` the column maxima.
    pub fn start(&self, column: usize) -> Result<Chain> {
        let mut filled = memory::collect(self.missing.iter().copied())?;
        for (state, sum) in filled.iter_mut().enumerate() {
            self.row(state).filter(|&(target, _)| target == column).for_each(|(_, entry)| *sum += entry);
        }
        let span = hull(filled.iter().copied());
        let raise = Interval::point(if self.b_is_given { 0.0 } else { span.lower });
        filled.iter_mut().for_each(|entry| *entry = *entry - raise);
        let b = raise + self.b[column].into();
        let lower = self.a.as_ref().unwrap_or(&self.b);
        let ends = lower.iter().zip(&self.column_maxima).map(|(&lower, &upper)| Interval::new(lower, upper));
        let mut envelope = memory::collect(ends)?;
        envelope[column].upper = add_up(span.upper, self.b[column]);
        if self.a.is_none() {
            envelope[column].lower = b.lower;
        }
        Ok(Chain { column, filled, b, envelope })
    }

    /// One step of both sequences. Says whether either moved.
    pub fn step(&self, chain: &mut Chain, sums: &mut [Interval]) -> bool {
        let accumulate = |sum: &mut Interval, x: Interval, entry: Interval| {
            sum.lower += x.lower * entry.lower;
            sum.upper += x.upper * entry.upper;
        };
        sums.iter_mut().zip(&self.b).for_each(|(sum, &b)| *sum = b.into());
        let mut filled_sum = chain.b;
        for (state, &x) in chain.envelope.iter().enumerate() {
            self.row(state).for_each(|(column, entry)| accumulate(&mut sums[column], x, entry));
            accumulate(&mut filled_sum, x, chain.filled[state]);
        }
        sums[chain.column] = filled_sum;
        let mut moved = false;
        for (state, (x, &sum)) in chain.envelope.iter_mut().zip(&*sums).enumerate() {
            let terms = if state == chain.column { self.states() as u32 } else { self.heights[state] };
            let next = x.intersect(widen(sum, terms));
            moved |= next != *x;
            *x = next;
        }
        moved
    }
}

/// Accounts for the rounding of a sum of `terms` nonnegative products, and of this correction itself.
fn widen(sum: Interval, terms: u32) -> Interval {
    let error = (f64::from(terms) + 3.0) * f64::EPSILON;
    let lower = if sum.lower < TINY { 0.0 } else { sum.lower * (1.0 - error) };
    Interval::new(lower, (sum.upper * (1.0 + error)).max(2.0 * TINY))
}

/// Only a wrong `a` can lift the lower sequence above the upper.
pub(super) fn check_order(envelope: &[Interval]) -> Result<()> {
    match envelope.iter().position(|x| x.lower > x.upper) {
        Some(state) => Err(Error::argument("a is not below the stationary distribution").at_state(state)),
        None => Ok(()),
    }
}

fn checked(vector: &Option<Vec<f64>>, name: &str, states: usize) -> Result<Option<Vec<f64>>> {
    let Some(vector) = vector else { return Ok(None) };
    if vector.len() != states {
        return Err(Error::argument(format!("{name} has {} values for {states} states", vector.len())));
    }
    if let Some(state) = vector.iter().position(|value| !(0.0..=1.0).contains(value)) {
        return Err(
            Error::argument(format!("{name} is {}, not a probability", vector[state])).at_state(state)
        );
    }
    match vector.iter().sum::<f64>() {
        sum if sum > 1.0 + states as f64 * f64::EPSILON => {
            Err(Error::argument(format!("{name} sums to {sum}, which is more than 1")))
        }
        0.0 if name == "b" => Err(Error::argument("b must not be 0 in every state")),
        _ => memory::collect(vector.iter().copied()).map(Some),
    }
}
