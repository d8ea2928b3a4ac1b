//! Every measure of small random models, against all their vertex chains solved in exact rationals.

use crate::draw::{Drawn, Kind, ratio};
use crate::exact::{Chain, Exact, Row, Value};
use chainbounds::{Bounds, ErrorKind, Measure, Model, Optimum, Options, StateSet, Window, bound};
use num_traits::{One, Signed, ToPrimitive, Zero};

const MAX_CHAINS: usize = 48;

/// One model, one direction, and the sets that the measures refer to.
struct Trial {
    name: String,
    drawn: Drawn,
    model: Model,
    maximise: bool,
    vertices: Vec<Vec<Row>>,
    safe: StateSet,
    target: StateSet,
}

fn trials(kind: Kind, count: u64) -> impl Iterator<Item = Trial> {
    crate::seeds(count).flat_map(|seed| [(seed, false), (seed, true)]).map(move |(seed, maximise)| {
        let mut rng = fastrand::Rng::with_seed(seed);
        loop {
            let drawn = Drawn::new(kind, &mut rng);
            let states = drawn.rows.len();
            let vertices: Vec<_> = (0..states).map(|state| drawn.vertices(state, maximise)).collect();
            if vertices.iter().map(Vec::len).product::<usize>() <= MAX_CHAINS {
                let safe = StateSet::from_fn(states, |_| rng.u8(..4) > 0).unwrap();
                let target =
                    StateSet::from_fn(states, |state| state == states - 1 || rng.u8(..8) == 0).unwrap();
                let (name, model) = (format!("{kind:?}, seed {seed}, maximise {maximise}"), drawn.model());
                return Trial { name, drawn, model, maximise, vertices, safe, target };
            }
        }
    })
}

fn finite(values: Vec<Exact>) -> Vec<Value> {
    values.into_iter().map(Some).collect()
}

fn indicator(set: &StateSet) -> Vec<Exact> {
    set.as_slice().iter().map(|&member| ratio(member.into(), 1)).collect()
}

impl Trial {
    fn best(&self, values: impl Iterator<Item = Value>) -> Value {
        let key = |value: &Value| (value.is_none(), value.clone());
        if self.maximise { values.max_by_key(key) } else { values.min_by_key(key) }.unwrap()
    }

    fn over_all_chains(&self, measure: impl Fn(&Chain) -> Vec<Value>) -> Vec<Value> {
        let count: usize = self.vertices.iter().map(Vec::len).product();
        let all: Vec<_> = (0..count).map(|code| measure(&self.chain(code))).collect();
        (0..self.vertices.len())
            .map(|state| self.best(all.iter().map(|values| values[state].clone())))
            .collect()
    }

    fn chain(&self, mut code: usize) -> Chain<'_> {
        let mut rows = Vec::new();
        for choices in &self.vertices {
            rows.push(&choices[code % choices.len()]);
            code /= choices.len();
        }
        Chain(rows)
    }

    /// Backward induction: `fixed` states keep their value, and the others choose afresh at every step.
    fn steps(
        &self,
        mut values: Vec<Exact>,
        steps: usize,
        earns: bool,
        fixed: impl Fn(usize) -> Value,
    ) -> Vec<Exact> {
        for _ in 0..steps {
            let step = |row: &Row| {
                let earned = if earns { row.earning.clone() } else { Exact::zero() };
                Some(
                    earned
                        + row
                            .weights
                            .iter()
                            .zip(&values)
                            .map(|(weight, value)| weight * value)
                            .sum::<Exact>(),
                )
            };
            let next = |state: usize| {
                fixed(state).or_else(|| self.best(self.vertices[state].iter().map(step))).unwrap()
            };
            values = (0..values.len()).map(next).collect();
        }
        values
    }

    /// Checks containment and width. `None` if the measure was rightly refused.
    fn check(&self, measure: Measure, truth: &[Value]) -> Option<Bounds> {
        // Some states are solved in another way if no witness is wanted.
        self.check_with(measure, truth, false);
        self.check_with(measure, truth, true)
    }

    fn check_with(&self, measure: Measure, truth: &[Value], witness: bool) -> Option<Bounds> {
        let mut options = Options::default();
        options.witness = witness;
        let may_cancel = measure.reward().is_some() && self.drawn.has_negative_rewards();
        let bounds = match bound(
            &self.model,
            &measure,
            if self.maximise { Optimum::Max } else { Optimum::Min },
            &options,
        ) {
            Ok(bounds) => bounds,
            Err(error) => {
                let may_pay_for_ever =
                    may_cancel && !self.maximise && matches!(measure, Measure::RewardUntil { .. });
                assert!(may_pay_for_ever && error.kind() == ErrorKind::Unsupported, "{}: {error}", self.name);
                return None;
            }
        };
        for (state, (found, truth)) in bounds.iter().zip(truth).enumerate() {
            let shown = truth.as_ref().map(|truth| truth.to_f64());
            let context = || format!("{}, state {state}: {found} for {shown:?} in {measure:?}", self.name);
            let Some(truth) = truth else {
                assert_eq!(found.lower, f64::INFINITY, "{}", context());
                continue;
            };
            let end = |end: f64| Exact::from_float(end).unwrap_or_else(|| panic!("{}", context()));
            assert!(end(found.lower) <= *truth && *truth <= end(found.upper), "missed: {}", context());
            // Rewards of both signs may cancel to 0, which no relative precision reaches.
            let is_sharp = found.relative_width() <= 1e-6 || (may_cancel && found.width() <= 1e-9);
            assert!(is_sharp && (may_cancel || bounds.converged()), "too wide: {}", context());
        }
        Some(bounds)
    }

    /// Also checks that the witness is one of the model's chains, and attains the extreme.
    fn check_unbounded(&self, measure: Measure, exact: impl Fn(&Chain) -> Vec<Value>) {
        let truth = self.over_all_chains(&exact);
        let Some(bounds) = self.check(measure, &truth) else { return };
        let witness =
            bounds.maximum().or(bounds.minimum()).and_then(|extreme| extreme.witness.as_ref()).unwrap();
        let row = |state: usize| {
            let mut weights = vec![Exact::zero(); truth.len()];
            witness
                .row(state)
                .for_each(|edge| weights[edge.target] += Exact::from_float(edge.lower.value()).unwrap());
            for (target, weight) in weights.iter().enumerate() {
                let corners = self.vertices[state].iter().map(|row| &row.weights[target]);
                let (least, most) = (corners.clone().min().unwrap(), corners.max().unwrap());
                let slack = weight * ratio(1, 1_000_000_000);
                assert!(
                    *least <= weight + &slack && weight - slack <= *most,
                    "{}: state {state} of {measure:?}",
                    self.name
                );
            }
            self.drawn.row(state, weights, self.maximise)
        };
        let rows: Vec<Row> = (0..truth.len()).map(row).collect();
        for (attained, truth) in exact(&Chain(rows.iter().collect())).into_iter().zip(truth) {
            let is_close = |(a, b): (&Exact, &Exact)| {
                (a - b).abs() <= (b.abs() + ratio(1, 1_000_000_000)) * ratio(1, 100_000)
            };
            let is_attained = attained.as_ref().zip(truth.as_ref()).map_or(attained == truth, is_close);
            assert!(is_attained, "{}: the witness falls short in {measure:?}", self.name);
        }
    }

    fn check_unbounded_measures(&self) {
        let (safe, target, reward) = (&self.safe, &self.target, &self.model.rewards()[0]);
        let (everywhere, unsafe_states) = (vec![true; safe.universe()], safe.complement().unwrap());
        let earning = |chain: &Chain, earnings: Vec<Exact>| -> Vec<Row> {
            chain.0.iter().zip(earnings).map(|(row, earning)| Row { earning, ..(*row).clone() }).collect()
        };
        let window = Window::UNBOUNDED;
        self.check_unbounded(Measure::reach(target), |chain| {
            finite(chain.until(&everywhere, target.as_slice()))
        });
        self.check_unbounded(Measure::Until { safe: Some(safe), target, window }, |chain| {
            finite(chain.until(safe.as_slice(), target.as_slice()))
        });
        self.check_unbounded(Measure::Globally { safe, window }, |chain| {
            chain
                .until(&everywhere, unsafe_states.as_slice())
                .iter()
                .map(|lost| Some(Exact::one() - lost))
                .collect()
        });
        self.check_unbounded(Measure::RewardUntil { reward, target }, |chain| {
            chain.reward_until(target.as_slice())
        });
        self.check_unbounded(Measure::TimeUntil { target }, |chain| {
            Chain(earning(chain, vec![Exact::one(); everywhere.len()]).iter().collect())
                .reward_until(target.as_slice())
        });
        self.check_unbounded(Measure::LongRunReward { reward }, |chain| finite(chain.long_run()));
        self.check_unbounded(Measure::LongRunShare { states: safe }, |chain| {
            finite(Chain(earning(chain, indicator(safe)).iter().collect()).long_run())
        });
    }

    fn check_step_bounded_measures(&self) {
        let (safe, target, reward) = (&self.safe, &self.target, &self.model.rewards()[0]);
        let check = |measure: Measure, truth: Vec<Exact>| self.check(measure, &finite(truth));
        let lost = |state: usize| (!safe.contains(state)).then(Exact::zero);
        let ended = |state: usize| target.contains(state).then(Exact::one).or(lost(state));
        check(Measure::Next { target }, self.steps(indicator(target), 1, false, |_| None));
        for (from, to) in [(0, 0), (0, 4), (1, 1), (2, 5)] {
            let window = Window::between(from as f64, to as f64);
            let within = self.steps(indicator(target), to - from, false, ended);
            check(Measure::Until { safe: Some(safe), target, window }, self.steps(within, from, false, lost));
            let within = self.steps(indicator(safe), to - from, false, lost);
            check(Measure::Globally { safe, window }, self.steps(within, from, false, |_| None));
        }
        let ever = self.over_all_chains(|chain| finite(chain.until(safe.as_slice(), target.as_slice())));
        let later = self.steps(ever.into_iter().flatten().collect(), 2, false, lost);
        check(
            Measure::Until { safe: Some(safe), target, window: Window::between(2.0, f64::INFINITY) },
            later,
        );
        let (time, nothing) = (4.0.into(), vec![Exact::zero(); safe.universe()]);
        check(Measure::Cumulative { reward, time }, self.steps(nothing, 4, true, |_| None));
        let at_end =
            self.drawn.rewards.iter().map(|reward| ratio(reward[usize::from(self.maximise)], 10)).collect();
        check(Measure::Instantaneous { reward, time }, self.steps(at_end, 4, false, |_| None));
    }

    fn check_next_jump(&self) {
        let inside = indicator(&self.target);
        let jump = |state: usize, row: &Row| {
            let (total, into): (Exact, Exact) =
                (row.weights.iter().sum(), row.weights.iter().zip(&inside).map(|(a, b)| a * b).sum());
            Some(if total.is_zero() { inside[state].clone() } else { into / total })
        };
        let best = |(state, rows): (usize, &Vec<Row>)| self.best(rows.iter().map(|row| jump(state, row)));
        self.check(
            Measure::Next { target: &self.target },
            &self.vertices.iter().enumerate().map(best).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn interval_dtmcs() {
    for trial in trials(Kind::Dtmc, 150) {
        trial.check_unbounded_measures();
        trial.check_step_bounded_measures();
    }
}

#[test]
fn interval_ctmcs() {
    for trial in trials(Kind::Ctmc, 100) {
        trial.check_unbounded_measures();
        trial.check_next_jump();
    }
}

#[test]
fn lower_only_chains() {
    for trial in trials(Kind::LowerOnly, 80) {
        trial.check_unbounded_measures();
        trial.check_step_bounded_measures();
    }
}
