//! Proved expected visits: the solution of `x A = b`, where `A` is minus the generator of a point chain on a
//! set of states that is left almost surely.
//!
//! Then no entry of `A^-1` is negative. So if `|b - x A| <= t (z A)` for some vector `z`, the error of `x` is
//! at most `t z` in every state. With `z A` near the flow out of each state, that is a *relative* bound. Both
//! products are enclosed in double-double arithmetic.

use super::classes::reachable;
use super::estimate::{OUTSIDE, Solver, equations, positions};
use crate::numeric::round::{add_down, add_up, div_up, mul_up, sub_down};
use crate::numeric::{DoubleDouble, Interval, Number};
use crate::run::Run;
use crate::{Model, Result, memory};

/// Every state is given at least this flow in `z A`, which is far above what underflow can lose.
const LEAST_FLOW: f64 = 1e-270;

/// Bounds the relative error of a flow: that of the rate, of the product, and of a sum of up to 2^31 terms.
const FLOW_ERROR: f64 = 8.0 * Number::PRECISE_ERROR;

/// Bounds what underflow adds to a flow, for each visit and once more.
const UNDERFLOW: f64 = 1e-300;

const MAX_REFINEMENTS: usize = 40;

/// The equations of a point chain on some of its states, ready for any number of sources.
pub(crate) struct Visits<'a> {
    chain: &'a Model,
    states: &'a [usize],
    position: Vec<u32>,
    solver: Solver,
}

/// An approximate solution for `source`, with an enclosure of `source - x A`.
struct Approximation {
    source: Vec<(usize, Number)>,
    x: Vec<DoubleDouble>,
    residual: Vec<Interval>,
}

fn magnitude(value: Interval) -> f64 {
    if value.lower <= value.upper { value.upper.max(-value.lower) } else { f64::INFINITY }
}

impl<'a> Visits<'a> {
    /// The chain must leave `states` almost surely, from each of them.
    pub fn new(chain: &'a Model, states: &'a [usize], run: &Run) -> Result<Self> {
        let position = positions(chain, states)?;
        let solver = Solver::new(equations(chain, states, &position)?, run)?;
        Ok(Self { chain, states, position, solver })
    }

    /// Encloses the expected steps or time in each of the states, for a chain that enters them with the given
    /// weights. Entries elsewhere are ignored. Where the proof fails the result is `[0, inf]`.
    pub fn from(
        &mut self,
        entries: impl Iterator<Item = (usize, Number)>,
        run: &Run,
    ) -> Result<Vec<Interval>> {
        let mut source = Vec::new();
        for (state, weight) in entries.filter(|&(state, _)| self.position[state] != OUTSIDE) {
            memory::push(&mut source, (self.position[state] as usize, weight))?;
        }
        let mut visits = self.approximate(source, &memory::filled(1.0, self.states.len())?, run)?;
        self.refine(&mut visits, None, 1e-3, run)?;
        let flows = self.flows(&visits)?;
        let mut margin =
            self.approximate(memory::collect(flows.iter().map(|&f| f.into()).enumerate())?, &flows, run)?;
        self.refine(&mut margin, Some(&flows), 0.25, run)?;
        let pairs = visits.x.iter().zip(&margin.x).zip(&flows).filter(|(_, flow)| **flow > 1e10 * LEAST_FLOW);
        let amplification = pairs.map(|((x, z), _)| z.hi / x.hi.abs()).fold(1.0, f64::max);
        self.refine(&mut visits, None, run.options.precision.min(1e-6) / 64.0 / amplification, run)?;
        self.enclose(&visits, &margin, &flows)
    }

    /// The proof, where `margin` is the vector `z` for the source `flows`.
    fn enclose(
        &self,
        visits: &Approximation,
        margin: &Approximation,
        flows: &[f64],
    ) -> Result<Vec<Interval>> {
        let shares =
            visits.residual.iter().zip(&margin.residual).zip(flows).map(|((&left, lacking), &flow)| {
                let supplied = sub_down(flow, lacking.upper);
                if supplied > 0.0 { div_up(magnitude(left), supplied) } else { f64::INFINITY }
            });
        let share = shares.fold(0.0, |all: f64, one| if one.is_nan() { f64::INFINITY } else { all.max(one) });
        let reached = self.reached_from(&visits.source)?;
        memory::collect(visits.x.iter().zip(&margin.x).zip(reached).map(|((x, z), reached)| {
            match add_up(mul_up(share, z.hi.next_up()), x.lo.abs()) {
                _ if !reached => Interval::ZERO,
                error if share.is_finite() && (x.hi + error).is_finite() => {
                    Interval::new(sub_down(x.hi, error).max(0.0), add_up(x.hi, error))
                }
                _ => Interval::NONNEGATIVE,
            }
        }))
    }

    fn reached_from(&self, source: &[(usize, Number)]) -> Result<Vec<bool>> {
        let system = &self.solver.system;
        let roots = source.iter().map(|&(row, _)| row);
        reachable(system.unknowns(), roots, |row| system.neighbours(row).map(|(to, _)| to))
    }

    /// The positive scale of each equation.
    fn flows(&self, approximation: &Approximation) -> Result<Vec<f64>> {
        let flow =
            |(row, x): (usize, &DoubleDouble)| x.hi.abs() * self.solver.system.diagonal(row) + LEAST_FLOW;
        let mut flows = memory::collect(approximation.x.iter().enumerate().map(flow))?;
        approximation.source.iter().for_each(|&(row, weight)| flows[row] = flows[row].max(weight.value()));
        Ok(flows)
    }

    fn approximate(
        &mut self,
        source: Vec<(usize, Number)>,
        scale: &[f64],
        run: &Run,
    ) -> Result<Approximation> {
        let mut b = memory::filled(0.0, self.states.len())?;
        source.iter().for_each(|&(row, weight)| b[row] += weight.value());
        let mut x = self.solver.solve(&b, scale, run)?;
        self.solver.settle(&mut x, &b, run)?;
        let x = memory::collect(x.into_iter().map(DoubleDouble::from))?;
        Ok(Approximation { residual: self.residual(&source, &x)?, source, x })
    }

    /// Corrects until the residual is at most `goal` times `scale`, by default the flows, or no longer shrinks.
    fn refine(
        &mut self,
        found: &mut Approximation,
        scale: Option<&[f64]>,
        goal: f64,
        run: &Run,
    ) -> Result<()> {
        let mut before = f64::INFINITY;
        for _ in 0..MAX_REFINEMENTS {
            let flows = self.flows(found)?;
            let scale = scale.unwrap_or(&flows);
            let worst = found
                .residual
                .iter()
                .zip(scale)
                .map(|(&left, scale)| magnitude(left) / scale)
                .fold(0.0, f64::max);
            // While an iteration works its way down to the smallest entries, they keep the worst share near 1.
            let descending = worst > 1e-3 && self.solver.iterates();
            if worst <= goal
                || worst.is_infinite()
                || (worst > 0.5 * before && !descending)
                || run.is_stopped()
            {
                break;
            }
            before = worst;
            let b = memory::collect(found.residual.iter().map(|left| 0.5 * (left.lower + left.upper)))?;
            let correction = self.solver.solve(&b, scale, run)?;
            found.x.iter_mut().zip(correction).for_each(|(x, step)| *x = *x + step.into());
            found.residual = self.residual(&found.source, &found.x)?;
        }
        Ok(())
    }

    /// Encloses `source - x A`: what flows into each state less what flows out. Overflow gives NaN.
    fn residual(&self, source: &[(usize, Number)], x: &[DoubleDouble]) -> Result<Vec<Interval>> {
        let mut sums = memory::filled((DoubleDouble::ZERO, 0.0), x.len())?;
        let mut add = |row: usize, flow: DoubleDouble, visits: f64| {
            let (net, error) = sums[row];
            sums[row] = (net + flow, error + (flow.hi.abs() * FLOW_ERROR + (1.0 + visits.abs()) * UNDERFLOW));
        };
        source.iter().for_each(|&(row, weight)| add(row, weight.precise(), 1.0));
        for (row, (&state, &visits)) in self.states.iter().zip(x).enumerate() {
            for edge in self.chain.row(state).filter(|edge| edge.target != state) {
                let flow = visits * edge.lower.precise();
                add(row, -flow, visits.hi);
                if self.position[edge.target] != OUTSIDE {
                    add(self.position[edge.target] as usize, flow, visits.hi);
                }
            }
        }
        memory::collect(sums.iter().map(|&(net, error)| {
            let error = add_up(error, net.lo.abs());
            Interval::new(add_down(net.hi, -error), add_up(net.hi, error))
        }))
    }
}
