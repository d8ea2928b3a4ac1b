//! The numbers of properties: exact where they come from text or variables, enclosed where they were solved for.

use super::Verdict;
use super::syntax::{Arithmetic, Comparison, Logic, Rounding};
use super::verdict::Truth;
use crate::numeric::decimal_ratio;
use crate::{Interval, Number};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use std::sync::Arc;

/// An exact number with more bits than this has no value, which bounds the work of one operation.
const MAX_BITS: u64 = 8192;

/// Likewise for the size of the exponent of an enclosure.
const MAX_EXPONENT: f64 = 4096.0;

#[derive(Clone, Debug)]
pub(super) enum Scalar {
    Integer(i64),
    /// Any other exact number.
    Ratio(Arc<BigRational>),
    Enclosed(Interval),
    /// As after a division by zero. That is an error only if it matters.
    Undefined,
}

impl From<BigRational> for Scalar {
    fn from(ratio: BigRational) -> Self {
        match ratio.numer().to_i64() {
            Some(integer) if ratio.is_integer() => Self::Integer(integer),
            _ if bits(&ratio) > MAX_BITS => Self::Undefined,
            _ => Self::Ratio(Arc::new(ratio)),
        }
    }
}

fn bits(ratio: &BigRational) -> u64 {
    ratio.numer().bits().max(ratio.denom().bits())
}

impl Scalar {
    /// A decimal numeral.
    pub fn parse(text: &str) -> Option<Self> {
        let short = Some(text).filter(|text| text.len() as u64 <= MAX_BITS);
        let (top, bottom) =
            short.and_then(decimal_ratio).filter(|(a, b)| a.bits().max(b.bits()) <= MAX_BITS)?;
        Some(BigRational::new(top, bottom).into())
    }

    pub fn exact(&self) -> Option<BigRational> {
        match self {
            Self::Integer(integer) => Some(BigRational::from_integer((*integer).into())),
            Self::Ratio(ratio) => Some(BigRational::clone(ratio)),
            Self::Enclosed(_) | Self::Undefined => None,
        }
    }

    /// `None` if it is undefined.
    pub fn enclosure(&self) -> Option<Interval> {
        match self {
            Self::Enclosed(interval) => Some(*interval),
            Self::Integer(integer) if integer.unsigned_abs() <= 1 << 53 => {
                Some(Interval::point(*integer as f64))
            }
            _ => self.exact().map(|ratio| {
                let beyond = Interval::new(f64::MAX, f64::INFINITY);
                let overflow = if ratio.is_positive() { beyond } else { -beyond };
                Number::from_ratio(ratio.numer(), ratio.denom()).map_or(overflow, Number::enclosure)
            }),
        }
    }

    /// Covers both.
    pub fn hull(&self, other: &Self) -> Self {
        self.enclosure().zip(other.enclosure()).map_or(Self::Undefined, |(a, b)| Self::Enclosed(a.hull(b)))
    }
}

impl Arithmetic {
    pub fn apply(self, a: &Scalar, b: &Scalar) -> Scalar {
        if let (&Scalar::Integer(a), &Scalar::Integer(b)) = (a, b)
            && let Some(result) = self.on_integers(a, b)
        {
            return Scalar::Integer(result);
        }
        let result = match a.exact().zip(b.exact()) {
            Some((a, b)) => self.on_ratios(a, b).map(Scalar::from),
            None => a
                .enclosure()
                .zip(b.enclosure())
                .and_then(|(a, b)| self.on_enclosures(a, b))
                .map(Scalar::Enclosed),
        };
        result.unwrap_or(Scalar::Undefined)
    }

    fn on_integers(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Modulo if b > 0 => Some(a.rem_euclid(b)),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            Self::Divide | Self::Power | Self::Modulo => None,
        }
    }

    fn on_ratios(self, a: BigRational, b: BigRational) -> Option<BigRational> {
        match self {
            Self::Add => Some(a + b),
            Self::Subtract => Some(a - b),
            Self::Multiply => Some(a * b),
            Self::Divide => (!b.is_zero()).then(|| a / b),
            Self::Modulo => b.is_positive().then(|| &a - (&a / &b).floor() * &b),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            Self::Power => {
                let exponent = b.numer().to_i32().filter(|_| b.is_integer())?;
                let fits = bits(&a).saturating_sub(1) * u64::from(exponent.unsigned_abs()) <= MAX_BITS;
                (fits && (exponent >= 0 || !a.is_zero())).then(|| a.pow(exponent))
            }
        }
    }

    fn on_enclosures(self, a: Interval, b: Interval) -> Option<Interval> {
        let result = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide if b == Interval::ZERO => return None,
            // The quotient is undefined for a chain that makes the divisor 0.
            Self::Divide if b.contains(0.0) => Interval::ENTIRE,
            Self::Divide => a / b,
            Self::Modulo if b.upper > 0.0 => (a - floor(a / b) * b).intersect(Interval::new(0.0, b.upper)),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Power if b.lower == b.upper && b.lower.fract() == 0.0 && b.lower.abs() <= MAX_EXPONENT => {
                let base = if b.lower < 0.0 { Self::Divide.on_enclosures(Interval::ONE, a)? } else { a };
                (0..b.lower.abs() as u32).fold(Interval::ONE, |power, _| power * base)
            }
            Self::Power | Self::Modulo => return None,
        };
        // The difference or quotient of two infinite values may be anything.
        Some(if result.lower <= result.upper { result } else { Interval::ENTIRE })
    }
}

fn floor(x: Interval) -> Interval {
    Interval::new(x.lower.floor(), x.upper.floor())
}

impl Rounding {
    pub fn apply(self, value: &Scalar) -> Scalar {
        match (self, value) {
            (_, Scalar::Integer(_) | Scalar::Undefined) => value.clone(),
            (Self::Nearest, _) => {
                let half = BigRational::new(1.into(), 2.into());
                Self::Down.apply(&Arithmetic::Add.apply(value, &half.into()))
            }
            (Self::Down, Scalar::Ratio(ratio)) => ratio.floor().into(),
            (Self::Up, Scalar::Ratio(ratio)) => ratio.ceil().into(),
            (Self::Down, Scalar::Enclosed(x)) => Scalar::Enclosed(floor(*x)),
            (Self::Up, Scalar::Enclosed(x)) => {
                Scalar::Enclosed(Interval::new(x.lower.ceil(), x.upper.ceil()))
            }
        }
    }
}

impl Comparison {
    pub fn apply(self, a: &Scalar, b: &Scalar) -> Truth {
        let order = match (a, b) {
            (Scalar::Integer(a), Scalar::Integer(b)) => a.cmp(b),
            (Scalar::Integer(_) | Scalar::Ratio(_), Scalar::Integer(_) | Scalar::Ratio(_)) => {
                a.exact().cmp(&b.exact())
            }
            _ => return self.on_enclosures(a.enclosure()?, b.enclosure()?),
        };
        let holds = match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        };
        Some(holds.into())
    }

    /// True or false only if that is so for all members of both intervals.
    pub fn on_enclosures(self, a: Interval, b: Interval) -> Truth {
        let at_most = |a: Interval, b: Interval| match () {
            _ if a.upper <= b.lower => Verdict::True,
            _ if a.lower > b.upper => Verdict::False,
            _ => Verdict::Unknown,
        };
        match self {
            Self::AtMost => Some(at_most(a, b)),
            Self::AtLeast => Some(at_most(b, a)),
            Self::Greater => Some(!at_most(a, b)),
            Self::Less => Some(!at_most(b, a)),
            Self::Equal => Logic::And.apply(Some(at_most(a, b)), Some(at_most(b, a))),
            Self::Unequal => Self::Equal.on_enclosures(a, b).map(|equal| !equal),
        }
    }
}
