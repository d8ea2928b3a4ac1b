//! Measures with a horizon, as one or two spans of time that are each solved backwards from their end.

use super::question::Question;
use super::steps::Stepper;
use super::{Window, reach};
use crate::numeric::{Interval, Number};
use crate::solve::Earnings;
use crate::transient::{Horizon, continuous};
use crate::{ChainType, Result, Reward, StateSet, memory};

/// An exact 1 is worth a second pass if a focus was given, or if the first took fewer edge visits than this.
const CHEAP_PASS: f64 = 1e7;

impl<'a> Question<'a> {
    fn horizon(&self, terminal: &'a [Interval], frozen: Option<&'a [bool]>) -> Horizon<'a> {
        let Self { model, maximise, precision, is_inner: everywhere, .. } = *self;
        Horizon { model, maximise, frozen, terminal, reward: None, precision, everywhere }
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

    /// The values at the start of `span`.
    fn solve_span(&self, horizon: &Horizon, span: Window) -> Result<Vec<Interval>> {
        if span.from == span.to {
            return memory::collect(horizon.terminal.iter().copied());
        }
        if !self.is_discrete() {
            let duration =
                (span.to.enclosure() - span.from.enclosure()).intersect(Interval::new(0.0, f64::INFINITY));
            return continuous(horizon, duration, self.run);
        }
        let (mut stepper, steps) = (Stepper::new(horizon)?, whole_steps(span));
        stepper.advance_to(steps, self.run);
        stepper.values_after(steps)
    }

    /// `solve_span` for probabilities. Near 1 the opposite event has more digits, and its 0 is exact.
    fn probability_over(
        &self,
        terminal: &[Interval],
        frozen: Option<&[bool]>,
        span: Window,
    ) -> Result<Vec<Interval>> {
        let values = self.solve_span(&self.horizon(terminal, frozen), span)?;
        self.sharpen_near_one(values, terminal, frozen, span)
    }

    fn sharpen_near_one(
        &self,
        mut values: Vec<Interval>,
        terminal: &[Interval],
        frozen: Option<&[bool]>,
        span: Window,
    ) -> Result<Vec<Interval>> {
        let is_cheap = self.model.stored_transitions() as f64 * span.to.value() < CHEAP_PASS;
        let may_be_one = |value: Interval| value.upper == 1.0 && (0.999..1.0).contains(&value.lower);
        if self.is_discrete()
            && (is_cheap || self.focus().is_some())
            && self.any_in_focus(&values, may_be_one)
        {
            let terminal = memory::collect(terminal.iter().map(|&value| Interval::ONE - value))?;
            let opposite = Horizon { maximise: !self.maximise, ..self.horizon(&terminal, frozen) };
            for (value, opposite) in values.iter_mut().zip(self.solve_span(&opposite, span)?) {
                *value = value.intersect(Interval::ONE - opposite);
            }
        }
        Ok(values)
    }
}

fn whole_steps(span: Window) -> u64 {
    (span.to.value() - span.from.value()) as u64
}

fn indicator(states: &StateSet, negated: bool) -> Result<Vec<Interval>> {
    memory::collect(states.as_slice().iter().map(|&member| f64::from(member != negated).into()))
}

/// The probability of reaching `target` through `safe` states within `span`, seen from its start; with
/// `negated`, that of not doing so.
fn reach_within(
    question: Question,
    safe: Option<&StateSet>,
    target: &StateSet,
    negated: bool,
    span: Window,
) -> Result<Vec<Interval>> {
    if span.to.value().is_infinite() {
        return Ok(reach::probability(question, safe, target, negated)?.values);
    }
    let ends_here = |state: usize| target.contains(state) || safe.is_some_and(|safe| !safe.contains(state));
    let (frozen, terminal) =
        (memory::collect((0..target.universe()).map(ends_here))?, indicator(target, negated)?);
    if !question.is_discrete() {
        return question.probability_over(&terminal, Some(&frozen), span);
    }
    let (mut stepper, steps) =
        (Stepper::new(&question.horizon(&terminal, Some(&frozen)))?, whole_steps(span));
    stepper.advance_to(steps, question.run);
    let mut values = stepper.values_after(steps)?;
    // More steps only bring a value nearer to the unbounded one, so it lies between that and the last computed.
    if stepper.steps() < steps
        && question.any_in_focus(&values, |value| value.relative_width() > question.precision)
    {
        let limits = reach::probability(question.inner(), safe, target, negated)?.values;
        for ((value, so_far), limit) in
            values.iter_mut().zip(stepper.values_after(stepper.steps())?).zip(limits)
        {
            *value = value.intersect(so_far.hull(limit));
        }
    }
    question.sharpen_near_one(values, &terminal, Some(&frozen), span)
}

pub(super) fn until(
    question: Question,
    safe: Option<&StateSet>,
    target: &StateSet,
    window: Window,
) -> Result<Vec<Interval>> {
    if window.from.value() == 0.0 {
        return reach_within(question, safe, target, false, window);
    }
    let (mut values, mut before) =
        (reach_within(question.inner(), safe, target, false, window)?, Window::up_to(window.from));
    let Some(safe) = safe else { return question.probability_over(&values, None, before) };
    if question.is_discrete() {
        // The last step before the window may enter a target that is not safe.
        values = question.inner().probability_over(&values, None, Window::up_to(1.0))?;
        before.from = 1.0.into();
    }
    let unsafe_states = safe.complement()?;
    unsafe_states.iter().for_each(|state| values[state] = Interval::ZERO);
    question.probability_over(&values, Some(unsafe_states.as_slice()), before)
}

pub(super) fn globally(question: Question, safe: &StateSet, window: Window) -> Result<Vec<Interval>> {
    let unsafe_states = safe.complement()?;
    if window.from.value() == 0.0 {
        return reach_within(question, None, &unsafe_states, true, window);
    }
    let values = reach_within(question.inner(), None, &unsafe_states, true, window)?;
    question.probability_over(&values, None, Window::up_to(window.from))
}

pub(super) fn next_step(question: Question, target: &StateSet) -> Result<Vec<Interval>> {
    question.probability_over(&indicator(target, false)?, None, Window::up_to(1.0))
}

pub(super) fn cumulative(question: Question, reward: &Reward, time: Number) -> Result<Vec<Interval>> {
    let nothing = memory::filled(Interval::ZERO, question.model.states())?;
    question.solve_span(
        &Horizon { reward: Some(reward), ..question.horizon(&nothing, None) },
        Window::up_to(time),
    )
}

pub(super) fn instantaneous(question: Question, reward: &Reward, time: Number) -> Result<Vec<Interval>> {
    let earnings = Earnings::of(reward, question.maximise)?;
    let at = |state: usize| question.orient(earnings.around(earnings.of_state(state)));
    let terminal = memory::collect((0..question.model.states()).map(at))?;
    question.solve_span(&question.horizon(&terminal, None), Window::up_to(time))
}
