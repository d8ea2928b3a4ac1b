//! Sums `w_k A^k x` for a non-negative matrix and vector: one plain sweep a term, and rounding bounded a priori.
//!
//! Nothing is subtracted, so each sweep has a small *relative* error in every entry. Each entry also gets a
//! tiny floor added, which keeps underflow and subnormal arithmetic away.

use super::task::Table;
use super::weights::{Law, Weights};
use crate::numeric::{Interval, Number, Poisson, exp};
use crate::run::Run;
use crate::solve::slices::{LANES, Lanes, Slices};
use crate::{Result, memory};

/// The largest entry of the first vector is scaled to this, `2^500`.
const TOP: f64 = f64::from_bits((1023 + 500) << 52);

/// What is known of the sums of the matrix.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sums {
    /// Each row sums to 1.
    Stochastic,
    /// Each row sums to at most 1.
    Substochastic,
    /// Each column sums to at most 1.
    Transposed,
}

/// The matrix `A`. Each entry is a [`Number::value`] divided by `rate`, or something as accurate.
pub(super) struct Matrix {
    pub off_diagonal: Slices<1>,
    pub diagonal: Vec<f64>,
    pub sums: Sums,
    pub rate: f64,
}

/// What is asked of a series.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    pub laws: &'a [Law],
    pub watched: usize,
    pub precision: f64,
    pub most_terms: u64,
}

impl Matrix {
    /// Bounds the relative error that a term adds: of the entries, their products and all additions.
    pub fn rounding(&self) -> f64 {
        (self.off_diagonal.longest_row() + 8) as f64 * 0.501 * f64::EPSILON + Number::VALUE_ERROR
    }

    /// So large that the absolute error of an entry or product that underflowed is part of the relative one.
    fn floor(&self) -> f64 {
        (1e-5 / self.rate).max(1.0) / TOP
    }

    /// Encloses the series for each law. `source` must have a positive entry.
    pub fn sum(&self, source: &[f64], goal: Goal, run: &Run) -> Result<Table> {
        let (count, largest) = (goal.laws.len(), source.iter().copied().fold(0.0, f64::max));
        let mut current = memory::filled(0.0, self.off_diagonal.size())?;
        current.iter_mut().zip(source).for_each(|(entry, x)| *entry = x / largest * TOP + self.floor());
        let mut next = memory::filled(0.0, current.len())?;
        let mut values = memory::filled(Interval::ZERO, goal.watched * count)?;
        let mut open: Vec<_> = goal.laws.iter().map(|&law| Weights::new(law)).enumerate().collect();
        let longest = goal.laws.iter().map(|law| law.mean().upper).fold(0.0, f64::max) as u64;
        let (mut terms, mut next_look, mut cut_short) = (Vec::new(), 0, false);
        for power in 0.. {
            terms.clear();
            for (place, weights) in &mut open {
                terms.extend(weights.next(power)?.map(|weight| (*place, weight)));
            }
            self.sweep(&current, &mut next, &terms, (&mut values, count), run);
            let must_stop = power >= goal.most_terms
                || !run.may_iterate(power)
                || !run.proceed("uniformisation", power.min(longest), longest);
            if must_stop || power >= next_look || open.first().is_some_and(|(_, first)| first.ends_at(power))
            {
                next_look = power + 4 + power.isqrt();
                let outlook = Outlook::new(self, &current[..source.len()], &next, power);
                open.retain(|(place, weights)| {
                    let rest = outlook.rest(weights);
                    let sums = values.iter_mut().skip(*place).step_by(count).zip(&current);
                    let done = weights.ends_at(power) || outlook.suffices(&rest, sums, goal.precision);
                    if done || must_stop {
                        let sums = values.iter_mut().skip(*place).step_by(count).zip(&current);
                        outlook.finish(&rest, sums, weights.law, largest);
                        cut_short |= !done;
                    }
                    !(done || must_stop)
                });
            }
            if open.is_empty() {
                break;
            }
            std::mem::swap(&mut current, &mut next);
        }
        Ok(Table { values, cut_short })
    }

    /// `next = A current + floor`, and adds the weighted `current` to the sums, rounding to nearest.
    fn sweep(
        &self,
        current: &[f64],
        next: &mut [f64],
        terms: &[(usize, Interval)],
        (sums, count): (&mut [Interval], usize),
        run: &Run,
    ) {
        let floor = self.floor();
        self.off_diagonal.sweep(
            next,
            (sums, count),
            run,
            #[inline(always)]
            |first, next, sums| {
                let own =
                    current[first..].as_chunks::<LANES>().0.iter().zip(self.diagonal[first..].as_chunks().0);
                let rows = (first / LANES..).zip(next.as_chunks_mut().0).zip(own);
                for ((slice, next), (own, diagonal)) in rows {
                    let diagonal: &Lanes = diagonal;
                    let mut total: Lanes = std::array::from_fn(|lane| diagonal[lane] * own[lane] + floor);
                    for ([entries], members) in self.off_diagonal.gather(slice, current) {
                        total = std::array::from_fn(|lane| total[lane] + entries[lane] * members[lane]);
                    }
                    *next = total;
                }
                for &(place, weight) in terms {
                    for (sums, x) in sums.chunks_exact_mut(count).zip(&current[first..]) {
                        sums[place].lower += weight.lower * x;
                        sums[place].upper += weight.upper * x;
                    }
                }
            },
        );
    }
}

/// What one sweep proves about all later ones.
///
/// If `a x <= A x <= b x` in every entry, then `a^m x <= A^m x <= b^m x` (Collatz and Wielandt). Also no entry
/// can ever exceed the largest one of now, or their sum if it is the columns that sum to 1.
struct Outlook<'a> {
    matrix: &'a Matrix,
    power: u64,
    ratios: Interval,
    /// Holds every later entry.
    entries: Interval,
    /// How many times over the floor of one sweep can end up in one entry.
    gathering: f64,
}

/// The rest of a series lies in `factor` times the node's present entry, and also in `common`.
struct Rest {
    factor: Interval,
    common: Interval,
    /// Whether rounding alone keeps the factor from being narrower.
    settled: bool,
}

impl Rest {
    fn at(&self, entry: f64) -> Interval {
        (self.factor * entry.into()).intersect(self.common)
    }
}

impl<'a> Outlook<'a> {
    fn new(matrix: &'a Matrix, current: &[f64], next: &[f64], power: u64) -> Self {
        let empty = Interval::new(f64::INFINITY, 0.0);
        let (mut ratios, mut entries, mut total) = (empty, empty, 0.0);
        for (&now, &then) in current.iter().zip(next) {
            (ratios, entries) = (ratios.hull((then / now).into()), entries.hull(now.into()));
            total += now;
        }
        let slack = Interval::new(1.0 - matrix.rounding(), 1.0 + matrix.rounding());
        let (entries, gathering) = match matrix.sums {
            Sums::Stochastic => (entries, 1.0),
            Sums::Substochastic => (Interval::new(0.0, entries.upper), 1.0),
            Sums::Transposed => (Interval::new(0.0, 1.001 * total), current.len() as f64),
        };
        Self { matrix, power, ratios: ratios * slack, entries, gathering }
    }

    fn rest(&self, weights: &Weights) -> Rest {
        let (law, from) = (weights.law, self.power + 1);
        let mut common = weights.mass_after(self.power) * self.entries;
        if self.entries.lower > 0.0 {
            let mass = law.geometric_rest(from, 1.0).intersect(weights.mass_after(self.power));
            common = mass * self.entries;
        }
        let rest = |ratio: f64| law.geometric_rest(from, ratio) * ratio.into();
        let Interval { lower, upper } = self.ratios;
        let factor = Interval::new(
            if lower >= 0.5 { rest(lower.min(1.0)).lower.max(0.0) } else { 0.0 },
            if upper <= 1.5 { rest(upper.max(0.5)).upper } else { f64::INFINITY },
        );
        let head = || Poisson::at_most(law.mean() * lower.into(), from as f64).upper;
        let settled = lower >= 0.5 && upper - lower <= 4.0 * self.matrix.rounding() && head() <= f64::EPSILON;
        Rest { factor, common, settled }
    }

    /// Whether further terms could add nothing that was asked for or that rounding would let through.
    fn suffices<'s>(
        &self,
        rest: &Rest,
        mut sums: impl Iterator<Item = (&'s mut Interval, &'s f64)>,
        precision: f64,
    ) -> bool {
        let tolerance = (precision / 8.0).max((self.power + 1) as f64 * self.matrix.rounding());
        let unseen = TOP * Poisson::NEGLIGIBLE;
        rest.settled
            || sums.all(|(sum, &entry)| {
                let rest = rest.at(entry);
                rest.upper - rest.lower <= tolerance * (sum.lower + rest.lower) + unseen
            })
    }

    /// Turns the rounded partial sums into enclosures of the whole series.
    fn finish<'s>(
        &self,
        rest: &Rest,
        sums: impl Iterator<Item = (&'s mut Interval, &'s f64)>,
        law: Law,
        largest: f64,
    ) {
        let terms = Interval::point((self.power + 2) as f64);
        let drift = (terms * self.matrix.rounding().into()).upper;
        let rounding = exp(Interval::new(-drift, drift));
        // The floors of all sweeps, weighted, and the head of the Poisson law that was skipped.
        let span = law.mean() + terms;
        let each = 4.0 * self.gathering * (self.matrix.floor() + TOP * Poisson::NEGLIGIBLE);
        let absolute = (span * span * each.into()).upper;
        let unscale = Interval::point(1.0 / TOP);
        for (sum, &entry) in sums {
            let scaled = (*sum + rest.at(entry)) * rounding + Interval::new(-absolute, absolute);
            *sum = Interval::new(scaled.lower.max(0.0), scaled.upper) * unscale * largest.into();
        }
    }
}
