//! Measures with a horizon, as one or two spans of time that are each solved backwards from their end.

use super::question::Question;
use super::steps::Stepper;
use super::{Window, reach};
use crate::numeric::{Interval, Number};
use crate::transient::{Horizon, Span, continuous};
use crate::{ChainType, Measure, Result, StateSet, memory};

/// An exact 1 is worth a second pass if a focus was given, or if the first took fewer edge visits than this.
const CHEAP_PASS: f64 = 1e7;

impl Question<'_> {
    fn horizon<'a>(&self, span: &'a Span) -> Horizon<'a> {
        Horizon { everywhere: self.is_inner, ..span.horizon(self.precision) }
    }

    fn is_discrete(&self) -> bool {
        self.model.chain_type() == ChainType::Dtmc
    }

    /// Whether `test` holds for some value that needs the precision.
    fn any_in_focus(&self, values: &[Interval], test: impl Fn(Interval) -> bool) -> bool {
        values
            .iter()
            .enumerate()
            .any(|(state, &value)| self.focus().is_none_or(|focus| focus.contains(state)) && test(value))
    }

    /// The values at the start of `time`.
    fn solve_span(&self, horizon: &Horizon, time: Window) -> Result<Vec<Interval>> {
        if time.from == time.to {
            return memory::collect(horizon.terminal.iter().copied());
        }
        if !self.is_discrete() {
            return continuous(horizon, time.duration(), self.run);
        }
        let steps = whole_steps(time);
        let mut stepper = Stepper::new(horizon, steps)?;
        stepper.advance_to(steps, self.run)?;
        stepper.values_after(steps)
    }

    fn probability_over(&self, span: &Span, time: Window) -> Result<Vec<Interval>> {
        self.sharpen_near_one(self.solve_span(&self.horizon(span), time)?, span, time)
    }

    /// Near 1 the opposite event has more digits, and its 0 is exact.
    fn sharpen_near_one(
        &self,
        mut values: Vec<Interval>,
        span: &Span,
        time: Window,
    ) -> Result<Vec<Interval>> {
        let is_cheap = self.model.stored_transitions() as f64 * time.to.value() < CHEAP_PASS;
        let may_be_one = |value: Interval| value.upper == 1.0 && (0.999..1.0).contains(&value.lower);
        if self.is_discrete()
            && (is_cheap || self.focus().is_some())
            && self.any_in_focus(&values, may_be_one)
        {
            let terminal = &memory::collect(span.terminal.iter().map(|&value| Interval::ONE - value))?;
            let opposite = Horizon { maximise: !self.maximise, terminal, ..self.horizon(span) };
            for (value, opposite) in values.iter_mut().zip(self.solve_span(&opposite, time)?) {
                *value = value.intersect(Interval::ONE - opposite);
            }
        }
        Ok(values)
    }

    /// The probability of `measure`, whose last span is `span`, seen from the start of its window.
    fn within_window(self, measure: &Measure, span: &Span) -> Result<Vec<Interval>> {
        let window = measure.window();
        if window.to.value().is_infinite() {
            return Ok(reach::eventual(self, measure)?.values);
        }
        if !self.is_discrete() {
            return self.probability_over(span, window);
        }
        let steps = whole_steps(window);
        let mut stepper = Stepper::new(&self.horizon(span), steps)?;
        stepper.advance_to(steps, self.run)?;
        let mut values = stepper.values_after(steps)?;
        // More steps only bring a value nearer to the unbounded one, so it lies between that and the last computed.
        if stepper.steps() < steps
            && self.any_in_focus(&values, |value| value.relative_width() > self.precision)
        {
            let limits = reach::eventual(self.inner(), measure)?.values;
            for ((value, so_far), limit) in
                values.iter_mut().zip(stepper.values_after(stepper.steps())?).zip(limits)
            {
                *value = value.intersect(so_far.hull(limit));
            }
        }
        self.sharpen_near_one(values, span, window)
    }

    fn one_step_before(self, values: Vec<Interval>) -> Result<Vec<Interval>> {
        self.probability_over(&Span::ending_in(self.model, values, self.maximise)?, Window::up_to(1.0))
    }
}

fn whole_steps(time: Window) -> u64 {
    (time.to.value() - time.from.value()) as u64
}

/// `Until` or `Globally` in a window.
pub(super) fn probability(question: Question, measure: &Measure) -> Result<Vec<Interval>> {
    let (span, start) = (Span::last(question.model, measure, question.maximise)?, measure.window().from);
    if start.value() == 0.0 {
        return question.within_window(measure, &span);
    }
    let (mut values, mut before) = (question.inner().within_window(measure, &span)?, Window::up_to(start));
    if question.is_discrete() && matches!(measure, Measure::Until { safe: Some(_), .. }) {
        values = question.inner().one_step_before(values)?;
        before.from = 1.0.into();
    }
    question.probability_over(&span.before_window(measure, values), before)
}

pub(super) fn next_step(question: Question, target: &StateSet) -> Result<Vec<Interval>> {
    question
        .one_step_before(memory::collect(target.as_slice().iter().map(|&member| f64::from(member).into()))?)
}

/// `Cumulative` or `Instantaneous` at its `time`.
pub(super) fn reward(question: Question, measure: &Measure, time: Number) -> Result<Vec<Interval>> {
    let span = Span::last(question.model, measure, question.maximise)?;
    question.solve_span(&question.horizon(&span), Window::up_to(time))
}
