//! Enclosed Poisson probabilities.
//!
//! Neighbouring probabilities have the ratio `mean / k`, so they are built outward from the mode and divided
//! by their sum. The ratios shrink away from the mode, so a geometric series bounds what is left out.

use super::{Interval, exp};
use crate::{Result, memory};

/// The law of a Poisson count `N`, for every mean in an interval.
pub(crate) struct Poisson {
    first: u64,
    /// `P(N = k)` and `P(N > k)` for each `k` from `first` on.
    window: Vec<(Interval, Interval)>,
    /// Bounds the mass on either side of the window.
    outside: f64,
}

impl Poisson {
    /// The least mass that can be asked to lie outside the window.
    pub const NEGLIGIBLE: f64 = 1e-295;

    /// Tabulates all but a mass of `negligible` on each side, in time and space of the order `sqrt(mean)`.
    pub fn new(mean: Interval, negligible: f64) -> Result<Self> {
        let mut outside = negligible.max(Self::NEGLIGIBLE);
        let ends_here = |weight: Interval, ratio: Interval| {
            weight.upper * ratio.upper <= outside
                && ratio.upper < 1.0
                && (weight * ratio / (Interval::ONE - ratio)).upper <= outside
        };
        let mode = mean.lower as u64;
        let (mut first, mut weight) = (mode, Interval::ONE);
        let mut window = vec![(weight, Interval::ZERO)];
        while first > 0 {
            let ratio = Interval::point(first as f64) / mean;
            if ends_here(weight, ratio) {
                break;
            }
            (first, weight) = (first - 1, weight * ratio);
            memory::push(&mut window, (weight, Interval::ZERO))?;
        }
        window.reverse();
        weight = Interval::ONE;
        for count in mode + 1.. {
            let ratio = mean / (count as f64).into();
            if weight.upper > 1e100 || ends_here(weight, ratio) {
                break;
            }
            weight = weight * ratio;
            memory::push(&mut window, (weight, Interval::ZERO))?;
        }
        if weight.upper > 1e100 {
            // The interval of means is too wide for anything to be said.
            outside = f64::INFINITY;
        }
        let mut above = Interval::new(0.0, outside);
        for (weight, tail) in window.iter_mut().rev() {
            (*tail, above) = (above, above + *weight);
        }
        let scale = Interval::ONE / (above + Interval::new(0.0, outside));
        let share = |part: Interval| (part * scale).intersect(Interval::UNIT);
        window.iter_mut().for_each(|(weight, tail)| (*weight, *tail) = (share(*weight), share(*tail)));
        Ok(Self { first, window, outside: outside.min(1.0) })
    }

    /// The last count of the window.
    pub fn last(&self) -> u64 {
        self.first + self.window.len() as u64 - 1
    }

    /// `P(N = count)`.
    pub fn exactly(&self, count: u64) -> Interval {
        self.entry(count).0
    }

    /// `P(N > count)`.
    pub fn above(&self, count: u64) -> Interval {
        self.entry(count).1
    }

    fn entry(&self, count: u64) -> (Interval, Interval) {
        let small = Interval::new(0.0, self.outside);
        match count.checked_sub(self.first) {
            None => (small, Interval::ONE - small),
            Some(index) => self.window.get(index as usize).copied().unwrap_or((small, small)),
        }
    }

    /// Chernoff's bound on `P(N <= count)`, which needs no table.
    pub fn at_most(mean: Interval, count: f64) -> Interval {
        if count >= mean.lower {
            return Interval::UNIT;
        }
        let (mean, half) = (Interval::point(mean.lower), Interval::point(0.5));
        let gap = mean - count.into();
        Interval::new(0.0, exp(-(gap / mean * gap * half)).upper)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_match_values_found_with_forty_digits() {
        // Mean, count, P(N = count), P(N > count).
        for (mean, count, exactly, above) in [
            (0.5, 0, 0.6065306597126334, 0.3934693402873666),
            (0.5, 100, 5.126837330638299e-189, 2.5505403333452468e-191),
            (30.0, 3, 4.2109303359780785e-10, 0.9999999995338968),
            (1000.0, 1500, 1.0548547842117315e-49, 2.097224552842476e-49),
            (1000000.0, 999000, 0.000242051415050649, 0.8412237001882744),
        ] {
            let law = Poisson::new(Interval::point(mean), 0.0).unwrap();
            for (found, value) in [(law.exactly(count), exactly), (law.above(count), above)] {
                assert!(found.contains(value) && found.relative_width() < 1e-10, "{mean} {count} {found}");
            }
            assert!(Poisson::at_most(mean.into(), count as f64).upper >= 1.0 - above);
        }
    }

    #[test]
    fn a_hopelessly_wide_mean_ends_with_valid_weights() {
        let law = Poisson::new(Interval::new(0.0, 1e9), 0.0).unwrap();
        assert_eq!((law.exactly(0), law.above(5000)), (Interval::UNIT, Interval::UNIT));
    }
}
