//! Solves an operator, and decides its threshold.

use super::Verdict;
use super::column::{Column, Values, undefined};
use super::evaluator::Evaluator;
use super::query::{Operands, POSSIBLE, SURE};
use super::scalar::Scalar;
use super::syntax::{Operator, Quantity};
use super::verdict::Truth;
use crate::{Bounds, Error, Interval, Measure, Optimum, Options, Result, StateSet, Status, memory};

impl Evaluator<'_, '_> {
    pub fn operator_column(&mut self, operator: &Operator, focus: Option<&StateSet>) -> Result<Column> {
        match self.solve(operator, focus, false)? {
            (_, Some(verdicts)) => Ok(Column::Truths(verdicts)),
            (bounds, None) => Values::from_fn(bounds.states(), |state| Scalar::Enclosed(bounds.at(state)))
                .map(Column::Numbers),
        }
    }

    /// The bounds of an operator, and its verdicts if it has a threshold.
    pub fn solve(
        &mut self,
        operator: &Operator,
        focus: Option<&StateSet>,
        witness: bool,
    ) -> Result<(Bounds, Option<Values<Truth>>)> {
        let threshold = self.threshold(operator)?;
        let operands = self.operands(operator)?;
        let bounds = self.bound_operands(&operands, operator.optimum, focus, witness)?;
        let Some(((comparison, _), threshold)) = operator.threshold.as_ref().zip(threshold) else {
            return Ok((bounds, None));
        };
        // Both extremes are attained, and every other chain lies between them.
        let verdicts = Values::from_fn(bounds.states(), |state| {
            let extremes = bounds.minimum().into_iter().chain(bounds.maximum());
            Some(Verdict::covering(
                extremes.flat_map(|end| comparison.on_enclosures(end.values[state], threshold)),
            ))
        })?;
        Ok((bounds, Some(verdicts)))
    }

    fn threshold(&mut self, operator: &Operator) -> Result<Option<Interval>> {
        let Some((_, threshold)) = &operator.threshold else { return Ok(None) };
        let threshold = self.constant(threshold, "a threshold")?.enclosure().ok_or_else(undefined)?;
        let is_probability =
            matches!(operator.quantity, Quantity::Probability(_) | Quantity::LongRunShare(_));
        if is_probability && (threshold.upper < 0.0 || threshold.lower > 1.0) {
            return Err(Error::argument("the threshold of a probability must be from 0 to 1"));
        }
        Ok(Some(threshold))
    }

    /// Where an inner threshold leaves states open, the value lies between those for the least and the greatest
    /// sets: probabilities and shares grow with their sets, and times and rewards shrink.
    fn bound_operands(
        &mut self,
        operands: &Operands,
        optimum: Optimum,
        focus: Option<&StateSet>,
        witness: bool,
    ) -> Result<Bounds> {
        let sure = operands.measure(SURE);
        if operands.is_decided() || self.method.is_none() {
            return self.bound(&sure, optimum, focus, witness);
        }
        let mut parts = sure
            .reward()
            .into_iter()
            .flat_map(|reward| reward.states().into_iter().chain(reward.transitions()));
        if parts.any(|(lower, _)| lower.iter().any(|&value| value < 0.0)) {
            return Err(Error::unsupported(
                "negative rewards need a definite target, but a threshold is mixed or unknown",
            ));
        }
        let inner = self.bound(&sure, optimum, focus, false)?;
        let outer = self.bound(&operands.measure(POSSIBLE), optimum, focus, false)?;
        let values = memory::collect(inner.iter().zip(outer.iter()).map(|(a, b)| a.hull(b)))?;
        Ok(Bounds::from_outer(optimum, values, self.status, self.effort.0, self.effort.1))
    }

    fn bound(
        &mut self,
        measure: &Measure,
        optimum: Optimum,
        focus: Option<&StateSet>,
        witness: bool,
    ) -> Result<Bounds> {
        let Some(method) = self.method else {
            self.has_skipped = true;
            let anything = memory::filled(Interval::ENTIRE, self.model.states())?;
            return Ok(Bounds::from_outer(optimum, anything, Status::PrecisionLimit, self.effort.0, 0));
        };
        let options = Options {
            max_iterations: self.run.options.max_iterations,
            witness,
            focus: focus.cloned(),
            ..self.run.inner_options(self.precision)
        };
        let bounds = method.bound(self.model, measure, optimum, &options)?;
        // An operator that starts after a cancellation has no time, but that is not why it stopped.
        self.run.absorb(bounds.status());
        let stopped = matches!(bounds.status(), Status::TimeLimit | Status::Cancelled);
        self.status = self.status.max(if stopped { self.run.status(false) } else { bounds.status() });
        self.effort = (bounds.method(), self.effort.1.max(bounds.iterations()));
        Ok(bounds)
    }
}
