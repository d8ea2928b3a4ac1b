//! Algorithms 2 and 3 and Lemma 2.4: a monotone chain that stays in the subset longer than any member.
//!
//! A row is held as its *tail*: for each position, the probability of moving past it or out of the subset,
//! which is 1 less the paper's accumulated row. Tails are rounded down, and the chain is *defined* by the
//! rounded tails, so it is exactly monotone and exactly a bound.

use super::Subset;
use crate::classical::rows::{Entry, Steps, merge};
use crate::numeric::round::{add_down, add_up, sub_down};
use crate::numeric::{DoubleDouble, Interval, Number};
use crate::run::Run;
use crate::{ChainType, Error, ErrorKind, Model, ModelBuilder, Result, memory};

/// A row can inherit an entry from every later row. More such entries than this (1 GB) are refused.
const MAX_FILL: usize = 50_000_000;

/// The positions where a tail falls, ascending, each with its new value. Before the first it is 1.
type Tail = Vec<(usize, f64)>;

/// Algorithm 2: the least tail of a row with these entries, of which those at `outside` leave the subset.
fn least_tail(entries: &[Entry], outside: usize) -> Result<Tail> {
    let mut tail = memory::filled((0, 0.0), entries.len())?;
    let mut beyond = 0.0;
    for (fall, entry) in tail.iter_mut().zip(entries).rev() {
        *fall = (entry.target, f64::min(beyond, 1.0));
        beyond = add_down(beyond, entry.lower.lower);
    }
    let mut so_far = 0.0;
    for (fall, entry) in tail.iter_mut().zip(entries) {
        so_far = add_up(so_far, entry.upper);
        fall.1 = fall.1.max(sub_down(1.0, so_far));
    }
    tail.retain(|&(position, _)| position != outside);
    Ok(tail)
}

/// Algorithm 3 for one row: the lesser of its own tail and that of the row after it.
fn lesser_tail(mut own: Tail, next: &Tail) -> Result<Tail> {
    own.try_reserve(next.len())?;
    own.extend(next);
    own.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut level = 1.0;
    own.retain(|&(_, value)| {
        let falls = value < level;
        level = level.min(value);
        falls
    });
    Ok(own)
}

/// The matrix `P^um` as the rates of a CTMC on the positions, and one more state for the outside. `None` if the
/// run was stopped.
pub(super) fn bounding_chain(steps: Steps, subset: &Subset, run: &Run) -> Result<Option<Model>> {
    let outside = subset.states.len();
    let (mut builder, mut entries, mut tail) = (ModelBuilder::new(ChainType::Ctmc), Vec::new(), Tail::new());
    let mut failed = None;
    for (row, &state) in subset.states.iter().enumerate().rev() {
        if !run.proceed("conditional", (outside - row) as u64, outside as u64) {
            return Ok(None);
        }
        if builder.transitions() > MAX_FILL + steps.model.stored_transitions() {
            let cause = "the monotone chain fills in: number the states so that later ones are nearer the exit, \
                         or ask for the sharp range";
            return Err(Error::new(ErrorKind::LimitExceeded, cause).at_state(state));
        }
        let missing = steps.row(state, &mut entries)?;
        entries.iter_mut().for_each(|entry| entry.target = subset.position[entry.target]);
        if steps.model.is_lower_only() {
            entries.push(Entry { target: 0, lower: Interval::ZERO, upper: missing.upper });
        }
        merge(&mut entries);
        let own = least_tail(&entries, outside)?;
        if own.iter().any(|&(position, value)| position <= row && value <= 0.0) {
            failed = Some(row);
        }
        tail = lesser_tail(own, &tail)?;
        let mut level = 1.0;
        for &(position, value) in tail.iter().chain(&[(outside, 0.0)]) {
            if position != row && value < level {
                builder.add(row, position, Number::from_precise(DoubleDouble::normalised(level, -value)))?;
            }
            level = value;
        }
    }
    match failed {
        None => builder.build(outside + 1).map(Some),
        Some(row) => Err(Error::unsupported(format!(
            "row {row} of the subset (counted from 0) fails the test of Lemma 2.4: its bounds guarantee no \
             move out of the subset or to a later state of it. Reorder the states, or ask for the sharp range"
        ))
        .at_state(subset.states[row])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_row_is_the_corrected_one() {
        let bounds = [(0.1, 0.2), (0.15, 0.4), (0.3, 0.5), (0.2, 1.0)];
        let entry =
            |(target, (lower, upper)): (usize, (f64, f64))| Entry { target, lower: lower.into(), upper };
        let tail = least_tail(&bounds.into_iter().enumerate().map(entry).collect::<Vec<_>>(), 3).unwrap();
        let row = [1.0 - tail[0].1, tail[0].1 - tail[1].1, tail[1].1 - tail[2].1];
        assert!(
            row.iter().zip([0.2, 0.3, 0.3]).all(|(found, known)| (found - known).abs() < 1e-15),
            "{row:?}"
        );
    }

    #[test]
    fn a_row_never_has_a_greater_tail_than_the_next() {
        let tail = lesser_tail(vec![(1, 0.5), (2, 0.4), (4, 0.3)], &vec![(0, 0.9), (2, 0.2)]).unwrap();
        assert_eq!(tail, [(0, 0.9), (1, 0.5), (2, 0.2)]);
    }
}
