//! The two recursions of Algorithm 1, for a renewal equation without negative terms.
//!
//! Rounding each holding time up to a multiple of the step `h` gives the *slow* chain (Mercier's `f^{h+}`),
//! and rounding it down the *fast* one (`f^h`). Only a lower bound on the first and an upper bound on the
//! second are ever needed, and both are accurate to far more digits than the method.

use crate::model::Numbers;
use crate::numeric::round::{add_up, mul_up};
use crate::numeric::{Interval, Number, exp, exp_slope};
use crate::run::Run;
use crate::solve::linear::{Factors, System};
use crate::solve::with_vector_units;
use crate::transient::Live;
use crate::{Result, memory};

/// Covers underflow.
const TINY: f64 = 1e-300;

/// A point chain and a step length.
pub(super) struct Grid {
    /// Row `i` of `B_h`, times `b_i / (1 - exp(-b_i h))`: the rates, and `holds` as exits.
    system: System,
    /// `None` if the fast chain can jump for ever within one step, for all that doubles can tell.
    factors: Option<Factors>,
    /// The exit rates `b`.
    pub exits: Vec<Interval>,
    /// `exp(-b h)`.
    pub stays: Vec<Interval>,
    /// `(1 - exp(-b h)) / b`, the mean time that a stay lasts within one step.
    dwells: Vec<Interval>,
    /// `stays / dwells`.
    holds: Vec<Interval>,
    /// Bounds the relative error of one row's sum and a few more operations.
    rounding: f64,
}

/// The function `g(i, t) = start_i exp(-b_i t) + inflow_i (1 - exp(-b_i t)) / b_i`.
pub(super) struct Forcing {
    pub start: Vec<Interval>,
    pub inflow: Vec<Interval>,
}

impl Forcing {
    fn is_zero(&self) -> bool {
        self.start.iter().chain(&self.inflow).all(|x| x.upper == 0.0)
    }
}

impl Grid {
    /// Factorises `B_h`, once for all steps.
    pub fn new(live: &Live, rates: &Numbers, step: Interval, run: &Run) -> Result<Self> {
        let nodes = live.states.len() + live.constants.len();
        let mut system = System { offsets: memory::filled(0, nodes + 1)?, ..System::default() };
        let mut exits = memory::filled(Interval::ZERO, nodes)?;
        for (node, exit) in exits.iter_mut().enumerate() {
            for (target, index) in live.row(node).filter(|&(target, _)| target != node) {
                *exit += rates.get(index).enclosure();
                memory::push(&mut system.columns, target as u32)?;
                memory::push(&mut system.weights, rates.values[index])?;
            }
            system.offsets[node + 1] = system.columns.len();
        }
        let stays = memory::collect(exits.iter().map(|&exit| exp(-(exit * step))))?;
        let dwells = memory::collect(exits.iter().map(|&exit| step * exp_slope(-(exit * step))))?;
        let holds = memory::collect(stays.iter().zip(&dwells).map(|(&stay, &dwell)| stay / dwell))?;
        system.exits = memory::collect(holds.iter().map(|hold| hold.lower))?;
        let longest = (0..nodes).map(|node| system.row(node).len()).max().unwrap_or(0);
        let rounding = (longest + 12) as f64 * 0.501 * f64::EPSILON + Number::VALUE_ERROR;
        Ok(Self { factors: Factors::new(&system, run)?, system, exits, stays, dwells, holds, rounding })
    }

    /// Calls `each` with every node and its sum of rates times `values`, which is off by less than `rounding`
    /// and the absolute error that is passed last.
    #[inline(always)]
    fn for_inflows(&self, values: &[f64], mut each: impl FnMut(usize, f64, f64)) {
        let largest = values.iter().copied().fold(1.0, f64::max);
        for node in 0..values.len() {
            let (columns, rates) =
                (&self.system.columns[self.system.row(node)], &self.system.weights[self.system.row(node)]);
            let mut sums = [0.0; 4];
            for (columns, rates) in columns.chunks(4).zip(rates.chunks(4)) {
                for ((sum, &column), rate) in sums.iter_mut().zip(columns).zip(rates) {
                    *sum += rate * values[column as usize];
                }
            }
            each(node, (sums[0] + sums[1]) + (sums[2] + sums[3]), largest * TINY);
        }
    }
}

/// A lower bound on the solution for the slow chain, one step after another.
pub(super) struct Slow<'a> {
    grid: &'a Grid,
    forcing: &'a Forcing,
    pub values: Vec<f64>,
    /// Empty if the solution is 0 throughout.
    next: Vec<f64>,
}

impl<'a> Slow<'a> {
    pub fn new(grid: &'a Grid, forcing: &'a Forcing) -> Result<Self> {
        let values = memory::collect(forcing.start.iter().map(|x| x.lower))?;
        let next = memory::filled(0.0, if forcing.is_zero() { 0 } else { values.len() })?;
        Ok(Self { grid, forcing, values, next })
    }

    /// `Z <- C_h Z + X`.
    pub fn step(&mut self) {
        let Self { grid, forcing, values, next } = self;
        if next.is_empty() {
            return;
        }
        grid.for_inflows(values, |node, inflow, error| {
            let arriving = (inflow + forcing.inflow[node].lower - error).max(0.0);
            let value = grid.stays[node].lower * values[node] + grid.dwells[node].lower * arriving;
            // A sum that overflowed says nothing.
            next[node] =
                if value.is_finite() { (value * (1.0 - grid.rounding) - TINY).max(0.0) } else { 0.0 };
        });
        std::mem::swap(values, next);
    }
}

/// An upper bound on the solution for the fast chain, one step after another.
pub(super) struct Fast<'a> {
    grid: &'a Grid,
    forcing: &'a Forcing,
    pub values: Vec<f64>,
    /// Empty if the values are 0, or infinite, from now on.
    right_side: Vec<f64>,
}

impl<'a> Fast<'a> {
    /// `Y <- B_h^-1 g(0)`.
    pub fn new(grid: &'a Grid, forcing: &'a Forcing) -> Result<Self> {
        let scaled = forcing.start.iter().zip(&grid.dwells).map(|(&start, &dwell)| (start / dwell).upper);
        let right_side = if forcing.is_zero() { Vec::new() } else { memory::collect(scaled)? };
        let mut fast = Self { grid, forcing, values: memory::filled(0.0, forcing.start.len())?, right_side };
        fast.solve();
        Ok(fast)
    }

    /// `Y <- B_h^-1 (D_h Y + X)`.
    pub fn step(&mut self) {
        with_vector_units(
            #[inline(always)]
            || {
                for (node, right) in self.right_side.iter_mut().enumerate() {
                    let held = mul_up(self.grid.holds[node].upper, self.values[node]);
                    *right = add_up(held, self.forcing.inflow[node].upper);
                }
            },
        );
        self.solve();
    }

    /// Finds `y` with `B_h y` proved to be at least the right side; `B_h^-1` has no negative entry. The right
    /// side is raised by a margin in proportion to the last values, so that the check passes despite rounding.
    fn solve(&mut self) {
        let Self { grid, values, right_side, .. } = self;
        if right_side.is_empty() {
            return;
        }
        let diagonal = |node: usize| grid.holds[node].lower + grid.exits[node].lower;
        for (factors, margin) in
            grid.factors.iter().flat_map(|factors| [2.0, 2.0, 8.0, 64.0, 4096.0].map(|m| (factors, m)))
        {
            let least = 1e10 * TINY * values.iter().copied().fold(1.0, f64::max);
            for (node, value) in values.iter_mut().enumerate() {
                *value =
                    right_side[node] + diagonal(node) * (margin * grid.rounding * *value + least) + least;
            }
            factors.solve(values);
            let mut proved = true;
            grid.for_inflows(values, |node, inflow, error| {
                let needed = (right_side[node] + inflow + error) * (1.0 + grid.rounding);
                let given = diagonal(node) * values[node];
                proved &= given >= needed && given.is_finite();
            });
            if proved {
                return;
            }
        }
        values.fill(f64::INFINITY);
        right_side.clear();
    }
}
