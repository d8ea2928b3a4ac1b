//! The spans of time of a measure, for the methods that do not go through [`crate::bound`].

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
    /// The span that ends at the horizon: the window of a probability, or all the time of a reward.
    pub fn last(model: &'a Model, measure: &Measure<'a>, maximise: bool) -> Result<Self> {
        let states = 0..model.states();
        let (terminal, frozen) =
            (memory::filled(Interval::ZERO, states.len())?, memory::filled(false, states.len())?);
        let mut span = Self { model, maximise, terminal, frozen, reward: None };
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

    /// The span from time 0 to the start of the window, given the `values` there. In a CTMC only, it also
    /// serves for `Until` with a safe set.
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
        let (frozen, terminal) = (Some(&self.frozen[..]), &self.terminal);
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
