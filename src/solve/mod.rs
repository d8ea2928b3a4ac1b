//! The engine: fast numerics propose a vector, and a small checker proves it.

pub(crate) mod linear;
mod vector_units;

pub(crate) use vector_units::with_vector_units;
