//! Small chains as full matrices, solved without the library, and random questions about them.

use chainbounds::{
    Bounds, ChainType, Interval, Measure, Model, ModelBuilder, Number, Result, Reward, StateSet, Window,
};
use fastrand::Rng;

pub type Matrix = Vec<Vec<f64>>;

pub const BOTH_TYPES: [ChainType; 2] = [ChainType::Dtmc, ChainType::Ctmc];

#[derive(Clone, Debug)]
pub struct Dense {
    pub chain_type: ChainType,
    pub rates: Matrix,
}

impl Dense {
    /// Sparse enough to be reducible at times.
    pub fn random(rng: &mut Rng, chain_type: ChainType, states: usize) -> Self {
        let mut row = || {
            let mut row = vec![0.0; states];
            (0..rng.usize(1..=states + 1)).for_each(|_| row[rng.usize(..states)] += f64::from(rng.u8(1..10)));
            let scale = if chain_type == ChainType::Dtmc { row.iter().sum() } else { 10.0 };
            row.iter().map(|weight| weight / scale).collect()
        };
        Self { chain_type, rates: (0..states).map(|_| row()).collect() }
    }

    pub fn of(model: &Model) -> Self {
        let mut rates = vec![vec![0.0; model.states()]; model.states()];
        for (state, row) in rates.iter_mut().enumerate() {
            model.row(state).for_each(|jump| row[jump.target] += jump.upper.value());
        }
        Self { chain_type: model.chain_type(), rates }
    }

    pub fn states(&self) -> usize {
        self.rates.len()
    }

    pub fn model(&self) -> Model {
        self.model_with(ModelBuilder::new(self.chain_type), Interval::point)
    }

    pub fn model_with(&self, mut builder: ModelBuilder, mut bounds: impl FnMut(f64) -> Interval) -> Model {
        for (source, row) in self.rates.iter().enumerate() {
            for (target, &rate) in row.iter().enumerate().filter(|entry| *entry.1 > 0.0) {
                let Interval { lower, upper } = bounds(rate);
                builder.add_interval(source, target, lower, upper).unwrap();
            }
        }
        builder.build(self.states()).unwrap()
    }

    /// The value from each state. Transition rewards are in the order of [`Self::model`].
    pub fn solve(&self, measure: &Measure) -> Vec<f64> {
        let states = self.states();
        let ones =
            |set: &StateSet| set.as_slice().iter().map(|&member| f64::from(member)).collect::<Vec<_>>();
        let nowhere = |_| false;
        match *measure {
            Measure::Next { target } => apply(&self.rates, &ones(target)),
            Measure::Until { safe, target, window } => {
                let unsafe_at = |state| safe.is_some_and(|safe| !safe.contains(state));
                let decided = |state| target.contains(state) || unsafe_at(state);
                let (from, to) = (window.from.value(), window.to.value());
                let mut values = self.evolve(&ones(target), &decided, to - from).0;
                if self.chain_type == ChainType::Dtmc && from > 0.0 {
                    values = apply(&self.rates, &values);
                }
                if from > 0.0 {
                    (0..states).filter(|&state| unsafe_at(state)).for_each(|state| values[state] = 0.0);
                    let taken = f64::from(self.chain_type == ChainType::Dtmc);
                    values = self.evolve(&values, &unsafe_at, from - taken).0;
                }
                values
            }
            Measure::Globally { safe, window } => {
                let leaving = Measure::Until { safe: None, target: &safe.complement().unwrap(), window };
                self.solve(&leaving).iter().map(|chance| 1.0 - chance).collect()
            }
            Measure::TimeUntil { target } => self.until(vec![1.0; states], target),
            Measure::RewardUntil { reward, target } => self.until(self.earned(reward), target),
            Measure::Cumulative { reward, time } => {
                self.evolve(&self.earned(reward), &nowhere, time.value()).1
            }
            Measure::Instantaneous { reward, time } => {
                self.evolve(reward.states().unwrap().0, &nowhere, time.value()).0
            }
            Measure::LongRunShare { states } => self.evolve(&ones(states), &nowhere, f64::INFINITY).0,
            Measure::LongRunReward { reward } => self.evolve(&self.earned(reward), &nowhere, f64::INFINITY).0,
            _ => unreachable!(),
        }
    }

    fn earned(&self, reward: &Reward) -> Vec<f64> {
        let mut prizes = reward.transitions().map_or(&[][..], |ends| ends.0).iter();
        let mut on_jumps = |row: &Vec<f64>| -> f64 {
            row.iter().filter(|&&rate| rate > 0.0).map(|rate| rate * prizes.next().unwrap_or(&0.0)).sum()
        };
        self.rates.iter().zip(reward.states().unwrap().0).map(|(row, own)| own + on_jumps(row)).collect()
    }

    fn until(&self, mut earned: Vec<f64>, target: &StateSet) -> Vec<f64> {
        target.iter().for_each(|state| earned[state] = 0.0);
        let total = self.evolve(&earned, &|state| target.contains(state), f64::INFINITY).1;
        let chances = self.solve(&Measure::reach(target));
        chances
            .iter()
            .zip(total)
            .map(|(&sure, sum)| if sure > 1.0 - 1e-11 { sum } else { f64::INFINITY })
            .collect()
    }

    /// The mean of `values` at `time`, and its sum or integral before, with the `frozen` states absorbing.
    fn evolve(&self, values: &[f64], frozen: &dyn Fn(usize) -> bool, time: f64) -> (Vec<f64>, Vec<f64>) {
        let stepwise = self.chain_type == ChainType::Dtmc && time.is_finite();
        let fastest = self.rates.iter().map(|row| row.iter().sum()).fold(1.0, f64::max);
        let pace = if stepwise { 1.0 } else { 2.0 * fastest };
        let mut step = self.rates.clone();
        for (state, row) in step.iter_mut().enumerate() {
            row.iter_mut().for_each(|rate| *rate = if frozen(state) { 0.0 } else { *rate / pace });
            row[state] = 0.0;
            row[state] = (1.0 - row.iter().sum::<f64>()).max(0.0);
        }
        let add = |sum: &mut Vec<f64>, weight: f64, terms: &[f64]| {
            sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
        };
        let (mut mean, mut total) = (vec![0.0; values.len()], vec![0.0; values.len()]);
        if time.is_infinite() {
            add(&mut total, 1.0 / pace, values);
            for _ in 0..50 {
                let later = apply(&step, &total);
                add(&mut total, 1.0, &later);
                step = square(&step);
            }
            return (apply(&step, values), total);
        }
        let (mut current, mut poisson, mut left) = (values.to_vec(), (-pace * time).exp(), 1.0);
        for steps in 0..(3.0 * pace * time) as u32 + 60 {
            let weight = if stepwise { f64::from(f64::from(steps) == time) } else { poisson };
            left -= weight;
            add(&mut mean, weight, &current);
            add(&mut total, left / pace, &current);
            (current, poisson) = (apply(&step, &current), poisson * pace * time / f64::from(steps + 1));
        }
        (mean, total)
    }
}

fn apply(matrix: &Matrix, values: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| row.iter().zip(values).map(|(chance, value)| chance * value).sum()).collect()
}

fn square(matrix: &Matrix) -> Matrix {
    let product = |row: &Vec<f64>| {
        let entry = |target| row.iter().zip(matrix).map(|(chance, next)| chance * next[target]).sum();
        let entries: Vec<f64> = (0..row.len()).map(entry).collect();
        let sum: f64 = entries.iter().sum();
        entries.iter().map(|entry| entry / sum).collect()
    };
    matrix.iter().map(product).collect()
}

/// The sets and rewards of a list of measures.
pub struct Questions {
    pub safe: StateSet,
    pub target: StateSet,
    pub cost: Reward,
    pub profit: Reward,
}

impl Questions {
    pub fn random(rng: &mut Rng, states: usize) -> Self {
        let mut reward = |least: i8| {
            let values = (0..states).map(|_| f64::from(rng.i8(least..10))).collect();
            Reward::new("").with_states(values, None).unwrap()
        };
        let (cost, profit) = (reward(0), reward(-9));
        let (cut, scattered) = (rng.usize(..states), rng.bool());
        let safe = StateSet::from_fn(states, |_| rng.u8(..5) > 0).unwrap();
        let target =
            StateSet::from_fn(states, |state| if scattered { rng.u8(..3) == 0 } else { state >= cut });
        Self { safe, target: target.unwrap(), cost, profit }
    }

    /// The same questions about a finer chain, whose state `s` lies in the state `owners[s]` of this one.
    pub fn refined(&self, owners: &[usize]) -> Self {
        let set =
            |set: &StateSet| StateSet::from_fn(owners.len(), |state| set.contains(owners[state])).unwrap();
        let reward = |reward: &Reward| {
            let values = owners.iter().map(|&owner| reward.states().unwrap().0[owner]).collect();
            Reward::new("").with_states(values, None).unwrap()
        };
        let Self { safe, target, cost, profit } = self;
        Self { safe: set(safe), target: set(target), cost: reward(cost), profit: reward(profit) }
    }

    pub fn measures(&self, chain_type: ChainType) -> Vec<Measure<'_>> {
        let (Self { safe, target, cost, profit }, time) = (self, Number::from(3.0));
        let mut measures = vec![
            Measure::LongRunShare { states: target },
            Measure::LongRunReward { reward: profit },
            Measure::TimeUntil { target },
            Measure::RewardUntil { reward: cost, target },
            Measure::Cumulative { reward: profit, time },
            Measure::Instantaneous { reward: profit, time },
        ];
        for window in [Window::UNBOUNDED, Window::up_to(time), Window::between(2.0, time)] {
            measures.push(Measure::Until { safe: Some(safe), target, window });
            measures.push(Measure::Globally { safe, window });
        }
        measures.extend((chain_type == ChainType::Dtmc).then_some(Measure::Next { target }));
        measures
    }
}

/// `exact` may be off by the rounding of the dense solution.
pub fn encloses(bounds: Interval, exact: f64) -> bool {
    let error = if exact.is_finite() { 1e-10 * exact.abs() + 1e-12 } else { 0.0 };
    bounds.lower <= exact + error && exact - error <= bounds.upper
}

/// Whether only the precision of the solver separates the ends.
pub fn is_sharp(bounds: Interval) -> bool {
    bounds.width() <= 3e-6 * bounds.lower.abs() + 1e-9
}

#[track_caller]
pub fn assert_encloses(bounds: Result<Bounds>, exact: &[f64], context: &dyn std::fmt::Debug) -> Bounds {
    let bounds = bounds.unwrap_or_else(|error| panic!("{error}: {context:?}"));
    assert_eq!(bounds.states(), exact.len());
    for (state, (found, &exact)) in bounds.iter().zip(exact).enumerate() {
        assert!(encloses(found, exact), "{found} misses {exact} in state {state}: {context:?}");
    }
    bounds
}

#[track_caller]
pub fn assert_same_rates(found: &Model, expected: &[Vec<f64>]) {
    let found = Dense::of(found).rates;
    assert_eq!(found.len(), expected.len());
    let close = |(found, expected): (&f64, &f64)| (found - expected).abs() < 1e-13;
    assert!(
        found.iter().flatten().zip(expected.iter().flatten()).all(close),
        "{found:?} is not {expected:?}"
    );
}
