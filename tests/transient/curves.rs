//! A curve agrees, at each of its times, with the answer for that time alone.

use crate::oracle::Decimal;
use crate::properties::seeds;
use crate::random::{Case, Shape, holds};
use crate::support::*;
use chainbounds::transient::curve;
use chainbounds::{ChainType, ErrorKind, Measure, Number, Optimum, Options, Reward, Status, Window, bound};

#[test]
fn continuous_time_against_the_oracle() {
    for seed in seeds(36) {
        let mut case =
            Case::draw(Shape { intervals: seed % 2 == 0, stiffness: [0, 1, 8][seed as usize % 3] }, seed);
        let (model, is_moment) = (case.model(), case.from == case.to);
        let first = if is_moment { 0 } else { case.from.0 };
        let times = [0, 1, 7, 7, 30].map(|tenths| Decimal(first + tenths, -1));
        let numbers = times.map(Decimal::number);
        let band =
            curve(&model, &case.measure(&model), Optimum::Range, &numbers, &Options::default()).unwrap();
        for (time, found) in times.into_iter().zip(band.bounds) {
            (case.from, case.to) = (if is_moment { time } else { case.from }, time);
            let [least, greatest] = [false, true].map(|maximise| case.truth(maximise)[0]);
            let near = |end: f64, truth: f64| (end - truth).abs() <= 1e-6 * truth.abs() + 1e-60;
            assert!(holds(found, least) && holds(found, greatest), "{seed} {time:?}: {found}");
            assert!(near(found.lower, least) && near(found.upper, greatest), "{seed} {time:?}: {found}");
        }
    }
}

#[test]
fn discrete_time_against_single_horizons() {
    let edges = [
        (0, 0, 0.2, 0.6),
        (0, 1, 0.1, 0.5),
        (0, 2, 0.2, 0.3),
        (1, 0, 0.5, 0.9),
        (1, 3, 0.1, 0.5),
        (2, 1, 1.0, 1.0),
        (3, 0, 1.0, 1.0),
    ];
    let model = chain(ChainType::Dtmc, edges);
    let (safe, target) = (&set(&model, [0, 1]), &set(&model, [3]));
    let reward = &Reward::new("").with_states(vec![1.0, 0.0, 2.0, 5.0], None).unwrap();
    let measures = |time: f64| {
        let probabilities =
            [Window::up_to(time), Window::at(time), Window::between(2.0, time)].map(|window| {
                let until = |safe| Measure::Until { safe, target, window };
                [until(None), until(Some(safe)), Measure::Globally { safe, window }]
            });
        let rewards = [
            Measure::Cumulative { reward, time: time.into() },
            Measure::Instantaneous { reward, time: time.into() },
        ];
        [probabilities.as_flattened(), &rewards].concat()
    };
    let times = [2.0, 3.0, 9.0, 40.0];
    for (kind, measure) in measures(50.0).iter().enumerate() {
        let band =
            curve(&model, measure, Optimum::Range, &times.map(Number::from), &Options::default()).unwrap();
        assert_eq!(band.status, Status::Converged);
        for (time, found) in times.into_iter().zip(band.bounds) {
            let alone =
                bound(&model, &measures(time)[kind], Optimum::Range, &Options::default()).unwrap().at(0);
            assert!(
                holds_formula(found.lower.into(), alone.lower)
                    && holds_formula(found.upper.into(), alone.upper)
            );
        }
    }
}

#[test]
fn bad_requests_are_refused() {
    let model = chain(ChainType::Dtmc, [(0, 1, 1.0, 1.0)]);
    let target = &set(&model, [1]);
    let refusal = |measure: Measure, times: &[f64]| {
        let times: Vec<Number> = times.iter().map(|&time| time.into()).collect();
        curve(&model, &measure, Optimum::Range, &times, &Options::default()).unwrap_err().kind()
    };
    for times in [&[2.0, 1.0][..], &[-1.0], &[0.5], &[f64::NAN], &[f64::INFINITY]] {
        assert_eq!(refusal(within(target, 1.0), times), ErrorKind::InvalidArgument);
    }
    assert_eq!(refusal(Measure::TimeUntil { target }, &[1.0]), ErrorKind::Unsupported);
}
