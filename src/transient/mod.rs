//! Time-bounded measures of CTMCs, curves over time, and the distribution at a given time.

mod curve;
mod dense;
mod distribution;
mod greedy;
mod horizon;
mod influence;
mod linear;
mod live;
mod refinement;
mod series;
mod solution;
mod span;
mod squaring;
mod stiff;
mod task;
mod weights;

pub use curve::{Curve, curve};
pub use distribution::distribution;
pub(crate) use horizon::Horizon;
pub(crate) use live::Live;
pub(crate) use solution::continuous;
pub(crate) use span::{Span, directions};
