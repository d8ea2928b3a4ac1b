//! Truth over a set of chains.

use super::syntax::Logic;
use crate::Interval;
use std::ops::Not;

/// What is proved about a formula, over the chains of a model and the states in question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It holds for all of them.
    True,
    /// It holds for none of them.
    False,
    /// It holds for some and fails for others. Over a finite horizon, these may be chains that vary in time.
    Mixed,
    /// The bounds are too wide to tell.
    Unknown,
}

impl Verdict {
    /// The name used in JSON and messages: `true`, `false`, `mixed` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Self::True => "true",
            Self::False => "false",
            Self::Mixed => "mixed",
            Self::Unknown => "unknown",
        }
    }

    /// The verdict on several cases taken together.
    pub(super) fn covering(cases: impl IntoIterator<Item = Self>) -> Self {
        let (mut holds, mut fails, mut open) = (false, false, false);
        for case in cases {
            holds |= matches!(case, Self::True | Self::Mixed);
            fails |= matches!(case, Self::False | Self::Mixed);
            open |= case == Self::Unknown;
        }
        match (holds, fails) {
            (true, true) => Self::Mixed,
            _ if open => Self::Unknown,
            _ => Self::from(holds),
        }
    }

    /// Holds the truth value, as 1 or 0, for every chain.
    pub(super) fn as_number(self) -> Interval {
        match self {
            Self::True => Interval::ONE,
            Self::False => Interval::ZERO,
            Self::Mixed | Self::Unknown => Interval::UNIT,
        }
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl Not for Verdict {
    type Output = Self;
    fn not(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            open => open,
        }
    }
}

/// `None` where a formula has no value, as after a division by zero. That is an error only if it matters.
pub(super) type Truth = Option<Verdict>;

impl Logic {
    pub fn apply(self, a: Truth, b: Truth) -> Truth {
        use Verdict::{False, True, Unknown};
        let not = |truth: Truth| truth.map(Not::not);
        match (self, a, b) {
            (Self::Or, ..) => not(Self::And.apply(not(a), not(b))),
            (Self::Implies, ..) => not(Self::And.apply(a, not(b))),
            (Self::And, Some(False), _) | (Self::And, _, Some(False)) => Some(False),
            (_, Some(True), other) | (_, other, Some(True)) => other,
            (_, Some(False), other) | (_, other, Some(False)) => not(other),
            // Two mixed formulas may hold for the same chains or for different ones.
            _ => a.and(b).map(|_| Unknown),
        }
    }
}
