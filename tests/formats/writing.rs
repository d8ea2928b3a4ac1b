//! What is written reads back unchanged, and a failure leaves the old files.

use crate::support::*;
use chainbounds::ErrorKind::{InvalidArgument, Io, Unsupported};
use chainbounds::format::{read_model, read_model_from, write_atomically, write_model};
use chainbounds::{ChainType, Error, Model, ModelBuilder, Reward, StateSet, Valuations, Variable};
use fastrand::Rng;

fn random_chain(rng: &mut Rng) -> Model {
    let (states, chain_type) = (rng.usize(1..7), [ChainType::Dtmc, ChainType::Ctmc][rng.usize(..2)]);
    let lower_only = chain_type == ChainType::Dtmc && rng.u8(..5) == 0;
    let spread = [0.0, 0.0, 0.3, 1.0][rng.usize(..4)];
    let mut builder = ModelBuilder::new(chain_type).lower_only(lower_only);
    for source in 0..states {
        let size = |rng: &mut Rng| [1.0, 1.0, 1e-7, 1e-250, 1e20][rng.usize(..5)];
        let weights: Vec<_> = (0..rng.usize(..5)).map(|_| (0.1 + rng.f64()) * size(rng)).collect();
        let total = if chain_type == ChainType::Dtmc { weights.iter().sum() } else { 1.0 };
        for value in weights.iter().map(|weight| weight / total) {
            builder
                .add_interval(source, rng.usize(..states), value * (1.0 - spread), value * (1.0 + spread))
                .unwrap();
        }
    }
    builder.build(states).unwrap()
}

/// With `by_row`, all transitions of a state earn the same, as DRN needs.
fn random_reward(rng: &mut Rng, name: &str, model: &Model, by_row: bool) -> Reward {
    let width = [0.0, 0.0, 0.1][rng.usize(..3)];
    let mut draw = |count: usize| -> Vec<f64> {
        (0..count).map(|_| (rng.f64() - 0.3) * [0.0, 0.0, 1.0, 1e-30, 1e30][rng.usize(..5)]).collect()
    };
    let (on_states, on_rows) = (draw(model.states()), draw(model.states()));
    let spread = on_rows.iter().enumerate().flat_map(|(state, &value)| model.row(state).map(move |_| value));
    let on_transitions = if by_row { spread.collect() } else { draw(model.stored_transitions()) };
    let upper = |lower: &[f64]| Some(lower.iter().map(|value| value + width).collect());
    let reward = Reward::new(name).with_states(on_states.clone(), upper(&on_states)).unwrap();
    if by_row && model.is_lower_only() {
        return reward;
    }
    reward.with_transitions(on_transitions.clone(), upper(&on_transitions)).unwrap()
}

fn random_model(rng: &mut Rng, by_row: bool) -> Model {
    let mut model = random_chain(rng);
    let states = model.states();
    model
        .set_label(
            "init",
            StateSet::from_indices(states, [rng.usize(..states), rng.usize(..states)]).unwrap(),
        )
        .unwrap();
    for name in ["goal", "two words", "größer", "#1", "[x]", "!a", "state", "Init"] {
        if rng.bool() {
            model.set_label(name, StateSet::from_fn(states, |_| rng.bool()).unwrap()).unwrap();
        }
    }
    for name in ["", "cost", "", "Zeit_µs", ""] {
        if rng.bool() {
            model.add_reward(random_reward(rng, name, &model, by_row)).unwrap();
        }
    }
    if !by_row && rng.bool() {
        let variables =
            [("x", false), ("on", true)].map(|(name, boolean)| Variable { name: name.into(), boolean });
        let values = (0..states).flat_map(|_| [rng.i64(..), rng.i64(0..2)]).collect();
        model.set_valuations(Valuations::new(variables.into(), values).unwrap()).unwrap();
    }
    model
}

#[test]
fn what_is_written_reads_back() {
    let mut rng = Rng::with_seed(7);
    for name in ["m.tra", "m.pexp", "m.drn"].repeat(50) {
        let (model, folder) = (random_model(&mut rng, name == "m.drn"), tempfile::tempdir().unwrap());
        let path = folder.path().join(name);
        write_model(&path, &model).unwrap();
        let again =
            read_model(&path, &options(|options| options.lower_only = model.is_lower_only())).unwrap();
        assert_eq!(contents(&again), contents(&model), "{}", std::fs::read_to_string(&path).unwrap());
        assert_eq!((reward_names(&again), again.valuations()), (reward_names(&model), model.valuations()));
    }
}

#[test]
fn the_text_is_what_prism_writes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pump.pexp");
    write_model(&path, &read(sample("pump.pexp")).unwrap()).unwrap();
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        sample("pump.pexp").replace(" wear", "").replace(" mend", "")
    );
}

#[test]
fn drn_averages_the_rewards_of_a_row_only_if_the_weights_are_known() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.drn");
    let with_rate = |rate| read(format!("ctmc\n0 0 1\n0 1 {rate}\n# Transition rewards\n0 1 8")).unwrap();
    write_model(&path, &with_rate("3")).unwrap();
    assert_refused(write_model(&path, &with_rate("[2,3]")), Unsupported, "state 0: DRN cannot hold");
    let open_row = b"2 1\n0 0 0.5\n# Transition rewards\n2 1\n0 0 8";
    let open_row = read_model_from(&open_row[..], &options(|options| options.lower_only = true)).unwrap();
    assert_refused(write_model(&path, &open_row), Unsupported, "state 0: DRN cannot hold");
    assert_eq!(contents(&read_file(&path).unwrap()).rewards[0][1], points(&[6.0, 6.0]));
    assert_eq!(file_names(folder.path()), ["m.drn"]);
}

#[test]
fn state_rewards_alone_get_no_file_of_transition_rewards() {
    let folder = tempfile::tempdir().unwrap();
    let model = read(b"2 1\n0 1 1\n# State rewards\n2 1\n0 8").unwrap();
    write_model(folder.path().join("m.tra"), &model).unwrap();
    assert_eq!(file_names(folder.path()), ["m.lab", "m.srew", "m.tra"]);
    assert_eq!(contents(&read_file(folder.path().join("m.tra")).unwrap()).rewards, contents(&model).rewards);
}

#[test]
fn a_failure_leaves_the_old_files() {
    let folder = folder_with([("m.tra", "old"), ("m.lab", "old")]);
    let (path, mut model) = (folder.path().join("m.tra"), read(sample("pump.pexp")).unwrap());
    let half_written = write_atomically(&path, |out| {
        out.write_all(&[b'x'; 200_000])?;
        Err(Error::new(Io, "the disk is full"))
    });
    assert_refused(half_written, Io, "m.tra: the disk is full");
    std::fs::create_dir(folder.path().join("m.trew")).unwrap();
    assert_refused(write_model(&path, &model), Io, "m.trew");
    assert_refused(write_model(folder.path().join("m.umb"), &model), Unsupported, "not written");
    model.set_label("a\" 9=\"b", model.initial().clone()).unwrap();
    assert_refused(write_model(&path, &model), Unsupported, "cannot be written");

    assert_eq!(file_names(folder.path()), ["m.lab", "m.tra", "m.trew"]);
    assert!(["m.tra", "m.lab"].iter().all(|name| std::fs::read(folder.path().join(name)).unwrap() == b"old"));
}

#[test]
fn files_of_other_models_are_neither_adopted_nor_replaced() {
    let folder = folder_with([("m.sta", "old"), ("n1.tra", "old"), ("n1.srew", "old")]);
    let mut model = read(sample("pump.drn")).unwrap();
    assert_refused(
        write_model(folder.path().join("m.tra"), &model),
        InvalidArgument,
        "m.sta would be read with it",
    );
    model.add_reward(Reward::new("second")).unwrap();
    assert_refused(write_model(folder.path().join("n.tra"), &model), InvalidArgument, "n1.tra");
    assert_eq!(file_names(folder.path()), ["m.sta", "n1.srew", "n1.tra"]);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder_with([("file", "old"), ("ordinary", "")]);
    let at = |name: &str| folder.path().join(name);
    let mode = |name| at(name).metadata().unwrap().permissions().mode() & 0o777;
    std::fs::set_permissions(at("file"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("file", at("link")).unwrap();
    for name in ["link", "new"] {
        write_atomically(at(name), |out| Ok(out.write_all(b"new")?)).unwrap();
    }
    assert!(at("link").is_symlink() && std::fs::read(at("file")).unwrap() == b"new");
    assert_eq!((mode("file"), mode("new")), (0o640, mode("ordinary")));
}
