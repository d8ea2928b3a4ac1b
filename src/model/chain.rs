//! The model: an immutable set of chains.

use super::{Numbers, Reward, StateSet, Transition, Transitions, Valuations};
use crate::numeric::{Interval, Number};
use crate::{Error, Result, memory};

/// Whether time is counted in steps or runs continuously.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChainType {
    /// Discrete time: transitions carry probabilities.
    Dtmc,
    /// Continuous time: transitions carry rates.
    Ctmc,
}

/// A set of Markov chains: every probability or rate lies between its bounds.
///
/// Made by a [`super::ModelBuilder`] or read from a file. In a DTMC every row admits a distribution, and a
/// state that was given no transition has a self-loop. In a CTMC such a state has an empty row.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) chain_type: ChainType,
    pub(super) matrix: Transitions,
    pub(super) given_transitions: usize,
    pub(super) given_intervals: bool,
    pub(super) missing: Option<Numbers>,
    pub(super) initial: StateSet,
    pub(super) labels: Vec<(String, StateSet)>,
    pub(super) rewards: Vec<Reward>,
    pub(super) valuations: Option<Valuations>,
}

impl Model {
    /// Discrete or continuous time.
    pub fn chain_type(&self) -> ChainType {
        self.chain_type
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.matrix.states()
    }

    /// The number of transitions that were given, repeated pairs and zeros included.
    pub fn transitions(&self) -> usize {
        self.given_transitions
    }

    /// The number of transitions with the self-loops of absorbing states: the range of [`Transition::index`].
    pub fn stored_transitions(&self) -> usize {
        self.matrix.targets.len()
    }

    /// Whether the model was given proper intervals, or is lower-only.
    pub fn is_interval(&self) -> bool {
        self.given_intervals || self.is_lower_only()
    }

    /// Whether there are no upper bounds, so that the missing mass of a row may go to any state.
    pub fn is_lower_only(&self) -> bool {
        self.missing.is_some()
    }

    /// The transitions of `state`. Targets ascend and may repeat. Panics if there is no such state.
    pub fn row(&self, state: usize) -> impl ExactSizeIterator<Item = Transition> + Clone + '_ {
        self.matrix.row(state).map(|index| self.matrix.get(index))
    }

    /// The initial states.
    pub fn initial(&self) -> &StateSet {
        &self.initial
    }

    /// The states with this label. `init` always names the initial states.
    pub fn label(&self, name: &str) -> Option<&StateSet> {
        self.labels().find(|(known, _)| *known == name).map(|(_, states)| states)
    }

    /// Every label with its states, `init` first.
    pub fn labels(&self) -> impl Iterator<Item = (&str, &StateSet)> {
        let others = self.labels.iter().map(|(name, states)| (name.as_str(), states));
        std::iter::once(("init", &self.initial)).chain(others)
    }

    /// The reward structures in the order they were given.
    pub fn rewards(&self) -> &[Reward] {
        &self.rewards
    }

    /// The first reward structure with this name.
    pub fn reward(&self, name: &str) -> Option<&Reward> {
        self.rewards.iter().find(|reward| reward.name() == name)
    }

    /// The values of the source model's variables, if they are known.
    pub fn valuations(&self) -> Option<&Valuations> {
        self.valuations.as_ref()
    }

    /// Adds or replaces a label. `init` sets the initial states.
    pub fn set_label(&mut self, name: &str, states: StateSet) -> Result<()> {
        states.check_universe(self.states())?;
        match self.labels.iter_mut().find(|(known, _)| known == name) {
            _ if name == "init" => self.initial = states,
            Some((_, known)) => *known = states,
            None => self.labels.push((name.to_owned(), states)),
        }
        Ok(())
    }

    /// Appends a reward structure.
    pub fn add_reward(&mut self, reward: Reward) -> Result<()> {
        reward.check_fits(self)?;
        self.rewards.push(reward);
        Ok(())
    }

    /// Sets the values of the source model's variables.
    pub fn set_valuations(&mut self, valuations: Valuations) -> Result<()> {
        let (given, needed) = (valuations.states(), self.states());
        if given != needed {
            return Err(Error::argument(format!(
                "variable values for {given} states, but there are {needed}"
            )));
        }
        self.valuations = Some(valuations);
        Ok(())
    }

    /// A clone, or an error if there is no room for one.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        let variables = self.valuations.as_ref().map_or(0, |valuations| valuations.variables().len());
        let rewards = 16 * self.rewards.len();
        let of_state = 21 + self.labels.len() + 8 * variables + rewards;
        memory::check_room(of_state * self.states() + (28 + rewards) * self.stored_transitions())?;
        Ok(self.clone())
    }

    pub(crate) fn matrix(&self) -> &Transitions {
        &self.matrix
    }

    /// In a lower-only model, 1 less the sum of the row; otherwise 0.
    ///
    /// It comes from a subtraction, so its *absolute* error is up to `2 * Number::PRECISE_ERROR`. Zero is exact.
    pub(crate) fn missing_mass(&self, state: usize) -> Number {
        self.missing.as_ref().map_or(Number::default(), |missing| missing.get(state))
    }

    /// What a chain may add to the lower bounds of a row: 1 less their sum in a DTMC, and the widths of the
    /// rates to other states in a CTMC. Zero is exact.
    pub(crate) fn spare_mass(&self, state: usize) -> Interval {
        let mut uncertain = self.row(state).filter(|edge| edge.lower != edge.upper);
        if self.chain_type() == ChainType::Ctmc {
            let moves = uncertain.filter(|edge| edge.target != state);
            return moves
                .map(|edge| {
                    (edge.upper.enclosure() - edge.lower.enclosure()).intersect(Interval::NONNEGATIVE)
                })
                .sum();
        }
        if uncertain.next().is_none() && self.missing_mass(state).value() == 0.0 {
            return Interval::ZERO;
        }
        let free = self.matrix().free_mass(state);
        let error = Interval::new(-4.0 * Number::PRECISE_ERROR, 4.0 * Number::PRECISE_ERROR);
        (Interval::point(free.hi) + (Interval::point(free.lo) + error)).intersect(Interval::UNIT)
    }
}
