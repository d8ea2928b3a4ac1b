//! Reading and writing model files.

mod companions;
mod corpus;
mod dialects;
mod limits;
mod refusals;
mod support;
mod tolerant;
mod umb;
mod writing;
