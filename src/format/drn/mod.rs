//! Storm's direct encoding (DRN), as Storm and PRISM write it.

mod body;
mod exported;
mod header;
mod notes;

use super::ReadOptions;
use super::input::Lines;
use crate::{Model, Result};

/// The tool that the first comment of a file names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exporter {
    Prism,
    Storm,
}

pub(super) fn read(lines: &mut Lines, exporter: Option<Exporter>, options: &ReadOptions) -> Result<Model> {
    let header = header::read(lines, exporter, &options.limits)?;
    body::read(lines, &header, options)
}
