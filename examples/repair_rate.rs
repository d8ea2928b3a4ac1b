//! The rate of repair while `k` of 100 workstations are down: section 5 of Haddad and Moreaux, "Sub-stochastic
//! matrix analysis and performance bounds".
//!
//! A repair passes through an application, a system, a hardware and an external step. Each of the first three
//! has three activities, whose rates are only known within a factor. The aggregated chain counts the
//! workstations in each step, and the unaggregated one those in each activity.

use chainbounds::truncation::{ExitMethod, ExitRate, Subset, exit_rate};
use chainbounds::{ChainType, Interval, Model, ModelBuilder, Options, Result, StateSet};

const WORKSTATIONS: usize = 100;
const FAILURE: Interval = Interval::new(0.5e-3, 1e-3);
const LEAST_RATES: [f64; 4] = [10.0, 2.0, 1.0, 0.1];
const SPREAD: f64 = 1.25;
/// From each step, the percentages that go to each step and, last, that are repaired.
const ROUTING: [[u8; 5]; 4] = [[0, 99, 0, 1, 0], [9, 0, 9, 0, 82], [0, 9, 0, 10, 81], [0, 0, 0, 0, 100]];

/// A place where workstations are worked on: its step, and the rate for each of them.
type Station = (usize, Interval);

/// The states with a given number of workstations down, followed by "one fewer" and "one more".
pub struct Level {
    /// The rates.
    pub model: Model,
    /// Lower bounds on the probabilities of the next jump.
    jumps: Model,
}

impl Level {
    /// One station for each step, with the whole range of its rates. `up` workstations may fail.
    pub fn aggregated(down: usize, up: usize) -> Result<Self> {
        let station = |step: usize| (step, Interval::new(1.0, SPREAD) * LEAST_RATES[step].into());
        Self::new(&[0, 1, 2, 3].map(station), down, FAILURE * (up as f64).into())
    }

    /// One chain of the many that the aggregated one stands for: a slow, a middling and a fast activity a step.
    pub fn unaggregated(down: usize) -> Result<Self> {
        let activities =
            |step: usize| [1.0, 1.125, SPREAD].map(|factor| (step, (factor * LEAST_RATES[step]).into()));
        let stations: Vec<Station> = (0..4).flat_map(activities).take(10).collect();
        Self::new(&stations, down, (FAILURE.upper * (WORKSTATIONS - down) as f64).into())
    }

    fn new(stations: &[Station], down: usize, failure: Interval) -> Result<Self> {
        let states = placements(down, stations.len());
        let (repaired, failed) = (states.len(), states.len() + 1);
        let mut model = ModelBuilder::new(ChainType::Ctmc);
        let mut jumps = ModelBuilder::new(ChainType::Dtmc).lower_only(true);
        for (source, counts) in states.iter().enumerate() {
            let busy = |at: usize| stations[at].1 * (counts[at] as f64).into();
            // An activity with the rate `own` is the next to end with at least this probability.
            let ends_first = |own: Interval, at: usize| {
                let others: Interval = (0..stations.len()).filter(|&other| other != at).map(busy).sum();
                Interval::point(own.lower) / (Interval::point(own.lower) + others + failure)
            };
            model.add_interval(source, failed, failure.lower, failure.upper)?;
            for at in (0..stations.len()).filter(|&at| counts[at] > 0) {
                let mut route = |target: usize, step: usize, ways: usize| {
                    let share =
                        Interval::point(ROUTING[stations[at].0][step].into()) / (100.0 * ways as f64).into();
                    let rate = share * busy(at);
                    model.add_interval(source, target, rate.lower, rate.upper)?;
                    jumps.add(source, target, (share * ends_first(busy(at), at)).lower)
                };
                route(repaired, 4, 1)?;
                for (to, &(step, _)) in stations.iter().enumerate() {
                    let mut next = counts.clone();
                    next[at] -= 1;
                    next[to] += 1;
                    let ways = stations.iter().filter(|station| station.0 == step).count();
                    route(states.partition_point(|state| *state > next), step, ways)?;
                }
            }
        }
        Ok(Self { model: model.build(failed + 1)?, jumps: jumps.build(failed + 1)? })
    }

    /// The number of states of the level itself.
    pub fn states(&self) -> usize {
        self.model.states() - 2
    }

    /// Bounds the rate of repair.
    pub fn repair_rate(&self, method: ExitMethod) -> Result<ExitRate> {
        let inside = StateSet::from_indices(self.model.states(), 0..self.states())?;
        let repaired = StateSet::from_indices(self.model.states(), [self.states()])?;
        let mut subset = Subset::new(&self.model, &inside, &repaired);
        subset.jumps = Some(&self.jumps);
        exit_rate(&subset, method, &Options::default())
    }
}

/// Every way to put `count` workstations at `stations` places, in descending order, which is that of progress.
fn placements(count: usize, stations: usize) -> Vec<Vec<usize>> {
    if stations == 1 {
        return vec![vec![count]];
    }
    let starting_with = |first: usize| {
        placements(count - first, stations - 1).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    (0..=count).rev().flat_map(starting_with).collect()
}

/// The bounds of Carrasco, of Haddad and Moreaux, and the sharp ones, each with the states it takes.
pub fn compare(down: usize) -> Result<[(ExitRate, usize); 3]> {
    let up = WORKSTATIONS - down;
    let (one_repair, level) = (Level::aggregated(1, up)?, Level::aggregated(down, up)?);
    Ok([
        (one_repair.repair_rate(ExitMethod::Carrasco)?, one_repair.states()),
        (level.repair_rate(ExitMethod::HaddadMoreaux)?, level.states()),
        (level.repair_rate(ExitMethod::Sharp)?, level.states()),
    ])
}

fn main() -> Result<()> {
    for down in [5, 10, 20] {
        for (name, (rate, states)) in ["Carrasco", "Haddad and Moreaux", "sharp"].iter().zip(compare(down)?) {
            println!("k = {down:2}  {name:18} {:.6} from {states} states", rate.bounds);
        }
    }
    let level = Level::unaggregated(5)?;
    let rate = level.repair_rate(ExitMethod::Sharp)?;
    println!("k =  5  {:18} {:.6} from {} states", "unaggregated", rate.bounds, level.states());
    Ok(())
}
