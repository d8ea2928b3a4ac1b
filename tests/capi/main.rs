//! The C ABI, tested from C.

#[path = "../common/c_program.rs"]
mod c_program;
mod header;

#[test]
fn matrices_in_every_layout() {
    c_program::run("tests/capi/programs/matrices.c", &[]);
}

#[test]
fn reading_and_writing_files() {
    let folder = tempfile::tempdir().unwrap();
    c_program::run("tests/capi/programs/files.c", &[folder.path().to_str().unwrap()]);
}
