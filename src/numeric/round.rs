//! Directed rounding without touching the processor's mode. Exact results stay exact.
//!
//! Zero times infinity is zero, as suits bounds on finite quantities.

/// Below this size the error term of a product or quotient may itself underflow.
const ERROR_TERM_LIMIT: f64 = 1e-290;

/// The rounded sum and its exact error.
#[inline]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// The rounded product and its error, which is exact unless it underflows.
#[inline]
pub(crate) fn two_product(a: f64, b: f64) -> (f64, f64) {
    let product = a * b;
    (product, a.mul_add(b, -product))
}

/// The least double that is at least `a + b`.
#[inline]
pub(crate) fn add_up(a: f64, b: f64) -> f64 {
    let (sum, error) = two_sum(a, b);
    if error <= 0.0 || a.is_infinite() || b.is_infinite() { sum } else { sum.next_up() }
}

/// The greatest double that is at most `a + b`.
#[inline]
pub(crate) fn add_down(a: f64, b: f64) -> f64 {
    0.0 - add_up(-a, -b)
}

/// The least double that is at least `a - b`.
#[inline]
pub(crate) fn sub_up(a: f64, b: f64) -> f64 {
    add_up(a, -b)
}

/// The greatest double that is at most `a - b`.
#[inline]
pub(crate) fn sub_down(a: f64, b: f64) -> f64 {
    add_down(a, -b)
}

/// A double that is at least `a * b`, and of the right sign.
#[inline]
pub(crate) fn mul_up(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        return 0.0;
    }
    let (product, error) = two_product(a, b);
    let high_enough = error <= 0.0 && product.abs() > ERROR_TERM_LIMIT;
    if high_enough || a.is_infinite() || b.is_infinite() { product } else { step_up(product) }
}

/// A double that is at most `a * b`, and of the right sign.
#[inline]
pub(crate) fn mul_down(a: f64, b: f64) -> f64 {
    0.0 - mul_up(-a, b)
}

/// A double that is at least `a / b`, and of the right sign. Zero over anything is zero.
#[inline]
pub(crate) fn div_up(a: f64, b: f64) -> f64 {
    if a == 0.0 {
        return 0.0;
    }
    let quotient = a / b;
    if b == 0.0 || a.is_infinite() || b.is_infinite() {
        return quotient;
    }
    let excess = quotient.mul_add(b, -a) * b.signum();
    let reliable = a.abs() > ERROR_TERM_LIMIT && quotient.abs() > ERROR_TERM_LIMIT;
    if excess >= 0.0 && reliable { quotient } else { step_up(quotient) }
}

/// A double that is at most `a / b`, and of the right sign.
#[inline]
pub(crate) fn div_down(a: f64, b: f64) -> f64 {
    0.0 - div_up(-a, b)
}

/// The next double, except that a negative result that underflowed stays at zero.
#[inline]
fn step_up(rounded: f64) -> f64 {
    if rounded == 0.0 && rounded.is_sign_negative() { 0.0 } else { rounded.next_up() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_rational::BigRational;

    #[test]
    fn results_enclose_the_exact_value_within_two_ulps() {
        let mut rng = fastrand::Rng::with_seed(1);
        let exact = |x: f64| BigRational::from_float(x).unwrap();
        for _ in 0..2000 {
            let mut draw = || (rng.f64() - 0.5) * 2f64.powi([0, 0, 40, -60, -500, -560][rng.usize(..6)]);
            let (a, b) = (draw(), draw());
            for (down, value, up) in [
                (add_down(a, b), exact(a) + exact(b), add_up(a, b)),
                (mul_down(a, b), exact(a) * exact(b), mul_up(a, b)),
                (div_down(a, b), exact(a) / exact(b), div_up(a, b)),
            ] {
                assert!(exact(down) <= value && value <= exact(up), "{a} {b}");
                assert!(up <= down.next_up().next_up());
            }
        }
    }

    #[test]
    fn exact_results_and_overflow() {
        assert_eq!((add_down(0.5, 0.25), mul_up(3.0, 0.5), div_down(1.0, 4.0)), (0.75, 1.5, 0.25));
        assert_eq!((add_down(f64::MAX, f64::MAX), mul_down(1e300, 1e300)), (f64::MAX, f64::MAX));
        assert_eq!((div_down(1e300, 1e-300), mul_up(0.0, f64::INFINITY)), (f64::MAX, 0.0));
        assert_eq!(mul_down(1e-300, 1e-300), 0.0);
    }
}
