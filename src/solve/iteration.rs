//! Policy iteration on one component, until the checker accepts a vector on each side.

use super::checker::{Candidate, Equations};
use super::improvement::{Report, RowReport};
use super::linear::{Correctable, Goal, Solver};
use super::policy::{Policy, Snapshot};
use super::routing::Routes;
use super::slack::{Floors, Narrowing, Slack};
use super::watch::Watch;
use crate::Result;
use crate::numeric::Side;
use crate::run::Run;

/// A solution has settled when no residual exceeds this many margins.
const SETTLED: f64 = 1000.0;

/// After this many rounds of a loop, rounding noise is suspected of changing the chain, and more care is taken.
const EAGER_ROUNDS: u64 = 12;

/// Bounds the share of a value that is noise after one solve, however stiff the chain.
const STIFF_NOISE: f64 = 1e-11;

/// If the best chain of a proof is trapped after this many rounds, the margins outweigh what some cycle loses.
const TRAPPED_ROUNDS: u64 = 6;

/// A proposed solution.
pub(super) struct Proposal<V> {
    pub values: Vec<V>,
    pub gain: f64,
}

impl<V: Correctable> Proposal<V> {
    pub fn copy(&self, run: &Run) -> Result<Self> {
        Ok(Self { values: run.collect(self.values.iter().cloned())?, gain: self.gain })
    }
}

/// How an attempt to prove one side ended.
#[derive(PartialEq)]
pub(super) enum Proof {
    Accepted,
    /// The margins favour a chain that is as good as the settled one but far slower, and add up along it. They
    /// will be narrower from now on.
    TooSlow,
    Failed,
}

/// The state of policy iteration on one component.
pub(super) struct Iteration<'a> {
    equations: Equations<'a>,
    pub policy: Policy,
    pub solver: Solver,
    long_run: bool,
    /// Only where some chain could fail to be solvable.
    routes: Option<Routes>,
    /// The last round in which the best chain would have been trapped.
    trapped_round: u64,
    floors: Floors,
    rounds: u64,
    pub run: &'a Run<'a>,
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
        let solver = Solver::new(&policy.system, long_run.then_some(timed), run)?;
        let routes = may_trap.then(|| Routes::new(&policy.system)).transpose()?;
        Ok(Self {
            equations,
            policy,
            solver,
            long_run,
            routes,
            trapped_round: 0,
            floors: Floors::new(equations.states.len(), long_run)?,
            rounds: 0,
            run,
        })
    }

    /// The values of a first chain; `None` if there are none to be had.
    pub fn start<V: Correctable>(&mut self) -> Result<Option<Proposal<V>>> {
        let mut proposal =
            Proposal { values: self.run.filled(V::default(), self.policy.rows.len())?, gain: 0.0 };
        if self.rounds > 0 {
            self.policy.reset(self.equations, self.run);
            self.solver.note_changes(&self.policy.system, 0..self.policy.rows.len());
        }
        self.keep_solvable(&proposal, Side::Upper)?;
        Ok((self.may_go_on() && self.solve_afresh(&mut proposal)?).then_some(proposal))
    }

    /// Improves the chain and its values until both have settled, and sets the margins by them.
    pub fn settle<V: Correctable>(&mut self, proposal: &mut Proposal<V>, slack: Slack) -> Result<bool> {
        self.policy.keep_changes();
        // Rounding blurs the differences that rank the edges. Until corrections have cleared that from a fresh
        // solution, only clear gains change the chain.
        let fresh_noise = if V::RESOLUTION == 0.0 { STIFF_NOISE } else { 64.0 * f64::EPSILON };
        let (mut watch, mut noise) =
            (Watch::new::<V>(), if self.solver.is_direct() { fresh_noise } else { 0.0 });
        let (mut was_direct, last_fresh_round) = (self.solver.is_direct(), self.rounds + EAGER_ROUNDS);
        loop {
            self.floors.set(&proposal.values, proposal.gain, slack, &self.solver);
            let report = self.sweep(proposal, Side::Upper, slack, noise)?;
            if report.excess <= SETTLED {
                return Ok(true);
            }
            let has_the_digits = self.solver.jumps() * V::RESOLUTION < 1e-6;
            if !(has_the_digits && watch.sees_progress(report) && self.may_go_on()) {
                return Ok(false);
            }
            // The values of a new chain may be far smaller, and would drown in the rounding of a correction.
            // So would the smallest values after iteration has given way to elimination.
            let is_new = self.solver.is_direct() && (report.switched > 0 || !was_direct);
            let is_fresh = is_new && (self.rounds <= last_fresh_round || !was_direct);
            was_direct = self.solver.is_direct();
            noise = if is_new {
                fresh_noise
            } else if report.is_solved {
                0.0
            } else {
                noise
            };
            let is_solved =
                if is_fresh { self.solve_afresh(proposal)? } else { self.correct(proposal, 0.0, &watch)? };
            if !is_solved {
                return Ok(false);
            }
        }
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        let changed = self.policy.restore(self.equations, snapshot);
        if !changed.is_empty() {
            self.solver.note_changes(&self.policy.system, changed.iter().map(|&row| row as usize));
        }
    }

    /// Moves a settled proposal outward until the checker accepts it. If `is_swept`, the rows still hold its
    /// residuals on this side.
    pub fn prove<V: Correctable>(
        &mut self,
        proposal: &mut Proposal<V>,
        is_swept: bool,
        side: Side,
        slack: Slack,
    ) -> Result<Proof> {
        let mut watch = Watch::new::<V>();
        if is_swept && !(self.may_go_on() && self.correct(proposal, side.sign(), &watch)?) {
            return Ok(Proof::Failed);
        }
        // Margins can be far below the noise of one correction. So in exact digits, and once the chain has kept
        // changing for a while, it is solved to the end before it changes again.
        let first_patient_round = self.rounds + if V::RESOLUTION == 0.0 { 0 } else { EAGER_ROUNDS };
        let (mut is_solved, first_round) = (false, self.rounds);
        // A proof far from the solution, as when the inputs are wide, is correct but may not be sharp.
        let mut last_proved = None;
        loop {
            let waits = !is_solved && self.rounds >= first_patient_round && self.solver.is_direct();
            let report = self.sweep(proposal, side, slack, if waits { STIFF_NOISE } else { 0.0 })?;
            is_solved = report.is_solved && report.switched == 0;
            if report.is_proved && report.excess <= SETTLED {
                return Ok(Proof::Accepted);
            }
            if report.is_proved {
                last_proved = Some(proposal.copy(self.run)?);
            }
            if !(watch.sees_progress(report)
                && self.may_go_on()
                && self.correct(proposal, side.sign(), &watch)?)
            {
                break;
            }
            if side == Side::Upper {
                let is_trapped = self.trapped_round > first_round + TRAPPED_ROUNDS;
                match self.floors.narrow_for::<V>(self.solver.jumps(), is_trapped, slack) {
                    Narrowing::Done => return Ok(Proof::TooSlow),
                    Narrowing::BeyondTheDigits => break,
                    Narrowing::Needless => {}
                }
            }
        }
        let Some(proved) = last_proved else { return Ok(Proof::Failed) };
        *proposal = proved;
        Ok(Proof::Accepted)
    }

    fn may_go_on(&mut self) -> bool {
        self.rounds += 1;
        self.run.proceed("policy iteration", self.rounds, 0) && self.run.may_iterate(self.rounds - 1)
    }

    fn sweep<V: Correctable>(
        &mut self,
        proposal: &Proposal<V>,
        side: Side,
        slack: Slack,
        noise: f64,
    ) -> Result<Report> {
        let relative = if self.solver.is_direct() { 0.0 } else { slack.relative };
        let margins = self.floors.margins(relative, noise);
        let candidate = Candidate { values: &proposal.values, gain: proposal.gain, side };
        let report = self.policy.sweep(self.equations, candidate, margins, self.run)?;
        if report.switched > 0 {
            let rows = &self.policy.rows;
            self.solver
                .note_changes(&self.policy.system, (0..rows.len()).filter(|&row| rows[row].has_switched));
            self.keep_solvable(proposal, side)?;
        }
        Ok(report)
    }

    fn keep_solvable<V: Correctable>(&mut self, proposal: &Proposal<V>, side: Side) -> Result<()> {
        let Some(routes) = &mut self.routes else { return Ok(()) };
        let candidate = Candidate { values: &proposal.values, gain: proposal.gain, side };
        for row in routes.connect(&mut self.policy, self.equations, self.long_run)? {
            self.trapped_round = self.rounds;
            self.policy.rows[row as usize].residual =
                self.policy.residual(self.equations, row as usize, candidate);
            self.solver.note_changes(&self.policy.system, std::iter::once(row as usize));
        }
        Ok(())
    }

    fn solve_afresh<V: Correctable>(&mut self, proposal: &mut Proposal<V>) -> Result<bool> {
        proposal.values.fill(V::default());
        proposal.gain = 0.0;
        let residuals = (0..self.policy.rows.len()).map(|row| self.policy.right_side(self.equations, row));
        self.add_solution(self.run.collect(residuals)?, Goal { tolerances: &[], reduction: 1e-2 }, proposal)
    }

    /// Solves for the change that leaves each row a residual of `outward` margins.
    fn correct<V: Correctable>(
        &mut self,
        proposal: &mut Proposal<V>,
        outward: f64,
        watch: &Watch,
    ) -> Result<bool> {
        let rows = &self.policy.rows;
        // Rows that are content would only stir up rounding noise in those with far smaller margins.
        let is_direct = self.solver.is_direct();
        let change = |row: &RowReport| {
            let content = if outward == 0.0 { row.rounding } else { 0.1 * row.margin };
            Some(row.residual + outward * row.margin).filter(|change| !is_direct || change.abs() > content)
        };
        let residuals = self.run.collect(rows.iter().map(|row| change(row).unwrap_or(0.0)))?;
        let tolerances = self.run.collect(rows.iter().map(|row| 0.25 * row.margin))?;
        let reduction = watch.reduction(rows.len());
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
