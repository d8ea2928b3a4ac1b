//! Bounds what one excursion into the tail earns beyond a rate `gain`.
//!
//! Any `v >= 0` with `down(L) v(L) >= ceiling(L) - gain + sum_d up(L, d) v(L + d)` on every level of the tail
//! will do, where `up(L, d)` bounds the rate of jumps by `d` levels or more: an excursion that begins on
//! level `L` then earns at most `v(depth) + ... + v(L)`. Every operation rounds so that this inequality holds.

use super::MAX_LEVEL;
use super::bands::{Band, Bands};
use super::envelope::power;
use crate::numeric::Side;
use crate::numeric::round::{add_up, div_down, div_up, mul_up, sub_down, sub_up};
use crate::run::Run;
use crate::{Result, memory};

/// A stable band with more levels left than this is summed as if it had no end, which only raises the sum.
const LONG_BAND: usize = 4096;

pub(super) struct Excursions<'a> {
    /// The band and the reward ceiling of each level from the depth on, until the closed form takes over.
    levels: Vec<(&'a Band, f64)>,
    endless: Option<Endless>,
    longest_jump: usize,
}

impl<'a> Excursions<'a> {
    /// For the levels from `depth` to `last`. No excursion begins at or above level `reach`.
    pub fn new(
        bands: &'a Bands,
        side: Side,
        depth: usize,
        reach: usize,
        last: Option<usize>,
    ) -> Result<Self> {
        let final_band = bands.at(last.unwrap_or(usize::MAX).max(depth));
        let origin = final_band.from.max(reach);
        let short = if final_band.is_stable() { origin + LONG_BAND } else { origin.max(MAX_LEVEL) };
        let (end, endless) = match last {
            Some(last) if last <= short => (last + 1, None),
            _ => (origin, Some(Endless::new(final_band, side, origin))),
        };
        let describe = |level| (bands.at(level), bands.at(level).ceilings[side as usize].at(level));
        let levels = memory::collect((depth..end).map(describe))?;
        let longest_jump = levels.iter().map(|(band, _)| band.up.len()).max().unwrap_or(0);
        Ok(Self { levels, endless, longest_jump })
    }

    /// An upper bound on every signed reward in the tail.
    pub fn ceiling(&self) -> f64 {
        let beyond = self.endless.as_ref().map_or(f64::NEG_INFINITY, Endless::ceiling);
        self.levels.iter().map(|level| level.1).fold(beyond, f64::max)
    }

    /// The bound for an excursion that begins 0, 1, ... levels above the depth. `None` if it is infinite
    /// or the run stops.
    pub fn earnings(&self, gain: f64, run: &Run) -> Result<Option<Vec<f64>>> {
        let count = self.levels.len();
        let mut v = memory::filled(0.0, count + self.longest_jump)?;
        if let Some(endless) = &self.endless {
            endless.fill(gain, &mut v[count..]);
        }
        for (index, &(band, ceiling)) in self.levels.iter().enumerate().rev() {
            let above = band.up.iter().zip(&v[index + 1..]).map(|(&rate, &v)| mul_up(rate, v));
            let needed = above.fold(sub_up(ceiling, gain), add_up);
            let stopped = index % 256 == 0 && !run.proceed("summing the tail", 0, 0);
            if !(needed.is_finite() && band.down > 0.0) || stopped {
                return Ok(None);
            }
            v[index] = div_up(needed.max(0.0), band.down);
        }
        v.truncate(count);
        (1..count).for_each(|index| v[index] = add_up(v[index - 1], v[index]));
        Ok(Some(v))
    }
}

/// The last band from a level `origin` on, where `v(origin + n)` is a polynomial in `n` times `growth^n`.
struct Endless {
    /// The reward ceiling in the same form.
    coefficients: Vec<f64>,
    growth: f64,
    /// `sum_d up(d) growth^d d^p` for each power `p` up to the degree.
    moments: Vec<f64>,
    /// The rate down less the first of the moments. The series converges if this is positive.
    margin: f64,
    /// The rate down less the levels climbed per unit of time, rounded up.
    drift: f64,
}

impl Endless {
    fn new(band: &Band, side: Side, origin: usize) -> Self {
        let ceiling = &band.ceilings[side as usize];
        let (coefficients, growth) = (ceiling.shifted(origin), ceiling.growth());
        let moment = |p: usize| {
            let weight = |d: usize| (power(growth, d) * power(d as f64, p)).upper;
            band.up.iter().zip(1..).map(|(&rate, d)| mul_up(rate, weight(d))).fold(0.0, add_up)
        };
        let moments: Vec<f64> = (0..coefficients.len()).map(moment).collect();
        let drift = band.up.iter().copied().fold(band.down, sub_up);
        Self { margin: sub_down(band.down, moments[0]), drift, coefficients, growth, moments }
    }

    fn ceiling(&self) -> f64 {
        let first = self.coefficients[0];
        let never_rises =
            self.coefficients[1..].iter().all(|&c| c <= 0.0) && (self.growth == 1.0 || first <= 0.0);
        if never_rises { first } else { f64::INFINITY }
    }

    /// Writes `v(origin)`, `v(origin + 1)`, ...
    fn fill(&self, gain: f64, v: &mut [f64]) {
        if self.ceiling() <= gain {
            return v.fill(0.0);
        }
        if self.margin <= 0.0 {
            return v.fill(f64::INFINITY);
        }
        // `-gain <= -gain growth^n` fails for a positive gain under real growth. That is taken off afterwards,
        // as a constant that leaves `v` not negative.
        let deferred = if self.growth == 1.0 { 0.0 } else { gain.max(0.0) };
        let mut terms = self.coefficients.clone();
        terms[0] = sub_up(terms[0], gain - deferred);
        // The inequality is made to hold for each power of `n` on its own, from the highest down.
        for k in (0..terms.len()).rev() {
            let mut binomial = 1.0;
            for m in k + 1..terms.len() {
                binomial = binomial * m as f64 / (m - k) as f64;
                terms[k] = add_up(terms[k], mul_up(mul_up(binomial, terms[m]), self.moments[m - k]));
            }
            terms[k] = div_up(terms[k].max(0.0), self.margin);
        }
        let constant = div_down(deferred, self.drift).min(terms[0]).min(f64::MAX);
        for (n, value) in v.iter_mut().enumerate() {
            let sum = terms.iter().rev().fold(0.0, |sum, &term| add_up(mul_up(sum, n as f64), term));
            *value = sub_up(mul_up(sum, power(self.growth, n).upper), constant);
        }
    }
}
