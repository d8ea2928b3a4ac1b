//! Finite horizons of random DTMCs that fill several blocks, against backward induction in whole numbers.

use crate::draw::ratio;
use crate::exact::Exact;
use crate::stiff::number;
use chainbounds::{ChainType, Measure, ModelBuilder, Optimum, Options, Reward, StateSet, Window, bound};
use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

/// Probabilities are whole multiples of one over this. Bounds are kept to 21 digits, which leaves the least of them 12.
const UNIT: i64 = 1_000_000_000;

/// Enough for the engine to go over to its copy of the short rows.
const STEPS: u32 = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Point,
    Interval,
    LowerOnly,
}

/// The target and the bounds of each edge.
type Row = Vec<(usize, [i64; 2])>;

/// Edges may be rare, vanish or be absent, and the free mass may end exactly at a bound.
fn draw_row(kind: Kind, states: usize, longest: usize, rng: &mut Rng) -> Row {
    let (length, is_even) = (rng.usize(1..=longest), rng.u8(..4) == 0);
    let most = UNIT / length as i64;
    let size = |rng: &mut Rng| match rng.u8(..8) {
        _ if is_even => most,
        0 => rng.i64(0..3),
        _ => rng.i64(1..most),
    };
    let mut centres: Vec<i64> = (0..length).map(|_| size(rng)).collect();
    centres[0] += UNIT - centres.iter().sum::<i64>();
    let is_tight = kind == Kind::Point || rng.u8(..5) == 0;
    let edge = |centre: i64| {
        let mut room =
            || if is_even { most / 100 } else { [0, centre / 100, centre / 2, centre][rng.usize(..4)] };
        let [below, above] = if is_tight { [0, 0] } else { [room(), room()] };
        let upper = if kind == Kind::LowerOnly { centre - below } else { (centre + above).min(UNIT) };
        (rng.usize(..states), [centre - below, upper])
    };
    centres.into_iter().map(edge).collect()
}

/// The greatest mean of `values` in each row, times `UNIT`.
fn step(kind: Kind, rows: &[Row], values: &[BigInt]) -> Vec<BigInt> {
    let best = values.iter().max().unwrap();
    let of_row = |row: &Row| {
        let mut edges = row.clone();
        edges.sort_by(|a, b| values[b.0].cmp(&values[a.0]));
        let mut free = UNIT - edges.iter().map(|(_, [lower, _])| lower).sum::<i64>();
        let mut sum = BigInt::zero();
        for (target, [lower, upper]) in edges {
            let taken = free.min(upper - lower);
            free -= taken;
            sum += &values[target] * (lower + taken);
        }
        assert!(free == 0 || kind == Kind::LowerOnly);
        sum + best * free
    };
    rows.iter().map(of_row).collect()
}

#[test]
fn many_steps_of_short_and_long_rows_keep_nine_digits() {
    for seed in crate::seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let kind = [Kind::Point, Kind::Interval, Kind::Interval, Kind::LowerOnly][rng.usize(..4)];
        let (states, longest) = (rng.usize(32..110), [2, 3, 8, 23][rng.usize(..4)]);
        let rows: Vec<Row> = (0..states).map(|_| draw_row(kind, states, longest, &mut rng)).collect();
        let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(kind == Kind::LowerOnly);
        for (state, row) in rows.iter().enumerate() {
            for (target, bounds) in row {
                let [lower, upper] = bounds.map(|bound| number(&ratio(bound, UNIT)));
                builder.add_interval(state, *target, lower, upper).unwrap();
            }
        }
        let (model, least) = (builder.build(states).unwrap(), if rng.u8(..4) == 0 { -50 } else { 0 });
        let tenths: Vec<i64> = (0..states).map(|_| rng.i64(least..50) * rng.i64(0..2)).collect();
        let reward =
            Reward::new("").with_states(tenths.iter().map(|&x| x as f64 / 10.0).collect(), None).unwrap();
        let target = StateSet::from_fn(states, |_| rng.u8(..20) == 0).unwrap();
        let safe = StateSet::from_fn(states, |_| rng.u8(..10) > 0).unwrap();
        let until =
            Measure::Until { safe: Some(&safe), target: &target, window: Window::up_to(f64::from(STEPS)) };
        let earned = Measure::Cumulative { reward: &reward, time: f64::from(STEPS).into() };
        for ((measure, earns), (optimum, sign)) in [(until, false), (earned, true)]
            .into_iter()
            .flat_map(|measure| [(measure, (Optimum::Max, 1)), (measure, (Optimum::Min, -1))])
        {
            let mut one = BigInt::from(10 * sign);
            let reached = |state: usize, one: &BigInt| one * i64::from(!earns && target.contains(state));
            let mut values: Vec<BigInt> = (0..states).map(|state| reached(state, &one)).collect();
            for _ in 0..STEPS {
                (values, one) = (step(kind, &rows, &values), one * UNIT);
                for (state, value) in values.iter_mut().enumerate() {
                    if earns {
                        *value += &one / 10 * tenths[state];
                    } else if target.contains(state) || !safe.contains(state) {
                        *value = reached(state, &one);
                    }
                }
            }
            let bounds = bound(&model, &measure, optimum, &Options::default()).unwrap();
            for (state, (found, value)) in bounds.iter().zip(values).enumerate() {
                let truth = Exact::new_raw(value * sign, one.abs());
                let context =
                    || format!("seed {seed}, {optimum:?}, state {state}: {found} for {:?}", truth.to_f64());
                let [lower, upper] = [found.lower, found.upper].map(|end| Exact::from_float(end).unwrap());
                assert!(lower <= truth && truth <= upper, "missed: {}", context());
                // Rewards of both signs may cancel, which leaves the digits of the largest value.
                let size = if earns && least < 0 { 5.0 * f64::from(STEPS) } else { found.upper };
                assert!(found.width() <= 1e-9 * size, "too wide: {}", context());
            }
        }
    }
}

#[test]
fn a_long_row_costs_its_neighbours_no_digits() {
    let widths = [2, 470].map(|length| {
        let mut builder = ModelBuilder::new(ChainType::Dtmc);
        // Most of the mass of state 0 goes to a value of 0, which magnifies the rounding of its row.
        let edges = [(0, 1, 99_250_000), (0, 62, 750_000), (62, 62, 99_999_990), (62, 2, 10)];
        for (state, target, share) in edges {
            builder.add(state, target, number(&ratio(share, 100_000_000))).unwrap();
        }
        (0..length).for_each(|_| builder.add_interval(3, 2, 0.0, 1.0).unwrap());
        let (model, goal) = (builder.build(64).unwrap(), StateSet::from_indices(64, [2]).unwrap());
        let measure = Measure::Until { safe: None, target: &goal, window: Window::up_to(2000.0) };
        let found = bound(&model, &measure, Optimum::Max, &Options::default()).unwrap().at(62);
        assert!(found.contains(-(2000.0 * (-1e-7f64).ln_1p()).exp_m1()));
        found.relative_width()
    });
    assert!(widths[1] <= 1.01 * widths[0] && widths[0] < 1e-7, "{widths:?}");
}
