//! Published bounding methods, one module a method.

pub mod conditional;
pub mod forward;
pub mod geometric;
mod leaky;
pub mod nabla;
pub mod polyhedral;
mod rows;
