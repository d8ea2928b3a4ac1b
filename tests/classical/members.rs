//! Small random models, random chains inside them, and the exact values of those chains.

use crate::exact::{Chain, Row};
use chainbounds::{ChainType, Model, ModelBuilder, Number, Reward, StateSet};
use fastrand::Rng;
use num_rational::BigRational;

/// Probabilities and rates are whole multiples of one over this, so few are doubles.
const UNITS: usize = 30;

pub type Matrix = Vec<Vec<BigRational>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Point,
    Interval,
    LowerOnly,
    Rates,
}

pub struct Case {
    pub model: Model,
    kind: Kind,
    /// The least and the greatest units of each pair of states.
    bounds: Vec<Vec<[usize; 2]>>,
}

pub fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

impl Case {
    /// With `full_column`, every state may enter state 0.
    pub fn draw(kind: Kind, full_column: bool, rng: &mut Rng) -> Self {
        let states = rng.usize(2..=5);
        let chain_type = if kind == Kind::Rates { ChainType::Ctmc } else { ChainType::Dtmc };
        let mut builder = ModelBuilder::new(chain_type).lower_only(kind == Kind::LowerOnly);
        let mut bounds = vec![vec![[0, 0]; states]; states];
        for (from, row) in bounds.iter_mut().enumerate() {
            let targets: Vec<usize> = (0..rng.usize(1..=3)).map(|_| rng.usize(..states)).collect();
            let (mut units, spread) =
                (vec![0usize; states], if kind == Kind::Point { 0 } else { rng.usize(..5) });
            units[0] = if full_column { 8 } else { 0 };
            (units[0]..UNITS).for_each(|_| units[targets[rng.usize(..targets.len())]] += 1);
            for (to, &units) in units.iter().enumerate().filter(|(_, units)| **units > 0) {
                row[to] = [
                    units.saturating_sub(rng.usize(..=spread).pow(2).min(if to == 0 { 6 } else { 16 })),
                    units,
                ];
                row[to][1] += rng.usize(..=spread);
                let [lower, upper] =
                    row[to].map(|units| format!("{units}/{UNITS}").parse::<Number>().unwrap());
                builder.add_interval(from, to, lower, upper).unwrap();
            }
            if kind == Kind::LowerOnly {
                row.iter_mut().for_each(|pair| pair[1] = UNITS);
            }
        }
        Self { model: builder.build(states).unwrap(), kind, bounds }
    }

    /// A chain of the model; about every other one is a corner.
    pub fn member(&self, rng: &mut Rng) -> Matrix {
        let (corner, favourite) = (rng.bool(), rng.usize(..self.bounds.len()));
        let mut fill = |row: &Vec<[usize; 2]>| {
            let mut units: Vec<usize> = row.iter().map(|pair| pair[0]).collect();
            let mut to = favourite;
            while self.kind != Kind::Rates && units.iter().sum::<usize>() < UNITS {
                if !corner || units[to] == row[to][1] {
                    to = rng.usize(..row.len());
                }
                units[to] = row[to][1].min(units[to] + 1);
            }
            if self.kind == Kind::Rates {
                units = row
                    .iter()
                    .map(|pair| if corner { pair[rng.usize(..2)] } else { rng.usize(pair[0]..=pair[1]) })
                    .collect();
            }
            units.into_iter().map(|units| BigRational::new(units.into(), UNITS.into())).collect()
        };
        self.bounds.iter().map(&mut fill).collect()
    }

    /// Whole rewards from `least` on, on states and perhaps on transitions, where they depend on the target.
    pub fn reward(&self, least: i8, on_transitions: bool, rng: &mut Rng) -> Reward {
        let lower: Vec<f64> = self.bounds.iter().map(|_| f64::from(rng.i8(least..4))).collect();
        let upper = rng.bool().then(|| lower.iter().map(|lower| lower + f64::from(rng.u8(..2))).collect());
        let reward = Reward::new("").with_states(lower, upper).unwrap();
        let edges =
            (0..self.bounds.len()).flat_map(|state| self.model.row(state)).map(|edge| edge.target as f64);
        if on_transitions { reward.with_transitions(edges.collect(), None).unwrap() } else { reward }
    }

    /// What each state of `member` earns, with one end of each state reward.
    pub fn rates(&self, member: &Matrix, reward: &Reward, rng: &mut Rng) -> Vec<BigRational> {
        let (lower, upper) = reward.states().unwrap();
        let mut rates: Vec<_> =
            (if rng.bool() { lower } else { upper }).iter().map(|&rate| exact(rate)).collect();
        for (state, rate) in rates.iter_mut().enumerate().filter(|_| reward.transitions().is_some()) {
            self.model
                .row(state)
                .for_each(|edge| *rate += &member[state][edge.target] * exact(edge.target as f64));
        }
        rates
    }
}

fn rows(chain: &Matrix, earning: impl Fn(usize) -> BigRational) -> Vec<Row> {
    chain
        .iter()
        .enumerate()
        .map(|(state, row)| Row { weights: row.clone(), earning: earning(state) })
        .collect()
}

/// The expected reward until `target` from each state; `None` where it is infinite.
pub fn total(chain: &Matrix, rates: &[BigRational], target: &StateSet) -> Vec<Option<BigRational>> {
    Chain(rows(chain, |state| rates[state].clone()).iter().collect()).reward_until(target.as_slice())
}

/// The long-run share of each state (the column) from each start (the row).
pub fn long_run(chain: &Matrix) -> Matrix {
    let share = |of: usize| {
        Chain(rows(chain, |state| exact(u8::from(state == of).into())).iter().collect()).long_run()
    };
    let columns: Matrix = (0..chain.len()).map(share).collect();
    (0..chain.len()).map(|from| columns.iter().map(|column| column[from].clone()).collect()).collect()
}

pub fn dot(a: &[BigRational], b: &[BigRational]) -> BigRational {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
