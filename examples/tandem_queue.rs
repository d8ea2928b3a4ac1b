//! The mean number of customers in an infinite M/E2/1 -> ./E2/1 tandem: Example 3 of Rubino, "Tight bounds of
//! performance metrics computed on Markovian queuing models". `tandem_queue.c` is the same program in C.

use chainbounds::truncation::{self, Envelope, Generator, Goal, LongRun, Rates, Successors, Tail};
use chainbounds::{Options, Result};

const ARRIVAL: f64 = 0.18;
const SERVICE_PHASE: f64 = 1.0;

/// A state is the length and the service phase of the first queue, then those of the second.
struct Tandem;

impl Generator for Tandem {
    fn initial(&mut self) -> Result<Vec<i32>> {
        Ok(vec![0; 4])
    }

    fn successors(&mut self, state: &[i32], successors: &mut Successors) -> Result<()> {
        let [first, p, second, q] = [state[0], state[1], state[2], state[3]];
        successors.add(&[first + 1, p, second, q], ARRIVAL);
        if first > 0 {
            successors.add(&[first - p, 1 - p, second + p, q], SERVICE_PHASE);
        }
        if second > 0 {
            successors.add(&[first, p, second - q, 1 - q], SERVICE_PHASE);
        }
        Ok(())
    }

    fn level(&mut self, state: &[i32]) -> Result<usize> {
        Ok((state[0] + state[2]) as usize)
    }

    fn reward(&mut self, state: &[i32]) -> Result<f64> {
        Ok((state[0] + state[2]).into())
    }
}

/// Bounds the mean number of customers.
pub fn mean_length(goal: &Goal) -> Result<LongRun> {
    // Most states have no departure. But on any level the next one is at most four phases away, as it is on
    // level 1, so the rates that the library derives there hold throughout.
    let customers = Envelope::polynomial([0.0, 1.0]);
    let tail = Tail::new().band(1, Rates::LikeLevel(1), customers.clone(), customers);
    truncation::bound(&mut Tandem, &tail, goal, &Options::default())
}

fn main() -> Result<()> {
    println!("mean length {:.12}", mean_length(&Goal::with_width(0.02))?);
    let mean = mean_length(&Goal::with_width(1e-9))?;
    println!("mean length {mean:.12}, assuming");
    mean.assumptions.iter().for_each(|assumption| println!("  {assumption}"));
    Ok(())
}
