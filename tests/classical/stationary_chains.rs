//! Stationary distributions with closed forms: long, stiff, periodic, reducible and tangled chains.

use crate::{assert_ends, dense, set, steps};
use chainbounds::{ChainType, Interval, Model, ModelBuilder, Options, Status, stationary};

fn birth_death(states: usize, up: impl Fn(usize) -> [f64; 2], down: impl Fn(usize) -> f64) -> Model {
    let mut builder = ModelBuilder::new(ChainType::Ctmc);
    for state in 1..states {
        builder.add_interval(state - 1, state, up(state - 1)[0], up(state - 1)[1]).unwrap();
        builder.add(state, state - 1, down(state)).unwrap();
    }
    builder.build(states).unwrap()
}

/// `known` may be off by its own rounding.
#[track_caller]
fn assert_encloses(found: Interval, known: f64) {
    let holds = found.lower <= known * (1.0 + 1e-12) && known * (1.0 - 1e-12) <= found.upper;
    assert!(holds && found.relative_width() <= 1e-6, "{found} for {known}");
}

#[test]
fn a_queue_whose_tail_underflows() {
    for (up, down) in [(1.0, 2.0), (2.0, 1.0)] {
        let model = birth_death(5000, |_| [up; 2], |_| down);
        let mut found = stationary::distribution(&model, &Options::default()).unwrap();
        assert_eq!((found.status, found.iterations), (Status::PrecisionLimit, 0));
        if up > down {
            found.values.reverse();
        }
        (0..800).for_each(|state| assert_encloses(found.values[state], 0.5f64.powi(state as i32 + 1)));
        assert!(
            found.values[1100..]
                .iter()
                .all(|value| value.lower == 0.0 && (1e-323..1e-270).contains(&value.upper))
        );
    }
}

#[test]
fn two_halves_that_switch_once_in_a_trillion_jumps() {
    let rate = |state: usize| if state == 9 { 1e-12 } else { 1.0 };
    let model = birth_death(20, |state| [rate(state); 2], |state| if state == 10 { 3e-12 } else { 1.0 });
    let found = stationary::distribution(&model, &Options::default()).unwrap();
    assert_eq!((found.status, found.iterations), (Status::Converged, 0));
    (0..20).for_each(|state| assert_encloses(found.values[state], if state < 10 { 0.075 } else { 0.025 }));
}

#[test]
fn closed_classes_are_weighted_by_the_chance_of_ending_there() {
    let mut model = dense(&[".5 .125 0 .375", "0 0 1", "0 1", "0 0 0 1", "0 0 0 0 1"], false);
    let found = stationary::distribution(&model, &Options::default()).unwrap();
    assert_eq!((found.status, found.iterations), (Status::Converged, 0));
    found
        .values
        .iter()
        .zip([0.0, 0.125, 0.125, 0.75, 0.0])
        .for_each(|(&value, known)| assert_encloses(value, known));
    model.set_label("init", set(&model, &[0, 2])).unwrap();
    let found = stationary::distribution(&model, &Options::default()).unwrap();
    assert_ends(found.values[1], 0.125, 0.5, 1e-9);
    assert_ends(found.values[3], 0.0, 0.75, 1e-9);
}

#[test]
fn a_chain_too_tangled_to_eliminate() {
    // Flows along random permutations balance, so each state's probability is its chosen weight.
    let (states, mut rng) = (8000, fastrand::Rng::with_seed(4));
    let weights: Vec<f64> = (0..states).map(|_| 2f64.powi(-rng.i32(0..60))).collect();
    let (mut builder, mut targets) = (ModelBuilder::new(ChainType::Ctmc), Vec::from_iter(0..states));
    for flow in [1.0, 2.0, 3.0, 5.0] {
        rng.shuffle(&mut targets);
        (0..states).for_each(|state| builder.add(state, targets[state], flow / weights[state]).unwrap());
    }
    let found = stationary::distribution(&builder.build(states).unwrap(), &Options::default()).unwrap();
    assert_eq!((found.status, found.iterations), (Status::Converged, 0));
    let total: f64 = weights.iter().sum();
    found.values.iter().zip(&weights).for_each(|(&value, weight)| assert_encloses(value, weight / total));
}

#[test]
fn states_that_are_not_solved_get_bounds_from_their_neighbours() {
    let model = birth_death(30, |_| [0.1, 0.11], |_| 1.0);
    let found = stationary::distribution(&model, &steps(2)).unwrap();
    assert_eq!(found.status, Status::IterationLimit);
    assert_ends(found.values[0], 0.89, 0.9, 1e-6);
    for (state, value) in found.values.iter().enumerate().take(12).skip(1) {
        let [least, most] = [0.1f64, 0.11].map(|load| (1.0 - load) * load.powi(state as i32));
        assert!(value.lower <= least && most <= value.upper, "{state}: {value}");
        assert!(least < 2.0 * value.lower && value.upper < 2.0 * most, "{state}: {value}");
    }
}
