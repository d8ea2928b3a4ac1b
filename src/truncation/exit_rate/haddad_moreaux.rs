//! Algorithm 4 of Haddad and Moreaux and its counterpart for the upper bound: from each block, bounds on the
//! probability of leaving into the target over bounds on the mean stay.

use super::blocks::{Blocks, Row};
use super::monotone;
use crate::numeric::Side;
use crate::numeric::round::{add_up, div_down, sub_down, sub_up};
use crate::run::Run;
use crate::truncation::absorbing::Absorbing;
use crate::{Error, Interval, Model, Result, memory};

/// The bounds, and whether every solve was proved to the precision.
pub(super) fn bound(blocks: &Blocks, jumps: Option<&Model>, run: &Run) -> Result<(Interval, bool)> {
    check_progress(blocks)?;
    let [into_target, elsewhere] = least_exit_probabilities(blocks, jumps, run)?;
    let (shortest, longest) = (mean_stays(blocks, Side::Lower, run)?, mean_stays(blocks, Side::Upper, run)?);
    let rate = |block: usize| {
        let probability = Interval::new(into_target[block].lower, sub_up(1.0, elsewhere[block].lower));
        let stay = Interval::new(shortest[block].lower.max(0.0), longest[block].upper);
        probability.intersect(Interval::UNIT) / stay
    };
    let precision = run.options.precision;
    let converged = shortest.iter().chain(&longest).all(|stay| stay.relative_width() <= precision)
        && into_target.iter().chain(&elsewhere).all(|probability| probability.width() <= precision);
    Ok(((1..blocks.len()).map(rate).fold(rate(0), Interval::hull), converged))
}

/// Lemma 4.2: the generator of the longest stays is invertible just if every block surely moves on.
fn check_progress(blocks: &Blocks) -> Result<()> {
    let moves_on = |block: usize| blocks.rows[block].iter().any(|&(to, rate)| to > block && rate.lower > 0.0);
    match (0..blocks.len()).find(|&block| !moves_on(block)) {
        Some(block) => Err(Error::unsupported(
            "the method of Haddad and Moreaux needs a positive least rate to a later state or out of the set: \
             number the states in order of progress, or use the sharp method",
        )
        .at_state(blocks.states[block])),
        None => Ok(()),
    }
}

fn mean_stays(blocks: &Blocks, side: Side, run: &Run) -> Result<Vec<Interval>> {
    match monotone::generator(blocks, side, run)? {
        Some(system) => system.factor(run)?.enclose(&memory::filled(Interval::ONE, blocks.len())?),
        None => memory::filled(Interval::ENTIRE, blocks.len()),
    }
}

/// From each block, lower bounds on the probabilities of leaving into the target and elsewhere.
fn least_exit_probabilities(blocks: &Blocks, jumps: Option<&Model>, run: &Run) -> Result<[Vec<Interval>; 2]> {
    let mut system = Absorbing::default();
    let mut exits = [memory::with_capacity(blocks.len())?, memory::with_capacity(blocks.len())?];
    for block in 0..blocks.len() {
        let row = least_jump_probabilities(blocks, jumps, block)?;
        let missing = Interval::ONE - row.iter().map(|entry| entry.1).sum();
        if missing.upper < 0.0 {
            return Err(contradiction(blocks, block));
        }
        for (exit, column) in exits.iter_mut().zip([blocks.target(), blocks.elsewhere()]) {
            exit.push(row.iter().find(|entry| entry.0 == column).map_or(Interval::ZERO, |entry| entry.1));
        }
        let moves =
            row.iter().map(|&(column, probability)| ((column < blocks.len()).then_some(column), probability));
        system.add_row(moves.chain([(None, missing.intersect(Interval::UNIT))]))?;
    }
    let solver = system.factor(run)?;
    Ok([solver.enclose(&exits[0])?, solver.enclose(&exits[1])?])
}

/// For each jump, the better of what the rates imply and what is stated.
fn least_jump_probabilities(blocks: &Blocks, jumps: Option<&Model>, block: usize) -> Result<Row> {
    let rates = &blocks.rows[block];
    let total = rates.iter().map(|entry| entry.1.upper).fold(0.0, add_up);
    let implied = |rate: Interval| div_down(rate.lower, sub_up(total, sub_down(rate.upper, rate.lower)));
    let mut row =
        memory::collect(rates.iter().map(|&(column, rate)| (column, Interval::point(implied(rate)))))?;
    for (column, stated) in jumps.map_or(Ok(Vec::new()), |jumps| blocks.row_in(jumps, block))? {
        match row.binary_search_by_key(&column, |entry| entry.0) {
            Ok(index) => row[index].1 = row[index].1.lower.max(stated.lower).into(),
            Err(_) if stated.lower > 0.0 => return Err(contradiction(blocks, block)),
            Err(_) => {}
        }
    }
    Ok(row)
}

fn contradiction(blocks: &Blocks, block: usize) -> Error {
    Error::model("the stated jump probabilities contradict the rates").at_state(blocks.states[block])
}
