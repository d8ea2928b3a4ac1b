//! The system of the `muntz` example, shrunk until all its states can be listed and solved here.

#[path = "../../examples/muntz/system.rs"]
mod system;

use chainbounds::reduce::{Events, Lumping, Method};
use chainbounds::{Measure, Optimum, Options, Reward, Window};
use std::collections::HashMap;
use system::{DOWN_SPEEDUP, Kind, PROPAGATES_ONE_IN, System};

const HOURS: f64 = 3.0;

/// For each kind, the soft and the hard failures.
type State = Vec<[usize; 2]>;

/// The whole chain, written from the description of the system and not from its events.
struct Whole {
    down: Vec<bool>,
    rows: Vec<Vec<(usize, f64)>>,
}

impl Whole {
    fn new(kinds: &[Kind]) -> Self {
        let mut states: Vec<State> = vec![vec![[0, 0]; kinds.len()]];
        let mut numbers = HashMap::from([(states[0].clone(), 0)]);
        let mut whole = Self { down: Vec::new(), rows: Vec::new() };
        while let Some(state) = states.get(whole.rows.len()).cloned() {
            let (down, jumps) = jumps(kinds, &state);
            let mut number = |target: State| {
                *numbers.entry(target.clone()).or_insert_with(|| {
                    states.push(target);
                    states.len() - 1
                })
            };
            whole.rows.push(jumps.into_iter().map(|(target, rate)| (number(target), rate)).collect());
            whole.down.push(down);
        }
        whole
    }

    /// By Gauss-Seidel sweeps over the balance equations.
    fn unavailability(&self) -> f64 {
        let mut inflows = vec![Vec::new(); self.rows.len()];
        for (source, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|&(target, rate)| inflows[target].push((source, rate)));
        }
        let mut weights = vec![0.0; self.rows.len()];
        weights[0] = 1.0;
        for _ in 0..60 {
            for state in 1..weights.len() {
                let inflow: f64 = inflows[state].iter().map(|&(source, rate)| weights[source] * rate).sum();
                weights[state] = inflow / self.rows[state].iter().map(|jump| jump.1).sum::<f64>();
            }
        }
        let down = weights.iter().zip(&self.down).filter(|(_, down)| **down);
        down.map(|(weight, _)| weight).sum::<f64>() / weights.iter().sum::<f64>()
    }

    /// The chance of being down after `HOURS`, by uniformisation.
    fn down_later(&self, stays_down: bool) -> f64 {
        let pace = DOWN_SPEEDUP + 1.0;
        let mut values: Vec<f64> = self.down.iter().map(|&down| f64::from(down)).collect();
        let (mut weight, mut sum) = ((-pace * HOURS).exp(), 0.0);
        for steps in 1..120 {
            sum += weight * values[0];
            weight *= pace * HOURS / f64::from(steps);
            let next = |state: usize| {
                let jumps = self.rows[state].iter().filter(|_| !(stays_down && self.down[state]));
                values[state]
                    + jumps.map(|&(to, rate)| rate / pace * (values[to] - values[state])).sum::<f64>()
            };
            values = (0..values.len()).map(next).collect();
        }
        sum
    }
}

fn jumps(kinds: &[Kind], state: &State) -> (bool, Vec<(State, f64)>) {
    let failed: Vec<usize> = state.iter().map(|[soft, hard]| soft + hard).collect();
    let working = |kind: usize| kinds[kind].parts - failed[kind];
    let down = working(0) + working(1) == 0 || failed[2..].iter().any(|&failed| failed > 1);
    let changed = |state: &State, kind: usize, mode: usize, by: isize| {
        let mut state = state.clone();
        state[kind][mode] = state[kind][mode].wrapping_add_signed(by);
        state
    };
    let mut jumps = Vec::new();
    for (kind, mode) in (0..kinds.len()).flat_map(|kind| [(kind, 0), (kind, 1)]) {
        if working(kind) > 0 {
            let active = if kind < 2 { 1 } else { working(kind) };
            let (after, rate) =
                (changed(state, kind, mode, 1), 0.5 * active as f64 / kinds[kind].hours_to_failure);
            let double = if kind == 0 && working(1) > 0 { rate / PROPAGATES_ONE_IN } else { 0.0 };
            jumps.extend(
                (0..2).filter(|_| double > 0.0).map(|mode| (changed(&after, 1, mode, 1), double / 2.0)),
            );
            jumps.push((after, rate - double));
        }
        if state[kind][mode] > 0 {
            let share = state[kind][mode] as f64 / failed.iter().sum::<usize>() as f64;
            let speed = if down { DOWN_SPEEDUP } else { 1.0 };
            jumps.push((changed(state, kind, mode, -1), share * speed / kinds[kind].hours_to_repair[mode]));
        }
    }
    (down, jumps)
}

#[test]
fn the_shrunk_system_is_enclosed() {
    for (processors, controller_sets, clusters) in [(2, 1, 1), (1, 2, 1), (4, 1, 0)] {
        let system = System::new(processors, controller_sets, clusters);
        let (whole, down) = (Whole::new(&system.kinds), system.down().unwrap());
        assert_eq!(whole.rows.len() as u64, system.states());
        assert_eq!(whole.down.iter().filter(|&&down| !down).count(), system.macro_states() - down.count());
        let is_down = Reward::indicator(&down).unwrap();
        let measures = [
            Measure::LongRunShare { states: &down },
            Measure::Until { safe: None, target: &down, window: Window::up_to(HOURS) },
            Measure::Instantaneous { reward: &is_down, time: HOURS.into() },
        ];
        let exact = [whole.unavailability(), whole.down_later(true), whole.down_later(false)];
        // The greatest ratio of the upper to the lower end, for each measure. Repair rates differ by a
        // factor of 2.5, and over a finite time an interval CTMC cannot know that some repair is certain.
        let limits = [(Method::Interval, [2.7, 1.02, 310.0]), (Method::Ll2, [9.0, 1.7, 6.5])];
        let coarser = system.coarser(1).unwrap();
        for ((method, limits), coarser) in
            limits.into_iter().flat_map(|kind| [(kind, None), (kind, Some(&coarser))])
        {
            let options = Options::default();
            let lumping = Lumping::from_events(&system, coarser, method, &options).unwrap();
            for ((measure, exact), limit) in measures.iter().zip(exact).zip(limits) {
                let found = lumping.bound(measure, Optimum::Range, &options).unwrap().at(0);
                let context = format!("{processors} {method:?} {found} {exact}");
                assert!(
                    found.lower <= exact * (1.0 + 1e-11) && exact * (1.0 - 1e-11) <= found.upper,
                    "{context}"
                );
                assert!(found.upper < limit * found.lower, "{context}");
            }
        }
    }
}

#[test]
fn the_full_system_has_the_size_of_the_paper() {
    let system = System::new(4, 2, 6);
    assert_eq!((system.states(), system.macro_states()), (92_264_062_500, 1_312_235));
    assert_eq!(system.down().unwrap().count(), 35);
}
