//! Stochastic order and lumping: small models that bound large ones.
//!
//! A [`Lumping`] is made once, from a [`crate::Model`] or from [`Events`], and then bounds any number of
//! measures. [`lump_interval`], [`lump_order`] and [`lump_partial_order`] do both steps for one measure.
//! `docs/lumping.md` has the argument for each bound.

mod answer;
mod corners;
mod events;
mod explicit;
mod interval_chain;
mod labelled;
mod lifted;
mod lumping;
mod one_measure;
mod outflow;
mod partial_order;
mod partition;
mod shares;
mod staircases;
mod state_rewards;
mod tails;
mod transport;

pub use crate::numeric::Side;
pub use events::{Event, Events};
pub use lumping::{Lumping, Method};
pub use one_measure::{lump_interval, lump_order, lump_partial_order};
pub use partial_order::PartialOrder;
pub use partition::Partition;
pub(crate) use state_rewards::with_state_rewards;

use crate::run::Run;
use crate::{Error, ErrorKind, Result};

/// Fails once the run is stopped: half a lumped chain bounds nothing.
fn checkpoint(run: &Run, phase: &'static str, done: usize, total: usize) -> Result<()> {
    if run.proceed(phase, done as u64, total as u64) {
        return Ok(());
    }
    let cause = format!("stopped ({}) while {phase}", run.status(false).name());
    Err(Error::new(ErrorKind::LimitExceeded, cause))
}
