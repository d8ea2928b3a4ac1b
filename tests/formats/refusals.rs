//! Bad input is refused with its line, its state and its cause.

use crate::support::*;
use chainbounds::ChainType;
use chainbounds::ErrorKind::{self, InvalidArgument, InvalidModel, Io, Syntax, Unsupported};
use chainbounds::format::read_model_from;

/// Each case replaces one piece of the sample.
#[track_caller]
fn assert_changes_refused(name: &str, cases: &[(&str, &str, ErrorKind, &str)]) {
    for &(old, new, kind, words) in cases {
        assert!(sample(name).contains(old), "{old}");
        assert_refused(read(sample(name).replacen(old, new, 1)), kind, words);
    }
}

#[test]
fn bad_transitions() {
    assert_changes_refused(
        "pump.tra",
        &[
            ("4 7", "4 8", Syntax, "line 9: the header declares 8 transitions, but the file has 7"),
            ("4 7", "4 6", Syntax, "declares 6 transitions, but the file has 7"),
            ("2 1 1", "2 4 1", InvalidModel, "line 8: state 2: the state index 4 is out of range"),
            (
                "2 1 1",
                "9 1 1",
                InvalidModel,
                "line 8: the state index 9 is out of range: the states are 0 to 3",
            ),
            ("2 1 1", "-2 1 1", Syntax, "line 8: expected a source state, but found `-2`"),
            ("2 1 1", "2 1", Syntax, "line 8: state 2: expected a number, but the line ends"),
            ("2 1 1", "2 0 1 1", Syntax, "line 8: state 2: expected the end of the line"),
            ("2 1 1", "2,1,1", Syntax, "separate fields by spaces"),
            ("2 1 1", "2 18446744073709551617 1", Syntax, "expected a target state"),
            ("0.9", "NaN", InvalidModel, "line 3: state 0: the value is not a number (NaN)"),
            ("0.9", "-Infinity", InvalidModel, "line 3: state 0: the value is infinite"),
            ("0.9", "1e999", Syntax, "`1e999` is not a finite"),
            ("0.9", "1/0", Syntax, "`1/0` is not a finite"),
            (
                "0.9",
                "-0.9",
                InvalidModel,
                "line 3: state 0: the value -0.9 of the transition to state 0 is negative",
            ),
            ("0.9", "[-0.1,0.9]", InvalidModel, "is negative"),
            ("0.9", "[0.9,0.8]", InvalidModel, "is inverted"),
            ("0.9", "[0.9 0.95]", Syntax, "expected an interval `[lower,upper]`"),
            ("0.9", "1-p", Syntax, "parametric"),
            (
                "0.9",
                "0,9",
                Syntax,
                "line 3: state 0: `0,9` seems to have a decimal comma: write a decimal point",
            ),
            ("0.9", "[0,8,0,9]", Syntax, "decimal comma"),
            ("0.9", "[0,8; 0,9]", Syntax, "decimal comma"),
            ("0.9", "[0,8;1]", Syntax, "`[0,8;1]`"),
            ("0.5", "[0.6,0.7]", InvalidModel, "line 5: state 1: the lower bounds sum to 1.1"),
            ("0.5", "[0.1,0.25]", InvalidModel, "line 5: state 1: the upper bounds sum to 0.75"),
        ],
    );
    assert_changes_refused(
        "rows.tra",
        &[("0.9", "0,9", Syntax, "decimal comma"), ("1:3", "1:", Syntax, "cut off")],
    );
    assert_changes_refused("mrmc.tra", &[("3 2 1", "3 0 1", InvalidModel, "the states are 1 to 4")]);
}

#[test]
fn an_unstated_type_is_named_as_a_cause() {
    let error = assert_refused(read("2 2\n0 1 1\n1 0 3"), InvalidModel, "--type ctmc");
    assert!(error.message().contains("--lower-only") && (error.line(), error.state()) == (Some(3), Some(1)));
    let as_ctmc = options(|options| options.chain_type = Some(ChainType::Ctmc));
    assert_refused(read_model_from(sample("pump.drn").as_bytes(), &as_ctmc), InvalidArgument, "holds a DTMC");
}

#[test]
fn bad_labels_states_and_rewards() {
    assert_changes_refused(
        "pump.pexp",
        &[
            ("3: 2", "3: 5", Syntax, "line 22: state 3: the label index 5 is not declared"),
            ("3: 2", "4: 2", InvalidModel, "line 22: the state index 4 is out of range"),
            ("2=\"down\"", "1=\"down\"", Syntax, "declared twice"),
            ("2=\"down\"", "2=\"up\"", Syntax, "declared twice"),
            ("3: 2", "# Labels\n0=\"more\"", Syntax, "the labels are given twice"),
            ("4 7", "4 7\n- 0 -", InvalidModel, "`init` disagrees"),
            ("2:(1,false)\n", "", Syntax, "state 2: the state has no variable values"),
            ("2:(1,false)", "1:(1,false)", Syntax, "state 1: the state is listed twice"),
            ("2:(1,false)", "2:(1)", Syntax, "one value for each of the 2 variables"),
            ("2:(1,false)", "2:(1,7)", Syntax, "expected `true` or `false`"),
            ("2:(1,false)", "2:(true,false)", Syntax, "expected a whole number"),
            ("4 2\n1", "5 2\n1", InvalidModel, "declare 5 states, but the model has 4"),
            ("2 -2\n", "", Syntax, "declares 2 rewards, but the file has 1"),
            ("2 -2", "1 -2", Syntax, "state 1: the state has a reward already"),
            ("2 -2", "2 -2,5", Syntax, "decimal comma"),
            ("2 -2", "2 [2,1]", InvalidModel, "state 2: the reward [2, 1] is inverted"),
            (
                "0 1 1.5",
                "0 2 1.5",
                InvalidModel,
                "state 0: a reward for the transition to state 2, which does not",
            ),
            ("0 1 1.5", "0 0 1.5", InvalidModel, "has a reward already"),
            (
                "# Transition rewards\n4 2\n0 0 1.5\n0 1",
                "# State rewards\n4 1\n0",
                InvalidModel,
                "given twice",
            ),
        ],
    );
    let repeated_pair = "2 2\n0 1 .5 a\n0 1 .5 b\n# Transition rewards\n2 1\n0 1 7";
    assert_refused(read(repeated_pair), Syntax, "line 6: state 0: 2 transitions lead to state 1, but fewer");
    let labels = |text| read(format!("dtmc\n0 1 1\n#DECLARATION\n{text}"));
    assert_refused(labels("goal init\n#END\n1 gaol"), Syntax, "`gaol` is not declared; did you mean `goal`?");
    assert_refused(labels("goal"), Syntax, "`#END` is missing");
}

#[test]
fn bad_drn() {
    assert_changes_refused(
        "pump.drn",
        &[
            ("@nr_states\n4", "@nr_states\n5", Syntax, "declares 5 states, but the file has 4"),
            ("@nr_states\n4\n", "", Syntax, "`@nr_states` is missing"),
            ("@nr_choices\n4", "@nr_choices\n3", Syntax, "declares 3 choices"),
            ("@nr_choices", "@choices", Syntax, "line 10: the key `choices` is unknown"),
            ("DTMC", "chain", Syntax, "line 2: expected the type DTMC or CTMC"),
            (
                "init up",
                "init\u{A0}up",
                Syntax,
                "line 17: state 1: the label `init\\u{a0}up` holds an invisible",
            ),
            ("state 2", "state 3", Syntax, "line 22: expected state 2, but found state 3"),
            ("3 : 1", "4 : 1", InvalidModel, "line 27: state 3: the state index 4 is out of range"),
            ("2 : 0.25", "2 : 0.5", InvalidModel, "line 17: state 1: the probabilities sum to 1.25"),
            ("0.9", "0,9", Syntax, "line 15: state 0: `0,9` seems to have a decimal comma"),
            (
                "[0.5]",
                "[0,5]",
                Syntax,
                "line 17: state 1: the list has 2 rewards, but `@reward_models` has 1",
            ),
            ("state 0 [0]", "state 0 !1 [0]", Syntax, "an exit rate needs `@type: CTMC`"),
            ("\t3 : 1", "\t3 : 1\naction 1", Unsupported, "state 3: this is an MDP"),
            ("@parameters\n", "@parameters\np", Unsupported, "parametric"),
            ("double", "parametric", Unsupported, "parametric"),
            ("DTMC", "POMDP", Unsupported, "a POMDP"),
            ("DTMC", "Markov Automaton", Unsupported, "a Markov automaton"),
        ],
    );
    let storm_style = "@reward_models\ncost \n@nr_states\n1\n@model\nstate 0 [0,5]\n0 : 1";
    assert_refused(read(storm_style), Syntax, "decimal comma");
}

#[test]
fn missing_mass_would_lose_an_action_reward() {
    let lower_only = options(|options| options.lower_only = true);
    let without = |value| read_model_from(sample("pump.drn").replace(value, "0").as_bytes(), &lower_only);
    assert!(without("0.25").is_ok());
    assert_refused(without("0.9"), Unsupported, "state 0: a lower-only row with missing mass");
}

#[test]
fn an_exit_rate_must_agree_with_its_rates() {
    let with = |exit: &str, rate: &str| {
        read(format!("@type: CTMC\n@nr_states 1\n@model\nstate 0 !{exit}\n0 : {rate}"))
    };
    assert!(with("3.00001", "3").is_ok() && with("2.5", "[2, 3]").is_ok());
    assert_refused(with("3.001", "3"), InvalidModel, "line 4: state 0: the exit rate 3.001 disagrees");
    assert_refused(with("[2, 4]", "[2, 3]"), InvalidModel, "which sum to [2.0, 3.0]");
}

#[test]
fn other_classes_and_files_are_refused_by_name() {
    for (text, kind, words) in [
        ("2 3 3\n0 0 1 1\n0 1 0 1\n1 0 1 1", Unsupported, "an MDP"),
        ("mdp\n0 0 1 1\n0 1 0 1", Unsupported, "an MDP"),
        ("2 2 2 1\n", Unsupported, "a POMDP"),
        ("ma\n0 0 1 1", Unsupported, "a Markov automaton"),
        ("# Transitions (LTS)\n2 2 2", Unsupported, "LTS"),
        ("// A coin\ndtmc\n\nmodule coin", Unsupported, "the PRISM language"),
        ("{\"jani-version\": 1}", Unsupported, "JANI"),
        ("PK\x03\x04", Unsupported, "zip"),
        ("# Labels\n0=\"init\"", Syntax, "name the .tra file"),
        ("0 1 0.5\n0 0 0.5", Syntax, "the counts `states transitions`"),
        ("0 0", InvalidModel, "at least one state"),
        ("", Syntax, "empty"),
    ] {
        assert_refused(read(text), kind, words);
    }
    assert_refused(read(tar([("a.tra", "1 0"), ("a.lab", "")])), Unsupported, "several files");
    assert_refused(read_file(samples().join("absent.drn")), Io, "absent.drn");
    assert_refused(read_file(samples()), Io, "samples");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let exported = format!("// Exported by storm\n{}", sample("pump.drn"));
    for text in [&exported, &sample("pump.tra"), &sample("rows.tra"), &sample("mrmc.tra")] {
        for length in 0..text.trim_end().len() {
            assert!(read(&text[..length]).is_err(), "{}", &text[..length]);
        }
    }
    let archive = tar([("pump.drn", &exported)]);
    let first_end_block = archive.len() - 512;
    for bytes in
        [&gzip(exported.as_bytes()), &xz(exported.as_bytes()), &gzip(&archive), &archive[..first_end_block]]
    {
        assert!(read(bytes).is_ok());
        (0..bytes.len()).for_each(|length| assert!(read(&bytes[..length]).is_err(), "{length}"));
    }
}

#[test]
fn a_damaged_checksum_is_noticed() {
    for plain in [sample("pump.drn").into_bytes(), tar([("pump.drn", sample("pump.drn"))])] {
        let mut bytes = gzip(&plain);
        let checksum = bytes.len() - 8;
        bytes[checksum] ^= 1;
        assert_refused(read(bytes), Syntax, "damaged");
    }
}

#[test]
fn a_message_holds_no_control_characters_and_stays_short() {
    let message = read(format!("1 1\n0 0 \0\u{9B}{}", "x".repeat(10_000))).unwrap_err().to_string();
    assert!(message.len() < 200 && !message.chars().any(char::is_control), "{message}");
}
