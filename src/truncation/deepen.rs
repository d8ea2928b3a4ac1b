//! Adds levels until the goal is met.

use super::bands::Bands;
use super::cycles::Cycles;
use super::explorer::Explorer;
use super::{Generator, Goal, LongRun, Tail, assumption};
use crate::numeric::check_floating_point_mode;
use crate::run::Run;
use crate::{Error, Interval, Options, Result, Status};

/// Bounds this many times as wide as rounding alone makes them are not worth more levels.
const ROUNDING_MARGIN: f64 = 32.0;

/// Encloses the long-run reward per unit of time of the chain that `generator` describes.
///
/// Levels are added until the width of `goal` is met, or its states or the limits of `options` run out;
/// `options.max_iterations` counts the depths solved, and `options.precision` is not used. It is an error
/// if an infinite tail is not shown to be stable, or if an explored state contradicts `tail`.
pub fn bound(generator: &mut dyn Generator, tail: &Tail, goal: &Goal, options: &Options) -> Result<LongRun> {
    let run = Run::new(options)?;
    goal.check()?;
    tail.check()?;
    let mut explorer = Explorer::new(generator, tail)?;
    let Some(bands) = Bands::resolve(tail, &mut explorer, goal.max_enumerated, &run)? else {
        return Ok(LongRun { status: run.status(false), explored: explorer.explored(), ..nothing_known() });
    };
    bands.check(&mut explorer, &run)?;
    let limit = goal.max_states.max(explorer.explored());
    let mut search = Search { explorer, bands, goal, run: &run, limit, reference: 0, best: nothing_known() };
    let status = search.deepen()?;
    Ok(LongRun { status, explored: search.explorer.explored(), ..search.best })
}

fn nothing_known() -> LongRun {
    let (bounds, status) = (Interval::ENTIRE, Status::IterationLimit);
    LongRun { bounds, status, states: 0, levels: 0, explored: 0, assumptions: Vec::new() }
}

struct Search<'a> {
    explorer: Explorer<'a>,
    bands: Bands,
    goal: &'a Goal,
    run: &'a Run<'a>,
    /// The most states to explore.
    limit: usize,
    reference: usize,
    best: LongRun,
}

impl Search<'_> {
    fn deepen(&mut self) -> Result<Status> {
        let (mut depth, mut wanted) = (0, self.explorer.least_depth());
        let mut previous_width = f64::INFINITY;
        let mut solves = 0;
        while self.run.may_iterate(solves) {
            let (reached, may_go_on) = self.advance(depth, wanted)?;
            if reached > depth && !self.run.is_stopped() {
                let (width, improvable) = self.solve(reached)?;
                let converged = self.goal.is_met(self.best.bounds);
                if converged || !improvable {
                    return Ok(self.run.status(converged));
                }
                let step = self.levels_to_add(reached - depth, previous_width, width);
                (depth, wanted, previous_width) = (reached, reached.saturating_add(step), width);
            }
            if !may_go_on || self.run.is_stopped() {
                break;
            }
            solves += 1;
        }
        Ok(if self.run.is_stopped() { self.run.status(false) } else { Status::IterationLimit })
    }

    /// Completes levels from `solved` toward `wanted`, but no further than doubles the states.
    /// Returns the depth that can be solved, and whether the budget allows more.
    fn advance(&mut self, solved: usize, wanted: usize) -> Result<(usize, bool)> {
        let mut states = self.explorer.below(solved).count();
        let enough = 2 * states;
        let least = self.explorer.least_depth();
        let mut depth = solved;
        let ends_at = |explorer: &Explorer, depth| explorer.last_level().is_some_and(|last| last < depth);
        while depth < least || (depth < wanted && states < enough && !ends_at(&self.explorer, depth)) {
            let complete = self.complete((depth + 1).max(least))?;
            states += self.explorer.members(depth).len();
            if !complete || states > self.goal.max_states {
                return Ok((if depth < least { 0 } else { depth }, false));
            }
            depth += 1;
        }
        Ok((depth, true))
    }

    /// Explores and checks until the levels below `depth` are complete. False if that is not allowed.
    fn complete(&mut self, depth: usize) -> Result<bool> {
        while self.explorer.complete_depth() < depth {
            if !self.explorer.open_level(self.limit, self.run)? {
                return Ok(false);
            }
            self.bands.check(&mut self.explorer, self.run)?;
        }
        Ok(true)
    }

    /// Bounds the reward from the levels below `depth` and keeps the result if it is the best so far.
    /// Returns its width, and whether more levels could narrow it.
    fn solve(&mut self, depth: usize) -> Result<(f64, bool)> {
        // A callback may have changed the mode since the run began.
        check_floating_point_mode()?;
        let cycles = Cycles::solve(&self.explorer, depth, &mut self.reference, self.run)?;
        let bounds = cycles.bounds(&self.bands, self.explorer.last_level(), self.run)?;
        let best = &self.best;
        if bounds.lower.max(best.bounds.lower) > bounds.upper.min(best.bounds.upper) {
            return Err(Error::model(format!(
                "what is stated of the tail is false: {} levels give {:.9}, but {depth} give {bounds:.9}",
                best.levels, best.bounds
            )));
        }
        if bounds.width() <= best.bounds.width() {
            let states = self.explorer.below(depth).count();
            let assumptions = assumption::list(&self.explorer, &self.bands, depth)?;
            self.best = LongRun { bounds, states, levels: depth, assumptions, ..nothing_known() };
        }
        let at_rounding = bounds.width() <= ROUNDING_MARGIN * cycles.rounding_width();
        Ok((bounds.width(), !cycles.is_closed() && !at_rounding))
    }

    /// Widths fall about geometrically with the depth. This aims a little short of the predicted depth,
    /// so that few solves are needed and the last one is rarely deeper than necessary.
    fn levels_to_add(&self, last_step: usize, previous_width: f64, width: f64) -> usize {
        let size = self.best.bounds.lower.abs().min(self.best.bounds.upper.abs());
        let target = self.goal.width.max(self.goal.relative_width * size);
        let predicted = last_step as f64 * (width / target).ln() / (previous_width / width).ln();
        if width < previous_width { ((0.8 * predicted) as usize).max(1) } else { usize::MAX }
    }
}
