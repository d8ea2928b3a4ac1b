//! The greatest expected total reward, component by component.

use super::checker::{Equations, Workspace};
use super::component::{Request, narrow};
use super::shortcut::{self, Outcome};
use super::vector_units::{prefetch, with_vector_units};
use super::{Problem, single};
use crate::graph::{Rows, strong_components};
use crate::numeric::{Interval, greater};
use crate::run::Run;
use crate::{Error, Result, memory};

/// How far ahead of the component that is being solved the rows of later ones are fetched.
const STATES_AHEAD: usize = 64;

/// A question about the total reward until a state of known value is reached, and in time its answer.
pub(crate) struct Total {
    /// The value of each state. For an open one it is what is known beforehand.
    pub values: Vec<Interval>,
    /// The states whose values are sought.
    pub open: Vec<bool>,
    /// The value of a state that no chain leads from to one that is not open.
    pub trapped: f64,
    /// Whether some chain may stay among the open states for ever. It then loses reward without end; such chains
    /// do not count.
    pub may_trap: bool,
    /// The states that the answer is needed for; all if `None`.
    pub focus: Option<Vec<u32>>,
    /// The relative width that may be added to that of the known values.
    pub precision: f64,
    /// If a witness is wanted, a weight for every edge.
    pub weights: Option<Vec<f64>>,
}

/// What all components share.
struct Scratch {
    space: Workspace,
    places: Vec<u32>,
    /// The relative width that each may add.
    budget: f64,
}

/// Once stopped, the linear work goes on: it turns what is known into bounds for the earlier states.
#[inline]
fn checkpoint(done: usize, total: usize, run: &Run) {
    if done.is_multiple_of(4096) {
        run.proceed("solving components", done as u64, total as u64);
    }
}

/// What a component leads out to.
struct Exits {
    /// Holds the values there.
    hull: Interval,
    /// The greatest of their lower ends.
    greatest_lower: f64,
    least_upper: f64,
    /// About the greatest relative width, of those that have not underflowed.
    widest: f64,
    count: usize,
}

impl Total {
    /// Narrows the values of the open states that the focus can reach.
    ///
    /// Except under `may_trap`, no set of open states that has an exit may hold a chain for ever. A known value of
    /// infinity spreads to each state that may reach it, and minus infinity to each that must.
    pub fn solve(&mut self, problem: Problem, run: &Run) -> Result<()> {
        let rows = problem.rows;
        let mut scratch =
            Scratch { space: Workspace::default(), places: Vec::new(), budget: 0.5 * self.precision };
        // Exports number states as they are found, so most edges outside cycles lead to higher numbers. One pass
        // downward solves such states in the order of memory, and spares them the search for components.
        with_vector_units(
            #[inline(always)]
            || {
                for state in (0..rows.states()).rev() {
                    if self.open[state] {
                        self.solve_if_ready(problem, state, &mut scratch, run)?;
                    }
                    checkpoint(rows.states() - 1 - state, rows.states(), run);
                }
                Ok::<_, Error>(())
            },
        )?;
        let open = &self.open;
        let roots = self.focus.as_ref().map_or(rows.states(), Vec::len);
        let roots = (0..roots).map(|at| self.focus.as_ref().map_or(at, |focus| focus[at] as usize));
        let mut roots = roots.filter(|&root| open[root]).peekable();
        if roots.peek().is_none() {
            return Ok(());
        }
        // A look at the bound of an edge would be one more wait for the memory.
        let has_all = rows.matrix.upper().values.iter().fold(true, |all, &upper| all & (upper > 0.0));
        let follow = |_, edge| (has_all || rows.is_possible(edge)).then(|| rows.target(edge));
        let components = strong_components(open.iter().copied(), roots, |state| rows.edges(state), follow)?;
        scratch.budget /= components.iter().filter(|states| states.len() > 1).count().max(1) as f64;
        let mut ahead = components.states();
        for (index, states) in components.iter().enumerate() {
            checkpoint(index, components.len(), run);
            ahead = &ahead[states.len()..];
            self.fetch(rows, ahead, states.len());
            match states {
                &[state] => self.solve_if_ready(problem, state as usize, &mut scratch, run)?,
                _ => self.solve_component(problem, states, &mut scratch, run)?,
            }
        }
        Ok(())
    }

    /// The states of small components lie scattered. As `passed` more are solved, this asks the memory for as many
    /// of those `ahead`: for the start of a far one's row, and the row of a nearer one.
    #[inline]
    fn fetch(&self, rows: Rows, ahead: &[u32], passed: usize) {
        let due = |end: usize| ahead.get(end - passed.min(STATES_AHEAD)..end).unwrap_or_default().iter();
        due(2 * STATES_AHEAD).for_each(|&state| prefetch(&rows.matrix.offsets[state as usize]));
        for &state in due(STATES_AHEAD) {
            let (edge, matrix) = (rows.edges(state as usize).start, rows.matrix);
            prefetch(&self.values[state as usize]);
            if edge < matrix.targets.len() {
                prefetch(&matrix.targets[edge]);
                prefetch(&matrix.lower.values[edge]);
                prefetch(&matrix.upper().values[edge]);
            }
        }
    }

    /// Solves `state` unless it leads to another open one.
    #[inline(always)]
    fn solve_if_ready(
        &mut self,
        problem: Problem,
        state: usize,
        scratch: &mut Scratch,
        run: &Run,
    ) -> Result<()> {
        // The shortcut finds no weights.
        let outcome = match self.weights {
            None => shortcut::enclose(problem, state, &self.values, &self.open),
            Some(_) => Outcome::Declined,
        };
        let rows = problem.rows;
        let is_known = |edge: usize| rows.target(edge) == state || !self.open[rows.target(edge)];
        match outcome {
            Outcome::Solved(value) => {
                (self.values[state], self.open[state]) = (self.values[state].intersect(value), false);
            }
            Outcome::Declined if rows.possible_edges(state).all(is_known) => {
                self.solve_component(problem, &[state as u32], scratch, run)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn solve_component(
        &mut self,
        problem: Problem,
        states: &[u32],
        scratch: &mut Scratch,
        run: &Run,
    ) -> Result<()> {
        let exits = self.exits(problem.rows, states);
        let is_free = states.iter().all(|&state| problem.is_free(state as usize));
        let known = match exits.hull {
            _ if exits.count == 0 => Interval::point(self.trapped),
            _ if exits.greatest_lower == f64::INFINITY => Interval::point(f64::INFINITY),
            _ if exits.least_upper == f64::NEG_INFINITY => Interval::point(f64::NEG_INFINITY),
            hull if is_free => hull,
            _ => Interval::ENTIRE,
        };
        for &state in states {
            self.open[state as usize] = false;
            self.values[state as usize] = self.values[state as usize].intersect(known);
        }
        let is_sharp = known.lower == known.upper || (is_free && exits.count == 1);
        if is_sharp || !(exits.hull.upper - exits.hull.lower).is_finite() {
            return Ok(());
        }
        if let &[state] = states
            && let Some(value) =
                single::enclose(Equations { problem, known: &self.values, states }, &mut scratch.space)
        {
            self.values[state as usize] = self.values[state as usize].intersect(value);
            self.record_weights(problem.rows, states, &scratch.space.weights);
            return Ok(());
        }
        if run.is_stopped() { Ok(()) } else { self.iterate(problem, states, exits.widest, scratch, run) }
    }

    fn iterate(
        &mut self,
        problem: Problem,
        states: &[u32],
        inherited: f64,
        scratch: &mut Scratch,
        run: &Run,
    ) -> Result<()> {
        if scratch.places.is_empty() {
            scratch.places = memory::filled(u32::MAX, problem.rows.states())?;
        }
        let equations = Equations { problem, known: &self.values, states };
        let request = Request {
            equations,
            long_run: false,
            may_trap: self.may_trap,
            inherited,
            budget: scratch.budget,
        };
        let mut bounds = run.collect(states.iter().map(|&state| self.values[state as usize]))?;
        let mut weights = Vec::new();
        narrow(
            &request,
            &mut bounds,
            self.weights.is_some().then_some(&mut weights),
            &mut scratch.places,
            run,
        )?;
        states.iter().zip(bounds).for_each(|(&state, bound)| self.values[state as usize] = bound);
        self.record_weights(problem.rows, states, &weights);
        Ok(())
    }

    /// All that a component leads to is solved before it, so its own states are its only open targets.
    #[inline(always)]
    fn exits(&self, rows: Rows, states: &[u32]) -> Exits {
        let (low, high) = (f64::NEG_INFINITY, f64::INFINITY);
        let mut exits = Exits {
            hull: Interval::new(high, low),
            greatest_lower: low,
            least_upper: high,
            widest: 0.0,
            count: 0,
        };
        for &state in states {
            for edge in rows
                .edges(state as usize)
                .filter(|&edge| !self.open[rows.target(edge)] && rows.is_possible(edge))
            {
                let value = self.values[rows.target(edge)];
                exits.count += 1;
                exits.hull = exits.hull.hull(value);
                exits.greatest_lower = exits.greatest_lower.max(value.lower);
                exits.least_upper = exits.least_upper.min(value.upper);
                if states.len() > 1 && value.upper - value.lower > 1e-290 {
                    let size = greater(greater(value.lower, -value.upper), 0.0);
                    exits.widest = greater((value.upper - value.lower) / size, exits.widest);
                }
            }
        }
        exits
    }

    fn record_weights(&mut self, rows: Rows, states: &[u32], weights: &[f64]) {
        if let Some(all) = &mut self.weights {
            rows.place_weights(states, weights, all);
        }
    }
}
