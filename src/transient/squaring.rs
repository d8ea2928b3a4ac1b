//! Small stiff point chains: the matrix for one mean jump, squared once for each doubling of the time.
//!
//! All entries are non-negative, so errors stay relative. They double with each squaring, which is why the
//! arithmetic is double-double.

use super::dense::Dense;
use super::linear::{Generator, Source};
use super::series::Sums;
use super::task::{Table, Task};
use crate::numeric::{DoubleDouble, Interval, Number, exp};
use crate::run::Run;
use crate::{Result, memory};

const MOST_NODES: usize = 1024;

/// Beyond this many jumps the rates are not known to enough digits.
const MOST_JUMPS: f64 = 1e19;

/// The exponential series of a matrix of norm about 1 is exact to `1e-300` with this many terms.
const TERMS: u32 = 168;

/// A power of two, so that dividing by it is exact, and at least twice the fastest exit rate.
fn uniform_rate(generator: &Generator, task: &Task) -> f64 {
    power_of_two_above((2.0 * generator.fastest()).max((1.0 / task.end()).min(1.0)))
}

fn power_of_two_above(x: f64) -> f64 {
    f64::from_bits((x.to_bits() >> 52 << 52) + (1 << 52))
}

/// A Poisson count is further than this from its mean with a probability below `1e-300`.
fn spread(mean: f64) -> f64 {
    40.0 * mean.sqrt() + 800.0
}

/// The work, in entries of a sparse sweep; `None` if the method does not apply.
pub(super) fn cost(generator: &Generator, task: &Task) -> Option<f64> {
    let jumps = uniform_rate(generator, task) * task.end();
    let (size, entries) = (generator.nodes() as f64 + 1.0, generator.entries() as f64);
    let per_column = (jumps + 2.0).log2() * size * size + f64::from(TERMS) * (entries + 20.0 * size);
    (generator.nodes() <= MOST_NODES && jumps <= MOST_JUMPS)
        .then_some(per_column * (size + task.times.len() as f64))
}

/// As [`Generator::propagate`], for a source with a positive entry. `None` if the run was stopped.
pub(super) fn propagate(
    generator: &Generator,
    source: &[f64],
    kind: Source,
    task: &Task,
    run: &Run,
) -> Result<Option<Table>> {
    let (nodes, rate) = (generator.nodes(), uniform_rate(generator, task));
    let means = memory::collect(task.times.iter().map(|&time| time * rate.into()))?;
    let (most_jumps, largest) = (rate * task.end(), source.iter().copied().fold(0.0, f64::max));
    let mut jump = Dense::zero(nodes + 1, nodes + 1)?;
    for node in 0..nodes {
        jump.set(node, node, DoubleDouble::ONE - generator.exits[node] / rate.into());
        for (other, entry) in generator.row(node) {
            jump.set(node, other, jump.get(node, other) + entry.precise() / rate.into());
        }
    }
    // What is earned flows in from one more node, which keeps the value 1. It is scaled down so far that the
    // norm of every power that counts stays below e.
    let mut values = Dense::zero(nodes + 1, means.len())?;
    let share = |node: usize| source.get(node).map_or(0.0, |x| x / largest);
    let mut unit = Interval::point(largest);
    if kind == Source::Earned {
        let shrink = power_of_two_above(most_jumps + spread(most_jumps));
        (0..nodes).for_each(|node| jump.set(node, nodes, (share(node) / shrink).into()));
        jump.set(nodes, nodes, DoubleDouble::ONE);
        values.update(|node, _, zero| if node == nodes { DoubleDouble::ONE } else { zero });
        unit = unit * shrink.into() / rate.into();
    } else {
        values.update(|node, _, _| share(node).into());
    }
    if !raise(&jump, &mut values, &means, run)? {
        return Ok(None);
    }
    let gathering = if generator.sums == Sums::Transposed { nodes as f64 } else { 1.0 };
    let underflow =
        100.0 * (most_jumps + 1.0) * gathering * (1.0 + generator.entries() as f64 / rate) * 1e-300;
    // Counts near the mean give a smaller factor, at the price of the mass beyond them, which is below 1e-21.
    let errors = |&mean: &Interval| {
        [(spread(mean.upper), underflow), (10.0 * mean.upper.sqrt() + 40.0, underflow + 1e-20 * gathering)]
            .map(|(spread, absolute)| (error_factor(generator, &jump, mean, spread), absolute))
    };
    let errors = memory::collect(means.iter().map(errors))?;
    let mut table = Table::filled(Interval::ZERO, task)?;
    for (place, value) in table.values.iter_mut().enumerate() {
        let (node, time) = (place / means.len(), place % means.len());
        let [far, near] = errors[time].map(|(factor, absolute)| {
            let around = Interval::new(-absolute, absolute);
            (around + values.get(node, time).hi.into()) * factor + around
        });
        *value = far.intersect(near).intersect(Interval::NONNEGATIVE) * unit;
    }
    Ok(Some(table))
}

/// Multiplies each column of `values` by `exp((jump - I) mean.lower)`. False if the run was stopped.
fn raise(jump: &Dense, values: &mut Dense, means: &[Interval], run: &Run) -> Result<bool> {
    let fractions = memory::collect(means.iter().map(|mean| mean.lower.fract()))?;
    let mut identity = Dense::zero(jump.rows(), jump.rows())?;
    identity.update(|row, column, zero| if row == column { DoubleDouble::ONE } else { zero });
    *values = short_exponential(jump, values, &fractions, run)?;
    let mut power = short_exponential(jump, &identity, &memory::filled(1.0, jump.rows())?, run)?;
    let levels = means.iter().map(|mean| u64::BITS - (mean.lower as u64).leading_zeros()).max().unwrap_or(0);
    for level in 0..u64::from(levels) {
        if !(run.may_iterate(level) && run.proceed("squaring", level, levels.into())) {
            return Ok(false);
        }
        if level > 0 {
            power = power.times(&power, run)?;
        }
        let moved = power.times(values, run)?;
        let has_bit = |time: usize| (means[time].lower as u64 >> level) & 1 == 1;
        values.update(|node, time, value| if has_bit(time) { moved.get(node, time) } else { value });
    }
    Ok(!run.is_stopped())
}

/// `exp((jump - I) f)` times each column of `start`, for its own `f <= 1`, by Horner's rule.
fn short_exponential(jump: &Dense, start: &Dense, spans: &[f64], run: &Run) -> Result<Dense> {
    let mut sum = Dense::zero(jump.rows(), spans.len())?;
    let mut scalars = memory::filled(DoubleDouble::ZERO, spans.len())?;
    for term in (1..=TERMS + 1).rev().take_while(|_| run.proceed("squaring", 0, 0)) {
        let shares =
            memory::collect(spans.iter().map(|&span| DoubleDouble::from(span) / f64::from(term).into()))?;
        sum = jump.times(&sum, run)?;
        sum.update(|row, column, later| start.get(row, column) + shares[column] * later);
        scalars
            .iter_mut()
            .zip(shares)
            .for_each(|(scalar, share)| *scalar = DoubleDouble::ONE + share * *scalar);
    }
    sum.update(|_, column, entry| entry / scalars[column]);
    Ok(sum)
}

/// The factor that covers the arithmetic, the digits of the rates and the width of the time, for the counts
/// within `spread` of the mean.
fn error_factor(generator: &Generator, jump: &Dense, mean: Interval, spread: f64) -> Interval {
    let most_jumps = mean.upper + spread;
    let arithmetic = (mean.upper + 2.0) * f64::from(2 * TERMS + 8) * jump.product_error();
    let digits = most_jumps * (Number::PRECISE_ERROR + (generator.entries() + 8) as f64 * 1e-30);
    // A longer time changes the probability of k jumps by the factor (1 + stretch)^k exp(-mean stretch).
    let stretch = if mean.width() == 0.0 { 0.0 } else { mean.width() / mean.lower };
    let timing = stretch * (spread + mean.width() + stretch * most_jumps);
    let drift = 1.01 * (arithmetic + digits + timing) + 2.0 * f64::EPSILON;
    exp(Interval::new(-drift, drift))
}
