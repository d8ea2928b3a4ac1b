//! Filters: one value from the values of many states.

use super::Verdict;
use super::column::{Column, Values};
use super::evaluator::Evaluator;
use super::scalar::Scalar;
use super::syntax::{Arithmetic, Expression, Filter, Logic, Reduction};
use super::verdict::Truth;
use crate::{Error, Result, StateSet};

impl Evaluator<'_, '_> {
    /// What a property is about: its outermost filter, or else the range over the initial states.
    pub fn subject(&mut self, property: &Expression) -> Result<(Reduction, Expression, StateSet)> {
        match self.resolved(property) {
            Expression::Filter(filter) => {
                Ok((filter.reduction, filter.operand.clone(), self.filter_states(filter)?))
            }
            _ if self.model.initial().iter().next().is_none() => Err(Error::argument(
                "the model has no initial state: label one \"init\", or use filter(range, ...)",
            )),
            _ => Ok((Reduction::Range, property.clone(), self.model.initial().clone())),
        }
    }

    pub fn filter_column(&mut self, filter: &Filter) -> Result<Column> {
        let states = self.filter_states(filter)?;
        filter.reduction.apply(&self.column(&filter.operand, Some(&states))?, &states)
    }

    fn filter_states(&mut self, filter: &Filter) -> Result<StateSet> {
        let states = self.decided(&filter.states)?;
        match (filter.reduction, states.count()) {
            (Reduction::Count | Reduction::Sum | Reduction::ForAll | Reduction::Exists, _) => Ok(states),
            (_, 0) => Err(Error::argument("the filter selects no state")),
            (Reduction::State, count @ 2..) if self.method.is_some() => Err(Error::argument(format!(
                "the filter `state` needs exactly one state, but selects {count}"
            ))),
            (Reduction::First, _) => StateSet::from_indices(states.universe(), states.iter().take(1)),
            _ => Ok(states),
        }
    }
}

impl Reduction {
    /// A column with a single value.
    pub fn apply(self, column: &Column, states: &StateSet) -> Result<Column> {
        match column {
            Column::Truths(truths) => self.on_truths(states.iter().map(|state| *truths.at(state))),
            Column::Numbers(numbers) => self.on_numbers(states.iter().map(|state| numbers.at(state).clone())),
        }
    }

    fn on_truths(self, truths: impl Iterator<Item = Truth>) -> Result<Column> {
        let truth = match self {
            Self::ForAll => truths.reduce(|a, b| Logic::And.apply(a, b)).unwrap_or(Some(Verdict::True)),
            Self::Exists => truths.reduce(|a, b| Logic::Or.apply(a, b)).unwrap_or(Some(Verdict::False)),
            Self::First | Self::State | Self::Range => {
                let mut defined = true;
                let verdict = Verdict::covering(truths.inspect(|truth| defined &= truth.is_some()).flatten());
                defined.then_some(verdict)
            }
            Self::Count => {
                let one_or_zero =
                    |truth: Truth| truth.map_or(Scalar::Undefined, |is| Scalar::Enclosed(is.as_number()));
                return Self::Sum.on_numbers(truths.map(one_or_zero));
            }
            Self::Min | Self::Max | Self::Sum | Self::Average => {
                return Err(Error::syntax(
                    "the filters min, max, sum and avg take a number, such as `P=? [ ... ]`",
                ));
            }
        };
        Ok(Column::Truths(Values::same(truth)))
    }

    pub fn on_numbers(self, numbers: impl Iterator<Item = Scalar>) -> Result<Column> {
        let combine: fn(Scalar, Scalar) -> Scalar = match self {
            Self::Min => |a, b| Arithmetic::Min.apply(&a, &b),
            Self::Max => |a, b| Arithmetic::Max.apply(&a, &b),
            Self::Sum | Self::Average => |a, b| Arithmetic::Add.apply(&a, &b),
            Self::First | Self::State | Self::Range => |a, b| a.hull(&b),
            Self::Count | Self::ForAll | Self::Exists => {
                return Err(Error::syntax(
                    "the filters count, forall and exists take a condition, such as `P>0 [ ... ]`",
                ));
            }
        };
        let mut count = 0;
        let total = numbers.inspect(|_| count += 1).reduce(combine).unwrap_or(Scalar::Integer(0));
        let value = if self == Self::Average {
            Arithmetic::Divide.apply(&total, &Scalar::Integer(count))
        } else {
            total
        };
        Ok(Column::Numbers(Values::same(value)))
    }
}
