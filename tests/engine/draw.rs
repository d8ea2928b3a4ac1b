//! Small random models with awkward features, and the vertices of their rows.

use crate::exact::{Exact, Row};
use chainbounds::{ChainType, Model, ModelBuilder, Number, Reward};
use fastrand::Rng;
use num_traits::{One, Zero};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Dtmc,
    Ctmc,
    LowerOnly,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub target: usize,
    pub lower: Exact,
    pub upper: Exact,
    /// The least and the greatest reward, in tenths.
    pub reward: [i64; 2],
}

#[derive(Debug)]
pub struct Drawn {
    pub kind: Kind,
    pub rows: Vec<Vec<Edge>>,
    pub rewards: Vec<[i64; 2]>,
}

pub fn ratio(top: i64, bottom: i64) -> Exact {
    Exact::new(top.into(), bottom.into())
}

fn draw_row(
    kind: Kind,
    states: usize,
    rng: &mut Rng,
    reward: &mut impl FnMut(&mut Rng) -> [i64; 2],
) -> Vec<Edge> {
    let mut targets: Vec<usize> = (0..states).collect();
    rng.shuffle(&mut targets);
    targets.truncate([1, 2, 2, 2, 3, 3][rng.usize(..6)]);
    let size = |rng: &mut Rng| ratio(rng.i64(1..10), [10, 10, 10, 1_000_000, 1_000_000][rng.usize(..5)]);
    let mut centres: Vec<Exact> = targets.iter().map(|_| size(rng)).collect();
    if kind != Kind::Ctmc {
        centres.iter_mut().for_each(|centre| *centre /= Exact::from_integer(2.into()));
        centres[0] = Exact::one() - centres[1..].iter().sum::<Exact>();
    }
    // Some rows are points, and in some the lower or the upper bounds are tight.
    let (widens_down, widens_up) = (rng.u8(..5) > 0, rng.u8(..5) > 0);
    let edge = |(target, centre): (usize, Exact)| {
        let mut share = || {
            [ratio(0, 1), ratio(1, 1), ratio(1, 2), ratio(1, 10), ratio(1, 2_000_000)][rng.usize(..5)].clone()
        };
        let lower = if widens_down { &centre * (Exact::one() - share()) } else { centre.clone() };
        let upper =
            if widens_up { &centre + share() * [&centre, &Exact::one()][rng.usize(..2)] } else { centre };
        let upper = if kind == Kind::Ctmc { upper } else { upper.min(Exact::one()) };
        Edge { target, lower, upper, reward: reward(rng) }
    };
    targets.into_iter().zip(centres).map(edge).collect()
}

impl Drawn {
    pub fn new(kind: Kind, rng: &mut Rng) -> Self {
        let states = rng.usize(2..=if kind == Kind::LowerOnly { 4 } else { 5 });
        let (least, on_edges) = (if rng.u8(..5) == 0 { -9 } else { 0 }, rng.bool());
        let reward = |rng: &mut Rng| {
            let lower = if rng.bool() { 0 } else { rng.i64(least..30) };
            [lower, lower + if rng.u8(..4) == 0 { rng.i64(1..9) } else { 0 }]
        };
        let mut edge_reward = |rng: &mut Rng| if on_edges && rng.bool() { reward(rng) } else { [0, 0] };
        let rows = (0..states).map(|_| draw_row(kind, states, rng, &mut edge_reward)).collect();
        Self { kind, rows, rewards: (0..states).map(|_| reward(rng)).collect() }
    }

    pub fn has_negative_rewards(&self) -> bool {
        self.rewards
            .iter()
            .chain(self.rows.iter().flatten().map(|edge| &edge.reward))
            .any(|reward| reward[0] < 0)
    }

    pub fn model(&self) -> Model {
        let chain_type = if self.kind == Kind::Ctmc { ChainType::Ctmc } else { ChainType::Dtmc };
        let mut builder = ModelBuilder::new(chain_type).lower_only(self.kind == Kind::LowerOnly);
        let number = |exact: &Exact| exact.to_string().parse::<Number>().unwrap();
        for (state, edge) in
            self.rows.iter().enumerate().flat_map(|(state, row)| row.iter().map(move |edge| (state, edge)))
        {
            builder.add_interval(state, edge.target, number(&edge.lower), number(&edge.upper)).unwrap();
        }
        let of_states = |end: usize| self.rewards.iter().map(|reward| reward[end] as f64 / 10.0).collect();
        let of_edges =
            |end: usize| self.rows.iter().flatten().map(|edge| edge.reward[end] as f64 / 10.0).collect();
        let reward = Reward::new("r").with_states(of_states(0), Some(of_states(1))).unwrap();
        builder.add_reward(reward.with_transitions(of_edges(0), Some(of_edges(1))).unwrap());
        builder.build(self.rows.len()).unwrap()
    }

    /// A row with these weights, and the least or greatest rewards.
    pub fn row(&self, state: usize, weights: Vec<Exact>, maximise: bool) -> Row {
        let earned = |reward: [i64; 2]| ratio(reward[usize::from(maximise)], 10);
        let on_edges: Exact =
            self.rows[state].iter().map(|edge| &weights[edge.target] * earned(edge.reward)).sum();
        Row { weights, earning: on_edges + earned(self.rewards[state]) }
    }

    /// The corners of the set of weights of `state`.
    pub fn vertices(&self, state: usize, maximise: bool) -> Vec<Row> {
        let (edges, states) = (&self.rows[state], self.rows.len());
        let mut least = vec![Exact::zero(); states];
        edges.iter().for_each(|edge| least[edge.target] = edge.lower.clone());
        let free = Exact::one() - least.iter().sum::<Exact>();
        let mut found = Vec::new();
        // All edges but one lie at a bound; in a DTMC, that one takes the rest.
        for (raised, last) in
            (0..1 << edges.len()).flat_map(|raised| (0..states).map(move |last| (raised, last)))
        {
            let mut weights = least.clone();
            if self.kind == Kind::LowerOnly {
                weights[last] += &free;
            } else {
                let raised = edges.iter().enumerate().filter(|(at, _)| raised >> at & 1 == 1);
                raised.for_each(|(_, edge)| weights[edge.target] = edge.upper.clone());
            }
            if self.kind == Kind::Dtmc {
                let rest = Exact::one() - weights.iter().sum::<Exact>();
                weights[last] += rest;
                let fits = |edge: &Edge| {
                    edge.target == last && edge.lower <= weights[last] && weights[last] <= edge.upper
                };
                if !edges.iter().any(fits) {
                    continue;
                }
            }
            let row = self.row(state, weights, maximise);
            if !found.contains(&row) {
                found.push(row);
            }
        }
        found
    }
}
