//! Many proved solves with one matrix.
//!
//! For the matrix `A` of a chain that is left, any `e >= 0` with `A e > |b - A x|` proves that `A` has an
//! inverse without negative entries, and so that the solution lies within `e` of `x`.

use crate::lists::Lists;
use crate::run::Run;
use crate::solve::linear::{Factors, System};
use crate::{Interval, Result, memory};

/// Every residual is raised to at least this, so that the proof survives underflow.
const LEAST_RESIDUAL: f64 = 1e-290;
const PROOF_ATTEMPTS: usize = 4;

/// A CTMC that stops when it takes an exit. The rates are enclosures, a few ulps wide.
pub(super) struct Absorbing {
    proposal: System,
    rates: Vec<Interval>,
    exits: Vec<Interval>,
}

impl Default for Absorbing {
    fn default() -> Self {
        let proposal = System { offsets: vec![0], ..System::default() };
        Self { proposal, rates: Vec::new(), exits: Vec::new() }
    }
}

impl Absorbing {
    /// Appends a state, given its targets and rates. `None` is the exit.
    pub fn add_row(&mut self, transitions: impl Iterator<Item = (Option<usize>, Interval)>) -> Result<()> {
        let mut exit = Interval::ZERO;
        for (target, rate) in transitions {
            let Some(target) = target else {
                exit += rate;
                continue;
            };
            memory::push(&mut self.proposal.columns, target as u32)?;
            memory::push(&mut self.proposal.weights, rate.upper)?;
            memory::push(&mut self.rates, rate)?;
        }
        memory::push(&mut self.proposal.offsets, self.rates.len())?;
        memory::push(&mut self.proposal.exits, exit.upper)?;
        memory::push(&mut self.exits, exit)
    }

    /// A state in a closed class without an exit, if there is one.
    pub fn trapped_state(&self) -> Result<Option<usize>> {
        let states = self.exits.len();
        let edges_of = |source: usize| {
            let targets = &self.proposal.columns[self.proposal.row(source)];
            targets.iter().map(move |&target| (target as usize, source as u32))
        };
        let incoming = Lists::group(states, (0..states).flat_map(edges_of))?;
        let (mut seen, mut stack) = (memory::filled(false, states)?, memory::with_capacity(states)?);
        // Backward searches from the exits, then from what is left. Nothing unseen is reached from the last root.
        let mut last_root = None;
        for root in (0..states).filter(|&state| self.exits[state].upper > 0.0).chain(0..states) {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            last_root = Some(root);
            stack.push(root as u32);
            while let Some(target) = stack.pop() {
                let sources = incoming.get(target as usize).iter().copied();
                stack.extend(sources.filter(|&source| !std::mem::replace(&mut seen[source as usize], true)));
            }
        }
        Ok(last_root.filter(|&root| self.exits[root].upper == 0.0))
    }

    pub fn factor<'a>(&'a self, run: &'a Run) -> Result<Solver<'a>> {
        Ok(Solver { chain: self, factors: Factors::new(&self.proposal, run)?, run })
    }

    /// Encloses row `state` of `A x`.
    fn apply(&self, state: usize, x: &[f64]) -> Interval {
        let (entries, here) = (self.proposal.row(state), Interval::point(x[state]));
        let moves = self.proposal.columns[entries.clone()].iter().zip(&self.rates[entries]);
        moves.map(|(&to, &rate)| rate * (here - x[to as usize].into())).sum::<Interval>()
            + self.exits[state] * here
    }

    /// More than rounding `x` and the rates can change row `state` of `A x`, for `x >= 0`.
    fn noise(&self, state: usize, x: &[f64]) -> f64 {
        let moves: f64 = self.proposal.neighbours(state).map(|(to, weight)| weight * x[to]).sum();
        16.0 * f64::EPSILON * (self.proposal.diagonal(state) * x[state] + moves)
    }
}

/// A factored [`Absorbing`] chain. Without factors, as when the run stopped, it proves nothing.
pub(super) struct Solver<'a> {
    chain: &'a Absorbing,
    factors: Option<Factors>,
    run: &'a Run<'a>,
}

impl Solver<'_> {
    /// From each state, encloses the expected total of `earned`, per unit of time, until the exit.
    /// Every enclosure is the whole line if the proof fails.
    pub fn enclose(&self, earned: &[Interval]) -> Result<Vec<Interval>> {
        if earned.iter().all(|&rate| rate == Interval::ZERO) {
            return memory::filled(Interval::ZERO, earned.len());
        }
        self.prove(earned)?.map_or_else(|| memory::filled(Interval::ENTIRE, earned.len()), Ok)
    }

    fn prove(&self, earned: &[Interval]) -> Result<Option<Vec<Interval>>> {
        let states = 0..earned.len();
        let mut residual = memory::collect(earned.iter().copied())?;
        let mut total = memory::filled(Interval::ZERO, earned.len())?;
        // The second pass corrects the first, which stiff chains need: `x` is the exact sum of the two.
        for _ in 0..2 {
            let Some(x) = self.propose(residual.iter().map(|r| r.lower.midpoint(r.upper)))? else {
                return Ok(None);
            };
            for state in states.clone() {
                residual[state] = residual[state] - self.chain.apply(state, &x);
                total[state] += x[state].into();
            }
        }
        let size = |state: usize| residual[state].upper.max(-residual[state].lower);
        let floor = |state| LEAST_RESIDUAL * (1.0 + self.chain.proposal.diagonal(state));
        let mut demand = memory::collect(states.clone().map(|state| 1.5 * size(state) + floor(state)))?;
        for _ in 0..PROOF_ATTEMPTS {
            let Some(error) = self.propose(demand.iter().copied())? else { break };
            if states.clone().all(|s| error[s] >= 0.0 && self.chain.apply(s, &error).lower > size(s)) {
                total.iter_mut().zip(error).for_each(|(total, error)| *total += Interval::new(-error, error));
                return Ok(Some(total));
            }
            states.clone().for_each(|state| demand[state] += self.chain.noise(state, &error));
        }
        Ok(None)
    }

    /// An approximate solution, if it is finite and the run goes on.
    fn propose(&self, right_side: impl ExactSizeIterator<Item = f64>) -> Result<Option<Vec<f64>>> {
        let Some(factors) = self.factors.as_ref().filter(|_| self.run.proceed("solving", 0, 0)) else {
            return Ok(None);
        };
        let mut x = memory::collect(right_side)?;
        factors.solve(&mut x);
        Ok(x.iter().all(|value| value.is_finite()).then_some(x))
    }

    /// The state that a path from `start` visits most, and about how often.
    pub fn most_visited(&self, start: usize) -> Result<(usize, f64)> {
        let Some(factors) = &self.factors else { return Ok((start, 1.0)) };
        // A tiny unit leaves room for counts that would overflow.
        let mut times = memory::filled(0.0, self.chain.exits.len())?;
        times[start] = LEAST_RESIDUAL;
        factors.solve_transposed(&mut times);
        let visits =
            times.iter().enumerate().map(|(state, time)| (state, time * self.chain.proposal.diagonal(state)));
        let (state, visits) =
            visits.fold((start, 0.0), |best, next| if next.1 > best.1 { next } else { best });
        Ok((state, visits / LEAST_RESIDUAL))
    }
}
