//! Finds the states of a generator, level by level.

use super::{Generator, MAX_LEVEL, Successors, Tail, loosened};
use crate::run::Run;
use crate::{Error, ErrorKind, Interval, Result, memory};
use indexmap::IndexSet;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::ops::Range;

/// What is stored of a state. Only the level is known until it is explored.
#[derive(Default)]
struct Facts {
    level: usize,
    reward: f64,
    entry_share: Interval,
    edges: Range<usize>,
}

/// The states that can be reached without entering a level that is not open, and their successors.
/// States are numbered as they are found; the initial one is 0.
pub(super) struct Explorer<'a> {
    generator: &'a mut dyn Generator,
    tail: &'a Tail,
    states: IndexSet<Box<[i32]>>,
    facts: Vec<Facts>,
    edges: Vec<(usize, Interval)>,
    levels: BTreeMap<usize, Vec<usize>>,
    /// States of open levels that wait to be explored.
    waiting: Vec<usize>,
    /// The levels that gained explored states since [`Self::take_changed_levels`].
    changed: BTreeSet<usize>,
    least_depth: usize,
    /// The least depth at which the chain is cut off unseen. Below it, states may turn up in any order.
    least_cut: usize,
    /// The levels below this one are open and explored.
    opened: usize,
    /// The levels below this one are taken to have no further states.
    complete: usize,
    explored: usize,
    longest_jump: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(generator: &'a mut dyn Generator, tail: &'a Tail) -> Result<Self> {
        let initial = generator.initial()?;
        let mut explorer = Self {
            generator,
            tail,
            states: IndexSet::new(),
            facts: Vec::new(),
            edges: Vec::new(),
            levels: BTreeMap::new(),
            waiting: Vec::new(),
            changed: BTreeSet::new(),
            least_depth: 0,
            least_cut: 0,
            opened: 0,
            complete: 0,
            explored: 0,
            longest_jump: 1,
        };
        explorer.find(&initial)?;
        explorer.least_depth = tail.bands[0].0.max(explorer.level(0) + 1);
        explorer.least_cut = explorer.least_depth.max(tail.enumerated_depth());
        Ok(explorer)
    }

    /// The fewest levels that a solve can keep: the initial state's, and those below the first band.
    pub fn least_depth(&self) -> usize {
        self.least_depth
    }

    /// The levels below this one have no further states, unless the detour is too short.
    pub fn complete_depth(&self) -> usize {
        if self.is_exhausted() { usize::MAX } else { self.complete }
    }

    /// Whether the whole chain is explored.
    pub fn is_exhausted(&self) -> bool {
        self.explored == self.states.len()
    }

    /// The highest level of the chain, if it is known or stated.
    pub fn last_level(&self) -> Option<usize> {
        if self.is_exhausted() { self.levels.keys().next_back().copied() } else { self.tail.last_level }
    }

    pub fn explored(&self) -> usize {
        self.explored
    }

    pub fn members(&self, level: usize) -> &[usize] {
        self.levels.get(&level).map_or(&[], Vec::as_slice)
    }

    /// The states found below level `depth`.
    pub fn below(&self, depth: usize) -> impl Iterator<Item = usize> + '_ {
        self.levels.range(..depth).flat_map(|(_, members)| members.iter().copied())
    }

    pub fn level(&self, state: usize) -> usize {
        self.facts[state].level
    }

    pub fn reward(&self, state: usize) -> f64 {
        self.facts[state].reward
    }

    pub fn entry_share(&self, state: usize) -> Interval {
        self.facts[state].entry_share
    }

    /// Targets and positive rates, without self-loops.
    pub fn edges(&self, state: usize) -> &[(usize, Interval)] {
        &self.edges[self.facts[state].edges.clone()]
    }

    /// The states that the explored states of `level` jump down to, with repeats.
    pub fn entered_from(&self, level: usize) -> impl Iterator<Item = usize> + '_ {
        let targets = self.members(level).iter().flat_map(|&state| self.edges(state)).map(|edge| edge.0);
        targets.filter(move |&target| self.level(target) < level)
    }

    pub fn take_changed_levels(&mut self) -> BTreeSet<usize> {
        std::mem::take(&mut self.changed)
    }

    /// How messages call a state.
    pub fn name(&self, state: usize) -> String {
        format!("state {:?} of level {}", self.states[state], self.level(state))
    }

    /// An error that names `state`.
    pub fn fault(&self, state: usize, cause: impl Display) -> Error {
        Error::model(format!("{} {cause}", self.name(state)))
    }

    /// Explores one level more. False if that takes more than `limit` states in all or the run stops;
    /// the levels below [`Self::complete_depth`] are then still usable, but no further level can be opened.
    pub fn open_level(&mut self, limit: usize, run: &Run) -> Result<bool> {
        let level = self.opened.max(self.least_depth - 1);
        if !run.proceed("exploring", self.explored as u64, 0) {
            return Ok(false);
        }
        for hidden in self.generator.hidden_states(level)? {
            let state = self.find(&hidden)?;
            if self.level(state) != level {
                return Err(self.fault(state, format!("is listed among the hidden states of level {level}")));
            }
        }
        let known = self.levels.range(self.opened..=level).flat_map(|(_, members)| members);
        for &state in known {
            memory::push(&mut self.waiting, state)?;
        }
        let mut successors = Successors::default();
        while let Some(state) = self.waiting.pop() {
            let over_budget = self.explored + self.waiting.len() >= limit;
            if over_budget || !run.proceed("exploring", self.explored as u64, 0) {
                return Ok(false);
            }
            self.explore(state, level, &mut successors)?;
        }
        self.opened = level + 1;
        let detour = self.tail.detour.unwrap_or(self.longest_jump - 1);
        self.complete = self.complete.max(self.opened.saturating_sub(detour));
        Ok(true)
    }

    fn explore(&mut self, state: usize, open_level: usize, successors: &mut Successors) -> Result<()> {
        successors.refill(self.generator, &self.states[state])?;
        let (level, first_edge, first_new) = (self.level(state), self.edges.len(), self.states.len());
        for (words, rate) in successors.iter().filter(|(_, rate)| rate.value() != 0.0) {
            if !(rate.value() > 0.0 && rate.value().is_finite()) {
                let cause =
                    format!("has the rate {} to {words:?}: it must be finite and not negative", rate.value());
                return Err(self.fault(state, cause));
            }
            let target = self.find(words)?;
            if self.level(target) + 1 < level {
                return Err(
                    self.fault(state, format!("jumps down by more than one level, to {}", self.name(target)))
                );
            }
            self.longest_jump = self.longest_jump.max(self.level(target).saturating_sub(level));
            if target != state {
                memory::push(&mut self.edges, (target, rate.enclosure()))?;
            }
        }
        for new in first_new..self.states.len() {
            self.schedule(new, open_level)?;
        }
        let (reward, entry_share) = (self.ask_reward(state)?, self.ask_entry_share(state)?);
        self.facts[state] = Facts { level, reward, entry_share, edges: first_edge..self.edges.len() };
        self.explored += 1;
        self.changed.insert(level);
        Ok(())
    }

    /// Queues a new state if its level is open. It must not lie on a level that was taken to be complete.
    fn schedule(&mut self, state: usize, open_level: usize) -> Result<()> {
        let level = self.level(state);
        if level + 1 >= self.least_cut && level < self.complete {
            let cause = format!(
                "is only reached through level {open_level}, which contradicts the detour: \
                 allow a longer detour, or list it among the hidden states"
            );
            return Err(self.fault(state, cause));
        }
        if level <= open_level {
            memory::push(&mut self.waiting, state)?;
        }
        Ok(())
    }

    fn ask_reward(&mut self, state: usize) -> Result<f64> {
        match self.generator.reward(&self.states[state])? {
            reward if reward.is_finite() => Ok(reward),
            reward => Err(self.fault(state, format!("has the reward {reward}, which is not finite"))),
        }
    }

    fn ask_entry_share(&mut self, state: usize) -> Result<Interval> {
        let Interval { lower, upper } = self.generator.entry_share(&self.states[state])?;
        if !(0.0 <= lower && lower <= upper && upper <= 1.0) {
            let cause = format!("has the entry share [{lower}, {upper}], which is no interval within [0, 1]");
            return Err(self.fault(state, cause));
        }
        Ok(loosened(lower).hull(loosened(upper)).intersect(Interval::UNIT))
    }

    /// The number of a state, which is added if it is new.
    fn find(&mut self, words: &[i32]) -> Result<usize> {
        if let Some(state) = self.states.get_index_of(words) {
            return Ok(state);
        }
        let (state, level) = (self.states.len(), self.generator.level(words)?);
        if level > MAX_LEVEL || state >= i32::MAX as usize {
            let cause = format!("state {words:?} of level {level} is beyond level {MAX_LEVEL} or state 2^31");
            return Err(Error::new(ErrorKind::LimitExceeded, cause));
        }
        self.states.try_reserve(1).map_err(|_| Error::new(ErrorKind::OutOfMemory, "not enough memory"))?;
        self.states.insert(memory::collect(words.iter().copied())?.into_boxed_slice());
        memory::push(&mut self.facts, Facts { level, ..Facts::default() })?;
        memory::push(self.levels.entry(level).or_default(), state)?;
        match self.tail.last_level {
            Some(last) if level > last => {
                Err(self.fault(state, format!("lies above the stated last level {last}")))
            }
            _ => Ok(state),
        }
    }
}
