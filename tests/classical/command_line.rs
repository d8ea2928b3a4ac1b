//! The classical methods as a user runs them, on the second example of the MTTF paper.

use crate::assert_ends;
use chainbounds::Interval;
use serde_json::Value;
use std::process::Command;

const MTTF: &str = r#"-p T=?[F"down"]"#;

/// The results and the error messages of a run that must end with `status`.
#[track_caller]
fn run(words: &str, status: i32) -> (Value, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_chainbounds"))
        .args(words.split_whitespace())
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/examples/failures.tra"), "--lower-only", "--json"])
        .output()
        .unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{errors}");
    (serde_json::from_slice::<Value>(&output.stdout).unwrap_or_default()["results"].take(), errors)
}

fn ends(result: &Value) -> Interval {
    Interval::new(result["lower"].as_f64().unwrap(), result["upper"].as_f64().unwrap())
}

#[test]
fn the_limit_and_a_row_of_the_table() {
    assert_ends(ends(&run(&format!("check --method polyhedral {MTTF}"), 0).0[0]), 2.007217, 2.503852, 2e-6);
    let (results, _) = run(&format!("check --method nabla --max-iterations 3 {MTTF}"), 3);
    assert_ends(ends(&results[0]), 1.84689, 7.85707, 1e-5);
}

#[test]
fn distributions() {
    let (forward, _) = run("forward --steps 1 --initial 4=0.75", 0);
    assert_ends(ends(&forward[0]["states"][0]), 0.1875, 0.475, 1e-14);
    // From a known start, the chance of absorption is the long-run share.
    let absorbed = ends(&run("forward --steps 200 --absorption", 0).0[0]["states"][0]);
    assert_ends(
        ends(&run("stationary --focus down", 0).0[0]["states"][0]),
        absorbed.lower,
        absorbed.upper,
        1e-6,
    );
    assert_ends(ends(&run("stationary --method polyhedral", 0).0[0]["states"][0]), 0.0, 1.0, 0.0);
}

#[test]
fn a_failed_lemma_still_gives_the_sharp_range() {
    let (results, _) = run("conditional --subset up --reward load", 0);
    assert_eq!(ends(&results[0]).hull(ends(&results[1])), ends(&results[0]));
    let (results, errors) = run("conditional --subset down", 1);
    assert!(errors.contains("state 0: row 0") && results[0]["error"].is_string(), "{errors}");
    assert_ends(ends(&results[1]), 0.0, 0.0, 0.0);
}

#[test]
fn mistakes() {
    for (words, status, cause) in [
        ("stationary --method nabla", 1, "polyhedral"),
        ("stationary --nabla-b 0=0.1", 2, "--method nabla"),
        ("stationary --method nabla --nabla-b 0=0.1", 1, "above the minimum"),
        ("forward --steps 1 --initial 9=1", 1, "no such state"),
        ("forward --steps 1 --initial 2=0.1,2=0.2", 1, "two probabilities"),
        ("conditional --subset nowhere", 1, "unknown label"),
        ("conditional --subset up --reward 2", 1, "no reward"),
    ] {
        let (_, errors) = run(words, status);
        assert!(errors.contains(cause), "{words}: {errors}");
    }
}
