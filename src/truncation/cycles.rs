//! Rubino's bounds from the levels below a depth, with one matrix for all entry states.
//!
//! The time until the chain leaves the kept levels is astronomic just when the bounds are good, and a solve
//! for it cannot be proved in doubles. So a path is cut wherever it enters a much visited reference state or
//! returns from the tail, and the solves are for those short pieces.

use super::absorbing::{Absorbing, Solver};
use super::bands::Bands;
use super::excursions::Excursions;
use super::explorer::Explorer;
use crate::numeric::Side;
use crate::numeric::round::{add_up, mul_up, sub_up};
use crate::run::Run;
use crate::{Error, Interval, Result, memory};
use std::collections::BTreeMap;

/// The matrix is factored again if some state is visited this many times more often than the reference.
const BETTER_REFERENCE: f64 = 1e4;
const MAX_REFERENCE_CHANGES: usize = 8;

/// The levels below a depth, as a chain that stops when it enters the reference state or the tail.
struct Kept {
    system: Absorbing,
    /// For each row, the rate into the reference state.
    into_reference: Vec<Interval>,
    /// For each level of the tail that is jumped to, the rows that do so and their rates.
    landings: BTreeMap<usize, Vec<(usize, Interval)>>,
}

impl Kept {
    /// `states` ascend; `reference` is a position among them.
    fn new(explorer: &Explorer, states: &[usize], reference: usize) -> Result<Self> {
        let into_reference = memory::filled(Interval::ZERO, states.len())?;
        let mut kept = Self { system: Absorbing::default(), into_reference, landings: BTreeMap::new() };
        let mut row_of = memory::filled(None, states[states.len() - 1] + 1)?;
        states.iter().enumerate().for_each(|(row, &state)| row_of[state] = Some(row));
        let row_of = |state: usize| row_of.get(state).copied().flatten();
        for (row, &state) in states.iter().enumerate() {
            // A self-loop changes nothing, but ends the pieces from a reference that is never left.
            let self_loop = [(state, Interval::ONE)];
            let stuck = row == reference && explorer.edges(state).is_empty();
            let edges = if stuck { self_loop.iter() } else { explorer.edges(state).iter() };
            for &(target, rate) in edges.clone() {
                if target == states[reference] {
                    kept.into_reference[row] += rate;
                } else if row_of(target).is_none() {
                    memory::push(kept.landings.entry(explorer.level(target)).or_default(), (row, rate))?;
                }
            }
            kept.system.add_row(edges.map(|&(to, rate)| (row_of(to).filter(|&to| to != reference), rate)))?;
        }
        Ok(kept)
    }
}

/// The expectations of a piece of a path that begins in one state.
#[derive(Clone, Default)]
struct Piece {
    reward: Interval,
    time: Interval,
    /// The probability that it ends in the reference state.
    returns: Interval,
    /// The probability that it ends with a jump to each of the landing levels.
    lands: Vec<Interval>,
}

/// All that the bounds need of the kept levels.
pub(super) struct Cycles {
    depth: usize,
    /// The range of the rewards of the kept states.
    rewards: Interval,
    landing_levels: Vec<usize>,
    from_reference: Piece,
    /// The pieces that begin with a return from the tail, and bounds on their shares.
    from_entries: Vec<(Piece, Interval)>,
}

impl Cycles {
    /// Solves the complete levels below `depth`. `reference` is a state to try as the reference, and is
    /// set to the best one seen.
    pub fn solve(explorer: &Explorer, depth: usize, reference: &mut usize, run: &Run) -> Result<Self> {
        let mut states = Vec::new();
        explorer.below(depth).try_for_each(|state| memory::push(&mut states, state))?;
        states.sort_unstable();
        let mut row = states.binary_search(reference).unwrap_or(0);
        let mut changes = 0;
        loop {
            let mut kept = Kept::new(explorer, &states, row)?;
            if let Some(closed) = kept.system.trapped_state()? {
                (row, kept) = (closed, Kept::new(explorer, &states, closed)?);
                if let Some(other) = kept.system.trapped_state()? {
                    let (one, other) = (explorer.name(states[closed]), explorer.name(states[other]));
                    let cause =
                        format!("{one} and {other} lie in different closed classes, but one is needed");
                    return Err(Error::unsupported(cause));
                }
            }
            let solver = kept.system.factor(run)?;
            let (busiest, visits) = solver.most_visited(row)?;
            *reference = states[busiest];
            if visits < BETTER_REFERENCE || changes == MAX_REFERENCE_CHANGES {
                return Self::collect(explorer, depth, &states, row, &kept, &solver);
            }
            (row, changes) = (busiest, changes + 1);
        }
    }

    fn collect(
        explorer: &Explorer,
        depth: usize,
        states: &[usize],
        reference: usize,
        kept: &Kept,
        solver: &Solver,
    ) -> Result<Self> {
        let (mut rows, shares): (Vec<_>, Vec<_>) = if kept.landings.is_empty() {
            (vec![reference], vec![Interval::ONE])
        } else {
            let row = |state| states.partition_point(|&other| other < state);
            entry_states(explorer, depth)?.into_iter().map(|s| (row(s), explorer.entry_share(s))).unzip()
        };
        memory::push(&mut rows, reference)?;
        let mut pieces = memory::filled(Piece::default(), rows.len())?;
        let mut solve = |rates: &[Interval], store: fn(&mut Piece, Interval)| {
            let totals = solver.enclose(rates)?;
            pieces.iter_mut().zip(&rows).for_each(|(piece, &row)| store(piece, totals[row]));
            Result::Ok(())
        };
        let rewards = memory::collect(states.iter().map(|&state| Interval::point(explorer.reward(state))))?;
        solve(&rewards, |piece, total| piece.reward = total)?;
        solve(&memory::filled(Interval::ONE, states.len())?, |piece, total| piece.time = total)?;
        solve(&kept.into_reference, |piece, total| piece.returns = total.intersect(Interval::UNIT))?;
        for jumps in kept.landings.values() {
            let mut rates = memory::filled(Interval::ZERO, states.len())?;
            jumps.iter().for_each(|&(row, rate)| rates[row] += rate);
            solve(&rates, |piece, total| piece.lands.push(total.intersect(Interval::UNIT)))?;
        }
        Ok(Self {
            depth,
            rewards: rewards.iter().copied().fold(rewards[0], Interval::hull),
            landing_levels: kept.landings.keys().copied().collect(),
            from_reference: pieces.pop().unwrap_or_default(),
            from_entries: memory::collect(pieces.into_iter().zip(shares))?,
        })
    }

    /// Whether no kept state leads into the tail.
    pub fn is_closed(&self) -> bool {
        self.landing_levels.is_empty()
    }

    /// About the width that rounding alone causes, or 0 if the solves were not proved.
    pub fn rounding_width(&self) -> f64 {
        let rate = self.from_reference.reward / self.from_reference.time;
        let width = rate.width() + f64::EPSILON * rate.upper.abs() + 1e-280;
        if width.is_finite() { width } else { 0.0 }
    }

    /// Encloses the long-run reward, given a tail that ends at level `last`.
    pub fn bounds(&self, bands: &Bands, last: Option<usize>, run: &Run) -> Result<Interval> {
        // A tail with nowhere to return to shows that states are still missing, which deeper levels will name.
        if self.from_entries.is_empty() {
            return Ok(Interval::ENTIRE);
        }
        let bound = |side: Side| {
            let tail =
                self.landing_levels.last().map(|top| Excursions::new(bands, side, self.depth, top + 1, last));
            let tail = tail.transpose()?;
            let proved = least_proved(|gain| {
                let earnings = tail.as_ref().map_or(Ok(Some(Vec::new())), |tail| tail.earnings(gain, run))?;
                earnings.map_or(Ok(false), |earnings| self.stays_below(side, gain, &earnings))
            })?;
            let ceiling =
                tail.iter().map(Excursions::ceiling).fold(side.signed(self.rewards).upper, f64::max);
            Result::Ok(proved.min(ceiling))
        };
        Ok(Interval::new(0.0 - bound(Side::Lower)?, bound(Side::Upper)?))
    }

    /// Whether the signed long-run reward is proved to be at most `gain`, given what excursions earn beyond it.
    fn stays_below(&self, side: Side, gain: f64, earnings: &[f64]) -> Result<bool> {
        let excess = |piece: &Piece| {
            let inside = sub_up(side.signed(piece.reward).upper, (piece.time * gain.into()).lower);
            let outside = piece.lands.iter().zip(&self.landing_levels);
            outside.map(|(p, level)| mul_up(p.upper, earnings[level - self.depth])).fold(inside, add_up)
        };
        // In the long run, pieces from the reference and from an entry occur as `returns` to `escapes`.
        let escapes: Interval = self.from_reference.lands.iter().copied().sum();
        let reference_excess = Interval::point(excess(&self.from_reference));
        let weigh = |(piece, share): &(Piece, Interval)| {
            let parts = [piece.returns * reference_excess, escapes * excess(piece).into()];
            (add_up(parts[0].upper, parts[1].upper), *share)
        };
        let mut excesses = memory::collect(self.from_entries.iter().map(weigh))?;
        Ok(greatest_mean(&mut excesses) < 0.0)
    }
}

/// The states that a return from the tail may enter.
fn entry_states(explorer: &Explorer, depth: usize) -> Result<Vec<usize>> {
    let mut entries = Vec::new();
    if depth < explorer.complete_depth() {
        explorer.entered_from(depth).try_for_each(|state| memory::push(&mut entries, state))?;
        entries.sort_unstable();
        entries.dedup();
    } else {
        entries = memory::collect(explorer.members(depth - 1).iter().copied())?;
    }
    let total: Interval = entries.iter().map(|&state| explorer.entry_share(state)).sum();
    if !entries.is_empty() && !total.contains(1.0) {
        let level = depth - 1;
        return Err(Error::model(format!("the entry shares of level {level} sum to {total:.9}, not to 1")));
    }
    entries.retain(|&state| explorer.entry_share(state).upper > 0.0);
    Ok(entries)
}

/// An upper bound on the mean of the values under any weights within their shares that sum to 1.
/// It holds for every pivot, and is attained at the one where filling the largest values first ends.
fn greatest_mean(values: &mut [(f64, Interval)]) -> f64 {
    if !values.iter().all(|(value, _)| value.is_finite()) {
        return f64::INFINITY;
    }
    values.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut free = 1.0 - values.iter().map(|(_, share)| share.lower).sum::<f64>();
    let filled = values.iter().find(|(_, share)| {
        free -= share.upper - share.lower;
        free <= 0.0
    });
    let pivot = filled.unwrap_or(&values[values.len() - 1]).0;
    let term = |&(value, share): &(f64, Interval)| (share * sub_up(value, pivot).into()).upper;
    values.iter().map(term).fold(pivot, add_up)
}

/// Bisects the doubles for a small one of which `holds` is true. Infinite if it finds none.
fn least_proved(mut holds: impl FnMut(f64) -> Result<bool>) -> Result<f64> {
    let double = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
    let mut proved = f64::INFINITY.to_bits() as i64;
    let mut refuted = -proved;
    while refuted + 1 < proved {
        let middle = refuted.midpoint(proved);
        if holds(double(middle))? {
            proved = middle;
        } else {
            refuted = middle;
        }
    }
    Ok(double(proved))
}
