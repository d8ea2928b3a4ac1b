//! Small random models, random chains inside them, and the exact values of those chains.

use chainbounds::{ChainType, Model, ModelBuilder, Number, Reward, StateSet};
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{One, Zero};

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

fn reaches(chain: &Matrix, stops: impl Fn(usize) -> bool) -> Vec<Vec<bool>> {
    let states = 0..chain.len();
    let step = |from: usize, to: usize| from == to || (!stops(from) && !chain[from][to].is_zero());
    let mut reaches: Vec<Vec<bool>> =
        states.clone().map(|a| states.clone().map(|b| step(a, b)).collect()).collect();
    for via in states.clone() {
        for (a, b) in states.clone().flat_map(|a| states.clone().map(move |b| (a, b))) {
            reaches[a][b] |= reaches[a][via] && reaches[via][b];
        }
    }
    reaches
}

/// What is earned at `rates` until the chain leaves `inside`, which it must; 0 outside.
fn earned(chain: &Matrix, inside: &[bool], rates: &[BigRational]) -> Vec<BigRational> {
    let states = chain.len();
    let equation = |state: usize| {
        let mut row = vec![BigRational::zero(); states + 1];
        row[state] = BigRational::one();
        if inside[state] {
            row = chain[state].iter().map(|weight| -weight).chain([rates[state].clone()]).collect();
            row[state] += chain[state].iter().sum::<BigRational>();
        }
        row
    };
    let mut rows: Matrix = (0..states).map(equation).collect();
    for pivot in 0..states {
        let scaled: Vec<_> = rows[pivot].iter().map(|entry| entry / &rows[pivot][pivot]).collect();
        for row in &mut rows {
            let factor = row[pivot].clone();
            row.iter_mut().zip(&scaled).for_each(|(entry, other)| *entry -= &factor * other);
        }
        rows[pivot] = scaled;
    }
    rows.into_iter().map(|row| row[states].clone()).collect()
}

/// The expected reward until `target` from each state; `None` where it is infinite.
pub fn total(chain: &Matrix, rates: &[BigRational], target: &StateSet) -> Vec<Option<BigRational>> {
    let (reaches, states) = (reaches(chain, |state| target.contains(state)), 0..chain.len());
    let arrives = |from: usize| target.iter().any(|to| reaches[from][to]);
    let sure = |from: usize| states.clone().all(|to| !reaches[from][to] || arrives(to));
    let inside: Vec<bool> = states.clone().map(|state| sure(state) && !target.contains(state)).collect();
    earned(chain, &inside, rates)
        .into_iter()
        .enumerate()
        .map(|(state, value)| sure(state).then_some(value))
        .collect()
}

/// The long-run share of each state (the column) from each start (the row).
pub fn long_run(chain: &Matrix) -> Matrix {
    let (reaches, states) = (reaches(chain, |_| false), 0..chain.len());
    let mut shares = vec![vec![BigRational::zero(); chain.len()]; chain.len()];
    for to in states.clone().filter(|&to| states.clone().all(|next| !reaches[to][next] || reaches[next][to]))
    {
        let inside: Vec<bool> = states.clone().map(|from| from != to && reaches[from][to]).collect();
        let hit = earned(chain, &inside, &chain.iter().map(|row| row[to].clone()).collect::<Vec<_>>());
        let class: Vec<bool> = states.clone().map(|from| from != to && reaches[to][from]).collect();
        let away = earned(chain, &class, &vec![BigRational::one(); chain.len()]);
        let cycle = BigRational::one() + dot(&chain[to], &away);
        for from in states.clone() {
            shares[from][to] = if from == to { cycle.recip() } else { &hit[from] / &cycle };
        }
    }
    shares
}

pub fn dot(a: &[BigRational], b: &[BigRational]) -> BigRational {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
