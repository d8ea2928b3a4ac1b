//! Elimination for the chains of one component, one after another.

use super::analysis::Ordering;
use super::{Analysis, Factors, System};
use crate::numeric::FixedPoint;
use crate::run::Run;
use crate::solve::digits::Digits;
use crate::{Result, memory};
use std::sync::Arc;

/// The reference state of a long-run system may be visited this many times less often than the busiest one.
const RAREST_REFERENCE: f64 = 1e3;

/// The factors of the latest chain.
///
/// A long-run system has no exits. Its equations are made solvable by a gain, and unique by holding one
/// reference state at 0. Digits are lost unless that state is visited often.
pub(crate) struct Direct {
    factors: Factors,
    /// In a long-run system, the number of rows that take time.
    timed: Option<usize>,
    reference: usize,
    /// The time in each state for a unit of time in the reference state.
    occupation: Vec<f64>,
    /// The most jumps that are expected before the system is left.
    pub jumps: f64,
}

impl Direct {
    /// `reference` is a first guess.
    pub(super) fn new(
        system: &System,
        ordering: Ordering,
        timed: Option<usize>,
        reference: usize,
    ) -> Result<Self> {
        let factors = Factors::allocate(Arc::new(Analysis::new(system, ordering)?))?;
        Ok(Self { factors, timed, reference, occupation: Vec::new(), jumps: 1.0 })
    }

    /// Factorises new weights, and leaves `system` as it was. False if that failed.
    pub fn update(&mut self, system: &mut System, run: &Run) -> Result<bool> {
        if self.timed.is_some() {
            let is_good = |direct: &Self, system: &System| {
                let flow = |row: usize| direct.occupation[row] * system.diagonal(row);
                let most = RAREST_REFERENCE * flow(direct.reference);
                (0..system.unknowns()).all(|row| flow(row) <= most)
            };
            return Ok((self.cut_at_reference(system, run)? && is_good(self, system))
                || (self.choose_reference(system, run)? && self.cut_at_reference(system, run)?));
        }
        if !self.factors.factorise(system, run)? {
            return Ok(false);
        }
        let mut jumps = memory::collect((0..system.unknowns()).map(|row| system.diagonal(row)))?;
        self.factors.solve(&mut jumps);
        self.jumps = jumps.into_iter().fold(1.0, f64::max);
        Ok(true)
    }

    fn cut_at_reference(&mut self, system: &mut System, run: &Run) -> Result<bool> {
        let row = system.row(self.reference);
        let weights = memory::collect(system.weights[row.clone()].iter().copied())?;
        system.weights[row.clone()].fill(0.0);
        system.exits[self.reference] = 1.0;
        let is_factorised = self.factors.factorise(system, run);
        system.weights[row].copy_from_slice(&weights);
        system.exits[self.reference] = 0.0;
        if !is_factorised? {
            return Ok(false);
        }
        self.occupation = memory::filled(0.0, system.unknowns())?;
        system.neighbours(self.reference).for_each(|(column, weight)| self.occupation[column] += weight);
        self.factors.solve_transposed(&mut self.occupation);
        self.occupation[self.reference] = 1.0;
        Ok(true)
    }

    /// Picks the state in which a run most likely ends if each jump ends it with a minute probability.
    fn choose_reference(&mut self, system: &mut System, run: &Run) -> Result<bool> {
        let size = system.unknowns();
        let ending = |diagonal: f64| if diagonal > 0.0 { 1e-100 * diagonal } else { 1.0 };
        let mut exits = memory::collect((0..size).map(|row| ending(system.diagonal(row))))?;
        std::mem::swap(&mut system.exits, &mut exits);
        let is_factorised = self.factors.factorise(system, run);
        std::mem::swap(&mut system.exits, &mut exits);
        if !is_factorised? {
            return Ok(false);
        }
        let mut times = memory::filled(1.0, size)?;
        self.factors.solve_transposed(&mut times);
        let ends = |row: &usize| times[*row] * exits[*row];
        self.reference = (0..size).max_by(|a, b| ends(a).total_cmp(&ends(b))).unwrap_or(0);
        Ok(true)
    }

    /// Takes the gain out of the right side of a long-run system, and returns it.
    fn remove_gain(&self, vector: &mut [f64]) -> f64 {
        let Some(timed) = self.timed else { return 0.0 };
        let earned: f64 = vector.iter().zip(&self.occupation).map(|(reward, time)| reward * time).sum();
        let gain = earned / self.occupation[..timed].iter().sum::<f64>();
        vector[..timed].iter_mut().for_each(|entry| *entry -= gain);
        vector[self.reference] = 0.0;
        gain
    }

    /// Replaces a right side by its solution, and returns the gain.
    pub fn solve(&self, vector: &mut [f64]) -> f64 {
        let gain = self.remove_gain(vector);
        self.factors.solve(vector);
        gain
    }

    /// Adds the solution to `values` and returns the gain; `None` on overflow.
    ///
    /// Each unknown is found as a small step from its likeliest successor and added exactly, so that the
    /// differences between neighbours are accurate however small they are.
    pub fn add_solution_exactly(&self, vector: &mut [f64], values: &mut [FixedPoint]) -> Result<Option<f64>> {
        let gain = self.remove_gain(vector);
        let order = self.factors.order();
        let mut earned = memory::collect(order.iter().map(|&unknown| vector[unknown as usize]))?;
        self.factors.forward(&mut earned);
        let (mut solution, outside) =
            (memory::filled(FixedPoint::default(), order.len())?, FixedPoint::default());
        for part in self.factors.parts().rev() {
            for pivot in (0..part.pivots).rev() {
                let successors =
                    part.members[pivot + 1..].iter().map(|&at| &solution[at as usize]).chain([&outside]);
                let shares = successors.zip(&part.row(pivot)[pivot + 1..]).filter(|(_, share)| **share > 0.0);
                let likeliest =
                    shares.clone().max_by(|a, b| a.1.total_cmp(b.1)).map_or(&outside, |most| most.0);
                let step = shares.fold(earned[part.first + pivot], |sum, (value, share)| {
                    sum + share * value.less(likeliest)
                });
                if !step.is_finite() {
                    return Ok(None);
                }
                solution[part.first + pivot] = likeliest.plus(&step.into());
            }
        }
        for (&unknown, change) in order.iter().zip(&solution) {
            values[unknown as usize] = values[unknown as usize].plus(change);
        }
        Ok(Some(gain))
    }
}
