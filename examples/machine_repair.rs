//! The availability of a plant with 80 and 120 machines of two classes, each class with its own repairer and
//! Coxian repair times. The rate down of the unexplored levels comes from a model of the repair phases alone.

use chainbounds::truncation::{
    self, Envelope, ExitMethod, Generator, Goal, LongRun, Rates, Subset, Successors, Tail,
};
use chainbounds::{ChainType, ModelBuilder, Options, Result, StateSet};

/// Machines of one kind, and their repairer.
#[derive(Clone, Copy)]
pub struct Class {
    /// How many there are.
    pub machines: i32,
    /// How many may be down while the plant works.
    pub spares: i32,
    /// The failure rate of each.
    pub failure: f64,
    /// The phases of a repair.
    pub phases: i32,
    /// The rate of each phase.
    pub phase_rate: f64,
    /// The probability that a repair ends after a phase that is not the last.
    pub early_end: f64,
}

impl Class {
    /// The rates at which a repair in `phase` ends and moves on.
    fn repair(&self, phase: i32) -> (f64, f64) {
        let ends = if phase + 1 == self.phases { 1.0 } else { self.early_end };
        (ends * self.phase_rate, (1.0 - ends) * self.phase_rate)
    }
}

/// A state is, for each class, the failed machines and the phase of the repair.
#[derive(Clone, Copy)]
pub struct Plant(pub [Class; 2]);

/// The plant of this example.
pub const PLANT: Plant = Plant([
    Class { machines: 80, spares: 1, failure: 4e-4, phases: 12, phase_rate: 8.0, early_end: 0.0625 },
    Class { machines: 120, spares: 5, failure: 5e-4, phases: 10, phase_rate: 6.0, early_end: 0.125 },
]);

impl Generator for Plant {
    fn initial(&mut self) -> Result<Vec<i32>> {
        Ok(vec![0; 4])
    }

    fn successors(&mut self, state: &[i32], successors: &mut Successors) -> Result<()> {
        for (class, at) in self.0.iter().zip([0, 2]) {
            let (failed, phase) = (state[at], state[at + 1]);
            let mut go = |failed: i32, phase: i32, rate: f64| {
                let mut next = [state[0], state[1], state[2], state[3]];
                (next[at], next[at + 1]) = (failed, phase);
                successors.add(&next, rate);
            };
            go(failed + 1, phase, f64::from(class.machines - failed) * class.failure);
            if failed > 0 {
                let (ends, moves_on) = class.repair(phase);
                go(failed - 1, 0, ends);
                go(failed, phase + 1, moves_on);
            }
        }
        Ok(())
    }

    fn level(&mut self, state: &[i32]) -> Result<usize> {
        Ok((state[0] + state[2]) as usize)
    }

    fn reward(&mut self, state: &[i32]) -> Result<f64> {
        Ok(f64::from(state[0] <= self.0[0].spares && state[2] <= self.0[1].spares))
    }
}

impl Plant {
    /// The number of states.
    pub fn states(&self) -> i32 {
        self.0.iter().map(|class| 1 + class.machines * class.phases).product()
    }

    /// Rates for every level but 0. There some repairer is busy, and stays so until the level changes.
    /// So a level is modelled by that repairer's phase, with intervals for all else that can happen.
    fn rates(&self) -> Result<Rates> {
        let failures: f64 = self.0.iter().map(|class| f64::from(class.machines) * class.failure).sum();
        let phases = (self.0[0].phases + self.0[1].phases) as usize;
        let (below, above) = (phases, phases + 1);
        let mut builder = ModelBuilder::new(ChainType::Ctmc);
        let mut block = 0;
        for (class, other) in [(self.0[0], self.0[1]), (self.0[1], self.0[0])] {
            for (ends, moves_on) in (0..class.phases).map(|phase| class.repair(phase)) {
                builder.add_interval(block, below, ends, ends + other.phase_rate)?;
                builder.add_interval(block, above, 0.0, failures)?;
                builder.add(block, block + 1, moves_on)?;
                block += 1;
            }
        }
        let model = builder.build(phases + 2)?;
        let level = StateSet::from_indices(phases + 2, 0..phases)?;
        let target = StateSet::from_indices(phases + 2, [below])?;
        let subset = Subset::new(&model, &level, &target);
        let down = truncation::exit_rate(&subset, ExitMethod::Sharp, &Options::default())?;
        Ok(Rates::Stated { down: down.bounds.lower, up: vec![failures] })
    }

    /// Bounds the long-run share of time in which the plant works.
    pub fn availability(mut self, goal: &Goal) -> Result<LongRun> {
        let ([first, second], rates) = (self.0, self.rates()?);
        let (works, fails) = (Envelope::constant(1.0), Envelope::constant(0.0));
        let tail = Tail::new()
            .band(1, rates.clone(), fails.clone(), works)
            .band((first.spares + second.spares + 1) as usize, rates, fails.clone(), fails)
            .last_level((first.machines + second.machines) as usize);
        truncation::bound(&mut self, &tail, goal, &Options::default())
    }
}

fn main() -> Result<()> {
    let availability = PLANT.availability(&Goal::with_width(1e-9))?;
    println!("availability {availability:.12} of {}, assuming", PLANT.states());
    availability.assumptions.iter().for_each(|assumption| println!("  {assumption}"));
    Ok(())
}
