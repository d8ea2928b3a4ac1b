//! A model as the classical methods see it: lower bounds, and the mass that they leave free.

use crate::numeric::Interval;
use crate::numeric::round::{div_up, sub_up};
use crate::{ChainType, Error, Measure, Model, Result, Reward, StateSet, memory};

/// What each state earns per step or unit of time, its transitions included, in any chain of the model.
fn earnings(model: &Model, reward: &Reward) -> Result<Vec<Interval>> {
    let on_transitions = |state: usize| {
        let edges = model.row(state).map(|edge| (edge, reward.transition_enclosure(edge.index)));
        if model.chain_type() == ChainType::Ctmc {
            return edges.map(|(edge, earned)| edge.enclosure() * earned).sum();
        }
        let any = edges.clone().fold(Interval::ZERO, |any, (_, earned)| any.hull(earned));
        let certain: Interval = edges.map(|(edge, earned)| edge.lower.enclosure() * earned).sum();
        certain + model.spare_mass(state) * any
    };
    memory::collect((0..model.states()).map(|state| match reward.transitions() {
        Some(_) => reward.state_enclosure(state) + on_transitions(state),
        None => reward.state_enclosure(state),
    }))
}

/// The least interval that holds all of `values`; [`Interval::EMPTY`] if there is none.
pub(super) fn hull(values: impl IntoIterator<Item = Interval>) -> Interval {
    values.into_iter().fold(Interval::EMPTY, Interval::hull)
}

/// A measure that the polyhedral and nabla methods answer.
pub(super) struct Question<'a> {
    /// What each state earns per step or unit of time. With a target: 0 there, and nowhere negative.
    pub rates: Vec<Interval>,
    /// The total is asked until these states; `None` for the long-run average.
    pub target: Option<&'a StateSet>,
}

impl<'a> Question<'a> {
    pub fn new(model: &Model, measure: &Measure<'a>, method: &str) -> Result<Self> {
        measure.check_fits(model)?;
        let share = |set: &StateSet| {
            memory::collect(set.as_slice().iter().map(|&member| Interval::point(f64::from(u8::from(member)))))
        };
        let (mut rates, target) = match *measure {
            Measure::LongRunShare { states } => (share(states)?, None),
            Measure::LongRunReward { reward } => (earnings(model, reward)?, None),
            Measure::TimeUntil { target } => (memory::filled(Interval::ONE, model.states())?, Some(target)),
            Measure::RewardUntil { reward, target } => (earnings(model, reward)?, Some(target)),
            _ => {
                return Err(Error::unsupported(format!(
                    "the {method} method answers long-run measures and the expected time or reward to a \
                     target; the default method (auto) answers this one"
                )));
            }
        };
        if let Some(target) = target {
            target.iter().for_each(|state| rates[state] = Interval::ZERO);
            if let Some(state) = rates.iter().position(|rate| rate.lower < 0.0) {
                let cause = format!("the {method} method takes no negative reward on the way to a target");
                return Err(Error::unsupported(cause).at_state(state));
            }
        }
        Ok(Self { rates, target })
    }
}

/// The bounds on the probability of one step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub target: usize,
    /// Encloses the lower bound.
    pub lower: Interval,
    /// At least the upper bound, unless the model is lower-only.
    pub upper: f64,
}

/// Sorts by target and adds up the entries of each.
pub(super) fn merge(entries: &mut Vec<Entry>) {
    entries.sort_unstable_by_key(|entry| entry.target);
    entries.dedup_by(|next, kept| {
        if next.target == kept.target {
            kept.lower += next.lower;
            kept.upper = (Interval::point(kept.upper) + next.upper.into()).upper;
        }
        next.target == kept.target
    });
}

/// A model in steps: a DTMC as it is, a CTMC uniformised.
#[derive(Clone, Copy)]
pub(super) struct Steps<'a> {
    pub model: &'a Model,
    /// Steps per unit of time: 1 in a DTMC, and at least twice every total rate in a CTMC.
    pub rate: f64,
}

impl<'a> Steps<'a> {
    pub fn new(model: &'a Model) -> Result<Self> {
        Self::for_rows(model, 0..model.states())
    }

    /// Serves only the rows of `states`, so that fast states elsewhere cost no digits.
    pub fn for_rows(model: &'a Model, states: impl Iterator<Item = usize>) -> Result<Self> {
        if model.chain_type() == ChainType::Dtmc {
            return Ok(Self { model, rate: 1.0 });
        }
        let total = |state| model.row(state).map(|edge| edge.enclosure()).sum::<Interval>().upper;
        let rate = 2.0 * states.map(total).fold(f64::MIN_POSITIVE, f64::max);
        if rate.is_infinite() {
            return Err(Error::unsupported("the rates are too large to uniformise"));
        }
        Ok(Self { model, rate })
    }

    /// Replaces `entries` by the row of `state`, one a target, and returns its missing mass.
    pub fn row(&self, state: usize, entries: &mut Vec<Entry>) -> Result<Interval> {
        let is_ctmc = self.model.chain_type() == ChainType::Ctmc;
        let rate = Interval::point(self.rate);
        entries.clear();
        entries.try_reserve(self.model.row(state).len() + 2)?;
        entries.extend(self.model.row(state).filter(|edge| !is_ctmc || edge.target != state).map(|edge| {
            Entry {
                target: edge.target,
                lower: edge.lower.enclosure() / rate,
                upper: div_up(edge.upper.enclosure().upper, self.rate),
            }
        }));
        let missing = self.model.spare_mass(state) / rate;
        if is_ctmc {
            let leaving: Interval = entries.iter().map(|entry| entry.lower).sum();
            let lower = Interval::ONE - (leaving + missing);
            entries.push(Entry { target: state, lower, upper: sub_up(1.0, leaving.lower) });
        }
        merge(entries);
        Ok(missing)
    }
}
