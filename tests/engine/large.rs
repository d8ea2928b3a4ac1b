//! Components that are too large for exact arithmetic, and have answers by symmetry.

use crate::draw::ratio;
use crate::exact::Exact;
use crate::stiff::{assert_sharp, number};
use chainbounds::{
    ChainType, Measure, Model, ModelBuilder, Optimum, Options, StateSet, Status, Window, bound,
};
use num_traits::One;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

/// Units that fail at a rate within `failure` and are each repaired at rate 1. A state is the set of failed units.
fn units(count: usize, failure: [&Exact; 2]) -> Model {
    let (mut builder, failure) = (ModelBuilder::new(ChainType::Ctmc), failure.map(number));
    for (state, unit) in (0..1 << count).flat_map(|state| (0..count).map(move |unit| (state, 1 << unit))) {
        let [lower, upper] = if state & unit == 0 { failure } else { [1.0.into(); 2] };
        builder.add_interval(state, state ^ unit, lower, upper).unwrap();
    }
    builder.build(1 << count).unwrap()
}

#[test]
fn rare_failures_of_many_units() {
    let count = 12;
    for [least, most] in
        [[ratio(1, 5), ratio(1, 4)], [ratio(1, 100), ratio(1, 50)], [ratio(1, 10_000), ratio(1, 9_000)]]
    {
        let (model, down) =
            (units(count, [&least, &most]), StateSet::from_indices(1 << count, [(1 << count) - 1]).unwrap());
        for (optimum, opposite, rate) in
            [(Optimum::Min, Optimum::Max, &least), (Optimum::Max, Optimum::Min, &most)]
        {
            let unavailability = (rate / (rate + Exact::one())).pow(count as i32);
            assert_sharp(&model, Measure::LongRunShare { states: &down }, optimum, &unavailability);
            // The number of failed units is a birth-death chain.
            let mut passage = ratio(0, 1);
            let passages = (0..count as i64).map(|failed| {
                passage =
                    (Exact::one() + &passage * ratio(failed, 1)) / (rate * ratio(count as i64 - failed, 1));
                passage.clone()
            });
            assert_sharp(&model, Measure::TimeUntil { target: &down }, opposite, &passages.sum());
        }
    }
}

/// A walk on a ring-shaped strip, from its middle. It steps along the strip freely, and across it with a drift.
fn strip(length: usize, around: usize) -> (Model, StateSet) {
    let mut builder = ModelBuilder::new(ChainType::Dtmc);
    let state =
        |across: usize, along: usize| (across + length / 2 + 1) % (length + 1) * around + along % around;
    let [least, most] = [ratio(24, 100), ratio(26, 100)].map(|bound| number(&bound));
    for (across, along) in (1..length).flat_map(|across| (0..around).map(move |along| (across, along))) {
        let from = state(across, along);
        builder.add_interval(from, state(across + 1, along), least, most).unwrap();
        builder.add_interval(from, state(across - 1, along), least, most).unwrap();
        builder.add(from, state(across, along + 1), 0.25).unwrap();
        builder.add(from, state(across, along + around - 1), 0.25).unwrap();
    }
    let states = (length + 1) * around;
    (
        builder.build(states).unwrap(),
        StateSet::from_indices(states, (0..around).map(|along| state(length, along))).unwrap(),
    )
}

#[test]
fn a_walk_that_mixes_slowly() {
    let (model, far_side) = strip(120, 50);
    for (optimum, odds) in [(Optimum::Min, ratio(26, 24)), (Optimum::Max, ratio(24, 26))] {
        assert_sharp(&model, Measure::reach(&far_side), optimum, &(Exact::one() + odds.pow(60)).recip());
    }
}

#[test]
fn successors_scattered_over_more_states_than_a_cache_holds() {
    let (half, mut rng, mut builder) =
        (140_000, fastrand::Rng::with_seed(1), ModelBuilder::new(ChainType::Dtmc));
    // Even states may reach the goal and odd ones may fail. Each leads to both kinds.
    for state in 0..2 * half {
        builder.add_interval(state, 2 * half + state % 2, 0.0625, 0.125).unwrap();
        for parity in [0, 1] {
            builder.add_interval(state, 2 * rng.usize(..half) + parity, 0.375, 0.5).unwrap();
        }
    }
    let (model, goal) =
        (builder.build(2 * half + 2).unwrap(), StateSet::from_indices(2 * half + 2, [2 * half]).unwrap());
    // The best chain has even = 1/8 + even/2 + 3 odd/8, and odd = even/2 + 7 odd/16.
    assert_sharp(&model, Measure::reach(&goal), Optimum::Max, &ratio(3, 4));
}

#[test]
fn many_components_in_a_row_need_no_recursion() {
    let (length, mut builder) = (300_000, ModelBuilder::new(ChainType::Dtmc));
    for state in 0..length {
        builder.add_interval(state, state, 0.0, 0.75).unwrap();
        builder.add_interval(state, state + 1, 0.25, 1.0).unwrap();
    }
    let (model, end) =
        (builder.build(length + 1).unwrap(), StateSet::from_indices(length + 1, [length]).unwrap());
    assert_sharp(&model, Measure::TimeUntil { target: &end }, Optimum::Max, &ratio(4 * length as i64, 1));
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let (model, far_side) = strip(40, 700);
    let soon = Measure::Until { safe: None, target: &far_side, window: Window::up_to(30.0) };
    for measure in [Measure::reach(&far_side), soon] {
        let [one, three] = [1, 3].map(|threads| {
            let mut options = Options::default();
            options.threads = threads;
            bound(&model, &measure, Optimum::Max, &options).unwrap()
        });
        assert!(one.converged() && one.iter().eq(three.iter()));
    }
}

#[test]
fn a_run_that_ends_early_says_why_and_stays_valid() {
    let (model, far_side) = strip(20, 5);
    let soon = Measure::Until { safe: None, target: &far_side, window: Window::up_to(300.0) };
    for measure in [Measure::reach(&far_side), soon, Measure::LongRunShare { states: &far_side }] {
        let sharp = bound(&model, &measure, Optimum::Range, &Options::default()).unwrap();
        let mut limits = [(); 4].map(|()| Options::default());
        limits[0].precision = 1e-30;
        limits[1].max_iterations = Some(1);
        limits[2].time_limit = Some(Duration::ZERO);
        limits[3].observer = Some(Arc::new(|_| ControlFlow::Break(())));
        let statuses = [Status::PrecisionLimit, Status::IterationLimit, Status::TimeLimit, Status::Cancelled];
        for (options, status) in limits.iter().zip(statuses) {
            let early = bound(&model, &measure, Optimum::Range, options).unwrap();
            assert_eq!(early.status(), status);
            for (early, sharp) in early.iter().zip(sharp.iter()) {
                assert!(
                    early.lower <= sharp.lower * (1.0 + 1e-6) && sharp.upper <= early.upper * (1.0 + 1e-6)
                );
                assert!(0.0 <= early.lower && early.upper <= 1.0);
            }
        }
    }
}

#[test]
fn steps_pass_over_states_that_stand_still() {
    // Each state moves on by one or by two, so only a band of them changes at any step. The last is a trap.
    let (length, steps) = (900, 300);
    for (lower_only, [least, most]) in [(false, [50, 50]), (false, [49, 51]), (true, [50, 50])] {
        let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(lower_only);
        for (state, stride) in (0..length).flat_map(|state| [(state, 1), (state, 2)]) {
            // One state of a lower-only chain may jump anywhere, and so straight to the goal.
            let [lower, upper] = if lower_only && state == 100 { [0, 0] } else { [least, most] }
                .map(|x| number(&ratio(x, 100)));
            builder.add_interval(state, state + stride, lower, upper).unwrap();
        }
        let (model, goal) =
            (builder.build(length + 2).unwrap(), StateSet::from_indices(length + 2, [length]).unwrap());
        let mut truth = vec![0.0; length + 2];
        truth[length] = 1.0;
        for _ in 0..steps {
            for state in 0..length {
                let [near, far] = [truth[state + 1], truth[state + 2]];
                let mean = (most as f64 * f64::max(near, far) + least as f64 * f64::min(near, far)) / 100.0;
                truth[state] = if lower_only && state == 100 { 1.0 } else { mean };
            }
        }
        let measure = Measure::Until { safe: None, target: &goal, window: Window::up_to(f64::from(steps)) };
        let bounds = bound(&model, &measure, Optimum::Max, &Options::default()).unwrap();
        for (state, (found, truth)) in bounds.iter().zip(truth).enumerate() {
            // The reference has rounding errors of its own.
            let holds = found.lower <= truth * (1.0 + 1e-13) && truth * (1.0 - 1e-13) <= found.upper;
            assert!(holds && found.relative_width() <= 1e-9, "state {state}: {found} for {truth}");
        }
    }
}

#[test]
fn a_horizon_of_any_length_ends() {
    let (model, far_side) = strip(8, 3);
    let measure = Measure::Until { safe: None, target: &far_side, window: Window::up_to(1e15) };
    // What 1e15 steps lack of the limit is far below what the bounds could tell.
    assert_sharp(&model, measure, Optimum::Max, &(Exact::one() + ratio(24, 26).pow(4)).recip());
}

#[test]
fn missing_mass_leads_straight_to_the_best_gain() {
    let (states, mut rng) = (20_000, fastrand::Rng::with_seed(1));
    let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(true);
    // Only missing mass enters the last two states, which spend a third of their time in the last.
    for state in 0..states {
        builder.add(state, rng.usize(..states), 0.5).unwrap();
        builder.add(state, rng.usize(..states), if state % 2 == 0 { 0.5 } else { 0.25 }).unwrap();
    }
    for (state, target, share) in [(0, 0, 0.5), (0, 1, 0.5), (1, 0, 1.0)] {
        builder.add(states + state, states + target, share).unwrap();
    }
    let (model, last) =
        (builder.build(states + 2).unwrap(), StateSet::from_indices(states + 2, [states + 1]).unwrap());
    let found = assert_sharp(&model, Measure::LongRunShare { states: &last }, Optimum::Max, &ratio(1, 3));
    let within =
        bound(&model, &Measure::LongRunShare { states: &last }, Optimum::Max, &Options::default()).unwrap();
    assert_eq!(found, within.at(states));
}
