//! The monotone generators that stay in the set longest (Algorithm 5 of Haddad and Moreaux) and shortest.
//!
//! A row is held as two step functions: the total rate back to the blocks up to a column, and forward to
//! those from a column on. Only these totals are rounded, so they define an exactly monotone generator,
//! whose entries are their differences.

use super::blocks::{Blocks, Row};
use crate::numeric::Side;
use crate::run::Run;
use crate::truncation::absorbing::Absorbing;
use crate::{Interval, Result, memory};

/// A function that rises from 0: the positions of its steps in ascending order, and its value from each on.
#[derive(Clone, Default)]
struct Totals(Vec<(usize, f64)>);

impl Totals {
    /// The running totals of rates at ascending positions, rounded to `side`.
    fn of(rates: impl Iterator<Item = (usize, Interval)>, side: Side) -> Result<Self> {
        let (mut steps, mut total) = (Vec::new(), Interval::ZERO);
        for (position, rate) in rates {
            total += rate;
            steps.pop_if(|last: &mut (usize, f64)| last.0 == position);
            memory::push(&mut steps, (position, side.signed(side.signed(total).upper)))?;
        }
        Ok(Self(steps))
    }

    fn at(&self, position: usize) -> f64 {
        self.0[..self.0.partition_point(|step| step.0 <= position)].last().map_or(0.0, |step| step.1)
    }

    /// This function on the positions below `end`, pushed to `side` by that of the row built before.
    /// To the lower side, the last position is exempt: it is the diagonal of that row.
    fn bounded_by(&self, other: &Self, side: Side, end: usize) -> Result<Self> {
        let mut positions = memory::with_capacity(self.0.len() + other.0.len() + 1)?;
        positions.extend(self.0.iter().chain(&other.0).map(|step| step.0).chain(end.checked_sub(1)));
        positions.sort_unstable();
        let mut steps: Vec<(usize, f64)> = memory::with_capacity(positions.len())?;
        for position in positions.into_iter().filter(|&position| position < end) {
            let value = match side {
                Side::Upper => self.at(position).max(other.at(position)),
                Side::Lower if position + 1 == end => self.at(position),
                Side::Lower => self.at(position).min(other.at(position)),
            };
            if value > steps.last().map_or(0.0, |step| step.1) {
                steps.push((position, value));
            }
        }
        Ok(Self(steps))
    }

    fn differences(&self) -> impl Iterator<Item = (usize, Interval)> + '_ {
        let before = std::iter::once(0.0).chain(self.0.iter().map(|step| step.1));
        self.0
            .iter()
            .zip(before)
            .map(|(&(position, total), before)| (position, Interval::from(total) - before.into()))
    }
}

/// A generator whose mean time in the set, from each block, bounds that of every chain on the given side.
/// `None` if the run stops.
pub(super) fn generator(blocks: &Blocks, side: Side, run: &Run) -> Result<Option<Absorbing>> {
    let count = blocks.len();
    let (back_side, forward_side) = match side {
        Side::Upper => (Side::Upper, Side::Lower),
        Side::Lower => (Side::Lower, Side::Upper),
    };
    // Back rates are placed by their column, and forward ones by their distance from the exit.
    let totals = |block: usize, row: &Row| {
        let back = row.iter().copied().filter(|entry| entry.0 < block);
        let forward = row.iter().rev().filter(|entry| entry.0 > block);
        let forward = forward.map(|&(column, rate)| (count.saturating_sub(column), rate));
        Result::Ok([Totals::of(back, back_side)?, Totals::of(forward, forward_side)?])
    };
    let mut rows: Vec<[Totals; 2]> = memory::with_capacity(count)?;
    for done in 0..count {
        if !run.proceed("making the generator monotone", done as u64, count as u64) {
            return Ok(None);
        }
        let block = if matches!(side, Side::Upper) { count - 1 - done } else { done };
        let own = totals(block, &blocks.rows[block])?;
        let before = rows.last().unwrap_or(&own);
        let back = own[0].bounded_by(&before[0], back_side, block)?;
        let forward = own[1].bounded_by(&before[1], forward_side, count - block)?;
        rows.push([back, forward]);
    }
    if matches!(side, Side::Upper) {
        rows.reverse();
    }
    let mut system = Absorbing::default();
    for [back, forward] in rows {
        let forward =
            forward.differences().map(|(distance, rate)| ((distance > 0).then(|| count - distance), rate));
        system.add_row(back.differences().map(|(column, rate)| (Some(column), rate)).chain(forward))?;
    }
    Ok(Some(system))
}
