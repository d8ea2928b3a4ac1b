//! Random explicit models with random partitions.

use crate::dense::{BOTH_TYPES, Dense, Questions, assert_encloses, is_sharp};
use chainbounds::reduce::{Lumping, Method, Partition, Side, lump_interval, lump_order};
use chainbounds::{ChainType, Interval, Measure, Model, ModelBuilder, Optimum, Options, Reward, StateSet};
use fastrand::Rng;

pub fn random_partition(rng: &mut Rng, states: usize) -> Partition {
    let mut keys: Vec<usize> = (0..states).map(|_| rng.usize(..states)).collect();
    if rng.bool() {
        keys.sort_unstable();
    }
    Partition::from_keys(&keys).unwrap()
}

/// Checks both methods on sets of chains, made by `widen`, that hold a random one.
fn check_random_chains(types: &[ChainType], rounds: u64, widen: fn(&Dense, &mut Rng) -> Model) {
    let options = Options::default();
    for (seed, &chain_type) in (0..rounds).zip(types.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.usize(1..9);
        let chain = Dense::random(rng, chain_type, states);
        let (model, partition) = (widen(&chain, rng), random_partition(rng, states));
        let mut questions = Questions::random(rng, states);
        if rng.bool() {
            for reward in [&mut questions.cost, &mut questions.profit] {
                let prizes = (0..model.stored_transitions()).map(|_| f64::from(rng.u8(..3))).collect();
                *reward = reward.clone().with_transitions(prizes, None).unwrap();
            }
        }
        for measure in questions.measures(chain_type) {
            let exact = chain.solve(&measure);
            for method in [lump_interval::bound, lump_order::bound] {
                let bounds = method(&model, &partition, &measure, Optimum::Range, &options);
                assert_encloses(bounds, &exact, &(seed, &measure));
            }
        }
    }
}

#[test]
fn point_chains_are_enclosed() {
    check_random_chains(&BOTH_TYPES, 160, |chain, _| chain.model());
}

#[test]
fn every_chain_of_an_interval_model_is_enclosed() {
    check_random_chains(&BOTH_TYPES, 60, |chain, rng| {
        let around = |rate| Interval::new(rate * f64::from(rng.u8(..3)) / 2.0, rate * (1.0 + rng.f64()));
        chain.model_with(ModelBuilder::new(chain.chain_type), around)
    });
}

#[test]
fn every_chain_of_a_lower_only_model_is_enclosed() {
    check_random_chains(&[ChainType::Dtmc], 40, |chain, rng| {
        let below = |chance: f64| Interval::point(chance * [0.0, 0.9, 1.0, 1.0][rng.usize(..4)]);
        chain.model_with(ModelBuilder::new(ChainType::Dtmc).lower_only(true), below)
    });
}

/// Splits each state of `small` in three, among which every rate is shared out at random.
fn refine(rng: &mut Rng, small: &Dense) -> (Dense, Vec<usize>) {
    let owners: Vec<usize> = (0..3 * small.states()).map(|state| state % small.states()).collect();
    let share_out = |&owner: &usize| {
        let mut row = vec![0.0; owners.len()];
        for (target, rate) in small.rates[owner].iter().enumerate() {
            (0..2).for_each(|_| row[target + rng.usize(..3) * small.states()] += rate / 2.0);
        }
        row
    };
    (Dense { chain_type: small.chain_type, rates: owners.iter().map(share_out).collect() }, owners)
}

#[track_caller]
fn assert_exact(small: &Dense, method: Method, questions: &Questions, rng: &mut Rng) {
    let (large, owners) = refine(rng, small);
    let (partition, options) = (Partition::from_keys(&owners).unwrap(), Options::with_precision(1e-7));
    let lumping = Lumping::from_model(&large.model(), &partition, method, &options).unwrap();
    for measure in questions.refined(&owners).measures(small.chain_type) {
        let bounds = lumping.bound(&measure, Optimum::Range, &options);
        let bounds = assert_encloses(bounds, &large.solve(&measure), &(small, &measure));
        assert!(bounds.iter().all(is_sharp), "{small:?} {measure:?} {bounds:?}");
    }
}

#[test]
fn interval_lumping_is_exact_on_a_lumpable_chain() {
    for (seed, chain_type) in (0..50).zip(BOTH_TYPES.into_iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.usize(1..6);
        let (small, questions) = (Dense::random(rng, chain_type, states), Questions::random(rng, states));
        assert_exact(&small, Method::Interval, &questions, rng);
    }
}

#[test]
fn order_lumping_is_exact_on_a_lumpable_monotone_chain_with_monotone_measures() {
    let queue = [[0.8, 0.2, 0.0, 0.0], [0.3, 0.5, 0.2, 0.0], [0.0, 0.4, 0.4, 0.2], [0.0, 0.1, 0.4, 0.5]];
    let reward = |values: [f64; 4]| Reward::new("").with_states(values.to_vec(), None).unwrap();
    let questions = Questions {
        safe: StateSet::from_indices(4, 1..4).unwrap(),
        target: StateSet::from_indices(4, [3]).unwrap(),
        cost: reward([5.0, 2.0, 2.0, 1.0]),
        profit: reward([-2.0, 0.0, 1.0, 7.0]),
    };
    for chain_type in BOTH_TYPES {
        let small = Dense { chain_type, rates: queue.map(Vec::from).to_vec() };
        assert_exact(&small, Method::Ll2, &questions, &mut Rng::with_seed(1));
    }
}

#[test]
fn rare_events_keep_their_digits() {
    // States 1 and 2 are left rarely, in either direction, for a state that is not.
    let (down, up) = (3e-20, 1e-20);
    let rates = vec![
        vec![1.0, 0.0, 0.0, 0.0],
        vec![down, 0.5, 0.5, up],
        vec![down, 1.0, 0.0, up],
        vec![0.0, 0.0, 0.0, 1.0],
    ];
    let (partition, top) =
        (Partition::from_keys(&[0, 1, 1, 2]).unwrap(), StateSet::from_indices(4, [3]).unwrap());
    for chain_type in BOTH_TYPES {
        let model = Dense { chain_type, rates: rates.clone() }.model();
        for method in [lump_interval::bound, lump_order::bound] {
            let bounds =
                method(&model, &partition, &Measure::reach(&top), Optimum::Range, &Options::default());
            let bounds = assert_encloses(bounds, &[0.0, 0.25, 0.25, 1.0], &chain_type);
            assert!(bounds.iter().all(is_sharp), "{bounds:?}");
        }
    }
}

#[test]
fn a_split_label_and_its_rewards_are_carried_over() {
    let mut model = Dense::random(&mut Rng::with_seed(3), ChainType::Dtmc, 4).model();
    model.set_label("init", StateSet::from_indices(4, [3]).unwrap()).unwrap();
    model.set_label("whole", StateSet::from_indices(4, [0, 1]).unwrap()).unwrap();
    model.set_label("split", StateSet::from_indices(4, [0, 1, 2]).unwrap()).unwrap();
    model.add_reward(Reward::new("r").with_states(vec![1.0, 1.0, 5.0, -2.0], None).unwrap()).unwrap();
    let partition = Partition::from_keys(&[0, 0, 1, 1]).unwrap();
    let lumping = Lumping::from_model(&model, &partition, Method::Interval, &Options::default()).unwrap();
    let mut lumped = lumping.lumped_chain(Side::Upper).unwrap().into_owned();
    partition.carry_labels(&model, &mut lumped).unwrap();
    let labels: Vec<_> = lumped.labels().map(|(name, blocks)| (name, blocks.iter().collect())).collect();
    let expected =
        [("init", vec![1]), ("whole", vec![0]), ("split_some", vec![0, 1]), ("split_all", vec![0])];
    assert_eq!(labels, expected);
    assert_eq!(lumped.reward("r").unwrap().states(), Some((&[1.0, -2.0][..], &[1.0, 5.0][..])));
}

#[test]
fn mass_that_only_arises_by_subtracting_from_1_forces_no_exit() {
    let (nearly_all, singletons) = (1.0 - f64::EPSILON, Partition::singletons(2).unwrap());
    for (start, exit) in [(0, 1), (1, 0)] {
        let mut builder = ModelBuilder::new(ChainType::Dtmc);
        builder.add_interval(start, start, 0.0, nearly_all).unwrap();
        builder.add_interval(start, exit, 0.0, 1.0).unwrap();
        let (model, target) = (builder.build(2).unwrap(), StateSet::from_indices(2, [exit]).unwrap());
        let (measure, options) = (Measure::reach(&target), Options::default());
        assert_eq!(
            chainbounds::bound(&model, &measure, Optimum::Range, &options).unwrap().at(start),
            Interval::UNIT
        );
        for method in [lump_interval::bound, lump_order::bound] {
            let bounds = method(&model, &singletons, &measure, Optimum::Range, &options).unwrap();
            assert_eq!(bounds.at(start), Interval::UNIT);
        }
    }
}
