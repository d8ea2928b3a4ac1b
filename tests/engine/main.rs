//! The default method against independent answers.

mod cases;
mod draw;
mod exact;
mod large;
mod random_chains;
mod stiff;
mod tangled;
