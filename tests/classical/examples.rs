//! Both examples of Aït-Salaht, Fourneau and Pekergin, and their propositions.

use crate::{assert_ends, dense, set, steps};
use chainbounds::classical::nabla::{self, Iteration, Start};
use chainbounds::classical::{forward, polyhedral};
use chainbounds::{
    ChainType, Measure, Model, ModelBuilder, Number, Optimum, Options, Reward, Status, stationary,
};

const STATIONARY: [f64; 5] = [0.299743808711, 0.018787361230, 0.150298889838, 0.292058070026, 0.239111870196];
const MTTF: [f64; 2] = [2.007216959856, 2.503852080123];

pub fn first() -> Model {
    dense(&[".6 0 .2 .2 0", ".4 .2 .1 .2 .1", ".2 .1 .2 .3 .2", ".2 0 .2 .3 .3", ".1 0 0 .4 .5"], false)
}

/// The paper's state 5 is state 4 here.
pub fn second() -> Model {
    let rows = ["1", "0 1", ".3 .1 .2 .1 .1 .2", ".2 .3 .2 .1 0 .1", ".25 .2 .1 .2 .2 0", ".1 0 .2 .1 .2 .1"];
    dense(&rows, true)
}

#[test]
fn the_first_table_by_steps_and_by_limit() {
    let table = [
        (1, [0.17, 0.0, 0.06, 0.22, 0.06]),
        (3, [0.2413, 0.0102, 0.1092, 0.2546, 0.1446]),
        (7, [0.2869, 0.0169, 0.1409, 0.2826, 0.2151]),
        (11, [0.2968, 0.0183, 0.1481, 0.2897, 0.2332]),
        (21, [0.2997, 0.0188, 0.1502, 0.2920, 0.2389]),
        (31, [0.2997, 0.0188, 0.1503, 0.2921, 0.2391]),
    ];
    let (model, start) = (first(), Start::default());
    let mut iteration = Iteration::stationary(&model, &start).unwrap();
    for (step, row) in table {
        iteration.advance(step - iteration.steps(), &Options::default()).unwrap();
        let limited = nabla::stationary(&model, &start, &steps(step)).unwrap();
        assert_eq!((&limited.values[..], limited.status), (iteration.envelope(), Status::IterationLimit));
        for (state, found) in iteration.envelope().iter().enumerate() {
            assert!((found.lower - row[state]).abs() < 5.1e-5 && found.contains(STATIONARY[state]), "{step}");
            let share = Measure::LongRunShare { states: &set(&model, &[state]) };
            assert_eq!(nabla::bound(&model, &share, Optimum::Range, &steps(step)).unwrap().at(0), *found);
        }
    }
    for (step, row) in [(1, [0.52, 0.06, 0.2, 0.36, 0.43]), (3, [0.3808, 0.0264, 0.1984, 0.328, 0.3303])] {
        let found = nabla::stationary(&model, &start, &steps(step)).unwrap().values;
        assert!(found.iter().zip(row).all(|(found, upper)| (found.upper - upper).abs() < 1e-13), "{found:?}");
    }
}

#[test]
fn every_method_finds_the_first_distribution() {
    let (model, options) = (first(), Options::with_precision(1e-12));
    for found in [
        stationary::distribution(&model, &options),
        polyhedral::stationary(&model, &options),
        nabla::stationary(&model, &Start::default(), &options),
    ] {
        let found = found.unwrap();
        assert_eq!(found.status, Status::Converged, "{}", found.method);
        found
            .values
            .iter()
            .zip(STATIONARY)
            .for_each(|(&value, known)| assert_ends(value, known, known, 2e-12));
    }
}

#[test]
fn the_callers_vectors_are_used() {
    let (model, mut start) = (first(), Start::default());
    start.a = Some(vec![0.25, 0.0, 0.0, 0.0, 0.2]);
    start.b = Some(vec![0.1, 0.0, 0.0, 0.0, 0.0]);
    let found = nabla::stationary(&model, &start, &steps(1)).unwrap().values;
    // The greater of a and a P + 0.55 b = (0.225, 0, 0.05, 0.13, 0.1).
    let expected = [0.25, 0.0, 0.05, 0.13, 0.2];
    assert!(
        found.iter().zip(expected).all(|(found, lower)| (found.lower - lower).abs() < 1e-14),
        "{found:?}"
    );
    let found = nabla::stationary(&model, &start, &Options::default()).unwrap().values;
    found.iter().zip(STATIONARY).for_each(|(&value, known)| assert_ends(value, known, known, 1e-6));
}

#[test]
fn the_second_table() {
    // The two norms are recomputed with dense matrices, since the paper prints 0.1642 for 0.164256.
    let table = [
        (3, 1.8469, 7.8571, 0.473325, 0.662350),
        (4, 1.9104, 6.7711, 0.372350, 0.600902),
        (13, 2.0062, 3.5435, 0.193382, 0.267103),
        (34, 2.0072, 2.5982, 0.164256, 0.090982),
        (64, 2.0072, 2.5078, 0.161312, 0.074528),
        (84, 2.0072, 2.5043, 0.161199, 0.073899),
    ];
    let (model, ones) = (second(), Reward::new("").with_states(vec![1.0; 6], None).unwrap());
    let target = &set(&model, &[0, 1]);
    let mut iteration =
        Iteration::measure(&model, &Measure::TimeUntil { target }, 4, &Start::default()).unwrap();
    for (step, lower, upper, excess, deficit) in table {
        iteration.advance(step - iteration.steps(), &Options::default()).unwrap();
        assert_ends(iteration.value().unwrap(), lower, upper, 5.1e-5);
        assert_ends(iteration.envelope().iter().copied().sum(), 1.0 - deficit, 1.0 + excess, 5.1e-7);
        for measure in [Measure::TimeUntil { target }, Measure::RewardUntil { reward: &ones, target }] {
            let bounds = nabla::bound(&model, &measure, Optimum::Range, &steps(step)).unwrap();
            assert_ends(bounds.at(4), lower, upper, 5.1e-5);
            assert_eq!((bounds.status(), bounds.iterations()), (Status::IterationLimit, step));
        }
    }
    assert_ends(iteration.value().unwrap(), 2.007217, 2.504328, 5.1e-7);
}

#[test]
fn both_methods_end_at_the_second_limit() {
    let model = second();
    let mttf = Measure::TimeUntil { target: &set(&model, &[0, 1]) };
    for method in [polyhedral::bound, nabla::bound] {
        let bounds = method(&model, &mttf, Optimum::Range, &Options::with_precision(1e-11)).unwrap();
        assert!(bounds.converged(), "{}", bounds.method());
        assert_ends(bounds.at(4), MTTF[0], MTTF[1], 3e-11);
        assert_ends(bounds.at(0), 0.0, 0.0, 0.0);
    }
}

#[test]
fn a_rare_loss_of_mass_keeps_its_digits() {
    // State 0 misses 1e-12, which at worst enters state 2 and stays there for 1e12 steps.
    let model = dense(&["0 .999999999999", "0 1", "0 1e-12 .999999999999"], true);
    let mttf = Measure::TimeUntil { target: &set(&model, &[1]) };
    let bounds = polyhedral::bound(&model, &mttf, Optimum::Range, &Options::default()).unwrap();
    assert!(bounds.converged() && bounds.at(0).contains(1.0) && bounds.at(0).contains(2.0));
    assert_ends(bounds.at(0), 1.0, 2.0, 2e-6);
}

#[test]
fn a_set_too_large_to_keep_gives_the_same_steps() {
    // Every state is alike, so each step has a closed form: X = 0.9 (1 - 0.5^(k+1)) in state 0 of L^1.
    let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(true);
    for state in 0..1100 {
        builder.add(state, 0, 0.45).unwrap();
        builder.add(state, state, 0.5).unwrap();
    }
    let mut iteration = Iteration::stationary(&builder.build(1100).unwrap(), &Start::default()).unwrap();
    for step in 1..=2 {
        iteration.advance(1, &Options::default()).unwrap();
        assert!((iteration.envelope()[0].lower - 0.9 * (1.0 - 0.5f64.powi(step + 1))).abs() < 1e-11);
    }
}

#[test]
fn the_propositions() {
    let (model, options) = (second(), Options::default());
    let initial = [0.0, 0.0, 0.0, 0.0, 0.75, 0.0].map(Number::from);
    // Three quarters of the row of state 4, which leaves 0.2875 of the mass unplaced.
    let after_one = forward::distribution(&model, &initial, 1, &options).unwrap().values;
    for (found, lower) in after_one.into_iter().zip([0.1875, 0.15, 0.075, 0.15, 0.15, 0.0]) {
        assert_ends(found, lower, lower + 0.2875, 1e-14);
    }
    let absorbed = forward::absorption(&model, &initial, 1, &options).unwrap().values;
    assert_ends(absorbed[0], 0.1875, 0.85, 1e-14);
    assert_ends(absorbed[1], 0.15, 0.8125, 1e-14);
    assert_ends(absorbed[4], 0.0, 0.0, 0.0);
    // In the limit, from a known start, the bounds are the sharp ones.
    let initial = [0.0, 0.0, 0.0, 0.0, 1.0, 0.0].map(Number::from);
    let absorbed = forward::absorption(&model, &initial, u64::MAX, &options).unwrap().values;
    let sharp =
        chainbounds::bound(&model, &Measure::reach(&set(&model, &[0])), Optimum::Range, &options).unwrap();
    assert_ends(absorbed[0], sharp.at(4).lower, sharp.at(4).upper, 1e-6);
}
