//! Policy iteration on one component, until the checker accepts a vector on each side.

use super::Side;
use super::checker::{Candidate, Equations};
use super::linear::{Correctable, Goal, Solver};
use super::policy::{Margins, Policy, Report, RowReport};
use super::routing::Routes;
use crate::run::Run;
use crate::{Result, memory};

/// A loop gives up after this many rounds, or this many in a row that neither change the chain nor gain a digit.
const MAX_ROUNDS: u64 = 1000;
const MAX_IDLE_ROUNDS: u32 = 8;

/// A solution has settled when no residual exceeds this many margins.
const SETTLED: f64 = 1000.0;

/// The room that proposals leave for an inexact solver, as shares of the result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slack {
    /// Of what each row adds up. It widens the result in step with the ups and downs of the values along a run.
    pub relative: f64,
    /// Of the value, spread over the jumps of a run. It serves rows whose neighbours all have their value.
    pub spread: f64,
    /// Whether `spread` goes by the largest value in all rows, which gives up on the digits of small ones.
    pub is_uniform: bool,
}

/// A proposed solution.
#[derive(Clone)]
pub(super) struct Proposal<V> {
    pub values: Vec<V>,
    pub gain: f64,
}

/// What the last sweep found in each row, and for which chain.
pub(super) struct Residuals {
    rows: Vec<RowReport>,
    chain: u64,
}

/// The state of policy iteration on one component.
pub(super) struct Iteration<'a> {
    equations: Equations<'a>,
    pub policy: Policy,
    pub solver: Solver,
    long_run: bool,
    /// Only where some chain could fail to be solvable.
    routes: Option<Routes>,
    per_jump: Vec<f64>,
    constant: f64,
    rounds: u64,
    /// How often the chain has changed.
    chain: u64,
    run: &'a Run<'a>,
}

impl<'a> Iteration<'a> {
    /// `may_trap` says whether some chain may never leave, or in a long-run system have several closed classes.
    pub fn new(
        equations: Equations<'a>,
        policy: Policy,
        long_run: bool,
        may_trap: bool,
        run: &'a Run<'a>,
    ) -> Result<Self> {
        let timed =
            equations.states.partition_point(|&state| (state as usize) < equations.problem.rows.first_choice);
        let solver = Solver::new(&policy.system, long_run.then_some(timed))?;
        let routes = may_trap.then(|| Routes::new(&policy.system)).transpose()?;
        let per_jump = memory::filled(0.0, equations.states.len())?;
        Ok(Self {
            equations,
            policy,
            solver,
            long_run,
            routes,
            per_jump,
            constant: 0.0,
            rounds: 0,
            chain: 0,
            run,
        })
    }

    /// The values of a first chain; `None` if there are none to be had.
    pub fn start<V: Correctable>(&mut self) -> Result<Option<Proposal<V>>> {
        let mut proposal = Proposal { values: memory::filled(V::default(), self.per_jump.len())?, gain: 0.0 };
        if self.rounds > 0 {
            self.policy.reset(self.equations);
        }
        self.note_new_chain(&proposal, Side::Upper)?;
        Ok((self.may_go_on() && self.solve_afresh(&mut proposal)?).then_some(proposal))
    }

    /// Improves the chain and its values until both have settled, and sets the margins by them.
    pub fn settle<V: Correctable>(&mut self, proposal: &mut Proposal<V>, slack: Slack) -> Result<bool> {
        let (mut watch, mut is_fresh) = (Watch::new(), self.solver.is_direct());
        loop {
            self.set_floors(proposal, slack);
            // Rounding a fresh solution to doubles blurs the differences that rank the edges.
            let report =
                self.sweep(proposal, Side::Upper, slack, if is_fresh { 64.0 * f64::EPSILON } else { 0.0 })?;
            if report.excess <= SETTLED {
                return Ok(true);
            }
            let has_the_digits = self.solver.jumps() * V::RESOLUTION < 1e-6;
            if !(has_the_digits && watch.sees_progress(report) && self.may_go_on()) {
                return Ok(false);
            }
            // The values of a new chain may be far smaller, and would drown in the rounding of a correction.
            is_fresh = report.switched > 0 && self.solver.is_direct();
            if !(if is_fresh {
                self.solve_afresh(proposal)?
            } else {
                self.correct(proposal, 0.0, report.switched)?
            }) {
                return Ok(false);
            }
        }
    }

    pub fn residuals(&self) -> Result<Residuals> {
        Ok(Residuals { rows: memory::collect(self.policy.rows.iter().copied())?, chain: self.chain })
    }

    /// Moves a settled proposal outward until the checker accepts it. Its residuals, if known, save a sweep.
    pub fn prove<V: Correctable>(
        &mut self,
        proposal: &mut Proposal<V>,
        residuals: Option<&Residuals>,
        side: Side,
        slack: Slack,
    ) -> Result<bool> {
        if let Some(residuals) = residuals.filter(|residuals| residuals.chain == self.chain) {
            self.policy.rows.copy_from_slice(&residuals.rows);
            if !(self.may_go_on() && self.correct(proposal, side.sign(), 0)?) {
                return Ok(false);
            }
        }
        let mut watch = Watch::new();
        loop {
            let report = self.sweep(proposal, side, slack, 0.0)?;
            // A proof far from the solution, as when the inputs are wide, is correct but not sharp.
            if report.is_proved && report.excess <= SETTLED {
                return Ok(true);
            }
            if !(watch.sees_progress(report) && self.may_go_on()) {
                return Ok(report.is_proved);
            }
            if !self.correct(proposal, side.sign(), report.switched)? {
                return Ok(false);
            }
        }
    }

    fn may_go_on(&mut self) -> bool {
        self.rounds += 1;
        self.run.proceed("policy iteration", self.rounds, 0) && self.run.may_iterate(self.rounds - 1)
    }

    fn set_floors<V: Correctable>(&mut self, proposal: &Proposal<V>, slack: Slack) {
        let sizes = proposal.values.iter().map(|value| value.rounded().abs());
        let least = if slack.is_uniform { sizes.clone().fold(0.0, f64::max) } else { 0.0 };
        // Elimination solves so accurately that it hardly needs room.
        let spread = if self.solver.is_direct() { 1e-6 * slack.spread } else { slack.spread };
        let share = if self.long_run && !slack.is_uniform { 0.0 } else { spread / self.solver.jumps() };
        let share = share.max(16.0 * V::RESOLUTION);
        self.per_jump.iter_mut().zip(sizes).for_each(|(floor, size)| *floor = share * size.max(least));
        self.constant = spread * proposal.gain.abs() + 64.0 * f64::MIN_POSITIVE;
    }

    fn sweep<V: Correctable>(
        &mut self,
        proposal: &Proposal<V>,
        side: Side,
        slack: Slack,
        noise: f64,
    ) -> Result<Report> {
        let relative = if self.solver.is_direct() { 0.0 } else { slack.relative };
        let margins = Margins { relative, per_jump: &self.per_jump, constant: self.constant, noise };
        let candidate = Candidate { values: &proposal.values, gain: proposal.gain, side };
        let report = self.policy.sweep(self.equations, candidate, margins, self.run);
        if report.switched > 0 {
            self.note_new_chain(proposal, side)?;
        }
        Ok(report)
    }

    fn note_new_chain<V: Correctable>(&mut self, proposal: &Proposal<V>, side: Side) -> Result<()> {
        self.solver.invalidate();
        self.chain += 1;
        let Some(routes) = &self.routes else { return Ok(()) };
        let candidate = Candidate { values: &proposal.values, gain: proposal.gain, side };
        for row in routes.connect(&mut self.policy, self.equations, self.long_run)? {
            self.policy.rows[row as usize].residual =
                self.policy.residual(self.equations, row as usize, candidate);
        }
        Ok(())
    }

    fn solve_afresh<V: Correctable>(&mut self, proposal: &mut Proposal<V>) -> Result<bool> {
        proposal.values.fill(V::default());
        proposal.gain = 0.0;
        let candidate = Candidate { values: &proposal.values, gain: 0.0, side: Side::Upper };
        let residuals =
            (0..self.per_jump.len()).map(|row| self.policy.residual(self.equations, row, candidate));
        self.add_solution(memory::collect(residuals)?, Goal { tolerances: &[], reduction: 1e-2 }, proposal)
    }

    /// Solves for the change that leaves each row a residual of `outward` margins.
    fn correct<V: Correctable>(
        &mut self,
        proposal: &mut Proposal<V>,
        outward: f64,
        switched: usize,
    ) -> Result<bool> {
        let rows = &self.policy.rows;
        let residuals = memory::collect(rows.iter().map(|row| row.residual + outward * row.margin))?;
        let tolerances = memory::collect(rows.iter().map(|row| 0.25 * row.margin))?;
        // There is no use in solving a chain exactly while many of its rows are still changing.
        let reduction = (0.1 * switched as f64 / rows.len() as f64).max(1e-9);
        self.add_solution(residuals, Goal { tolerances: &tolerances, reduction }, proposal)
    }

    fn add_solution<V: Correctable>(
        &mut self,
        mut right_side: Vec<f64>,
        goal: Goal,
        proposal: &mut Proposal<V>,
    ) -> Result<bool> {
        let (solver, system) = (&mut self.solver, &mut self.policy.system);
        let change = solver.correct(&mut proposal.values, system, &mut right_side, goal, self.run)?;
        let change = change.filter(|change| change.is_finite());
        proposal.gain += change.unwrap_or(0.0);
        Ok(change.is_some())
    }
}

/// Notices a loop that is going nowhere.
struct Watch {
    rounds: u64,
    idle_rounds: u32,
    least_excess: f64,
}

impl Watch {
    fn new() -> Self {
        Self { rounds: 0, idle_rounds: 0, least_excess: f64::INFINITY }
    }

    fn sees_progress(&mut self, report: Report) -> bool {
        let has_gained = report.excess < 0.1 * self.least_excess;
        self.least_excess = self.least_excess.min(report.excess);
        self.idle_rounds = if has_gained || report.switched > 0 { 0 } else { self.idle_rounds + 1 };
        self.rounds += 1;
        report.excess.is_finite() && self.rounds <= MAX_ROUNDS && self.idle_rounds <= MAX_IDLE_ROUNDS
    }
}
