//! Stiff chains, with point or interval rates: steps as long as the *values* allow, whatever the rates.
//!
//! A piecewise polynomial `z` is proposed, and its defect `z' - F(z)` is bounded. If no value or reward is
//! negative and the defect is at most `k (z + floor)`, then `exp(±k t) (z + floor)` are a super- and a
//! subsolution, and so enclose the true value plus `floor`. Otherwise the absolute defects add up.

mod drift;
mod laguerre;
mod march;

use super::Horizon;
use super::live::Live;
use super::refinement;
use super::task::{Table, Task, UNDERFLOW};
use crate::model::around;
use crate::numeric::Interval;
use crate::run::Run;
use crate::solve::linear::Ordering;
use crate::{Result, memory};
use drift::Drift;
use march::{March, Start};
use std::convert::identity;

/// About how many steps a march tries.
const STEPS: f64 = 300.0;

/// The jumps that are left to segments in an interval model.
const OPENING_JUMPS: f64 = 4000.0;

/// Ordering more nodes than this for elimination takes too long to do on the off chance.
const MOST_NODES: usize = 200_000;

/// The defect magnifies rounding errors by the number of jumps, and beyond this no digit would be left.
const MOST_JUMPS: f64 = 1e22;

/// Without the caller's own limits, no march is given more work than this.
const MOST_WORK: f64 = 3e11;

pub(super) struct Stiff<'a> {
    horizon: &'a Horizon<'a>,
    live: &'a Live,
    /// The expected work, in entries of a sparse sweep.
    pub cost: f64,
}

impl<'a> Stiff<'a> {
    /// The method, if it is expected to take less work than `alternative`, for so many `jumps`.
    pub fn if_cheaper(
        (alternative, jumps): (f64, f64),
        horizon: &'a Horizon<'a>,
        live: &'a Live,
        task: &Task,
    ) -> Result<Option<Self>> {
        let nodes = live.states.len();
        let sweeps = STEPS * (200 * live.edges.len() + 1000 * nodes + 10_000) as f64;
        if sweeps >= alternative || nodes > MOST_NODES || jumps > MOST_JUMPS {
            return Ok(None);
        }
        let factorisation = Ordering::new(&Drift::new(horizon, live, identity)?.system(1.0)?)?.work;
        let cost = sweeps + STEPS * (factorisation / 4.0 + 30.0 * (factorisation * nodes as f64).sqrt());
        Ok((cost < alternative && cost <= task.patience.max(MOST_WORK)).then_some(Self {
            horizon,
            live,
            cost,
        }))
    }

    /// `fastest` bounds the exit rates, and `range` the values.
    pub fn solve(&self, (fastest, range): (f64, Interval), task: &Task, run: &Run) -> Result<Table> {
        let earns = self.horizon.reward.is_some();
        let start = self.live.terminal(self.horizon)?;
        let loses = |(node, &state): (usize, &u32)| {
            let mut rewards = self.live.row(node).map(|(_, index)| self.horizon.transition_reward(index));
            self.horizon.state_reward(state as usize) < 0.0 || rewards.any(|reward| reward < 0.0)
        };
        let relative =
            start.iter().all(|value| value.lower >= 0.0) && !self.live.states.iter().enumerate().any(loses);
        let mut start = Start { values: start, time: 0.0 };
        if relative && self.horizon.model.is_interval() {
            self.pass_opening(&mut start, (fastest, range), task, run)?;
        }
        let march_with = |exact| {
            let march = March {
                drift: Drift::new(self.horizon, self.live, exact)?,
                fastest,
                floor: relative.then_some((range.upper * 1e-9).max(1e-280)),
                tolerance: (task.aim() * 1e-4).clamp(1e-13, 1e-6),
                steps: 0,
                most_steps: task.patience.max((10.0 * self.cost).min(MOST_WORK)) / self.cost * STEPS,
            };
            Self::refine(march, &start, range, task, run)
        };
        // The value rises with each reward, and scales with all of them if none is negative.
        if relative || !earns {
            return march_with(identity);
        }
        let mut table = march_with(|reward| around(reward).lower)?;
        table.combine(&march_with(|reward| around(reward).upper)?, |low, high| {
            Interval::new(low.lower, high.upper)
        });
        Ok(table)
    }

    /// Most changes of the best rates come soon after the start. Segments pass them all at once, where each would
    /// cost a march many steps. Leaves `start` as it is if they do not get narrow enough.
    fn pass_opening(&self, start: &mut Start, sizes: (f64, Interval), task: &Task, run: &Run) -> Result<()> {
        let (time, watched) =
            ((OPENING_JUMPS / sizes.0).min(task.times[0].lower / 2.0), self.live.states.len());
        let given = Table { values: memory::collect(start.values.iter().copied())?, cut_short: false }.gap();
        let precision = given + task.aim() / 8.0;
        if time > 0.0 && (1e-10..=0.4 * task.aim()).contains(&precision) {
            let opening = Task { times: &[time.into()], watched, precision, patience: 3.0 * self.cost };
            let table = refinement::solve(self.horizon, self.live, sizes, &opening, run)?;
            if table.gap() <= 0.4 * task.aim() {
                start.values[..watched].copy_from_slice(&table.values);
                start.time = time;
            }
        }
        Ok(())
    }

    /// Marches again with a lower floor while the values turn out small, and once more with shorter steps.
    fn refine(mut march: March, start: &Start, range: Interval, task: &Task, run: &Run) -> Result<Table> {
        // Start values that were lost to underflow are known only to an absolute error, which the floor must dwarf.
        let lost = start.values.iter().filter(|value| value.upper <= UNDERFLOW);
        let lowest = 1e9 * lost.map(|value| value.width()).fold(0.0, f64::max);
        march.floor = march.floor.map(|floor| floor.max(lowest));
        let (mut best, mut tightened) = (Table::filled(range, task)?, false);
        loop {
            best.improve(&march.run(start, task, run)?);
            let (gap, least) = (best.gap(), best.least_magnitude(range.upper).max(lowest));
            if gap <= task.aim() || best.cut_short {
                return Ok(best);
            } else if march.floor.is_some_and(|floor| least < floor / 10.0) {
                march.floor = Some(least);
            } else if !std::mem::replace(&mut tightened, true) {
                march.tolerance = (march.tolerance * task.aim() / gap / 10.0).max(1e-15);
            } else {
                return Ok(best);
            }
        }
    }
}
