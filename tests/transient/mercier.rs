//! Mercier's method: the figures of her examples, recomputed independently, and containment on random chains.

use crate::benchmark::Benchmark;
use crate::properties::seeds;
use crate::random::{Case, Shape, holds};
use crate::support::*;
use chainbounds::classical::geometric::{self, Renewal, Scheme};
use chainbounds::{ChainType, ErrorKind, Interval, Optimum, Options, Status, bound};
use std::ops::RangeInclusive;

#[track_caller]
fn assert_close(found: f64, figure: f64, tolerance: f64) {
    assert!((found - figure).abs() <= tolerance * figure.abs(), "{found:e} for {figure:e}");
}

/// Checks the exact value, the general bounds and UGA.
fn reproduce(
    system: Benchmark,
    (start, failed): (usize, RangeInclusive<usize>),
    (time, steps): (f64, u64),
    [exact, lower, upper, approximation]: [f64; 4],
) {
    let (model, options) = (system.model().unwrap(), Options::with_precision(1e-10));
    let target = set(&model, failed);
    let sharp = bound(&model, &at(&target, time), Optimum::Range, &options).unwrap().at(start);
    [sharp.lower, sharp.upper].into_iter().for_each(|end| assert_close(end, exact, 1e-9));
    let equation = Renewal::probability(&target).unwrap();
    let general = equation.bounds(&model, time.into(), steps, 1, &options).unwrap()[0].at(start);
    assert_close(general.lower, lower, 1e-7);
    assert_close(general.upper, upper, 1e-7);
    let estimate =
        equation.approximate(&model, Scheme::UpperGeometric, time.into(), steps, 1, &options).unwrap();
    assert_close(estimate[0].unproved_values()[start], approximation, 1e-8);
}

#[test]
fn example_7() {
    let system = Benchmark::sparse(200, 1e-6, 1e-4);
    reproduce(
        system,
        (100, 100..=100),
        (1e3, 20),
        [9.435239716858e-5, 6.059221854e-5, 1.494784474e-4, 1.322937604e-4],
    );
    reproduce(
        system,
        (0, 10..=200),
        (1e5, 100_000),
        [3.694937678304e-5, 3.491970498e-5, 3.902376357e-5, 3.696438452e-5],
    );
}

#[test]
fn example_8() {
    let alone = Benchmark::sparse(200, 1e-10, 1e-4);
    let system = Benchmark { shock: 1e-10, damage: 0.3, inspection: 1e-3, oversight: 0.8, ..alone };
    reproduce(
        system,
        (0, 20..=200),
        (1e4, 10_000),
        [3.723662330334e-7, 3.546677912e-7, 3.918498112e-7, 3.732580447e-7],
    );
}

#[test]
fn examples_9_and_12() {
    reproduce(
        Benchmark::even(200),
        (0, 0..=0),
        (3e4, 5),
        [3.048963029232e-3, 1.412675457e-3, 5.482658084e-3, 4.084080487e-3],
    );
    reproduce(
        Benchmark::even(20),
        (5, 10..=10),
        (1e6, 666),
        [0.09729288323089, 0.02651124235, 0.1713454298, 0.09725376963],
    );
    let model = Benchmark::even(20).model().unwrap();
    let general =
        geometric::bound(&model, &at(&set(&model, [10]), 1e6), Optimum::Range, 666, &Options::default())
            .unwrap();
    assert_close(general.at(5).lower, 0.02651124235, 1e-8);
    assert_close(general.at(5).upper, 0.1713454298, 1e-8);
}

#[test]
fn example_10_with_bounds_t() {
    let system = Benchmark { shock: 1e-7, damage: 0.1, ..Benchmark::sparse(200, 1e-6, 0.0) };
    reproduce(system, (0, 10..=200), (5e4, 500), [0.5157960821277, 0.387441143, 0.656494883, 0.504527939]);
    let model = system.model().unwrap();
    let rising = Interval::new(0.504527939, 0.529375731);
    for (failed, figures) in [(10..=200, rising), (0..=9, Interval::ONE - rising)] {
        let bounds = geometric::bound(
            &model,
            &at(&set(&model, failed), 5e4),
            Optimum::Range,
            500,
            &Options::default(),
        )
        .unwrap();
        assert_eq!((bounds.status(), bounds.method()), (Status::Converged, "geometric"));
        assert_close(bounds.at(0).lower, figures.lower, 1e-8);
        assert_close(bounds.at(0).upper, figures.upper, 1e-8);
    }
}

#[test]
fn random_chains_are_enclosed_and_narrow_with_the_step() {
    for seed in seeds(80) {
        let stiffness = [0, 0, 3, 9][seed as usize % 4];
        let case = Case::draw(Shape { intervals: false, stiffness }, seed);
        let (model, truths) = (case.model(), case.truth(true));
        let [_, _, coarse, fine] = [1, 5, 400, 3200].map(|steps| {
            let bounds =
                geometric::bound(&model, &case.measure(&model), Optimum::Range, steps, &Options::default())
                    .unwrap();
            assert!(
                bounds.iter().zip(&truths).all(|(found, &truth)| holds(found, truth)),
                "seed {seed}, {steps}"
            );
            bounds.at(0).width()
        });
        assert!(stiffness > 0 || coarse > 0.1 || fine <= coarse / 3.0 + 1e-9, "seed {seed}: {coarse} {fine}");
    }
}

#[test]
fn a_step_may_be_far_longer_than_the_fastest_rate() {
    let model = ctmc([(0, 1, 1e-3), (1, 0, 1e3), (1, 2, 1e-3)], 0.0);
    let found = geometric::bound(
        &model,
        &within(&set(&model, [2]), 1e6),
        Optimum::Range,
        1_000_000,
        &Options::default(),
    );
    let found = found.unwrap().at(0);
    assert!(found.contains(0.000999498167630005) && found.relative_width() < 3e-3, "{found}");
}

#[test]
fn sojourn_times_visits_and_the_three_approximations() {
    let (unit, options) = ((1.0, 3.0), Options::default());
    let model = units(&[unit], 0.0);
    let down = set(&model, [1]);
    let sojourn = |time: f64| (time * unit.0 - unavailability(unit, time)) / (unit.0 + unit.1);
    let equations: [(_, &dyn Fn(f64) -> f64); 3] = [
        (Renewal::sojourn_time(&down), &sojourn),
        (Renewal::visits(&down), &|time| unit.0 * (time - sojourn(time))),
        (Renewal::new(vec![0.0, -2.0], vec![1.0, 0.0], vec![0.0; 2]), &|time| {
            time - sojourn(time) - 2.0 * unavailability(unit, time)
        }),
    ];
    for (equation, truth) in equations {
        let equation = equation.unwrap();
        for (bounds, time) in
            equation.bounds(&model, 4.0.into(), 8000, 2, &options).unwrap().iter().zip([2.0, 4.0])
        {
            assert!(
                bounds.at(0).contains(truth(time)) && bounds.at(0).relative_width() < 0.02,
                "{}",
                bounds.at(0)
            );
        }
        for scheme in [Scheme::UpperGeometric, Scheme::LowerGeometric, Scheme::MiddleOfBounds] {
            let estimates = equation.approximate(&model, scheme, 4.0.into(), 8000, 2, &options).unwrap();
            assert_close(estimates[1].unproved_values()[0], truth(4.0), 2e-3);
        }
    }
}

#[test]
fn what_the_method_cannot_do_is_refused() {
    let (point, mut options) = (ctmc([(0, 1, 1.0)], 0.0), Options::default());
    let target = &set(&point, [1]);
    let refusal = |model, time, steps| {
        geometric::bound(model, &within(target, time), Optimum::Range, steps, &Options::default())
            .unwrap_err()
            .kind()
    };
    let (interval, discrete) = (ctmc([(0, 1, 1.0)], 0.5), chain(ChainType::Dtmc, [(0, 1, 1.0, 1.0)]));
    let refusals =
        [refusal(&interval, 1.0, 9), refusal(&discrete, 1.0, 9), refusal(&point, f64::INFINITY, 9)];
    assert_eq!(
        (refusals, refusal(&point, 1.0, 0)),
        ([ErrorKind::Unsupported; 3], ErrorKind::InvalidArgument)
    );

    let equation = Renewal::probability(target).unwrap();
    for points in [0, 4] {
        assert_eq!(
            equation.bounds(&point, 1.0.into(), 9, points, &options).unwrap_err().kind(),
            ErrorKind::InvalidArgument
        );
    }
    options.max_iterations = Some(4);
    let bounds = equation.bounds(&point, 1.0.into(), 9, 3, &options).unwrap();
    assert_eq!(
        (bounds[0].status(), bounds[1].status(), bounds[1].at(0)),
        (Status::Converged, Status::IterationLimit, Interval::UNIT)
    );
    let unfinished = equation.approximate(&point, Scheme::UpperGeometric, 1.0.into(), 9, 3, &options);
    assert_eq!(unfinished.unwrap_err().kind(), ErrorKind::LimitExceeded);
}
