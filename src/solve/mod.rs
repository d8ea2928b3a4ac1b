//! The engine: fast numerics propose a vector, and a small checker proves it.

mod activity;
mod checker;
mod component;
mod digits;
mod gain;
mod improvement;
mod iteration;
mod journal;
mod kernel;
pub(crate) mod linear;
mod parts;
mod policy;
mod problem;
mod routing;
mod shortcut;
mod single;
mod slack;
mod sliced_rows;
pub(crate) mod slices;
mod step;
mod sweeper;
mod total;
mod vector_units;
mod watch;

pub(crate) use gain::enclose_gains;
pub(crate) use problem::{Earnings, Problem};
pub(crate) use step::StepError;
pub(crate) use sweeper::Sweeper;
pub(crate) use total::Total;
pub(crate) use vector_units::with_vector_units;
