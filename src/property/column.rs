//! The value of an expression in every state.

use super::Verdict;
use super::scalar::Scalar;
use super::syntax::{Binary, Comparison, Logic};
use super::verdict::Truth;
use crate::{Error, Result, StateSet, memory};

/// One value a state, or a single value for all states.
#[derive(Clone, Debug)]
pub(super) struct Values<T>(Vec<T>);

impl<T> Values<T> {
    pub fn same(value: T) -> Self {
        Self(vec![value])
    }

    pub fn from_fn(states: usize, value: impl FnMut(usize) -> T) -> Result<Self> {
        memory::collect((0..states).map(value)).map(Self)
    }

    pub fn at(&self, state: usize) -> &T {
        &self.0[state.min(self.0.len() - 1)]
    }

    /// The value, if it does not depend on the state.
    pub fn constant(&self) -> Option<&T> {
        self.0.first().filter(|_| self.0.len() == 1)
    }

    pub fn map<U>(&self, value: impl FnMut(&T) -> U) -> Result<Values<U>> {
        memory::collect(self.0.iter().map(value)).map(Values)
    }

    fn zip<U>(&self, other: &Self, value: impl Fn(&T, &T) -> U) -> Result<Values<U>> {
        Values::from_fn(self.0.len().max(other.0.len()), |state| value(self.at(state), other.at(state)))
    }
}

impl Values<Truth> {
    pub fn of_set(states: &StateSet) -> Result<Self> {
        Self::from_fn(states.universe(), |state| Some(states.contains(state).into()))
    }

    pub fn verdict(&self, state: usize) -> Result<Verdict> {
        self.at(state).ok_or_else(|| undefined().at_state(state))
    }

    /// The states where the formula holds for every chain, and those where it may hold for some.
    pub fn sure_and_possible(&self, states: usize) -> Result<[StateSet; 2]> {
        (0..self.0.len()).try_for_each(|state| self.verdict(state).map(drop))?;
        Ok([
            StateSet::from_fn(states, |state| *self.at(state) == Some(Verdict::True))?,
            StateSet::from_fn(states, |state| *self.at(state) != Some(Verdict::False))?,
        ])
    }

    /// `then` where this holds, `otherwise` where it fails, and `either` of them where that is open.
    fn choose<T: Clone>(
        &self,
        then: &Values<T>,
        otherwise: &Values<T>,
        either: fn(&T, &T) -> T,
        none: T,
    ) -> Result<Values<T>> {
        Values::from_fn(self.0.len().max(then.0.len()).max(otherwise.0.len()), |state| match self.at(state) {
            Some(Verdict::True) => then.at(state).clone(),
            Some(Verdict::False) => otherwise.at(state).clone(),
            Some(_) => either(then.at(state), otherwise.at(state)),
            None => none.clone(),
        })
    }
}

#[derive(Clone, Debug)]
pub(super) enum Column {
    Truths(Values<Truth>),
    Numbers(Values<Scalar>),
}

impl Column {
    pub fn truths(self) -> Result<Values<Truth>> {
        match self {
            Self::Truths(truths) => Ok(truths),
            Self::Numbers(_) => Err(Error::syntax("a number stands where a label or condition is needed")),
        }
    }

    pub fn numbers(self) -> Result<Values<Scalar>> {
        match self {
            Self::Numbers(numbers) => Ok(numbers),
            Self::Truths(_) => Err(Error::syntax("a label or condition stands where a number is needed")),
        }
    }

    pub fn try_clone(&self) -> Result<Self> {
        match self {
            Self::Truths(truths) => truths.map(Clone::clone).map(Self::Truths),
            Self::Numbers(numbers) => numbers.map(Clone::clone).map(Self::Numbers),
        }
    }

    pub fn combine(self, operator: Binary, other: Self) -> Result<Self> {
        match (operator, self) {
            (Binary::Logic(logic), left) => {
                left.truths()?.zip(&other.truths()?, |&a, &b| logic.apply(a, b)).map(Self::Truths)
            }
            (Binary::Compare(comparison @ (Comparison::Equal | Comparison::Unequal)), Self::Truths(left)) => {
                let oriented = |same: Verdict| if comparison == Comparison::Equal { same } else { !same };
                left.zip(&other.truths()?, |&a, &b| Logic::Equivalent.apply(a, b).map(oriented))
                    .map(Self::Truths)
            }
            (Binary::Compare(comparison), left) => {
                left.numbers()?.zip(&other.numbers()?, |a, b| comparison.apply(a, b)).map(Self::Truths)
            }
            (Binary::Arithmetic(operation), left) => {
                left.numbers()?.zip(&other.numbers()?, |a, b| operation.apply(a, b)).map(Self::Numbers)
            }
        }
    }

    /// `self ? then : otherwise`.
    pub fn choose(self, then: Self, otherwise: Self) -> Result<Self> {
        let condition = self.truths()?;
        let agreed = |&a: &Truth, &b: &Truth| {
            a.zip(b).map(|(a, b)| if a == b && a != Verdict::Mixed { a } else { Verdict::Unknown })
        };
        match then {
            Self::Truths(then) => {
                condition.choose(&then, &otherwise.truths()?, agreed, None).map(Self::Truths)
            }
            Self::Numbers(then) => condition
                .choose(&then, &otherwise.numbers()?, Scalar::hull, Scalar::Undefined)
                .map(Self::Numbers),
        }
    }
}

pub(super) fn undefined() -> Error {
    Error::argument(
        "an expression has no value: it divides by zero, has an exponent that is not whole or a modulus that \
         is not positive, or is too large",
    )
}
