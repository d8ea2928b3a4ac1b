//! Time-bounded measures of CTMCs, curves over time, and the distribution at a given time.

mod curve;
mod horizon;

pub use curve::{Curve, curve};
pub(crate) use horizon::Horizon;

use crate::numeric::Interval;
use crate::run::Run;
use crate::{Result, memory};

/// Encloses, per state, the extreme over rates that may vary in time of the value after `time`.
pub(crate) fn continuous(horizon: &Horizon, time: Interval, _run: &Run) -> Result<Vec<Interval>> {
    let anywhere = horizon.any_value(time);
    let value = |state| if horizon.is_frozen(state) { horizon.terminal[state] } else { anywhere };
    memory::collect((0..horizon.model.states()).map(value))
}
