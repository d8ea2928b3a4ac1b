//! Random small CTMCs and time-bounded measures, each with its answer from the oracle.

use crate::oracle::{Decimal, Fixed, Jump, Phase, to_double};
use chainbounds::{ChainType, Interval, Measure, Model, ModelBuilder, Reward, StateSet, Window};
use fastrand::Rng;

/// What kind of chain to draw.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub intervals: bool,
    /// Some rates are up to this many powers of ten faster than the others.
    pub stiffness: i32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Until,
    Globally,
    Cumulative,
    Instantaneous,
}

#[derive(Clone, Debug)]
struct Edge {
    from: usize,
    to: usize,
    rates: [Decimal; 2],
    rewards: [Decimal; 2],
}

#[derive(Clone, Debug)]
pub struct Case {
    edges: Vec<Edge>,
    state_rewards: Vec<[Decimal; 2]>,
    safe: StateSet,
    target: StateSet,
    pub kind: Kind,
    pub from: Decimal,
    pub to: Decimal,
}

impl Case {
    pub fn draw(shape: Shape, seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (states, least_reward) = (rng.usize(2..=5), if rng.u8(..4) == 0 { -20 } else { 0 });
        let ends = |rng: &mut Rng, least: i64, exponent: i32| {
            let lower = if rng.u8(..5) == 0 { 0 } else { rng.i64(least..40) };
            let width = if shape.intervals && rng.u8(..4) > 0 { rng.i64(1..30) } else { 0 };
            [Decimal(lower, exponent), Decimal(lower + width, exponent)]
        };
        let mut edges = Vec::new();
        for from in 0..states {
            for _ in 0..rng.usize(usize::from(from == 0)..=3) {
                let exponent = [-1, -1, -1, -4, shape.stiffness - 1, shape.stiffness - 1][rng.usize(..6)];
                let rewards = if rng.bool() { ends(rng, least_reward, -1) } else { Default::default() };
                edges.push(Edge { from, to: rng.usize(..states), rates: ends(rng, 1, exponent), rewards });
            }
        }
        let kind =
            [Kind::Until, Kind::Until, Kind::Globally, Kind::Cumulative, Kind::Instantaneous][rng.usize(..5)];
        let to = Decimal(rng.i64(1..60), -1);
        Self {
            edges,
            state_rewards: (0..states).map(|_| ends(rng, least_reward, -1)).collect(),
            safe: StateSet::from_fn(states, |state| state == 0 || rng.u8(..4) > 0).unwrap(),
            target: StateSet::from_fn(states, |state| state + 1 == states || rng.u8(..6) == 0).unwrap(),
            kind,
            from: [Decimal(0, 0), Decimal(0, 0), Decimal(rng.i64(..=to.0).rem_euclid(to.0), -1), to]
                [rng.usize(..4)],
            to,
        }
    }

    pub fn model(&self) -> Model {
        let mut builder = ModelBuilder::new(ChainType::Ctmc);
        for Edge { from, to, rates, .. } in &self.edges {
            builder.add_interval(*from, *to, rates[0].number(), rates[1].number()).unwrap();
        }
        let of_states =
            |end: usize| self.state_rewards.iter().map(|ends| ends[end].number().value()).collect();
        let of_edges =
            |end: usize| self.edges.iter().map(|edge| edge.rewards[end].number().value()).collect();
        let reward = Reward::new("").with_states(of_states(0), Some(of_states(1))).unwrap();
        builder.add_reward(reward.with_transitions(of_edges(0), Some(of_edges(1))).unwrap());
        builder.build(self.state_rewards.len()).unwrap()
    }

    pub fn measure<'a>(&'a self, model: &'a Model) -> Measure<'a> {
        let (window, time) = (Window::between(self.from.number(), self.to.number()), self.to.number());
        let reward = &model.rewards()[0];
        match self.kind {
            Kind::Until => Measure::Until { safe: Some(&self.safe), target: &self.target, window },
            Kind::Globally => Measure::Globally { safe: &self.safe, window },
            Kind::Cumulative => Measure::Cumulative { reward, time },
            Kind::Instantaneous => Measure::Instantaneous { reward, time },
        }
    }

    /// The extreme value in every state.
    pub fn truth(&self, maximise: bool) -> Vec<f64> {
        let (states, end) = (0..self.state_rewards.len(), usize::from(maximise));
        let phase = |moves: &dyn Fn(usize) -> bool| {
            let paid = |ends: &[Decimal; 2]| {
                if self.kind == Kind::Cumulative { ends[end].fixed() } else { 0.into() }
            };
            let jump = |edge: &Edge| Jump {
                from: edge.from,
                to: edge.to,
                rates: edge.rates.map(Decimal::fixed),
                reward: paid(&edge.rewards),
            };
            let jumps = self.edges.iter().filter(|edge| moves(edge.from)).map(jump).collect();
            Phase { jumps, state_rewards: self.state_rewards.iter().map(paid).collect(), maximise }
        };
        let indicator = |set: &StateSet| -> Vec<Fixed> {
            states.clone().map(|state| Decimal(set.contains(state).into(), 0).fixed()).collect()
        };
        let (from, to, safe) = (self.from.fixed(), self.to.fixed(), |state| self.safe.contains(state));
        let values = match self.kind {
            Kind::Until => {
                let searching = phase(&|state| safe(state) && !self.target.contains(state));
                let mut values = searching.follow(&indicator(&self.target), &(to - &from));
                if self.from.0 > 0 {
                    states.clone().filter(|&state| !safe(state)).for_each(|state| values[state] = 0.into());
                }
                phase(&safe).follow(&values, &from)
            }
            Kind::Globally => {
                phase(&|_| true).follow(&phase(&safe).follow(&indicator(&self.safe), &(to - &from)), &from)
            }
            Kind::Cumulative => phase(&|_| true).follow(&vec![0.into(); states.len()], &to),
            Kind::Instantaneous => {
                let terminal: Vec<Fixed> = self.state_rewards.iter().map(|ends| ends[end].fixed()).collect();
                phase(&|_| true).follow(&terminal, &to)
            }
        };
        values.iter().map(to_double).collect()
    }
}

/// Below this the oracle's values are noise.
pub const ORACLE_NOISE: f64 = 1e-60;

/// Whether `found` holds an answer of the oracle, which was rounded to a double.
pub fn holds(found: Interval, truth: f64) -> bool {
    let slack = 4.0 * f64::EPSILON * truth.abs() + ORACLE_NOISE;
    found.lower <= truth + slack && truth - slack <= found.upper
}
