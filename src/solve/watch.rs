//! Notices a loop of policy iteration that is going nowhere.

use super::digits::Digits;
use super::improvement::Report;

/// A loop gives up after this many rounds, or this many in a row that neither change the chain nor gain a digit.
const MAX_ROUNDS: u64 = 1000;
const MAX_IDLE_ROUNDS: u32 = 8;

/// Exact digits may need a round for every twelve of them, and show no gain until the last.
const MAX_IDLE_EXACT_ROUNDS: u32 = 30;

/// The history of one loop.
pub(super) struct Watch {
    rounds: u64,
    idle_rounds: u32,
    patience: u32,
    least_excess: f64,
}

impl Watch {
    pub fn new<V: Digits>() -> Self {
        let patience = if V::RESOLUTION == 0.0 { MAX_IDLE_EXACT_ROUNDS } else { MAX_IDLE_ROUNDS };
        Self { rounds: 0, idle_rounds: 0, patience, least_excess: f64::INFINITY }
    }

    pub fn sees_progress(&mut self, report: Report) -> bool {
        let has_gained = report.excess < 0.1 * self.least_excess;
        self.least_excess = self.least_excess.min(report.excess);
        self.idle_rounds = if has_gained || report.switched > 0 { 0 } else { self.idle_rounds + 1 };
        self.rounds += 1;
        report.excess.is_finite() && self.rounds <= MAX_ROUNDS && self.idle_rounds <= self.patience
    }
}
