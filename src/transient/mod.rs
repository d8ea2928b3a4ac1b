//! Time-bounded measures of CTMCs, curves over time, and the distribution at a given time.

mod curve;
mod dense;
mod greedy;
mod horizon;
mod linear;
mod live;
mod refinement;
mod series;
mod slices;
mod solution;
mod squaring;
mod task;
mod weights;

pub use curve::{Curve, curve};
pub(crate) use horizon::Horizon;
pub(crate) use solution::continuous;
