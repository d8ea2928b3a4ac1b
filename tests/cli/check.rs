//! What `check` prints.

use crate::{Folder, MTTF, assert_holds, assert_sharp, ends};
use serde_json::json;

/// The MTTF of the pumps, from the equations of the four states.
fn pumps_mttf(failure: f64, repair: f64, flood: f64) -> f64 {
    // The time from state 2 is a2 + b2 * t1, and that from state 1 is a1 + b1 * t0.
    let (a2, b2) = (1.0 / (failure + repair), repair / (failure + repair));
    let leave = repair + 2.0 * failure * (failure / (failure + repair));
    let (a1, one_less_b1) =
        ((1.0 + 2.0 * failure * a2) / leave, 2.0 * failure * failure * b2 / repair / leave);
    (1.0 + 3.0 * failure * a1) / (flood + 3.0 * failure * one_less_b1)
}

#[test]
fn the_example_gives_its_known_answers() {
    let report = Folder::new().run("check pumps.tra --props pumps.props --json", &[]).json(0);
    assert_eq!(report["model"], json!({"type": "ctmc", "interval": true, "states": 4, "transitions": 7}));
    assert!(report["load_seconds"].is_f64());
    let mttf = &report["results"][0];
    assert_eq!(
        (&mttf["name"], &mttf["property"], &mttf["converged"]),
        (&json!("mttf"), &json!(MTTF), &json!(true))
    );
    assert!(mttf["method"].is_string() && mttf["seconds"].is_f64() && mttf.get("verdict").is_none());
    assert_sharp(ends(mttf), pumps_mttf(2e-4, 0.05, 1e-8), pumps_mttf(1e-4, 0.1, 0.0));
    assert_eq!(report["results"][4]["verdict"], "true");
}

#[test]
fn text_is_rounded_outward() {
    let run =
        Folder::new().run("check unit.tra --digits 2", &[r#"P=? [ F<=3 "down" ]"#, r#"P<0.15 [ X "down" ]"#]);
    let lines: Vec<_> = run.text(0).lines().collect();
    assert!(lines[0].starts_with("Interval DTMC with 2 states and 3 transitions"), "{lines:?}");
    assert!(lines[3].starts_with("  [0.27, 0.49]  (converged"), "{lines:?}");
    assert!(lines[6].starts_with("  mixed"), "{lines:?}");
    assert_eq!(run.errors, "");
}

#[test]
fn infinite_ends_are_strings() {
    let result = Folder::new().result("check unit.tra", "T=? [ F false ]");
    assert_eq!((&result["lower"], &result["upper"]), (&json!("inf"), &json!("inf")));
}

#[test]
fn all_states_show_their_variables_and_verdicts() {
    let folder = Folder::new();
    let property = "P>0.003 [ X failed=3 ]";
    let states = folder.result("check pumps.tra --all-states", property)["states"].take();
    assert_eq!((&states[2]["state"], &states[2]["variables"]), (&json!(2), &json!({"failed": 2})));
    assert_eq!((&states[1]["verdict"], &states[2]["verdict"]), (&json!("false"), &json!("mixed")));
    assert_sharp(ends(&states[2]), 1.0 / 1001.0, 1.0 / 251.0);
    assert!(
        folder
            .run("check pumps.tra --all-states", &[property])
            .text(0)
            .contains("1 (failed=1): [0, 0] false")
    );
}

#[test]
fn an_unfinished_solve_prints_valid_bounds_with_status_3() {
    for (flags, status) in [("--precision 1e-30", "precision-limit"), ("--time-limit 0", "time-limit")] {
        let run = Folder::new().run(&format!("check unit.tra --json {flags}"), &[r#"P=? [ G<=50 "init" ]"#]);
        let result = &run.json(3)["results"][0];
        assert_eq!((&result["converged"], &result["status"]), (&json!(false), &json!(status)));
        assert_holds(ends(result), 0.8f64.powi(50), 0.9f64.powi(50));
    }
}

#[test]
fn constants_come_from_the_command_line() {
    let result =
        Folder::new().result("check unit.tra --const a=1,b=a+1 --const c=3", r#"P=? [ G<=b*c "init" ]"#);
    assert_sharp(ends(&result), 0.8f64.powi(6), 0.9f64.powi(6));
}

#[test]
fn every_method_holds_the_true_range() {
    let folder = Folder::new();
    folder.write("blocks", "0\n1\n");
    folder.write("lower.tra", "2 4\n0 0 0.7\n0 1 0.2\n1 0 0.5\n1 1 0.4\n");
    folder.write("rates.tra", "2 1\n0 1 2\n");
    let (share, failed) = (r#"S=? [ "down" ]"#, 1.0 - (-2f64).exp());
    for (model, method, property, least, greatest) in [
        ("unit.tra", "lump-interval --partition blocks", MTTF, 5.0, 10.0),
        ("unit.tra", "lump-order --partition blocks", MTTF, 5.0, 10.0),
        ("lower.tra --lower-only", "polyhedral", share, 0.25, 0.375),
        ("lower.tra --lower-only", "nabla", share, 0.25, 0.375),
        ("rates.tra --type ctmc", "geometric --steps 10000", r#"P=? [ F<=1 "down" ]"#, failed, failed),
    ] {
        let result = folder.result(&format!("check {model} --labels unit.lab --method {method}"), property);
        let (lower, upper) = ends(&result);
        assert_holds((lower, upper), least, greatest);
        assert!(upper - lower <= 2.0 * (greatest - least) + 1e-3, "{result}");
        assert!(method.starts_with(result["method"].as_str().unwrap()), "{result}");
    }
}

#[test]
fn one_property_that_fails_does_not_cost_the_others() {
    let run = Folder::new().run("check unit.tra --json", &[r#"filter(state, 1, true)"#, MTTF]);
    let results = &run.json(1)["results"];
    assert!(
        results[0]["error"].as_str().unwrap().contains("exactly one state")
            && run.errors.contains("exactly one")
    );
    assert_sharp(ends(&results[1]), 5.0, 10.0);
}
