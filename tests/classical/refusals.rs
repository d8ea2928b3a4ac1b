//! What the methods refuse, and what they give when they are stopped.

use crate::examples::{first, second};
use crate::{assert_ends, dense, set};
use chainbounds::classical::nabla::{self, Iteration, Start};
use chainbounds::classical::{conditional, forward, polyhedral};
use chainbounds::{
    ChainType, Error, ErrorKind, Measure, ModelBuilder, Number, Optimum, Options, Result, Reward, Status,
    stationary,
};
use std::time::Duration;

#[track_caller]
fn refused<T>(outcome: Result<T>, kind: ErrorKind, words: &str) -> Error {
    let error = outcome.err().expect("an error");
    assert!(error.kind() == kind && error.message().contains(words), "{error}");
    error
}

#[test]
fn a_zero_nabla_names_a_method_that_applies() {
    let (ring, options) = (dense(&["0 .9", "0 0 1", "1"], true), Options::default());
    let states = &set(&ring, &[2]);
    for measure in [Measure::LongRunShare { states }, Measure::TimeUntil { target: states }] {
        refused(
            nabla::bound(&ring, &measure, Optimum::Range, &options),
            ErrorKind::Unsupported,
            "polyhedral",
        );
        assert!(polyhedral::bound(&ring, &measure, Optimum::Range, &options).unwrap().converged());
    }
    // Where every row misses mass, each chain of Algorithm 2 has its own positive column.
    let leaky = dense(&["0 .5", ".5"], true);
    assert_ends(
        nabla::stationary(&leaky, &Start::default(), &options).unwrap().values[0],
        1.0 / 3.0,
        2.0 / 3.0,
        1e-6,
    );
}

#[test]
fn nabla_goes_on_while_a_small_measure_has_no_digits() {
    let (mut builder, mut options) = (ModelBuilder::new(ChainType::Dtmc), Options::default());
    for state in 0..30 {
        builder.add(state, 0, 0.5).unwrap();
        builder.add(state, (state + 1).min(29), 0.5).unwrap();
    }
    let streak = builder.build(30).unwrap();
    let states = &set(&streak, &[29]);
    options.focus = Some(streak.initial().clone());
    for (measure, truth) in [
        (Measure::LongRunShare { states }, 0.5f64.powi(29)),
        (Measure::TimeUntil { target: states }, 1073741822.0),
    ] {
        let found = nabla::bound(&streak, &measure, Optimum::Range, &options).unwrap();
        assert!(found.at(0).contains(truth) && found.at(0).relative_width() < 1e-3, "{}", found.at(0));
        assert!(!found.converged() || found.at(0).relative_width() < 1e-5);
    }
}

#[test]
fn a_fast_state_outside_the_subset_costs_no_digits() {
    let mut builder = ModelBuilder::new(ChainType::Ctmc);
    builder.add(0, 1, 1e-200).unwrap();
    builder.add(2, 0, 1e200).unwrap();
    let (model, reward) =
        (builder.build(3).unwrap(), Reward::new("").with_states(vec![1.0, 3.0, 0.0], None).unwrap());
    let found = conditional::sharp(&model, &set(&model, &[0, 1]), &reward, &Options::default()).unwrap();
    assert_ends(found.value, 3.0, 3.0, 1e-5);
}

#[test]
fn other_measures_and_negative_totals() {
    let (model, options) = (second(), Options::default());
    let (target, reward) =
        (&set(&model, &[0, 1]), &Reward::new("").with_states(vec![-1.0; 6], None).unwrap());
    for method in [polyhedral::bound, nabla::bound] {
        refused(
            method(&model, &Measure::reach(target), Optimum::Max, &options),
            ErrorKind::Unsupported,
            "auto",
        );
        let total = method(&model, &Measure::RewardUntil { reward, target }, Optimum::Max, &options);
        assert_eq!(refused(total, ErrorKind::Unsupported, "negative").state(), Some(2));
    }
}

#[test]
fn wrong_starting_vectors() {
    for (a, b, words) in [
        (None, Some(vec![0.1; 5]), "above the minimum"),
        (None, Some(vec![0.0; 5]), "must not be 0"),
        (None, Some(vec![0.1]), "1 values for 5 states"),
        (Some(vec![f64::NAN; 5]), None, "not a probability"),
        (Some(vec![0.3; 5]), None, "more than 1"),
        (Some(vec![0.31, 0.0, 0.0, 0.0, 0.0]), None, "not below"),
    ] {
        let mut start = Start::default();
        (start.a, start.b) = (a, b);
        refused(nabla::stationary(&first(), &start, &Options::default()), ErrorKind::InvalidArgument, words);
    }
}

#[test]
fn wrong_initial_vectors() {
    for (initial, words) in
        [(&[0.5; 6][..], "more than 1"), (&[-0.1; 6], "between 0 and 1"), (&[1.0], "6 states")]
    {
        let initial: Vec<Number> = initial.iter().map(|&mass| mass.into()).collect();
        refused(
            forward::absorption(&second(), &initial, 1, &Options::default()),
            ErrorKind::InvalidArgument,
            words,
        );
    }
}

#[test]
fn the_test_of_the_lemma_names_its_row() {
    // State 2, row 1 of the subset, can only move back.
    let (model, options) = (dense(&["1", ".5 0 .5", "0 .3 .7"], false), Options::default());
    let (subset, reward) = (set(&model, &[1, 2]), Reward::indicator(&set(&model, &[1])).unwrap());
    let error =
        refused(conditional::bound(&model, &subset, &reward, &options), ErrorKind::Unsupported, "row 1 ");
    assert_eq!(error.state(), Some(2));
    assert_ends(
        conditional::sharp(&model, &subset, &reward, &options).unwrap().value,
        3.0 / 13.0,
        0.375,
        1e-6,
    );
    refused(
        conditional::sharp(&model, &set(&model, &[]), &reward, &options),
        ErrorKind::InvalidArgument,
        "empty",
    );
}

#[test]
fn a_stopped_iteration_stays_where_it_was() {
    let (mut iteration, mut no_time) =
        (Iteration::stationary(&first(), &Start::default()).unwrap(), Options::default());
    no_time.time_limit = Some(Duration::ZERO);
    iteration.advance(2, &Options::default()).unwrap();
    let before = iteration.envelope().to_vec();
    assert_eq!(iteration.advance(5, &no_time).unwrap(), Status::TimeLimit);
    assert_eq!((iteration.steps(), iteration.envelope()), (2, &before[..]));
    iteration.advance(1, &Options::default()).unwrap();
    assert_ends(iteration.envelope()[0], 0.2413, 0.3808, 1e-13);
    assert_eq!(stationary::distribution(&second(), &no_time).unwrap().status, Status::TimeLimit);
}
