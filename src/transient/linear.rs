//! Known rates: the value is linear in the terminal values and the rewards, and is summed by parts of one sign.

use super::Horizon;
use super::live::{Edges, Live};
use super::series::{Goal, Matrix, Sums};
use super::squaring;
use super::task::{Table, Task};
use super::weights::Law;
use crate::model::Numbers;
use crate::numeric::{DoubleDouble, Interval, Number};
use crate::run::Run;
use crate::solve::slices::Slices;
use crate::{Result, memory};

/// The generator of a point chain on the live nodes, or its transpose.
pub(super) struct Generator<'a> {
    edges: &'a Edges,
    rates: &'a Numbers,
    /// The rate at which each node is left.
    pub exits: Vec<DoubleDouble>,
    pub sums: Sums,
}

/// Whether a source is a value at the end or is earned per unit of time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Terminal,
    Earned,
}

impl<'a> Generator<'a> {
    /// The generator that carries values back in time.
    pub fn backward(live: &'a Live, rates: &'a Numbers) -> Result<Self> {
        let exit = |node: usize| {
            let leaving = live.edges.row(node).filter(|&(target, _)| target != node);
            leaving.fold(DoubleDouble::ZERO, |sum, (_, index)| sum + rates.get(index).precise())
        };
        let sums = if live.constants.is_empty() { Sums::Stochastic } else { Sums::Substochastic };
        Ok(Self {
            edges: &live.edges,
            rates,
            exits: memory::collect((0..live.states.len()).map(exit))?,
            sums,
        })
    }

    /// The transpose, which carries probabilities forward, given the reversed edges.
    pub fn transposed(self, reversed: &'a Edges) -> Self {
        Self { edges: reversed, sums: Sums::Transposed, ..self }
    }

    pub fn nodes(&self) -> usize {
        self.exits.len()
    }

    pub fn entries(&self) -> usize {
        self.edges.len()
    }

    pub fn fastest(&self) -> f64 {
        self.exits.iter().map(|exit| exit.hi).fold(0.0, f64::max)
    }

    /// The entries of a row off the diagonal.
    pub fn row(&self, node: usize) -> impl Iterator<Item = (usize, Number)> + '_ {
        let inner = self.edges.row(node).filter(move |&(other, _)| other != node && other < self.nodes());
        inner.map(|(other, index)| (other, self.rates.get(index)))
    }

    /// The entries off the diagonal divided by `rate`, with this diagonal.
    pub fn matrix(&self, rate: f64, diagonal: impl Fn(usize) -> f64) -> Result<Matrix> {
        let row = |node| self.row(node).map(move |(other, entry)| (other, [entry.value / rate]));
        let off_diagonal = Slices::new(self.nodes(), row)?;
        let padded =
            (0..off_diagonal.size()).map(|node| if node < self.nodes() { diagonal(node) } else { 0.0 });
        Ok(Matrix { diagonal: memory::collect(padded)?, off_diagonal, sums: self.sums, rate })
    }

    /// Encloses `exp(Q t) source`, or its integral over `t`, for a source without negative entries.
    pub fn propagate(&self, source: &[Interval], kind: Source, task: &Task, run: &Run) -> Result<Table> {
        // The margin keeps the diagonal well away from 0, so that it has a small relative error.
        let rate = (1.02 * self.fastest()).max((1e-3 / task.end()).min(1.0));
        let stay = |node: usize| (DoubleDouble::ONE - self.exits[node] / rate.into()).hi;
        let matrix = self.matrix(rate, stay)?;
        let law = if kind == Source::Terminal { Law::At } else { Law::Until };
        let laws = memory::collect(task.times.iter().map(|&time| law(time * rate.into())))?;
        let squaring_cost = squaring::cost(self, task).filter(|&cost| cost <= task.patience);
        let most_terms = (squaring_cost.unwrap_or(task.patience) / matrix.off_diagonal.work() as f64) as u64;
        let goal = Goal { laws: &laws, watched: task.watched, precision: task.precision, most_terms };
        between_ends(source, task, |source| {
            let mut table = matrix.sum(source, goal, run)?;
            if kind == Source::Earned {
                table.values.iter_mut().for_each(|value| *value = *value / rate.into());
            }
            let enough = |cost| if cost < 1e8 { task.precision } else { task.aim() };
            if squaring_cost.is_some_and(|cost| table.gap() > enough(cost))
                && let Some(squared) = squaring::propagate(self, source, kind, task, run)?
            {
                table.improve(&squared);
            }
            Ok(table)
        })
    }
}

/// Applies a non-negative linear map to a box of non-negative vectors: once, if the box is narrow.
pub(super) fn between_ends(
    source: &[Interval],
    task: &Task,
    apply: impl Fn(&[f64]) -> Result<Table>,
) -> Result<Table> {
    let apply_to = |end: fn(&Interval) -> f64| match memory::collect(source.iter().map(end))? {
        ends if ends.iter().all(|&end| end == 0.0) => Table::filled(Interval::ZERO, task),
        ends => apply(&ends),
    };
    let mut table = apply_to(|x| x.lower)?;
    let proper = source.iter().filter(|x| x.lower != x.upper);
    let excess = proper.map(|x| (x.upper / x.lower).next_up()).fold(1.0, f64::max);
    if excess - 1.0 > (task.precision / 2.0).max(1e-14) {
        table.combine(&apply_to(|x| x.upper)?, |low, high| Interval::new(low.lower, high.upper));
    } else if excess > 1.0 {
        table.values.iter_mut().for_each(|value| *value = *value * Interval::new(1.0, excess));
    }
    Ok(table)
}

/// Encloses the values of a live chain whose rates are all points.
pub(super) fn solve(horizon: &Horizon, live: &Live, task: &Task, run: &Run) -> Result<Table> {
    let (nodes, rates) = (live.states.len(), &horizon.model.matrix().lower);
    let generator = Generator::backward(live, rates)?;
    // Entering a constant node is the same as earning its value and then nothing.
    let earned = |(node, &state): (usize, &u32)| {
        let leaving = live.edges.row(node).filter(|&(target, _)| target >= nodes);
        let gains =
            leaving.map(|(target, index)| rates.get(index).enclosure() * live.constants[target - nodes]);
        horizon.earning_rate(state as usize) + gains.sum()
    };
    let terminal = memory::collect(live.states.iter().map(|&state| horizon.terminal[state as usize]))?;
    let earned = memory::collect(live.states.iter().enumerate().map(earned))?;
    let has = |negative: bool, source: &[Interval]| {
        source.iter().any(|x| if negative { x.lower < 0.0 } else { x.upper > 0.0 })
    };
    // Parts of opposite signs may cancel, so each is then taken as far as rounding allows.
    let cancels =
        [false, true].into_iter().all(|negative| has(negative, &terminal) || has(negative, &earned));
    let task = Task { precision: if cancels { 0.0 } else { task.precision }, ..*task };
    let mut total = Table::filled(Interval::ZERO, &task)?;
    for (kind, source) in [(Source::Terminal, &terminal), (Source::Earned, &earned)] {
        for negative in [false, true].into_iter().filter(|&negative| has(negative, source)) {
            let signed = |x: Interval| if negative { -x } else { x };
            let part = |&x: &Interval| Interval::new(signed(x).lower.max(0.0), signed(x).upper.max(0.0));
            let table = generator.propagate(&memory::collect(source.iter().map(part))?, kind, &task, run)?;
            total.combine(&table, |sum, part| sum + signed(part));
        }
    }
    Ok(total)
}
