//! Notices a loop of policy iteration that is going nowhere, or whose solves are too rough to get it anywhere.

use super::digits::Digits;
use super::improvement::Report;

/// A loop gives up after this many rounds, or this many in a row that neither change the chain nor gain a digit.
const MAX_ROUNDS: u64 = 1000;
const MAX_IDLE_ROUNDS: u32 = 8;

/// Exact digits may need a round for every twelve of them, and show no gain until the last.
const MAX_IDLE_EXACT_ROUNDS: u32 = 30;

/// So many rounds may fail to bring down the rows that change before the solves get finer.
const FREE_STALLS: i32 = 2;

/// No solve has to shrink its residual further than this.
const FINEST_REDUCTION: f64 = 1e-9;

/// The history of one loop.
pub(super) struct Watch {
    rounds: u64,
    idle_rounds: u32,
    patience: u32,
    least_excess: f64,
    /// The rows that changed in the last round, the fewest in any, and the rounds that did not clearly beat that.
    switched: usize,
    least_switched: usize,
    stalls: i32,
}

impl Watch {
    pub fn new<V: Digits>() -> Self {
        let patience = if V::RESOLUTION == 0.0 { MAX_IDLE_EXACT_ROUNDS } else { MAX_IDLE_ROUNDS };
        Self {
            rounds: 0,
            idle_rounds: 0,
            patience,
            least_excess: f64::INFINITY,
            switched: 0,
            least_switched: usize::MAX,
            stalls: 0,
        }
    }

    pub fn sees_progress(&mut self, report: Report) -> bool {
        let has_gained = report.excess < 0.1 * self.least_excess;
        self.least_excess = self.least_excess.min(report.excess);
        self.idle_rounds = if has_gained || report.switched > 0 { 0 } else { self.idle_rounds + 1 };
        self.rounds += 1;
        self.stalls += i32::from(report.switched as f64 > 0.8 * self.least_switched as f64);
        (self.switched, self.least_switched) = (report.switched, self.least_switched.min(report.switched));
        report.excess.is_finite() && self.rounds <= MAX_ROUNDS && self.idle_rounds <= self.patience
    }

    /// The factor by which the next solve on so many `rows` has to shrink the residual.
    ///
    /// There is no use in solving a chain exactly while many of its rows are still changing. But the errors of rough
    /// solves can themselves keep rows changing for ever.
    pub fn reduction(&self, rows: usize) -> f64 {
        let care = 0.1f64.powi((self.stalls - FREE_STALLS).max(0));
        (0.1 * care * self.switched as f64 / rows as f64).max(FINEST_REDUCTION)
    }
}
