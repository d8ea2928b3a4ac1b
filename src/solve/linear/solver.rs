//! Chooses between elimination and iteration by what each has cost or would cost.
//!
//! A large component starts with iteration. If that is slow, elimination takes over where it is cheap, and
//! otherwise the sweeps are turned to follow the drift of the chain. As iteration goes on, ever more costly
//! eliminations become worth their price. Work is counted, never timed, so results repeat.

use super::System;
use super::analysis::Ordering;
use super::direct::Direct;
use super::krylov::{Krylov, Step};
use super::smoother::Smoother;
use super::structure::{downwind_order, guess_elimination_work};
use crate::Result;
use crate::numeric::{DoubleDouble, FixedPoint};
use crate::run::Run;
use crate::solve::digits::Digits;

/// Up to this many unknowns are always eliminated.
const FEW_UNKNOWNS: usize = 400;

/// Iteration is slow if this many steps do not gain a digit.
const STEPS_PER_DIGIT: usize = 10;

/// The most steps on one right side; the caller then starts again from a true residual.
const MAX_STEPS: usize = 1000;

/// The multiplications of elimination that take as long as a step spends on one entry or row.
const WORK_PER_ENTRY: f64 = 12.0;

/// Slow iteration is taken to have this many times its work so far ahead of it.
const WORK_AHEAD: f64 = 4.0;

/// How far iteration has to go. Elimination goes all the way.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    /// The residual that each row may keep; empty if that is not known yet.
    pub tolerances: &'a [f64],
    /// It is also enough that the residual has shrunk by this factor.
    pub reduction: f64,
}

enum Method {
    Direct(Direct),
    Iterative(Box<Smoother>, Box<Krylov>),
}

/// Solves systems of one pattern whose weights change.
pub(crate) struct Solver {
    method: Method,
    /// In a long-run system, the number of rows that take time.
    timed: Option<usize>,
    cost: Cost,
    is_current: bool,
}

/// Digits to which a solver can add a solution.
pub(crate) trait Correctable: Digits {
    /// Adds the solution for the right side `vector` to `values` and returns the gain; `None` on overflow.
    fn add_by_elimination(values: &mut [Self], direct: &Direct, vector: &mut [f64]) -> Result<Option<f64>> {
        let gain = direct.solve(vector);
        Ok(add_all(values, 0.0, vector).map(|()| gain))
    }
}

impl Correctable for DoubleDouble {}

impl Correctable for FixedPoint {
    fn add_by_elimination(values: &mut [Self], direct: &Direct, vector: &mut [f64]) -> Result<Option<f64>> {
        direct.add_solution_exactly(vector, values)
    }
}

/// Adds `shift` and its own change to each value, unless one of them is not finite.
fn add_all<V: Digits>(values: &mut [V], shift: f64, changes: &[f64]) -> Option<()> {
    let is_finite = shift.abs() < 1e305 && changes.iter().all(|change| change.abs() < 1e305);
    is_finite.then(|| {
        for (value, &change) in values.iter_mut().zip(changes) {
            if shift != 0.0 {
                value.add(shift);
            }
            value.add(change);
        }
    })
}

impl Solver {
    /// For a long-run system, `timed` is the number of rows that take time; they come first.
    pub fn new(system: &System, timed: Option<usize>, run: &Run) -> Result<Self> {
        let method = if system.unknowns() <= FEW_UNKNOWNS {
            Method::Direct(Direct::new(system, Ordering::new(system)?, timed, 0)?)
        } else {
            Method::Iterative(
                Box::new(Smoother::new(system, timed, Vec::new(), run)?),
                Box::new(Krylov::new(system.unknowns(), run)?),
            )
        };
        Ok(Self { method, timed, cost: Cost::default(), is_current: false })
    }

    pub fn is_direct(&self) -> bool {
        matches!(self.method, Method::Direct(_))
    }

    /// An estimate of the jumps before the last system that was solved is left.
    pub fn jumps(&self) -> f64 {
        match &self.method {
            Method::Direct(direct) => direct.jumps,
            Method::Iterative(smoother, _) => smoother.jumps,
        }
    }

    /// Notes that the weights of `rows` have changed.
    pub fn note_changes(&mut self, system: &System, rows: impl Iterator<Item = usize>) {
        self.is_current = false;
        if let Method::Iterative(smoother, _) = &mut self.method {
            rows.for_each(|row| smoother.take_row(system, row));
        }
    }

    /// Goes over to elimination. False if the factors would not fit in memory.
    pub fn make_direct(&mut self, system: &System) -> Result<bool> {
        if let Method::Iterative(smoother, _) = &self.method
            && self.cost.of_elimination(system)?.is_finite()
            && let Some(ordering) = self.cost.ordering.take()
        {
            self.method = Method::Direct(Direct::new(system, ordering, self.timed, smoother.busiest_row())?);
            self.is_current = false;
        }
        Ok(self.is_direct())
    }

    fn update(&mut self, system: &mut System, run: &Run) -> Result<bool> {
        self.is_current = self.is_current
            || match &mut self.method {
                Method::Direct(direct) => direct.update(system, run)?,
                Method::Iterative(smoother, _) => smoother.update(system, run).map(|()| true)?,
            };
        Ok(self.is_current)
    }

    /// Adds the solution for the right side `vector` to `values` and returns the change of the gain. `None` if
    /// there is no finite solution or the run was stopped.
    pub fn correct<V: Correctable>(
        &mut self,
        values: &mut [V],
        system: &mut System,
        vector: &mut [f64],
        goal: Goal,
        run: &Run,
    ) -> Result<Option<f64>> {
        if !self.update(system, run)? {
            return Ok(None);
        }
        let (smoother, krylov) = match &mut self.method {
            Method::Direct(direct) => return V::add_by_elimination(values, direct, vector),
            Method::Iterative(smoother, krylov) => (&mut **smoother, krylov),
        };
        krylov.start(smoother, vector, goal);
        // Where exits are rare, the terms of the rows differ so much in size that a residual says nothing until
        // a first guess has given each row its tolerance.
        let is_guess = goal.tolerances.is_empty() && smoother.has_rare_exits();
        for step in 1..=if is_guess { 0 } else { MAX_STEPS } {
            if !run.proceed("solving", step as u64, 0) {
                return Ok(None);
            }
            if krylov.step(smoother, run) != Step::Continues {
                break;
            }
            self.cost.steps += 1;
            if krylov.progress() <= 0.1f64.powi((step / STEPS_PER_DIGIT) as i32) {
                continue;
            }
            let eliminates = self.cost.favours_elimination(system)?;
            if eliminates || !smoother.is_reordered() {
                if eliminates {
                    self.make_direct(system)?;
                } else {
                    *smoother = Smoother::new(system, self.timed, downwind_order(system)?, run)?;
                    self.is_current = false;
                }
                return self.correct(values, system, vector, goal, run);
            }
        }
        let coarse = krylov.finish(smoother, vector, run);
        let (shift, gain) = if self.timed.is_some() { (0.0, coarse) } else { (coarse, 0.0) };
        Ok(add_all(values, shift, vector).map(|()| gain))
    }
}

/// What iteration has cost, and what is known of the cost of elimination.
#[derive(Default)]
struct Cost {
    steps: usize,
    guess: Option<f64>,
    ordering: Option<Ordering>,
}

impl Cost {
    fn of_elimination(&mut self, system: &System) -> Result<f64> {
        Ok(match &mut self.ordering {
            Some(known) => known.work,
            unknown => unknown.insert(Ordering::new(system)?).work,
        })
    }

    fn favours_elimination(&mut self, system: &System) -> Result<bool> {
        let step = WORK_PER_ENTRY * (system.columns.len() + 4 * system.unknowns()) as f64;
        let affordable = WORK_AHEAD * step * self.steps as f64;
        let guess = match self.guess {
            Some(guess) => guess,
            None => *self.guess.insert(guess_elimination_work(system)?),
        };
        // The ordering itself is slow where the factors fill in. The guess is far too high for trees.
        Ok((guess <= affordable || self.steps >= MAX_STEPS) && self.of_elimination(system)? <= affordable)
    }
}
