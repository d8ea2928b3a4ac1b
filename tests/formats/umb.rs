//! UMB archives, made here member by member.

use crate::support::*;
use chainbounds::ErrorKind::{self, InvalidModel, LimitExceeded, Syntax, Unsupported};
use chainbounds::format::read_model_from;
use chainbounds::{ChainType, Model, Number, Result};
use serde_json::{Value, json};
use std::collections::BTreeMap;

const PROBABILITIES: &str = "branch-to-probability.bin";

struct Archive {
    index: Value,
    arrays: BTreeMap<String, Vec<u8>>,
}

fn whole(values: &[i64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

impl Archive {
    fn pump() -> Self {
        let index = json!({
            "format-version": 1,
            "transition-system": {"time": "discrete", "#players": 0, "#states": 4, "#initial-states": 1,
                "#choices": 4, "#branches": 7, "branch-probability-type": {"type": "double"}},
            "annotations": {
                "aps": {"up": {"applies-to": ["states"]}, "ap_2": {"alias": "down", "applies-to": ["states"]}},
                "rewards": {"cost": {"applies-to": ["states", "choices", "branches"], "type": {"type": "double"}}}}
        });
        let arrays = [
            ("choice-to-branches.bin", whole(&[0, 2, 5, 6, 7])),
            ("branch-to-target.bin", whole(&[1, 0, 0, 2, 3, 1, 3])),
            (PROBABILITIES, doubles(&[0.1, 0.9, 0.5, 0.25, 0.25, 1.0, 1.0])),
            ("state-is-initial.bin", whole(&[0b0010])),
            ("annotations/aps/up/states/values.bin", whole(&[0b0011])),
            ("annotations/aps/ap_2/states/values.bin", whole(&[0b1000])),
            ("annotations/rewards/cost/states/values.bin", doubles(&[0.0, 0.5, -2.0, 0.0])),
            ("annotations/rewards/cost/choices/values.bin", doubles(&[1.5, 0.0, 0.0, 0.0])),
        ];
        Self { index, arrays: arrays.map(|(name, bytes)| (name.to_owned(), bytes)).into() }
    }

    fn system(mut self, key: &str, value: Value) -> Self {
        self.index["transition-system"][key] = value;
        self
    }

    fn array(mut self, name: &str, bytes: Vec<u8>) -> Self {
        self.arrays.insert(name.to_owned(), bytes);
        self
    }

    fn probabilities(self, value_type: Value, bytes: Vec<u8>) -> Self {
        self.system("branch-probability-type", value_type).array(PROBABILITIES, bytes)
    }

    fn continuous(self, exit_rates: &[f64]) -> Self {
        let typed =
            self.system("time", json!("stochastic")).system("exit-rate-type", json!({"type": "double"}));
        typed.array("state-to-exit-rate.bin", doubles(exit_rates))
    }

    fn members(self) -> impl DoubleEndedIterator<Item = (String, Vec<u8>)> {
        [("index.json".to_owned(), self.index.to_string().into_bytes())].into_iter().chain(self.arrays)
    }

    fn read(self) -> Result<Model> {
        read(tar(self.members()))
    }
}

#[test]
fn plain_compressed_and_in_any_order() {
    let plain = tar(Archive::pump().members());
    for bytes in [gzip(&plain), xz(&plain), plain, tar(Archive::pump().members().rev())] {
        let model = read(bytes).unwrap();
        assert_eq!((contents(&model), reward_names(&model)), (pump(), vec!["cost"]));
    }
}

#[test]
fn rationals_of_any_width() {
    let fractions = [(1, 10), (9, 10), (1, 2), (1, 4), (1, 4), (1, 1), (1, 1)];
    let narrow = whole(&fractions.map(|(top, bottom)| [top, bottom]).concat());
    let wide = whole(&fractions.map(|(top, bottom)| [0, top, 0, bottom]).concat());
    let intervals = whole(&fractions.map(|(top, bottom)| [top, bottom, top, bottom]).concat());
    for (name, size, bytes) in
        [("rational", 128, narrow), ("rational", 256, wide), ("rational-interval", 256, intervals)]
    {
        let model = Archive::pump().probabilities(json!({"type": name, "size": size}), bytes).read().unwrap();
        assert_eq!(contents(&model), pump());
        assert!(model.row(0).nth(1).unwrap().lower < Number::from(0.1), "one tenth is below the double 0.1");
    }
}

#[test]
fn rates_are_probabilities_times_exit_rates() {
    let ends = doubles(&[0.25, 0.5, 0.5, 0.75, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25, 1.0, 1.0, 1.0, 1.0]);
    let archive = Archive::pump().probabilities(json!({"type": "double-interval"}), ends);
    let model = archive.continuous(&[4.0, 5e-324, 3.0, 0.0]).read().unwrap();
    let found = contents(&model);
    assert_eq!(
        (found.chain_type, &found.transitions[..2]),
        (ChainType::Ctmc, &[(0, 0, (2.0, 3.0)), (0, 1, (1.0, 2.0))][..])
    );
    assert!(model.row(1).all(|step| step.lower.value() > 0.0), "underflow must not remove a transition");
}

#[test]
fn rewards_on_choices_and_branches_add_up() {
    let on_branches = doubles(&[10.0, 20.0, 0.0, 0.0, 3.0, 0.0, 0.0]);
    let model =
        Archive::pump().array("annotations/rewards/cost/branches/values.bin", on_branches).read().unwrap();
    assert_eq!(contents(&model).rewards[0][1], points(&[21.5, 11.5, 0.0, 0.0, 3.0, 0.0, 0.0]));
}

#[test]
fn refusals() {
    let pump = Archive::pump;
    let first_is = |value| doubles(&[value, 0.9, 0.5, 0.25, 0.25, 1.0, 1.0]);
    let cases: [(Archive, ErrorKind, &str); _] = [
        (pump().system("#choices", json!(5)), Unsupported, "an MDP"),
        (
            pump().array("state-to-choices.bin", whole(&[0, 2, 2, 3, 4])),
            Unsupported,
            "state 0: this is an MDP",
        ),
        (pump().system("#observations", json!(2)), Unsupported, "a POMDP"),
        (pump().system("time", json!("urgent-stochastic")), Unsupported, "a Markov automaton"),
        (pump().system("#states", json!(4_000_000_000u64)), LimitExceeded, "4000000000 states"),
        (pump().system("#states", json!(900_000_000)), LimitExceeded, "isolated states"),
        (pump().system("#branches", json!(1_900_000_000)), Syntax, "branch-to-target.bin has 56 bytes"),
        (pump().system("#states", json!("four")), Syntax, "index.json is not a UMB index"),
        (pump().system("#initial-states", json!(2)), Syntax, "declares 2 initial states"),
        (pump().array("choice-to-branches.bin", whole(&[0, 5, 2, 6, 7])), Syntax, "does not ascend"),
        (pump().array("branch-to-target.bin", whole(&[4; 7])), InvalidModel, "state 0: the state index 4"),
        (pump().array(PROBABILITIES, first_is(f64::NAN)), InvalidModel, "NaN"),
        (pump().array(PROBABILITIES, first_is(0.5)), InvalidModel, "state 0: the probabilities sum to 1.4"),
        (
            pump().array(PROBABILITIES, first_is(0.5)).continuous(&[1.0; 4]),
            InvalidModel,
            "exit rate disagrees",
        ),
        (pump().continuous(&[1.0, -1.0, 1.0, 1.0]), InvalidModel, "state 1: the exit rate"),
        (pump().probabilities(json!({"type": "rational"}), whole(&[0; 14])), InvalidModel, "denominator 0"),
        (pump().probabilities(json!({"type": "double", "size": 32}), vec![]), Unsupported, "32 bits"),
    ];
    for (archive, kind, words) in cases {
        assert_refused(archive.read(), kind, words);
    }
    let open_row = tar(pump().array(PROBABILITIES, first_is(0.0)).members());
    let lower_only = options(|options| options.lower_only = true);
    assert_refused(read_model_from(&open_row[..], &lower_only), Unsupported, "state 0: a lower-only row");
    assert_refused(read(tar(pump().members().skip(1))), Syntax, "lacks index.json");
    assert_refused(read(tar([("index.json", r#"{"format-version": 2}"#)])), Unsupported, "version 2");
}

/// An absent member means zeros, so a cut between members must not pass.
#[test]
fn an_archive_cut_between_members_is_refused() {
    let bytes = tar(Archive::pump().members());
    for length in (512..bytes.len() - 512).step_by(512) {
        assert_refused(read(&bytes[..length]), Syntax, "cut off");
    }
}
