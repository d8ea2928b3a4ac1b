//! From an operator to a [`Measure`]: its sets, times and reward.

use super::column::undefined;
use super::evaluator::Evaluator;
use super::names;
use super::scalar::Scalar;
use super::syntax::{Comparison, Earned, Expression, Name, Operator, Path, Quantity, Reduction, Times};
use crate::measure::not_whole_steps;
use crate::{ChainType, Error, Measure, Number, Optimum, Result, Reward, StateSet, Window};
use num_traits::Signed;

/// The measure that a property asks about, with the sets that it owns.
#[derive(Clone, Debug)]
pub struct Query<'m> {
    operands: Operands<'m>,
    optimum: Optimum,
    states: StateSet,
}

impl Query<'_> {
    /// The measure.
    pub fn measure(&self) -> Measure<'_> {
        self.operands.measure(SURE)
    }

    /// Which extreme is asked.
    pub fn optimum(&self) -> Optimum {
        self.optimum
    }

    /// The starting states: the initial ones, or those of the filter.
    pub fn states(&self) -> &StateSet {
        &self.states
    }
}

/// The states where a formula holds for every chain, and those where it may hold.
type Sets = [StateSet; 2];
pub(super) const SURE: usize = 0;
pub(super) const POSSIBLE: usize = 1;

/// A [`Measure`] whose sets may be known only from inside and outside.
#[derive(Clone, Debug)]
pub(super) enum Operands<'m> {
    Next(Sets),
    Until(Option<Sets>, Sets, Window),
    Globally(Sets, Window),
    RewardUntil(&'m Reward, Sets),
    TimeUntil(Sets),
    Cumulative(&'m Reward, Number),
    Instantaneous(&'m Reward, Number),
    LongRunShare(Sets),
    LongRunReward(&'m Reward),
}

impl Operands<'_> {
    /// The measure with the [`SURE`] or the [`POSSIBLE`] sets.
    pub fn measure(&self, side: usize) -> Measure<'_> {
        match *self {
            Self::Next(ref target) => Measure::Next { target: &target[side] },
            Self::Until(ref safe, ref target, window) => {
                Measure::Until { safe: safe.as_ref().map(|safe| &safe[side]), target: &target[side], window }
            }
            Self::Globally(ref safe, window) => Measure::Globally { safe: &safe[side], window },
            Self::RewardUntil(reward, ref target) => Measure::RewardUntil { reward, target: &target[side] },
            Self::TimeUntil(ref target) => Measure::TimeUntil { target: &target[side] },
            Self::Cumulative(reward, time) => Measure::Cumulative { reward, time },
            Self::Instantaneous(reward, time) => Measure::Instantaneous { reward, time },
            Self::LongRunShare(ref states) => Measure::LongRunShare { states: &states[side] },
            Self::LongRunReward(reward) => Measure::LongRunReward { reward },
        }
    }

    /// Whether both sides are the same measure.
    pub fn is_decided(&self) -> bool {
        let decided = |sets: &Sets| sets[SURE] == sets[POSSIBLE];
        match self {
            Self::Until(Some(safe), target, _) => decided(safe) && decided(target),
            Self::Next(sets)
            | Self::Until(None, sets, _)
            | Self::Globally(sets, _)
            | Self::RewardUntil(_, sets)
            | Self::TimeUntil(sets)
            | Self::LongRunShare(sets) => decided(sets),
            Self::Cumulative(..) | Self::Instantaneous(..) | Self::LongRunReward(_) => true,
        }
    }
}

impl<'m> Evaluator<'m, '_> {
    pub fn query(&mut self, property: &Expression) -> Result<Query<'m>> {
        let (reduction, operand, states) = self.subject(property)?;
        let covers = reduction == Reduction::Range || (reduction != Reduction::Count && states.count() == 1);
        let operator = match self.resolved(&operand) {
            Expression::Operator(operator) if operator.threshold.is_none() && covers => operator,
            _ => {
                return Err(Error::unsupported(
                    "this needs a single operator with `=?`, and no filter but `range`",
                ));
            }
        };
        match self.operands(operator)? {
            operands if operands.is_decided() => Ok(Query { operands, optimum: operator.optimum, states }),
            _ => Err(Error::unsupported("this needs definite sets, but a threshold is mixed or unknown")),
        }
    }

    pub fn operands(&mut self, operator: &Operator) -> Result<Operands<'m>> {
        let operands = match &operator.quantity {
            Quantity::Probability(path) => self.path(path),
            Quantity::LongRunShare(states) => self.sure_and_possible(states).map(Operands::LongRunShare),
            Quantity::TimeUntil(target) => self.sure_and_possible(target).map(Operands::TimeUntil),
            Quantity::Reward(structure, earned) => self.earned(structure.as_ref(), earned),
        }?;
        operands.measure(SURE).check_fits(self.model).map(|()| operands)
    }

    fn path(&mut self, path: &Path) -> Result<Operands<'m>> {
        match path {
            Path::Next(target) => self.sure_and_possible(target).map(Operands::Next),
            Path::Globally { safe, times } => {
                Ok(Operands::Globally(self.sure_and_possible(safe)?, self.window(times)?))
            }
            Path::Until { safe, target, times } => {
                let window = self.window(times)?;
                // Only here does an open end matter in continuous time: the start must be safe even if it is a target.
                if safe.is_some()
                    && window.from.value() == 0.0
                    && matches!(times, Times::Compared(Comparison::Greater, _))
                {
                    return Err(Error::unsupported(
                        "`U>0` is not answered for a CTMC: use `U`, or a positive time",
                    ));
                }
                let safe = safe.as_ref().map(|safe| self.sure_and_possible(safe)).transpose()?;
                Ok(Operands::Until(safe, self.sure_and_possible(target)?, window))
            }
        }
    }

    fn earned(&mut self, structure: Option<&Expression>, earned: &Earned) -> Result<Operands<'m>> {
        let reward = match structure {
            None => names::numbered_reward(self.model, 1),
            Some(Expression::Name(Name::Quoted(name))) => names::named_reward(self.model, name),
            Some(position) => match self.constant(position, "the position of a reward structure")? {
                Scalar::Integer(position) => names::numbered_reward(self.model, position),
                _ => Err(Error::argument("the position of a reward structure must be a whole number")),
            },
        }?;
        Ok(match earned {
            Earned::Until(target) => Operands::RewardUntil(reward, self.sure_and_possible(target)?),
            Earned::Cumulative(time) => Operands::Cumulative(reward, self.time(time)?),
            Earned::Instantaneous(time) => Operands::Instantaneous(reward, self.time(time)?),
            Earned::LongRun => Operands::LongRunReward(reward),
        })
    }

    fn window(&mut self, times: &Times) -> Result<Window> {
        let (comparison, time) = match times {
            Times::Unbounded => return Ok(Window::UNBOUNDED),
            Times::Between(from, to) => {
                let window = Window::between(self.time(from)?, self.time(to)?);
                let mut exact = |end| self.constant(end, "a time bound").map(|end| end.exact());
                if window.from == window.to && exact(from)? != exact(to)? {
                    return Err(Error::argument("the ends of this span of time are too close to tell apart"));
                }
                return Ok(window);
            }
            Times::Compared(comparison, time) => (comparison, self.time(time)?),
        };
        // A strict bound leaves out one step, or a moment at which almost surely nothing happens.
        let discrete = self.model.chain_type() == ChainType::Dtmc;
        let shifted = |steps: f64| if discrete { Number::from(time.value() + steps) } else { time };
        Ok(match comparison {
            Comparison::Less if time.value() == 0.0 => return Err(Error::argument("no time is less than 0")),
            Comparison::Less => Window::up_to(shifted(-1.0)),
            Comparison::AtMost => Window::up_to(time),
            Comparison::Greater => Window::between(shifted(1.0), f64::INFINITY),
            Comparison::AtLeast => Window::between(time, f64::INFINITY),
            Comparison::Equal | Comparison::Unequal => Window::at(time),
        })
    }

    fn time(&mut self, time: &Expression) -> Result<Number> {
        let exact = self.constant(time, "a time bound")?.exact().ok_or_else(undefined)?;
        let time = Number::from_ratio(exact.numer(), exact.denom());
        let time = time.ok_or_else(|| Error::argument("the time bound is too large"))?;
        match self.model.chain_type() {
            _ if exact.is_negative() => {
                Err(Error::argument(format!("the time bound {} is negative", time.value())))
            }
            ChainType::Dtmc if !exact.is_integer() => Err(not_whole_steps(time)),
            _ => Ok(time),
        }
    }

    /// An exact number that does not depend on the state.
    pub fn constant(&mut self, expression: &Expression, what: &str) -> Result<Scalar> {
        match self.column(expression, None)?.numbers()?.constant() {
            Some(Scalar::Undefined) => Err(undefined()),
            Some(Scalar::Enclosed(_)) | None => Err(Error::argument(format!("{what} must be a constant"))),
            Some(exact) => Ok(exact.clone()),
        }
    }
}
