//! The mean length of an E2/M/1 queue with 100 places: Example 1 of Rubino, "Tight bounds of performance
//! metrics computed on Markovian queuing models".

use chainbounds::truncation::{self, Envelope, Generator, Goal, LongRun, Rates, Successors, Tail};
use chainbounds::{Options, Result};

const ARRIVAL_PHASE: f64 = 9.0;
const SERVICE: f64 = 8.0;
const PLACES: i32 = 100;

/// A state is the number of customers and the phase of the next arrival.
struct ErlangQueue;

impl Generator for ErlangQueue {
    fn initial(&mut self) -> Result<Vec<i32>> {
        Ok(vec![0, 0])
    }

    fn successors(&mut self, state: &[i32], successors: &mut Successors) -> Result<()> {
        let (customers, phase) = (state[0], state[1]);
        successors.add(&[(customers + phase).min(PLACES), 1 - phase], ARRIVAL_PHASE);
        if customers > 0 {
            successors.add(&[customers - 1, phase], SERVICE);
        }
        Ok(())
    }

    fn level(&mut self, state: &[i32]) -> Result<usize> {
        Ok(state[0] as usize)
    }

    fn reward(&mut self, state: &[i32]) -> Result<f64> {
        Ok(state[0].into())
    }
}

/// Bounds the mean number of customers.
pub fn mean_length(goal: &Goal) -> Result<LongRun> {
    // These rates overstate the arrivals so much that only the last level keeps the tail finite.
    let rates = Rates::Stated { down: SERVICE, up: vec![ARRIVAL_PHASE] };
    let customers = Envelope::polynomial([0.0, 1.0]);
    let tail = Tail::new().band(1, rates, customers.clone(), customers).last_level(PLACES as usize);
    truncation::bound(&mut ErlangQueue, &tail, goal, &Options::default())
}

fn main() -> Result<()> {
    let mean = mean_length(&Goal::with_width(1e-5))?;
    println!("mean length {mean:.10}, assuming");
    mean.assumptions.iter().for_each(|assumption| println!("  {assumption}"));
    Ok(())
}
