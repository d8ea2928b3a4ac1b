//! How much room proposals leave in each row, so that they pass the checker and are still sharp.

use super::digits::Digits;
use super::improvement::Margins;
use super::linear::Solver;
use crate::{Result, memory};

/// Margins for more jumps than this would underflow.
const SLOWEST: f64 = 1e270;

/// A chain that is never left counts as this many times slower than any so far.
const TRAP_SLOWER: f64 = 1e8;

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

/// The parts of the margins that do not depend on what a row adds up.
pub(super) struct Floors {
    /// The margin of each row for each jump, and its share of that row's value.
    per_jump: Vec<f64>,
    share: f64,
    /// The jumps that margins provide for, if more than those of the current chain.
    slowest: f64,
    constant: f64,
    long_run: bool,
}

impl Floors {
    pub fn new(rows: usize, long_run: bool) -> Result<Self> {
        Ok(Self { per_jump: memory::filled(0.0, rows)?, share: 0.0, slowest: 1.0, constant: 0.0, long_run })
    }

    /// Fits them to a solution, and to the chain that `solver` found it for.
    pub fn set<V: Digits>(&mut self, values: &[V], gain: f64, slack: Slack, solver: &Solver) {
        let sizes = values.iter().map(|value| value.rounded().abs());
        let least = if slack.is_uniform { sizes.clone().fold(0.0, f64::max) } else { 0.0 };
        // Elimination solves so accurately that it hardly needs room.
        let spread = if solver.is_direct() { 1e-6 * slack.spread } else { slack.spread };
        let share =
            if self.long_run && !slack.is_uniform { 0.0 } else { spread / solver.jumps().max(self.slowest) };
        self.share = share.max(16.0 * V::RESOLUTION);
        self.per_jump.iter_mut().zip(sizes).for_each(|(floor, size)| *floor = self.share * size.max(least));
        self.constant = spread.max(1e-2 * slack.spread) * gain.abs() + 64.0 * f64::MIN_POSITIVE;
    }

    pub fn margins(&self, relative: f64, noise: f64) -> Margins<'_> {
        Margins { relative, per_jump: &self.per_jump, constant: self.constant, noise }
    }

    /// Has the margins set narrower if they add up to too much along a chain that takes `jumps`, or `is_trapped`.
    pub fn narrow_for<V: Digits>(&mut self, jumps: f64, is_trapped: bool, slack: Slack) -> Narrowing {
        let jumps = if is_trapped { TRAP_SLOWER * jumps.max(self.slowest) } else { jumps };
        let is_needed = !self.long_run && self.share * jumps > 10.0 * slack.spread;
        if !is_needed {
            return Narrowing::Needless;
        }
        let can_narrow = self.share > 16.0 * V::RESOLUTION && self.slowest < SLOWEST;
        // Such chains tend to be followed by slower ones still.
        self.slowest = (jumps * jumps).clamp(self.slowest, SLOWEST);
        if can_narrow { Narrowing::Done } else { Narrowing::BeyondTheDigits }
    }
}

/// What came of [`Floors::narrow_for`].
pub(super) enum Narrowing {
    Needless,
    Done,
    BeyondTheDigits,
}
