//! End components that earn nothing, each replaced by one choice among its exits.
//!
//! A chain can wander in such a component for free, giving one exit a little weight and all others none. So its
//! states have one value, that of the best exit, and without it no chain can stay among the open states for free.

use super::derived::Derived;
use super::witness::spread_everywhere;
use crate::graph::{Groups, NO_GROUP, RowKind, Rows};
use crate::numeric::Interval;
use crate::solve::{Problem, Total};
use crate::{Result, memory};

/// A problem in which the members of each component lead to a new choice.
pub(super) struct Collapsed<'a> {
    parent: Problem<'a>,
    components: &'a Groups,
    component_of: Vec<u32>,
    /// What staying in each component for ever is worth; empty if that is no option.
    stays: &'a [Interval],
    derived: Derived,
}

impl<'a> Collapsed<'a> {
    pub fn new(parent: Problem<'a>, components: &'a Groups, stays: &'a [Interval]) -> Result<Self> {
        let (rows, first_choice) = (parent.rows, parent.rows.states());
        let (component_of, mut derived) = (components.membership(first_choice)?, Derived::new(parent));
        for (state, &component) in component_of.iter().enumerate() {
            if component == NO_GROUP {
                derived.copy_row(parent, state, |_| true)?;
            } else {
                derived.add_edge(first_choice + component as usize, 1.0)?;
                derived.end_row(0.0)?;
            }
        }
        for (component, members) in components.iter().enumerate() {
            if !stays.is_empty() {
                derived.add_edge(first_choice + components.len() + component, 0.0)?;
            }
            let edges = members.iter().flat_map(|&state| rows.possible_edges(state as usize));
            let mut exits = edges.filter(|&edge| component_of[rows.target(edge)] != component as u32);
            exits.try_for_each(|edge| derived.bound_edge(parent, edge, 0.0.into(), 1.0.into()))?;
            derived.end_row(0.0)?;
        }
        stays.iter().try_for_each(|_| derived.end_row(0.0))?;
        Ok(Self { parent, components, component_of, stays, derived })
    }

    pub fn rows(&self) -> Rows<'_> {
        self.derived.problem().rows
    }

    /// Answers `total` by calling `solve` on the collapsed problem. States that are not open, and components
    /// where staying is best, keep the weights that `total` has for them.
    pub fn solve(
        &self,
        total: &mut Total,
        solve: impl FnOnce(Problem, &mut Total) -> Result<()>,
    ) -> Result<()> {
        let states = self.parent.rows.states();
        let was_open = memory::collect(total.open.iter().copied())?;
        let choices =
            memory::collect(self.components.iter().map(|members| total.values[members[0] as usize]))?;
        total.values.try_reserve(choices.len() + self.stays.len())?;
        total.open.try_reserve(choices.len() + self.stays.len())?;
        total.values.extend(choices.iter().chain(self.stays));
        total.open.resize(states + choices.len(), true);
        total.open.resize(total.values.len(), false);
        let collapsed_weights =
            total.weights.is_some().then(|| spread_everywhere(self.rows())).transpose()?;
        let parent_weights = std::mem::replace(&mut total.weights, collapsed_weights);
        solve(self.derived.problem(), total)?;
        total.values.truncate(states);
        total.open.truncate(states);
        if let (Some(collapsed), Some(weights)) =
            (std::mem::replace(&mut total.weights, parent_weights), &mut total.weights)
        {
            self.expand(&collapsed, weights, &was_open);
        }
        Ok(())
    }

    fn expand(&self, collapsed: &[f64], weights: &mut [f64], was_open: &[bool]) {
        let Problem { rows, earnings } = self.parent;
        let is_solved = |state: &usize| self.component_of[*state] == NO_GROUP && was_open[*state];
        (0..rows.states())
            .filter(is_solved)
            .for_each(|state| self.derived.restore_row(state, collapsed, rows, weights));
        for (component, members) in self.components.iter().enumerate() {
            let chosen = self.rows().edges(rows.states() + component).find(|&edge| collapsed[edge] > 0.0);
            let exit = chosen.and_then(|edge| self.derived.origin(edge));
            if exit.is_none() && !self.stays.is_empty() {
                continue;
            }
            let members = members.iter().map(|&state| state as usize);
            let owner =
                exit.and_then(|exit| members.clone().find(|&state| rows.edges(state).contains(&exit)));
            for state in members {
                let stays = |edge| {
                    self.component_of[rows.target(edge)] == component as u32 && earnings.of_edge(edge) == 0.0
                };
                // The only choice that can be a member is the hub, which has an edge to every state.
                let allowed = |edge: usize| match (rows.kind(state), owner) {
                    (RowKind::Choice, Some(owner)) if owner == state => Some(edge) == exit,
                    (RowKind::Choice, Some(owner)) => rows.target(edge) == owner,
                    _ => Some(edge) == exit || stays(edge),
                };
                rows.spread(state, allowed, &mut weights[rows.edges(state)]);
            }
        }
    }
}
