//! Bounds from the first levels of a chain, and the rate out of a set.

#[path = "../common/c_program.rs"]
mod c_program;
mod chains;
mod examples;
mod exit_rates;
mod limits;
mod queues;
mod random_chains;
mod refusals;

#[test]
fn the_c_interface() {
    c_program::run("tests/truncation/programs/generators.c", &[]);
}
