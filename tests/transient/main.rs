//! Time-bounded measures of CTMCs, curves, distributions and Mercier's method.

#[path = "../../examples/mercier/benchmark.rs"]
mod benchmark;
#[path = "../common/c_program.rs"]
mod c_program;
mod closed_forms;
mod curves;
mod distributions;
mod limits;
mod mercier;
mod oracle;
mod properties;
mod random;
mod support;

#[test]
fn from_c() {
    c_program::run("tests/transient/transient.c", &[]);
}
