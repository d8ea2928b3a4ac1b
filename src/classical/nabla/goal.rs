//! The chain that a measure is iterated on, and how its value is read off an envelope.

use super::Start;
use super::matrix::LowerMatrix;
use crate::classical::rows::{Entry, Question, Steps, hull, merge};
use crate::numeric::Interval;
use crate::{Error, Result, StateSet, memory};

/// A measure as a function of the stationary distribution of the iterated chain.
pub(super) struct Goal {
    /// What each state of that chain earns.
    rates: Vec<Interval>,
    /// Holds the rate of every state that counts.
    span: Interval,
    /// For a total until a target, the steps per unit of time. State 0 is then the target.
    steps_per_time: Option<f64>,
}

/// The matrix of the model itself.
pub(super) fn whole_chain(steps: Steps, start: &Start) -> Result<LowerMatrix> {
    let matrix = LowerMatrix::new(steps.model.states(), |state, entries| steps.row(state, entries), start)?;
    applicable(matrix, "no state is entered from every state in one step")
}

/// The ergodic chain: the targets merge into state 0, which stays or restarts in `from`, each with chance 1/2.
fn ergodic_chain(steps: Steps, target: &StateSet, from: usize, start: &Start) -> Result<LowerMatrix> {
    let (mut others, mut position) = (Vec::new(), memory::filled(0, steps.model.states())?);
    for state in (0..steps.model.states()).filter(|&state| !target.contains(state)) {
        memory::push(&mut others, state)?;
        position[state] = others.len();
    }
    let row = |index: usize, entries: &mut Vec<Entry>| {
        if index == 0 {
            *entries =
                [0, position[from]].map(|target| Entry { target, lower: 0.5.into(), upper: 0.5 }).into();
            return Ok(Interval::ZERO);
        }
        let missing = steps.row(others[index - 1], entries)?;
        entries.iter_mut().for_each(|entry| entry.target = position[entry.target]);
        merge(entries);
        Ok(missing)
    };
    let matrix = LowerMatrix::new(others.len() + 1, row, start)?;
    applicable(matrix, "not every state enters the target in one step")
}

fn applicable(matrix: LowerMatrix, cause: &str) -> Result<LowerMatrix> {
    if matrix.converges()? {
        return Ok(matrix);
    }
    Err(Error::unsupported(format!(
        "the nabla method needs a positive column, but nabla (the column minima) is 0: {cause} with a \
         positive lower bound. The polyhedral method and the default method (auto) apply"
    )))
}

impl Goal {
    /// `from` is the starting state of a total, and lies outside the target.
    pub fn new(steps: Steps, question: &Question, from: usize, start: &Start) -> Result<(LowerMatrix, Self)> {
        let counts = |state: &usize| question.target.is_none_or(|target| !target.contains(*state));
        let counted = (0..question.rates.len()).filter(counts).map(|state| question.rates[state]);
        let matrix = match question.target {
            Some(target) => ergodic_chain(steps, target, from, start)?,
            None => whole_chain(steps, start)?,
        };
        let mut rates = memory::with_capacity(matrix.states())?;
        rates.extend(question.target.map(|_| Interval::ZERO).into_iter().chain(counted.clone()));
        let steps_per_time = question.target.map(|_| steps.rate);
        Ok((matrix, Self { rates, span: hull(counted), steps_per_time }))
    }

    /// The value for any distribution in `envelope`, and the share of it that further steps can remove.
    pub fn value(&self, envelope: &[Interval]) -> (Interval, f64) {
        let (mut earned, mut slack, mut size) = (Interval::ZERO, 0.0, 0.0);
        for (&x, &rate) in envelope.iter().zip(&self.rates).filter(|(_, rate)| **rate != Interval::ZERO) {
            let weight = rate.upper.max(-rate.lower);
            earned += x * rate;
            slack += (x.upper - x.lower) * weight;
            size += x.lower * weight;
        }
        let error = if slack > 0.0 { slack / size } else { 0.0 };
        let Some(steps_per_time) = self.steps_per_time else { return (earned.intersect(self.span), error) };
        let (at_target, two) = (envelope[0], Interval::point(2.0));
        if at_target.upper == 0.0 {
            return (Interval::point(f64::INFINITY), 0.0);
        }
        // The total is the paper's mean time, times the mean rate outside the target.
        let time = (two / at_target - two).intersect(Interval::NONNEGATIVE) / steps_per_time.into();
        let mean_rate = (earned / envelope[1..].iter().copied().sum()).intersect(self.span);
        match at_target.lower {
            0.0 => (Interval::new((time * mean_rate).lower, f64::INFINITY), f64::INFINITY),
            _ => (time * mean_rate, error + time.relative_width()),
        }
    }
}
