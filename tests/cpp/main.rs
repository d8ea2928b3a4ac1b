//! The C++ header, tested from C++.

#[path = "../common/c_program.rs"]
mod c_program;

#[test]
fn models_measures_and_properties() {
    let folder = tempfile::tempdir().unwrap();
    c_program::run("tests/cpp/programs/models.cpp", &[folder.path().to_str().unwrap()]);
}

#[test]
fn every_method() {
    c_program::run("tests/cpp/programs/methods.cpp", &[]);
}

#[test]
fn lambdas_and_their_exceptions() {
    c_program::run("tests/cpp/programs/callbacks.cpp", &[]);
}

#[test]
fn the_header_reaches_every_call() {
    let include = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("include");
    let names = |path: &std::path::Path| {
        let text = std::fs::read_to_string(path).unwrap();
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let words = code.flat_map(|line| line.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_'));
        words.filter(|word| word.starts_with("cb_")).map(str::to_owned).collect::<Vec<_>>()
    };
    let parts = std::fs::read_dir(include.join("chainbounds")).unwrap();
    let used: Vec<_> = parts.flat_map(|part| names(&part.unwrap().path())).collect();
    let declared = names(&include.join("chainbounds.h"));
    let calls: Vec<_> = declared.iter().filter_map(|word| word.strip_suffix('(')).collect();
    assert!(calls.contains(&"cb_bound"));
    let is_used = |call: &str| used.iter().any(|word| word[..word.len() - 1] == *call);
    assert_eq!(calls.into_iter().filter(|call| !is_used(call)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_example_prints_its_bounds() {
    // The first are 1/90 and 1/35; the mean length of an M/M/1 queue with a load of 2/3 is 2.
    let expected = "lost: [0.0111111, 0.0285715]\n\
                    lost in the worst chain: [0.0285714, 0.0285715]\n\
                    mean length: [1.99999, 2.00001]\n";
    assert_eq!(c_program::run("examples/bounds.cpp", &[]), expected);
}
