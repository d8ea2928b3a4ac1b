//! Validated sets of Markov chains, with their labels and rewards.

mod builder;
mod chain;
mod matrices;
mod reward;
mod row_sums;
mod state_set;
mod transitions;
mod valuations;

pub use builder::ModelBuilder;
pub use chain::{ChainType, Model};
pub use matrices::Entry;
pub use reward::Reward;
pub(crate) use reward::around;
pub(crate) use row_sums::NEGLIGIBLE_MASS;
pub use state_set::StateSet;
pub use transitions::Transition;
pub(crate) use transitions::{Numbers, Transitions};
pub use valuations::{Valuations, Variable};
