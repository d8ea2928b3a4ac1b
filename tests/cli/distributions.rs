//! The commands that bound the probability of each state.

use crate::{Folder, assert_holds, assert_sharp, ends};

#[test]
fn each_command_bounds_the_state_that_is_down() {
    let folder = Folder::new();
    folder.write("lower.tra", "2 4\n0 0 0.7\n0 1 0.2\n1 0 0.5\n1 1 0.4\n");
    folder.write("rates.tra", "2 1\n0 1 [1,2]\n");
    let down =
        |words: &str| ends(&folder.run(&format!("{words} --json"), &[]).json(0)["results"][0]["states"][1]);
    assert_sharp(down("stationary lower.tra --lower-only"), 0.25, 0.375);
    assert_sharp(down("stationary lower.tra --lower-only --method polyhedral"), 0.25, 0.375);
    assert_sharp(down("transient unit.tra --time 2"), 0.19, 0.36);
    assert_sharp(down("transient rates.tra --type ctmc --time 0.5"), -(-0.5f64).exp_m1(), -(-1f64).exp_m1());
    assert_sharp(down("forward lower.tra --lower-only --steps 1"), 0.2, 0.3);
    let (lower, upper) = down("stationary lower.tra --lower-only --method nabla");
    assert_holds((lower, upper), 0.25, 0.375);
    assert!(upper - lower < 0.25);
}

#[test]
fn an_unknown_focus_suggests_a_label() {
    let run = Folder::new().run("stationary unit.tra --focus dwon", &[]);
    assert!(run.text(1).is_empty() && run.errors.contains("did you mean \"down\"?"), "{}", run.errors);
}

#[test]
fn a_reward_within_a_subset_is_bounded_both_ways() {
    let folder = Folder::new();
    folder.write("part.tra", "3 3\n0 1 1\n1 0 1\n1 2 1\n");
    folder.write("part.lab", "0=\"init\" 1=\"inside\"\n0: 0 1\n1: 1\n");
    folder.write("part.srew", "3 2\n0 1\n1 3\n");
    // Entered at state 0, the two states take 2 and 1 units of time; entered at state 1, one each.
    let report = folder.run("conditional part.tra --type ctmc --subset inside --json", &[]).json(0);
    assert_holds(ends(&report["results"][0]), 5.0 / 3.0, 2.0);
    assert_sharp(ends(&report["results"][1]), 5.0 / 3.0, 2.0);
}
