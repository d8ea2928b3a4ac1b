//! The one way to make a model: transitions in any order, validated at the end.

use super::row_sums::settle_row;
use super::{ChainType, Model, Numbers, Reward, StateSet, Transitions};
use crate::numeric::{Number, check_floating_point_mode};
use crate::{Error, ErrorKind, Result, memory};

/// Collects transitions and makes a validated [`Model`].
///
/// Transitions may come in any order. A repeated pair of states stays two transitions, whose values add
/// up. State 0 is initial until [`Model::set_label`] sets `init`.
///
/// ```
/// use chainbounds::{ChainType, ModelBuilder};
/// let mut builder = ModelBuilder::new(ChainType::Dtmc);
/// builder.add_interval(0, 1, 0.4, 0.7)?;
/// builder.add_interval(0, 2, 0.3, 0.6)?;
/// assert!(builder.build(3)?.is_interval());
/// # Ok::<(), chainbounds::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModelBuilder {
    chain_type: ChainType,
    lower_only: bool,
    row_sum_tolerance: f64,
    /// The transitions in the order given, without offsets.
    entries: Transitions,
    sources: Vec<u32>,
    rewards: Vec<Reward>,
}

impl ModelBuilder {
    /// The most states a model can have.
    pub const MAX_STATES: usize = i32::MAX as usize - 1;
    /// How far from 1 a row may sum and still be rescaled, unless set otherwise.
    pub const DEFAULT_ROW_SUM_TOLERANCE: f64 = 1e-5;

    /// A builder without transitions.
    pub fn new(chain_type: ChainType) -> Self {
        Self {
            chain_type,
            lower_only: false,
            row_sum_tolerance: Self::DEFAULT_ROW_SUM_TOLERANCE,
            entries: Transitions::default(),
            sources: Vec::new(),
            rewards: Vec::new(),
        }
    }

    /// Takes the values as lower bounds, drops any upper bounds, and lets the missing mass of a row go to
    /// any state. A state without transitions is still absorbing; give it a transition of 0 to leave it free.
    pub fn lower_only(mut self, lower_only: bool) -> Self {
        self.lower_only = lower_only;
        self
    }

    /// How far from 1 the bounds that fill a row may sum. Such a row is rescaled; a worse one is an error.
    pub fn row_sum_tolerance(mut self, tolerance: f64) -> Self {
        self.row_sum_tolerance = tolerance;
        self
    }

    /// The number of transitions added so far.
    pub fn transitions(&self) -> usize {
        self.sources.len()
    }

    /// Adds a transition with a known probability or rate.
    #[inline]
    pub fn add(&mut self, source: usize, target: usize, value: impl Into<Number>) -> Result<()> {
        let value = value.into();
        self.add_interval(source, target, value, value)
    }

    /// Adds a transition whose probability or rate lies between two bounds.
    #[inline]
    pub fn add_interval(
        &mut self,
        source: usize,
        target: usize,
        lower: impl Into<Number>,
        upper: impl Into<Number>,
    ) -> Result<()> {
        let (lower, upper) = (lower.into(), upper.into());
        let ordered = lower.value < upper.value || lower == upper || lower <= upper;
        if !(lower.value >= 0.0
            && ordered
            && upper.value.is_finite()
            && source.max(target) < Self::MAX_STATES)
        {
            return Err(bad_transition(source, target, lower.value, upper.value));
        }
        memory::reserve(&mut self.sources, 1)?;
        self.entries.push(target as u32, lower, upper)?;
        self.sources.push(source as u32);
        Ok(())
    }

    /// Appends a reward structure whose transition rewards are in the order the transitions are added.
    pub fn add_reward(&mut self, reward: Reward) {
        self.rewards.push(reward);
    }

    /// Validates the rows and makes a model with the states `0..states`.
    pub fn build(mut self, states: usize) -> Result<Model> {
        check_floating_point_mode()?;
        self.check_settings(states)?;
        let given_transitions = self.transitions();
        if self.lower_only {
            self.entries.upper = None;
        }
        let given_intervals = self.entries.upper.is_some();
        self.sort_into_rows(states)?;
        let mut matrix = self.entries;
        let mut missing = self.lower_only.then(Numbers::default);
        if self.chain_type == ChainType::Dtmc {
            for state in 0..states {
                let free = settle_row(&mut matrix, state, self.lower_only, self.row_sum_tolerance);
                let free = free.map_err(|error| error.at_state(state))?;
                missing.as_mut().map(|missing| missing.push(free)).transpose()?;
            }
        }
        let lower = &matrix.lower;
        matrix.upper.take_if(|upper| upper.values == lower.values && upper.tails == lower.tails);
        matrix.targets.shrink_to_fit();
        std::iter::once(&mut matrix.lower).chain(&mut matrix.upper).for_each(Numbers::shrink_to_fit);
        Ok(Model {
            chain_type: self.chain_type,
            matrix,
            given_transitions,
            given_intervals,
            missing,
            initial: StateSet::from_indices(states, [0])?,
            labels: Vec::new(),
            rewards: self.rewards,
            valuations: None,
        })
    }

    fn check_settings(&self, states: usize) -> Result<()> {
        if states == 0 {
            return Err(Error::model("a model needs at least one state"));
        }
        if states > Self::MAX_STATES || self.transitions() >= u32::MAX as usize / 2 {
            return Err(too_large());
        }
        if !(0.0..1.0).contains(&self.row_sum_tolerance) {
            return Err(Error::argument("the row sum tolerance must be at least 0 and less than 1"));
        }
        if self.lower_only && self.chain_type == ChainType::Ctmc {
            return Err(Error::unsupported("a lower-only model must be a DTMC: rates need upper bounds"));
        }
        let mut pairs = self.sources.iter().zip(&self.entries.targets);
        if let Some((source, target)) =
            pairs.find(|&(&source, &target)| source.max(target) as usize >= states)
        {
            let cause = format!("the transition {source} -> {target} leaves the states 0 to {}", states - 1);
            return Err(Error::model(cause).at_state(*source as usize));
        }
        self.rewards.iter().try_for_each(|reward| reward.check_sizes(states, self.transitions()))
    }

    /// Sets the offsets, gives each empty row of a DTMC its self-loop, and sorts by source and target.
    fn sort_into_rows(&mut self, states: usize) -> Result<()> {
        let mut offsets = memory::filled(0usize, states + 1)?;
        self.sources.iter().for_each(|&source| offsets[source as usize + 1] += 1);
        for state in 0..states {
            if offsets[state + 1] == 0 && self.chain_type == ChainType::Dtmc {
                self.add(state, state, 1.0)?;
                offsets[state + 1] = 1;
            }
            offsets[state + 1] += offsets[state];
        }
        let (sources, entries) = (std::mem::take(&mut self.sources), &mut self.entries);
        let needs_order = self.rewards.iter().any(|reward| reward.transitions().is_some());
        if needs_order || !sources.iter().zip(&entries.targets).is_sorted() {
            let mut next = memory::collect(offsets.iter().copied())?;
            let mut order = memory::filled(0usize, sources.len())?;
            for (index, &source) in sources.iter().enumerate() {
                order[next[source as usize]] = index;
                next[source as usize] += 1;
            }
            offsets.windows(2).for_each(|row| order[row[0]..row[1]].sort_by_key(|&old| entries.targets[old]));
            entries.targets = memory::collect(order.iter().map(|&old| entries.targets[old]))?;
            for numbers in std::iter::once(&mut entries.lower).chain(&mut entries.upper) {
                *numbers = Numbers::collect(order.iter().map(|&old| numbers.get(old)))?;
            }
            self.rewards.iter_mut().try_for_each(|reward| reward.reorder_transitions(&order))?;
        }
        entries.offsets = offsets;
        Ok(())
    }
}

fn too_large() -> Error {
    Error::new(ErrorKind::LimitExceeded, "a model must have fewer than 2^31 states and transitions")
}

#[cold]
fn bad_transition(source: usize, target: usize, lower: f64, upper: f64) -> Error {
    let cause = match () {
        _ if source.max(target) >= ModelBuilder::MAX_STATES => return too_large(),
        _ if lower.is_nan() || upper.is_nan() => "is not a number (NaN)",
        _ if lower < 0.0 || upper < 0.0 => "is negative",
        _ if lower.is_infinite() || upper.is_infinite() => "is infinite",
        _ => "is inverted: its lower bound exceeds its upper bound",
    };
    let value =
        if lower.to_bits() == upper.to_bits() { lower.to_string() } else { format!("[{lower}, {upper}]") };
    Error::model(format!("the value {value} of the transition to state {target} {cause}")).at_state(source)
}
