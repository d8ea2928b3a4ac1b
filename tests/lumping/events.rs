//! Event descriptions of chains that are small enough to solve as well.

use crate::dense::{BOTH_TYPES, Dense, Questions, encloses};
use crate::random_models::random_partition;
use chainbounds::reduce::{Event, Events, Lumping, Method, PartialOrder, Partition, Side};
use chainbounds::{ChainType, Interval, Model, Optimum, Options, Result};
use fastrand::Rng;

pub const ALL_METHODS: [Method; 4] = [Method::Interval, Method::Ll, Method::Ll1, Method::Ll2];

/// A chain given by what each event does in each state, from which the description is worked out.
pub struct Table {
    pub chain_type: ChainType,
    /// For each state and event, the target and the rate, which is 0 if the event cannot happen.
    pub effects: Vec<Vec<(usize, f64)>>,
    pub macro_states: Partition,
    /// The paper's description has no least rates of single events.
    pub knows_least_rates: bool,
}

impl Table {
    fn random(rng: &mut Rng, chain_type: ChainType) -> Self {
        let (states, events) = (rng.usize(2..12), rng.usize(1..9));
        let jumps: Vec<usize> = (0..events).map(|_| rng.usize(..7)).collect();
        let mut row = |state: usize| {
            let mut weights: Vec<f64> = (0..events).map(|_| f64::from(rng.u8(..4))).collect();
            weights[rng.usize(..events)] += 1.0;
            let scale = if chain_type == ChainType::Dtmc { weights.iter().sum() } else { 5.0 };
            let target = |jump: usize| (state + jump).saturating_sub(3).min(states - 1);
            jumps.iter().zip(weights).map(|(&jump, weight)| (target(jump), weight / scale)).collect()
        };
        let effects = (0..states).map(&mut row).collect();
        Self {
            chain_type,
            effects,
            macro_states: random_partition(rng, states),
            knows_least_rates: rng.bool(),
        }
    }

    pub fn chain(&self) -> Dense {
        let mut rates = vec![vec![0.0; self.effects.len()]; self.effects.len()];
        for (row, effects) in rates.iter_mut().zip(&self.effects) {
            effects.iter().for_each(|&(target, rate)| row[target] += rate);
        }
        Dense { chain_type: self.chain_type, rates }
    }

    fn range_of_sum(&self, macro_state: usize, events: &[usize]) -> Interval {
        let sum = |state: usize| events.iter().map(|&event| self.effects[state][event].1).sum::<f64>().into();
        self.macro_states.members(macro_state).map(sum).reduce(Interval::hull).unwrap()
    }
}

impl Events for Table {
    fn chain_type(&self) -> ChainType {
        self.chain_type
    }

    fn macro_states(&self) -> usize {
        self.macro_states.blocks()
    }

    fn events(&self, macro_state: usize, events: &mut Vec<Event>) -> Result<()> {
        for event in 0..self.effects[0].len() {
            let effects = self.macro_states.members(macro_state).map(|state| self.effects[state][event]);
            let targets =
                effects.filter(|effect| effect.1 > 0.0).map(|(to, _)| self.macro_states.block_of(to));
            if let (Some(lowest), Some(highest)) = (targets.clone().min(), targets.max()) {
                let rate = self.range_of_sum(macro_state, &[event]);
                let rate = if self.knows_least_rates { rate } else { rate.hull(Interval::ZERO) };
                events.push(Event::within(lowest..=highest, rate).tagged(event as u64));
            }
        }
        Ok(())
    }

    fn joint_rate(&self, macro_state: usize, group: &[Event]) -> Result<Interval> {
        Ok(self.range_of_sum(macro_state, &group.iter().map(|event| event.tag as usize).collect::<Vec<_>>()))
    }
}

/// Each random description with a further partition of its macro-states, or none.
fn random_tables(rounds: u64) -> impl Iterator<Item = (u64, Table, Option<Partition>, Rng)> {
    (0..rounds).zip(BOTH_TYPES.into_iter().cycle()).map(|(seed, chain_type)| {
        let mut rng = Rng::with_seed(seed);
        let table = Table::random(&mut rng, chain_type);
        let coarser = (rng.u8(..3) == 0).then(|| random_partition(&mut rng, table.macro_states()));
        (seed, table, coarser, rng)
    })
}

#[test]
fn every_method_encloses_the_chain_and_each_ll_is_within_the_last() {
    let (options, mut improvements) = (Options::with_precision(1e-8), [0; 2]);
    for (seed, table, coarser, mut rng) in random_tables(100) {
        let lump = |method| Lumping::from_events(&table, coarser.as_ref(), method, &options).unwrap();
        let (lumpings, chain) = (ALL_METHODS.map(lump), table.chain());
        let owners: Vec<usize> =
            (0..chain.states()).map(|state| table.macro_states.block_of(state)).collect();
        let questions = Questions::random(&mut rng, table.macro_states());
        let refined = questions.refined(&owners);
        for (coarse, fine) in
            questions.measures(table.chain_type).iter().zip(refined.measures(table.chain_type))
        {
            let bounds =
                lumpings.each_ref().map(|lumping| lumping.bound(coarse, Optimum::Range, &options).unwrap());
            for (&owner, exact) in owners.iter().zip(chain.solve(&fine)) {
                let found = bounds.each_ref().map(|bounds| bounds.at(owner));
                assert!(
                    found.iter().all(|&found| encloses(found, exact)),
                    "{seed} {coarse:?} {found:?} {exact}"
                );
                for (pair, count) in found[1..].windows(2).zip(&mut improvements) {
                    let allowed =
                        pair[0] * Interval::new(1.0 - 1e-7, 1.0 + 1e-7) + Interval::new(-1e-9, 1e-9);
                    assert!(allowed.hull(pair[1]) == allowed, "{seed} {coarse:?} {found:?}");
                    *count += usize::from(pair[1].width() < 0.99 * pair[0].width());
                }
            }
        }
    }
    assert!(improvements.iter().all(|&count| count > 20), "{improvements:?}");
}

/// For each cut, the rate or probability of crossing it from `block`, negative downward.
fn crossings(model: &Model, block: usize) -> Vec<f64> {
    let row = &Dense::of(model).rates[block];
    let across = |cut| if cut > block { row[cut..].iter().sum() } else { -row[..cut].iter().sum::<f64>() };
    (1..model.states()).map(across).collect()
}

#[test]
fn the_rows_of_ll2_are_never_looser_than_those_of_ll1_and_the_bounding_chains_are_monotone() {
    let options = Options::default();
    for (seed, table, coarser, _) in random_tables(400) {
        let lump = |method| Lumping::from_events(&table, coarser.as_ref(), method, &options).unwrap();
        let lumpings = [Method::Ll, Method::Ll1, Method::Ll2].map(lump);
        let blocks = lumpings[0].partition().blocks();
        let order = PartialOrder::new(blocks, (1..blocks).map(|block| (block - 1, block))).unwrap();
        for (side, sign) in [(Side::Lower, -1.0), (Side::Upper, 1.0)] {
            let monotone = lumpings[0].bounding_chain(side, &options).unwrap();
            assert_eq!(order.monotonicity_fault(&monotone, &options).unwrap(), None, "{seed}");
            let [ll, ll1, ll2] = lumpings.each_ref().map(|lumping| lumping.lumped_chain(side).unwrap());
            for pair in [monotone, ll, ll1, ll2].windows(2) {
                for block in 0..blocks {
                    let mut cuts = crossings(&pair[0], block).into_iter().zip(crossings(&pair[1], block));
                    assert!(cuts.all(|(loose, tight)| sign * (loose - tight) > -1e-15), "{seed}");
                }
            }
        }
    }
}

/// The states of the last macro-state go back at the rate 1, but each by its own event to its own target.
#[test]
fn a_certain_exit_to_an_uncertain_target_counts() {
    let effects = vec![
        vec![(2, 0.5), (3, 0.5)],
        vec![(2, 0.5), (3, 0.5)],
        vec![(0, 1.0), (0, 0.0)],
        vec![(0, 0.0), (1, 1.0)],
    ];
    let macro_states = Partition::from_keys(&[0, 1, 2, 2]).unwrap();
    let table = Table { chain_type: ChainType::Ctmc, effects, macro_states, knows_least_rates: true };
    let (options, away) = (Options::default(), vec![false, false, true].into());
    let lumping = Lumping::from_events(&table, None, Method::Interval, &options).unwrap();
    let share = chainbounds::Measure::LongRunShare { states: &away };
    let time = chainbounds::Measure::TimeUntil { target: &away.complement().unwrap() };
    for (measure, exact) in [(share, 0.5), (time, 1.0)] {
        let found = lumping.bound(&measure, Optimum::Range, &options).unwrap().at(2);
        assert!(found.contains(exact) && crate::dense::is_sharp(found), "{found}");
    }
}
