//! Enclosures of the exponential and the logarithm. The accuracy of `f64::exp` and `f64::ln` is unspecified.

use super::Interval;

/// Encloses `e^x`.
pub(crate) fn exp(x: Interval) -> Interval {
    Interval::new(exp_at(x.lower).lower, exp_at(x.upper).upper)
}

/// Encloses `(e^x - 1) / x`, which is 1 at 0, without cancellation.
pub(crate) fn exp_slope(x: Interval) -> Interval {
    let at = |x: f64| match x {
        _ if x.abs() <= 0.5 => slope_series(x),
        _ if x > 1e3 => Interval::new(f64::MAX, f64::INFINITY),
        _ if x > 0.0 => (exp_at(x) - Interval::ONE) / x.into(),
        _ => (Interval::ONE - exp_at(x)) / (-x).into(),
    };
    Interval::new(at(x.lower).lower, at(x.upper).upper)
}

/// Encloses `-ln(1 - x) / x`, which is 1 at 0, for `|x| <= 1/2`.
pub(crate) fn log_slope(x: Interval) -> Interval {
    // The terms left out are `x^n` times a number between 0 and 2.
    let terms = if x.lower.abs().max(x.upper.abs()) < 1e-3 { 6 } else { 56 };
    let term = |index: u32| Interval::ONE / f64::from(index).into();
    (1..=terms).rev().fold(Interval::new(0.0, 2.0), |rest, index| term(index) + x * rest)
}

fn exp_at(x: f64) -> Interval {
    match x {
        _ if x < 0.0 => Interval::ONE / exp_at(-x),
        _ if x <= 0.5 => Interval::ONE + slope_series(x) * x.into(),
        _ if x <= 1e3 => {
            let root = exp_at(x / 2.0);
            root * root
        }
        _ if x.is_nan() => Interval::NONNEGATIVE,
        _ => Interval::new(f64::MAX, f64::INFINITY),
    }
}

/// `1 + x/2 (1 + x/3 (1 + ...))` for `|x| <= 1/2`, where the innermost bracket lies between 0 and 2.
fn slope_series(x: f64) -> Interval {
    let nest = |rest, index: u32| Interval::ONE + Interval::point(x) / f64::from(index).into() * rest;
    (2..=17).rev().fold(Interval::new(0.0, 2.0), nest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enclosures_agree_with_the_standard_library() {
        let holds = |found: Interval, value: f64| {
            let slack = 4.0 * f64::EPSILON * value;
            found.lower <= value + slack && value - slack <= found.upper && found.relative_width() < 1e-11
        };
        for x in [-650.0, -30.0, -0.7, -0.5, -1e-4, -1e-30, 1e-200, 1e-9, 0.3, 0.5, 2.0, 700.0f64] {
            assert!(holds(exp(x.into()), x.exp()), "{x}");
            assert!(holds(exp_slope(x.into()), x.exp_m1() / x), "{x}");
            assert!(x.abs() > 0.5 || holds(log_slope(x.into()), -(-x).ln_1p() / x), "{x}");
        }
        assert_eq!(exp(Interval::ENTIRE), Interval::NONNEGATIVE);
        assert_eq!(exp(Interval::ZERO), Interval::ONE);
    }
}
