//! Comparison in partial orders against all increasing sets, and lumping of monotone chains.

use crate::dense::{BOTH_TYPES, Dense, Questions, assert_encloses, assert_same_rates, encloses, is_sharp};
use crate::events::Table;
use crate::random_models::random_partition;
use chainbounds::reduce::{Lumping, Method, PartialOrder, Partition, Side, lump_partial_order};
use chainbounds::{ChainType, Measure, Optimum, Options, Reward, StateSet};
use fastrand::Rng;

/// Pairs that form no cycle, and every increasing set of their order as a mask.
fn random_order(rng: &mut Rng, states: usize) -> (Vec<(usize, usize)>, Vec<u32>) {
    let mut names: Vec<usize> = (0..states).collect();
    rng.shuffle(&mut names);
    let all = (0..states).flat_map(|greater| (0..greater).map(move |lesser| (lesser, greater)));
    let pairs: Vec<_> = all.filter(|_| rng.bool()).map(|(a, b)| (names[a], names[b])).collect();
    let increasing = |set: &u32| pairs.iter().all(|&(a, b)| set >> a & 1 <= set >> b & 1);
    let sets = (0..1 << states).filter(increasing).collect();
    (pairs, sets)
}

fn mass(row: &[f64], set: u32) -> f64 {
    row.iter().enumerate().filter(|(state, _)| set >> state & 1 == 1).map(|(_, mass)| mass).sum()
}

/// Eight eighths, so that ties are common and sums exact.
fn eighths(rng: &mut Rng, states: usize) -> Vec<f64> {
    let mut row = vec![0.0; states];
    (0..8).for_each(|_| row[rng.usize(..states)] += 0.125);
    row
}

#[test]
fn the_flow_agrees_with_the_increasing_sets() {
    let (rng, options, mut verdicts) = (&mut Rng::with_seed(5), Options::default(), [0; 2]);
    for _ in 0..3000 {
        let states = rng.usize(3..8);
        let (pairs, sets) = random_order(rng, states);
        let lower = eighths(rng, states);
        let mut upper = lower.clone();
        for _ in 0..12 {
            let stray = (rng.usize(..states), rng.usize(..states));
            let (from, to) = rng.choice(&pairs).copied().filter(|_| rng.u8(..8) > 0).unwrap_or(stray);
            let moved = upper[from].min(0.125);
            upper[from] -= moved;
            upper[to] += moved;
        }
        let expected = sets.iter().all(|&set| mass(&lower, set) <= mass(&upper, set));
        let order = PartialOrder::new(states, pairs).unwrap();
        assert_eq!(order.distribution_is_below(&lower, &upper, &options).unwrap(), expected);
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn monotonicity_agrees_with_the_increasing_sets() {
    let (rng, options, mut verdicts) = (&mut Rng::with_seed(6), Options::default(), [0; 2]);
    for chain_type in BOTH_TYPES.into_iter().cycle().take(2000) {
        let states = rng.usize(2..5);
        let (pairs, sets) = random_order(rng, states);
        let chain = Dense { chain_type, rates: (0..states).map(|_| eighths(rng, states)).collect() };
        let mut uniformised = chain.rates.clone();
        (0..states).for_each(|state| uniformised[state][state] += f64::from(chain_type == ChainType::Ctmc));
        let keeps = |&(a, b): &(usize, usize)| {
            sets.iter().all(|&set| mass(&uniformised[a], set) <= mass(&uniformised[b], set))
        };
        let order = PartialOrder::new(states, pairs.clone()).unwrap();
        let fault = order.monotonicity_fault(&chain.model(), &options).unwrap();
        assert_eq!(fault, pairs.iter().copied().filter(|pair| !keeps(pair)).min());
        verdicts[usize::from(fault.is_none())] += usize::from(!pairs.is_empty());
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn a_tiny_mass_on_the_wrong_side_is_no_tie() {
    let order = PartialOrder::new(3, [(0, 1), (1, 2)]).unwrap();
    let below = |a: [f64; 3], b: [f64; 3]| order.distribution_is_below(&a, &b, &Options::default()).unwrap();
    assert!(!below([0.0, 1.0, 1e-300], [0.0, 1.0, 0.0]) && below([0.0, 1.0, 0.0], [0.0, 1.0, 1e-300]));
    assert!(!below([0.0, 1.0, 0.0], [1e-300, 1.0, 0.0]) && below([1e-300, 1.0, 0.0], [0.0, 1.0, 0.0]));
}

const SIDE: usize = 3;

/// Two queues in tandem that lose what does not fit, which are monotone in the product order.
fn tandem(rng: &mut Rng, chain_type: ChainType, macro_states: Partition) -> (Table, PartialOrder) {
    let weights = [0; 4].map(|_| f64::from(rng.u8(1..10)));
    let [arrive, pass, serve, flush] = weights.map(|weight| weight / weights.iter().sum::<f64>());
    let at = |first: usize, second: usize| first.min(SIDE - 1) * SIDE + second.min(SIDE - 1);
    let grid = (0..SIDE).flat_map(|first| (0..SIDE).map(move |second| (first, second)));
    let effects = grid.clone().map(|(first, second)| {
        let passed = if first > 0 { at(first - 1, second + 1) } else { at(first, second) };
        let served = at(first, second.saturating_sub(1));
        vec![(at(first + 1, second), arrive), (passed, pass), (served, serve), (at(0, second), flush)]
    });
    let table = Table { chain_type, effects: effects.collect(), macro_states, knows_least_rates: true };
    let pairs = grid.flat_map(|(a, b)| [(at(a, b), at(a + 1, b)), (at(a, b), at(a, b + 1))]);
    (table, PartialOrder::new(SIDE * SIDE, pairs).unwrap())
}

fn singletons() -> Partition {
    Partition::singletons(SIDE * SIDE).unwrap()
}

#[test]
fn any_measure_on_any_partition_of_a_monotone_chain_is_enclosed() {
    for (seed, chain_type) in (0..60).zip(BOTH_TYPES.into_iter().cycle()) {
        let (rng, options) = (&mut Rng::with_seed(seed), Options::default());
        let (table, order) = tandem(rng, chain_type, singletons());
        let (chain, partition) = (table.chain(), random_partition(rng, SIDE * SIDE));
        for measure in Questions::random(rng, SIDE * SIDE).measures(chain_type) {
            let bounds = lump_partial_order::bound(
                &chain.model(),
                &partition,
                &order,
                &measure,
                Optimum::Range,
                &options,
            );
            assert_encloses(bounds, &chain.solve(&measure), &(seed, &measure));
        }
    }
}

#[test]
fn each_block_takes_the_row_of_its_corner() {
    let (table, order) = tandem(&mut Rng::with_seed(1), ChainType::Dtmc, singletons());
    let (chain, options) = (table.chain(), Options::default());
    // By the number of customers, so that most corners lie outside their blocks.
    let customers: Vec<usize> = (0..SIDE * SIDE).map(|state| state / SIDE + state % SIDE).collect();
    let partition = Partition::from_keys(&customers).unwrap();
    let lumping = Lumping::from_monotone_model(&chain.model(), &partition, &order, &options).unwrap();
    for (side, corners) in [(Side::Lower, [0, 0, 0, 4, 8]), (Side::Upper, [0, 4, 8, 8, 8])] {
        let row = |corner: usize| {
            (0..5).map(|block| partition.members(block).map(|to| chain.rates[corner][to]).sum()).collect()
        };
        assert_same_rates(&lumping.lumped_chain(side).unwrap(), &corners.map(row));
    }
}

#[test]
fn without_lumping_an_increasing_reward_is_exact() {
    for chain_type in BOTH_TYPES {
        let (table, order) = tandem(&mut Rng::with_seed(2), chain_type, singletons());
        let second_queue = (0..SIDE * SIDE).map(|state| (state % SIDE) as f64).collect();
        let measure =
            Measure::LongRunReward { reward: &Reward::new("").with_states(second_queue, None).unwrap() };
        let (model, options) = (table.chain().model(), Options::default());
        let bounds =
            lump_partial_order::bound(&model, &singletons(), &order, &measure, Optimum::Range, &options);
        assert!(assert_encloses(bounds, &table.chain().solve(&measure), &chain_type).iter().all(is_sharp));
    }
}

/// The recipe of the manual for a chain that is too large to list: the events of the corners alone.
#[test]
fn the_events_of_the_corners_give_the_same_bound() {
    let (table, order) = tandem(&mut Rng::with_seed(3), ChainType::Ctmc, singletons());
    let (blocks, corners) = ([0, 0, 1, 0, 0, 1, 2, 2, 3], [4, 5, 7, 8]);
    let row = |&corner: &usize| table.effects[corner].iter().map(|&(to, rate)| (blocks[to], rate)).collect();
    let (effects, macro_states) = (corners.iter().map(row).collect(), Partition::singletons(4).unwrap());
    let of_corners = Table { chain_type: ChainType::Ctmc, effects, macro_states, knows_least_rates: true };
    let (options, model) = (Options::default(), table.chain().model());
    let lumping = Lumping::from_events(&of_corners, None, Method::Interval, &options).unwrap();
    let full = Measure::LongRunShare { states: &StateSet::from_indices(4, [1, 3]).unwrap() };
    let by_events = lumping.bound(&full, Optimum::Range, &options).unwrap().at(0).upper;

    let full = Measure::LongRunShare { states: &StateSet::from_indices(9, [2, 5, 8]).unwrap() };
    let partition = Partition::from_keys(&blocks).unwrap();
    let checked =
        lump_partial_order::bound(&model, &partition, &order, &full, Optimum::Range, &options).unwrap();
    assert!(encloses(checked.at(0), table.chain().solve(&full)[0]));
    assert!((checked.at(0).upper - by_events).abs() < 1e-6 && by_events < 0.9);
}
