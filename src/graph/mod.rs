//! What can and must happen in a set of chains, whatever the exact numbers are.

mod components;
mod end_components;
mod giant;
mod rows;
mod staying;

pub(crate) use components::{Groups, NO_GROUP, strong_components};
pub(crate) use end_components::end_components;
pub(crate) use rows::{RowKind, Rows};
pub(crate) use staying::Staying;
