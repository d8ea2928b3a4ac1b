//! Small generators, and an independent solver.

use chainbounds::truncation::{self, Envelope, Generator, Goal, LongRun, Rates, Successors, Tail};
use chainbounds::{Interval, Options, Result};
use num_rational::BigRational;
use num_traits::Num;
use std::collections::HashMap;

type OfState<T> = Box<dyn Fn(i32, i32) -> T>;

/// A chain whose states are a level and a phase, and that begins in `[0, 0]`.
pub struct Chain {
    pub moves: OfState<Vec<(i32, i32, f64)>>,
    pub reward: OfState<f64>,
    pub entry_share: OfState<Interval>,
    pub hidden_phases: Box<dyn Fn(i32) -> Vec<i32>>,
}

impl Chain {
    /// The reward is the level.
    pub fn new(moves: impl Fn(i32, i32) -> Vec<(i32, i32, f64)> + 'static) -> Self {
        Self {
            moves: Box::new(moves),
            reward: Box::new(|level, _| level.into()),
            entry_share: Box::new(|_, _| Interval::UNIT),
            hidden_phases: Box::new(|_| Vec::new()),
        }
    }

    /// A single server, and arrivals in batches of 1, 2, ... at these rates.
    pub fn queue(arrivals: &[f64], service: f64) -> Self {
        let arrivals = arrivals.to_vec();
        Self::new(move |n, _| {
            let up = arrivals.iter().zip(1..).map(|(&rate, batch)| (n + batch, 0, rate));
            up.chain((n > 0).then_some((n - 1, 0, service))).collect()
        })
    }

    pub fn earning(self, reward: impl Fn(i32, i32) -> f64 + 'static) -> Self {
        Self { reward: Box::new(reward), ..self }
    }

    pub fn bound(&mut self, tail: &Tail, goal: Goal) -> Result<LongRun> {
        truncation::bound(self, tail, &goal, &Options::default())
    }
}

impl Generator for Chain {
    fn initial(&mut self) -> Result<Vec<i32>> {
        Ok(vec![0, 0])
    }

    fn successors(&mut self, state: &[i32], successors: &mut Successors) -> Result<()> {
        for (level, phase, rate) in (self.moves)(state[0], state[1]) {
            successors.add(&[level, phase], rate);
        }
        Ok(())
    }

    fn level(&mut self, state: &[i32]) -> Result<usize> {
        Ok(state[0] as usize)
    }

    fn reward(&mut self, state: &[i32]) -> Result<f64> {
        Ok((self.reward)(state[0], state[1]))
    }

    fn hidden_states(&mut self, level: usize) -> Result<Vec<Vec<i32>>> {
        Ok((self.hidden_phases)(level as i32).into_iter().map(|phase| vec![level as i32, phase]).collect())
    }

    fn entry_share(&mut self, state: &[i32]) -> Result<Interval> {
        Ok((self.entry_share)(state[0], state[1]))
    }
}

pub fn stated(down: f64, up: &[f64]) -> Rates {
    Rates::Stated { down, up: up.to_vec() }
}

/// One band from level 1 on, whose reward is exactly `reward`.
pub fn tail_earning(rates: Rates, reward: Envelope) -> Tail {
    Tail::new().band(1, rates, reward.clone(), reward)
}

/// One band from level 1 on, whose reward is the level.
pub fn tail(rates: Rates) -> Tail {
    tail_earning(rates, Envelope::polynomial([0.0, 1.0]))
}

/// Solves as many levels as fit in `states`.
pub fn budget(states: usize) -> Goal {
    Goal::with_width(0.0).within(states)
}

pub fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

pub fn holds_exactly(bounds: Interval, value: &BigRational) -> bool {
    (bounds.lower == f64::NEG_INFINITY || exact(bounds.lower) <= *value)
        && (bounds.upper == f64::INFINITY || *value <= exact(bounds.upper))
}

/// The bounds are at most `width` wide and hold `value`, which may be off by `error`.
#[track_caller]
pub fn assert_encloses(result: &LongRun, value: f64, error: f64, width: f64) {
    let Interval { lower, upper } = result.bounds;
    assert!(lower <= value + error && value - error <= upper, "{result} misses {value}");
    assert!(result.bounds.width() <= width, "{result} is wider than {width}");
}

/// The stationary distribution of a dense matrix of rates in which every state leads to state 0.
pub fn stationary<T: Num + Clone>(mut rates: Vec<Vec<T>>) -> Vec<T> {
    let sum = |terms: &[T]| terms.iter().cloned().fold(T::zero(), T::add);
    for last in (1..rates.len()).rev() {
        let (earlier, rest) = rates.split_at_mut(last);
        let out = sum(&rest[0][..last]);
        for row in earlier.iter_mut().filter(|row| !row[last].is_zero()) {
            row[last] = row[last].clone() / out.clone();
            for to in (0..last).filter(|&to| !rest[0][to].is_zero()) {
                row[to] = row[to].clone() + row[last].clone() * rest[0][to].clone();
            }
        }
    }
    let mut weights = vec![T::one()];
    for state in 1..rates.len() {
        let inflows: Vec<T> =
            weights.iter().zip(&rates).map(|(w, row)| w.clone() * row[state].clone()).collect();
        weights.push(sum(&inflows));
    }
    let total = sum(&weights);
    weights.into_iter().map(|weight| weight / total.clone()).collect()
}

/// The long-run reward of a finite chain by a full solve in doubles, and its number of states.
pub fn full_solve(generator: &mut dyn Generator) -> (f64, usize) {
    let mut states = vec![generator.initial().unwrap()];
    let mut numbers = HashMap::from([(states[0].clone(), 0)]);
    let mut rows = Vec::new();
    while let Some(state) = states.get(rows.len()) {
        let mut successors = Successors::default();
        generator.successors(state, &mut successors).unwrap();
        let mut number = |target: &[i32]| {
            *numbers.entry(target.to_vec()).or_insert_with(|| {
                states.push(target.to_vec());
                states.len() - 1
            })
        };
        let taken = successors.iter().filter(|(_, rate)| rate.value() > 0.0);
        rows.push(taken.map(|(target, rate)| (number(target), rate.value())).collect::<Vec<_>>());
    }
    let mut rates = vec![vec![0.0; states.len()]; states.len()];
    for (dense, row) in rates.iter_mut().zip(rows) {
        row.into_iter().for_each(|(target, rate)| dense[target] += rate);
    }
    let earned =
        stationary(rates).into_iter().zip(&states).map(|(p, state)| p * generator.reward(state).unwrap());
    (earned.sum(), states.len())
}
