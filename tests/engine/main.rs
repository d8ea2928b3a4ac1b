//! The default method against independent answers.

mod draw;
mod exact;
mod random_chains;
