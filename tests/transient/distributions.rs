//! The probability of each state at a given time.

use crate::support::*;
use chainbounds::stationary::Distribution;
use chainbounds::{
    ChainType, ErrorKind, Interval, Model, ModelBuilder, Number, Options, Result, Status, transient,
};

fn distribution(model: &Model, initial: &[f64], time: Number, options: &Options) -> Result<Distribution> {
    let initial: Vec<Number> = initial.iter().map(|&mass| mass.into()).collect();
    transient::distribution(model, &initial, time, options)
}

#[test]
fn independent_units_give_a_product() {
    for (rates, time) in
        [([(0.5, 2.0), (1e-9, 1.0), (3.0, 0.0)], 1.5), ([(1e-3, 1e6), (1e-4, 1e-3), (2e5, 1e5)], 1e3)]
    {
        let mut initial = [0.0; 8];
        initial[0] = 1.0;
        let found = distribution(&units(&rates, 0.0), &initial, time.into(), &Options::default()).unwrap();
        assert_eq!(found.status, Status::Converged);
        for (state, &probability) in found.values.iter().enumerate() {
            let of_unit = |unit: usize| match unavailability(rates[unit], time) {
                down if state >> unit & 1 == 1 => down,
                down => 1.0 - down,
            };
            assert_sharp(probability, (0..3).map(of_unit).product());
        }
    }
}

#[test]
fn interval_rates_give_the_range_of_each_state() {
    let model = chain(ChainType::Ctmc, [(0, 1, 1.0, 2.0), (2, 0, 1.0, 1.0)]);
    let found = distribution(&model, &[0.3, 0.7, 0.0], 1.0.into(), &Options::default()).unwrap();
    let stays = Interval::new(0.3 * (-2.0f64).exp(), 0.3 * (-1.0f64).exp());
    assert_eq!((found.status, found.values[2]), (Status::Converged, Interval::ZERO));
    for (found, truth) in found.values.into_iter().zip([stays, Interval::ONE - stays]) {
        assert!(holds_formula(found, truth.lower) && holds_formula(found, truth.upper));
        assert!(found.width() <= truth.width() + 2e-6 * truth.upper);
    }
}

#[test]
fn steps_of_a_dtmc() {
    let periodic =
        chain(ChainType::Dtmc, [(0, 1, 0.25, 0.25), (0, 2, 0.75, 0.75), (1, 0, 1.0, 1.0), (2, 0, 1.0, 1.0)]);
    for (steps, truth) in [
        (0.0, [1.0, 0.0, 0.0]),
        (1.0, [0.0, 0.25, 0.75]),
        (1000.0, [1.0, 0.0, 0.0]),
        (1001.0, [0.0, 0.25, 0.75]),
    ] {
        let found = distribution(&periodic, &[1.0, 0.0, 0.0], steps.into(), &Options::default()).unwrap();
        found.values.into_iter().zip(truth).for_each(|(found, truth)| assert_sharp(found, truth));
    }
    let mixing =
        chain(ChainType::Dtmc, [(0, 0, 0.75, 0.75), (0, 1, 0.25, 0.25), (1, 0, 0.5, 0.5), (1, 1, 0.5, 0.5)]);
    let mut options = Options::default();
    options.max_iterations = Some(500);
    assert_sharp(distribution(&mixing, &[0.0, 1.0], 1e7.into(), &options).unwrap().values[0], 2.0 / 3.0);
}

#[test]
fn missing_mass_may_reach_any_state() {
    let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(true);
    builder.add(0, 1, 0.75).unwrap();
    let found =
        distribution(&builder.build(3).unwrap(), &[1.0, 0.0, 0.0], 1.0.into(), &Options::default()).unwrap();
    for (found, [least, greatest]) in found.values.into_iter().zip([[0.0, 0.25], [0.75, 1.0], [0.0, 0.25]]) {
        assert!(found.contains(least) && found.contains(greatest) && found.width() < 0.250001);
    }
}

#[test]
fn bad_requests_are_refused() {
    let model = chain(ChainType::Dtmc, [(0, 1, 1.0, 1.0)]);
    for (initial, time) in [
        (&[1.0][..], 1.0),
        (&[0.5, 0.4], 1.0),
        (&[1.5, -0.5], 1.0),
        (&[f64::NAN, 1.0], 1.0),
        (&[1.0, 0.0], 0.5),
        (&[1.0, 0.0], f64::INFINITY),
    ] {
        let error = distribution(&model, initial, time.into(), &Options::default()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_probability_that_underflows_has_not_converged() {
    let mut builder = ModelBuilder::new(ChainType::Ctmc);
    builder.add_interval(1, 2, 1e-200, 2e-200).unwrap();
    let found =
        distribution(&builder.build(3).unwrap(), &[1.0, 1e-200, 0.0], 1.0.into(), &Options::default())
            .unwrap();
    assert!(found.status == Status::PrecisionLimit && found.values[2].upper > 0.0);
}
