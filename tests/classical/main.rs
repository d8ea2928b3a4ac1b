//! The classical methods and the stationary distribution.

#[path = "../common/c_program.rs"]
mod c_program;
#[cfg(feature = "cli")]
mod command_line;
mod conditional_tables;
#[allow(dead_code)] // The engine's tests use the rest.
#[path = "../engine/exact.rs"]
mod exact;
mod examples;
mod members;
mod random_models;
mod refusals;
mod stationary_chains;

use chainbounds::{ChainType, Interval, Model, ModelBuilder, Number, Options, StateSet};

/// A chain from rows of decimals; lower-only unless every row sums to 1.
fn dense(rows: &[&str], lower_only: bool) -> Model {
    let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(lower_only);
    for (from, row) in rows.iter().enumerate() {
        for (to, text) in row.split_whitespace().enumerate().filter(|(_, text)| *text != "0") {
            builder.add(from, to, text.parse::<Number>().unwrap()).unwrap();
        }
    }
    builder.build(rows.len()).unwrap()
}

fn set(model: &Model, states: &[usize]) -> StateSet {
    StateSet::from_indices(model.states(), states.iter().copied()).unwrap()
}

fn steps(count: u64) -> Options {
    let mut options = Options::default();
    options.max_iterations = Some(count);
    options
}

#[track_caller]
fn assert_ends(found: Interval, lower: f64, upper: f64, tolerance: f64) {
    let near = (found.lower - lower).abs() <= tolerance && (found.upper - upper).abs() <= tolerance;
    assert!(near, "{found} is not [{lower}, {upper}]");
}

#[test]
fn from_c() {
    c_program::run("tests/classical/classical.c", &[]);
}
