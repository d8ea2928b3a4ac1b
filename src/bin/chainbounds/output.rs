//! Pieces of readable text.

use crate::input::Loaded;
use chainbounds::property::Property;
use chainbounds::{ChainType, Model, Status};
use std::fmt::Display;
use std::io::Write;

/// Writes to standard error, which may be closed.
pub fn complain(level: &str, message: &dyn Display) {
    let _ = writeln!(std::io::stderr(), "{level}: {}", printable(&message.to_string()));
}

/// Text from a file, without characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

pub fn summary(Loaded { model, seconds }: &Loaded) -> String {
    format!("{}, read in {}", describe(model), duration(*seconds))
}

/// The type and size of a model.
pub fn describe(model: &Model) -> String {
    let kind = match (model.is_lower_only(), model.is_interval()) {
        (true, _) => "Lower-only ",
        (_, true) => "Interval ",
        _ => "",
    };
    let time = if model.chain_type() == ChainType::Dtmc { "DTMC" } else { "CTMC" };
    let (states, transitions) =
        (counted(model.states(), "state"), counted(model.transitions(), "transition"));
    format!("{kind}{time} with {states} and {transitions}")
}

/// The number of a state, padded to align, and its variables if they are known.
pub fn state(model: &Model, state: usize) -> String {
    let width = (model.states() - 1).to_string().len();
    match model.valuations() {
        Some(valuations) => format!("{state:width$} {}", printable(&valuations.describe(state))),
        None => format!("{state:width$}"),
    }
}

pub fn title(property: &Property) -> String {
    printable(&property.name().map_or_else(|| property.to_string(), |name| format!("\"{name}\": {property}")))
}

pub fn ending(status: Status) -> String {
    let cause = match status {
        Status::Converged => return "converged".into(),
        Status::PrecisionLimit => "the precision could not be proved",
        Status::IterationLimit => "the iterations ran out",
        Status::TimeLimit => "the time ran out",
        Status::Cancelled => "interrupted",
        other => other.name(),
    };
    format!("valid but not converged: {cause}")
}
