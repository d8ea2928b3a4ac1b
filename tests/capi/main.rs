//! The C ABI, tested from C.

#[path = "../common/c_program.rs"]
mod c_program;
mod header;
mod matrices;

#[test]
fn matrices_in_every_layout() {
    c_program::run("tests/capi/programs/matrices.c", &[]);
}

#[test]
fn reading_and_writing_files() {
    let folder = tempfile::tempdir().unwrap();
    c_program::run("tests/capi/programs/files.c", &[folder.path().to_str().unwrap()]);
}

#[test]
fn typed_measures_and_extreme_chains() {
    c_program::run("tests/capi/programs/measures.c", &[]);
}

#[test]
fn properties_and_methods() {
    c_program::run("tests/capi/programs/properties.c", &[]);
}

#[test]
fn variables_from_the_host() {
    c_program::run("tests/capi/programs/variables.c", &[]);
}

#[test]
fn misuse_is_refused() {
    c_program::run("tests/capi/programs/misuse.c", &[]);
}

#[test]
fn callbacks_threads_and_floating_point_modes() {
    c_program::run("tests/capi/programs/host_state.c", &[]);
}

#[test]
fn the_example_prints_its_bounds() {
    let printed = c_program::run("examples/bounds.c", &["examples/pumps.tra", r#"Pmax=? [ X "down" ]"#]);
    // These are 1/90, 1/35 and 1/30001, rounded outward.
    let expected = "the probability of losing the message: [0.0111111111, 0.0285714286]\n\
                    Pmax=? [ X \"down\" ]: [3.33322222e-5, 3.33322223e-5]\n";
    assert_eq!(printed, expected);
}
