//! Which files are read with a `.tra`.

use crate::support::*;
use chainbounds::ErrorKind::{InvalidArgument, InvalidModel, Io, Syntax};
use chainbounds::format::read_model;

const CHAIN: &str = "2 1\n0 1 1";

fn state_rewards(name: &str) -> String {
    format!("# Reward structure \"{name}\"\n2 1\n0 1")
}

#[test]
fn found_by_stem_in_either_case_and_compressed() {
    let names = [
        ("pump.tra", "a.b.tra.gz"),
        ("pump.lab", "a.b.LAB"),
        ("pump.srew", "a.b.srew.xz"),
        ("pump.trew", "a.b.trew"),
    ];
    let folder = folder_with(names.map(|(from, to)| (to, gzip(sample(from).as_bytes()))));
    assert_eq!(contents(&read_file(folder.path().join("a.b.tra.gz")).unwrap()), pump());
}

#[test]
fn numbered_rewards_come_in_order() {
    let names: Vec<_> = (1..=11).map(|number| format!("r{number}")).collect();
    let files = names.iter().zip(1..).map(|(name, number)| (format!("m{number}.srew"), state_rewards(name)));
    let folder = folder_with(files.chain([("m.tra".into(), CHAIN.into())]));
    assert_eq!(reward_names(&read_file(folder.path().join("m.tra")).unwrap()), names);

    std::fs::write(folder.path().join("m.srew"), state_rewards("old")).unwrap();
    assert_refused(read_file(folder.path().join("m.tra")), InvalidArgument, "with and without a number");
}

#[test]
fn the_files_of_another_model_are_left_alone() {
    let rewards = state_rewards("other");
    let folder = folder_with([("m.tra", CHAIN), ("m1.tra", CHAIN), ("m1.srew", &rewards)]);
    assert!(read_file(folder.path().join("m.tra")).unwrap().rewards().is_empty());

    let folder =
        folder_with([("m.drn", sample("pump.drn")), ("m.pexp", sample("pump.pexp")), ("m.lab", "?".into())]);
    for name in ["m.drn", "m.pexp"] {
        assert_eq!(contents(&read_file(folder.path().join(name)).unwrap()), pump());
    }
}

#[test]
fn named_files_replace_those_beside() {
    let folder = folder_with([("m.tra", sample("pump.tra")), ("m.lab", "?".into()), ("m.srew", "?".into())]);
    let named = options(|options| {
        options.label_file = Some(samples().join("storm.lab"));
        options.state_reward_files = vec![samples().join("pump.srew")];
        options.transition_reward_files = vec![samples().join("rows.trew")];
    });
    assert_eq!(contents(&read_model(folder.path().join("m.tra"), &named).unwrap()), pump());
}

#[test]
fn halves_with_different_names_stay_apart() {
    let transition_rewards = "# Reward structure \"b\"\n2 1\n0 1 5";
    let folder =
        folder_with([("m.tra", CHAIN), ("m.srew", &state_rewards("a")), ("m.trew", transition_rewards)]);
    assert_eq!(reward_names(&read_file(folder.path().join("m.tra")).unwrap()), ["a", "b"]);
}

#[test]
fn an_error_names_the_file_at_fault() {
    let folder = folder_with([("m.tra", CHAIN), ("m.lab", "0=\"init\"\n7: 0")]);
    assert_refused(read_file(folder.path().join("m.tra")), InvalidModel, "m.lab, line 2: the state index 7");
    let with_labels = |name| {
        read_model(
            samples().join("pump.drn"),
            &options(|options| options.label_file = Some(samples().join(name))),
        )
    };
    assert_refused(with_labels("absent.lab"), Io, "absent.lab");
    assert_refused(with_labels("pump.srew"), Syntax, "expected labels, but the file holds state rewards");
}
