//! The examples of Bušić and Fourneau, "Bounds based on lumpable matrices for partially ordered state space".

use crate::dense::{Dense, assert_same_rates, encloses};
use crate::events::Table;
use chainbounds::reduce::{Lumping, Method, PartialOrder, Partition, Side};
use chainbounds::{ChainType, Measure, Optimum, Options, StateSet, bound};

fn dtmc(rows: [[f64; 5]; 5]) -> Dense {
    Dense { chain_type: ChainType::Dtmc, rates: rows.map(Vec::from).to_vec() }
}

#[test]
fn example_1() {
    let p = dtmc([
        [0.3, 0.2, 0.4, 0.1, 0.0],
        [0.1, 0.3, 0.1, 0.4, 0.1],
        [0.5, 0.3, 0.1, 0.1, 0.0],
        [0.1, 0.4, 0.0, 0.2, 0.3],
        [0.1, 0.3, 0.0, 0.1, 0.5],
    ]);
    let q = dtmc([
        [0.3, 0.2, 0.4, 0.1, 0.0],
        [0.1, 0.3, 0.1, 0.4, 0.1],
        [0.1, 0.3, 0.1, 0.4, 0.1],
        [0.1, 0.3, 0.1, 0.2, 0.3],
        [0.1, 0.3, 0.0, 0.1, 0.5],
    ]);
    let pi_p = [0.182355, 0.302975, 0.114711, 0.212103, 0.187857];
    let pi_q = [0.125, 0.2875, 0.114744, 0.245192, 0.227564];
    let (model, singletons, options) = (p.model(), Partition::singletons(5).unwrap(), Options::default());

    let partial = PartialOrder::new(5, [(0, 1), (1, 4), (2, 3), (3, 4)]).unwrap();
    let total = PartialOrder::new(5, [(0, 1), (1, 2), (2, 3), (3, 4)]).unwrap();
    assert_eq!(partial.monotonicity_fault(&model, &options).unwrap(), None);
    assert_eq!(total.monotonicity_fault(&model, &options).unwrap(), Some((1, 2)));

    let by_total = Lumping::from_model(&model, &singletons, Method::Ll, &options).unwrap();
    let vincent = by_total.bounding_chain(Side::Upper, &options).unwrap();
    assert_same_rates(&vincent, &q.rates);
    assert_eq!(total.comparison_fault(&model, &vincent, &options).unwrap(), None);
    assert_eq!(total.comparison_fault(&vincent, &model, &options).unwrap(), Some(2));

    let by_partial = Lumping::from_monotone_model(&model, &singletons, &partial, &options).unwrap();
    let share = |states| Measure::LongRunShare { states };
    let singles: Vec<StateSet> = (0..5).map(|state| StateSet::from_indices(5, [state]).unwrap()).collect();
    for (state, single) in singles.iter().enumerate() {
        for (chain, printed) in [(&model, pi_p), (&vincent, pi_q)] {
            let found = bound(chain, &share(single), Optimum::Range, &options).unwrap().at(0);
            assert!((found.lower - printed[state]).abs() < 1e-6, "{found}");
        }
    }
    // The total order costs accuracy, and the partial one does not.
    for (lumping, printed) in [(by_total, pi_q[4]), (by_partial, pi_p[4])] {
        let found = lumping.bound(&share(&singles[4]), Optimum::Range, &options).unwrap().at(0);
        assert!((found.upper - printed).abs() < 1e-6 && found.lower < pi_p[4] + 1e-6, "{found}");
    }
}

#[test]
fn the_distributions_of_section_2() {
    let (x, y, z) = ([0.3, 0.3, 0.1, 0.1, 0.2], [0.3, 0.1, 0.2, 0.1, 0.3], [0.1, 0.2, 0.2, 0.1, 0.4]);
    let partial = PartialOrder::new(5, (1..4).flat_map(|middle| [(0, middle), (middle, 4)])).unwrap();
    let total = PartialOrder::new(5, (1..5).map(|state| (state - 1, state))).unwrap();
    let below = |order: &PartialOrder, a: &[f64], b: &[f64]| {
        order.distribution_is_below(a, b, &Options::default()).unwrap()
    };
    assert!(below(&partial, &x, &z) && below(&partial, &y, &z));
    assert!(!below(&partial, &x, &y) && !below(&partial, &y, &x));
    assert!(below(&total, &x, &y) && below(&total, &y, &z) && !below(&total, &z, &y));
}

const K: usize = 4;
const A: [f64; 3] = [0.02, 0.03, 0.01];
const B: f64 = 0.4;

/// Two types of `K` parts, by the number that have failed. A DTMC has the uniformising event too.
fn two_components(chain_type: ChainType, spares_fail: bool) -> Table {
    let states: Vec<[usize; 2]> =
        (0..=K).flat_map(|first| (0..=K).map(move |second| [first, second])).collect();
    let effects = |&[first, second]: &[usize; 2]| {
        let at = |first: usize, second: usize| first.min(K) * (K + 1) + second.min(K);
        let active = |failed: usize| (if spares_fail { K - failed } else { (K - failed).min(1) }) as f64;
        let repair = |own, other| if own > 0 { B / if other > 0 { 2.0 } else { 1.0 } } else { 0.0 };
        let mut effects = vec![
            (at(first + 1, second), A[0] * active(first)),
            (at(first, second + 1), A[1] * active(second)),
            (at(first + 1, second + 1), if first + second < 2 * K { A[2] } else { 0.0 }),
            (at(first.saturating_sub(1), second), repair(first, second)),
            (at(first, second.saturating_sub(1)), repair(second, first)),
        ];
        if chain_type == ChainType::Dtmc {
            effects.push((at(first, second), 1.0 - effects.iter().map(|effect| effect.1).sum::<f64>()));
        }
        effects
    };
    let failures: Vec<usize> = states.iter().map(|[first, second]| first + second).collect();
    let macro_states = Partition::from_keys(&failures).unwrap();
    Table {
        chain_type,
        effects: states.iter().map(effects).collect(),
        macro_states,
        knows_least_rates: false,
    }
}

#[test]
fn the_two_component_system_of_section_3_2() {
    let options = Options::default();
    for chain_type in crate::dense::BOTH_TYPES {
        let mut z = vec![vec![0.0; 2 * K + 1]; 2 * K + 1];
        for (i, row) in z.iter_mut().enumerate() {
            if i < 2 * K {
                row[i + 1] += A[0] + A[1];
                row[(i + 2).min(2 * K)] += A[2];
            }
            if i > 0 {
                row[i - 1] = if (K..2 * K).contains(&i) { B - A[0].max(A[1]) } else { B };
            }
            if chain_type == ChainType::Dtmc {
                row[i] = 1.0 - row.iter().sum::<f64>();
            }
        }
        let table = two_components(chain_type, false);
        let lumping = Lumping::from_events(&table, None, Method::Ll, &options).unwrap();
        assert_same_rates(&lumping.lumped_chain(Side::Upper).unwrap(), &z);

        let many = StateSet::from_fn(2 * K + 1, |failures| failures >= 3).unwrap();
        let fine =
            StateSet::from_fn((K + 1) * (K + 1), |state| table.macro_states.block_of(state) >= 3).unwrap();
        let exact = table.chain().solve(&Measure::LongRunShare { states: &fine })[0];
        let share = Measure::LongRunShare { states: &many };
        let found = lumping.bound(&share, Optimum::Range, &options).unwrap().at(0);
        // The paper's chain is monotone already, so the upper end is its value.
        let of_z = Dense { chain_type, rates: z }.solve(&share)[0];
        assert!(encloses(found, exact) && (found.upper / of_z - 1.0).abs() < 2e-6, "{found} {exact} {of_z}");
    }
}

#[test]
fn joining_events_as_in_section_3_3() {
    let (table, k) = (two_components(ChainType::Dtmc, true), K as f64);
    let one_more = |method, block: usize| {
        let lumping = Lumping::from_events(&table, None, method, &Options::default()).unwrap();
        Dense::of(&lumping.lumped_chain(Side::Upper).unwrap()).rates[block][block + 1]
    };
    for block in 1..K {
        // The worst state has all its failures among the more reliable parts.
        let joined = k * A[1] + (k - block as f64) * A[0];
        assert!((one_more(Method::Ll, block) - k * (A[0] + A[1])).abs() < 1e-14);
        assert!((one_more(Method::Ll1, block) - joined).abs() < 1e-14);
    }
}
