//! The spans of time that a measure with a horizon is cut into.

use super::Horizon;
use crate::model::around;
use crate::numeric::Interval;
use crate::{Error, Measure, Model, Optimum, Result, Reward, StateSet, memory};

/// The data of a [`Horizon`].
pub(crate) struct Span<'a> {
    model: &'a Model,
    maximise: bool,
    pub terminal: Vec<Interval>,
    frozen: Vec<bool>,
    reward: Option<&'a Reward>,
}

impl<'a> Span<'a> {
    /// A span in which nothing is earned and no state is frozen.
    pub fn ending_in(model: &'a Model, terminal: Vec<Interval>, maximise: bool) -> Result<Self> {
        Ok(Self { model, maximise, frozen: memory::filled(false, terminal.len())?, terminal, reward: None })
    }

    /// The span that ends at the horizon: the window of a probability, or all the time of a reward.
    pub fn last(model: &'a Model, measure: &Measure<'a>, maximise: bool) -> Result<Self> {
        let states = 0..model.states();
        let mut span = Self::ending_in(model, memory::filled(Interval::ZERO, states.len())?, maximise)?;
        match *measure {
            Measure::Until { safe, target, .. } => {
                span.freeze_outside(safe);
                target
                    .iter()
                    .for_each(|state| (span.terminal[state], span.frozen[state]) = (Interval::ONE, true));
            }
            Measure::Globally { safe, .. } => {
                span.terminal.fill(Interval::ONE);
                span.freeze_outside(Some(safe));
            }
            Measure::Cumulative { reward, .. } => span.reward = Some(reward),
            Measure::Instantaneous { reward, .. } => {
                let paid = Horizon { reward: Some(reward), ..span.horizon(0.0) };
                span.terminal = memory::collect(states.map(|state| around(paid.state_reward(state))))?;
            }
            _ => return Err(Error::unsupported("this needs a measure with a horizon: F, G, U, C<= or I=")),
        }
        Ok(span)
    }

    /// The span from time 0 to the start of the window, given the `values` there. For `Until` with a safe set in
    /// a DTMC, it ends a step earlier: the last step may enter a target that is not safe.
    pub fn before_window(mut self, measure: &Measure, values: Vec<Interval>) -> Self {
        self.terminal = values;
        self.frozen.fill(false);
        if let Measure::Until { safe, .. } = measure {
            self.freeze_outside(*safe);
        }
        self
    }

    fn freeze_outside(&mut self, safe: Option<&StateSet>) {
        for state in (0..self.frozen.len()).filter(|&state| safe.is_some_and(|safe| !safe.contains(state))) {
            (self.terminal[state], self.frozen[state]) = (Interval::ZERO, true);
        }
    }

    pub fn horizon(&self, precision: f64) -> Horizon<'_> {
        let Self { model, maximise, reward, .. } = *self;
        let (frozen, terminal) = (&self.frozen, &self.terminal);
        Horizon { model, maximise, frozen, terminal, reward, precision, everywhere: false }
    }
}

/// Whether to maximise, for each extreme that must be computed: one is enough if there is only one value.
pub(crate) fn directions(model: &Model, measure: &Measure, optimum: Optimum) -> &'static [bool] {
    match optimum {
        Optimum::Min => &[false],
        Optimum::Range if model.is_interval() || measure.reward().is_some_and(Reward::is_interval) => {
            &[false, true]
        }
        _ => &[true],
    }
}
