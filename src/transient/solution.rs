//! Chooses the method for a horizon of a CTMC.

use super::horizon::{Envelope, Horizon};
use super::live::Live;
use super::stiff::Stiff;
use super::task::{Table, Task};
use super::{linear, refinement};
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Result, memory};

/// Rates, times and values above this get the envelope only, so that no product can overflow.
pub(super) const LARGEST: f64 = 1e100;

/// Encloses, per state, the extreme over rates that may vary in time of the value after `time`.
pub(crate) fn continuous(horizon: &Horizon, time: Interval, run: &Run) -> Result<Vec<Interval>> {
    if time.upper == 0.0 {
        return memory::collect(horizon.terminal.iter().copied());
    }
    let focus = run.options.focus.as_ref().filter(|_| !horizon.everywhere);
    let times = [time];
    let solution =
        Solution::new(horizon, |state| focus.is_none_or(|focus| focus.contains(state)), &times, run)?;
    memory::collect((0..horizon.model.states()).map(|state| solution.at(state, 0)))
}

/// The values of a horizon at several times: sharp in the watched states, and valid in all.
pub(super) struct Solution<'a> {
    horizon: &'a Horizon<'a>,
    live: Live,
    /// What holds in every state at each time.
    ranges: Vec<Interval>,
    table: Table,
}

impl<'a> Solution<'a> {
    /// `times` must ascend, and each must reach beyond 0.
    pub fn new(
        horizon: &'a Horizon<'a>,
        watched: impl Fn(usize) -> bool + Copy,
        times: &[Interval],
        run: &Run,
    ) -> Result<Self> {
        let (live, envelope) = (Live::of(horizon, watched)?, horizon.envelope());
        let task = Task { times, watched: live.watched, precision: horizon.precision, patience: 0.0 };
        let table = tabulate(horizon, &live, envelope, task, run)?;
        let ranges = memory::collect(times.iter().map(|&time| envelope.after(time)))?;
        Ok(Self { horizon, live, ranges, table })
    }

    /// The value of `state` at the time with this index.
    pub fn at(&self, state: usize, time: usize) -> Interval {
        match self.live.node(state) {
            _ if self.horizon.is_frozen(state) => self.horizon.terminal[state],
            Some(node) if node >= self.live.states.len() => self.horizon.terminal[state],
            Some(node) if node < self.live.watched => {
                self.table.values[node * self.ranges.len() + time].intersect(self.ranges[time])
            }
            _ => self.ranges[time],
        }
    }
}

fn tabulate(horizon: &Horizon, live: &Live, envelope: Envelope, task: Task, run: &Run) -> Result<Table> {
    let matrix = horizon.model.matrix();
    let (mut fastest, mut known_rates) = (0.0f64, true);
    for node in 0..live.states.len() {
        let leaving = live.edges.row(node).filter(|&(target, _)| target != node);
        fastest = fastest.max(leaving.map(|(_, index)| matrix.upper().values[index]).sum());
        let is_point = |(_, index)| {
            matrix.upper.as_ref().is_none_or(|upper| upper.get(index) == matrix.lower.get(index))
        };
        known_rates &= live.edges.row(node).all(is_point);
    }
    let range = envelope.after(task.end().into());
    let moderate = [fastest, task.end(), range.upper, -range.lower].iter().all(|&size| size <= LARGEST);
    if task.watched == 0 || task.times.is_empty() || !moderate || range.width() == 0.0 {
        return Table::filled(range, &task);
    }
    let work = (live.edges.len() + live.states.len() + 50) as f64;
    let task = task.with_default_patience(fastest * task.end(), work, run);
    let by_sweeps = |patience| match known_rates {
        true => linear::solve(horizon, live, &Task { patience, ..task }, run),
        false => refinement::solve(horizon, live, (fastest, range), &Task { patience, ..task }, run),
    };
    let sweeps_cost = fastest * task.end() * work * if known_rates { 1.0 } else { 5.0 };
    let table = match Stiff::if_cheaper((sweeps_cost, fastest * task.end()), horizon, live, &task)? {
        None => by_sweeps(task.patience)?,
        Some(stiff) => {
            // Sweeps get a short try all the same, since they may stop early or lead to squaring.
            let mut table = by_sweeps(task.patience.min(stiff.cost / 2.0))?;
            let unsettled = |table: &Table| table.gap() > task.aim() && !run.is_stopped();
            if unsettled(&table) {
                table.improve(&stiff.solve((fastest, range), &task, run)?);
            }
            if unsettled(&table) && table.cut_short && sweeps_cost <= task.patience.min(100.0 * stiff.cost) {
                table.improve(&by_sweeps(task.patience)?);
            }
            table
        }
    };
    if table.cut_short {
        run.note_budget_spent();
    }
    Ok(table)
}
