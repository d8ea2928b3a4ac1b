//! The tree of a parsed property.

use super::scalar::Scalar;
use crate::Optimum;
use std::collections::HashMap;
use std::fmt;

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Truth(bool),
    Number(Scalar),
    Name(Name),
    Not(Box<Expression>),
    /// A first operand and the operations applied to it in turn. It is flat so that long lists need no stack.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    /// `condition ? then : otherwise`.
    Choice(Box<[Expression; 3]>),
    Round(Rounding, Box<Expression>),
    /// Parsed wherever an expression is, but answered only directly inside an operator.
    Path(Box<Path>),
    Operator(Box<Operator>),
    Filter(Box<Filter>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    /// A label or a named property.
    Quoted(String),
    /// A variable, constant or formula.
    Bare(String),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quoted(name) => write!(f, "\"{name}\""),
            Self::Bare(name) => write!(f, "`{name}`"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Logic(Logic),
    Compare(Comparison),
    Arithmetic(Arithmetic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Logic {
    And,
    Or,
    Implies,
    Equivalent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Modulo,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Rounding {
    Down,
    Up,
    Nearest,
}

#[derive(Clone, Debug)]
pub(super) enum Path {
    Next(Expression),
    Until { safe: Option<Expression>, target: Expression, times: Times },
    Globally { safe: Expression, times: Times },
}

#[derive(Clone, Debug)]
pub(super) enum Times {
    Unbounded,
    Compared(Comparison, Expression),
    Between(Expression, Expression),
}

/// `P`, `R`, `S` or `T`, with `=?` or a threshold.
#[derive(Clone, Debug)]
pub(super) struct Operator {
    pub quantity: Quantity,
    pub optimum: Optimum,
    pub threshold: Option<(Comparison, Expression)>,
}

#[derive(Clone, Debug)]
pub(super) enum Quantity {
    Probability(Path),
    LongRunShare(Expression),
    TimeUntil(Expression),
    /// The structure is a quoted name or a position; by default the first.
    Reward(Option<Expression>, Earned),
}

#[derive(Clone, Debug)]
pub(super) enum Earned {
    Until(Expression),
    Cumulative(Expression),
    Instantaneous(Expression),
    LongRun,
}

#[derive(Clone, Debug)]
pub(super) struct Filter {
    pub reduction: Reduction,
    pub operand: Expression,
    pub states: Expression,
}

/// How a filter makes one value of many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reduction {
    Min,
    Max,
    Sum,
    Average,
    Count,
    ForAll,
    Exists,
    First,
    State,
    /// Covers every state.
    Range,
}

/// A constant, formula, label or named property.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// `None` for a constant that was declared without a value.
    pub value: Option<Expression>,
    /// How deeply the value is nested.
    pub depth: usize,
    /// A property's name gives way to a label of the model; other definitions must not clash with one.
    pub is_property: bool,
}

/// What names mean beyond the model, and how deeply they may nest.
#[derive(Clone, Debug)]
pub(super) struct Scope {
    pub definitions: HashMap<Name, Definition>,
    pub max_nesting: usize,
}
