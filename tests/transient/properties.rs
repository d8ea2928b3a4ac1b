//! Containment and width on random chains, against the oracle.

use crate::random::{Case, ORACLE_NOISE, Shape, holds};
use chainbounds::{Optimum, Options, bound};

/// `CHAINBOUNDS_ROUNDS` multiplies the number of cases, for a longer search.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("CHAINBOUNDS_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn check(shape: Shape, precision: f64, seeds: impl IntoIterator<Item = u64>) {
    for seed in seeds {
        let case = Case::draw(shape, seed);
        let model = case.model();
        // A single watched state steers the work differently.
        let [everywhere, at_start] = [None, Some(model.initial().clone())].map(|focus| {
            let mut options = Options::with_precision(precision);
            options.focus = focus;
            bound(&model, &case.measure(&model), Optimum::Range, &options).unwrap()
        });
        for maximise in [false, true] {
            let truths = case.truth(maximise);
            for (bounds, watched) in [(&everywhere, truths.len()), (&at_start, 1)] {
                let extreme = if maximise { bounds.maximum() } else { bounds.minimum() };
                for (state, (&found, &truth)) in extreme.unwrap().values.iter().zip(&truths).enumerate() {
                    let narrow = found.relative_width() <= precision
                        || (truth.abs() < ORACLE_NOISE && found.width() < ORACLE_NOISE);
                    assert!(
                        holds(found, truth) && (narrow || state >= watched),
                        "seed {seed}, state {state} of {watched}, maximise {maximise}: {found} for {truth:e}\n{case:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn point_chains() {
    check(Shape { intervals: false, stiffness: 1 }, 1e-6, seeds(50));
    check(Shape { intervals: false, stiffness: 0 }, 1e-11, seeds(50));
}

#[test]
fn stiff_point_chains() {
    check(Shape { intervals: false, stiffness: 4 }, 1e-6, seeds(40));
    check(Shape { intervals: false, stiffness: 10 }, 1e-6, seeds(40));
}

#[test]
fn interval_chains() {
    check(Shape { intervals: true, stiffness: 1 }, 1e-6, seeds(60));
    check(Shape { intervals: true, stiffness: 0 }, 1e-9, seeds(30));
    check(Shape { intervals: true, stiffness: 0 }, 1e-2, seeds(30));
}

#[test]
fn stiff_interval_chains() {
    check(Shape { intervals: true, stiffness: 4 }, 1e-6, seeds(25));
    check(Shape { intervals: true, stiffness: 8 }, 1e-6, seeds(40));
}

#[test]
fn rewards_that_nearly_cancel() {
    check(Shape { intervals: false, stiffness: 0 }, 1e-11, [134]);
}

#[test]
fn one_value_underflows_long_before_another() {
    check(Shape { intervals: true, stiffness: 8 }, 1e-6, [106]);
}

#[test]
fn bounds_hold_wherever_the_iterations_run_out() {
    for seed in seeds(60) {
        let case =
            Case::draw(Shape { intervals: seed % 2 == 0, stiffness: [0, 2, 8][seed as usize % 3] }, seed);
        let (model, truths) = (case.model(), case.truth(true));
        for limit in [0, 1, 7, 30, 200, 1500] {
            let mut options = Options::default();
            options.max_iterations = Some(limit);
            let bounds = bound(&model, &case.measure(&model), Optimum::Max, &options).unwrap();
            assert!(
                bounds.iter().zip(&truths).all(|(found, &truth)| holds(found, truth)),
                "seed {seed}, {limit}"
            );
        }
    }
}
