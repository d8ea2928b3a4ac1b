//! Numbers as they were written: `0.1` is one tenth, not the nearest double.

use super::digits::read_digits;
use super::round::{add_up, mul_up};
use super::{DoubleDouble, Interval};
use crate::{Error, Result};
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive, Zero};
use std::str::FromStr;

/// A real number known to about 21 digits: a double and its relative correction.
///
/// The extra digits matter where a probability is found by subtracting from 1. A double converts exactly;
/// text (`0.1`, `3E-1`, `1/3`) converts with [`str::parse`]. Zero and the sign are always exact.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Number {
    pub(crate) value: f64,
    /// The number is `value * (1 + tail)`; exactly `value` if this is 0.
    pub(crate) tail: f32,
}

const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
    1e19, 1e20, 1e21, 1e22,
];

/// The tail of a number that is not known to be a double, but has no measurable correction.
const INEXACT: f32 = f32::MIN_POSITIVE;

/// Longer numerals and larger exponents than this are refused, which bounds the work of reading one.
const MAX_DIGITS: usize = 20_000;

impl Number {
    /// Bounds the relative error of [`Self::value`]. Below `1e-290`, add [`Self::UNDERFLOW_ERROR`].
    pub(crate) const VALUE_ERROR: f64 = 4.0 * f64::EPSILON;
    /// Bounds the relative error of [`Self::precise`]: `2^-71`. Below `1e-290` only `VALUE_ERROR` holds.
    pub(crate) const PRECISE_ERROR: f64 = 4.235164736271502e-22;
    /// Bounds the absolute error that underflow adds.
    pub(crate) const UNDERFLOW_ERROR: f64 = 2e-323;

    /// The double that stands for this number.
    pub fn value(self) -> f64 {
        self.value
    }

    /// A narrow interval that holds the number.
    pub fn enclosure(self) -> Interval {
        if self.tail == 0.0 || !self.value.is_finite() {
            return Interval::point(self.value);
        }
        let around = Interval::point(self.value) + self.correction();
        let sign = if self.value > 0.0 { (0.0, f64::INFINITY) } else { (f64::NEG_INFINITY, 0.0) };
        around.intersect(Interval::new(sign.0, sign.1))
    }

    /// Whether it is a whole number, as far as its digits show.
    pub(crate) fn is_whole(self) -> bool {
        self.value.fract() == 0.0 && self.tail.abs() <= INEXACT
    }

    /// Holds the number less its double.
    fn correction(self) -> Interval {
        if self.tail == 0.0 {
            return Interval::ZERO;
        }
        let size = self.value.abs();
        let relative = if size < 1e-290 { Self::VALUE_ERROR } else { Self::PRECISE_ERROR };
        let error = add_up(mul_up(size, relative), Self::UNDERFLOW_ERROR);
        let shift = if size < 1e-290 { 0.0 } else { self.value * f64::from(self.tail) };
        // `PRECISE_ERROR` has room for the rounding of these ends.
        Interval::new(shift - error, shift + error)
    }

    /// Holds the difference of two finite numbers, with all the digits that are known of them.
    pub(crate) fn less(self, other: Self) -> Interval {
        (Interval::point(self.value) - other.value.into()) + (self.correction() - other.correction())
    }

    /// The number with all its known digits.
    #[inline]
    pub(crate) fn precise(self) -> DoubleDouble {
        DoubleDouble::normalised(self.value, self.value * f64::from(self.tail))
    }

    /// The result of an inexact calculation whose zero is exact.
    #[inline]
    pub(crate) fn from_precise(precise: DoubleDouble) -> Self {
        if precise.hi == 0.0 {
            return Self::default();
        }
        let tail = (precise.lo / precise.hi) as f32;
        Self { value: precise.hi, tail: if tail == 0.0 { INEXACT } else { tail } }
    }

    /// Reads a decimal or a fraction `p/q`. `None` if the text is neither, or the number overflows.
    #[inline]
    pub(crate) fn parse_bytes(text: &[u8]) -> Option<Self> {
        match Self::parse_short_prefix(text) {
            Some((number, used)) if used == text.len() => Some(number),
            _ => Self::parse_short_ratio(text).or_else(|| Self::parse_exactly(text)),
        }
    }

    /// The common forms beside the fast path: a short negative decimal, or a fraction of short whole numbers.
    fn parse_short_ratio(text: &[u8]) -> Option<Self> {
        if let Some(size) = text.strip_prefix(b"-") {
            let (number, _) = Self::parse_short_prefix(size).filter(|&(_, used)| used == size.len())?;
            return Some(Self { value: 0.0 - number.value, ..number });
        }
        let (mut top, mut bottom) = (0, 0);
        let slash = read_digits(text, 0, &mut top).filter(|&end| end > 0 && text.get(end) == Some(&b'/'))?;
        read_digits(text, slash + 1, &mut bottom).filter(|&end| end == text.len())?;
        Self::from_fraction(top.try_into().ok()?, bottom)
    }

    /// The fast path: an unsigned decimal of at most 19 digits at the start of `text`, and its length.
    /// On `None`, or if anything but a separator follows, use [`Self::parse_bytes`].
    #[inline(always)]
    pub(crate) fn parse_short_prefix(text: &[u8]) -> Option<(Self, usize)> {
        let mut mantissa = 0u64;
        let mut at = if text.starts_with(b"0.") { 1 } else { read_digits(text, 0, &mut mantissa)? };
        let mut decimals = 0;
        if text.get(at) == Some(&b'.') {
            let end = read_digits(text, at + 1, &mut mantissa)?;
            decimals = end - at - 1;
            at = if end == 1 { 0 } else { end };
        }
        if at == 0 {
            return None;
        }
        if matches!(text.get(at), Some(b'e' | b'E')) {
            let mut exponent = 0;
            let end = read_digits(text, at + 2, &mut exponent)?;
            if text.get(at + 1) != Some(&b'-') || end == at + 2 || exponent > 44 {
                return None;
            }
            (decimals, at) = (decimals + exponent as usize, end);
        }
        Some((Self::scaled(mantissa, decimals)?, at))
    }

    /// `mantissa / 10^decimals`.
    #[inline(always)]
    fn scaled(mantissa: u64, decimals: usize) -> Option<Self> {
        match POWERS_OF_TEN.get(decimals) {
            _ if mantissa == 0 => Some(Self::default()),
            Some(&scale) if mantissa < 1 << 53 => Some(Self::quotient(mantissa as i64 as f64, scale)),
            _ => Self::scaled_in_two_words(mantissa, decimals),
        }
    }

    fn scaled_in_two_words(mantissa: u64, decimals: usize) -> Option<Self> {
        let high = mantissa as f64;
        let whole = DoubleDouble { hi: high, lo: (i128::from(mantissa) - high as i128) as f64 };
        let first = decimals.min(22);
        let mut quotient = whole / POWERS_OF_TEN[first].into();
        if decimals > first {
            quotient = quotient / (*POWERS_OF_TEN.get(decimals - first)?).into();
        }
        Some(Self::from_precise(quotient))
    }

    fn parse_exactly(text: &[u8]) -> Option<Self> {
        let text = std::str::from_utf8(text).ok().filter(|text| text.len() <= MAX_DIGITS)?;
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let ((a, b), (c, d)) = (decimal_ratio(top)?, decimal_ratio(bottom)?);
        Self::from_ratio(&(a * d), &(b * c))
    }

    /// `None` if the denominator is 0.
    pub(crate) fn from_fraction(numerator: i64, denominator: u64) -> Option<Self> {
        if numerator != 0 && denominator != 0 && numerator.unsigned_abs().max(denominator) < 1 << 53 {
            return Some(Self::quotient(numerator as f64, denominator as f64));
        }
        Self::from_ratio(&numerator.into(), &denominator.into())
    }

    /// The quotient of two whole numbers that are not 0. The remainder of a rounded division is exact.
    #[inline]
    fn quotient(top: f64, bottom: f64) -> Self {
        // The two divisions can run side by side.
        let (value, inverse) = (top / bottom, 1.0 / top);
        Self { value, tail: ((-value).mul_add(bottom, top) * inverse) as f32 }
    }

    /// The product of two finite numbers as read, which are not negative. Underflow keeps it non-zero.
    pub(crate) fn times(self, other: Self) -> Self {
        let (product, rounded) = (self.precise() * other.precise(), self.value * other.value);
        match rounded {
            _ if self.value == 0.0 || other.value == 0.0 => Self::default(),
            ..1e-290 | f64::INFINITY => Self { value: rounded.max(f64::from_bits(1)), tail: INEXACT },
            _ if self.tail == 0.0 && other.tail == 0.0 && product.lo == 0.0 => rounded.into(),
            _ => Self::from_precise(product),
        }
    }

    /// `None` if the denominator is 0 or the number overflows. Underflow keeps the number non-zero.
    pub(crate) fn from_ratio(numerator: &BigInt, denominator: &BigInt) -> Option<Self> {
        if denominator.is_zero() || numerator.is_zero() {
            return (!denominator.is_zero()).then(Self::default);
        }
        let shift = 120 + denominator.bits() as i64 - numerator.bits() as i64;
        let (top, bottom) = (numerator.abs() << shift.max(0), denominator.abs() << (-shift).max(0));
        // The lowest bit records a remainder, so that the conversion rounds as the exact ratio would.
        let quotient = (&top / &bottom).to_i128()? | i128::from(!(top % bottom).is_zero());
        let high = quotient as f64;
        let mut tail = ((quotient - high as i128) as f64 / high) as f32;
        let exponent = (-shift).clamp(-1400, 1400) as i32;
        let mut value = high * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2);
        if value <= f64::MIN_POSITIVE {
            (value, tail) = (value.max(f64::from_bits(1)), INEXACT);
        }
        let negative = numerator.sign() * denominator.sign() == Sign::Minus;
        value.is_finite().then_some(Self { value: if negative { -value } else { value }, tail })
    }
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// A signed decimal as numerator and denominator.
pub(crate) fn decimal_ratio(text: &str) -> Option<(BigInt, BigInt)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) || exponent.unsigned_abs() > MAX_DIGITS as u64 {
        return None;
    }
    let size: BigInt = digits.parse().ok()?;
    let signed = if mantissa.starts_with('-') { -size } else { size };
    let ten_to = |power: i64| BigInt::from(10).pow(power.max(0) as u32);
    Some((signed * ten_to(exponent), ten_to(-exponent)))
}

impl From<f64> for Number {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, tail: 0.0 }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        if self.value.is_finite() && other.value.is_finite() {
            self.precise().partial_cmp(&other.precise())
        } else {
            self.value.partial_cmp(&other.value)
        }
    }
}

impl FromStr for Number {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::parse_bytes(text.as_bytes())
            .ok_or_else(|| Error::syntax(format!("`{text}` is not a finite decimal number or fraction")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_rational::BigRational;

    #[test]
    fn parsed_numbers_keep_their_digits() {
        let mut rng = fastrand::Rng::with_seed(2);
        let exact = |x: f64| BigRational::from_float(x).unwrap();
        for _ in 0..3000 {
            let digits: String = (0..rng.usize(1..24)).map(|_| rng.digit(10)).collect();
            let text = format!("0.{digits}{}", ["", "", "e-07", "E-25", "e+3", "e-200"][rng.usize(..6)]);
            let (top, bottom) = decimal_ratio(&text).unwrap();
            let (truth, number) = (BigRational::new(top, bottom), text.parse::<Number>().unwrap());
            assert_eq!(number.value, text.parse::<f64>().unwrap(), "{text}");
            let precise = exact(number.precise().hi) + exact(number.precise().lo);
            assert!((precise - &truth).abs() <= &truth * exact(Number::PRECISE_ERROR / 16.0), "{text}");
            let around = number.enclosure();
            assert!(exact(around.lower) <= truth && truth <= exact(around.upper), "{text}");
            assert!(around.relative_width() < 5e-16);
        }
    }

    #[test]
    fn fast_paths_agree_with_exact_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..20_000 {
            let mut draw =
                || if rng.u8(..9) > 0 { rng.digit(10) as u8 } else { b"./-e0: \xFF"[rng.usize(..8)] };
            let text: [u8; 22] = std::array::from_fn(|_| draw());
            let text = &text[..rng.usize(..22)];
            if let Some(fast) = Number::parse_bytes(text).filter(|fast| fast.value.abs() > 1e-200) {
                let exact = Number::parse_exactly(text).unwrap();
                let error = (fast.precise() - exact.precise()).hi / exact.value;
                assert!(error.abs() < Number::PRECISE_ERROR / 16.0, "{}", text.escape_ascii());
            }
        }
    }

    #[test]
    fn odd_forms() {
        let value = |text: &str| text.parse::<Number>().ok().map(Number::value);
        assert_eq!((value(".6"), value("5."), value("-1/4")), (Some(0.6), Some(5.0), Some(-0.25)));
        assert_eq!(value("1e-400"), Some(5e-324));
        for bad in ["", ".", "1e", "1e-", "nan", "inf", "1/0", "1e400", "0,5", "1_0", "--1", "1e99999999999"]
        {
            assert_eq!(value(bad), None, "{bad}");
        }
    }
}
