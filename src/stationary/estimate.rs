//! Unproved solutions of `x A = b`: by elimination where that is cheap or needed, and otherwise by iteration.

use crate::run::Run;
use crate::solve::linear::{Factors, System, Transposed};
use crate::{ErrorKind, Model, Result, memory};

/// Marks a state that is not an unknown.
pub(super) const OUTSIDE: u32 = u32::MAX;

/// Elimination is tried first if no breadth-first level has more states: its dense blocks are about that size.
const NARROW_LEVEL: usize = 1500;

/// An iterative solve that shrinks the residual less than this has failed.
const USEFUL_REDUCTION: f64 = 1e-3;

/// The chance of ending at each jump when the busiest states are sought. It keeps every number in range.
const DISCOUNT: f64 = 1e-9;

/// The place of each state of `chain` in `states`.
pub(super) fn positions(chain: &Model, states: &[usize]) -> Result<Vec<u32>> {
    let mut position = memory::filled(OUTSIDE, chain.states())?;
    states.iter().enumerate().for_each(|(place, &state)| position[state] = place as u32);
    Ok(position)
}

/// The equations of `chain` on `states`, with the middle of each interval.
pub(super) fn equations(chain: &Model, states: &[usize], position: &[u32]) -> Result<System> {
    let mut system =
        System { offsets: vec![0], exits: memory::filled(0.0, states.len())?, ..System::default() };
    for (&state, exit) in states.iter().zip(&mut system.exits) {
        for edge in chain.row(state).filter(|edge| edge.target != state && edge.upper.value() > 0.0) {
            let weight = edge.lower.value() + 0.5 * (edge.upper.value() - edge.lower.value());
            if position[edge.target] == OUTSIDE {
                *exit += weight;
            } else {
                memory::push(&mut system.columns, position[edge.target])?;
                memory::push(&mut system.weights, weight)?;
            }
        }
        memory::push(&mut system.offsets, system.columns.len())?;
    }
    Ok(system)
}

/// Roughly how often each of `states` is left in the long run, from a start anywhere.
pub(super) fn traffic(chain: &Model, states: &[usize], run: &Run) -> Result<Vec<f64>> {
    let mut system = equations(chain, states, &positions(chain, states)?)?;
    for row in 0..system.unknowns() {
        let total = system.diagonal(row);
        system.exits[row] += if total > 0.0 { DISCOUNT * total } else { DISCOUNT };
    }
    let (ones, mut solver) = (memory::filled(1.0, states.len())?, Solver::new(system, run)?);
    // Even a poor iterate ranks the states well enough.
    solver.may_eliminate = false;
    let mut visits = solver.solve(&ones, &ones, run)?;
    solver.settle(&mut visits, &ones, run)?;
    visits.iter_mut().enumerate().for_each(|(row, x)| *x *= solver.system.diagonal(row));
    Ok(visits)
}

fn widest_level(system: &System) -> Result<usize> {
    let (mut seen, mut queue) =
        (memory::filled(false, system.unknowns())?, memory::with_capacity(system.unknowns())?);
    let (mut widest, mut next) = (0, 0);
    for root in 0..system.unknowns() {
        if !std::mem::replace(&mut seen[root], true) {
            queue.push(root);
        }
        while next < queue.len() {
            widest = widest.max(queue.len() - next);
            let unseen =
                system.neighbours(queue[next]).filter(|&(to, _)| !std::mem::replace(&mut seen[to], true));
            queue.extend(unseen.map(|(to, _)| to));
            next += 1;
        }
    }
    Ok(widest)
}

pub(super) struct Solver {
    pub system: System,
    factors: Option<Factors>,
    transposed: Option<Transposed>,
    may_eliminate: bool,
}

impl Solver {
    pub fn new(system: System, run: &Run) -> Result<Self> {
        let mut solver = Self { system, factors: None, transposed: None, may_eliminate: true };
        if solver.system.unknowns() > 0 && widest_level(&solver.system)? <= NARROW_LEVEL {
            solver.eliminate(run)?;
        }
        if solver.factors.is_none() {
            solver.transposed = Some(Transposed::new(&solver.system, run)?);
        }
        Ok(solver)
    }

    fn eliminate(&mut self, run: &Run) -> Result<()> {
        self.may_eliminate = false;
        self.factors = match Factors::new(&self.system, run) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => None,
            factors => factors?,
        };
        Ok(())
    }

    /// Approximates the solution for `b`. An iteration measures its residual against the positive `scale`.
    pub fn solve(&mut self, b: &[f64], scale: &[f64], run: &Run) -> Result<Vec<f64>> {
        let mut x = memory::collect(b.iter().copied())?;
        if let (None, Some(transposed)) = (&self.factors, &self.transposed) {
            let reduction = transposed.solve(&mut x, scale, run)?;
            if reduction > USEFUL_REDUCTION && self.may_eliminate && !run.is_stopped() {
                self.eliminate(run)?;
            }
            if self.factors.is_none() {
                return Ok(x);
            }
            x.copy_from_slice(b);
        }
        self.factors.iter().for_each(|factors| factors.solve_transposed(&mut x));
        Ok(x)
    }

    /// Whether solutions come from an iteration that has not failed.
    pub fn iterates(&self) -> bool {
        self.factors.is_none() && self.may_eliminate
    }

    /// Gives the small entries of an iterate for a nonnegative `b` their right order of magnitude.
    pub fn settle(&self, x: &mut [f64], b: &[f64], run: &Run) -> Result<()> {
        if let (None, Some(transposed)) = (&self.factors, &self.transposed) {
            x.iter_mut().for_each(|x| *x = x.max(0.0));
            transposed.relax(x, b, 20, run)?;
        }
        Ok(())
    }
}
