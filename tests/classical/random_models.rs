//! Every method against the exact values of random member chains, and against the sharp range.

use crate::members::{Case, Kind, Matrix, dot, exact, long_run, total};
use crate::{set, steps};
use chainbounds::classical::nabla::{self, Start};
use chainbounds::classical::{conditional, forward, polyhedral};
use chainbounds::{
    Bounds, ErrorKind, Interval, Measure, Number, Optimum, Options, Result, StateSet, Status, stationary,
};
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::Zero;
use std::time::Duration;

/// Runs `test` on models of every kind, each with some members.
fn for_cases(test: impl Fn(Kind, Case, Vec<Matrix>, &mut Rng)) {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let kind = [Kind::Point, Kind::Interval, Kind::LowerOnly, Kind::Rates][seed as usize % 4];
        let case = Case::draw(kind, rng.bool(), rng);
        let members = (0..if kind == Kind::Point { 1 } else { 5 }).map(|_| case.member(rng)).collect();
        println!("seed {seed}");
        test(kind, case, members, rng);
    }
}

/// `None` is infinite.
#[track_caller]
fn assert_holds(bounds: Interval, value: Option<&BigRational>) {
    let holds = value.map_or(bounds.upper == f64::INFINITY, |value| {
        bounds.lower.is_finite()
            && exact(bounds.lower) <= *value
            && (bounds.upper == f64::INFINITY || *value <= exact(bounds.upper))
    });
    assert!(holds, "{bounds} misses {value:?}");
}

#[track_caller]
fn assert_same(a: Interval, b: Interval) {
    let near = |a: f64, b: f64| a == b || (a - b).abs() <= 1e-5 * (1.0 + a.abs().min(b.abs()));
    assert!(near(a.lower, b.lower) && near(a.upper, b.upper), "{a} is not {b}");
}

fn applicable<T>(outcome: Result<T>) -> Option<T> {
    outcome.map_err(|error| assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}")).ok()
}

fn no_time() -> Options {
    let mut options = Options::default();
    options.time_limit = Some(Duration::ZERO);
    options
}

/// All classical answers, finished or not. Checks them against the sharp range and each other.
fn answers(kind: Kind, case: &Case, measure: &Measure, rng: &mut Rng) -> Vec<Bounds> {
    let (model, options) = (&case.model, &Options::default());
    let sharp = chainbounds::bound(model, measure, Optimum::Range, options).unwrap();
    let mut all = vec![polyhedral::bound(model, measure, Optimum::Range, options).unwrap()];
    assert!(all[0].converged());
    if kind == Kind::Point
        || (kind == Kind::LowerOnly && measure.reward().is_none_or(|r| r.transitions().is_none()))
    {
        all[0].iter().zip(sharp.iter()).for_each(|(found, sharp)| assert_same(found, sharp));
    }
    all.push(polyhedral::bound(model, measure, Optimum::Range, &no_time()).unwrap());
    for options in [steps(rng.u64(..6)), no_time(), steps(2000)] {
        all.extend(applicable(nabla::bound(model, measure, Optimum::Range, &options)));
    }
    if let (Some(iterated), Measure::LongRunReward { .. }) =
        (all.get(4).filter(|bounds| bounds.converged()), measure)
    {
        assert_same(iterated.at(0), all[0].iter().reduce(Interval::hull).unwrap());
    }
    for (state, found) in all.iter().flat_map(|bounds| bounds.iter().enumerate()) {
        let [least, greatest] = [sharp.minimum(), sharp.maximum()].map(|end| end.unwrap().values[state]);
        assert!(
            found.lower <= least.upper && greatest.lower <= found.upper,
            "{found} within {}",
            sharp.at(state)
        );
    }
    all
}

#[test]
fn long_run_rewards() {
    for_cases(|kind, case, members, rng| {
        let reward = &case.reward(-rng.i8(0..2), rng.u8(..4) == 0, rng);
        let answers = answers(kind, &case, &Measure::LongRunReward { reward }, rng);
        for member in &members {
            let rates = case.rates(member, reward, rng);
            for (state, shares) in long_run(member).iter().enumerate() {
                answers.iter().for_each(|bounds| assert_holds(bounds.at(state), Some(&dot(shares, &rates))));
            }
        }
    });
}

#[test]
fn times_and_rewards_to_a_target() {
    for_cases(|kind, case, members, rng| {
        let (reward, is_time) = (&case.reward(0, rng.u8(..4) == 0, rng), rng.bool());
        let target =
            &StateSet::from_fn(case.model.states(), |state| rng.u8(..10) < if state == 0 { 9 } else { 2 })
                .unwrap();
        let measure =
            if is_time { Measure::TimeUntil { target } } else { Measure::RewardUntil { reward, target } };
        let answers = answers(kind, &case, &measure, rng);
        for member in &members {
            let rates =
                if is_time { vec![exact(1.0); member.len()] } else { case.rates(member, reward, rng) };
            for (state, value) in total(member, &rates, target).iter().enumerate() {
                answers.iter().for_each(|bounds| assert_holds(bounds.at(state), value.as_ref()));
            }
        }
    });
}

#[test]
fn stationary_distributions() {
    for_cases(|kind, mut case, members, rng| {
        let (states, options) = (case.model.states(), &Options::default());
        let everywhere = rng.bool();
        let initial = if everywhere { Vec::from_iter(0..states) } else { vec![rng.usize(..states)] };
        case.model.set_label("init", set(&case.model, &initial)).unwrap();
        let model = &case.model;
        let (sharp, corners) = (
            stationary::distribution(model, options).unwrap(),
            polyhedral::stationary(model, options).unwrap(),
        );
        assert_eq!([sharp.status, corners.status], [Status::Converged; 2]);
        let iterated = applicable(nabla::stationary(model, &Start::default(), &steps(2000)));
        for state in 0..states {
            let share = chainbounds::bound(
                model,
                &Measure::LongRunShare { states: &set(model, &[state]) },
                Optimum::Range,
                options,
            );
            assert_same(sharp.values[state], share.unwrap().over(model.initial()).unwrap());
            if everywhere && matches!(kind, Kind::Point | Kind::LowerOnly) {
                assert_same(corners.values[state], sharp.values[state]);
            }
            iterated
                .iter()
                .filter(|found| found.status == Status::Converged)
                .for_each(|found| assert_same(found.values[state], corners.values[state]));
        }
        let mut all = vec![sharp, corners, polyhedral::stationary(model, &no_time()).unwrap()];
        all.extend(
            [steps(0), steps(1), no_time()].map(|options| stationary::distribution(model, &options).unwrap()),
        );
        all.extend(iterated.into_iter().chain(applicable(nabla::stationary(
            model,
            &Start::default(),
            &steps(rng.u64(..4)),
        ))));
        for shares in members.iter().map(long_run) {
            for (found, &start) in
                all.iter().flat_map(|found| initial.iter().map(move |start| (found, start)))
            {
                found
                    .values
                    .iter()
                    .zip(&shares[start])
                    .for_each(|(&bounds, share)| assert_holds(bounds, Some(share)));
            }
        }
    });
}

#[test]
fn conditional_rewards() {
    for_cases(|_, case, members, rng| {
        let (model, reward) = (&case.model, &case.reward(-rng.i8(0..2), false, rng));
        let subset = &StateSet::from_fn(model.states(), |state| {
            state == 1 || rng.u8(..10) < if state == 0 { 1 } else { 8 }
        })
        .unwrap();
        let sharp = conditional::sharp(model, subset, reward, &Options::default()).unwrap().value;
        let mut all = vec![sharp, conditional::sharp(model, subset, reward, &steps(1)).unwrap().value];
        for options in [Options::default(), no_time()] {
            all.extend(
                applicable(conditional::bound(model, subset, reward, &options)).map(|found| found.value),
            );
        }
        all.iter().for_each(|found| assert_same(found.hull(sharp), *found));
        let inside: Vec<_> = subset.as_slice().iter().map(|&inside| exact(u8::from(inside).into())).collect();
        for member in &members {
            let rates: Vec<_> = case
                .rates(member, reward, rng)
                .iter()
                .zip(&inside)
                .map(|(rate, inside)| rate * inside)
                .collect();
            for shares in long_run(member).iter().filter(|shares| !dot(shares, &inside).is_zero()) {
                all.iter().for_each(|&found| {
                    assert_holds(found, Some(&(dot(shares, &rates) / dot(shares, &inside))))
                });
            }
        }
    });
}

#[test]
fn distributions_after_some_steps_and_absorption() {
    for_cases(|kind, case, members, rng| {
        let (model, states, count) = (&case.model, case.model.states(), rng.u64(..5));
        let mut initial = vec![Number::default(); states];
        initial[1] = "7/10".parse().unwrap();
        let mut start = vec![BigRational::zero(); states];
        start[1] = BigRational::new(7.into(), 10.into());
        start[rng.usize(..states)] += BigRational::new(3.into(), 10.into());
        for options in [Options::default(), steps(1)] {
            let Some(after) = applicable(forward::distribution(model, &initial, count, &options)) else {
                return assert_eq!(kind, Kind::Rates);
            };
            let absorbed = forward::absorption(model, &initial, count, &options).unwrap();
            for member in &members {
                let times = |row: &[BigRational], matrix: &Matrix| -> Vec<BigRational> {
                    (0..states)
                        .map(|to| row.iter().zip(matrix).map(|(mass, row)| mass * &row[to]).sum())
                        .collect()
                };
                let (reached, ends) = (
                    (0..count).fold(start.clone(), |row, _| times(&row, member)),
                    times(&start, &long_run(member)),
                );
                for state in 0..states {
                    assert_holds(after.values[state], Some(&reached[state]));
                    let chance =
                        if member[state][state] == exact(1.0) { ends[state].clone() } else { exact(0.0) };
                    assert_holds(absorbed.values[state], Some(&chance));
                }
            }
        }
    });
}
