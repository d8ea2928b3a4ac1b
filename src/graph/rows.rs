//! The choices that each state has.

use crate::model::Transitions;
use crate::{ChainType, Model};
use std::ops::Range;

/// How the weights on the edges of one row may be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowKind {
    /// Each on its own between its bounds: rates, or probabilities that are known.
    Independent,
    /// Between their bounds, and summing to 1.
    Distribution,
    /// Any one edge, taken in no time. Only states that the engine adds are of this kind.
    Choice,
}

/// The rows of a model, or of one that the engine derived from it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows<'a> {
    pub matrix: &'a Transitions,
    pub chain_type: ChainType,
    /// The states from this one on are choices.
    pub first_choice: usize,
}

impl<'a> Rows<'a> {
    /// The rows as they are stored, without the missing mass of a lower-only model.
    pub fn of(model: &'a Model) -> Self {
        Self { matrix: model.matrix(), chain_type: model.chain_type(), first_choice: model.states() }
    }

    pub fn states(&self) -> usize {
        self.matrix.states()
    }

    #[inline]
    pub fn kind(&self, state: usize) -> RowKind {
        if state >= self.first_choice {
            RowKind::Choice
        } else if self.chain_type == ChainType::Dtmc && self.matrix.upper.is_some() {
            RowKind::Distribution
        } else {
            RowKind::Independent
        }
    }

    #[inline]
    pub fn edges(&self, state: usize) -> Range<usize> {
        self.matrix.row(state)
    }

    #[inline]
    pub fn target(&self, edge: usize) -> usize {
        self.matrix.targets[edge] as usize
    }

    /// Whether some chain has this edge. A row that its lower bounds fill is a point row, so any other has
    /// mass to spare for it.
    #[inline]
    pub fn is_possible(&self, edge: usize) -> bool {
        self.matrix.upper().values[edge] > 0.0
    }

    /// Whether every chain is held to this edge by its lower bound.
    #[inline]
    pub fn is_forced(&self, edge: usize) -> bool {
        self.matrix.lower.values[edge] > 0.0
    }

    /// The edges of `state` that some chain has.
    #[inline]
    pub fn possible_edges(&self, state: usize) -> impl Iterator<Item = usize> + Clone + use<'a> {
        let upper = &self.matrix.upper().values;
        self.edges(state).filter(move |&edge| upper[edge] > 0.0)
    }

    /// Whether some edge has a lower bound of 0, so that the chains may differ in their graphs.
    pub fn has_vanishing_edges(&self) -> bool {
        let vanishes = |(&lower, &upper): (&f64, &f64)| lower == 0.0 && upper > 0.0;
        let lower = &self.matrix.lower.values;
        self.matrix.upper.as_ref().is_some_and(|upper| lower.iter().zip(&upper.values).any(vanishes))
    }

    /// Writes `weights`, which go by the edges of `states` in order, to their places among `all` edges.
    pub fn place_weights(&self, states: &[u32], weights: &[f64], all: &mut [f64]) {
        let edges = states.iter().flat_map(|&state| self.edges(state as usize));
        edges.zip(weights).for_each(|(edge, &weight)| all[edge] = weight);
    }

    /// Weights for `state` that are positive on each possible edge that is `allowed`, and least on the others.
    /// A choice takes the first such edge.
    pub fn spread(&self, state: usize, allowed: impl Fn(usize) -> bool, weights: &mut [f64]) {
        let (lower, upper) = (&self.matrix.lower.values, &self.matrix.upper().values);
        let edges = self.edges(state);
        let room = |edge: usize| if allowed(edge) { (upper[edge] - lower[edge]).max(0.0) } else { 0.0 };
        let share = match self.kind(state) {
            RowKind::Independent => 0.5,
            RowKind::Distribution => {
                let free = self.matrix.free_mass(state).hi;
                (free / edges.clone().map(room).sum::<f64>()).clamp(0.0, 1.0).max(0.0)
            }
            RowKind::Choice => {
                weights.fill(0.0);
                edges.clone().position(&allowed).into_iter().for_each(|first| weights[first] = 1.0);
                return;
            }
        };
        for (weight, edge) in weights.iter_mut().zip(edges) {
            let room = room(edge);
            *weight = if room > 0.0 { (share * room).max(5e-324) + lower[edge] } else { lower[edge] };
        }
    }
}
