//! Guaranteed bounds for Markov chains whose probabilities are uncertain or whose state space is too large.
//!
//! A [`Model`] is a set of chains. [`bound`] encloses a [`Measure`] over all of them, rounding included.
//!
//! ```
//! use chainbounds::{ChainType, Measure, ModelBuilder, Optimum, Options, StateSet, bound};
//! // A unit fails at a rate from 1 to 2, so its mean time to failure is from 1/2 to 1.
//! let mut builder = ModelBuilder::new(ChainType::Ctmc);
//! builder.add_interval(0, 1, 1.0, 2.0)?;
//! let (model, down) = (builder.build(2)?, StateSet::from_indices(2, [1])?);
//! let mttf = bound(&model, &Measure::TimeUntil { target: &down }, Optimum::Range, &Options::default())?;
//! assert!(mttf.converged() && mttf.at(0).contains(0.5) && mttf.at(0).contains(1.0));
//! # Ok::<(), chainbounds::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read or write the files of PRISM and Storm | [`mod@format`] |
//! | ask in PRISM's syntax | [`property`] |
//! | bound distributions and curves | [`stationary`], [`transient`] |
//! | bound a chain that is too large to store | [`reduce`], [`truncation`] |
//! | run a published method by name | [`classical`] |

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
