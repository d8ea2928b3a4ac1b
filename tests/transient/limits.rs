//! Whatever is asked, the bounds are valid and the status is honest.

use crate::oracle::{Decimal, Jump, Phase, to_double};
use crate::random::{Case, Shape, holds};
use crate::support::*;
use chainbounds::{
    ChainType, Measure, ModelBuilder, Number, Optimum, Options, StateSet, Status, Window, bound,
};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

#[test]
fn a_precision_out_of_reach_ends_with_narrow_bounds() {
    for seed in 0..24 {
        let case =
            Case::draw(Shape { intervals: seed % 2 == 0, stiffness: [0, 2, 8][seed as usize % 3] }, seed);
        let model = case.model();
        let bounds =
            bound(&model, &case.measure(&model), Optimum::Max, &Options::with_precision(1e-30)).unwrap();
        for (found, truth) in bounds.iter().zip(case.truth(true)) {
            assert!(
                holds(found, truth) && found.width() <= 1e-7 * truth.abs() + 1e-60,
                "{seed}: {found} {truth}"
            );
        }
        let exact = bounds.iter().all(|found| found.width() == 0.0);
        assert_eq!(bounds.status(), if exact { Status::Converged } else { Status::PrecisionLimit }, "{seed}");
    }
}

#[test]
fn a_change_of_rates_that_the_upper_rates_hide_takes_few_sweeps() {
    // The maximum avoids the trap, state 9. Behind state 6 the best rate changes as the deadline nears.
    let line = (0..6).flat_map(|state| [(state, state + 1, 10, 10), (state, 9, 0, 100)]);
    let edges: Vec<_> =
        line.chain([(6, 7, 5, 40), (6, 10, 10, 10), (7, 8, 20, 20), (8, 10, 20, 20)]).collect();
    let rates = |&(from, to, lower, upper)| (from, to, lower as f64 / 10.0, upper as f64 / 10.0);
    let model = chain(ChainType::Ctmc, edges.iter().map(rates));
    let jump = |&(from, to, lower, upper)| Jump {
        from,
        to,
        rates: [lower, upper].map(|tenths| Decimal(tenths, -1).fixed()),
        reward: 0.into(),
    };
    let phase =
        Phase { jumps: edges.iter().map(jump).collect(), state_rewards: vec![0.into(); 11], maximise: true };
    let terminal: Vec<_> = (0..11).map(|state| Decimal((state == 10).into(), 0).fixed()).collect();
    let truth = to_double(&phase.follow(&terminal, &Decimal(8, 0).fixed())[0]);
    let mut options = from_start(&model);
    options.max_iterations = Some(20_000);
    let bounds = bound(&model, &within(&set(&model, [10]), 8.0), Optimum::Max, &options).unwrap();
    assert!(bounds.converged() && holds(bounds.at(0), truth), "{} for {truth}", bounds.at(0));
}

#[test]
fn a_narrow_window_takes_few_sweeps() {
    let mut builder = ModelBuilder::new(ChainType::Ctmc);
    builder.add_interval(0, 1, 1.0, 2.0).unwrap();
    builder.add(1, 0, 3.0).unwrap();
    let (model, target) = (builder.build(2).unwrap(), &StateSet::from_indices(2, [1]).unwrap());
    let mut options = Options::default();
    options.max_iterations = Some(5000);
    for zeros in 5..20 {
        let end: Number = format!("1.{}1", "0".repeat(zeros)).parse().unwrap();
        let measure = Measure::Until { safe: None, target, window: Window::between(1.0, end) };
        let bounds = bound(&model, &measure, Optimum::Max, &options).unwrap();
        let at_start = -0.4 * (-5.0f64).exp_m1();
        let truth = at_start - (1.0 - at_start) * (-0.2 * 0.1f64.powi(zeros as i32)).exp_m1();
        assert!(bounds.converged() && bounds.iterations() < 5000, "{zeros}: {}", bounds.iterations());
        assert!(holds(bounds.at(0), truth), "{zeros}: {} {truth}", bounds.at(0));
    }
}

#[test]
fn each_limit_has_its_status() {
    let mut limited = [(); 3].map(|()| Options::default());
    limited[0].max_iterations = Some(3);
    limited[1].time_limit = Some(Duration::ZERO);
    limited[2].observer = Some(Arc::new(|_| ControlFlow::Break(())));
    for (mend, doubt) in [(10.0, 0.0), (10.0, 0.5), (1e9, 0.0), (1e9, 0.5)] {
        let model = units(&[(1.0, 0.0), (1.0, mend)], doubt);
        let truth =
            -(-2.0 * (1.0 + doubt)).exp_m1() * unavailability((1.0 + doubt, mend * (1.0 - doubt)), 2.0);
        for (options, status) in
            limited.iter().zip([Status::IterationLimit, Status::TimeLimit, Status::Cancelled])
        {
            let bounds = bound(&model, &at(&set(&model, [3]), 2.0), Optimum::Max, options).unwrap();
            assert!(holds_formula(bounds.at(0), truth) && bounds.at(0).upper <= 1.0);
            assert_eq!(bounds.status(), status);
        }
    }
}

#[test]
fn extreme_magnitudes_give_valid_bounds() {
    let sizes = [1e-320, 1e-200, 1e-60, 1.0, 1e18, 1e60, 1e200, 1e308];
    for (rate, time) in sizes.into_iter().flat_map(|rate| sizes.map(|time| (rate, time))) {
        for doubt in [0.0, 0.5] {
            let model = ctmc([(0, 1, rate), (1, 0, rate), (0, 2, rate), (1, 2, rate)], doubt);
            let found = bound(&model, &within(&set(&model, [2]), time), Optimum::Min, &Options::default())
                .unwrap()
                .at(0);
            let truth = -(-rate * (1.0 - doubt) * time).exp_m1();
            assert!(
                holds_formula(found, truth) && found.lower >= 0.0 && found.upper <= 1.0,
                "{rate} {time} {found}"
            );
            let moderate =
                [rate, time].iter().all(|size| (1e-60..=1e60).contains(size)) && rate * time < 1e20;
            assert!(!moderate || found.relative_width() <= 1e-6, "{rate:e} {time:e} {doubt} {found}");
        }
    }
}
