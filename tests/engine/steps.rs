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
fn draw_row(kind: Kind, targets: &[usize], longest: usize, rng: &mut Rng) -> Row {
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
        (targets[rng.usize(..targets.len())], [centre - below, upper])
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
    for seed in crate::seeds(120) {
        let mut rng = Rng::with_seed(seed);
        let kind = [Kind::Point, Kind::Interval, Kind::Interval, Kind::LowerOnly][rng.usize(..4)];
        let (states, longest) = (rng.usize(32..110), [2, 3, 8, 23][rng.usize(..4)]);
        // Resting states stay among themselves and gain nothing, so the engine may leave them out.
        let resting_share = [0.0, 0.0, 0.7, 0.97][rng.usize(..4)];
        let rests: Vec<bool> = (0..states).map(|_| rng.f64() < resting_share).collect();
        let targets = |from: usize| (0..states).filter(|&to| rests[to] || !rests[from]).collect::<Vec<_>>();
        let rows: Vec<Row> =
            (0..states).map(|from| draw_row(kind, &targets(from), longest, &mut rng)).collect();
        let mut builder = ModelBuilder::new(ChainType::Dtmc).lower_only(kind == Kind::LowerOnly);
        for (state, row) in rows.iter().enumerate() {
            for (target, bounds) in row {
                let [lower, upper] = bounds.map(|bound| number(&ratio(bound, UNIT)));
                builder.add_interval(state, *target, lower, upper).unwrap();
            }
        }
        let (model, least) = (builder.build(states).unwrap(), if rng.u8(..4) == 0 { -50 } else { 0 });
        let tenths: Vec<i64> =
            rests.iter().map(|&rests| if rests { 0 } else { rng.i64(least..50) * rng.i64(0..2) }).collect();
        let reward =
            Reward::new("").with_states(tenths.iter().map(|&x| x as f64 / 10.0).collect(), None).unwrap();
        let target =
            StateSet::from_fn(states, |state| !rests[state] && rng.f64() < 0.05 + 0.2 * resting_share)
                .unwrap();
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

#[test]
fn states_that_rest_keep_their_value_exactly() {
    // From 0 a coin decides between staying, the unsafe state 1 and a safe ring. The last state reaches the coin
    // only against the order of the numbers.
    for ring in [1, 40] {
        let mut builder = ModelBuilder::new(ChainType::Dtmc);
        let last = ring + 2;
        for (state, target, share) in [(0, 0, 0.5), (0, 1, 0.25), (0, 2, 0.25), (1, 1, 1.0), (last, 0, 1.0)] {
            builder.add(state, target, share).unwrap();
        }
        for (at, step) in (0..ring).flat_map(|at| [(at, 1), (at, 2)]) {
            builder.add_interval(2 + at, 2 + (at + step) % ring, 0.3, 0.7).unwrap();
        }
        let model = builder.build(last + 1).unwrap();
        let safe = StateSet::from_fn(last + 1, |state| state != 1).unwrap();
        let measure = Measure::Globally { safe: &safe, window: Window::up_to(30.0) };
        let bounds = bound(&model, &measure, Optimum::Range, &Options::default()).unwrap();
        for (state, steps) in [(0, 30), (last, 29)] {
            let found = bounds.at(state);
            assert!(found.contains(0.5 + 0.5f64.powi(steps + 1)) && found.width() < 1e-12, "{found}");
        }
        assert!((2..last).all(|state| bounds.at(state) == 1.0.into()) && bounds.at(1) == 0.0.into());
        // The last edge lies behind all the resting ones, so its reward has to be renumbered.
        let mut paid = vec![0.0; 2 * ring + 5];
        (paid[1], paid[2 * ring + 4]) = (4.0, 3.0);
        let reward = Reward::new("").with_transitions(paid, None).unwrap();
        let measure = Measure::Cumulative { reward: &reward, time: 30.0.into() };
        let bounds = bound(&model, &measure, Optimum::Range, &Options::default()).unwrap();
        let found = bounds.at(last);
        assert!(found.contains(5.0 - 0.5f64.powi(28)) && found.width() < 1e-11, "{found}");
        assert!((1..last).all(|state| bounds.at(state) == 0.0.into()));
    }
}
