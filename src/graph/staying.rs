//! The states from which some chain never leaves a set.

use super::{NO_GROUP, RowKind, Rows};
use crate::lists::Lists;
use crate::numeric::DoubleDouble;
use crate::{Result, memory};

/// Shrinks sets of states until each member has a row that keeps all its weight inside.
pub(crate) struct Staying<'a> {
    rows: Rows<'a>,
    /// The source and the index of each possible edge, by target; made when a state is first dropped.
    incoming: Option<Lists<[u32; 2]>>,
    /// By how much the upper bounds of the edges that stay exceed 1.
    surplus: Vec<DoubleDouble>,
}

impl<'a> Staying<'a> {
    pub fn new(rows: Rows<'a>) -> Self {
        Self { rows, incoming: None, surplus: Vec::new() }
    }

    /// Of the states in `inside`, keeps those that can stay there by `allowed` edges. States that are not
    /// `open` stay by themselves.
    pub fn within(
        rows: Rows,
        inside: &mut [bool],
        open: impl Fn(usize) -> bool,
        allowed: impl Fn(usize) -> bool,
    ) -> Result<()> {
        let mut group = memory::collect(inside.iter().map(|&inside| if inside { 0 } else { NO_GROUP }))?;
        Staying::new(rows).shrink(&mut group, 0..rows.states(), open, allowed)?;
        inside.iter_mut().zip(group).for_each(|(inside, group)| *inside = group != NO_GROUP);
        Ok(())
    }

    /// Takes out of its group each open state that cannot stay in it. `states` covers the groups.
    pub fn shrink(
        &mut self,
        group: &mut [u32],
        states: impl Iterator<Item = usize>,
        open: impl Fn(usize) -> bool,
        allowed: impl Fn(usize) -> bool,
    ) -> Result<()> {
        let rows = self.rows;
        if self.surplus.is_empty() {
            self.surplus = memory::filled(DoubleDouble::ZERO, rows.states())?;
        }
        let mut leaving = Vec::new();
        for state in states.filter(|&state| group[state] != NO_GROUP && open(state)) {
            let stays = |edge: usize| group[rows.target(edge)] == group[state] && allowed(edge);
            let forced_out = rows.edges(state).any(|edge| rows.is_forced(edge) && !stays(edge));
            if !forced_out && rows.kind(state) != RowKind::Independent {
                let upper = rows.edges(state).filter(|&edge| stays(edge)).map(|edge| self.capacity(edge));
                self.surplus[state] = upper.fold(-DoubleDouble::ONE, |sum, upper| sum + upper);
            }
            if forced_out || self.falls_short(state) {
                memory::push(&mut leaving, (state, group[state]))?;
            }
        }
        leaving.iter().for_each(|&(state, _)| group[state] = NO_GROUP);
        if leaving.is_empty() {
            return Ok(());
        }
        let incoming = self.incoming.take().map_or_else(|| incoming_edges(rows), Ok)?;
        while let Some((gone, its_group)) = leaving.pop() {
            for [source, edge] in incoming.get(gone).iter().map(|pair| pair.map(|index| index as usize)) {
                if group[source] == its_group && open(source) && allowed(edge) {
                    self.surplus[source] = self.surplus[source] - self.capacity(edge);
                    if rows.is_forced(edge) || self.falls_short(source) {
                        group[source] = NO_GROUP;
                        memory::push(&mut leaving, (source, its_group))?;
                    }
                }
            }
        }
        self.incoming = Some(incoming);
        Ok(())
    }

    fn capacity(&self, edge: usize) -> DoubleDouble {
        self.rows.matrix.upper().get(edge).precise()
    }

    fn falls_short(&self, state: usize) -> bool {
        self.rows.kind(state) != RowKind::Independent
            && !self.rows.matrix.is_negligible(state, -self.surplus[state].hi)
    }
}

fn incoming_edges(rows: Rows) -> Result<Lists<[u32; 2]>> {
    let of_state = |state: usize| {
        rows.possible_edges(state).map(move |edge| (rows.target(edge), [state as u32, edge as u32]))
    };
    Lists::group(rows.states(), (0..rows.states()).flat_map(of_state))
}
