//! Long-run rewards of infinite and huge CTMCs, bounded from their first levels.
//!
//! A [`Generator`] describes the chain state by state, and a [`Tail`] states what is known of the levels
//! that are not explored. [`bound`] adds levels until a [`Goal`] is met. [`exit_rate`] bounds the rate out
//! of a set of states, which is how a tail gets its downward rate from a small model of the service phases.
//! The proofs are in `docs/truncation.md`.
//!
//! ```
//! use chainbounds::truncation::{self, Envelope, Generator, Goal, Rates, Successors, Tail};
//! use chainbounds::{Options, Result};
//!
//! /// An M/M/1 queue whose reward is its length.
//! struct Queue;
//!
//! impl Generator for Queue {
//!     fn initial(&mut self) -> Result<Vec<i32>> {
//!         Ok(vec![0])
//!     }
//!     fn successors(&mut self, state: &[i32], successors: &mut Successors) -> Result<()> {
//!         successors.add(&[state[0] + 1], 1.0);
//!         if state[0] > 0 {
//!             successors.add(&[state[0] - 1], 2.0);
//!         }
//!         Ok(())
//!     }
//!     fn level(&mut self, state: &[i32]) -> Result<usize> {
//!         Ok(state[0] as usize)
//!     }
//!     fn reward(&mut self, state: &[i32]) -> Result<f64> {
//!         Ok(state[0].into())
//!     }
//! }
//!
//! let length = Envelope::polynomial([0.0, 1.0]);
//! let tail = Tail::new().band(1, Rates::LikeLevel(1), length.clone(), length);
//! let mean = truncation::bound(&mut Queue, &tail, &Goal::with_width(1e-9), &Options::default())?;
//! assert!(mean.bounds.contains(1.0) && mean.bounds.width() <= 1e-9);
//! # Ok::<(), chainbounds::Error>(())
//! ```

mod absorbing;
mod assumption;
mod bands;
mod cycles;
mod deepen;
mod envelope;
mod excursions;
mod exit_rate;
mod explorer;
mod generator;
mod goal;
mod level_rates;
mod tail;

pub use assumption::{Assumption, AssumptionKind};
pub use deepen::bound;
pub use envelope::Envelope;
pub use exit_rate::{ExitMethod, ExitRate, Subset, exit_rate};
pub use generator::{Generator, Successors};
pub use goal::{Goal, LongRun};
pub use tail::{Rates, Tail};

/// The highest level of a state that is explored or jumped to, and at which a band may begin.
pub const MAX_LEVEL: usize = 1 << 22;

/// What the host states is loosened by this share, so that it may be computed in floating point.
const SLACK: f64 = 1e-12;

/// A number that the host stated, with its slack on both sides.
fn loosened(value: f64) -> crate::Interval {
    crate::Interval::point(value) * crate::Interval::new(1.0 - SLACK, 1.0 + SLACK)
}
