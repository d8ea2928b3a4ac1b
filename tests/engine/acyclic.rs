//! Random chains whose only cycles are self-loops, solved state by state in exact rationals.

use crate::draw::ratio;
use crate::exact::Exact;
use crate::stiff::number;
use chainbounds::{ChainType, Measure, ModelBuilder, Optimum, Options, Reward, StateSet, bound};
use fastrand::Rng;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The last two are absorbing.
const STATES: usize = 8;

/// The target and the bounds of each edge.
type Row = Vec<(usize, [Exact; 2])>;

/// Targets may repeat, and edges may vanish or be absent. The first edge always leaves.
fn draw_row(state: usize, chain_type: ChainType, is_point: bool, rng: &mut Rng) -> Row {
    let size = |rng: &mut Rng| ratio(rng.i64(1..1000), [1, 1, 1, 1, 1, 1_000_000_000][rng.usize(..6)]);
    let mut centres: Vec<Exact> = (0..rng.usize(1..8)).map(|_| size(rng)).collect();
    centres.iter_mut().skip(1).filter(|_| rng.u8(..10) == 0).for_each(Zero::set_zero);
    let total = if chain_type == ChainType::Dtmc { centres.iter().sum() } else { ratio(7, 1) };
    let edge = |(at, centre): (usize, Exact)| {
        let mut factor =
            |hundredths: [i64; 4]| ratio(if is_point { 100 } else { hundredths[rng.usize(..4)] }, 100);
        let factors = [factor([100, 99, 50, (at == 0).into()]), factor([100, 101, 150, 900])];
        let target = if at > 0 && rng.u8(..4) == 0 { state } else { rng.usize(state + 1..STATES) };
        (target, factors.map(|factor| factor * &centre / &total))
    };
    centres.into_iter().enumerate().map(edge).collect()
}

/// The greatest value of `state`: improves the weights until that gains nothing.
fn greatest(row: &Row, state: usize, chain_type: ChainType, reward: &Exact, values: &[Exact]) -> Exact {
    let mut value = Exact::zero();
    loop {
        let gain = |target: usize| if target == state { Exact::zero() } else { &values[target] - &value };
        let mut edges: Vec<_> = row.iter().map(|(target, bounds)| (gain(*target), *target, bounds)).collect();
        edges.sort_by(|a, b| b.0.cmp(&a.0));
        let mut free = Exact::one() - row.iter().map(|(_, [lower, _])| lower).sum::<Exact>();
        let (mut residual, mut leaving) = (reward.clone(), Exact::zero());
        for (gain, target, [lower, upper]) in edges {
            let weight = match chain_type {
                ChainType::Dtmc => (lower + &free).min(upper.clone()),
                _ => if gain.is_positive() { upper } else { lower }.clone(),
            };
            free -= &weight - lower;
            residual += &weight * gain;
            leaving += if target == state { Exact::zero() } else { weight };
        }
        if residual.is_zero() {
            return value;
        }
        value += residual / leaving;
    }
}

#[test]
fn single_states_are_enclosed_to_nearly_all_digits() {
    let [goal, ends] = [1, 2].map(|count| StateSet::from_indices(STATES, STATES - count..STATES).unwrap());
    for seed in crate::seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let (chain_type, is_point) =
            (if rng.u8(..3) == 0 { ChainType::Ctmc } else { ChainType::Dtmc }, rng.u8(..4) == 0);
        let rows: Vec<Row> =
            (0..STATES - 2).map(|state| draw_row(state, chain_type, is_point, &mut rng)).collect();
        let mut builder = ModelBuilder::new(chain_type);
        for (state, row) in rows.iter().enumerate() {
            for (target, [lower, upper]) in row {
                builder.add_interval(state, *target, number(lower), number(upper)).unwrap();
            }
        }
        let (model, least) = (builder.build(STATES).unwrap(), if rng.u8(..4) == 0 { -50 } else { 0 });
        let tenths: Vec<i64> = (0..STATES).map(|_| rng.i64(least..50) * rng.i64(0..2)).collect();
        let reward =
            Reward::new("").with_states(tenths.iter().map(|&x| x as f64 / 10.0).collect(), None).unwrap();
        let measures =
            [(Measure::reach(&goal), 0), (Measure::RewardUntil { reward: &reward, target: &ends }, 1)];
        for ((measure, earns), (optimum, sign)) in measures
            .into_iter()
            .flat_map(|measure| [(measure, (Optimum::Max, 1)), (measure, (Optimum::Min, -1))])
        {
            let mut values = vec![Exact::zero(); STATES];
            values[STATES - 1] = ratio(sign * (1 - earns), 1);
            let bounds = bound(&model, &measure, optimum, &Options::default()).unwrap();
            for (state, row) in rows.iter().enumerate().rev() {
                values[state] =
                    greatest(row, state, chain_type, &ratio(sign * earns * tenths[state], 10), &values);
                let (truth, found) = (&values[state] * ratio(sign, 1), bounds.at(state));
                let context =
                    format!("seed {seed}, {optimum:?}, state {state}: {found} for {:?}", truth.to_f64());
                let [lower, upper] = [found.lower, found.upper].map(|end| Exact::from_float(end).unwrap());
                assert!(lower <= truth && truth <= upper, "missed: {context}");
                // Rewards of both signs may cancel, which leaves the digits of the largest value.
                let largest = values.iter().map(|value| value.abs()).max().unwrap();
                let size = if earns * least < 0 { largest + ratio(5, 1) } else { truth.abs() };
                assert!((upper - lower) * ratio(10_000_000_000, 1) <= size, "too wide: {context}");
            }
        }
    }
}
