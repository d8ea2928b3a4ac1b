//! What the engine solves. It always maximises; a minimum is the maximum of the negated rewards.

use crate::graph::Rows;
use crate::model::around;
use crate::numeric::{Interval, Side};
use crate::{Result, Reward, memory};

/// Rewards to be maximised. States and edges past the ends of the lists earn nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Earnings {
    pub states: Vec<f64>,
    pub edges: Vec<f64>,
    /// Whether each double is the reward itself, and not just its nearest neighbour.
    pub exact: bool,
}

impl Earnings {
    /// The greatest rewards, or the least ones negated.
    pub fn of(reward: &Reward, maximise: bool) -> Result<Self> {
        let oriented = |ends: Option<(&[f64], &[f64])>| {
            let (least, greatest) = ends.unwrap_or_default();
            let values = if maximise { greatest } else { least };
            let values = if values.iter().all(|&value| value == 0.0) { &[] } else { values };
            memory::collect(values.iter().map(|&value| if maximise { value } else { 0.0 - value }))
        };
        Ok(Self { states: oriented(reward.states())?, edges: oriented(reward.transitions())?, exact: false })
    }

    /// Exactly 1, or -1 for a minimum, in each state that `counts`.
    pub fn counting(counts: impl ExactSizeIterator<Item = bool>, maximise: bool) -> Result<Self> {
        let unit = if maximise { 1.0 } else { -1.0 };
        let states = memory::collect(counts.map(|counts| if counts { unit } else { 0.0 }))?;
        Ok(Self { states, edges: Vec::new(), exact: true })
    }

    #[inline]
    pub fn of_state(&self, state: usize) -> f64 {
        self.states.get(state).copied().unwrap_or(0.0)
    }

    #[inline]
    pub fn of_edge(&self, edge: usize) -> f64 {
        self.edges.get(edge).copied().unwrap_or(0.0)
    }

    /// A bound on the number that a stored reward stands for.
    #[inline]
    pub fn end(&self, reward: f64, side: Side) -> f64 {
        if self.exact || reward == 0.0 { reward } else { side.beyond(reward) }
    }

    /// Holds the number that a stored reward stands for.
    pub fn around(&self, reward: f64) -> Interval {
        if self.exact { reward.into() } else { around(reward) }
    }

    /// Holds 0 and every reward.
    pub fn span(&self) -> Interval {
        let stored = self
            .states
            .iter()
            .chain(&self.edges)
            .fold(Interval::ZERO, |span, &reward| span.hull(reward.into()));
        self.around(stored.lower).hull(self.around(stored.upper))
    }
}

/// Rows and what they earn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Problem<'a> {
    pub rows: Rows<'a>,
    pub earnings: &'a Earnings,
}

impl Problem<'_> {
    /// Whether no chain earns anything in `state` or on leaving it.
    pub fn is_free(&self, state: usize) -> bool {
        let Self { rows, earnings } = self;
        earnings.of_state(state) == 0.0
            && (earnings.edges.is_empty()
                || rows.possible_edges(state).all(|edge| earnings.of_edge(edge) == 0.0))
    }
}
