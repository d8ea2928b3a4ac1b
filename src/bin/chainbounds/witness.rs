//! Writes the extreme chains of an answer.

use crate::Outcome;
use crate::input::Input;
use chainbounds::property::Answer;
use chainbounds::{Model, Optimum, format};
use std::path::{Path, PathBuf};

/// Writes each extreme chain and returns the paths. A single chain goes to `path` itself. Otherwise the
/// stem gains the property's `number`, if there are several properties, and `-min` or `-max`.
pub fn write(
    path: &Path,
    number: Option<usize>,
    answer: &Answer,
    model: &Model,
    input: &Input,
) -> Outcome<Vec<PathBuf>> {
    let extremes = [("min", answer.bounds.minimum()), ("max", answer.bounds.maximum())];
    let mut chains: Vec<_> =
        extremes.iter().filter_map(|(side, end)| Some((side, (*end)?.witness.as_ref()?))).collect();
    let has_two_ends = model.is_interval() && answer.bounds.optimum() == Optimum::Range;
    if !has_two_ends {
        chains.truncate(1);
    }
    let is_single = number.is_none() && !has_two_ends;
    let write_one = |(side, chain)| {
        let number = number.map(|number| format!("-{number}")).unwrap_or_default();
        let path = if is_single { path.to_owned() } else { with_suffix(path, &format!("{number}-{side}")) };
        input.check_output(&path)?;
        format::write_model(&path, chain)?;
        Ok(path)
    };
    chains.into_iter().map(write_one).collect()
}

/// `path` with `suffix` appended to its stem.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
