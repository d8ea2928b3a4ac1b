//! Families of chains that take astronomically long to be left, against closed forms.

use crate::draw::ratio;
use crate::exact::Exact;
use chainbounds::{
    ChainType, Interval, Measure, Model, ModelBuilder, Number, Optimum, Options, Reward, StateSet, Status,
    Window, bound,
};
use num_traits::{One, ToPrimitive};

pub fn number(exact: &Exact) -> Number {
    exact.to_string().parse().unwrap()
}

/// Checks the bounds from state 0, and that those of all states have converged.
pub fn assert_sharp(model: &Model, measure: Measure, optimum: Optimum, truth: &Exact) -> Interval {
    let bounds = bound(model, &measure, optimum, &Options::default()).unwrap();
    let (found, end) = (bounds.at(0), |end: f64| Exact::from_float(end).unwrap());
    let context = format!("{} states, {optimum:?}: {found} for {:?}", model.states(), truth.to_f64());
    assert!(bounds.converged() && found.relative_width() <= 1e-6, "too wide: {context}");
    assert!(end(found.lower) <= *truth && *truth <= end(found.upper), "missed: {context}");
    found
}

/// From the centre 0 a run takes one of two arms, and at each step goes on or falls back to the centre. The ends
/// of the arms are the last two states (after Haddad and Monmege).
fn needle(steps: usize, left: [&Exact; 2], onward: [&Exact; 2]) -> Model {
    let mut builder = ModelBuilder::new(ChainType::Dtmc);
    let mut branch = |state, targets: [usize; 2], [lower, upper]: [&Exact; 2]| {
        builder.add_interval(state, targets[0], number(lower), number(upper)).unwrap();
        builder
            .add_interval(state, targets[1], number(&(Exact::one() - upper)), number(&(Exact::one() - lower)))
            .unwrap();
    };
    branch(0, [1, 2], left);
    (1..=2 * steps).for_each(|state| branch(state, [state + 2, 0], onward));
    builder.build(2 * steps + 3).unwrap()
}

#[test]
fn needles_of_any_depth() {
    let left = [&ratio(6, 10), &ratio(8, 10)];
    let (half, narrow, wide) =
        ([ratio(1, 2), ratio(1, 2)], [ratio(49, 100), ratio(51, 100)], [ratio(1, 10), ratio(3, 10)]);
    for (steps, [slow, fast]) in [
        (10, &wide),
        (25, &narrow),
        (40, &narrow),
        (40, &wide),
        (60, &narrow),
        (300, &half),
        (300, &narrow),
        (900, &half),
    ] {
        let model = needle(steps, left, [slow, fast]);
        let goal = StateSet::from_indices(model.states(), [2 * steps + 1]).unwrap();
        let ends = StateSet::from_indices(model.states(), [2 * steps + 1, 2 * steps + 2]).unwrap();
        for (optimum, left, own, other) in
            [(Optimum::Min, left[0], slow, fast), (Optimum::Max, left[1], fast, slow)]
        {
            let (won, lost) = (left * own.pow(steps as i32), (Exact::one() - left) * other.pow(steps as i32));
            assert_sharp(&model, Measure::reach(&goal), optimum, &(&won / (&won + lost)));
            assert_sharp(
                &model,
                Measure::LongRunShare { states: &goal },
                optimum,
                &(&won / (&won + (Exact::one() - left) * other.pow(steps as i32))),
            );
            let trial = Exact::one() + (Exact::one() - other.pow(steps as i32)) / (Exact::one() - other);
            assert_sharp(
                &model,
                Measure::TimeUntil { target: &ends },
                optimum,
                &(trial / other.pow(steps as i32)),
            );
        }
    }
}

#[test]
fn uneven_needles_converge_to_what_their_witness_attains() {
    let (mut rng, mut options) = (fastrand::Rng::with_seed(1), Options::default());
    options.witness = true;
    for _ in 0..40 {
        let (steps, falls_one_step) = ([20, 40, 100, 200][rng.usize(..4)], rng.bool());
        let [least, most] = [[0.1, 0.3], [0.4, 0.6], [0.2, 0.9], [0.499, 0.501]][rng.usize(..4)];
        let mut builder = ModelBuilder::new([ChainType::Dtmc, ChainType::Ctmc][rng.usize(..2)]);
        builder.add_interval(0, 1, 0.6, 0.8).unwrap();
        builder.add_interval(0, 2, 0.2, 0.4).unwrap();
        for state in 1..=2 * steps {
            let (scale, back) =
                (0.8 + 0.2 * rng.f64(), if falls_one_step { usize::max(state, 2) - 2 } else { 0 });
            builder.add_interval(state, state + 2, scale * least, scale * most).unwrap();
            builder.add_interval(state, back, 1.0 - scale * most, 1.0 - scale * least).unwrap();
        }
        let model = builder.build(2 * steps + 3).unwrap();
        let [goal, ends] = [1, 2]
            .map(|ends| StateSet::from_indices(model.states(), 2 * steps + 1..=2 * steps + ends).unwrap());
        for measure in [Measure::reach(&goal), Measure::TimeUntil { target: &ends }] {
            let bounds = bound(&model, &measure, Optimum::Range, &options).unwrap();
            for extreme in [bounds.minimum().unwrap(), bounds.maximum().unwrap()] {
                let attained =
                    bound(extreme.witness.as_ref().unwrap(), &measure, Optimum::Max, &options).unwrap();
                let both = extreme.values[0].hull(attained.at(0));
                assert!(bounds.converged() && both.relative_width() <= 2e-6, "{steps} steps: {both}");
            }
        }
    }
}

/// A queue of `size` places; arrivals come at a rate within `arrival` and service at rate 1.
fn queue(size: usize, arrival: [&Exact; 2]) -> Model {
    let mut builder = ModelBuilder::new(ChainType::Ctmc);
    for state in 0..size {
        builder.add_interval(state, state + 1, number(arrival[0]), number(arrival[1])).unwrap();
        builder.add(state + 1, state, 1.0).unwrap();
        builder.add(state, state, 1e12).unwrap();
    }
    builder.build(size + 1).unwrap()
}

#[test]
fn queues_that_rarely_fill_or_rarely_empty() {
    let (light, heavy, even) =
        ([ratio(1, 10), ratio(1, 5)], [ratio(2, 1), ratio(3, 1)], [ratio(99, 100), ratio(101, 100)]);
    for (size, [least, most]) in [(15, &light), (200, &light), (500, &heavy), (2000, &even)] {
        let model = queue(size, [least, most]);
        let full = StateSet::from_indices(size + 1, [size]).unwrap();
        let empty = StateSet::from_indices(size + 1, [0]).unwrap();
        for (optimum, opposite, load) in
            [(Optimum::Min, Optimum::Max, least), (Optimum::Max, Optimum::Min, most)]
        {
            let sum_to = |ratio: &Exact, terms: usize| {
                (ratio.pow(terms as i32) - Exact::one()) / (ratio - Exact::one())
            };
            let idle = sum_to(load, size + 1).recip();
            assert_sharp(
                &model,
                Measure::LongRunShare { states: &full },
                optimum,
                &(load.pow(size as i32) * &idle),
            );
            assert_sharp(&model, Measure::LongRunShare { states: &empty }, opposite, &idle);
            let down = load.recip();
            let filling = (sum_to(&down, size) * &down - ratio(size as i64, 1)) / (Exact::one() - load);
            assert_sharp(&model, Measure::TimeUntil { target: &full }, opposite, &filling);
        }
    }
}

/// State 0 with these edges to the states 0, 1, 2 and so on.
fn one_row(edges: &[[&str; 2]]) -> Model {
    let mut builder = ModelBuilder::new(ChainType::Dtmc);
    for (target, bounds) in edges.iter().enumerate() {
        let [lower, upper] = bounds.map(|text| text.parse::<Number>().unwrap());
        builder.add_interval(0, target, lower, upper).unwrap();
    }
    builder.build(edges.len()).unwrap()
}

#[test]
fn tiny_bounds_count_as_written() {
    let among =
        |states: usize, members: &[usize]| StateSet::from_indices(states, members.iter().copied()).unwrap();
    let (goal, sure) = (among(2, &[1]), Exact::one());
    for [stay, leave] in [["0.9999999999999997", "3e-16"], ["0.9999999999999998", "2e-16"]] {
        assert_sharp(&one_row(&[["0", stay], ["0", leave]]), Measure::reach(&goal), Optimum::Min, &sure);
    }
    assert_sharp(
        &one_row(&[["0.9999999999999999", "1"], ["0", "1e-16"]]),
        Measure::reach(&goal),
        Optimum::Max,
        &sure,
    );
    let model = one_row(&[["0.9999999999999996", "0.9999999999999999"], ["1e-16", "4e-16"]]);
    let time = bound(&model, &Measure::TimeUntil { target: &goal }, Optimum::Min, &Options::default())
        .unwrap()
        .at(0);
    assert!(time.contains(2.5e15) && time.relative_width() < 1e-4, "{time}");
    for (sink, first, second, most) in
        [("0.999999999999999", "7e-16", "3e-16", 1e-15), ("0.9999999999999", "9.97e-14", "1e-13", 1e-13)]
    {
        let model = one_row(&[["0", "0"], ["0", first], ["0", second], [sink, "1"]]);
        let found = bound(&model, &Measure::reach(&among(4, &[1, 2])), Optimum::Max, &Options::default())
            .unwrap()
            .at(0);
        assert!(found.contains(most) && found.relative_width() < 1e-4, "{found}");
    }
    let rare = one_row(&[["0.999999999999998", "1"], ["3e-20", "3e-20"], ["1e-20", "2e-20"]]);
    assert_sharp(&rare, Measure::reach(&among(3, &[2])), Optimum::Max, &ratio(2, 5));
    let unseen = one_row(&[["0", "0.3"], ["0", "0.7"], ["0", "1e-25"]]);
    assert_sharp(&unseen, Measure::reach(&among(3, &[2])), Optimum::Min, &ratio(0, 1));
}

#[test]
fn a_row_stays_as_written_when_its_tiny_edge_is_not_taken() {
    let model_of = |rows: &[(usize, usize, &str, &str)], states| {
        let mut builder = ModelBuilder::new(ChainType::Dtmc);
        for &(source, target, lower, upper) in rows {
            builder
                .add_interval(
                    source,
                    target,
                    lower.parse::<Number>().unwrap(),
                    upper.parse::<Number>().unwrap(),
                )
                .unwrap();
        }
        builder.build(states).unwrap()
    };
    // 4e-16 of the mass of state 0 must go to state 2, since state 3 is the worst of all.
    let (most, rest) = ("0.9999999999999996", [(0, 2, "0", "0.5"), (0, 3, "0", "1e-20")]);
    let reward = &Reward::new("").with_states(vec![1.0, 0.0, 1e12, 0.0, 0.0], None).unwrap();
    let target = &StateSet::from_indices(5, [1]).unwrap();
    // With a free cycle through state 4, the rows are derived a second time.
    for onward in [&[(2, 1, "1", "1")][..], &[(2, 4, "1", "1"), (4, 4, "0", "1"), (4, 1, "0", "1")]] {
        let model = model_of(&[&[(0, 1, most, most)], &rest[..], onward].concat(), 5);
        assert_sharp(&model, Measure::RewardUntil { reward, target }, Optimum::Min, &ratio(10_004, 10_000));
    }
    let back = [(2, 0, "1e-16", "1e-16"), (2, 2, "0.9999999999999999", "0.9999999999999999")];
    let (model, states) = (
        model_of(&[&[(0, 0, most, most)], &rest[..], &back].concat(), 4),
        &StateSet::from_indices(4, [2, 3]).unwrap(),
    );
    let share =
        bound(&model, &Measure::LongRunShare { states }, Optimum::Min, &Options::default()).unwrap().at(0);
    assert!(share.contains(0.8) && share.width() < 1e-4, "{share}");
}

#[test]
fn rates_whose_sum_overflows_leave_the_bounds_valid() {
    for (rate, back) in
        [1e289, 1e300, 1e308, f64::MAX].into_iter().flat_map(|rate| [(rate, false), (rate, true)])
    {
        let mut builder = ModelBuilder::new(ChainType::Ctmc);
        [1, 2].into_iter().for_each(|target| builder.add(0, target, rate).unwrap());
        if back {
            [(0, 3), (3, 0)]
                .into_iter()
                .for_each(|(source, target)| builder.add(source, target, rate).unwrap());
        }
        let (model, goal) = (builder.build(4).unwrap(), &StateSet::from_indices(4, [1]).unwrap());
        let soon = Measure::Until { safe: None, target: goal, window: Window::up_to(1.0) };
        let next = (Measure::Next { target: goal }, if back { 1.0 / 3.0 } else { 0.5 });
        for (measure, truth) in
            [(Measure::reach(goal), 0.5), (Measure::LongRunShare { states: goal }, 0.5), (soon, 0.5), next]
        {
            let bounds = bound(&model, &measure, Optimum::Max, &Options::default()).unwrap();
            assert!(bounds.at(0).contains(truth), "{rate}, {measure:?}: {}", bounds.at(0));
            assert!(
                bounds.converged() || rate > 1e300 || measure.window() != Window::UNBOUNDED,
                "{rate}, {measure:?}"
            );
        }
    }
}

#[test]
fn steps_are_whole_to_all_their_digits() {
    let (model, target) =
        (one_row(&[["0.5", "0.5"], ["0.5", "0.5"]]), &StateSet::from_indices(2, [1]).unwrap());
    let within = |steps: &str| Measure::Until {
        safe: None,
        target,
        window: Window::up_to(steps.parse::<Number>().unwrap()),
    };
    assert_sharp(&model, within("2.000000000000000000"), Optimum::Max, &ratio(3, 4));
    let refusal =
        bound(&model, &within("0.99999999999999999999"), Optimum::Max, &Options::default()).unwrap_err();
    assert!(refusal.message().ends_with("not a fraction near 1"), "{refusal}");
}

#[test]
fn the_witness_takes_the_ends_of_the_narrowest_intervals() {
    let (mut builder, [least, most]) = (ModelBuilder::new(ChainType::Dtmc), [0.4999999996, 0.5000000004]);
    for (state, step) in (1..1000).flat_map(|state| [(state, 0), (state, 2)]) {
        builder.add_interval(state, state + step - 1, least, most).unwrap();
    }
    let (model, top) = (builder.build(1001).unwrap(), StateSet::from_indices(1001, [1000]).unwrap());
    let mut options = Options::default();
    options.witness = true;
    let bounds = bound(&model, &Measure::reach(&top), Optimum::Max, &options).unwrap();
    let witness = bounds.maximum().unwrap().witness.as_ref().unwrap();
    assert!((1..1000).all(|state| witness.row(state).last().unwrap().lower.value() > 0.5000000003));
}

#[test]
fn a_tiny_missing_mass_keeps_its_digits_in_the_witness() {
    let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(true);
    builder.add(0, 2, "0.999999999999".parse::<Number>().unwrap()).unwrap();
    let (model, target) = (builder.build(3).unwrap(), &StateSet::from_indices(3, [1, 2]).unwrap());
    let mut options = Options::default();
    options.witness = true;
    let bounds = bound(&model, &Measure::TimeUntil { target }, Optimum::Min, &options).unwrap();
    let moved = bounds.minimum().unwrap().witness.as_ref().unwrap().row(0).next().unwrap();
    assert!(moved.target == 1 && (moved.lower.value() / 1e-12 - 1.0).abs() < 1e-8, "{moved:?}");
}

#[test]
fn an_iteration_limit_is_no_reason_to_refuse_negative_rewards() {
    let mut builder = ModelBuilder::new(ChainType::Dtmc);
    builder.add(0, 1, 1.0).unwrap();
    builder.add_interval(1, 0, 0.0, 1.0).unwrap();
    builder.add_interval(1, 2, 0.0, 1.0).unwrap();
    let (model, target) = (builder.build(3).unwrap(), &StateSet::from_indices(3, [2]).unwrap());
    let reward = &Reward::new("").with_states(vec![-1.0, 5.0, 0.0], None).unwrap();
    assert_sharp(&model, Measure::RewardUntil { reward, target }, Optimum::Min, &ratio(4, 1));
    let mut options = Options::default();
    options.max_iterations = Some(0);
    let early = bound(&model, &Measure::RewardUntil { reward, target }, Optimum::Min, &options).unwrap();
    assert!(early.status() == Status::IterationLimit && early.at(0).contains(4.0));
}

#[test]
fn mass_that_is_one_less_nearly_one() {
    let model = one_row(&[["0.999999999997", "0.999999999999"], ["0", "1"]]);
    let goal = StateSet::from_indices(2, [1]).unwrap();
    assert_sharp(&model, Measure::TimeUntil { target: &goal }, Optimum::Max, &ratio(1_000_000_000_000, 1));
    assert_sharp(&model, Measure::TimeUntil { target: &goal }, Optimum::Min, &ratio(1_000_000_000_000, 3));
    assert_sharp(&model, Measure::Next { target: &goal }, Optimum::Min, &ratio(1, 1_000_000_000_000));
}

#[test]
fn a_cycle_that_costs_little_next_to_what_follows_is_still_left() {
    for digits in [10, 14, 15, 16, 18, 30, 60] {
        let (mut builder, wait) = (ModelBuilder::new(ChainType::Ctmc), ratio(10, 1).pow(digits));
        builder.add(0, 1, 1.0).unwrap();
        builder.add(1, 0, 2.0).unwrap();
        builder.add_interval(1, 2, 0.0, 0.5).unwrap();
        builder.add(2, 3, number(&wait.recip())).unwrap();
        let (model, end) = (builder.build(4).unwrap(), StateSet::from_indices(4, [3]).unwrap());
        // Five rounds of 1 + 2/5 each.
        assert_sharp(&model, Measure::TimeUntil { target: &end }, Optimum::Min, &(wait + ratio(7, 1)));
    }
}

#[test]
fn a_tied_gain_out_of_reach_costs_no_digits() {
    let mut builder = ModelBuilder::new(ChainType::Dtmc);
    for (state, target, share) in [(0, 1, 0.5), (0, 3, 0.5), (4, 5, 1.0), (5, 4, 1.0)] {
        builder.add(state, target, share).unwrap();
    }
    builder.add_interval(1, 1, 0.0, 0.5).unwrap();
    builder.add_interval(1, 2, 0.5, 1.0).unwrap();
    // State 2 and the cycle both gain 1, and state 3 nearly cancels that.
    let reward = Reward::new("").with_states(vec![0.0, 0.0, 1.0, -0.999999, 0.0, 2.0], None).unwrap();
    let (model, measure) = (builder.build(6).unwrap(), Measure::LongRunReward { reward: &reward });
    assert_sharp(&model, measure, Optimum::Max, &ratio(1, 2_000_000));
}
