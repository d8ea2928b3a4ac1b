//! Guaranteed bounds for Markov chains whose probabilities are uncertain or whose state space is too large.

mod capi;
pub mod classical;
mod error;
pub mod format;
mod graph;
mod lists;
mod measure;
mod memory;
mod model;
mod numeric;
pub mod property;
pub mod reduce;
mod run;
mod solve;
pub mod stationary;
pub mod transient;
pub mod truncation;

pub use error::{Error, ErrorKind, Result};
pub use measure::{Bounds, Extreme, Measure, Optimum, Window, bound};
pub use model::{ChainType, Entry, Model, ModelBuilder, Reward, StateSet, Transition, Valuations, Variable};
pub use numeric::{Interval, Number};
pub use run::{Observer, Options, Progress, Status};
