//! What governs one computation: its options, its budget and its threads.

mod control;
mod first_touch;
mod options;
mod threads;

pub(crate) use control::Run;
pub use options::{Observer, Options, Progress, Status};
