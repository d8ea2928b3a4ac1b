//! Writing models for PRISM and Storm.

mod atomic;
mod drn;
mod prism;

pub use atomic::write_atomically;

use super::input::quote;
use super::label_sets::is_invisible;
use crate::{Error, Model, Result};
use std::fmt;
use std::path::Path;

/// Writes a model in the format that the suffix of `path` names.
///
/// - `.tra`: PRISM's files, with `.lab`, `.sta`, `.srew` and `.trew` beside it as needed;
/// - `.drn`: Storm's DRN;
/// - `.pexp` or anything else: PRISM's sections in one file.
///
/// Every number is written with the digits that give its double back. No file is replaced before all have
/// been written.
pub fn write_model(path: impl AsRef<Path>, model: &Model) -> Result<()> {
    let path = path.as_ref();
    let suffix = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let outcome = check_names(model).and_then(|()| match suffix.as_str() {
        "tra" => prism::write_files(path, model),
        "drn" => write_atomically(path, |out| drn::write(out, model)),
        "gz" | "xz" | "umb" => Err(Error::unsupported(format!(
            ".{suffix} files are read but not written: use .tra, .pexp or .drn"
        ))),
        _ => write_atomically(path, |out| prism::write_combined(out, model)),
    });
    outcome.map_err(|error| error.in_file(path))
}

/// The formats have no escapes, so such a name would be read as something else.
fn check_names(model: &Model) -> Result<()> {
    let mut names =
        model.labels().map(|(name, _)| name).chain(model.rewards().iter().map(|reward| reward.name()));
    names.try_for_each(|name| check_name(name, |c| c != '"' && !is_invisible(c)))
}

fn check_name(name: &str, is_allowed: impl Fn(char) -> bool) -> Result<()> {
    match name.chars().find(|&c| !is_allowed(c)) {
        Some(c) => Err(Error::unsupported(format!(
            "the name {} cannot be written in this format, since it holds {c:?}",
            quote(name.as_bytes())
        ))),
        None => Ok(()),
    }
}

/// The shortest digits that read back as the same double.
struct Digits(f64);

impl fmt::Display for Digits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => f.write_str("0"),
            1e-5..1e16 => write!(f, "{}", self.0),
            _ => write!(f, "{:e}", self.0),
        }
    }
}

/// A number, or `[lower,upper]`.
struct Ends {
    lower: f64,
    upper: f64,
    /// Whether to write brackets even if the ends are equal.
    bracketed: bool,
}

impl Ends {
    fn of_transition(transition: &crate::Transition, model: &Model) -> Self {
        Self {
            lower: transition.lower.value(),
            upper: transition.upper.value(),
            bracketed: has_upper_bounds(model),
        }
    }

    fn of_reward(rewards: Option<(&[f64], &[f64])>, index: usize) -> Self {
        let (lower, upper) = rewards.map_or((0.0, 0.0), |(lower, upper)| (lower[index], upper[index]));
        Self { lower, upper, bracketed: false }
    }

    fn is_zero(&self) -> bool {
        self.lower == 0.0 && self.upper == 0.0
    }
}

/// The alternate form, `{:#}`, has the space after the comma that Storm writes.
impl fmt::Display for Ends {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.lower == self.upper && !self.bracketed {
            return Digits(self.lower).fmt(f);
        }
        write!(f, "[{},{}{}]", Digits(self.lower), if f.alternate() { " " } else { "" }, Digits(self.upper))
    }
}

fn has_upper_bounds(model: &Model) -> bool {
    model.is_interval() && !model.is_lower_only()
}

fn type_name(model: &Model) -> &'static str {
    match model.chain_type() {
        crate::ChainType::Dtmc => "DTMC",
        crate::ChainType::Ctmc => "CTMC",
    }
}
