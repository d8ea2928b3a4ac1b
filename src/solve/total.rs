//! The greatest expected total reward, component by component.

use super::checker::{Equations, Workspace};
use super::component::{Request, narrow};
use super::{Problem, single};
use crate::graph::{Rows, strong_components};
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Result, memory};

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

/// What a component leads out to.
struct Exits {
    /// Holds the values there.
    hull: Interval,
    /// The greatest of their lower ends.
    greatest_lower: f64,
    least_upper: f64,
    /// The greatest relative width, of those that have not underflowed.
    widest: f64,
    count: usize,
}

impl Total {
    /// Narrows the values of the open states that the focus can reach.
    ///
    /// Except under `may_trap`, no set of open states that has an exit may hold a chain for ever. A known value of
    /// infinity spreads to each state that may reach it, and minus infinity to each that must.
    pub fn solve(&mut self, problem: Problem, run: &Run) -> Result<()> {
        let (rows, open) = (problem.rows, &self.open);
        let follow =
            |_, edge| Some(rows.target(edge)).filter(|&target| open[target] && rows.is_possible(edge));
        let roots = self.focus.as_ref().map_or(rows.states(), Vec::len);
        let roots = (0..roots).map(|at| self.focus.as_ref().map_or(at, |focus| focus[at] as usize));
        let components = strong_components(
            rows.states(),
            roots.filter(|&root| open[root]),
            |state| rows.edges(state),
            follow,
        )?;
        let cyclic = components.iter().filter(|states| states.len() > 1).count();
        let budget = 0.5 * self.precision / cyclic.max(1) as f64;
        let (mut space, mut places) = (Workspace::default(), Vec::new());
        for (index, states) in components.iter().enumerate() {
            // Once stopped, the linear work goes on: it turns what is known into bounds for the earlier states.
            if index % 4096 == 0 {
                run.proceed("solving components", index as u64, components.len() as u64);
            }
            let exits = self.exits(rows, states);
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
                continue;
            }
            let equations = Equations { problem, known: &self.values, states };
            if let &[state] = states
                && let Some(value) = single::enclose(equations, &mut space)
            {
                self.values[state as usize] = self.values[state as usize].intersect(value);
                self.record_weights(rows, states, &space.weights);
            } else if !run.is_stopped() {
                if places.is_empty() {
                    places = memory::filled(u32::MAX, rows.states())?;
                }
                let inherited = exits.widest;
                let request =
                    Request { equations, long_run: false, may_trap: self.may_trap, inherited, budget };
                let mut bounds = memory::collect(states.iter().map(|&state| self.values[state as usize]))?;
                let mut weights = Vec::new();
                narrow(
                    &request,
                    &mut bounds,
                    self.weights.is_some().then_some(&mut weights),
                    &mut places,
                    run,
                )?;
                states.iter().zip(bounds).for_each(|(&state, bound)| self.values[state as usize] = bound);
                self.record_weights(rows, states, &weights);
            }
        }
        Ok(())
    }

    /// All that a component leads to is solved before it, so its own states are its only open targets.
    #[inline]
    fn exits(&self, rows: Rows, states: &[u32]) -> Exits {
        let (low, high) = (f64::NEG_INFINITY, f64::INFINITY);
        let mut exits = Exits {
            hull: Interval::new(high, low),
            greatest_lower: low,
            least_upper: high,
            widest: 0.0,
            count: 0,
        };
        let edges = states.iter().flat_map(|&state| rows.possible_edges(state as usize));
        edges.map(|edge| rows.target(edge)).filter(|&target| !self.open[target]).for_each(|target| {
            let value = self.values[target];
            exits.count += 1;
            exits.hull = exits.hull.hull(value);
            exits.greatest_lower = exits.greatest_lower.max(value.lower);
            exits.least_upper = exits.least_upper.min(value.upper);
            if states.len() > 1 && value.upper - value.lower > 1e-290 {
                exits.widest = exits.widest.max(value.relative_width());
            }
        });
        exits
    }

    fn record_weights(&mut self, rows: Rows, states: &[u32], weights: &[f64]) {
        if let Some(all) = &mut self.weights {
            let edges = states.iter().flat_map(|&state| rows.edges(state as usize));
            edges.zip(weights).for_each(|(edge, &weight)| all[edge] = weight);
        }
    }
}
