//! What each text format can say.

use crate::support::*;
use chainbounds::format::read_model_from;
use chainbounds::{ChainType, Number};

#[test]
fn every_sample_holds_the_same_chain() {
    for name in SAMPLES {
        let model = read_file(samples().join(name)).unwrap();
        assert_eq!(contents(&model), pump(), "{name}");
        assert_eq!(reward_names(&model), [if name == "mrmc.tra" { "" } else { "cost" }], "{name}");
    }
}

#[test]
fn variables_come_from_the_state_file() {
    for name in ["pump.tra", "pump.pexp"] {
        let model = read_file(samples().join(name)).unwrap();
        assert_eq!(model.valuations().unwrap().describe(3), "(wear=-1, on=false)");
    }
}

#[test]
fn fractions_and_decimals_keep_their_digits() {
    let model =
        read("2 2\n0 0 [0.1,1/3]\n0 1 [2/3,90000000000000000000001/100000000000000000000000]").unwrap();
    let row: Vec<_> = model.row(0).collect();
    let tenth = row[0].lower.enclosure();
    assert!(tenth.lower < 0.1 && tenth.upper == 0.1, "one tenth is below the double 0.1");
    assert!(row[0].upper > Number::from(1.0 / 3.0) && row[1].lower > Number::from(2.0 / 3.0));
    assert!(row[1].upper < Number::from(0.9));
}

#[test]
fn the_caller_states_what_the_file_does_not() {
    let text = b"2 2\n0 1 0.5\n1 0 0.25\n";
    let rates = read_model_from(&text[..], &options(|options| options.chain_type = Some(ChainType::Ctmc)));
    assert_eq!(rates.unwrap().chain_type(), ChainType::Ctmc);
    let lower = read_model_from(&text[..], &options(|options| options.lower_only = true));
    assert!(lower.unwrap().is_lower_only());
    assert_eq!(read("ctmc\n0 1 3").unwrap().chain_type(), ChainType::Ctmc);
}

#[test]
fn initial_states() {
    let initial = |text: &str| read(text).unwrap().initial().iter().collect::<Vec<_>>();
    assert_eq!(initial("3 1\n0 1 1"), [0]);
    assert_eq!(initial("3 1\n- 1 -\n- 2 -\n0 1 1"), [1, 2]);
    assert_eq!(initial("3 1\n- 2 -\n0 1 1\n# Labels\n0=\"init\"\n2: 0"), [2]);
    assert_eq!(initial("3 1\n0 1 1\n# Labels\n0=\"init\" 1=\"goal\"\n2: 1"), [0]);
    assert_eq!(initial("@nr_states 2\n@model\nstate 0\nstate 1 INIT"), [1]);
}

#[test]
fn rewards_of_a_repeated_pair_go_by_order() {
    let model = read("2 3\n0 1 .5 b\n0 0 .25\n0 1 .25 a\n# Transition rewards\n2 2\n0 1 0\n0 1 7").unwrap();
    assert_eq!(contents(&model).transitions[1..3], [(0, 1, (0.5, 0.5)), (0, 1, (0.25, 0.25))]);
    assert_eq!(contents(&model).rewards[0][1], points(&[0.0, 0.0, 7.0, 0.0]));
}

#[test]
fn drn_with_intervals_everywhere() {
    let text = "@type: CTMC\n@reward_models\na b\n@nr_states\n2\n@model\n\
                state 0 ![3, 5] \"two words\" [[1, 2], 0]\naction go on [0, [3, 4]]\n1 : (1, 2]\n0 : [2, 3]\n\
                state 1 !0";
    let found = contents(&read(text).unwrap());
    assert_eq!(found.transitions, [(0, 0, (2.0, 3.0)), (0, 1, (1.0, 2.0))]);
    assert_eq!(found.labels["two words"], [0]);
    assert_eq!((found.rewards[0][0][0], &found.rewards[1][1][..]), ((1.0, 2.0), &[(3.0, 4.0); 2][..]));
}

#[test]
fn unnamed_reward_structures_in_drn() {
    for (comment, line, list, names) in [
        ("", " s r ", "1, 2, 3", &["", "s", "r"][..]),
        ("// Exported by prism", " s r", "1, 2, 3", &["", "s", "r"]),
        ("// Exported by prism", "s ", "1, 2", &["s", ""]),
        ("", "s  ", "1, 2", &["s", ""]),
        ("", " ", "1", &[""]),
        ("", "  s   r  ", "1, 2", &["s", "r"]),
    ] {
        let text =
            format!("{comment}\n@reward_models\n{line}\n@nr_states\n1\n@model\nstate 0 [{list}]\n0 : 1");
        assert_eq!(reward_names(&read(text).unwrap()), names, "{line:?}");
    }
}

#[test]
fn an_mdp_without_a_choice_is_a_chain() {
    assert_eq!(contents(&read(sample("pump.drn").replace("DTMC", "MDP")).unwrap()), pump());
    for text in ["mdp\n0 0 1 1\n1 0 0 1", "2 2 2\n0 0 1 [1.0e0,1.0]\n1 0 0 [1.0,1.0]"] {
        assert_eq!(contents(&read(text).unwrap()).transitions, [(0, 1, (1.0, 1.0)), (1, 0, (1.0, 1.0))]);
    }
}
