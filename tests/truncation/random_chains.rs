//! Random finite chains against their exact rational solution, at every depth.

use crate::chains::{Chain, budget, exact, holds_exactly, stated, stationary};
use chainbounds::Interval;
use chainbounds::truncation::{AssumptionKind, Envelope, Tail};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

/// `phases` states on each level. Every state leads to state 0, but not every one is reached from it.
#[derive(Clone)]
struct Table {
    phases: usize,
    rates: Vec<Vec<f64>>,
    rewards: Vec<f64>,
}

impl Table {
    /// Unless `all_go_down`, only phase 0 is sure of a way down.
    fn random(rng: &mut fastrand::Rng, all_go_down: bool) -> Self {
        let (levels, phases, longest) = (rng.usize(2..7), rng.usize(1..4), rng.usize(1..4));
        let (states, up_scale) = (levels * phases, [0.015625, 0.25, 1.0, 8.0][rng.usize(..4)]);
        let rate = |rng: &mut fastrand::Rng| {
            f64::from(rng.u8(1..9)) * [1.0, 1.0, 1.0, 64.0, 0.03125][rng.usize(..5)]
        };
        let mut rates = vec![vec![0.0; states]; states];
        for (from, row) in rates.iter_mut().enumerate() {
            let level = from / phases;
            let near = level.saturating_sub(1)..=level + longest;
            for (to, entry) in row.iter_mut().enumerate().filter(|(to, _)| near.contains(&(to / phases))) {
                if to != from && rng.bool() {
                    *entry = rate(rng) * if to / phases > level { up_scale } else { 1.0 };
                }
            }
            if level > 0 && (all_go_down || from % phases == 0) {
                row[(level - 1) * phases + rng.usize(..phases)] = rate(rng);
            } else if from > 0 {
                row[from - 1] = rate(rng);
            }
        }
        let (least, slope) = ([0, -5][rng.usize(..2)], rng.i32(-2..3));
        let rewards =
            (0..states).map(|s| f64::from(rng.i32(least..6) + slope * (s / phases) as i32)).collect();
        Self { phases, rates, rewards }
    }

    fn levels(&self) -> usize {
        self.rates.len() / self.phases
    }

    fn members(&self, level: usize) -> std::ops::Range<usize> {
        level * self.phases..(level + 1) * self.phases
    }

    fn distribution(&self) -> Vec<BigRational> {
        stationary(self.rates.iter().map(|row| row.iter().map(|&rate| exact(rate)).collect()).collect())
    }

    fn chain(&self) -> Chain {
        let (Self { rates, rewards, .. }, phases) = (self.clone(), self.phases as i32);
        let number = move |level: i32, phase: i32| (level * phases + phase) as usize;
        Chain::new(move |level, phase| {
            rates[number(level, phase)]
                .iter()
                .zip(0..)
                .map(|(&rate, to)| (to / phases, to % phases, rate))
                .collect()
        })
        .earning(move |level, phase| rewards[number(level, phase)])
    }

    /// The chain with all its states listed, so that no detour is needed.
    fn listed_chain(&self) -> Chain {
        let (phases, levels) = (self.phases as i32, self.levels() as i32);
        Chain {
            hidden_phases: Box::new(move |level| (0..phases).filter(|_| level < levels).collect()),
            ..self.chain()
        }
    }

    /// One band a level, with the extremes of the single states.
    fn tail(&self) -> Tail {
        (1..self.levels()).fold(Tail::new().last_level(self.levels() - 1), |tail, level| {
            let range = |of: &dyn Fn(usize) -> f64| {
                self.members(level).map(|state| Interval::point(of(state))).reduce(Interval::hull).unwrap()
            };
            let into = |to: usize| range(&|state| self.rates[state][self.members(to)].iter().sum());
            let up: Vec<f64> = (level + 1..self.levels()).map(|to| into(to).upper).collect();
            let Interval { lower, upper } = range(&|state| self.rewards[state]);
            tail.band(
                level,
                stated(into(level - 1).lower, &up),
                Envelope::constant(lower),
                Envelope::constant(upper),
            )
        })
    }

    /// The true entry shares, blurred by `blur`. That must be positive, as transient states jump down too.
    fn entry_shares(&self, distribution: &[BigRational], blur: f64) -> Vec<Interval> {
        let share = |state: usize| {
            let level = state / self.phases;
            let above = self.members(level + 1).filter(|&from| from < self.rates.len());
            let inflow = |to: usize| {
                above
                    .clone()
                    .map(|from| &distribution[from] * exact(self.rates[from][to]))
                    .sum::<BigRational>()
            };
            let total: BigRational = self.members(level).map(&inflow).sum();
            let share = (!total.is_zero()).then(|| (inflow(state) / total).to_f64().unwrap());
            share.map_or(Interval::UNIT, |share| {
                Interval::new(share - blur, share + blur).intersect(Interval::UNIT)
            })
        };
        (0..self.rates.len()).map(share).collect()
    }

    fn reward(&self, distribution: &[BigRational]) -> BigRational {
        distribution.iter().zip(&self.rewards).map(|(p, &reward)| p * exact(reward)).sum()
    }

    /// Checks containment with each number of levels, and returns the widths.
    fn widths(&self, chain: &mut Chain, tail: &Tail, truth: &BigRational) -> Vec<f64> {
        let width = |levels: usize| {
            let result = chain.bound(tail, budget(levels * self.phases)).unwrap();
            assert!(
                holds_exactly(result.bounds, truth),
                "{result} misses {:?}: {:?}",
                truth.to_f64(),
                self.rates
            );
            result.bounds.width()
        };
        let widths: Vec<f64> = (1..=self.levels()).map(width).collect();
        assert!(widths[widths.len() - 1] < 1e-11, "{widths:?}: {:?}", self.rates);
        widths
    }
}

#[test]
fn stated_rates_hold_at_every_depth_and_entry_shares_narrow_them() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut narrowed = 0;
    for _ in 0..300 {
        let table = Table::random(&mut rng, true);
        let (distribution, tail, mut chain) =
            (table.distribution(), table.tail().detour(0), table.listed_chain());
        let truth = table.reward(&distribution);
        let plain = table.widths(&mut chain, &tail, &truth);
        let (shares, phases) =
            (table.entry_shares(&distribution, [1e-30, 0.1][rng.usize(..2)]), table.phases);
        chain.entry_share = Box::new(move |level, phase| shares[level as usize * phases + phase as usize]);
        for (informed, plain) in table.widths(&mut chain, &tail, &truth).into_iter().zip(plain) {
            assert!(informed <= plain + 1e-11 && plain.is_finite());
            narrowed += usize::from(informed < 0.9 * plain);
        }
    }
    assert!(narrowed > 100, "{narrowed}");
}

#[test]
fn enumerated_rates_hold_at_every_depth() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..300 {
        let table = Table::random(&mut rng, false);
        let truth = table.reward(&table.distribution());
        table.widths(&mut table.chain(), &Tail::new().enumerated(1), &truth);
    }
}

#[test]
fn a_detour_that_is_too_short_is_reported_or_harmless() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut reported = 0;
    for _ in 0..300 {
        let table = Table::random(&mut rng, true);
        let (mut chain, tail) = (table.chain(), table.tail().detour(rng.usize(..3)));
        match chain.bound(&tail, budget(100)) {
            // Equal rewards can meet the goal before the level that would contradict the detour is explored.
            Ok(result) if result.assumptions.iter().any(|each| each.kind == AssumptionKind::EntryStates) => {}
            Ok(_) => drop(table.widths(&mut chain, &tail, &table.reward(&table.distribution()))),
            Err(error) => {
                assert!(error.message().contains("contradicts the detour"), "{error}");
                reported += 1;
            }
        }
    }
    assert!((30..270).contains(&reported), "{reported}");
}
