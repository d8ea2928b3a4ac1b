//! The answer to a whole property.

use super::Verdict;
use super::column::{Column, undefined};
use super::evaluator::Evaluator;
use super::scalar::Scalar;
use super::syntax::{Expression, Operator, Reduction};
use crate::{Bounds, Extreme, Interval, Optimum, Result, StateSet, Status, memory};

/// Operators inside an expression are asked for so much more precision, to leave room for the arithmetic.
const EXPRESSION_MARGIN: f64 = 100.0;

/// What is proved about a property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Holds the value in all of [`Self::states`], or the result of the filter. For an operator with a
    /// threshold it holds the quantity that was compared; for any other condition, 1 for true and 0 for false.
    pub value: Interval,
    /// Whether the property holds, if it is a condition and not a number.
    pub verdict: Option<Verdict>,
    /// How the evaluation ended.
    pub status: Status,
    /// The states that the answer is about: the initial ones, or those of the outermost filter.
    pub states: StateSet,
    /// The bounds in every state before that filter, with the method and the extreme chains.
    pub bounds: Bounds,
    /// The verdict in every state before that filter, if there is a condition.
    pub verdicts: Option<Vec<Verdict>>,
}

impl Answer {
    /// Whether the status is [`Status::Converged`].
    pub fn converged(&self) -> bool {
        self.status == Status::Converged
    }
}

impl Evaluator<'_, '_> {
    pub fn validate(&mut self, property: &Expression) -> Result<()> {
        let (reduction, operand, states) = self.subject(property)?;
        reduction.apply(&self.column(&operand, None)?, &states).map(drop)
    }

    pub fn answer(&mut self, property: &Expression) -> Result<Answer> {
        let (reduction, operand, states) = self.subject(property)?;
        let also = self.run.options.focus.as_ref();
        also.map(|also| also.check_universe(states.universe())).transpose()?;
        let wanted = |state| states.contains(state) || also.is_some_and(|also| also.contains(state));
        let focus = StateSet::from_fn(states.universe(), wanted)?;
        match self.resolved(&operand) {
            Expression::Operator(operator) => self.operator_answer(operator, reduction, states, &focus),
            other => self.expression_answer(other, reduction, states, &focus),
        }
    }

    fn operator_answer(
        &mut self,
        operator: &Operator,
        reduction: Reduction,
        states: StateSet,
        focus: &StateSet,
    ) -> Result<Answer> {
        let (bounds, verdicts) = self.solve(operator, Some(focus), self.run.options.witness)?;
        let column = verdicts.map(Column::Truths);
        let reduced = match &column {
            Some(column) => reduction.apply(column, &states),
            None => reduction.on_numbers(states.iter().map(|state| Scalar::Enclosed(bounds.at(state)))),
        }?;
        let (value, verdict) = (enclosure(&reduced, 0)?, verdict(&reduced, 0)?);
        let value = verdict.and(bounds.over(&states)).unwrap_or(value);
        // A count of open verdicts is less precise than its terms, and so is a sum that cancels or overflows.
        let sum_is_narrow = |extreme: &Extreme| {
            let sum =
                reduction.on_numbers(states.iter().map(|state| Scalar::Enclosed(extreme.values[state])));
            sum.and_then(|sum| enclosure(&sum, 0)).is_ok_and(|sum| sum.relative_width() <= self.precision)
        };
        let status = match reduction {
            Reduction::Count => self.status_of(value.relative_width() <= self.precision),
            Reduction::Sum | Reduction::Average
                if self.status == Status::Converged && bounds.has_sharp_ends() =>
            {
                self.status_of(bounds.minimum().into_iter().chain(bounds.maximum()).all(sum_is_narrow))
            }
            _ => self.status,
        };
        let verdicts = column.map_or(Ok(None), |column| self.verdicts(&column))?;
        Ok(Answer { value, verdict, status, states, bounds, verdicts })
    }

    /// Interval arithmetic does not know which chains attain its ends, so only a narrow result is known to be sharp.
    fn expression_answer(
        &mut self,
        expression: &Expression,
        reduction: Reduction,
        states: StateSet,
        focus: &StateSet,
    ) -> Result<Answer> {
        let asked = self.precision;
        self.precision = (asked / EXPRESSION_MARGIN).max(f64::MIN_POSITIVE);
        let column = self.column(expression, Some(focus))?;
        let is_settled = |column: &Column, state| match verdict(column, state)? {
            Some(verdict) => Ok(verdict != Verdict::Unknown),
            None => enclosure(column, state).map(|value| value.relative_width() <= asked),
        };
        let reduced = reduction.apply(&column, &states)?;
        let mut settled = reduction == Reduction::Range || is_settled(&reduced, 0)?;
        for state in focus.iter().filter(|&state| reduction == Reduction::Range || !states.contains(state)) {
            settled &= is_settled(&column, state).unwrap_or(true);
        }
        let status = self.status_of(settled);
        let anywhere = |state| enclosure(&column, state).unwrap_or(Interval::ENTIRE);
        let values = memory::collect((0..self.model.states()).map(anywhere))?;
        Ok(Answer {
            value: enclosure(&reduced, 0)?,
            verdict: verdict(&reduced, 0)?,
            status,
            states,
            bounds: Bounds::from_outer(Optimum::Range, values, status, self.effort.0, self.effort.1),
            verdicts: self.verdicts(&column)?,
        })
    }

    fn status_of(&self, settled: bool) -> Status {
        if settled { Status::Converged } else { self.status.max(Status::PrecisionLimit) }
    }

    fn verdicts(&self, column: &Column) -> Result<Option<Vec<Verdict>>> {
        let Column::Truths(truths) = column else { return Ok(None) };
        memory::collect((0..self.model.states()).map(|state| truths.at(state).unwrap_or(Verdict::Unknown)))
            .map(Some)
    }
}

fn verdict(column: &Column, state: usize) -> Result<Option<Verdict>> {
    let Column::Truths(truths) = column else { return Ok(None) };
    truths.at(state).ok_or_else(undefined).map(Some)
}

fn enclosure(column: &Column, state: usize) -> Result<Interval> {
    match column {
        Column::Truths(truths) => truths.at(state).map(Verdict::as_number),
        Column::Numbers(numbers) => numbers.at(state).enclosure(),
    }
    .ok_or_else(undefined)
}
