//! Larger and more extreme chains than the oracle takes, whose answers have formulas.

use crate::support::*;
use chainbounds::{Interval, Measure, Optimum, Options, Reward, Window, bound};

#[test]
fn tiny_probabilities_keep_their_digits() {
    // The Erlang tail: 100 jumps within one mean holding time, about 4e-159.
    let poisson_tail = |mean: f64| {
        let first: f64 = (1..=100).map(|k| mean / f64::from(k)).product();
        let later =
            (101..140).scan(1.0, |term, k| Some(std::mem::replace(term, *term * mean / f64::from(k))));
        (-mean).exp() * first * later.sum::<f64>()
    };
    for doubt in [0.0, 0.25] {
        let model = ctmc((0..100).map(|state| (state, state + 1, 1.0)), doubt);
        let bounds =
            bound(&model, &within(&set(&model, [100]), 1.0), Optimum::Range, &Options::default()).unwrap();
        assert!(bounds.converged());
        assert_sharp(bounds.minimum().unwrap().values[0], poisson_tail(1.0 - doubt));
        assert_sharp(bounds.maximum().unwrap().values[0], poisson_tail(1.0 + doubt));
    }
}

#[test]
fn a_long_survival_is_tiny_too() {
    for (fast, doubt) in [(1.0, 0.0), (1e7, 0.0), (1.0, 0.25), (1e7, 0.25)] {
        let model = ctmc([(0, 1, fast), (1, 0, fast), (0, 2, 1.0), (1, 2, 1.0)], doubt);
        let measure = Measure::Globally { safe: &set(&model, [0, 1]), window: Window::up_to(200.0) };
        let bounds = bound(&model, &measure, Optimum::Min, &Options::default()).unwrap();
        assert_sharp(bounds.at(0), (-200.0 * (1.0 + doubt)).exp());
    }
}

#[test]
fn zeros_are_exact() {
    let model = chain(
        chainbounds::ChainType::Ctmc,
        [(0, 1, 0.0, 2.0), (1, 2, 1.0, 1.0), (3, 4, 1.0, 2.0), (4, 3, 1.0, 1.0)],
    );
    let bounds = bound(&model, &within(&set(&model, [2]), 3.0), Optimum::Range, &Options::default()).unwrap();
    assert!(bounds.converged() && bounds.at(0).upper > 0.5);
    assert_eq!((bounds.minimum().unwrap().values[0], bounds.at(3)), (Interval::ZERO, Interval::ZERO));
}

#[test]
fn a_fast_self_loop_earns_but_adds_no_work() {
    for doubt in [0.0, 0.5] {
        let model = ctmc([(0, 0, 1e15), (0, 1, 1.0)], doubt);
        let reward = Reward::new("").with_transitions(vec![2.0, 0.0], None).unwrap();
        let measure = Measure::Cumulative { reward: &reward, time: 1.0.into() };
        let bounds = bound(&model, &measure, Optimum::Max, &Options::default()).unwrap();
        assert_sharp(bounds.at(0), 2e15 * (1.0 + doubt) * -(doubt - 1.0f64).exp_m1() / (1.0 - doubt));
        assert!(bounds.iterations() < 100);
    }
}

#[test]
fn a_settled_chain_stops_early() {
    let rates: Vec<_> = (1..=11).map(|unit| (0.01 * f64::from(unit), 1.0)).collect();
    let (model, time) = (units(&rates, 0.0), 1e5);
    let all_down = set(&model, [model.states() - 1]);
    let bounds = bound(&model, &at(&all_down, time), Optimum::Range, &Options::default()).unwrap();
    assert_sharp(bounds.at(0), rates.iter().map(|&unit| unavailability(unit, time)).product());
    assert!(bounds.iterations() < 2000);

    // The first unit fails for good, whatever the others do.
    let model = units(&[&[(1e-5, 0.0)], &rates[..]].concat(), 0.0);
    let first_down = set(&model, (1..model.states()).step_by(2));
    let bounds = bound(&model, &within(&first_down, time), Optimum::Range, &Options::default()).unwrap();
    assert_sharp(bounds.at(0), -(-1.0f64).exp_m1());
    assert!(bounds.iterations() < 2000);
}

#[test]
fn stiff_chains_too_large_to_square() {
    // One fast unit beside a walk of 700 slow steps, which never settles within the time.
    let (fast, slow, length) = ((1e3, 1e6), 2e-3, 700);
    let flips = (0..=length).flat_map(|at| [(2 * at, 2 * at + 1, fast.0), (2 * at + 1, 2 * at, fast.1)]);
    let edges: Vec<_> = flips.chain((0..2 * length).map(|state| (state, state + 2, slow))).collect();
    for doubt in [0.0, 0.125] {
        let model = ctmc(edges.clone(), doubt);
        let moved_and_down = set(&model, (1..=length).map(|at| 2 * at + 1));
        let bounds = bound(&model, &at(&moved_and_down, 1e3), Optimum::Max, &from_start(&model)).unwrap();
        let down = unavailability((fast.0 * (1.0 + doubt), fast.1 * (1.0 - doubt)), 1e3);
        assert_sharp(bounds.at(0), down * -(-1e3 * slow * (1.0 + doubt)).exp_m1());
    }
}

#[test]
fn threads_do_not_change_a_bit() {
    let rates: Vec<_> = (1..=13).map(|unit| (0.1 * f64::from(unit), 1.0)).collect();
    for doubt in [0.0, 0.125] {
        let model = units(&rates, doubt);
        let all_down = set(&model, [model.states() - 1]);
        let [one, three] = [1, 3].map(|threads| {
            let mut options = Options::default();
            options.threads = threads;
            bound(&model, &at(&all_down, 0.5), Optimum::Max, &options).unwrap()
        });
        assert!(one.iter().eq(three.iter()));
        let worst =
            |&(fail, mend): &(f64, f64)| unavailability((fail * (1.0 + doubt), mend * (1.0 - doubt)), 0.5);
        assert_sharp(one.at(0), rates.iter().map(worst).product());
    }
}
