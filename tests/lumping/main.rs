//! Lumping, against the paper's examples and against dense solutions of the chains before lumping.

#[path = "../common/c_program.rs"]
mod c_program;
#[cfg(feature = "cli")]
mod command_line;
mod dense;
mod events;
mod muntz;
mod paper;
mod partial_orders;
mod random_models;
mod refusals;

#[test]
fn through_c_callbacks() {
    c_program::run("tests/lumping/callbacks.c", &[]);
}
