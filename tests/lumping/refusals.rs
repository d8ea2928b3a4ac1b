//! Bad input, limits and cancelling.

use crate::dense::{BOTH_TYPES, Dense, Questions, assert_encloses};
use crate::events::ALL_METHODS;
use chainbounds::reduce::{
    Event, Events, Lumping, Method, PartialOrder, Partition, Side, lump_interval, lump_order,
};
use chainbounds::{
    ChainType, ErrorKind, Interval, Measure, Optimum, Options, Result, Reward, StateSet, Status,
};
use fastrand::Rng;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

#[track_caller]
fn assert_refused<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.err().expect("no error");
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

/// Two macro-states with the same events and the same answer about every group.
struct Fixed(ChainType, Vec<Event>, Interval);

impl Events for Fixed {
    fn chain_type(&self) -> ChainType {
        self.0
    }

    fn macro_states(&self) -> usize {
        2
    }

    fn events(&self, _: usize, events: &mut Vec<Event>) -> Result<()> {
        events.extend(&self.1);
        Ok(())
    }

    fn joint_rate(&self, _: usize, _: &[Event]) -> Result<Interval> {
        Ok(self.2)
    }
}

#[test]
fn descriptions_that_cannot_be_true() {
    let (any, vague) = (Interval::ENTIRE, vec![Event::to(0, Interval::UNIT), Event::to(1, Interval::UNIT)]);
    for (description, words) in [
        (Fixed(ChainType::Ctmc, vec![Event::to(2, 1.0)], any), "state 0: an event leads to 2"),
        (Fixed(ChainType::Ctmc, vec![Event::to(1, -1.0)], any), "negative"),
        (Fixed(ChainType::Ctmc, vec![Event::to(1, f64::NAN)], any), "not finite"),
        (Fixed(ChainType::Ctmc, vec![Event::to(1, Interval::new(2.0, 1.0))], any), "inverted"),
        (Fixed(ChainType::Dtmc, vec![Event::to(1, 0.5)], any), "sum to [0.5, 0.5]"),
        (Fixed(ChainType::Dtmc, vec![Event::to(1, 1.5)], any), "sum to [1.5, 1.5]"),
        (Fixed(ChainType::Ctmc, vague.clone(), Interval::point(3.0)), "contradict"),
        (Fixed(ChainType::Ctmc, vague, Interval::point(f64::NAN)), "no interval"),
    ] {
        for method in ALL_METHODS {
            let lumping = Lumping::from_events(&description, None, method, &Options::default());
            assert_refused(lumping, ErrorKind::InvalidModel, words);
        }
    }
}

#[test]
fn probabilities_that_nearly_sum_to_1_are_rescaled_and_no_events_mean_absorbing() {
    let (options, second) = (Options::default(), StateSet::from_indices(2, [1]).unwrap());
    let thirds = vec![Event::to(0, 0.333333), Event::to(1, 0.666666)];
    for method in ALL_METHODS {
        for (events, exact) in [(thirds.clone(), [2.0 / 3.0; 2]), (Vec::new(), [0.0, 1.0])] {
            let description = Fixed(ChainType::Dtmc, events, Interval::ENTIRE);
            let lumping = Lumping::from_events(&description, None, method, &options).unwrap();
            let bounds = lumping.bound(&Measure::Next { target: &second }, Optimum::Range, &options);
            assert!(assert_encloses(bounds, &exact, &method).iter().all(|bounds| bounds.width() < 1e-5));
        }
    }
}

#[test]
fn measures_that_do_not_fit() {
    let (options, partition) = (Options::default(), Partition::from_keys(&[0, 0, 1]).unwrap());
    let model = Dense::random(&mut Rng::with_seed(1), ChainType::Ctmc, 3).model();
    let lumping = Lumping::from_model(&model, &partition, Method::Interval, &options).unwrap();
    let (target, on_blocks) = (&StateSet::from(vec![true; 3]), &StateSet::from(vec![true; 2]));
    let loss = &Reward::new("").with_states(vec![-1.0; 3], None).unwrap();
    let toll = &Reward::new("").with_transitions(vec![1.0; model.stored_transitions()], None).unwrap();
    let short = &Reward::indicator(on_blocks).unwrap();
    for (measure, kind, words) in [
        (Measure::Next { target }, ErrorKind::Unsupported, "single jumps"),
        (Measure::RewardUntil { reward: loss, target }, ErrorKind::Unsupported, "negative"),
        (Measure::LongRunReward { reward: toll }, ErrorKind::Unsupported, "state rewards"),
        (Measure::LongRunReward { reward: short }, ErrorKind::InvalidArgument, "2 values for 3"),
        (Measure::reach(on_blocks), ErrorKind::InvalidArgument, "2 states"),
    ] {
        assert_refused(lumping.bound(&measure, Optimum::Range, &options), kind, words);
    }
    let other = Lumping::from_model(&model, &Partition::singletons(2).unwrap(), Method::Ll, &options);
    assert_refused(other, ErrorKind::InvalidArgument, "a partition of 2 states");
}

#[test]
fn orders_that_do_not_fit() {
    assert_refused(PartialOrder::new(3, [(0, 1), (1, 2), (2, 0)]), ErrorKind::InvalidArgument, "cycle");
    assert_refused(PartialOrder::new(3, [(0, 3)]), ErrorKind::InvalidArgument, "(0, 3)");
    let (options, whole) = (Options::default(), Partition::from_keys(&[0, 0]).unwrap());
    let swap = Dense { chain_type: ChainType::Dtmc, rates: vec![vec![0.0, 1.0], vec![1.0, 0.0]] }.model();
    let lump = |pairs: &[(usize, usize)]| {
        Lumping::from_monotone_model(&swap, &whole, &PartialOrder::new(2, pairs.to_vec())?, &options)
    };
    assert_refused(lump(&[(0, 1)]), ErrorKind::Unsupported, "not monotone");
    assert_refused(lump(&[]), ErrorKind::Unsupported, "no state above");
}

#[test]
fn an_order_without_a_bottom_still_bounds_from_above() {
    let chain = Dense { chain_type: ChainType::Dtmc, rates: vec![vec![0.25, 0.25, 0.5]; 3] };
    let (order, options) = (PartialOrder::new(3, [(0, 2), (1, 2)]).unwrap(), Options::default());
    let partition = Partition::from_keys(&[0, 0, 0]).unwrap();
    let lumping = Lumping::from_monotone_model(&chain.model(), &partition, &order, &options).unwrap();
    assert_refused(lumping.bounding_chain(Side::Lower, &options), ErrorKind::Unsupported, "no bound");
    let reward = Reward::new("").with_states(vec![1.0, 2.0, 4.0], None).unwrap();
    let found = lumping.bound(&Measure::LongRunReward { reward: &reward }, Optimum::Range, &options).unwrap();
    assert!((found.at(0).lower - 1.0).abs() < 1e-5 && (found.at(0).upper - 4.0).abs() < 1e-5);
}

#[test]
fn a_stopped_run_gives_valid_bounds_or_no_lumping() {
    let (mut late, mut cancelled) = (Options::default(), Options::default());
    late.time_limit = Some(Duration::ZERO);
    cancelled.observer = Some(Arc::new(|_| ControlFlow::Break(())));
    let rng = &mut Rng::with_seed(4);
    for (chain_type, (options, status)) in
        BOTH_TYPES.into_iter().zip([(late, Status::TimeLimit), (cancelled, Status::Cancelled)])
    {
        let (chain, partition) = (Dense::random(rng, chain_type, 5), Partition::singletons(5).unwrap());
        let stopped = Lumping::from_model(&chain.model(), &partition, Method::Ll, &options);
        assert_refused(stopped, ErrorKind::LimitExceeded, status.name());
        let lumping =
            Lumping::from_model(&chain.model(), &partition, Method::Ll, &Options::default()).unwrap();
        for measure in Questions::random(rng, 5).measures(chain_type) {
            let whole = [lump_interval::bound, lump_order::bound]
                .map(|method| method(&chain.model(), &partition, &measure, Optimum::Range, &options));
            for bounds in whole.into_iter().chain([lumping.bound(&measure, Optimum::Range, &options)]) {
                assert_eq!(assert_encloses(bounds, &chain.solve(&measure), &measure).status(), status);
            }
        }
    }
}

#[test]
fn partition_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("blocks.txt");
    let read = |text: &str| {
        std::fs::write(&path, text).unwrap();
        Partition::read(&path, 3)
    };
    assert_eq!(
        read("\u{feff}# by load\r\n 10 \r\n-2 # idle\n\n10").unwrap(),
        Partition::from_keys(&[1, 0, 1]).unwrap()
    );
    assert_refused(read("0\n1\n"), ErrorKind::Syntax, "blocks.txt: 2 block numbers for 3 states");
    assert_refused(read("0\n1\n2\n3\n"), ErrorKind::Syntax, "line 4: more block numbers");
    assert_refused(read("0\n1 1\n2\n"), ErrorKind::Syntax, "line 2: expected one whole block number");
    assert_refused(read("0\n1.5\n2\n"), ErrorKind::Syntax, "\"1.5\"");
    assert_refused(Partition::read(folder.path().join("absent"), 3), ErrorKind::Io, "absent");
}
