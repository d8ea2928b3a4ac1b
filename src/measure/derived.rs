//! Problems made from others by dropping, redirecting or adding edges.

use crate::graph::Rows;
use crate::model::Transitions;
use crate::numeric::Number;
use crate::solve::{Earnings, Problem};
use crate::{ChainType, Error, ErrorKind, Result, memory};

/// A problem that is built row by row from a parent, whose states keep their numbers.
pub(super) struct Derived {
    matrix: Transitions,
    earnings: Earnings,
    chain_type: ChainType,
    first_choice: usize,
    /// The parent's edge behind each edge, or `u32::MAX`.
    origins: Vec<u32>,
}

impl Derived {
    /// No rows yet.
    pub fn new(parent: Problem) -> Self {
        Self {
            matrix: Transitions { offsets: vec![0], ..Transitions::default() },
            earnings: Earnings { exact: parent.earnings.exact, ..Earnings::default() },
            chain_type: parent.rows.chain_type,
            first_choice: parent.rows.first_choice,
            origins: Vec::new(),
        }
    }

    /// The parent without some edges, which must not be forced.
    pub fn without(parent: Problem, is_dropped: impl Fn(usize, usize) -> bool) -> Result<Self> {
        let mut derived = Self::new(parent);
        for state in 0..parent.rows.states() {
            derived.copy_row(parent, state, |edge| !is_dropped(state, edge))?;
        }
        Ok(derived)
    }

    pub fn problem(&self) -> Problem<'_> {
        let rows =
            Rows { matrix: &self.matrix, chain_type: self.chain_type, first_choice: self.first_choice };
        Problem { rows, earnings: &self.earnings }
    }

    /// Adds the parent's row of `state`, with the edges that are `kept`.
    pub fn copy_row(&mut self, parent: Problem, state: usize, kept: impl Fn(usize) -> bool) -> Result<()> {
        // The edge that shows it may be among those that go.
        if parent.rows.matrix.is_as_written(state) {
            memory::push(&mut self.matrix.as_written, state as u32)?;
        }
        parent
            .rows
            .possible_edges(state)
            .filter(|&edge| kept(edge))
            .try_for_each(|edge| self.copy_edge(parent, edge))?;
        self.end_row(parent.earnings.of_state(state))
    }

    pub fn copy_edge(&mut self, parent: Problem, edge: usize) -> Result<()> {
        let bounds = parent.rows.matrix.get(edge);
        self.bound_edge(parent, edge, bounds.lower, bounds.upper)
    }

    /// Adds an edge of the parent with other bounds.
    pub fn bound_edge(&mut self, parent: Problem, edge: usize, lower: Number, upper: Number) -> Result<()> {
        set_last(&mut self.earnings.edges, self.origins.len(), parent.earnings.of_edge(edge))?;
        memory::push(&mut self.origins, edge as u32)?;
        self.matrix.push(parent.rows.target(edge) as u32, lower, upper)
    }

    /// Adds an edge without reward whose weight is at least `lower` and at most 1.
    pub fn add_edge(&mut self, target: usize, lower: f64) -> Result<()> {
        memory::push(&mut self.origins, u32::MAX)?;
        self.matrix.push(target as u32, lower.into(), 1.0.into())
    }

    pub fn end_row(&mut self, reward: f64) -> Result<()> {
        if self.matrix.offsets.len().max(self.origins.len()) >= u32::MAX as usize - 1 {
            return Err(Error::new(
                ErrorKind::LimitExceeded,
                "this measure needs more than 2^32 states or edges",
            ));
        }
        set_last(&mut self.earnings.states, self.matrix.states(), reward)?;
        memory::push(&mut self.matrix.offsets, self.origins.len())
    }

    /// The parent's edge that `edge` stands for.
    pub fn origin(&self, edge: usize) -> Option<usize> {
        Some(self.origins[edge]).filter(|&origin| origin != u32::MAX).map(|origin| origin as usize)
    }

    /// Carries the weights of `state` over to the parent; dropped edges get none.
    pub fn restore_row(&self, state: usize, weights: &[f64], parent: Rows, parent_weights: &mut [f64]) {
        parent_weights[parent.edges(state)].fill(0.0);
        for edge in self.matrix.row(state) {
            self.origin(edge).into_iter().for_each(|origin| parent_weights[origin] = weights[edge]);
        }
    }
}

/// Lists of rewards end at the last one that is not 0.
fn set_last(rewards: &mut Vec<f64>, index: usize, reward: f64) -> Result<()> {
    if reward != 0.0 {
        rewards.try_reserve(index + 1 - rewards.len())?;
        rewards.resize(index, 0.0);
        rewards.push(reward);
    }
    Ok(())
}
